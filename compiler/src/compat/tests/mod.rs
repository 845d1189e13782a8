//! Verdicts, held against what the codecs do with sampled values.

mod changes;

use std::fmt::Write;

use asn1c_rs_runtime::{Options, Rules};

use super::node::Node;
use super::pairing::same_value;
use super::{RuleSet, compare};
use crate::diagnostic::{Diagnostic, Level};
use crate::model::{Schema, TypeId};
use crate::report::{Policy, Style};
use crate::sample::Sampler;
use crate::source::Inputs;
use crate::{driver, threads};

const SEEDS: u64 = 12;

fn load(inputs: &Inputs) -> Schema {
    let analysis = driver::analyse(inputs, Policy::default(), &mut Vec::new()).unwrap();
    analysis.schema.unwrap_or_else(|| panic!("{}", analysis.report.human(Style::Plain)))
}

/// Whole modules, or the body of one with automatic tags.
fn schema(text: &str) -> Schema {
    let text = match text.contains("DEFINITIONS") {
        true => text.to_owned(),
        false => format!("M DEFINITIONS AUTOMATIC TAGS ::= BEGIN\n{text}\nEND"),
    };
    load(&Inputs { texts: vec![("m.asn".to_owned(), text)], ..Inputs::default() })
}

fn on_large_stack(test: impl FnOnce() + Send) {
    let run = || {
        test();
        Ok(())
    };
    threads::on_large_stack(run).unwrap();
}

/// The first type of the last module.
fn message(schema: &Schema) -> TypeId {
    schema.modules.last().unwrap().types[0]
}

fn broken(findings: &[Diagnostic]) -> RuleSet {
    let breaks = findings.iter().filter(|it| it.code.level() != Level::Warning);
    breaks.fold(RuleSet::NONE, |all, it| all | RuleSet::of(&it.rules))
}

fn messages(old: &str, new: &str) -> Vec<String> {
    let findings = compare(&schema(old), &schema(new), &[], RuleSet::ALL);
    findings.into_iter().map(|it| it.message).collect()
}

/// The rules in which some old message fails to decode, under `new`, to the value that was sent.
fn observed_breaks(old: &Schema, new: &Schema) -> RuleSet {
    let [from, to] = [old, new].map(|schema| Node { schema, id: message(schema) });
    let (mut sampler, options) = (Sampler::new(old), Options::new());
    let (sender, receiver) = (sampler.codec(from.id), Sampler::new(new).codec(to.id));
    let mut breaks = RuleSet::NONE;
    for &rules in Rules::ALL {
        for seed in 0..SEEDS {
            let value = sampler.sample(from.id, rules, seed, &mut |_, _| true).unwrap();
            let bytes = sender.encode(rules, &value, &options).unwrap().bytes;
            let sent = sender.decode(rules, &bytes, &options).unwrap();
            let received = receiver.decode(rules, &bytes, &options);
            let is_same = received.is_ok_and(|it| same_value((from, &sent), (to, &it)));
            breaks |= RuleSet::of(&[rules]).when(!is_same);
        }
    }
    breaks
}

/// The rules in which an old peer refuses some new message.
fn observed_refusals(old: &Schema, new: &Schema) -> RuleSet {
    let (mut sampler, options) = (Sampler::new(new), Options::new());
    let (sender, receiver) = (sampler.codec(message(new)), Sampler::new(old).codec(message(old)));
    let mut refusals = RuleSet::NONE;
    for &rules in Rules::ALL {
        for seed in 0..SEEDS {
            let value = sampler.sample(message(new), rules, seed, &mut |_, _| true).unwrap();
            let bytes = sender.encode(rules, &value, &options).unwrap().bytes;
            refusals |=
                RuleSet::of(&[rules]).when(receiver.decode(rules, &bytes, &options).is_err());
        }
    }
    refusals
}

#[test]
fn a_change_is_reported_once_where_it_is_written() {
    let version = |most| {
        format!(
            "T ::= SEQUENCE {{ a Age, b SEQUENCE OF Age, c T OPTIONAL, d Years }}
             Years ::= Age  Age ::= INTEGER (0..{most})"
        )
    };
    assert_eq!(
        messages(&version(100), &version(99)),
        ["`Age` is narrowed from (0..100) to (0..99): this breaks all rules"]
    );
    assert_eq!(
        messages(
            "T ::= CHOICE { a NULL, b NULL, c NULL }",
            "T ::= CHOICE { z REAL, a NULL, b NULL, c NULL }"
        ),
        [
            "`T` gains the alternative `z`: this breaks uper, aper",
            "`T.a` is shifted from [0] to [1] by automatic tagging, and 2 more change likewise: \
             this breaks ber, cer, der, oer, coer",
        ]
    );
}

#[test]
fn a_type_is_followed_to_another_module() {
    let old = "A DEFINITIONS ::= BEGIN T ::= SEQUENCE { u U } U ::= BOOLEAN END";
    let new = |u| {
        format!(
            "B DEFINITIONS ::= BEGIN IMPORTS U FROM C; T ::= SEQUENCE {{ u U }} END
             C DEFINITIONS ::= BEGIN U ::= {u} END"
        )
    };
    assert_eq!(messages(old, &new("BOOLEAN")), [""; 0]);
    assert_eq!(
        messages(old, &new("NULL")),
        ["`U` changes from BOOLEAN to NULL: this breaks all rules"]
    );
}

#[test]
fn real_schemas_are_compatible_with_themselves() {
    on_large_stack(|| {
        let folders = ["../asn1-modules", "../tests/schemas"];
        let paths = folders.map(|it| std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(it));
        let schema = load(&Inputs { paths: paths.into(), ..Inputs::default() });
        assert_eq!(compare(&schema, &schema, &[], RuleSet::ALL), []);
    });
}

/// There are 2^2000 paths through these types, and they are all one cycle.
#[test]
fn shared_and_recursive_types_are_compared_once() {
    let version = |last: &str| {
        let mut text = String::new();
        for level in 0..2000 {
            let next = level + 1;
            writeln!(text, "T{level} ::= SEQUENCE {{ a T{next} OPTIONAL, b T{next} OPTIONAL }}")
                .unwrap();
        }
        text + &format!("T2000 ::= SEQUENCE {{ {last} T0 OPTIONAL }}")
    };
    on_large_stack(|| assert_eq!(messages(&version("again"), &version("anew")).len(), 1));
}
