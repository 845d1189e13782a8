//! Code that an earlier release generated still builds, and reads and writes as `convert` does.

use asn1c_rs::workbench::Schema;
use asn1c_rs_runtime::{Asn1Type, Result, Rules, der};

#[expect(unreachable_pub)]
#[allow(clippy::all, reason = "it cannot be changed to suit later lints")]
mod revision_1 {
    include!("../../frozen/revision-1.rs");
}

use revision_1::frozen::*;
use revision_1::frozen_xml::{Mixed, Page};

type Relay = fn(Rules, &[u8]) -> Result<Vec<u8>>;

fn relay<T: Asn1Type>(rules: Rules, bytes: &[u8]) -> Result<Vec<u8>> {
    rules.encode(&rules.decode::<T>(bytes)?)
}

macro_rules! relays {
    ($($type:ident)*) => { &[$((stringify!($type), relay::<$type>)),*] };
}

/// The other types are inside these.
const ROOTS: &[(&str, Relay)] = relays!(
    Large Octets Words Id Grows Alias List Bag Sealed Held Record Narrow Signed Keyed KeyedLate Page
    Mixed Wide Special Text
);

#[test]
fn samples_pass_through_it_unchanged() {
    let schema = Schema::load(["frozen/revision-1.asn"]).unwrap();
    let (types, mut bench) = (schema.types(), schema.workbench());
    for &(name, relay) in ROOTS {
        let ty = types.iter().find(|ty| ty.name.ends_with(&format!(".{name}"))).unwrap();
        for (&rules, seed) in Rules::ALL.iter().cycle().zip(0..60) {
            let value =
                bench.sample(ty, rules, seed).unwrap_or_else(|| panic!("{name} in {rules}"));
            let bytes = bench.encode(ty, rules, &value).unwrap();
            assert_eq!(relay(rules, &bytes), Ok(bytes), "{name} in {rules}, seed {seed}");
        }
    }
}

#[test]
fn its_constants_and_serde_forms_hold() {
    let keyed = Keyed::new(ID, KeyedValue::Small(Small::ONE));
    assert_eq!(der::to_vec(&keyed).unwrap(), b"\x30\x0A\x80\x03\x88\x37\x01\xA1\x03\x02\x01\x01");
    let json = serde_json::to_string(&keyed).unwrap();
    assert_eq!(json, r#"{"id":"2.999.1","value":{"Small":1}}"#);
    assert_eq!(serde_json::from_str::<Keyed>(&json).unwrap(), keyed);
}
