//! What the codecs make of modules whose values and constraints `--permissive` has repaired.

use crate::Project;

fn convert(project: &Project, from: &str, to: &str, input: &[u8]) -> Option<Vec<u8>> {
    let command = format!("convert --permissive -s m.asn -t T --from {from} --to {to}");
    let outcome = project.pipe(&command, input);
    (outcome.status == 0).then_some(outcome.stdout)
}

#[test]
fn a_default_outside_its_constraint_is_absent_in_all_rules() {
    for default in ["0", "-1"] {
        let project =
            Project::new(&format!("T ::= SEQUENCE {{ a INTEGER (1..9) DEFAULT {default} }}"));
        project.run("check m.asn").says(1, "value-outside-constraint");
        for rules in ["der", "uper", "coer", "xer", "cxer", "exer", "jer"] {
            let written = convert(&project, "ber", rules, b"\x30\0").expect(rules);
            assert_eq!(convert(&project, rules, "der", &written).expect(rules), b"\x30\0");
        }
        assert_eq!(convert(&project, "ber", "der", b"\x30\x03\x02\x01\0"), None);
    }
}

#[test]
fn data_is_not_repaired() {
    let project = Project::new(
        "T ::= SEQUENCE { n INTEGER (1..9), e ENUMERATED { onHold } }  maxN INTEGER ::= 9",
    );
    let read = |text: &str| convert(&project, "value", "uper", text.as_bytes());
    assert_eq!(read("{ n maxN, e onHold }").unwrap(), [0x80]);
    for text in ["{ n 0, e onHold }", "{ n 1, e 0 }", "{ n 1, e onhold }", "{ n maxn, e onHold }"] {
        assert_eq!(read(text), None, "{text}");
    }
}

#[test]
fn a_type_with_no_finite_value_is_in_no_message() {
    let project = Project::new(
        "T ::= SEQUENCE { loop Loop OPTIONAL, on BOOLEAN }  Loop ::= SEQUENCE { a Loop, b Loop }",
    );
    assert_eq!(convert(&project, "uper", "jer", b"\x40").unwrap(), br#"{"on":true}"#);
    assert_eq!(convert(&project, "uper", "jer", b"\x80"), None);
    for seed in 0..8 {
        let command = format!("sample --permissive -s m.asn -t T --to uper --seed {seed}");
        assert!(matches!(project.run(&command).stdout[..], [0x00 | 0x40]), "{seed}");
    }
    assert_ne!(project.run("sample --permissive -s m.asn -t Loop --to uper").status, 0);
}
