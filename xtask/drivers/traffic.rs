//! Times each peer beside us, on the messages that it encodes again as they came.

#[allow(dead_code, reason = "it serves the other benchmarks too")]
#[rustfmt::skip]
mod contest;

use std::panic;

use contest::Contest;

/// A line of `messages.tsv`, the name of a type, and the octets.
type Message = (usize, &'static str, &'static [u8]);
/// One for each of [`WAYS`].
type Jobs = [Box<dyn Fn()>; 2];
type Side = (&'static str, fn(&str, &'static [u8]) -> Result<Jobs, String>);

const WAYS: [&str; 2] = ["decode", "encode"];

/// The first side of each is ours.
const PROTOCOLS: &[(&str, &[Message], &[Side])] = include!("protocols.rs");

fn main() {
    let prepared: Vec<Vec<_>> = (PROTOCOLS.iter())
        .map(|(_, messages, sides)| sides.iter().map(|side| prepare(side, messages)).collect())
        .collect();
    assert!(prepared.iter().flat_map(|sides| &sides[0]).all(Option::is_some), "we fail");

    contest::print_heading();
    for ((protocol, messages, sides), jobs) in PROTOCOLS.iter().zip(&prepared) {
        for ((peer, _), theirs) in sides.iter().zip(jobs).skip(1) {
            let both =
                jobs[0].iter().zip(theirs).map(|(ours, theirs)| ours.as_ref().zip(theirs.as_ref()));
            let both: Vec<_> =
                messages.iter().zip(both).filter_map(|(m, b)| Some((m, b?))).collect();
            let all: Vec<_> = both.iter().map(|(_, pair)| *pair).collect();
            compare(&format!("{protocol}, {} of {}", all.len(), messages.len()), peer, &all);
            // One large message would hide the others, so each is shown if their types differ.
            if messages.iter().any(|message| message.1 != messages[0].1) {
                for ((_, type_name, _), pair) in both {
                    compare(&format!("{protocol}, {type_name}"), peer, &[pair]);
                }
            }
        }
    }
}

/// A side's jobs for each message. It says why there are none for some.
fn prepare((name, prepare): &Side, messages: &[Message]) -> Vec<Option<Jobs>> {
    let jobs = |&(line, type_name, octets): &Message| {
        panic::catch_unwind(|| prepare(type_name, octets))
            .unwrap_or_else(|_| Err("it panics".to_owned()))
            .map_err(|why| println!("{name} cannot run line {line}, {type_name}: {why:.200}"))
            .ok()
    };
    messages.iter().map(jobs).collect()
}

/// Times our jobs and a peer's for the same messages.
fn compare(work: &str, peer: &'static str, pairs: &[(&Jobs, &Jobs)]) {
    for (at, way) in WAYS.iter().enumerate().filter(|_| !pairs.is_empty()) {
        Contest::new(format!("{work}, {way}"), pairs.len())
            .enter("asn1c-rs", pairs, |(ours, _)| ours[at]())
            .enter(peer, pairs, |(_, theirs)| theirs[at]())
            .run();
    }
}
