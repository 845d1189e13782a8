//! `convert`

use std::fs;

use crate::{Project, module};

const SCHEMA: &str = "T ::= SEQUENCE { n INTEGER (0..9), flag BOOLEAN }";
const BER: &[u8] = b"\x30\x80\x02\x01\x05\x01\x01\x01\x00\x00";
const DER: &[u8] = b"\x30\x06\x02\x01\x05\x01\x01\xFF";

#[test]
fn streams_and_files_carry_the_exact_bytes() {
    let project = Project::new(SCHEMA);
    assert_eq!(project.pipe("convert -s m.asn -t T --from ber --to der", BER).quiet(), DER);
    assert_eq!(project.pipe("convert -s . -t M.T --from BER --to DER - -o -", BER).quiet(), DER);
    project.write("in.ber", BER);
    project.run("convert -s m.asn -t T --from ber --to der in.ber -o out.der").quiet();
    assert_eq!(fs::read(project.path("out.der")).unwrap(), DER);
}

#[test]
fn faulty_data_has_status_1_and_a_path() {
    let project = Project::new(SCHEMA);
    let convert = |input| project.pipe("convert -s m.asn -t T --from der --to ber", input);
    convert(b"\x30\x06\x02\x01\x0A\x01\x01\xFF").says(1, "T.n");
    convert(BER).says(1, "cannot decode der");
    convert(b"").says(1, "cannot decode der");
}

#[test]
fn the_type_must_be_one() {
    let project = Project::new(SCHEMA);
    project.write("n.asn", module("N", "T ::= NULL"));
    let convert = |name| project.pipe(&format!("convert -s . -t {name} --from der --to der"), DER);
    convert("T").says(2, "M.T or N.T");
    convert("U").says(2, "no type `U`");
    convert("O.T").says(2, "no module `O`");
    assert_eq!(convert("M.T").quiet(), DER);
}

#[test]
fn errors_of_the_schema_are_shown_and_warnings_are_not() {
    let convert = |body| Project::new(body).pipe("convert -s . -t T --from der --to der", DER);
    convert("T ::= Missing").says(1, "Missing");
    assert_eq!(convert("T ::= ANY").quiet(), DER);
}

#[test]
fn xml_is_indented_on_request_unless_it_is_canonical() {
    let project = Project::new(SCHEMA);
    let convert =
        |to| project.pipe(&format!("convert -s . -t T --from der --to {to}"), DER).quiet();
    assert_eq!(convert("xer --indent"), b"<T>\n  <n>5</n>\n  <flag><true/></flag>\n</T>\n");
    assert_eq!(convert("xer"), b"<T><n>5</n><flag><true/></flag></T>");
    assert_eq!(convert("cxer --indent"), convert("xer"));
}

#[test]
fn fast_infoset_can_take_its_names_from_the_schema() {
    let project = Project::new(SCHEMA);
    let convert = |how, input: &[u8]| project.pipe(&format!("convert -s . -t T {how}"), input);
    let plain = convert("--from der --to fi", DER).quiet();
    assert_eq!(convert("--from fi --to der", &plain).quiet(), DER);
    let small = convert("--from der --to fi --schema-vocabulary urn:t", DER).quiet();
    assert!(small.len() < plain.len());
    assert_eq!(convert("--from fi --to der --schema-vocabulary urn:t", &small).quiet(), DER);
    convert("--from fi --to der", &small).says(1, "urn:t");
}

#[test]
fn a_wildcard_cannot_pass_for_a_neighbour() {
    let project = Project::new(
        "T ::= SEQUENCE { id NULL, title NULL OPTIONAL, body [XER: UNTAGGED] Body }
         Body ::= SEQUENCE { any [XER: ANY-ELEMENT] UTF8String (CONSTRAINED BY {}) }
         ENCODING-CONTROL XER GLOBAL-DEFAULTS MODIFIED-ENCODINGS",
    );
    let convert = |element| {
        let input = format!("<T><id/><body><any><![CDATA[{element}]]></any></body></T>");
        project.pipe("convert -s . -t T --from xer --to exer", input.as_bytes())
    };
    convert("<title/>").says(1, "would be read as title");
    for element in ["<id/>", "<title xmlns='urn:x'/>"] {
        assert_eq!(convert(element).quiet(), format!("<T><id/>{element}</T>").as_bytes());
    }
}

#[test]
fn the_strict_error_names_the_lenient_flag() {
    let project = Project::new("T ::= SEQUENCE { n INTEGER, s PrintableString (SIZE (1)) }");
    let faulty = b"\x30\x08\x02\x02\x00\x05\x13\x02*@";
    let command = "convert -s m.asn -t T --from der --to der";
    project
        .pipe(command, faulty)
        .says(1, "accept_padded_integers lets this pass, as does --lenient");
    let mended = project.pipe(&format!("{command} --lenient"), faulty);
    let warning = "warning: malformed encoding at offset 2 in T.n";
    assert!(mended.stderr.contains(warning), "{}", mended.stderr);
    assert_eq!((mended.status, &*mended.stdout), (0, &b"\x30\x07\x02\x01\x05\x13\x02*@"[..]));
}

#[test]
fn a_second_value_suggests_the_flag_that_reads_it() {
    let command = "convert -s m.asn -t T --from der --to der";
    Project::new(SCHEMA).pipe(command, &DER.repeat(2)).says(1, "use --all");
}

#[test]
fn a_limit_is_named_and_can_be_set() {
    let project = Project::new("T ::= SEQUENCE OF T");
    let deep = "[".repeat(101) + &"]".repeat(101);
    let convert = |flags| {
        project.pipe(&format!("convert -s m.asn -t T --from jer --to jer{flags}"), deep.as_bytes())
    };
    convert("").says(1, "over 100 (--limit max_depth)");
    assert!(convert(" --limit max_depth=101").quiet().starts_with(deep.as_bytes()));
    convert(" --limit depth=101").says(2, "the limits are max_depth");
}
