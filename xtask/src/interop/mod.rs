//! `cargo xtask interop`: sampled values go to and from other implementations.
//!
//! Each value makes two trips. We write it in the rules under test, and the peer hands it back in
//! the pivot rules; then we write it in the pivot rules, and the peer hands it back in those under
//! test. Both times we must read the value that we began with.

mod defects;
mod fi;
pub(crate) mod peer;
mod table;

use anyhow::{Context, Result, bail, ensure};
use asn1c_rs::workbench::{Schema, Type, Value, Workbench};

use self::peer::Process;
use self::table::{ROWS, Row};
use crate::project;

/// Which rows to run.
#[derive(clap::Args)]
pub(crate) struct Selection {
    /// Run only the rows whose "set type rules peer" contains this
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
}

pub(crate) fn run(Selection { filter }: &Selection) -> Result<()> {
    let mut rows: Vec<_> = ROWS.iter().map(|row| (row.name(), Some(row))).collect();
    rows.push((fi::NAME.into(), None));
    rows.retain(|(name, _)| name.contains(filter));
    ensure!(!rows.is_empty(), "no row has {filter:?} in its name");
    let mut failures = 0;
    for (name, row) in &rows {
        println!("== {name}");
        if let Err(error) = row.map_or_else(fi::run, run_row) {
            println!("FAILED: {error:#}");
            failures += 1;
        }
    }
    ensure!(failures == 0, "{failures} of {} rows failed", rows.len());
    Ok(())
}

/// A value that meets a known defect of the peer is drawn again without what sets it off, so a
/// defect hides nothing else, and the full count of values always has to agree.
fn run_row(row: &Row) -> Result<()> {
    let files = project::list(&project::shared().join("corpus/modules").join(row.set))?;
    let schema = Schema::load(&files)?;
    let is_wanted = |ty: &Type| ty.name.split_once('.').is_some_and(|it| it.1 == row.type_name);
    let ty = schema.types().into_iter().find(is_wanted).context("the set has no such type")?;
    let (mut bench, mut peer) = (schema.workbench(), row.peer.start(&files, row.type_name)?);
    let (mut redrawn, mut suspicions) = (0, vec![0; row.defects.len()]);
    for seed in 0..row.count {
        let mut suspects = vec![false; row.defects.len()];
        let value = bench.sample_where(&ty, row.rules, seed, |part| {
            for (is_suspect, defect) in suspects.iter_mut().zip(row.defects) {
                *is_suspect |= (defect.affects)(part);
            }
            true
        });
        let mut fault = exchange(row, &mut bench, &ty, &mut peer, &value.context("no sample")?)?;
        if fault.is_some() && suspects.contains(&true) {
            redrawn += 1;
            suspicions.iter_mut().zip(suspects).for_each(|(count, it)| *count += u64::from(it));
            let value = bench.sample_where(&ty, row.rules, seed, |part| {
                !row.defects.iter().any(|defect| (defect.affects)(part))
            });
            fault = exchange(row, &mut bench, &ty, &mut peer, &value.context("no sample")?)?;
        }
        if let Some(fault) = fault {
            bail!("seed {seed}: {fault}");
        }
    }
    println!(
        "{} values agree both ways; {redrawn} were drawn again for the peer's sake",
        row.count
    );
    for (defect, count) in row.defects.iter().zip(suspicions) {
        println!("{count:6} had {} ({})", defect.what, defect.clause);
        ensure!(count > 0, "the peer does not show this defect: take it out of the row");
    }
    Ok(())
}

/// What goes wrong on the two trips, if anything.
fn exchange(
    row: &Row,
    bench: &mut Workbench,
    ty: &Type,
    peer: &mut Process,
    value: &Value,
) -> Result<Option<String>> {
    for (from, to) in [(row.rules, row.pivot), (row.pivot, row.rules)] {
        let sent = bench.encode(ty, from, value)?;
        let fault = match peer.convert(from, to, &sent)? {
            Err(reason) => format!("the peer says: {reason:.300}"),
            Ok(answer) => match bench.decode(ty, to, &answer) {
                Ok(returned) if returned == *value => continue,
                Ok(returned) => difference(&format!("{value:?}"), &format!("{returned:?}")),
                Err(error) => format!("{error}\n  answer: {}", excerpt(&answer)),
            },
        };
        return Ok(Some(format!("{from} to {to}: {fault}\n  sent: {}", excerpt(&sent))));
    }
    Ok(None)
}

/// Both texts from a little before their first difference.
pub(crate) fn difference(ours: &str, theirs: &str) -> String {
    let same = ours.chars().zip(theirs.chars()).take_while(|(a, b)| a == b).count();
    let [ours, theirs] = [ours, theirs]
        .map(|text| text.chars().skip(same.saturating_sub(60)).take(160).collect::<String>());
    format!("the value changes\n  ours:   {ours}\n  theirs: {theirs}")
}

fn excerpt(bytes: &[u8]) -> String {
    format!("{:.600}", bytes.escape_ascii().to_string())
}
