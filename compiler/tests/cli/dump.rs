use crate::Project;
use crate::records::cdr_file;

fn tlv(identifier: u8, contents: &[u8]) -> Vec<u8> {
    [&[identifier, contents.len().try_into().unwrap()], contents].concat()
}

fn dump(flags: &str, input: &[u8]) -> String {
    String::from_utf8(Project::new("").pipe(&format!("dump {flags}"), input).quiet()).unwrap()
}

#[test]
fn the_tree_has_offsets_lengths_and_encapsulated_values() {
    let input = b"\x30\x80\x04\x05\x30\x03\x01\x01\xFF\x03\x04\0\x02\x01\x07\xBF\x28\0\0\0\x05\0";
    let tree = "\
offset length
     0  indef  SEQUENCE
     2      5    OCTET STRING containing
     4      3      SEQUENCE
     6      1        BOOLEAN TRUE
     9      4    BIT STRING containing
    12      1      INTEGER 7
    15      0    [40]
    20      0  NULL
";
    assert_eq!(dump("", input), tree);
    assert!(dump("--opaque", input).contains("OCTET STRING '30030101FF'H\n"));
}

#[test]
fn primitives_are_decoded() {
    let cases: [(u8, &[u8], &str); 16] = [
        (0x02, b"\xFF\x7F", "INTEGER -129"),
        (0x02, b"\0\x01", "INTEGER '0001'H (invalid: the first octet is padding)"),
        (0x02, &[1; 9], "INTEGER '010101010101010101'H"),
        (0x01, b"", "BOOLEAN (invalid: expected one octet)"),
        (0x03, b"\x05\xA0", "BIT STRING '101'B"),
        (0x06, b"\x55\x04\x03", "OBJECT IDENTIFIER 2.5.4.3"),
        (0x0D, b"\x81\0\x02", "RELATIVE-OID 128.2"),
        (0x09, b"\x80\xFE\x03", "REAL 0.75"),
        (0x09, b"\x40", "REAL PLUS-INFINITY"),
        (0x17, b"260102030405Z", "UTCTime \"260102030405Z\""),
        (0x1E, b"\0a\x04\x16", "BMPString \"aЖ\""),
        (
            0x0C,
            "\x1B[2J\n\u{9B}\u{202E}\"".as_bytes(),
            r#"UTF8String "\u{1b}[2J\n\u{9b}\u{202e}\"""#,
        ),
        (0x82, b"example.org", "[2] \"example.org\""),
        (0x82, b"A", "[2] '41'H \"A\""),
        (0x43, b"\x1B[2J", "[APPLICATION 3] '1B5B324A'H"),
        (0x04, b"\x02\x01\x07\x05\0", "OCTET STRING '0201070500'H"),
    ];
    let tree = dump("", &cases.map(|(identifier, contents, _)| tlv(identifier, contents)).concat());
    let lines: Vec<_> = tree.lines().skip(1).map(|line| &line[15..]).collect();
    assert_eq!(lines, cases.map(|(.., line)| line));
}

#[test]
fn long_values_are_shortened_unless_asked_for() {
    let input = tlv(0x04, &[0xEE; 100]);
    assert!(dump("", &input).ends_with(&format!(" '{}'H...\n", "EE".repeat(32))));
    assert!(dump("--full", &input).ends_with(&format!(" '{}'H\n", "EE".repeat(100))));
}

#[test]
fn what_precedes_a_fault_is_shown() {
    for (input, fault) in [
        (&b"\x30\x09\x02\x01\x07\x04\x04a"[..], "offset 5: expected 4 octets of contents, found 1"),
        (b"\x30\x09\x02\x01\x07", "offset 5: expected 6 more octets of the value at offset 0"),
        (b"\x30\x05\x02\x01\x07\x30\x01\0", "offset 5: expected 1 octets of contents, found 0"),
        (b"\x30\x80\x02\x01\x07", "offset 5: expected the end-of-contents"),
        (b"\x30\x05\x02\x01\x07\0\0", "offset 5: expected a value"),
    ] {
        let outcome = Project::new("").pipe("dump", input);
        assert!(outcome.text().ends_with("INTEGER 7\n"), "{outcome:?}");
        assert!(outcome.status == 1 && outcome.stderr.contains(fault), "{outcome:?}");
    }
    Project::new("").run("dump").says(1, "offset 0");
}

#[test]
fn depth_costs_no_stack_and_little_output() {
    let (project, depth) = (Project::new(""), 50_000);
    project.write("deep.ber", [b"\x30\x80".repeat(depth), vec![0; 2 * depth]].concat());
    let tree = project.run("dump deep.ber").quiet();
    assert!(tree.ends_with(b"(level 49999) SEQUENCE\n") && tree.len() < 120 * depth);
}

#[test]
fn pem_and_hexadecimal_are_read() {
    let tree = dump("", b"\x02\x01\x07");
    assert_eq!(dump("", b"-----BEGIN X-----\nAgEH\n-----END X-----\n"), tree);
    assert_eq!(dump("--input-format hex", b"02 01 07\n"), tree);
}

#[test]
fn filler_and_headers_are_skipped() {
    let offsets = |flags, input: &[u8]| -> Vec<String> {
        dump(flags, input).lines().skip(1).map(|line| line[..6].trim().to_owned()).collect()
    };
    assert_eq!(offsets("", b"\0\x05\0\xFF\x30\0\0\xFF"), ["1", "4"]);
    assert!(dump("", b"\xFF\x20\0\0\xFF\x21\0").ends_with("[PRIVATE 33]\n"));
    assert_eq!(offsets("--file-header 3 --record-header 1", b"abc\0\x05\0\0\x05\0"), ["4", "7"]);
    let file = cdr_file(7, &[b"\x05\0", b"\x05\0"]);
    assert_eq!(offsets("--framing ts32297", &file), ["59", "66"]);
    assert!(Project::new("").pipe("dump", &file).stderr.contains("--framing ts32297"));
    assert_eq!(Project::new("").pipe("dump --filler none", b"\x05\0\0\0").status, 1);
}

#[test]
fn a_damaged_record_is_shown_as_far_as_it_goes_and_then_skipped() {
    let (project, input) = (Project::new(""), b"\x30\x03\x02\x09\x07\x30\x03\x02\x01\x08");
    assert!(project.pipe("dump", input).stderr.contains("--keep-going skips"));
    let outcome = project.pipe("dump --keep-going --rejects bad", input);
    assert!(outcome.status == 1 && outcome.text().ends_with("INTEGER 8\n"), "{outcome:?}");
    assert!(outcome.stderr.contains("1 of 2 records was damaged"), "{outcome:?}");
    assert_eq!(std::fs::read(project.path("bad")).unwrap(), input[..5]);
}
