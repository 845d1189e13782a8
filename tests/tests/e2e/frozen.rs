//! Code that an earlier release generated still builds, and reads and writes as `convert` does.

use asn1c_rs::workbench::Schema;
use asn1c_rs_runtime::{Asn1Type, ErrorKind, Options, Result, Rules, der, exer, uper};

#[expect(unreachable_pub)]
#[allow(clippy::all, reason = "it cannot be changed to suit later lints")]
mod revision_1 {
    include!("../../frozen/revision-1.rs");
}

#[expect(unreachable_pub)]
#[allow(clippy::all, reason = "it cannot be changed to suit later lints")]
mod revision_2 {
    include!("../../frozen/revision-2.rs");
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
fn revision_2_keeps_what_it_added() {
    use revision_2::{second, second_xml};

    let mut order = second::Order::new();
    order.due = "250601120000Z".parse().unwrap();
    assert_eq!(der::to_vec(&order).unwrap(), [0x30, 0]);
    let refusal = der::from_slice::<second::Order>(&[0x30, 2, 0xA3, 0]).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::SetAside);

    let payload: second::Payload = uper::from_slice(&[1, 7]).unwrap();
    assert_eq!(der::to_vec(&payload).unwrap(), b"\x2B\x07\xA0\x02\x85\x00\x82\x01\x07");

    let mismatched = b"\x30\x07\x80\x01\x01\xA1\x02\x05\x00";
    assert!(der::from_slice::<second::Keyed>(mismatched).is_err());
    let keyed: second::Keyed = der::from_slice_with(mismatched, &Options::lenient()).unwrap();
    assert!(matches!(keyed.value, Some(second::KeyedValue::Raw(_))));

    let xml = b"<Form><kind/><class> second </class></Form>";
    let form: second_xml::Form = exer::from_slice(xml).unwrap();
    assert_eq!((form.kind.uri.as_deref(), form.kind.name.as_str()), (Some("urn:second"), "plain"));
}

#[test]
fn its_constants_and_serde_forms_hold() {
    let keyed = Keyed::new(ID, KeyedValue::Small(Small::ONE));
    assert_eq!(der::to_vec(&keyed).unwrap(), b"\x30\x0A\x80\x03\x88\x37\x01\xA1\x03\x02\x01\x01");
    let json = serde_json::to_string(&keyed).unwrap();
    assert_eq!(json, r#"{"id":"2.999.1","value":{"Small":1}}"#);
    assert_eq!(serde_json::from_str::<Keyed>(&json).unwrap(), keyed);
}
