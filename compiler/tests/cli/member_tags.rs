//! `--explicit-member-tags`: the tags of NCBI's tools.

use crate::Project;

const CONVERT: &str = "convert -s m.asn -t T --from value --to der --explicit-member-tags";

#[test]
fn members_get_explicit_tags_in_order() {
    let project = Project::new(
        "T ::= SEQUENCE { a INTEGER OPTIONAL, b INTEGER, c CHOICE { d NULL, e NULL }, f Own }
        Own ::= SEQUENCE { g [5] NULL }",
    );
    project.run("check m.asn").says(1, "--explicit-member-tags");
    let der = project.pipe(CONVERT, b"{ b 7, c e : NULL, f { g NULL } }").quiet();
    assert_eq!(
        der,
        b"\x30\x13\xA1\x03\x02\x01\x07\xA2\x04\xA1\x02\x05\0\xA3\x06\x30\x04\xA5\x02\x05\0"
    );
}

#[test]
fn a_module_that_states_its_tagging_keeps_it() {
    let project = Project::new("");
    project.write("m.asn", "M DEFINITIONS EXPLICIT TAGS ::= BEGIN T ::= SET { a NULL } END");
    assert_eq!(project.pipe(CONVERT, b"{ a NULL }").quiet(), b"\x31\x02\x05\0");
}
