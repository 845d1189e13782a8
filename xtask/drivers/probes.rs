//! What Titan wrote for the value assignments of `Probe.asn`.

use std::fmt::Debug;
use std::fs;

use asn1c_rs_runtime::{Asn1Type, exer};

use crate::{Outcome, infoset, same};

include!("probe_schema.rs");

pub fn check() -> Outcome<Vec<(String, Outcome)>> {
    let outcomes = vec![
        case("attr", probe::ATTR),
        case("attr-absent", probe::ATTR_ABSENT),
        case("empty", probe::EMPTY),
        case("enums", probe::ENUMS),
        case("flat", probe::flat()),
        case("lists", probe::lists()),
        case("mixed", probe::mixed()),
        case("names", probe::NAMES),
        case("nil-absent", probe::NIL_ABSENT),
        case("nil-present", probe::NIL_PRESENT),
        case("octets", probe::OCTETS),
        case("open", probe::open()),
        case("ordered", probe::ordered()),
        case("price", probe::PRICE),
        case("qname", probe::QNAME),
        case("spaces", probe::SPACES),
        case("typed-first", probe::TYPED_FIRST),
        case("typed-second", probe::TYPED_SECOND),
        case("united", probe::UNITED),
    ];
    let files = fs::read_dir("probe")?.flatten();
    let documents = files.filter(|file| file.path().extension().is_some_and(|it| it == "xml"));
    same("the number of probes", &outcomes.len(), &documents.count())?;
    Ok(outcomes)
}

fn case<T: Asn1Type + PartialEq + Debug>(name: &str, value: T) -> (String, Outcome) {
    let check = || {
        let titan = fs::read(format!("probe/{name}.xml"))?;
        same("Titan's value", &exer::from_slice(&titan)?, &value)?;
        // Ours need only be well-formed, since an encoder has options.
        let written = exer::to_vec(&value)?;
        infoset::of(&written)?;
        same("the value in our document", &exer::from_slice(&written)?, &value)
    };
    (name.to_owned(), check())
}
