//! EXTENDED-XER on the documents of the current folder, `vectors/exer`.

mod alerts;
mod infoset;
mod probes;

use std::process::ExitCode;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> Outcome<ExitCode> {
    let passed = [report("CAP alerts", alerts::check()?), report("probes", probes::check()?)];
    Ok(if passed.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn report(subject: &str, outcomes: Vec<(String, Outcome)>) -> bool {
    let mut passes = 0;
    for (name, outcome) in &outcomes {
        match outcome {
            Ok(()) => passes += 1,
            Err(error) => println!("{name}: {error}"),
        }
    }
    println!("{passes} of {} {subject} pass", outcomes.len());
    passes == outcomes.len()
}

/// Fails with both values from a little before they differ.
fn same<T: PartialEq + std::fmt::Debug>(subject: &str, found: &T, expected: &T) -> Outcome {
    if found == expected {
        return Ok(());
    }
    let (found, expected) = (format!("{found:?}"), format!("{expected:?}"));
    let common = found.chars().zip(expected.chars()).take_while(|(a, b)| a == b).count();
    let [found, expected] = [found, expected]
        .map(|text| text.chars().skip(common.saturating_sub(60)).take(200).collect::<String>());
    Err(format!("{subject} differs\n  found:    {found}\n  expected: {expected}").into())
}
