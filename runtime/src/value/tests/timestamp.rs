use super::Random;
use crate::value::{GeneralizedTime, Text, TextKind, UtcTime};

const UTC: TextKind = TextKind::UtcTime;
const GENERALIZED: TextKind = TextKind::GeneralizedTime;

#[test]
fn canonical_forms() {
    for (kind, given, expected) in [
        (UTC, "920722132100Z", Some("920722132100Z")),
        (UTC, "9207221321Z", Some("920722132100Z")),
        (UTC, "920520240000Z", Some("920521000000Z")),
        (UTC, "9912312330-0100", Some("000101003000Z")),
        (UTC, "4912312330-0100", None),
        (GENERALIZED, "19920722132100.3Z", Some("19920722132100.3Z")),
        (GENERALIZED, "19920722132100,30Z", Some("19920722132100.3Z")),
        (GENERALIZED, "19920622123421.0Z", Some("19920622123421Z")),
        (GENERALIZED, "19920722142100.3+01", Some("19920722132100.3Z")),
        (GENERALIZED, "1992072213.5Z", Some("19920722133000Z")),
        (GENERALIZED, "1992072213.123Z", Some("19920722130722.8Z")),
        (GENERALIZED, "199207221321.5Z", Some("19920722132130Z")),
        (GENERALIZED, "2000022824Z", Some("20000229000000Z")),
        (GENERALIZED, "20170101052960+0530", Some("20161231235960Z")),
        (GENERALIZED, "19920622123421", None),
        (GENERALIZED, "0000010100+01", None),
    ] {
        let text = Text::checked(kind, given.as_bytes()).unwrap();
        assert_eq!(kind.canonical(&text).ok(), expected.map(Text::from), "{given}");
        assert_eq!(kind.is_canonical(&text), expected == Some(given), "{given}");
    }
}

#[test]
fn reasons() {
    for (kind, text, reason) in [
        (UTC, "921322132100Z", "month is not 01 to 12"),
        (UTC, "930229132100Z", "day is not in the month"),
        (UTC, "920700132100Z", "day is not in the month"),
        (UTC, "920722132160Z", "second is not 00 to 59"),
        (UTC, "920722240001Z", "time is past 24:00"),
        (UTC, "920722132100", "time is not YYMM"),
        (UTC, "92072213Z", "time is not YYMM"),
        (UTC, "9207221321+01", "time is not YYMM"),
        (UTC, "920722132100.5Z", "time is not YYMM"),
        (UTC, "92072213210:Z", "time is not YYMM"),
        (GENERALIZED, "19000229000000Z", "day is not in the month"),
        (GENERALIZED, "19920722250000Z", "hour is not"),
        (GENERALIZED, "19920722136000Z", "minute is not"),
        (GENERALIZED, "1992072213.Z", "decimal sign"),
        (GENERALIZED, "1992072213+2400", "difference from UTC"),
        (GENERALIZED, "", "time is not YYYY"),
    ] {
        let error = Text::checked(kind, text.as_bytes()).unwrap_err();
        assert!(error.reason().starts_with(reason), "{text}: {error}");
    }
}

#[test]
fn unix_timestamps() {
    const FIRST: i64 = -62_167_219_200;
    const LAST: i64 = 253_402_300_799;
    for (seconds, text) in
        [(FIRST, "00000101000000Z"), (1_000_000_000, "20010909014640Z"), (LAST, "99991231235959Z")]
    {
        assert_eq!(GeneralizedTime::from_unix_timestamp(seconds).unwrap(), text);
    }
    for seconds in [i64::MIN, FIRST - 1, LAST + 1, i64::MAX] {
        assert!(GeneralizedTime::from_unix_timestamp(seconds).is_err());
    }
    let mut random = Random::new();
    for _ in 0..2000 {
        let seconds = FIRST + random.below(LAST.abs_diff(FIRST)) as i64;
        let time = GeneralizedTime::from_unix_timestamp(seconds).unwrap();
        assert_eq!(time.parse::<GeneralizedTime>().unwrap().unix_timestamp(), Some(seconds));
    }
}

#[test]
fn accessors_and_order() {
    let time: GeneralizedTime = "20240131130559.25-0330".parse().unwrap();
    assert_eq!((time.year(), time.month(), time.day()), (2024, 1, 31));
    assert_eq!((time.hour(), time.minute(), time.second()), (13, 5, 59));
    assert_eq!((time.nanosecond(), time.offset_minutes()), (250_000_000, Some(-210)));
    let [early, late] = ["500101000000Z", "491231235959Z"].map(UtcTime::from_static);
    assert_eq!((early.year(), late.year()), (1950, 2049));
    assert!(early < late);
}
