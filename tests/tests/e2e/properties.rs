//! Sampled values of every generated type, in every set of rules.

use asn1c_rs::workbench::{Schema, Type, Workbench};
use asn1c_rs_runtime::__private::vocabulary_for;
use asn1c_rs_runtime::fi::document::Vocabulary;
use asn1c_rs_runtime::{Asn1Type, Options, Result, Rules, fi};

/// `SAMPLES=1000 cargo test properties` looks further.
const SAMPLES: u64 = 25;

/// Decodes with a generated type, and encodes again.
type Relay = fn(Rules, &[u8]) -> Result<Vec<u8>>;

macro_rules! types {
    ($($name:literal $module:ident::$type:ident,)*) => {
        &[$(($name, relay::<asn1c_rs_tests::$module::$type>, shrink::<asn1c_rs_tests::$module::$type>),)*]
    };
}

const GENERATED: &[(&str, Relay, Shrink)] = asn1c_rs_tests::each_type!(types);

/// Decodes Fast Infoset with a generated type, and encodes with this vocabulary or else its own.
type Shrink = fn(&[u8], Option<Vocabulary>) -> Result<Vec<u8>>;

fn shrink<T: Asn1Type + PartialEq>(
    bytes: &[u8],
    vocabulary: Option<Vocabulary>,
) -> Result<Vec<u8>> {
    let (value, mut options) = (fi::from_slice::<T>(bytes)?, Options::new());
    options.fi.encode_with("u", vocabulary.map_or_else(fi::vocabulary_of::<T>, Ok)?);
    let small = fi::to_vec_with(&value, &options)?;
    assert!(fi::from_slice_with::<T>(&small, &options)? == value, "{}", T::TYPE.name);
    Ok(small)
}

fn relay<T: Asn1Type>(rules: Rules, bytes: &[u8]) -> Result<Vec<u8>> {
    rules.encode(&rules.decode::<T>(bytes)?)
}

#[test]
fn samples_survive_and_both_codecs_write_the_same_bytes() {
    let schema = Schema::load(asn1c_rs_tests::SCHEMAS).unwrap();
    let (types, mut bench) = (schema.types(), schema.workbench());
    assert!(types.iter().map(|ty| ty.name.as_str()).eq(GENERATED.iter().map(|(name, ..)| *name)));
    let samples = std::env::var("SAMPLES").map_or(SAMPLES, |count| count.parse().unwrap());
    let mut faults = Vec::new();
    for (ty, &(_, relay, _)) in types.iter().zip(GENERATED) {
        for &rules in Rules::ALL {
            faults.extend((0..samples).find_map(|seed| {
                let fault = check(&mut bench, ty, relay, rules, seed).err()?;
                Some(format!("-t {} --to {rules} --seed {seed}: {fault:.900}", ty.name))
            }));
        }
    }
    assert!(
        faults.is_empty(),
        "{} faults of `asn1c-rs sample`:\n{}",
        faults.len(),
        faults.join("\n")
    );
}

#[test]
fn both_codecs_make_the_same_vocabulary() {
    let schema = Schema::load(asn1c_rs_tests::SCHEMAS).unwrap();
    let mut bench = schema.workbench();
    for (ty, &(name, _, shrink)) in schema.types().iter().zip(GENERATED) {
        let (descriptor, outliner) = bench.outline(ty);
        let vocabulary = vocabulary_for(descriptor, outliner).unwrap();
        for seed in 0..5 {
            let value = bench.sample(ty, Rules::Fi, seed).unwrap();
            let bytes = bench.encode(ty, Rules::Fi, &value).unwrap();
            let small = shrink(&bytes, None).unwrap();
            assert_eq!(shrink(&bytes, Some(vocabulary.clone())), Ok(small), "{name}");
        }
    }
}

fn check(
    bench: &mut Workbench,
    ty: &Type,
    relay: Relay,
    rules: Rules,
    seed: u64,
) -> Result<(), String> {
    let value = bench.sample(ty, rules, seed).ok_or("there is no sample")?;
    let bytes =
        bench.encode(ty, rules, &value).map_err(|error| format!("{error}\n  in {value:?}"))?;
    let fault =
        |what: String| Err(format!("{what}\n  from {:.400}", bytes.escape_ascii().to_string()));
    match bench.decode(ty, rules, &bytes) {
        Ok(decoded) if decoded == value => {}
        // CXER writes each default, in its canonical spelling.
        Ok(decoded)
            if rules == Rules::Cxer && bench.meaning(ty, &decoded) == bench.meaning(ty, &value) => {
        }
        Ok(decoded) => return fault(format!("{value:?}\n  comes back as {decoded:?}")),
        Err(error) => return fault(error.to_string()),
    }
    match relay(rules, &bytes) {
        Ok(written) if written == bytes => Ok(()),
        Ok(written) => fault(format!("generated code writes {}", written.escape_ascii())),
        Err(error) => fault(format!("generated code: {error}")),
    }
}
