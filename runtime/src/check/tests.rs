use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::*;
use crate::codec::{Coded, Components, Context, Decoder, Encoder, Visitor};
use crate::descriptor::{Bounds, Field, Kind, Shape, Ty, Type};
use crate::{
    BitString, Error, ErrorKind, Extensions, NamedBits, Options, Real, Result, Utf8String,
};

/// The path and message of the violation, or nothing.
fn verdict<T: Coded>(value: &T, ty: Ty, rule: &'static Rule) -> String {
    let Err(error) = verify(value, ty, rule, &mut Context::new(&Options::new())) else {
        return String::new();
    };
    assert_eq!(error.kind(), ErrorKind::Constraint);
    [&error.path(), error.message()].join(": ")
}

const SMALL: Rule = Rule::Integer(&[Bounds::new(1, 2), Bounds::new(9, 9)]);

/// `SEQUENCE { id INTEGER OPTIONAL, list SEQUENCE OF INTEGER }`
#[derive(Debug, Hash)]
struct Record(Option<u8>, Vec<u8>);

const SHAPE: Shape =
    Shape::new(&[Field::optional("id", &u8::TYPE), Field::new("list", &<Vec<u8>>::TYPE)]);

impl Components for Record {
    fn visit(&self, visitor: &mut impl Visitor) -> Result<()> {
        visitor.optional(&SHAPE, 0, &self.0)?;
        visitor.present(&SHAPE, 1, &self.1)
    }
}

impl Coded for Record {
    const TYPE: Type = Type::new(Kind::Sequence);

    fn encode(&self, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
        // As generated code does. Within a walk this must neither recurse nor fail.
        verify(self, ty, &Rule::Any(&[]), encoder.context())?;
        encoder.record(ty, &SHAPE, self, &Extensions::default())
    }

    fn decode(_: &mut impl Decoder, _: Ty) -> Result<Self> {
        Err(Error::malformed("only written"))
    }
}

#[test]
fn inner_rules_name_the_component() {
    let cases: &[(&Rule, Option<u8>, &str)] = &[
        (&Rule::Component(0, &SMALL), None, ""),
        (&Rule::Component(0, &SMALL), Some(3), "id: expected 1..2 | 9, found 3"),
        (&Rule::Present(0), None, "id: expected WITH COMPONENTS {..., id PRESENT}"),
        (&Rule::Not(&Rule::Present(0)), Some(1), "id: expected WITH COMPONENTS {..., id ABSENT}"),
        (&Rule::Component(1, &Rule::Each(&SMALL)), None, "list[1]: expected 1..2 | 9, found 5"),
        (&Rule::Component(1, &Rule::Item(2, &SMALL)), None, ""),
        (&Rule::Component(1, &Rule::Count(2, &SMALL)), None, ""),
        (
            const { &Rule::Component(1, &Rule::Size(&[Bounds::new(0, 2)])) },
            None,
            "list: expected SIZE (0..2), found 3",
        ),
        (&Rule::Any(&[Rule::Component(0, &SMALL), Rule::Present(1)]), Some(3), ""),
        (
            &Rule::Any(&[Rule::Component(0, &SMALL), Rule::Not(&Rule::Present(0))]),
            Some(3),
            ": expected WITH COMPONENTS {..., id (1..2 | 9)} | WITH COMPONENTS {..., id ABSENT}",
        ),
    ];
    for &(rule, id, expected) in cases {
        assert_eq!(verdict(&Record(id, vec![1, 5, 9]), &Record::TYPE, rule), expected);
    }
}

#[test]
fn alphabets() {
    const RULE: Rule = Rule::Alphabet(&Alphabet::new(&[(9, 9), (0x61, 0xE9)]));
    let check = |text: &str| verdict(&Utf8String::from(text), &Utf8String::TYPE, &RULE);
    for text in ["", "abc", "a\t\x7Fé"] {
        assert_eq!(check(text), "");
    }
    let expected = ": expected FROM ({0, 0, 0, 9} | \"a\"..{0, 0, 0, 233}), found ";
    assert_eq!(check("a`"), expected.to_string() + "\"`\"");
    assert_eq!(check("aê"), expected.to_string() + "{0, 0, 0, 234}");
    assert_eq!(Alphabet::new(&[(0x100, 0x101)]).stranger("\u{1}"), Some('\u{1}'));
    assert!(!Alphabet::new(&[(0x100, 0x101)]).spans(&"\0".into()));
}

#[test]
fn named_bits_are_padded_to_a_size() {
    const RULE: Rule = Rule::Size(&[Bounds::new(4, 4), Bounds::new(8, 8)]);
    const NAMED: Ty = &Type::new(Kind::BitString).names(&[("a", 0)]);
    assert_eq!(verdict(&NamedBits::from_iter([5]), NAMED, &RULE), "");
    assert_ne!(verdict(&NamedBits::from_iter([8]), NAMED, &RULE), "");
    assert_ne!(verdict(&BitString::from_iter([true; 6]), &BitString::TYPE, &RULE), "");
}

#[test]
fn real_parts_agree_with_enumeration() {
    let real = |mantissa: i64, exponent| Real::binary(mantissa.into(), exponent).unwrap();
    for (min, max) in [(-7, 7), (5, 9), (-12, -3), (0, 0), (8, 8)] {
        let members: Vec<_> = (min..=max).flat_map(|m| (-2..=1).map(move |e| real(m, e))).collect();
        for value in (-20..=20).flat_map(|m| (-4..=4).map(move |e| real(m, e))) {
            let [mantissa, exponent] =
                [[min, max], [-2, 1]].map(|it| it.map(|end| Some(end.into())));
            let verdict = has_real_parts(&value, 2, mantissa, exponent);
            assert_eq!(verdict, members.contains(&value), "{value:?} in {min}..{max}");
        }
    }
}

#[test]
fn reals_have_a_total_order() {
    let reals = [
        Real::NEG_INFINITY,
        (-1.0).into(),
        Real::MINUS_ZERO,
        Real::ZERO,
        Real::INFINITY,
        Real::NAN,
    ];
    for (i, left) in reals.iter().enumerate() {
        for (j, right) in reals.iter().enumerate() {
            assert_eq!(compare_reals(left, right), i.cmp(&j), "{left:?} and {right:?}");
        }
    }
}

#[test]
fn times_of_one_form_have_an_order() {
    use core::cmp::Ordering::{Equal, Greater, Less};
    let cases = [
        ("2023-12-31", "2024-01-01", Some(Less)),
        ("2024-01-01T00:30+01:00", "2023-12-31T22:30-01:00", Some(Equal)),
        ("2020-W53-7T23:00-02:00", "2021-W01-1T01:00+01:00", Some(Greater)),
        ("12:00:00.5", "12:00:00.4", Some(Greater)),
        ("12:00", "12:00Z", None),
        ("2024", "2024-01", None),
        ("PT1H9M", "PT1H10M", Some(Less)),
        ("PT1H9M", "PT2H9M", None),
    ];
    for (left, right, order) in cases {
        assert_eq!(compare_times(left, right), order, "{left} and {right}");
    }
}
