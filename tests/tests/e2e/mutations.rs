//! Every truncation and single-byte change of valid encodings, held to the laws.

use asn1c_rs_runtime::Rules;

use crate::family;
use crate::laws::{Family, subjects};

/// The samples of each type in each set of rules. `SAMPLES=20 cargo test mutations` looks further.
const SAMPLES: u64 = 1;

/// The work grows with the square of the size. Larger types are made of smaller ones.
const LONGEST: usize = 96;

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

fn mutate<F: Family>() {
    let (subjects, mut bench) = subjects::<F>();
    let samples = std::env::var("SAMPLES").map_or(SAMPLES, |count| count.parse().unwrap());
    let (mut faults, mut verdicts) = (Vec::new(), [0, 0]);
    for (subject, &rules) in subjects.iter().flat_map(|it| F::RULES.iter().map(move |r| (it, r))) {
        let encodings = (0..8 * samples).filter_map(|seed| {
            let value = bench.sample(&subject.ty, rules, seed)?;
            bench.encode(&subject.ty, rules, &value).ok().filter(|bytes| bytes.len() <= LONGEST)
        });
        let encodings: Vec<_> = encodings.take(samples as usize).collect();
        let mut inputs = encodings.iter().flat_map(|valid| {
            (0..valid.len()).flat_map(move |at| {
                let changed = move |byte| [&valid[..at], &[byte], &valid[at + 1..]].concat();
                changes(valid, at).into_iter().map(changed).chain([valid[..at].to_vec()])
            })
        });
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
