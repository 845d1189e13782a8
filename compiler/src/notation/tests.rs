use std::path::Path;

use asn1c_rs_runtime::Rules;

use super::{Printer, Reader, is_unsafe_to_show};
use crate::driver::{self, Analysis};
use crate::dynamic::settle;
use crate::report::{Policy, Style};
use crate::sample::Sampler;
use crate::source::Inputs;
use crate::threads;

/// Prints and reads samples of each type of `inputs`. Gives their number.
fn round_trips(inputs: &Inputs) -> usize {
    let count = threads::on_large_stack(|| {
        let Analysis { schema, report, .. } =
            driver::analyse(inputs, Policy::default(), &mut Vec::new())?;
        let schema = schema.ok_or_else(|| crate::Error::schema(&report))?;
        let (mut sampler, mut printer) = (Sampler::new(&schema), Printer::new(&schema));
        let mut count = 0;
        for &ty in schema.modules.iter().skip(1).flat_map(|module| &module.types) {
            let draws = (0..).zip([Rules::Ber, Rules::Der, Rules::Uper, Rules::Jer, Rules::Cxer]);
            let values: Vec<_> = draws
                .filter_map(|(seed, rules)| sampler.sample(ty, rules, seed, &mut |_, _| true))
                .map(|value| settle(&schema, ty, &value))
                .collect();
            let text = values.iter().flat_map(|it| printer.print(ty, it).unwrap().bytes);
            let text = String::from_utf8(text.collect()).unwrap();
            assert!(!text.contains(|it| it != '\n' && is_unsafe_to_show(it)), "{text:?}");

            let back = Reader::new(&report, ty).many(text.as_bytes());
            if let Some(faults) = back.faults {
                panic!("{}", faults.human(Style::Plain));
            }
            assert_eq!(back.values, values, "{text}");
            count += values.len();
        }
        Ok(count)
    });
    count.unwrap()
}

#[test]
fn samples_of_the_example_modules_survive() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    for folder in ["asn1-modules", "tests/schemas"] {
        for file in root.join(folder).read_dir().unwrap() {
            let path = file.unwrap().path();
            if path.extension().is_some_and(|it| it == "asn") {
                let include = vec![root.join(folder)];
                assert!(
                    round_trips(&Inputs { paths: vec![path], include, ..Inputs::default() }) > 0
                );
            }
        }
    }
}

#[test]
fn variants_that_look_alike_are_told_apart() {
    let text = "M DEFINITIONS AUTOMATIC TAGS ::= BEGIN
        T ::= SEQUENCE (SIZE (30)) OF SEQUENCE { id C.&id ({S}), value C.&Type ({S}{@id}) }
        C ::= CLASS { &id INTEGER UNIQUE, &Type }
        P {X} ::= SET OF X   U ::= BOOLEAN
        named C ::= { &id 0, &Type SEQUENCE { a ANY } }
        S C ::= { named | { &id 1, &Type INTEGER (0..5) } | { &id 2, &Type INTEGER (7..9) }
            | { &id 3, &Type P {NULL} } | { &id 4, &Type U } | { &id 5, &Type N.U }
            | { &id 6, &Type OCTET STRING (CONTAINING U) } | { &id 7, &Type SEQUENCE OF REAL }
            | { &id 8, &Type ENUMERATED { a, b } } | { &id 9, &Type EXTERNAL }
            | { &id 10, &Type EMBEDDED PDV } | { &id 11, &Type NULL } }
        END
        N DEFINITIONS ::= BEGIN U ::= IA5String END";
    let inputs = Inputs { texts: vec![("m.asn".into(), text.into())], ..Inputs::default() };
    assert!(round_trips(&inputs) > 20);
}
