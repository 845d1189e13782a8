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
    assert!(many.stderr.contains("warning: record 5: T.list[1]"), "{many:?}");
    assert!(many.stderr.ends_with("20 more warnings are not shown\n"), "{many:?}");
}

/// A file of TS 32.297 whose headers have this release identifier.
pub(crate) fn cdr_file(release: u8, records: &[&[u8]]) -> Vec<u8> {
    let extension = usize::from(release == 7);
    let mut file = vec![0; 52 + 2 * extension];
    file[7] = file.len() as u8;
    file[8..10].fill(release << 5);
    for record in records {
        file.extend([0, record.len() as u8, release << 5, 0x27]);
        file.extend(vec![5; extension]);
        file.extend(*record);
    }
    let length = file.len() as u32;
    file[..4].copy_from_slice(&length.to_be_bytes());
    file
}

#[test]
fn damaged_records_are_reported_saved_and_skipped() {
    let project = Project::new(SCHEMA);
    let (one, two) = TWO.split_at(5);
    type Bytes = &'static [u8];
    let cases: [(&str, Bytes, Bytes, Bytes); 10] = [
        ("der", one, OUT_OF_RANGE, two),
        ("der", one, b"\x30\x03\x02\x7F\x01", two),
        ("der", one, b"\x31\x03\x02\x01\x01", two),
        ("ber", one, b"\x30\x80\x01\x01\x01\0\0", two),
        (
            "der --record-header 1",
            b"\0\x30\x03\x02\x01\x01",
            b"\0\x30\0",
            b"\0\x30\x03\x02\x01\x02",
        ),
        ("jer", b"{\"n\":1}\n", b"{\"n\":,}\n", b"{\"n\":2}"),
        ("jer", b"{\"n\":1}\n", b"oops\n", b"{\"n\":2}"),
        ("xer", b"<T><n>1</n></T>", b"<T><n>x</n></T>\n", b"<T><n>2</n></T>"),
        ("value", b"{ n 1 }\n", b"{ n\n 10 } -- bad\n", b"{ n 2 }"),
        ("value", b"{ n 1 }\n", b"{ n \"\xE9\" }\n", b"{ n 2 }"),
    ];
    for (from, before, damaged, after) in cases {
        let (how, input) = (format!("--from {from} --to jer"), [before, damaged, after].concat());
        project.write("in", [before, damaged, damaged, after].concat());
        let outcome = convert(&project, &format!("{how} --keep-going --rejects bad in"), b"");
        assert_eq!((outcome.status, outcome.text()), (1, LINES), "{from}: {outcome:?}");
        let range = format!("skipped record 2: bytes {}..", before.len());
        assert!(outcome.stderr.contains(&range), "{from}: {outcome:?}");
        assert!(outcome.stderr.ends_with("2 of 4 records were damaged and skipped\n"));
        assert_eq!(fs::read(project.path("bad")).unwrap(), damaged.repeat(2), "{from}");
        project.write("in", input);
        assert!(convert(&project, &format!("{how} in"), b"").stderr.contains("--keep-going"));
    }
    convert(&project, "--from der --to jer --keep-going --rejects ./in in", b"").says(2, "input");
    project.run("convert -s m.asn -t T --from der --to jer --keep-going").says(2, "--all");
    project.run("convert -s m.asn -t T --from der --to jer --file-header 1").says(2, "--all");
}

#[test]
fn no_record_is_made_up_where_the_end_is_not_known() {
    let project = Project::new(SCHEMA);
    let cases: [(&str, &[u8]); 11] = [
        ("der", b"\x30\x01\x02\x01\x01\x30\x03\x02\x01\x02"),
        ("der", b"\x30\x00\x02\x01\x01\x30\x03\x02\x01\x02"),
        ("der", b"\x30\x04\x02\x01\x01\x30\x03\x02\x01\x02"),
        ("der", b"\x30\x7F\x02\x01\x01\x30\x03\x02\x01\x02"),
        ("uper", b"\xF0\x10"),
        ("oer", b"\x0A\x01"),
        ("jer", b"{\"n\":1\n{\"n\":2}\n"),
        ("jer", b"{\"n\"}:1}\n{\"n\":2}\n"),
        ("value", b"{ n 1\n{ n 2 }\n"),
        ("value", b"{ }\n  { n 1 }\n}\n"),
        ("value", b"{ n }\n1 }\n{ n 2 }\n"),
    ];
    for (from, input) in cases {
        project.write("in", input);
        let how = format!("--from {from} --to jer in");
        convert(&project, &format!("{how} --keep-going"), b"")
            .says(1, "end of record 1 is not known");
        assert!(!convert(&project, &how, b"").stderr.contains("--keep-going"), "{input:?}");
    }
}

#[test]
fn a_record_that_cannot_be_encoded_is_skipped_too() {
    let project = Project::new("T ::= CHOICE { n INTEGER, ... }");
    let input = b"\x05\0\x02\x01\x01";
    let outcome = convert(&project, "--from der --to uper --keep-going --rejects bad", input);
    assert_eq!((outcome.status, outcome.stdout.len()), (1, 3), "{outcome:?}");
    assert_eq!(fs::read(project.path("bad")).unwrap(), input[..2]);
    convert(&project, "--from der --to uper", input).says(1, "--keep-going");
}

#[test]
fn cdr_files_are_read_by_their_headers() {
    let project = Project::new(SCHEMA);
    let (how, (one, two)) = ("--to jer --framing ts32297", TWO.split_at(5));
    let ber = |input: &[u8]| convert(&project, &format!("--from ber {how}"), input);
    for release in [3, 7] {
        let file = cdr_file(release, &[one, two]);
        assert_eq!(ber(&file).quiet(), LINES.as_bytes());
        assert_eq!(ber(&[&file[..], &file, &[0; 9]].concat()).quiet(), LINES.repeat(2).as_bytes());
        for cut in 1..file.len() {
            assert_eq!(ber(&file[..cut]).status, 1, "cut at {cut}");
        }
        let file = cdr_file(release, &[b"\x10", b"\xF0", b"", b"\x20"]);
        let outcome = convert(&project, &format!("--from uper {how} --keep-going"), &file);
        assert_eq!((outcome.status, outcome.text()), (1, LINES), "{outcome:?}");
    }
    ber(TWO).says(1, "file header of TS 32.297");
    let fixed = "--from ber --to jer --file-header 52 --record-header 4";
    assert_eq!(convert(&project, fixed, &cdr_file(3, &[one, two])).quiet(), LINES.as_bytes());
    let mut false_length = cdr_file(3, &[one, two, one, two]);
    false_length[53] = 3;
    convert(&project, &format!("--from ber {how} --keep-going"), &false_length)
        .says(1, "not known");
}

#[test]
fn three_damaged_records_cost_only_themselves() {
    let project = Project::new(SCHEMA);
    let mut input = TWO.repeat(20_000);
    for at in [4, 65_538, 199_997] {
        input[at] = 0x7F;
    }
    project.write("in", input);
    let outcome = convert(&project, "--from der --to der --keep-going in", b"");
    assert_eq!((outcome.status, outcome.stdout.len()), (1, 39_997 * 5), "{}", outcome.stderr);
}

#[test]
fn values_are_found_whatever_ends_a_comment_or_a_read() {
    let project = Project::new("T ::= CHOICE { n INTEGER }");
    for end in ["\r", "\x0C", "\x0B", "\r\n"] {
        let text = format!("-- a{end}n : 1 -- b{end}n : 2{end}");
        assert_eq!(
            convert(&project, "--from value --to jer", text.as_bytes()).quiet(),
            LINES.as_bytes()
        );
    }
    let wide: Vec<_> =
        "\u{FEFF}n : 1\r\nn : 2\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(convert(&project, "--from value --to jer", &wide).quiet(), LINES.as_bytes());
    let mut command = project.command("convert -s m.asn -t T --all --from value --to jer");
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    for (text, line) in ["n : 1\nn\n", ": 2\n"].into_iter().zip(LINES.lines()) {
        stdin.write_all(text.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), line);
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}
