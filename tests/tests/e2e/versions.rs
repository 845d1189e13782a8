//! An older version keeps what a newer one adds, and writes it back.

use asn1c_rs_runtime::{Asn1Type, Enumerated, Rules, cer, der};
use asn1c_rs_tests::{new, old};

pub(crate) fn newer() -> new::Report {
    let source = new::Source::Person(new::SourcePerson::new("Ada".into()));
    let options = new::Options { retries: Some(3), ..new::Options::new(true) };
    new::Report {
        note: Some("n".into()),
        tags: Some(vec!["a".parse().unwrap()]),
        ..new::Report::new(new::Level::Extreme, source, options, true)
    }
}

#[test]
fn unknown_extensions_are_relayed() {
    for &rules in Rules::ALL {
        let bytes = rules.encode(&newer()).unwrap();
        let older: old::Report = rules.decode(&bytes).unwrap();
        assert!(older.done && older.level.name().is_none(), "{rules}");
        assert!(matches!(older.source, old::Source::UnknownExtension(_)), "{rules}");
        assert_eq!(older.unknown_extensions.as_slice().len(), 2, "{rules}");
        assert_eq!(rules.encode(&older).unwrap(), bytes, "{rules}");
    }
}

#[test]
fn unknown_extensions_pass_between_ber_and_its_canonical_forms() {
    let older: old::Report = cer::from_slice(&cer::to_vec(&newer()).unwrap()).unwrap();
    assert_eq!(der::to_vec(&older), der::to_vec(&newer()));
}

#[test]
fn the_newer_version_reads_the_older() {
    let older =
        old::Report::new(old::Level::High, old::Source::Sensor(1), old::Options::new(false), true);
    let newer =
        new::Report::new(new::Level::High, new::Source::Sensor(1), new::Options::new(false), true);
    for &rules in Rules::ALL {
        assert_eq!(rules.decode(&rules.encode(&older).unwrap()).as_ref(), Ok(&newer), "{rules}");
    }
}

#[test]
fn an_untagged_choice_takes_a_later_alternative_wherever_it_stands() {
    use asn1c_rs_tests::untagged::{Optional, Outer, Unsorted};

    fn relays<T: Asn1Type>(rules: Rules, digits: &str) {
        let bytes = crate::support::hex(digits);
        assert_eq!(rules.encode(&rules.decode::<T>(&bytes).unwrap()), Ok(bytes));
    }
    relays::<Optional>(Rules::Der, "3005 8100 0101FF");
    relays::<Unsorted>(Rules::Der, "3105 0101FF 8100");
    relays::<Outer>(Rules::Der, "8100");
    relays::<Outer>(Rules::Oer, "81 81 00");
}
