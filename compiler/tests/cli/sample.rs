//! `sample`

use crate::Project;

#[test]
fn a_seed_names_one_valid_value() {
    let project = Project::new("T ::= SEQUENCE { n INTEGER (0..9), key OCTET STRING (SIZE (16)) }");
    let sample =
        |seed| project.run(&format!("sample -s m.asn -t T --to der --seed {seed}")).quiet();
    assert_eq!(sample(1), sample(1));
    assert_ne!(sample(1), sample(2));
    let unseeded = project.run("sample -s m.asn -t T --to der").quiet();
    assert_eq!(project.pipe("convert -s . -t T --from der --to der", &unseeded).quiet(), unseeded);
}

#[test]
fn a_type_without_a_sample_has_status_1() {
    let project = Project::new("T ::= OCTET STRING (SIZE (4000000000))");
    project.run("sample -s m.asn -t T --to der --seed 3").says(1, "seed 3 finds no value of `T`");
}
