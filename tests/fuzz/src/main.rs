//! The fuzz targets, as one program: `FUZZ_TARGET` names the target, and `FUZZ_FOLDER` is where its
//! `corpus` and `findings` are. A run goes on after a finding.

#![no_main]

mod decoders;
mod findings;
mod laws;
mod modules;
mod tlv;
mod tokens;

use std::cell::RefCell;
use std::path::PathBuf;
use std::{env, fs};

use asn1c_rs_runtime::Rules::*;
use fastrand::Rng;
use libfuzzer_sys::{fuzz_mutator, fuzz_target, fuzzer_mutate};

use self::decoders::Decoders;
use self::findings::{Finding, Findings};
use self::modules::Modules;

trait Target {
    /// Inputs to start from.
    fn seeds(&mut self) -> Vec<Vec<u8>>;

    /// A change to `input` that minds its structure, if there is one.
    fn mutate(&mut self, input: &[u8], rng: &mut Rng) -> Option<Vec<u8>>;

    /// Holds the outcome of `input` to the laws.
    fn judge(&mut self, input: &[u8]) -> Result<(), Finding>;
}

struct Run {
    target: Box<dyn Target>,
    findings: Findings,
}

thread_local! {
    static RUN: RefCell<Run> = Run::start().into();
}

impl Run {
    fn start() -> Self {
        let variable = |name| env::var(name).expect("this is run by `cargo xtask fuzz`");
        let mut target: Box<dyn Target> = match &*variable("FUZZ_TARGET") {
            "module" => Box::new(Modules::new()),
            "x690" => Box::new(Decoders::new(&[Ber, Cer, Der])),
            "xer" => Box::new(Decoders::new(&[Xer, Cxer, Exer])),
            "fi" => Box::new(Decoders::new(&[Fi])),
            "per" => Box::new(Decoders::new(&[Uper, Aper])),
            "oer" => Box::new(Decoders::new(&[Oer, Coer])),
            "jer" => Box::new(Decoders::new(&[Jer])),
            other => panic!("there is no target {other}"),
        };
        let folder = PathBuf::from(variable("FUZZ_FOLDER"));
        let (seeds, findings) = (target.seeds(), Findings::new(folder.join("findings")));
        // Seeds that fail are left out, so that the count of a finding measures the search.
        for (number, seed) in seeds.iter().enumerate() {
            if findings::catch(|| target.judge(seed)).is_ok() {
                fs::write(folder.join(format!("corpus/seed-{number}")), seed).unwrap();
            }
        }
        Self { target, findings }
    }
}

fuzz_target!(init: RUN.with(|_| ()), |input: &[u8]| {
    RUN.with_borrow_mut(|run| run.findings.note(input, findings::catch(|| run.target.judge(input))));
});

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut rng = Rng::with_seed(seed.into());
    if rng.u8(..4) > 0 {
        let changed = RUN.with_borrow_mut(|Run { target, findings }| {
            let input = &data[..size];
            let outcome = findings::catch(|| Ok(target.mutate(input, &mut rng)));
            outcome.map_err(|panic| findings.note(input, Err(panic))).ok()?
        });
        if let Some(changed) = changed.filter(|it| it.len() <= max_size) {
            data[..changed.len()].copy_from_slice(&changed);
            return changed.len();
        }
    }
    fuzzer_mutate(data, size, max_size)
});

/// A file or folder of the package of tests.
fn in_tests(path: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "..", path].iter().collect()
}

/// The files and folders of ASN.1 that the targets use.
fn schemas() -> [PathBuf; 3] {
    ["fuzz/schema.asn", "schemas", "../asn1-modules"].map(in_tests)
}
