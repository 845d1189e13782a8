//! Sampled values of every generated type, in every set of rules.

use asn1c_rs::workbench::{Schema, Type, Workbench};
use asn1c_rs_runtime::{Asn1Type, Result, Rules};

use crate::support::{RULES, decode, encode};

/// `SAMPLES=1000 cargo test properties` looks further.
const SAMPLES: u64 = 25;

/// Decodes with a generated type, and encodes again.
type Relay = fn(Rules, &[u8]) -> Result<Vec<u8>>;

macro_rules! types {
    ($($name:literal $module:ident::$type:ident,)*) => {
        &[$(($name, relay::<asn1c_rs_tests::$module::$type>),)*]
    };
}

const GENERATED: &[(&str, Relay)] = include!(concat!(env!("OUT_DIR"), "/types.rs"));

fn relay<T: Asn1Type>(rules: Rules, bytes: &[u8]) -> Result<Vec<u8>> {
    encode(rules, &decode::<T>(rules, bytes)?)
}

#[test]
fn samples_survive_and_both_codecs_write_the_same_bytes() {
    let schema = Schema::load(["../asn1-modules", "schemas"]).unwrap();
    let (types, mut bench) = (schema.types(), schema.workbench());
    assert!(types.iter().map(|ty| ty.name.as_str()).eq(GENERATED.iter().map(|(name, _)| *name)));
    let samples = std::env::var("SAMPLES").map_or(SAMPLES, |count| count.parse().unwrap());
    let mut faults = Vec::new();
    for (ty, &(_, relay)) in types.iter().zip(GENERATED) {
        for &rules in RULES {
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
        Ok(decoded) => return fault(format!("{value:?}\n  comes back as {decoded:?}")),
        Err(error) => return fault(error.to_string()),
    }
    match relay(rules, &bytes) {
        Ok(written) if written == bytes => Ok(()),
        Ok(written) => fault(format!("generated code writes {}", written.escape_ascii())),
        Err(error) => fault(format!("generated code: {error}")),
    }
}
