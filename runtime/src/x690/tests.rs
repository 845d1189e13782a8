//! Values of unknown type, and records whose shapes no example module has.

use alloc::vec::Vec;

use super::reader::Reader;
use super::{Ber, Cer, Der, Variant};
use crate::ErrorKind::{self, Inexpressible, Malformed, NotCanonical};
use crate::codec::{self, Context};
use crate::descriptor::{Field, Kind, Shape, Ty, Type};
use crate::{Any, Extensions, Options, Result, Rules, ber, cer, der};

fn kind<T>(result: Result<T>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

#[test]
fn a_value_of_unknown_type_obeys_clause_8() {
    let table: [&[u8]; _] = [
        b"\x21\x03\x01\x01\xFF",
        b"\x22\x03\x02\x01\x00",
        b"\x25\x00",
        b"\x26\x00",
        b"\x29\x00",
        b"\x2E\x00",
        b"\x10\x00",
        b"\x11\x00",
        b"\x08\x00",
        b"\x02\x00",
        b"\x02\x02\x00\x01",
        b"\x0A\x02\xFF\xFF",
        b"\x05\x01\x00",
        b"\x06\x00",
        b"\x06\x02\x80\x01",
        b"\x0D\x01\x81",
        b"\x09\x01\x44",
    ];
    for bytes in table {
        assert_eq!(kind(ber::from_slice::<Any>(bytes)), Some(Malformed), "{bytes:02X?}");
        let nested = [b"\xA0\x80", bytes, b"\0\0"].concat();
        assert_eq!(kind(ber::from_slice::<Any>(&nested)), Some(Malformed), "{bytes:02X?}");
    }
}

#[test]
fn a_value_of_unknown_type_obeys_clause_11() {
    let table: [(&[u8], &[u8]); _] = [
        (b"\x09\x03\x80\x00\x02", b"\x09\x03\x80\x01\x01"),
        (b"\x09\x03\x0110", b"\x09\x05\x031.E1"),
        (b"\x17\x0B2401011200Z", b"\x17\x0D240101120000Z"),
        (b"\x18\x0D2024010112+01", b"\x18\x0F20240101110000Z"),
        (b"\x0E\x0412,5", b"\x0E\x0412.5"),
        (b"\x1F\x22\x040Y1D", b"\x1F\x22\x021D"),
    ];
    for (basic, canonical) in table {
        let any: Any = ber::from_slice(basic).unwrap();
        assert_eq!(ber::to_vec(&any).unwrap(), basic);
        assert_eq!(der::to_vec(&any).unwrap(), canonical);
        assert_eq!(cer::to_vec(&any).unwrap(), canonical);
        assert_eq!(kind(der::from_slice::<Any>(basic)), Some(NotCanonical), "{any:?}");
        assert_eq!(kind(cer::from_slice::<Any>(basic)), Some(NotCanonical), "{any:?}");
        assert_eq!(cer::from_slice::<Any>(canonical).unwrap().as_bytes(), canonical);
    }
    let local = Any::new(Rules::Ber, *b"\x18\x0A2024010112");
    assert_eq!(ber::to_vec(&local).unwrap(), local.as_bytes());
    assert_eq!(kind(der::to_vec(&local)), Some(Inexpressible));
    let padded: Any = ber::from_slice_with(b"\x02\x02\x00\x01", &Options::lenient()).unwrap();
    assert_eq!(der::to_vec(&padded).unwrap(), b"\x02\x01\x01");
}

const FIRST: Ty = &Type::new(Kind::Null).context(1);
const SECOND: Ty = &Type::new(Kind::Null).context(2);

/// Reads a record, whatever the types of its components, and gives its unknown additions.
fn additions<V: Variant>(shape: &'static Shape, bytes: &[u8]) -> Result<Extensions> {
    let ty: Ty = match shape.is_set {
        true => const { &Type::new(Kind::Set) },
        false => const { &Type::new(Kind::Sequence) },
    };
    let mut context = Context::new(&Options::new());
    let mut decoder = Reader::<V>::new(bytes, &mut context);
    let mut reader = codec::Reader::begin(&mut decoder, ty, shape)?;
    let mut slots: Vec<Option<Any>> = alloc::vec![None; shape.fields.len()];
    while let Some(index) = reader.pending()? {
        reader.fill(index, &mut slots[index])?;
    }
    reader.end()
}

#[test]
fn a_repeated_component_is_no_addition() {
    const SHAPE: &Shape =
        &Shape::new(&[Field::defaulted("a", FIRST), Field::new("b", SECOND).addition(0)])
            .extensible(2);
    assert_eq!(kind(additions::<Ber>(SHAPE, b"\x30\x04\x81\0\x81\0")), Some(Malformed));
    let after_required = additions::<Ber>(SHAPE, b"\x30\x06\x81\0\x82\0\x81\0");
    assert_eq!(after_required.unwrap().as_slice().len(), 1);
}

#[test]
fn the_additions_of_a_set_are_distinct_and_have_no_order() {
    const SHAPE: &Shape = &Shape::set(&[]).extensible(0);
    let sorted = additions::<Der>(SHAPE, b"\x31\x04\xA1\0\x82\0").unwrap();
    assert_eq!(additions::<Ber>(SHAPE, b"\x31\x04\x82\0\xA1\0"), Ok(sorted));
    assert_eq!(kind(additions::<Ber>(SHAPE, b"\x31\x06\x82\0\x81\0\xA2\0")), Some(Malformed));
}

#[test]
fn an_open_type_in_a_set_has_the_place_of_its_tag() {
    const SHAPE: &Shape =
        &Shape::set(&[Field::new("a", FIRST), Field::new("b", &Type::new(Kind::Open))]);
    for (bytes, expected) in [
        (b"\x31\x80\x80\0\x81\0\0\0", None),
        (b"\x31\x80\x81\0\x82\0\0\0", None),
        (b"\x31\x80\x81\0\x80\0\0\0", Some(NotCanonical)),
        (b"\x31\x80\x82\0\x81\0\0\0", Some(NotCanonical)),
    ] {
        assert_eq!(kind(additions::<Cer>(SHAPE, bytes)), expected, "{bytes:02X?}");
    }
}
