//! Values built by hand.

use asn1c_rs_runtime::associated::{External, ExternalEncoding};
use asn1c_rs_runtime::{BitString, Integer, SetOf};
use asn1c_rs_tests::built_in_types::*;

pub(crate) fn everything() -> Everything {
    Everything::new(numbers(), strings(), times(), structures())
}

pub(crate) fn numbers() -> Numbers {
    let any = "-123456789012345678901234567890".parse().unwrap();
    let (natural, growing, ratio) = (Integer::from(300), Integer::from(99), "2.5".parse().unwrap());
    Numbers::new(
        true,
        (),
        255,
        -129,
        u64::MAX,
        natural,
        any,
        5,
        growing,
        Colour::Green,
        Signal::Wait,
        ratio,
    )
}

pub(crate) fn strings() -> Strings {
    let mut strings = Strings::new(
        [true, false, true].into_iter().collect(),
        BitString::from_bytes_with_len([0xAB, 0xC0], 12).unwrap(),
        vec![7; 2500].into(),
        [1, 2, 3, 4].into(),
        ID_EXAMPLE,
        "8571.3".parse().unwrap(),
        "żółć <&> 😀".into(),
        "12 34".parse().unwrap(),
        "A (b)".parse().unwrap(),
        "C0FFEE".parse().unwrap(),
        "tab\tbell\u{7}".parse().unwrap(),
        "~".parse().unwrap(),
        "é".parse().unwrap(),
        "g".parse().unwrap(),
        "Я".parse().unwrap(),
        "😀".into(),
    );
    strings.access.set_delete(true);
    strings
}

pub(crate) fn times() -> Times {
    Times::new(
        "491231235959Z".parse().unwrap(),
        "20240229120000.5Z".parse().unwrap(),
        "2024-02-29".parse().unwrap(),
        "23:59:01".parse().unwrap(),
        "2024-02-29T23:59:01".parse().unwrap(),
        "P1Y2DT3S".parse().unwrap(),
    )
}

pub(crate) fn structures() -> Structures {
    let settings = Settings { title: Some("t".into()), ..Settings::new(640, Outline::Round(3)) };
    let shapes = vec![ORIGIN, Shape::Group(vec![Shape::Line(ShapeLine::new(9))])];
    let labels = SetOf::from(["b".into(), "a".into()]);
    let grown = Grown { second: Some(2), third: Some(true), ..Grown::new(true, false) };
    let mut external = External::new(ExternalEncoding::OctetAligned([0xCA, 0xFE].into()));
    external.direct_reference = Some(ID_EXAMPLE);
    Structures {
        external: Some(external),
        ..Structures::new(settings, shapes, labels, sapling(), grown)
    }
}
