//! Sampled values of every type of `corpus/modules` survive every set of rules.

use std::env;
use std::path::Path;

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
pub(super) fn check(only: &str, is_brief: bool) -> Result<()> {
    let samples = env::var("SAMPLES").map_or(Ok(1), |count| count.parse())?;
    let sets = project::corpus(only)?;
    let tallies =
        project::in_parallel(&sets, |set| sweep(set, samples, if is_brief { 3 } else { 1 }))?;
    let tallies = tallies.into_iter().collect::<Result<Vec<_>>>()?;
    let sum = |part: fn(&Tally) -> usize| tallies.iter().map(part).sum::<usize>();
    let (types, values, faults) = (sum(|it| it.types), sum(|it| it.values), sum(|it| it.faults));
    ensure!(faults == 0, "{faults} of {values} values do not survive");
    println!("{values} values of {types} types in {} sets survive", sets.len());
    Ok(())
}

/// Takes each type through every `stride`th set of rules. The next type starts one further on.
fn sweep(set: &Path, samples: u64, stride: usize) -> Result<Tally> {
    let schema = Schema::load([set])?;
    let (mut bench, mut tally) = (schema.workbench(), Tally::default());
    let mut seed = 0;
    for ty in schema.types() {
        tally.types += 1;
        let all = Rules::ALL.iter().enumerate();
        for (at, rules) in all.flat_map(|(at, &rules)| (0..samples).map(move |_| (at, rules))) {
            seed += 1;
            if at % stride != tally.types % stride {
                continue;
            }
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
