//! Streams of records.

use std::io::{self, Read};

use asn1c_rs_runtime::{
    Any, Asn1Type, ErrorKind, Framing, OctetString, Options, Records, Result, Rules, aper, ber,
    cer, coer, cxer, der, exer, fi, jer, oer, uper, xer,
};
use asn1c_rs_tests::new::Report;

use crate::versions::newer;

/// Gives `step` bytes at a time. One that `stays_open` must not be asked for more than it has.
struct Trickle<'a> {
    bytes: &'a [u8],
    step: usize,
    stays_open: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        assert!(!self.bytes.is_empty() || !self.stays_open, "this read would wait for ever");
        (&mut self.bytes).take(self.step as u64).read(buffer)
    }
}

fn bytewise(bytes: &[u8]) -> Trickle<'_> {
    Trickle { bytes, step: 1, stays_open: false }
}

fn records<T: Asn1Type>(rules: Rules, stream: Trickle<'_>) -> Records<Trickle<'_>, T> {
    match rules {
        Rules::Ber => ber::records(stream),
        Rules::Cer => cer::records(stream),
        Rules::Der => der::records(stream),
        Rules::Xer => xer::records(stream),
        Rules::Cxer => cxer::records(stream),
        Rules::Exer => exer::records(stream),
        Rules::Fi => fi::records(stream),
        Rules::Jer => jer::records(stream),
        Rules::Oer => oer::records(stream),
        Rules::Coer => coer::records(stream),
        Rules::Uper => uper::records(stream),
        Rules::Aper => aper::records(stream),
        other => panic!("{other} is not under test"),
    }
}

fn all<T>(records: impl Iterator<Item = Result<T>>) -> Vec<T> {
    records.collect::<Result<_>>().unwrap()
}

#[test]
fn records_arrive_at_once_however_the_bytes_are_cut() {
    let report = Report { note: Some("\\\"}]</a>".into()), ..newer() };
    for &rules in Rules::ALL {
        let bytes = &rules.encode(&report).unwrap().repeat(3);
        for step in [1, 2, 7, 1000] {
            let open = records::<Report>(rules, Trickle { bytes, step, stays_open: true });
            assert_eq!(all(open.take(3)), vec![report.clone(); 3], "{rules} by {step}");
        }
        assert_eq!(records::<Report>(rules, bytewise(bytes)).count(), 3, "{rules}");
        assert_eq!(records::<Report>(rules, bytewise(b"")).count(), 0, "{rules}");

        let mut cut = records::<Report>(rules, bytewise(&bytes[..bytes.len() - 1])).skip(2);
        let error = cut.next().unwrap().unwrap_err();
        assert_eq!((error.kind(), error.record()), (ErrorKind::Incomplete, Some(3)), "{error}");
        assert!(error.offset() >= Some(bytes.len() / 3 * 2) && cut.next().is_none(), "{error}");
    }
}

/// To decode these after every byte would take hours.
#[test]
fn a_long_record_in_short_reads_is_not_decoded_again_and_again() {
    let list = vec![true; 50_000];
    for rules in [Rules::Cer, Rules::Der, Rules::Xer, Rules::Jer] {
        let bytes = &rules.encode(&list).unwrap();
        let mut open = records::<Vec<bool>>(rules, Trickle { bytes, step: 1, stays_open: true });
        assert!(open.next().unwrap().unwrap() == list, "{rules}");
    }
    let long = OctetString::from(vec![7; 1 << 20]);
    let bytes = oer::to_vec(&long).unwrap();
    assert!(all(oer::records::<OctetString, _>(bytewise(&bytes))) == [long]);
}

#[test]
fn filler_is_skipped_where_it_cannot_start_a_record() {
    let padded: &[u8] = b"\x00\x02\x01\x07\xFF\xFF\x00\x02\x01\x00\xFF";
    assert_eq!(all(der::records::<u8, _>(padded)), [7, 0]);
    assert!(der::records::<u8, _>(padded).with_filler(&[]).next().unwrap().is_err());
    assert_eq!(all(ber::records::<Any, _>(&b"\xFF\x28\x00\x00\xFF\x29\x00"[..])).len(), 2);
    assert_eq!(all(oer::records::<bool, _>(&b"\x00\xFF"[..])), [false, true]);
    assert_eq!(all(oer::records::<bool, _>(&b"\x00\xFF"[..]).with_filler(&[0])), [true]);
}

#[test]
fn text_may_lie_between_documents_and_errors_know_their_line() {
    assert_eq!(all(jer::records::<u8, _>(bytewise(b"12\r\n34 5"))), [12, 34, 5]);
    let xml = b"<INTEGER>1</INTEGER><!-- > -->\n<?xml version='1.0'?><INTEGER>2</INTEGER> <?p?>\n";
    assert_eq!(all(xer::records::<u8, _>(bytewise(xml))), [1, 2]);
    for step in [1, 100] {
        let stream = Trickle { bytes: b"[1]\r\n[2] [x]", step, stays_open: false };
        let error = jer::records::<Vec<u8>, _>(stream).last().unwrap().unwrap_err();
        assert!(error.to_string().starts_with("record 3: "), "{error}");
        assert_eq!((error.offset(), error.line(), error.column()), (Some(10), Some(2), Some(6)));
    }
}

#[test]
fn no_stream_is_read_without_end() {
    let mut options = Options::new();
    options.max_record_size = 1000;
    let false_length = b"\x04\x00\x04\x84\x7F\xFF\xFF\xFF".chain(io::repeat(1));
    let error = der::records_with::<OctetString, _>(false_length, &options).last();
    let error = error.unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.record(), error.offset()),
        (ErrorKind::Limit, Some(2), Some(2))
    );

    let error = oer::records::<(), _>(&b"\x01"[..]).last().unwrap().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TrailingData);
}

#[test]
fn a_damaged_record_has_its_range_however_the_bytes_are_cut() {
    for &rules in Rules::ALL {
        let sound = rules.encode(&newer()).unwrap();
        let frame = |value: &[u8]| {
            [&(value.len() as u16).to_be_bytes()[..], &[0xE0, 0x27, 5], value].concat()
        };
        let mut header = [0; 54];
        header[7] = 54;
        let (sound, damaged) = (frame(&sound), frame(&sound[..sound.len() / 2]));
        let bytes = &[&header[..], &sound, &damaged, &sound].concat();
        let start = (header.len() + sound.len()) as u64;
        for step in [1, 7, 1000] {
            let stream = Trickle { bytes, step, stays_open: false };
            let mut records =
                records::<Report>(rules, stream).with_framing(Framing::Ts32297).keep_going();
            assert_eq!(records.next(), Some(Ok(newer())), "{rules}");
            assert_eq!(records.next().unwrap().unwrap_err().record(), Some(2), "{rules}");
            assert_eq!(records.range(), Some(start..start + damaged.len() as u64), "{rules}");
            assert_eq!(records.bytes(), Some(&damaged[..]), "{rules}");
            assert_eq!(all(records), [newer()], "{rules}");
        }
    }
}

#[test]
fn a_record_whose_end_is_not_known_has_no_range_and_is_the_last() {
    let mut records = ber::records::<u8, _>(bytewise(b"\x02\xFF\x07\x02\x01\x08")).keep_going();
    assert!(records.next().unwrap().is_err());
    assert_eq!((records.range(), records.next()), (None, None));
}
