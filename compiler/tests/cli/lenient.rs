//! What `convert --lenient` lets pass, and says of it.

use crate::Project;

const CONVERT: &str = "convert -s m.asn -t T --from ber --to jer";

#[test]
fn each_fault_has_a_warning_with_its_place() {
    let project = Project::new("T ::= SEQUENCE { n INTEGER, mode ENUMERATED { on, off } }");
    let input = b"\x30\x05\x02\x00\x0A\x01\x05";
    let refused = project.pipe(CONVERT, input);
    assert_eq!(refused.status, 1);
    assert!(refused.stderr.contains("accept_empty_integers lets this pass, as does --lenient"));

    let outcome = project.pipe(&format!("{CONVERT} --lenient"), input);
    assert!(outcome.stdout.starts_with(br#"{"n":0,"mode":{"_placeholder""#), "{outcome:?}");
    assert!(outcome.stderr.contains("warning: malformed encoding at offset 2 in T.n: "));
    assert!(outcome.stderr.contains("at offset 4 in T.mode: the enumeration has no item 5"));
}

#[test]
fn an_undeclared_item_is_written_back() {
    let project = Project::new("T ::= ENUMERATED { low, middle, high }");
    for (rules, input) in [("der", &b"\x0A\x01\x09"[..]), ("uper", b"\xC0"), ("oer", b"\x09")] {
        let command = format!("convert -s m.asn -t T --from {rules} --to {rules} --lenient");
        assert_eq!(project.pipe(&command, input).stdout, input, "{rules}");
    }
}

#[test]
fn a_rare_fault_is_not_hidden_by_a_common_one() {
    let project = Project::new("T ::= INTEGER");
    let input = [b"\x02\x00".repeat(30), b"\x02\x02\x00\x01".to_vec()].concat();
    let outcome = project.pipe(&format!("{CONVERT} --lenient --all"), &input);
    assert_eq!((outcome.status, outcome.stderr.lines().count()), (0, 7), "{outcome:?}");
    assert!(outcome.stderr.contains("warning: record 31: malformed encoding at offset 60 in T"));
    assert!(outcome.stderr.contains("accept_empty_integers: 25 more warnings are not shown"));
}

#[test]
fn a_per_number_beyond_its_range_is_read() {
    let project = Project::new("T ::= SEQUENCE { a INTEGER (1..5), b INTEGER (1..5, ...) }");
    let command = "convert -s m.asn -t T --from uper --to jer --lenient";
    let outcome = project.pipe(command, b"\xEC");
    assert_eq!(outcome.stdout, br#"{"a":8,"b":7}"#);
    assert_eq!(outcome.stderr.lines().count(), 2, "{outcome:?}");
}

#[test]
fn a_malformed_time_survives_value_notation() {
    let project = Project::new("T ::= UTCTime");
    let input = b"\x17\x0A3102301200";
    let text = project.pipe("convert -s m.asn -t T --from ber --to value --lenient", input);
    let command = "convert -s m.asn -t T --from value --to der --lenient";
    assert_eq!(project.pipe(command, &text.stdout).stdout, input);
}
