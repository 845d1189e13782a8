//! Sampled values of every type of `corpus/modules` survive every set of rules.

use std::path::Path;
use std::sync::Mutex;
use std::{env, thread};

use anyhow::{Context, Result, ensure};
use asn1c_rs::workbench::{Schema, Type, Workbench};
use asn1c_rs_runtime::Rules;

use crate::project;

/// How many faults of a set are shown.
const SHOWN: usize = 6;

#[derive(Default)]
struct Tally {
    types: usize,
    values: usize,
    faults: usize,
}

/// `SAMPLES` in the environment says how many values to draw for each type and set of rules.
pub(super) fn check(only: &str) -> Result<()> {
    let samples = env::var("SAMPLES").map_or(Ok(1), |count| count.parse())?;
    let mut sets = project::list(&project::shared().join("corpus/modules"))?;
    sets.retain(|set| set.file_name().is_some_and(|name| name.to_string_lossy().contains(only)));
    let pending = Mutex::new(sets.iter());
    let work = || -> Result<Vec<Tally>> {
        std::iter::from_fn(|| pending.lock().ok()?.next()).map(|set| sweep(set, samples)).collect()
    };
    let tallies = thread::scope(|scope| -> Result<Vec<Tally>> {
        let spawn = |_| thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, work);
        let workers: Vec<_> = (0..thread::available_parallelism()?.get()).map(spawn).collect();
        let mut tallies = Vec::new();
        for worker in workers {
            tallies.extend(worker?.join().ok().context("a worker has panicked")??);
        }
        Ok(tallies)
    })?;
    let sum = |part: fn(&Tally) -> usize| tallies.iter().map(part).sum::<usize>();
    let (types, values, faults) = (sum(|it| it.types), sum(|it| it.values), sum(|it| it.faults));
    ensure!(faults == 0, "{faults} of {values} values do not survive");
    println!("{values} values of {types} types in {} sets survive", sets.len());
    Ok(())
}

fn sweep(set: &Path, samples: u64) -> Result<Tally> {
    let schema = Schema::load([set])?;
    let (mut bench, mut tally) = (schema.workbench(), Tally::default());
    let mut seed = 0;
    for ty in schema.types() {
        tally.types += 1;
        for rules in Rules::ALL.iter().flat_map(|&rules| (0..samples).map(move |_| rules)) {
            seed += 1;
            tally.values += 1;
            if let Err(fault) = round_trip(&mut bench, &ty, rules, seed) {
                tally.faults += 1;
                if tally.faults <= SHOWN {
                    let (set, name) = (set.display(), &ty.name);
                    println!("-s {set} -t {name} --to {rules} --seed {seed}: {fault:#}");
                }
            }
        }
    }
    Ok(tally)
}

fn round_trip(bench: &mut Workbench, ty: &Type, rules: Rules, seed: u64) -> Result<()> {
    let value = bench.sample(ty, rules, seed).context("there is no sample")?;
    let bytes = bench.encode(ty, rules, &value).context("encoding")?;
    ensure!(bench.decode(ty, rules, &bytes).context("decoding")? == value, "the value changes");
    Ok(())
}
