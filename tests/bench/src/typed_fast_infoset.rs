//! Typed values in Fast Infoset, beside the E-XER text that we write for them.

use asn1c_rs_runtime::{Options, exer, fi};

use crate::contest::Contest;
use crate::schema::cap_1_2::Alert;

/// The text comes first, so a ratio under 1 means that Fast Infoset is faster.
pub fn compare(name: &str, alerts: &[Alert]) {
    const NAMES: [&str; 3] = ["E-XER text", "Fast Infoset", "Fast Infoset with the vocabulary"];
    let (plain, mut agreed) = (Options::new(), Options::new());
    agreed.fi.encode_with("urn:example:cap:1.2", fi::vocabulary_of::<Alert>().unwrap());

    let to_text = |alert: &Alert| exer::to_vec(alert).unwrap();
    let from_text = |text: &Vec<u8>| exer::from_slice::<Alert>(text).unwrap();
    let encode = |alert: &Alert, options| fi::to_vec_with(alert, options).unwrap();
    let decode = |bytes: &Vec<u8>, options| fi::from_slice_with::<Alert>(bytes, options).unwrap();
    let texts: Vec<_> = alerts.iter().map(to_text).collect();
    let [documents, smaller] = [&plain, &agreed].map(|options| {
        let documents: Vec<_> = alerts.iter().map(|alert| encode(alert, options)).collect();
        assert_eq!(documents.iter().map(|it| decode(it, options)).collect::<Vec<_>>(), alerts);
        documents
    });
    assert_eq!(texts.iter().map(from_text).collect::<Vec<_>>(), alerts);

    Contest::new(format!("{name}, typed Fast Infoset, decode"), alerts.len())
        .enter(NAMES[0], &texts, from_text)
        .enter(NAMES[1], &documents, |bytes| decode(bytes, &plain))
        .enter(NAMES[2], &smaller, |bytes| decode(bytes, &agreed))
        .run();
    Contest::new(format!("{name}, typed Fast Infoset, encode"), alerts.len())
        .enter(NAMES[0], alerts, to_text)
        .enter(NAMES[1], alerts, |alert| encode(alert, &plain))
        .enter(NAMES[2], alerts, |alert| encode(alert, &agreed))
        .run();
}
