//! XML as `convert` and `fi` read and write it: names, line ends, namespaces and code pages.

use super::{Outcome, Project};

fn convert(project: &Project, ty: &str, from: &str, to: &str, input: impl AsRef<[u8]>) -> Outcome {
    project.pipe(&format!("convert -s m.asn -t {ty} --from {from} --to {to}"), input.as_ref())
}

#[track_caller]
fn converted(project: &Project, ty: &str, from: &str, to: &str, input: &str) -> String {
    String::from_utf8(convert(project, ty, from, to, input).quiet()).unwrap()
}

fn instructed(body: &str, control: &str) -> Project {
    let project = Project::new("");
    let module = format!(
        "M DEFINITIONS XER INSTRUCTIONS AUTOMATIC TAGS ::= BEGIN {body}
         ENCODING-CONTROL XER GLOBAL-DEFAULTS MODIFIED-ENCODINGS {control} END"
    );
    project.write("m.asn", module);
    project
}

#[test]
fn canonical_xer_has_a_carriage_return_as_itself() {
    let project = Project::new("T ::= SEQUENCE { s UTF8String, ... }");
    let (canonical, basic) = (
        "<T><s>\r<bel/>\r\n&lt;\r</s><new>a\r\n</new></T>",
        "<T><s>&#13;<bel/>&#13;\n&lt;&#13;</s><new>a&#13;\n</new></T>",
    );
    assert_eq!(converted(&project, "T", "cxer", "cxer", canonical), canonical);
    assert_eq!(converted(&project, "T", "cxer", "xer", canonical).trim_end(), basic);
    let as_others_read_it = "<T><s>\n<bel/>\n&lt;\n</s><new>a\n</new></T>";
    assert_eq!(converted(&project, "T", "xer", "cxer", canonical), as_others_read_it);
    convert(&project, "T", "cxer", "xer", "<T><s>&#13;</s></T>").says(1, "canonical");
}

#[test]
fn names_are_those_of_the_standard_and_the_former_ones_still_decode() {
    let project = Project::new(
        "Beats ::= SET OF beat NULL  Rests ::= SEQUENCE OF rest Gap  Gaps ::= SEQUENCE OF Gap
         Gap ::= NULL  XMLPages ::= SEQUENCE OF XMLPage  XMLPage ::= INTEGER  Xmlish ::= XMLPage",
    );
    for (ty, former, now) in [
        ("Beats", "<Beats><beat/><beat/></Beats>", "<Beats><NULL/><NULL/></Beats>"),
        ("Rests", "<Rests><rest/></Rests>", "<Rests><NULL/></Rests>"),
        ("Gaps", "<Gaps><Gap/></Gaps>", "<Gaps><Gap/></Gaps>"),
        ("Xmlish", "<Xmlish>1</Xmlish>", "<Xmlish>1</Xmlish>"),
        (
            "XMLPages",
            "<XMLPages><XMLPage>1</XMLPage></XMLPages>",
            "<_XMLPages><_XMLPage>1</_XMLPage></_XMLPages>",
        ),
    ] {
        for rules in ["xer", "cxer", "exer"] {
            for input in [former, now] {
                assert_eq!(converted(&project, ty, rules, rules, input).trim_end(), now);
            }
        }
    }
    let mixed = "<Beats><NULL/><beat/></Beats>";
    convert(&project, "Beats", "cxer", "der", mixed).says(1, "canonical");
    convert(&project, "Beats", "xer", "der", "<Beats><NULL></beat></Beats>").says(1, "</NULL>");
    convert(&project, "Beats", "xer", "der", "<Beats><x/></Beats>").says(1, "expected <NULL>");
}

#[test]
fn instructions_have_their_say_in_names() {
    let project = instructed(
        "T ::= SEQUENCE { pages [UNTAGGED] SEQUENCE (SIZE (1..9)) OF XMLPage OPTIONAL,
                          beats SEQUENCE OF beat NULL }
         XMLPage ::= INTEGER  XMLNamed ::= [NAME AS UNCAPITALIZED] INTEGER",
        "",
    );
    let now = "<T><_XMLPage>1</_XMLPage><beats><beat/></beats></T>";
    for input in [now, &now.replace('_', "")] {
        assert_eq!(converted(&project, "T", "exer", "exer", input).trim_end(), now);
    }
    let named = converted(&project, "XMLNamed", "value", "exer", "1");
    assert_eq!(named.trim_end(), "<xMLNamed>1</xMLNamed>");
}

#[test]
fn a_vocabulary_keeps_the_former_names() {
    let project = Project::new("XMLBeats ::= SEQUENCE OF beat NULL");
    project.write("v.tsv", "element-name\t1\t\t\tXMLBeats\nelement-name\t2\t\t\tbeat\n");
    let stored = project.pipe("fi encode --vocabulary u=v.tsv", b"<XMLBeats><beat/></XMLBeats>");
    let with = |from, to, input: Vec<u8>| {
        convert(&project, "XMLBeats --schema-vocabulary u", from, to, input).quiet()
    };
    let now = b"<_XMLBeats><NULL/></_XMLBeats>";
    assert_eq!(with("fi", "cxer", stored.quiet()), now);
    assert_eq!(with("fi", "cxer", with("cxer", "fi", now.to_vec())), now);
}

#[test]
fn what_is_passed_on_keeps_the_declarations_in_scope() {
    let project = instructed(
        "T ::= SEQUENCE { any [ANY-ELEMENT] UTF8String (CONSTRAINED BY {}) }
         U ::= SEQUENCE { ... }",
        r#"NAMESPACE T, U AS "urn:t" PREFIX "t""#,
    );
    for ty in ["T", "U"] {
        let input =
            format!("<t:{ty} xmlns:t='urn:t' xmlns:a='urn:a' xmlns:b='urn:b'><x>/a:y</x></t:{ty}>");
        let kept = format!(
            r#"<t:{ty} xmlns:t="urn:t"><x xmlns:a="urn:a" xmlns:b="urn:b">/a:y</x></t:{ty}>"#
        );
        for input in [&input, &kept] {
            assert_eq!(converted(&project, ty, "exer", "exer", input).trim_end(), kept);
        }
    }
}

const CODE_PAGES: [(&str, &[u8], &str); 9] = [
    ("windows-1251", b"\xE4\xE0", "да"),
    ("koi8-r", b"\xC4\xC1", "да"),
    ("ISO-8859-2", b"\xB3", "ł"),
    ("ISO-8859-9", b"\xFD\x80", "ı\u{80}"),
    ("windows-1254", b"\xFD\x80", "ı€"),
    ("Shift_JIS", b"\x83\x5C\x83\x5D", "ソゾ"),
    ("EUC-KR", b"\xB0\xA1", "가"),
    ("GB18030", b"\x81\x30\x81\x30", "\u{80}"),
    ("ISO-2022-JP", b"\x1B$B\x3C\x21\x1B(Bx", "次x"),
];

fn declared(name: &str, content: &[u8]) -> Vec<u8> {
    [format!("<?xml version='1.0' encoding='{name}'?><T>").as_bytes(), content, b"</T>\n"].concat()
}

#[test]
fn code_pages_are_read_by_every_command() {
    let project = Project::new("T ::= UTF8String");
    let (mut stream, mut all) = (Vec::new(), String::new());
    for (name, octets, text) in CODE_PAGES {
        // Long enough for characters to lie across the blocks in which input is decoded.
        let document = declared(name, &octets.repeat(40_000));
        let expected = format!("<T>{}</T>", text.repeat(40_000));
        project.write("in.xml", &document);
        project.run("fi encode in.xml -o in.finf").quiet();
        assert!(project.run("fi decode in.finf").text().trim_end().ends_with(&expected), "{name}");
        stream.extend([declared(name, octets), document].concat());
        all.extend(["<T>", text, "</T>", &expected]);
    }
    project.write("all.xml", stream);
    let output = project.run("convert -s m.asn -t T --from xer --to cxer --all all.xml").quiet();
    assert!(String::from_utf8(output).unwrap().replace('\n', "") == all);
}

#[test]
fn a_fault_in_a_code_page_has_its_offset_in_octets() {
    let project = Project::new("T ::= UTF8String");
    let document = declared("Shift_JIS", &[&b"\x83\x5C".repeat(70_000)[..], b"\x83 "].concat());
    let offset = (document.len() - b"\x83 </T>\n".len()).to_string();
    project.write("in.xml", document);
    for command in ["fi encode -o out", "convert -s m.asn -t T --from xer --to der"] {
        let outcome = project.run(&format!("{command} in.xml"));
        outcome.says(1, "no character");
        outcome.says(1, &offset);
    }
}
