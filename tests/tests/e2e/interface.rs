//! The conveniences around the codecs: what newtypes convert to, and the other entry points.

use std::collections::BTreeSet;
use std::io;
use std::time::{Duration, UNIX_EPOCH};

use asn1c_rs_runtime::{Any, ErrorKind, Rules, SetOf, UtcTime, der, xer};
use asn1c_rs_tests::certificates::{Name, NamePart};
use asn1c_rs_tests::warnings::Area;

#[test]
fn a_newtype_is_used_as_what_it_holds() {
    let areas: BTreeSet<Area> = ["b".parse().unwrap(), "a".into()].into();
    assert_eq!(areas.iter().map(AsRef::as_ref).collect::<Vec<&str>>(), ["a", "b"]);

    let part = NamePart::new("1.2".parse().unwrap(), Any::new(Rules::Der, [5, 0]));
    let name: Name = [SetOf::one(part.clone()), SetOf::new()].into_iter().collect();
    assert_eq!((&name).into_iter().count(), 2);
    assert_eq!(name.into_iter().flatten().collect::<Vec<_>>(), [part]);
}

#[test]
fn a_failed_append_leaves_the_buffer_as_it_was() {
    let mut buffer = b"kept".to_vec();
    xer::append_to(&true, &mut buffer).unwrap();
    let areas = vec![Area::from("fine"), Area::from("")];
    assert_eq!(xer::append_to(&areas, &mut buffer).unwrap_err().kind(), ErrorKind::Constraint);
    assert_eq!(buffer, b"kept<BOOLEAN><true/></BOOLEAN>");
}

#[test]
fn a_streams_failure_keeps_its_kind() {
    struct Stalled;
    impl io::Read for Stalled {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    let error = der::records::<bool, _>(Stalled).next().unwrap().unwrap_err();
    assert_eq!((error.kind(), error.io_kind()), (ErrorKind::Io, Some(io::ErrorKind::TimedOut)));
    assert_eq!(io::Error::from(error).kind(), io::ErrorKind::TimedOut);
}

#[test]
fn a_raw_value_decodes_with_the_rules_that_it_came_in() {
    for &rules in Rules::ALL {
        let raw = Any::new(rules, rules.encode(&7u8).unwrap());
        // Fast Infoset keeps a raw value as XML.
        let raw = if rules == Rules::Fi { Any::new(rules, *b"<INTEGER>7</INTEGER>") } else { raw };
        assert_eq!(raw.decode_as(), Ok(7u8), "{rules}");
    }
}

#[test]
fn a_system_time_is_rounded_down() {
    let half = Duration::from_millis(500);
    assert_eq!(UtcTime::try_from(UNIX_EPOCH + half).unwrap(), "700101000000Z");
    assert_eq!(UtcTime::try_from(UNIX_EPOCH - half).unwrap(), "691231235959Z");
    assert!(UtcTime::try_from(UNIX_EPOCH + Duration::from_secs(1 << 33)).is_err());
}

#[test]
fn a_set_retains_what_is_asked() {
    let mut set = SetOf::from([1, 2, 3]);
    set.retain(|&number| number != 2);
    assert_eq!(set, SetOf::from([3, 1]));
}
