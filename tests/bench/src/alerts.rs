//! Real CAP alerts in EXTENDED-XER. The structs for serde have no place for an alert's signature,
//! and its times and enumerations stay unchecked text, so both sides get the alerts unsigned.

use asn1c_rs_runtime::exer;
use serde::{Deserialize, Serialize};

use crate::contest::Contest;
use crate::schema::cap_1_2;

/// Structs whose optional and repeated elements may be absent.
macro_rules! elements {
    ($($name:ident { $($text:ident)*; $($optional:ident)*; $($list:ident: $item:ty),* })*) => {$(
        #[derive(Deserialize, Serialize, PartialEq, Debug)]
        #[serde(rename_all = "camelCase")]
        struct $name {
            $($text: String,)*
            $(#[serde(skip_serializing_if = "Option::is_none")] $optional: Option<String>,)*
            $(#[serde(default)] $list: Vec<$item>,)*
        }
    )*};
}

elements! {
    Alert {
        identifier sender sent status msg_type scope;
        source restriction addresses note references incidents;
        code: String, info: Info
    }
    Info {
        event urgency severity certainty;
        language audience effective onset expires sender_name headline description instruction web contact;
        category: String, response_type: String, event_code: Pair, parameter: Pair, resource: Resource, area: Area
    }
    Pair { value_name value; ; }
    Resource { resource_desc mime_type; size uri deref_uri digest; }
    Area { area_desc; altitude ceiling; polygon: String, circle: String, geocode: Pair }
}

pub fn run() {
    let files = std::fs::read_dir(crate::shared("vectors/exer/cap/alerts")).unwrap();
    let texts = files
        .map(|file| std::fs::read(file.unwrap().path()).unwrap())
        .map(|bytes| unsigned(&bytes));
    let (large, small): (Vec<_>, Vec<_>) = texts.partition(|text| text.len() > 50_000);
    compare("CAP alert", &small);
    compare("CAP alert with 100 kB of base64", &large);
}

/// The alert as it was published, less its signatures; one that is not UTF-8 as we write it.
fn unsigned(bytes: &[u8]) -> Vec<u8> {
    let mut alert: cap_1_2::Alert = exer::from_slice(bytes).unwrap();
    let is_signed = !std::mem::take(&mut alert.elem_list).is_empty();
    let Ok(text) = str::from_utf8(bytes) else { return exer::to_vec(&alert).unwrap() };
    let start = text.find("Signature ").filter(|_| is_signed).and_then(|at| text[..at].rfind('<'));
    let end = text.rfind("</").unwrap();
    let cut = [&text[..start.unwrap_or(end)], &text[end..]].concat().into_bytes();
    assert_eq!(exer::from_slice(&cut), Ok(alert));
    cut
}

fn count_elements(xml: &[u8]) -> usize {
    xml.windows(2).filter(|pair| pair[0] == b'<' && pair[1] != b'/').count()
}

fn compare(name: &str, texts: &[Vec<u8>]) {
    let decode = |text: &Vec<u8>| exer::from_slice::<cap_1_2::Alert>(text).unwrap();
    let encode = |alert: &cap_1_2::Alert| exer::to_vec(alert).unwrap();
    let peer_decode =
        |text: &Vec<u8>| quick_xml::de::from_str::<Alert>(str::from_utf8(text).unwrap()).unwrap();
    let peer_encode = |alert: &Alert| quick_xml::se::to_string(alert).unwrap();
    let ours: Vec<_> = texts.iter().map(decode).collect();
    let theirs: Vec<_> = texts.iter().map(peer_decode).collect();
    for (our, their) in ours.iter().zip(&theirs) {
        assert_eq!(decode(&encode(our)), *our);
        assert_eq!(peer_decode(&peer_encode(their).into_bytes()), *their);
        // Serde passes over an element that its structs lack.
        assert_eq!(count_elements(&encode(our)), count_elements(peer_encode(their).as_bytes()));
        assert_eq!(
            (our.identifier.as_str(), our.info_list.len()),
            (&*their.identifier, their.info.len())
        );
    }
    Contest::new(format!("{name}, E-XER, decode"), texts.len())
        .enter("asn1c-rs", texts, decode)
        .enter("quick-xml with serde", texts, peer_decode)
        .run();
    Contest::new(format!("{name}, E-XER, encode"), texts.len())
        .enter("asn1c-rs", &ours, encode)
        .enter("quick-xml with serde", &theirs, peer_encode)
        .run();
    crate::typed_fast_infoset::compare(name, &ours);
}
