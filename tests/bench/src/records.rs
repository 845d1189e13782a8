//! The personnel record of X.690 annex A and an ITS CAM, beside the code that rasn-compiler writes.

use asn1c_rs_runtime::{ber, der, jer, oer, uper, xer};
use serde::{Deserialize, Serialize};

use crate::contest::{Contest, is_selected};
use crate::foreign::Peer;
use crate::rasn_schema as rasn_types;
use crate::schema::personnel::{ChildInformation, Name, PersonnelRecord, Staff};

/// Times both directions in `$rules`. Each side reads its own encoding of the same value.
macro_rules! against_rasn {
    ($name:literal, $rules:ident, $value:expr, $theirs:ty) => {{
        let ours = [$value.clone()];
        let theirs = [rasn::uper::decode::<$theirs>(&uper::to_vec(&ours[0]).unwrap()).unwrap()];
        let our_bytes = [$rules::to_vec(&ours[0]).unwrap()];
        let their_bytes = [rasn::$rules::encode(&theirs[0]).unwrap()];
        let decode = |bytes: &Vec<u8>| like(&ours[0], $rules::from_slice(bytes).unwrap());
        assert_eq!(decode(&our_bytes[0]), ours[0]);
        assert_eq!(rasn::$rules::decode::<$theirs>(&their_bytes[0]).unwrap(), theirs[0]);
        Contest::new(concat!($name, ", decode"), 1)
            .enter("asn1c-rs", &our_bytes, decode)
            .enter("rasn", &their_bytes, |bytes| rasn::$rules::decode::<$theirs>(bytes).unwrap())
            .run();
        Contest::new(concat!($name, ", encode"), 1)
            .enter("asn1c-rs", &ours, |value| $rules::to_vec(value).unwrap())
            .enter("rasn", &theirs, |value| rasn::$rules::encode(value).unwrap())
            .run();
    }};
}

/// `value`, of the type of `_model`.
fn like<T>(_model: &T, value: T) -> T {
    value
}

/// Makes glibc keep the megabytes that a long list frees. Otherwise it gives them back to the system
/// whenever they are at the top of the heap, and the next round pays a page fault for each 4 KiB.
/// Its threshold for this is twice the largest block, up to 32 MiB, that has been freed.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(31 << 20)));
}

pub fn run() {
    use rasn_types::personnel::{PersonnelRecord as Record, Staff as List};
    let (record, staff) = (record(), Staff(vec![record(); 10_000]));
    against_rasn!("personnel record, DER", der, record, Record);
    against_rasn!("personnel record, BER", ber, record, Record);
    keep_freed_memory();
    against_rasn!("10,000 personnel records, DER", der, staff, List);
    against_rasn!("10,000 personnel records, BER", ber, staff, List);
    ber_beside_der(&staff);
    against_rasn!("personnel record, UPER", uper, record, Record);
    against_rasn!("personnel record, OER", oer, record, Record);
    against_rasn!("personnel record, JER", jer, record, Record);
    let car = crate::schema::awareness::car();
    against_rasn!("ITS CAM, UPER", uper, car, rasn_types::cam_pdu_descriptions::CAM);
    xml(record);
}

/// The times of separate contests cannot be compared, since the machine's speed drifts.
fn ber_beside_der(staff: &Staff) {
    let (in_der, in_ber) = ([der::to_vec(staff).unwrap()], [ber::to_vec(staff).unwrap()]);
    Contest::new("10,000 personnel records, BER beside DER, decode", 1)
        .enter("DER", &in_der, |bytes| der::from_slice::<Staff>(bytes).unwrap())
        .enter("BER", &in_ber, |bytes| ber::from_slice::<Staff>(bytes).unwrap())
        .run();
}

fn record() -> PersonnelRecord {
    let text = |text: &str| text.parse().unwrap();
    let name = |given, initial, family| Name::new(text(given), text(initial), text(family));
    let date = |digits: &str| digits.try_into().unwrap();
    PersonnelRecord {
        name: name("John", "P", "Smith"),
        title: text("Director"),
        number: 51.into(),
        date_of_hire: date("19710917"),
        name_of_spouse: name("Mary", "T", "Smith"),
        children: vec![
            ChildInformation::new(name("Ralph", "T", "Smith"), date("19571111")),
            ChildInformation::new(name("Susan", "B", "Jones"), date("19590717")),
        ],
    }
}

#[derive(Deserialize, Serialize)]
#[serde(rename = "PersonnelRecord", rename_all = "camelCase")]
struct SerdeRecord {
    name: SerdeName,
    title: String,
    number: i64,
    date_of_hire: String,
    name_of_spouse: SerdeName,
    children: SerdeChildren,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct SerdeName {
    given_name: String,
    initial: String,
    family_name: String,
}

#[derive(Deserialize, Serialize)]
struct SerdeChildren {
    #[serde(rename = "ChildInformation")]
    items: Vec<SerdeChild>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct SerdeChild {
    name: SerdeName,
    date_of_birth: String,
}

fn xml(record: PersonnelRecord) {
    type Rasn = rasn_types::personnel::PersonnelRecord;
    let names = [
        "personnel record, XER, decode",
        "personnel record, XER, encode",
        "personnel record, XER indented by asn1c, decode",
    ];
    if !names.into_iter().any(is_selected) {
        return;
    }
    let texts = [xer::to_vec(&record).unwrap()];
    let serde_decode = |text: &Vec<u8>| {
        quick_xml::de::from_str::<SerdeRecord>(str::from_utf8(text).unwrap()).unwrap()
    };
    let serdes = [serde_decode(&texts[0])];
    assert_eq!(quick_xml::se::to_string(&serdes[0]).unwrap().as_bytes(), texts[0]);
    let rasns = [rasn::uper::decode::<Rasn>(&uper::to_vec(&record).unwrap()).unwrap()];
    let rasn_texts = [rasn::xer::encode(&rasns[0]).unwrap()];
    assert_eq!(rasn::xer::decode::<Rasn>(&rasn_texts[0]).unwrap(), rasns[0]);
    assert_eq!(xer::from_slice(&texts[0]).as_ref(), Ok(&record));

    let (asn1c, indented) = Peer::asn1c(&texts[0]);
    let indented = [indented];
    assert!(indented[0].len() > texts[0].len());
    assert_eq!(xer::from_slice(&indented[0]).as_ref(), Ok(&record));
    assert_eq!(quick_xml::se::to_string(&serde_decode(&indented[0])).unwrap().as_bytes(), texts[0]);
    Contest::new(names[0], 1)
        .enter("asn1c-rs", &texts, |text| xer::from_slice::<PersonnelRecord>(text).unwrap())
        .enter_timed("asn1c", || asn1c.time("decode"))
        .enter("rasn", &rasn_texts, |text| rasn::xer::decode::<Rasn>(text).unwrap())
        .enter("quick-xml with serde", &texts, serde_decode)
        .run();
    Contest::new(names[1], 1)
        .enter("asn1c-rs", &[record], |record| xer::to_vec(record).unwrap())
        .enter_timed("asn1c", || asn1c.time("encode"))
        .enter("rasn", &rasns, |record| rasn::xer::encode(record).unwrap())
        .enter("quick-xml with serde", &serdes, |record| quick_xml::se::to_string(record).unwrap())
        .run();

    let mut contest = Contest::new(names[2], 1)
        .enter("asn1c-rs", &indented, |text| xer::from_slice::<PersonnelRecord>(text).unwrap())
        .enter_timed("asn1c", || asn1c.time("decode-indented"));
    // Above, rasn reads its own XML. Here it takes part only if it can read another writer's.
    match rasn::xer::decode::<Rasn>(&indented[0]) {
        Ok(value) if value == rasns[0] => {
            contest = contest.enter("rasn", &indented, |it| rasn::xer::decode::<Rasn>(it).unwrap());
        }
        other => eprintln!("rasn reads the indented record as {other:?}"),
    }
    contest.enter("quick-xml with serde", &indented, serde_decode).run();
}
