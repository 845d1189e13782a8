//! The Rust that users see: its names, constants and accessors, and the constraints that it checks.

use asn1c_rs_runtime::{Enumerated, ErrorKind, SetOf, der};
use asn1c_rs_tests::built_in_types::*;
use asn1c_rs_tests::{awkward, core_2};

use crate::samples;
use crate::support::{assert_round_trips, hex};

#[test]
fn every_built_in_type_round_trips() {
    assert_round_trips(&samples::everything());
}

#[test]
fn named_numbers_bits_and_items_have_accessors() {
    assert_eq!(
        (Priority::URGENT.0, Priority(5).name(), Priority(1).name()),
        (9, Some("normal"), None)
    );
    assert_eq!(Numbers::default_priority(), Priority::NORMAL);

    let mut access = Access::default();
    access.set_execute(true);
    assert!(access.execute() && !access.read() && access.get(Access::EXECUTE));
    assert_eq!(der::to_vec(&access).unwrap(), hex("03 02 05 20"));

    assert_eq!((Colour::Blue as i64, Colour::try_from(-1)), (200, Ok(Colour::Green)));
    assert_eq!((Signal::Wait.name(), Signal::from_name("go")), (Some("wait"), Some(Signal::Go)));
}

#[test]
fn value_assignments_are_constants() {
    assert_eq!((ID_EXAMPLE.to_string().as_str(), MAX_SHAPES), ("2.999.1", 4));
    assert_eq!(sapling().left.unwrap().label, 2);
    assert_eq!(awkward::A_2.0, u128::MAX);
    assert_eq!(awkward::QUOTE.as_str(), "*/ \"); panic!(); // \\");
    assert_eq!(awkward::HUGE.to_string(), format!("-1{}", "0".repeat(42)));
    assert_eq!((awkward::HALF.to_f64(), awkward::TENTH.to_f64()), (0.5, 0.1));
}

#[test]
fn names_that_rust_has_a_use_for_still_work() {
    let mut option = awkward::Option::new(awkward::Self_::DB_6, vec![awkward::Result::NEW].into());
    option.r#type = Some(true);
    assert_round_trips(&awkward::Box::Some(Box::new(option)));
    assert_round_trips(&awkward::None::new(awkward::Ok(()), awkward::Default::new()));
    assert_round_trips(&awkward::Ecgi_List(vec![(), ()]));
    assert_round_trips(&awkward::EcgiList(vec![true]));
    assert_round_trips(&awkward::Nested(SetOf::one(Box::default())));
    assert_round_trips(&awkward::EmptySet::new());
}

#[test]
fn stacked_tags_nest() {
    let value = core_2::Loop::new(awkward::Ring::new());
    assert_eq!(der::to_vec(&value).unwrap(), hex("61 06 62 04 A3 02 30 00"));
    assert_round_trips(&value);
}

#[test]
fn constraints_are_checked_on_encoding() {
    type Change = fn(&mut Everything);
    let table: &[(Change, &str)] = &[
        (|value| value.numbers.offset = 1001, "numbers.offset"),
        (|value| value.numbers.odd = 2, "numbers.odd"),
        (|value| value.numbers.natural = (-1).into(), "numbers.natural"),
        (|value| value.numbers.ratio = 0.5.into(), "numbers.ratio"),
        (|value| value.strings.digest = [1].into(), "strings.digest"),
        (|value| value.strings.hex = "G".parse().unwrap(), "strings.hex"),
        (|value| value.structures.shapes = vec![ORIGIN; 5], "structures.shapes"),
        (
            |value| value.structures.tree.left.as_mut().unwrap().label = 10,
            "structures.tree.left.label",
        ),
        (
            |value| {
                value.structures.grown =
                    Grown { note: Some("n".parse().unwrap()), ..Grown::new(true, true) }
            },
            "structures.grown.third",
        ),
    ];
    for (change, path) in table {
        let mut value = samples::everything();
        change(&mut value);
        let error = der::to_vec(&value).unwrap_err();
        assert_eq!(
            (error.kind(), error.path()),
            (ErrorKind::Constraint, format!("Everything.{path}"))
        );
    }
}

#[test]
fn inner_subtyping_is_checked_both_ways() {
    assert_round_trips(&Leaf(Tree::new(1)));
    assert_round_trips(&Either { right: Some(true), ..Either::new() });
    assert_eq!(der::from_slice::<Either>(&hex("30 00")).unwrap_err().kind(), ErrorKind::Constraint);
    assert_eq!(der::to_vec(&Leaf(sapling())).unwrap_err().kind(), ErrorKind::Constraint);
    let bytes = der::to_vec(&sapling()).unwrap();
    assert_eq!(der::from_slice::<Leaf>(&bytes).unwrap_err().kind(), ErrorKind::Constraint);
}
