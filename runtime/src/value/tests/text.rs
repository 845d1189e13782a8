use alloc::string::String;
use alloc::vec::Vec;

use crate::value::{PrintableString, Text, TextKind, Utf8String};

#[test]
fn checks_follow_the_alphabets() {
    use TextKind::{Bmp, Ia5, Numeric, Printable, Teletex, Universal, Utf8, Visible};
    for kind in [Utf8, Numeric, Printable, Teletex, Ia5, Visible, Universal, Bmp] {
        for character in ('\0'..='\u{101}').chain(['\u{FFFF}', '\u{10000}', char::MAX]) {
            let code = u32::from(character);
            let is_allowed = kind.alphabet().iter().any(|&(a, z)| (a..=z).contains(&code));
            for count in [1, 40] {
                let text: String = core::iter::repeat_n(character, count).collect();
                let checked = Text::checked(kind, text.as_bytes()).ok();
                assert_eq!(checked.map(|text| text.char_count()), is_allowed.then_some(count));
            }
        }
        assert!(Text::checked(kind, b"1\xC3").is_err());
        assert!(Text::checked(kind, b"\xED\xA0\x80").is_err());
    }
}

#[test]
fn printable_punctuation() {
    let is_printable = |c: &char| PrintableString::try_from(String::from(*c)).is_ok();
    let allowed = ('\0'..='\x7F').filter(is_printable).filter(|c| !c.is_ascii_alphanumeric());
    assert_eq!(allowed.collect::<String>(), " '()+,-./:=?");
}

#[test]
fn input_past_a_prefix_is_ignored() {
    let input = [b"caf\xC3\xA9".as_slice(), &[0xFF; 40]].concat();
    let text = Text::checked_prefix(TextKind::Utf8, &input, 5).unwrap();
    let mut out = Vec::new();
    text.append_octets_to(&mut out);
    assert_eq!((text.as_str(), out.as_slice()), ("café", "café".as_bytes()));
    assert!(Text::checked_prefix(TextKind::Utf8, &input, 4).is_err());
    assert_eq!(Utf8String::from_static("café"), Utf8String::from("café"));
}

#[test]
fn iri_labels() {
    let is_valid = |kind, text: &str| Text::checked(kind, text.as_bytes()).is_ok();
    for text in ["/ISO/Registration_Authority/19785.CBEFF", "/2/0", "/Пример/a-b"] {
        assert!(is_valid(TextKind::OidIri, text), "{text}");
        assert!(is_valid(TextKind::RelativeOidIri, &text[1..]), "{text}");
        assert!(!is_valid(TextKind::RelativeOidIri, text), "{text}");
    }
    for text in ["", "/", "ISO", "/a/", "/a//b", "/01", "/a b", "/-a", "/a-", "/xn--a"] {
        assert!(!is_valid(TextKind::OidIri, text), "{text}");
    }
}

/// Short strings are checked a word at a time, and long ones an octet at a time.
#[test]
fn each_octet_is_judged_alike_in_each_place() {
    use crate::value::{Text, TextKind, checked_oid_prefix};
    for (len, octet) in (1..=33).flat_map(|len| (0..=255).map(move |octet| (len, octet))) {
        for (at, spare) in [(0, 0), (len / 2, 3), (len - 1, 40)] {
            let mut input = alloc::vec![b'a'; len];
            input[at] = octet;
            input.resize(len + spare, 0x80);
            let table = [
                (TextKind::Visible, matches!(octet, 0x20..0x7F)),
                (TextKind::Ia5, octet.is_ascii()),
                (TextKind::Utf8, octet.is_ascii()),
            ];
            for (kind, is_valid) in table {
                let text = Text::checked_prefix(kind, &input, len).ok();
                assert_eq!(text.as_ref().map(Text::as_bytes), is_valid.then_some(&input[..len]));
            }
            let expected =
                crate::value::oid::check_contents(&input[..len]).map(|()| input[..len].into());
            assert_eq!(checked_oid_prefix(&input, len, |_, invalid| Err(invalid)), expected);
        }
    }
}
