//! `asn1c-rs inspect`

use super::Project;

fn inspect(project: &Project, name: &str) -> String {
    String::from_utf8(project.run(&format!("inspect . -t {name}")).quiet()).unwrap()
}

#[test]
fn shows_tags_and_constraints() {
    let project = Project::new(
        "Percent ::= INTEGER (0..100)
         T ::= [APPLICATION 1] SEQUENCE {
             level [0] IMPLICIT Percent (10..MAX) DEFAULT 50,
             pick CHOICE { on BOOLEAN, mode ENUMERATED { slow, fast(5) } },
             ...,
             more [1] SET SIZE (1..4, ...) OF T OPTIONAL,
             packed [2] OCTET STRING (CONTAINING Percent) }",
    );
    insta::assert_snapshot!(inspect(&project, "T"));
}

#[test]
fn shows_where_each_instruction_comes_from() {
    let project = Project::new(
        r#"Code ::= [XER: NAME AS "code"] [XER: WHITESPACE COLLAPSE] UTF8String
           Head ::= SEQUENCE { id [XER: ATTRIBUTE] INTEGER }
           T ::= SEQUENCE {
               COMPONENTS OF Head,
               kind Code,
               codes SEQUENCE OF Code,
               state ENUMERATED { on, off } }
           ENCODING-CONTROL XER
               GLOBAL-DEFAULTS MODIFIED-ENCODINGS
               GLOBAL-DEFAULTS CONTROL-NAMESPACE "urn:control"
               NAMESPACE ALL AS "urn:m" PREFIX "m"
               UNTAGGED SEQUENCE OF
               TEXT T.state:ALL AS UPPERCASED
               DEFAULT-FOR-EMPTY state IN T AS off"#,
    );
    insta::assert_snapshot!(inspect(&project, "M.T"));
}

#[test]
fn an_unknown_type_is_wrong_usage() {
    let outcome = Project::new("T ::= NULL").run("inspect m.asn -t U");
    assert_eq!((outcome.status, &*outcome.stderr), (2, "error: the schema has no type `U`\n"));
}

#[test]
fn the_schema_may_be_named_as_for_convert() {
    let project = Project::new("T ::= NULL");
    assert_eq!(
        project.run("inspect -s m.asn -t T").quiet(),
        project.run("inspect m.asn -t T").quiet()
    );
    project.run("inspect -t T").says(2, "<PATH>");
}

#[test]
fn shows_the_rows_of_a_table() {
    let project = Project::new(
        "IE ::= CLASS { &id INTEGER UNIQUE, &urgent BOOLEAN DEFAULT FALSE, &Value OPTIONAL }
         IEs IE ::= { { &id id-name, &urgent TRUE, &Value IA5String } | ping, ... }
         ping IE ::= { &id 2 }
         id-name INTEGER ::= 1
         T ::= SEQUENCE { id IE.&id ({IEs}), value IE.&Value ({IEs}{@id}) OPTIONAL }",
    );
    let expected = "        | table      IEs: 2 rows, extensible
        | row        id-name: IA5String  -- &id id-name, &urgent TRUE
        | row        ping: no type  -- &id 2, &urgent FALSE
";
    let outline = inspect(&project, "T");
    assert!(outline.ends_with(expected), "{outline}");
}
