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

use self::defects::Defect;
use self::peer::Process;
use self::table::{ROWS, Row};

/// Which rows to run.
#[derive(clap::Args)]
pub(crate) struct Selection {
    /// Run only the rows whose "set type rules peer" contains this
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,

    /// Exchange only this many values a row, and do not ask that each known defect shows
    #[arg(long, value_name = "N")]
    count: Option<u64>,
}

pub(crate) fn run(Selection { filter, count }: &Selection) -> Result<()> {
    let mut rows: Vec<_> = ROWS.iter().map(|row| (row.name(), Some(row))).collect();
    rows.push((fi::NAME.into(), None));
    rows.retain(|(name, _)| name.contains(filter));
    ensure!(!rows.is_empty(), "no row has {filter:?} in its name");
    let mut failures = 0;
    for (name, row) in &rows {
        println!("== {name}");
        if let Err(error) = row.map_or_else(fi::run, |row| run_row(row, *count)) {
            println!("FAILED: {error:#}");
            failures += 1;
        }
    }
    ensure!(failures == 0, "{failures} of {} rows failed", rows.len());
    Ok(())
}

/// How many disagreements are shown before a type is given up.
const FAULTS_SHOWN: usize = 3;

/// A value that meets a known defect of the peer is drawn again without what sets it off, so the
/// full count of values always has to agree. Too many such values fail the row: they would hide
/// what else is wrong with them.
fn run_row(row: &Row, count: Option<u64>) -> Result<()> {
    let files = row.files()?;
    let schema = Schema::load(&files)?;
    let (types, mut bench) = (schema.types(), schema.workbench());
    let share = count.unwrap_or(row.count).div_ceil(row.types.split(' ').count() as u64);
    let (mut agreed, mut faults, mut redrawn) = (0, 0, 0);
    let mut credits = vec![0; row.defects.len()];
    for name in row.types.split(' ') {
        let is_wanted = |ty: &&Type| ty.name.split_once('.').is_some_and(|it| it.1 == name);
        let ty = types.iter().find(is_wanted).with_context(|| format!("the set has no {name}"))?;
        let mut peer = row.peer.start(row.set, &files, name, [row.rules, row.pivot])?;
        let enough = faults + FAULTS_SHOWN;
        for seed in 0..share {
            let mut attempt =
                |allowed: &[usize]| attempt(row, &mut bench, ty, &mut peer, seed, allowed);
            let (mut fault, suspects) = attempt(&Vec::from_iter(0..row.defects.len()))?;
            if fault.is_some() && !suspects.is_empty() {
                redrawn += 1;
                // A defect is credited only with a value that fails and has no other.
                for &suspect in &suspects {
                    let is_proven = suspects.len() == 1
                        || matches!(attempt(&[suspect])?, (Some(_), had) if had == [suspect]);
                    credits[suspect] += u64::from(is_proven);
                }
                fault = attempt(&[])?.0;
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
    for (defect, credit) in row.defects.iter().zip(credits) {
        println!("{credit:6} failed with only {} ({})", defect.what, defect.clause);
        let is_shown = credit > 0 || count.is_some();
        ensure!(is_shown, "the peer does not show this defect: take it out of the row");
    }
    let most = row.most_redrawn;
    ensure!(redrawn * 100 <= agreed * most, "over {most}% of the values were drawn again");
    Ok(())
}

/// Draws a value that sets off at most the `allowed` defects of the row, by their places in it.
/// Gives what goes wrong with it, and the defects that it does set off.
///
/// An open type that has no type is never drawn, since its value cannot go to other rules.
fn attempt(
    row: &Row,
    bench: &mut Workbench,
    ty: &Type,
    peer: &mut Process,
    seed: u64,
    allowed: &[usize],
) -> Result<(Option<String>, Vec<usize>)> {
    let defects = || row.defects.iter().map(|Defect { affects, .. }| affects).enumerate();
    let value = bench.sample_where(ty, row.rules, seed, |part| {
        !part.is_untyped() && defects().all(|(at, affects)| allowed.contains(&at) || !affects(part))
    });
    let value = value.context("no sample")?;
    let suspects = defects().filter(|(_, affects)| bench.has_part(ty, &value, affects));
    let suspects = suspects.map(|(at, _)| at).collect();
    Ok((exchange(row, bench, ty, peer, &value)?, suspects))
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
