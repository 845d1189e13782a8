use asn1c_rs_runtime::{Integer, Options, Rules};

use super::Sampler;
use crate::model::Value;
use crate::report::Policy;
use crate::source::Inputs;
use crate::{driver, threads};

/// What the first `count` seeds give for the first type of `body`, having come back from BER.
fn samples(body: &str, count: u64) -> Vec<Option<Value>> {
    let text = format!("M DEFINITIONS AUTOMATIC TAGS ::= BEGIN {body} END");
    let inputs = Inputs { texts: vec![("m.asn".into(), text)], ..Inputs::default() };
    let samples = threads::on_large_stack(|| {
        let analysis = driver::analyse(&inputs, Policy::default(), &mut Vec::new())?;
        let schema = analysis.schema.ok_or_else(|| crate::Error::schema(&analysis.report))?;
        let (id, mut sampler) = (schema.modules[1].types[0], Sampler::new(&schema));
        let (codec, options) = (sampler.codec(id), Options::new());
        let sample = |seed| {
            let value = sampler.sample(id, Rules::Ber, seed, &mut |_, _| true)?;
            let encoded = codec.encode(Rules::Ber, &value, &options).unwrap();
            assert_eq!(codec.decode(Rules::Ber, &encoded.bytes, &options).as_ref(), Ok(&value));
            Some(value)
        };
        Ok((0..count).map(sample).collect())
    });
    samples.unwrap()
}

#[test]
fn narrow_constraints_are_met() {
    for body in [
        "T ::= INTEGER (1000000..1000002 EXCEPT 1000001)",
        r#"T ::= IA5String (SIZE (12)) (PATTERN "[A-Z]#2\d+-x")"#,
        r#"T ::= UTF8String ("one" | "two" | FROM ("é") ^ SIZE (40))"#,
        "T ::= REAL (1.5<..<1.6)",
        "T ::= REAL (WITH COMPONENTS { mantissa (5..9), base (2), exponent (2000..2001) })",
        r#"T ::= TIME (SETTINGS "Basic=Rec-Interval Recurrence=R2 Interval-type=SD Year=L6")"#,
        r#"T ::= DATE ("2024-02-27"<..<"2024-03-01")"#,
        "T ::= DURATION (WITH COMPONENTS { hours (70..71) PRESENT, minutes ABSENT })",
        "T ::= BIT STRING { a(0), z(9) } (SIZE (10))",
        "T ::= SET ({ 7, 7, 900 }) OF INTEGER",
        "T ::= U (WITH COMPONENTS { a (77) PRESENT, c (WITH COMPONENTS { y (SIZE (30)) }) PRESENT })
         U ::= SEQUENCE { a INTEGER OPTIONAL, b NULL OPTIONAL, ...,
             [[ c CHOICE { x NULL, y OCTET STRING } OPTIONAL ]] }",
        "T ::= CHOICE { all SEQUENCE (SIZE (3..9)) OF T, not T, pair SEQUENCE { a T, b T }, z NULL }",
    ] {
        assert!(samples(body, 40).iter().all(Option::is_some), "{body}");
    }
}

#[test]
fn identifier_companion_and_type_come_from_one_row() {
    let body = "T ::= SEQUENCE { id C.&id ({S}), flag C.&flag ({S}{@id}),
            deep SEQUENCE (SIZE (1)) OF C.&Type ({S}{@id}) }
        C ::= CLASS { &id INTEGER UNIQUE, &flag BOOLEAN, &Type }
        S C ::= { { &id 1, &flag TRUE, &Type NULL } | { &id 2, &flag FALSE, &Type T }, ... }";
    for value in samples(body, 40) {
        let Some(value @ Value::Record(slots, _)) = &value else { panic!("{value:?}") };
        assert_eq!(slots[1], Some(Value::Boolean(slots[0] == Some(Value::Integer(1.into())))));
        assert!(!value.any_part(&|part| matches!(part, Value::Encoded(_))));
    }
}

#[test]
fn a_default_does_not_stand_in_for_the_selected_type() {
    let body = "T ::= SEQUENCE { id C.&id ({S}), value C.&Type ({S}{@id}) DEFAULT NULL : NULL }
        C ::= CLASS { &id INTEGER UNIQUE, &Type }
        S C ::= { { &id 1, &Type BOOLEAN } }";
    for value in samples(body, 20) {
        assert!(matches!(&value, Some(Value::Record(slots, _)) if slots[1].is_some()), "{value:?}");
    }
}

#[test]
fn boundaries_are_reached() {
    let numbers = samples("T ::= INTEGER (-5..100000, ...)", 600);
    for number in [-6, -5, 127, 128, 100_000, 100_001] {
        assert!(numbers.contains(&Some(Value::Integer(Integer::from(number)))), "{number}");
    }
    let strings = samples("T ::= OCTET STRING", 600);
    for size in [0, 1, 127, 128, 255, 256] {
        assert!(strings.iter().any(|it| matches!(it, Some(Value::Octets(it)) if it.len() == size)));
    }
}

#[test]
fn a_seed_gives_the_same_value_everywhere() {
    insta::assert_debug_snapshot!(samples(
        "T ::= SEQUENCE { n INTEGER, s UTF8String (SIZE (0..9)) }",
        2
    ));
}

#[test]
fn a_type_whose_values_are_out_of_reach_has_no_sample() {
    assert_eq!(samples("T ::= OCTET STRING (SIZE (4000000000))", 1), [None]);
}
