use alloc::string::ToString;

use crate::value::iso8601::TimeValue;
use crate::value::{Text, TextKind};

#[test]
fn forms_print_back_and_have_their_settings() {
    for (text, settings) in [
        ("19C", "Basic=Date Date=C Year=Basic"),
        ("+123C", "Basic=Date Date=C Year=L5"),
        ("-01C", "Basic=Date Date=C Year=Negative"),
        ("1581", "Basic=Date Date=Y Year=Proleptic"),
        ("-0002-04", "Basic=Date Date=YM Year=Negative"),
        ("+123456-02-29", "Basic=Date Date=YMD Year=L6"),
        ("2024-366", "Basic=Date Date=YD Year=Basic"),
        ("2020-W53", "Basic=Date Date=YW Year=Basic"),
        ("2015-W53-7", "Basic=Date Date=YWD Year=Basic"),
        ("15-05", "Basic=Time Time=H Local-or-UTC=LD"),
        ("15:27.50Z", "Basic=Time Time=HMF2 Local-or-UTC=Z"),
        ("24:00:00", "Basic=Time Time=HMS Local-or-UTC=L Midnight=End"),
        (
            "2024-01-31T00:00:00.000-00:30",
            "Basic=Date-Time Date=YMD Year=Basic Time=HMSF3 Local-or-UTC=LD Midnight=Start",
        ),
        ("P1Y2M3DT4H5M6.70S", "Basic=Interval Interval-type=D"),
        ("PT5M", "Basic=Interval Interval-type=D"),
        ("2024/2025", "Basic=Interval Interval-type=SE SE-point=Date Date=Y Year=Basic"),
        ("10/PT1H", "Basic=Interval Interval-type=SD SE-point=Time Time=H Local-or-UTC=L"),
        ("P1.5W/2024", "Basic=Interval Interval-type=DE SE-point=Date Date=Y Year=Basic"),
        ("R/P1D", "Basic=Rec-Interval Recurrence=Unlimited Interval-type=D"),
        ("R012/P1M", "Basic=Rec-Interval Recurrence=R3 Interval-type=D"),
    ] {
        let value: TimeValue = text.parse().expect(text);
        assert_eq!(value.to_string(), text);
        assert_eq!(value.settings().to_string(), settings);
        assert!(value.settings().satisfy(settings));
    }
}

#[test]
fn refuses_what_is_malformed() {
    let texts = "202 20240131 +2024 -0000 +02024 -00044 +020C \
        2024-13 2023-02-29 2023-366 2021-W53 2024-W01-8 2024-1 \
        2024-01-31T 25 24:01 12:60 12:3 12. 12+1 12Zx P PT P1 P1DT P1M1Y P1H PT1D P1W1D P1.5Y1M \
        P1D/P1D PT1HT1M R R/2024 R1P1D 2024/12:00 2024/2024-01 2024/ P99999999999999999999D";
    for text in texts.split(' ').chain([""]) {
        assert!(text.parse::<TimeValue>().is_err(), "{text}");
    }
}

#[test]
fn useful_types_take_only_their_form() {
    for (kind, valid, invalid) in [
        (TextKind::Date, "1582-01-01", "1581-12-31"),
        (TextKind::TimeOfDay, "23:59:60", "23:59:59Z"),
        (TextKind::DateTime, "2024-01-31T13:05:00", "2024-01-31T13:05"),
        (TextKind::Duration, "P1D", "R/P1D"),
    ] {
        assert!(Text::checked(kind, valid.as_bytes()).is_ok(), "{valid}");
        assert!(Text::checked(kind, invalid.as_bytes()).is_err(), "{invalid}");
        assert!(Text::checked(TextKind::Time, invalid.as_bytes()).is_ok(), "{invalid}");
    }
}

#[test]
fn canonical_forms() {
    for (given, expected) in [
        ("12:00:00,50+01:00", "12:00:00.50+01"),
        ("12:00-00:00", "12:00+00"),
        ("10:00+05:30/11:00+05:30", "10:00+05:30/11:00"),
        ("10:00Z/11:00Z", "10:00Z/11:00Z"),
        ("P0Y1M0DT0H0S", "P1MT0S"),
        ("R/2024/P0Y0M", "R/2024/P0M"),
    ] {
        let (given, expected) = (Text::from(given), Text::from(expected));
        assert_eq!(TextKind::Time.canonical(&given), Ok(expected.clone()));
        assert_eq!(TextKind::Time.is_canonical(&given), given == expected);
    }
}
