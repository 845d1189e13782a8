//! A component is at its DEFAULT in whichever form its value comes.

use asn1c_rs_runtime::{Containing, ErrorKind, Integer, SetOf, ber, cer, coer, cxer, der, uper};
use asn1c_rs_tests::defaults::{Roster, Watch};

fn forms() -> [Watch; 4] {
    let starts = ["250602140000+0200", "250601120000Z"].map(|time| time.parse().unwrap());
    [
        Watch { doors: SetOf::from([4, 7].map(Integer::from_i64)), ..Watch::new() },
        Watch { starts: SetOf::from(starts), ..Watch::new() },
        Watch { staffed: Containing::new(true), ..Watch::new() },
        Watch::new(),
    ]
}

#[test]
fn every_form_of_a_default_is_written_as_the_default() {
    for first in forms() {
        assert_eq!(der::to_vec(&first).unwrap(), [0x30, 0]);
        assert_eq!(coer::to_vec(&first).unwrap(), [0]);
        assert_eq!(uper::to_vec(&first).unwrap(), [0]);
        let roster = Roster { first };
        assert_eq!(cer::to_vec(&roster).unwrap(), [0x30, 0x80, 0, 0]);
        let read: Roster = cxer::from_slice(&cxer::to_vec(&roster).unwrap()).unwrap();
        assert_eq!(der::to_vec(&read).unwrap(), [0x30, 0]);
    }
}

#[test]
fn contents_are_the_default_as_octets_and_as_a_value() {
    assert_eq!(Watch::new().staffed.value(), Ok(&true));
    let watch = Watch { staffed: Containing::from_octets([1, 1, 0xFF]), ..Watch::new() };
    assert_eq!(der::to_vec(&watch).unwrap(), [0x30, 0]);

    let written = [0x30, 5, 0x82, 3, 1, 1, 0xFF];
    assert_eq!(ber::from_slice(&written), Ok(Watch::new()));
    assert_eq!(der::from_slice::<Watch>(&written).unwrap_err().kind(), ErrorKind::NotCanonical);
}
