//! Times several implementations of one job, interleaved so that a busy machine slows them alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

const ROUNDS: usize = 41;
pub const ROUND_TIME: Duration = Duration::from_millis(8);

/// Runs one round, and gives the seconds that the job takes.
type Job<'a> = Box<dyn FnMut() -> f64 + 'a>;

/// One job. The first entrant is ours.
pub struct Contest<'a> {
    name: String,
    /// How many values one run of a job handles.
    values: usize,
    entrants: Vec<(&'static str, Job<'a>)>,
}

pub fn print_heading() {
    println!("| work | implementation | µs each | time over ours |\n| --- | --- | ---: | ---: |");
}

pub fn is_selected(name: &str) -> bool {
    std::env::args().nth(1).is_none_or(|filter| name.contains(&filter))
}

impl<'a> Contest<'a> {
    pub fn new(name: impl Into<String>, values: usize) -> Self {
        Self { name: name.into(), values, entrants: Vec::new() }
    }

    /// Enters `job`, to be run on each of `inputs`. Its result is dropped within the time.
    pub fn enter<I, T>(
        mut self,
        name: &'static str,
        inputs: &'a [I],
        mut job: impl FnMut(&'a I) -> T + 'a,
    ) -> Self {
        let mut run = move || {
            for input in inputs {
                black_box(&job(black_box(input)));
            }
        };
        self.entrants.push((name, Box::new(move || time(&mut run))));
        self
    }

    /// Enters a peer that times its own rounds, in another process.
    pub fn enter_timed(mut self, name: &'static str, round: impl FnMut() -> f64 + 'a) -> Self {
        self.entrants.push((name, Box::new(round)));
        self
    }

    /// Prints each entrant's median time.
    pub fn run(mut self) {
        if !is_selected(&self.name) {
            return;
        }
        let mut rounds = vec![Vec::new(); self.entrants.len()];
        for _ in 0..ROUNDS {
            for ((_, job), times) in self.entrants.iter_mut().zip(&mut rounds) {
                times.push(job() / self.values as f64);
            }
        }
        let medians: Vec<f64> = rounds.into_iter().map(median).collect();
        for ((name, _), time) in self.entrants.iter().zip(&medians) {
            println!("| {} | {name} | {:.3} | {:.2} |", self.name, time * 1e6, time / medians[0]);
        }
    }
}

/// The seconds that one run of `job` takes.
fn time(job: &mut impl FnMut()) -> f64 {
    let (start, mut runs) = (Instant::now(), 0);
    while start.elapsed() < ROUND_TIME {
        // Reading the clock takes as long as some jobs.
        let batch = runs / 4 + 1;
        (0..batch).for_each(|_| job());
        runs += batch;
    }
    start.elapsed().as_secs_f64() / f64::from(runs)
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}
