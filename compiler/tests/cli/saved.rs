//! Modules as people save them.

use crate::{Project, module};

const CLEAN: &str = "M DEFINITIONS ::= BEGIN

-- A place to sit
T ::= SEQUENCE {
    seats INTEGER, -- how many,
                   -- at most
    name UTF8String DEFAULT \"none\"
}
note ::= <UTF8String>one
two</UTF8String>
END
";

/// `text`, in each way of saving it that loses nothing.
fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let spaced = |line: &str| line.replacen(' ', "\u{A0}", 4);
    vec![
        ("bom.asn", marked.clone().into()),
        ("le-bom.asn", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("be-bom.asn", utf16(&marked, u16::to_be_bytes)),
        ("le.asn", utf16(text, u16::to_le_bytes)),
        ("be.asn", utf16(text, u16::to_be_bytes)),
        ("utf32.asn", marked.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect()),
        ("crlf.asn", text.replace('\n', "\r\n").into()),
        ("cr.asn", text.replace('\n', "\r").into()),
        ("no-break.asn", text.split_inclusive('\n').map(spaced).collect::<String>().into()),
        ("form-feed.asn", text.replace("\n\n", "\n\x0C\n").into()),
        ("unended.asn", text.trim_end().into()),
        ("dos.asn", format!("{text}\x1A").into()),
        ("module.txt", text.into()),
        ("module", text.into()),
    ]
}

fn compile(bytes: impl AsRef<[u8]>) -> String {
    let project = Project::new("");
    project.write("m.asn", bytes);
    String::from_utf8(project.run("compile m.asn --deny-warnings").quiet()).unwrap()
}

fn refuses(bytes: impl AsRef<[u8]>, words: &[&str]) {
    let project = Project::new("");
    project.write("m.asn", bytes);
    let outcome = project.run("check m.asn --deny-warnings");
    words.iter().for_each(|words| outcome.says(1, words));
}

#[test]
fn every_variant_gives_the_rust_and_the_positions_of_the_clean_file() {
    let (project, clean) = (Project::new(""), compile(CLEAN));
    for (file, bytes) in variants(CLEAN) {
        project.write(file, bytes);
        let rust = project.run(&format!("compile {file} --deny-warnings")).quiet();
        assert_eq!(String::from_utf8(rust).unwrap(), clean, "{file}");
    }
    for (file, bytes) in variants(&CLEAN.replace("INTEGER", "/* 𝄞é */ Absent")) {
        project.write(file, bytes);
        project.run(&format!("check {file}")).says(1, &format!("[{file}:5:20]"));
    }
}

#[test]
fn an_imported_module_is_found_in_any_variant() {
    for (file, bytes) in variants(CLEAN) {
        let project = Project::new("");
        project.write("n.asn", module("N", "IMPORTS T FROM M; U ::= T"));
        project.write(&format!("imports/{file}"), bytes);
        project.run("check n.asn -I imports").quiet();
    }
}

#[test]
fn comments_in_a_code_page_become_the_same_documentation() {
    let cases: [(&[u8], &str); 2] = [
        (b"\x93caf\xE9\x94\xA0\"gr\xF6\xDFer\"", "“café” \"größer\""),
        (b"\xC8\xEC\xFF \xB91", "Имя №1"),
    ];
    for (bytes, words) in cases {
        let (before, after) = CLEAN.split_once("place").unwrap();
        let rust = compile([before.as_bytes(), bytes, after.as_bytes()].concat());
        assert_eq!(rust, compile(CLEAN.replace("place", words)));
    }
}

#[test]
fn a_value_in_a_code_page_is_not_guessed() {
    for value in [&b"UTF8String ::= \"caf\xE9\""[..], b"::= <UTF8String>caf\xE9</UTF8String>"] {
        let text = [b"M DEFINITIONS ::= BEGIN\nv ", value, b" END"].concat();
        refuses(text, &["error[not-utf8]", "[m.asn:2:", "Save the file as UTF-8"]);
    }
}

#[test]
fn a_no_break_space_in_a_value_stays() {
    let with = |value| compile(CLEAN.replace("none", value));
    assert_ne!(with("a\u{A0}b"), with("a b"));
}

#[test]
fn word_processor_damage_names_the_character_and_its_replacement() {
    let cases = [
        ("v UTF8String ::= “a”", "U+201C) where ASN.1 has `\"`"),
        ("v BIT STRING ::= ‘01’B", "U+2018) where ASN.1 has `'`"),
        ("T ::= NULL – a comment", "U+2013) where ASN.1 has `--`"),
        ("— a comment\nT ::= NULL", "U+2014) where ASN.1 has `--`"),
        ("T ::= INTEGER (–1..1)", "U+2013) where ASN.1 has `-`"),
        ("T ::= SEQUENCE { a NULL, … }", "U+2026) where ASN.1 has `...`"),
        ("T :: = NULL", "where ASN.1 has `::=`"),
    ];
    for (body, words) in cases {
        refuses(module("M", body), &["error[word-processor]", "[m.asn:2:", words]);
    }
    refuses(b"M DEFINITIONS ::= BEGIN T ::= SET { \x85 } END", &["U+2026"]);
}

const SPECIFICATION: &str = "6.2 MESSAGE DEFINITIONS – the “module” isn't /* closed
-- ASN1START
M DEFINITIONS ::= BEGIN
-- ASN1STOP
The 19\" rack sends this at the END.
-- /example/ ASN1START
T ::= Nonsense
-- ASN1STOP
--\u{A0}ASN1START\t
-- TAG-T-START
T ::= BOOLEAN
END
-- ASN1STOP
Annex A
";

#[test]
fn a_3gpp_text_compiles_as_it_is_with_true_line_numbers() {
    let clean = compile(module("M", "T ::= BOOLEAN"));
    for (file, bytes) in variants(SPECIFICATION) {
        assert_eq!(compile(bytes), clean, "{file}");
    }
    refuses(SPECIFICATION.replace("BOOLEAN", "Absent"), &["[m.asn:11:7]"]);
    refuses(format!("{SPECIFICATION}U ::= NULL\n-- ASN1STOP"), &["stray-marker", "[m.asn:16:1]"]);
}

#[test]
fn a_module_that_has_kept_some_markers_is_read_whole() {
    let clean = compile(module("M", "T ::= NULL\nU ::= NULL"));
    assert_eq!(compile(module("M", "-- ASN1START\nT ::= NULL\n-- ASN1STOP\nU ::= NULL")), clean);
    assert_eq!(compile(format!("-- ASN1START\n{}", module("M", "T ::= NULL\nU ::= NULL"))), clean);
}

#[test]
fn a_file_that_is_valid_as_it_stands_is_read_whole() {
    let clean = compile(module("M", "T ::= NULL\nU ::= NULL"));
    let marked = module("M", "T ::= NULL\n-- ASN1STOP\nU ::= NULL");
    assert_eq!(compile(format!("-- ASN1START\n{marked}")), clean);
}

#[test]
fn a_marker_may_have_a_stray_hyphen() {
    for marker in ["--- ASN1START", "- ASN1START", "-- -ASN1START"] {
        assert_eq!(compile(SPECIFICATION.replace("-- ASN1START", marker)), compile(SPECIFICATION));
    }
}

#[test]
fn notation_outside_the_markers_is_not_lost_in_silence() {
    let around = |before: &str, skipped: &str, after: &str| {
        let body = format!("{before}\n-- ASN1STOP\n{skipped}\n-- ASN1START\n{after}");
        format!("Title\n-- ASN1START\n{}-- ASN1STOP\nTemplate ::= NULL", module("M", &body))
    };
    refuses(around("", "U ::= NULL", ""), &["skipped-text", "`U ::= NULL`"]);
    refuses(around("T ::= SET {", "a NULL,", "b REAL }"), &["skipped-text", "`a NULL,`"]);
    refuses(around("T ::=", "NULL", ""), &["error[syntax]", "ASN1STOP"]);
    compile(around("T ::= NULL", "The sign ::= defines a type.\nmaxCells", ""));
}

#[test]
fn the_rest_of_a_definition_outside_the_markers_is_not_lost_in_silence() {
    let split = |text: &str| {
        let text = text.replace('<', "\n-- ASN1STOP\n").replace('>', "\n-- ASN1START\n");
        format!("Title\n-- ASN1START\n{text}\n-- ASN1STOP\n")
    };
    for body in [
        "U ::= SET {} T ::= SET { a NULL, <COMPONENTS OF U,> b REAL }",
        "T ::= SET { a NULL <OPTIONAL> , b REAL }",
        "T ::= SET { a NULL <, b REAL> }",
        "T ::= INTEGER <(0..7)>",
        "T ::= INTEGER (1 <| 2> )",
        "T ::= SET <SIZE (2)> OF NULL",
        "T ::= <[5]> NULL",
        "T ::= NULL <U\n ::= NULL>",
    ] {
        refuses(split(&module("M", body)), &["skipped-text"]);
    }
    refuses(split("M DEFINITIONS <AUTOMATIC TAGS> ::= BEGIN END"), &["skipped-text"]);
    for prose in ["T field descriptions\nflag\nTRUE\n(1)", "NULL stands for no value."] {
        compile(split(&module("M", &format!("T ::= NULL <{prose}>"))));
    }
}
