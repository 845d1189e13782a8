//! What the fuzz targets share. The input for a decoder is two bytes that pick a type, one that
//! picks the rules, one that picks other rules to convert to, and then an encoding.

#[path = "../../tests/e2e/laws.rs"]
pub mod laws;

use std::path::{Path, PathBuf};
use std::{env, fs};

use asn1c_rs::workbench::Workbench;
use asn1c_rs_runtime::Rules;

use self::laws::{Family, Subject};

/// Defines the target for these rules.
#[macro_export]
macro_rules! decoders {
    ($($rules:tt)*) => {
        $crate::family!(Under: $($rules)*);

        thread_local! {
            static TARGET: std::cell::RefCell<$crate::Decoders> =
                $crate::Decoders::new::<Under>().into();
        }

        libfuzzer_sys::fuzz_target!(init: TARGET.with_borrow_mut($crate::Decoders::seed), |input: &[u8]| {
            TARGET.with_borrow_mut(|target| target.run(input));
        });
    };
}

/// The decoders of one family of rules, for every type.
pub struct Decoders {
    family: &'static [Rules],
    subjects: Vec<Subject>,
    bench: Workbench<'static>,
}

impl Decoders {
    /// Those of `F`.
    pub fn new<F: Family>() -> Self {
        let (subjects, bench) = laws::subjects::<F>();
        Self { family: F::RULES, subjects, bench }
    }

    /// Panics if `input` breaks a law.
    pub fn run(&mut self, input: &[u8]) {
        let [low, high, rules, other, ref encoding @ ..] = *input else { return };
        let subject = pick(&self.subjects, u16::from_le_bytes([low, high]));
        let (rules, other) = (*pick(self.family, rules), *pick(Rules::ALL, other));
        if let Err(fault) = subject.judge(&mut self.bench, rules, other, encoding) {
            panic!("{} in {rules}, {}: {fault}", subject.ty.name, encoding.escape_ascii());
        }
    }

    /// Fills an empty corpus with samples of each type.
    pub fn seed(&mut self) {
        let Some(corpus) = empty_corpus() else { return };
        for (number, subject) in (0u16..).zip(&self.subjects) {
            for ((at, &rules), seed) in (0..).zip(self.family).cycle().zip(0..6) {
                let value = self.bench.sample(&subject.ty, rules, seed.into()).unwrap();
                let encoding = self.bench.encode(&subject.ty, rules, &value).unwrap();
                let other = (number as u8).wrapping_add(seed);
                let input = [&number.to_le_bytes(), &[at, other], &*encoding].concat();
                fs::write(corpus.join(format!("{number}-{seed}")), input).unwrap();
            }
        }
    }
}

fn pick<T>(choices: &[T], number: impl Into<usize>) -> &T {
    &choices[number.into() % choices.len()]
}

/// The corpus, if it is yet to be seeded.
fn empty_corpus() -> Option<PathBuf> {
    let folder = PathBuf::from(env::var_os("FUZZ_CORPUS")?);
    fs::read_dir(&folder).ok()?.next().is_none().then_some(folder)
}

/// Fills an empty corpus with a small module for each paragraph of the project's ASN.1.
pub fn seed_modules() {
    let Some(corpus) = empty_corpus() else { return };
    let grammar = Path::new(env!("CARGO_MANIFEST_DIR")).join("seeds.asn");
    let files =
        asn1c_rs_tests::SCHEMAS.iter().map(PathBuf::from).chain([grammar]).flat_map(|path| {
            let inside = fs::read_dir(&path).into_iter().flatten();
            inside.map(|entry| entry.unwrap().path()).chain([path])
        });
    let text: String = files.filter_map(|file| fs::read_to_string(file).ok()).collect();
    let paragraphs = text.split("\n\n").filter(|it| !it.contains("DEFINITIONS")).map(|paragraph| {
        format!("M DEFINITIONS XER INSTRUCTIONS AUTOMATIC TAGS ::= BEGIN\n{paragraph}\nEND\n")
    });
    let modules = text.split_inclusive("\nEND\n").map(str::to_owned);
    for (number, module) in paragraphs.chain(modules).enumerate() {
        fs::write(corpus.join(number.to_string()), module).unwrap();
    }
}
