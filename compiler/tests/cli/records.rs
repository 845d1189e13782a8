//! `convert --all`

use std::fs;
use std::io::{BufRead, BufReader, Write};

use crate::{Outcome, Project};

const SCHEMA: &str = "T ::= SEQUENCE { n INTEGER (0..9) }";
const TWO: &[u8] = b"\x30\x03\x02\x01\x01\x30\x03\x02\x01\x02";
const OUT_OF_RANGE: &[u8] = b"\x30\x03\x02\x01\x0A";
const LINES: &str = "{\"n\":1}\n{\"n\":2}\n";

fn convert(project: &Project, how: &str, input: &[u8]) -> Outcome {
    project.pipe(&format!("convert -s m.asn -t T --all {how}"), input)
}

#[test]
fn all_reads_its_own_output() {
    let project = Project::new(SCHEMA);
    assert_eq!(convert(&project, "--from der --to jer", TWO).quiet(), LINES.as_bytes());
    for rules in "cer xer cxer exer fi uper aper oer jer value".split(' ') {
        let there = convert(&project, &format!("--from der --to {rules} --indent"), TWO).quiet();
        assert_eq!(convert(&project, &format!("--from {rules} --to der"), &there).quiet(), TWO);
    }
    assert_eq!(convert(&project, "--from der --to jer", b"").quiet(), b"");
}

#[test]
fn filler_is_skipped_in_ber_and_otherwise_on_request() {
    let project = Project::new(SCHEMA);
    let padded = [b"\x00", &TWO[..5], b"\xFF\xFF\x00", &TWO[5..], b"\xFF"].concat();
    assert_eq!(convert(&project, "--from ber --to der", &padded).quiet(), TWO);
    convert(&project, "--from ber --to der --filler none", &padded).says(1, "record 1");
    assert_eq!(convert(&project, "--from oer --to der --filler ff", b"\x01\xFF\x02").quiet(), TWO);
    assert_eq!(convert(&project, "--from oer --to oer", b"\x00\x00").quiet(), b"\x00\x00");
}

#[test]
fn an_error_names_its_record_and_those_before_are_written() {
    let project = Project::new(SCHEMA);
    let input = [TWO, OUT_OF_RANGE, TWO].concat();
    let outcome = convert(&project, "--from der --to jer", &input);
    assert_eq!((outcome.status, outcome.text()), (1, LINES));
    let words = "record 3: constraint violated at offset 12 in T.n";
    convert(&project, "--from der --to jer -o out", &input).says(1, words);
    assert_eq!(fs::read_to_string(project.path("out")).unwrap(), LINES);

    convert(&project, "--from der --to jer -o out", OUT_OF_RANGE).says(1, "record 1");
    assert_eq!(fs::read_to_string(project.path("out")).unwrap(), LINES);
    project.write("in", &input);
    convert(&project, "--from der --to jer in -o ./in", b"").says(1, words);
    assert_eq!(fs::read(project.path("in")).unwrap(), input);
    convert(&project, "--from der --to jer --max-record-size 4", TWO).says(1, "--max-record-size");
}

#[test]
fn each_record_is_written_at_once_until_the_pipe_is_closed() {
    let project = Project::new(SCHEMA);
    let mut command = project.command("convert -s m.asn -t T --all --from der --to jer");
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(&TWO[..7]).unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(line.unwrap().unwrap(), "{\"n\":1}");
    stdin.write_all(&TWO[7..]).unwrap();
    while stdin.write_all(TWO).is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn faulty_contents_are_passed_on_with_a_warning() {
    let project =
        Project::new("T ::= SEQUENCE { list SEQUENCE OF OCTET STRING (CONTAINING NULL) }");
    let record = b"\x30\x0A\x30\x08\x04\x02\x05\x00\x04\x02\x02\x00";
    let one = project.pipe("convert -s m.asn -t T --from der --to der", record);
    assert_eq!((one.status, &one.stdout[..]), (0, &record[..]));
    assert!(one.stderr.starts_with("warning: T.list[1] is passed on as octets"), "{one:?}");
    let many = convert(&project, "--from der --to der", &record.repeat(25));
    assert!(many.stderr.contains("warning: record 20: T.list[1]"), "{many:?}");
    assert!(many.stderr.ends_with("20 more warnings are not shown\n"), "{many:?}");
}
