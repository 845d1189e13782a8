//! `cargo xtask interop`: sampled values go to and from other implementations.
//!
//! Each value makes two trips. We write it in the rules under test, and the peer hands it back in
//! the pivot rules; then we write it in the pivot rules, and the peer hands it back in those under
//! test. Both times we must read the value that we began with. Binary rules under test must also
//! give the same octets on both sides.

mod defects;
mod fi;
pub(crate) mod peer;
mod table;

use anyhow::{Context, Result, ensure};
use asn1c_rs::workbench::{Schema, Type, Value, Workbench};
use asn1c_rs_runtime::Rules;

use self::peer::Process;
use self::table::{ROWS, Row};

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

/// How many disagreements are shown before a type is given up.
const FAULTS_SHOWN: usize = 3;

/// A value that meets a known defect of the peer is drawn again without what sets it off, so a
/// defect hides nothing else, and the full count of values always has to agree. An open type
/// that has no type is never drawn, since its value cannot go from one set of rules to another.
fn run_row(row: &Row) -> Result<()> {
    let files = row.files()?;
    let schema = Schema::load(&files)?;
    let (types, mut bench) = (schema.types(), schema.workbench());
    let share = row.count.div_ceil(row.types.split(' ').count() as u64);
    let (mut agreed, mut faults, mut redrawn) = (0, 0, 0);
    let mut suspicions = vec![0; row.defects.len()];
    for name in row.types.split(' ') {
        let is_wanted = |ty: &&Type| ty.name.split_once('.').is_some_and(|it| it.1 == name);
        let ty = types.iter().find(is_wanted).with_context(|| format!("the set has no {name}"))?;
        let mut peer = row.peer.start(row.set, &files, name, [row.rules, row.pivot])?;
        let enough = faults + FAULTS_SHOWN;
        for seed in 0..share {
            let mut suspects = vec![false; row.defects.len()];
            let value = bench.sample_where(ty, row.rules, seed, |part| {
                for (is_suspect, defect) in suspects.iter_mut().zip(row.defects) {
                    *is_suspect |= (defect.affects)(part);
                }
                !part.is_untyped()
            });
            let mut fault = exchange(row, &mut bench, ty, &mut peer, &value.context("no sample")?)?;
            if fault.is_some() && suspects.contains(&true) {
                redrawn += 1;
                suspicions.iter_mut().zip(suspects).for_each(|(count, it)| *count += u64::from(it));
                let value = bench.sample_where(ty, row.rules, seed, |part| {
                    !part.is_untyped() && !row.defects.iter().any(|defect| (defect.affects)(part))
                });
                fault = exchange(row, &mut bench, ty, &mut peer, &value.context("no sample")?)?;
            }
            let Some(fault) = fault else {
                agreed += 1;
                continue;
            };
            println!("{name}, seed {seed}: {fault}");
            faults += 1;
            if faults == enough {
                break;
            }
        }
    }
    println!("{agreed} values agree both ways; {redrawn} were drawn again for the peer's sake");
    ensure!(faults == 0, "{faults} values disagree");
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
    let (tested, pivot) =
        (bench.encode(ty, row.rules, value)?, bench.encode(ty, row.pivot, value)?);
    let trips = [
        (row.rules, row.pivot, &tested, None),
        (row.pivot, row.rules, &pivot, row.compares_octets().then_some(&tested)),
    ];
    for (from, to, sent, expected) in trips {
        let fault = match peer.convert(from, to, sent)? {
            Err(reason) => format!("the peer says: {reason:.300}"),
            Ok(answer) => match (bench.decode(ty, to, &answer), expected) {
                (Err(error), _) => format!("{error}\n  answer: {}", excerpt(to, &answer)),
                (Ok(returned), _) if returned != *value => {
                    difference(&format!("{value:?}"), &format!("{returned:?}"))
                }
                (_, Some(ours)) if *ours != answer => {
                    format!("in octets, {}", difference(&hex(ours), &hex(&answer)))
                }
                _ => continue,
            },
        };
        return Ok(Some(format!("{from} to {to}: {fault}\n  sent: {}", excerpt(from, sent))));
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

fn excerpt(rules: Rules, bytes: &[u8]) -> String {
    let is_text = matches!(rules, Rules::Xer | Rules::Exer | Rules::Jer);
    format!("{:.600}", if is_text { bytes.escape_ascii().to_string() } else { hex(bytes) })
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|octet| format!("{octet:02x}")).collect()
}
