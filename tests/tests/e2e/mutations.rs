//! Truncations and single-byte changes of valid encodings of every type, held to the laws.

use asn1c_rs_runtime::Rules;

use crate::family;
use crate::laws::{Family, subjects};

/// The samples of each type in each set of rules. `SAMPLES=20 cargo test mutations` looks further.
const SAMPLES: u64 = 1;

/// A sample of up to this many bytes gets all of its mutations. The work would grow with the square
/// of the size, so a longer one gets an even spread of them that costs no more.
const THOROUGH: usize = 64;

/// A sample of up to this many bytes has each of them changed to every value.
const SHORT: usize = 3;

/// What the byte at `at` is changed to.
fn changes(valid: &[u8], at: usize) -> Vec<u8> {
    let flips = [0x01, 0x20, 0x80, 1 << (at % 8)].map(|bit| valid[at] ^ bit);
    let mut changes = match valid.len() {
        ..=SHORT => (0..=0xFF).collect(),
        _ => [flips, [0x00, 0xFF, valid[at].wrapping_sub(1), valid[at / 2]]].concat(),
    };
    changes.sort_unstable();
    changes.dedup();
    changes
}

/// `valid`, cut or changed at each place.
fn mutations(valid: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let edits = (0..valid.len()).flat_map(move |at| {
        changes(valid, at).into_iter().map(Some).chain([None]).map(move |byte| (at, byte))
    });
    let step = valid.len().pow(2).div_ceil(THOROUGH.pow(2)).max(1);
    edits.step_by(step).map(move |(at, byte)| match byte {
        Some(byte) => [&valid[..at], &[byte], &valid[at + 1..]].concat(),
        None => valid[..at].to_vec(),
    })
}

fn mutate<F: Family>() {
    let (subjects, mut bench) = subjects::<F>();
    let samples = std::env::var("SAMPLES").map_or(SAMPLES, |count| count.parse().unwrap());
    let (mut faults, mut verdicts) = (Vec::new(), [0, 0]);
    for (subject, &rules) in subjects.iter().flat_map(|it| F::RULES.iter().map(move |r| (it, r))) {
        let mut encodings = Vec::new();
        for sample in 0..samples {
            // The first of eight draws that is short, or else the shortest.
            let mut draws: Vec<Vec<u8>> = Vec::new();
            for seed in 8 * sample..8 * sample + 8 {
                if draws.iter().all(|bytes| bytes.len() > THOROUGH) {
                    let value = bench.sample(&subject.ty, rules, seed);
                    draws.extend(value.and_then(|it| bench.encode(&subject.ty, rules, &it).ok()));
                }
            }
            match draws.into_iter().min_by_key(Vec::len) {
                Some(shortest) => encodings.push(shortest),
                None => faults.push(format!("{} has no sample in {rules}", subject.ty.name)),
            }
        }
        let mut inputs = encodings.iter().flat_map(|valid| mutations(valid));
        let mut others = Rules::ALL.iter().cycle();
        faults.extend(inputs.find_map(|input| {
            let verdict = subject.judge(&mut bench, rules, *others.next()?, &input);
            let fault = verdict.map(|is_accepted| verdicts[usize::from(is_accepted)] += 1).err()?;
            Some(format!("{} in {rules}, {}: {fault:.600}", subject.ty.name, input.escape_ascii()))
        }));
    }
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(verdicts.iter().all(|&count| count > 100), "refused and accepted: {verdicts:?}");
}

#[test]
fn in_x690() {
    family!(Under: Ber ber, Cer cer, Der der);
    mutate::<Under>();
}

#[test]
fn in_xml() {
    family!(Under: Xer xer, Cxer cxer, Exer exer);
    mutate::<Under>();
}

#[test]
fn in_fast_infoset_and_json() {
    family!(Under: Fi fi, Jer jer);
    mutate::<Under>();
}

#[test]
fn in_per_and_oer() {
    family!(Under: Uper uper, Aper aper, Oer oer, Coer coer);
    mutate::<Under>();
}
