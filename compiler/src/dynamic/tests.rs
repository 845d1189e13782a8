//! Linking, where a default needs a codec.

use asn1c_rs_runtime::{Options, Rules};

use super::Linker;
use crate::diagnostic::Level;
use crate::model::Value;
use crate::resolve::resolve_text;

/// Whether `encoding` is the first type of `text` with its first component at its default.
fn is_default(text: &str, encoding: &[u8]) -> bool {
    let (schema, diagnostics) = resolve_text(text);
    assert!(diagnostics.iter().all(|it| it.code.level() != Level::Error), "{diagnostics:#?}");
    let codec = Linker::new(&schema).codec(schema.modules[1].types[0]);
    let value = codec.decode(Rules::Ber, encoding, &Options::new()).unwrap();
    matches!(value, Value::Record(slots, _) if slots[0].is_none())
}

#[test]
fn a_default_may_hold_a_value_of_its_own_record() {
    let text = "T ::= SEQUENCE { a [0] TYPE-IDENTIFIER.&Type DEFAULT T : { a NULL : NULL } }";
    assert!(is_default(text, &[0x30, 8, 0xA0, 6, 0x30, 4, 0xA0, 2, 5, 0]));
    assert!(!is_default(text, &[0x30, 4, 0xA0, 2, 5, 0]));
}

#[test]
fn an_encoding_in_a_default_leaves_out_the_defaults_within_it() {
    let text = "T ::= SEQUENCE { a [0] TYPE-IDENTIFIER.&Type DEFAULT U : { b NULL : NULL } }
        U ::= SEQUENCE { b [0] TYPE-IDENTIFIER.&Type DEFAULT NULL : NULL }";
    assert!(is_default(text, &[0x30, 4, 0xA0, 2, 0x30, 0]));
}
