//! Help, colour, completions and suggestions.

use crate::Project;

#[test]
fn the_help_of_every_command_has_an_example() {
    let project = Project::new("");
    let (mut pending, mut seen) = (vec![String::new()], Vec::new());
    while let Some(command) = pending.pop() {
        let help = String::from_utf8(project.run(&format!("{command} --help")).quiet()).unwrap();
        let examples = help.split_once("\nExample").map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("asn1c-rs {command}")), "{help}");
        let list = help.lines().skip_while(|&it| it != "Commands:").skip(1);
        let names = (list.take_while(|it| !it.is_empty()))
            .filter_map(|it| it.strip_prefix("  ")?.split(' ').next())
            .filter(|&name| !name.is_empty() && name != "help");
        pending.extend(names.map(|name| format!("{command}{name} ")));
        seen.push(command);
    }
    assert!(seen.iter().any(|it| it == "fi decode "), "{seen:?}");
}

#[test]
fn no_color_wins_over_a_request_for_colour() {
    let project = Project::new("T ::= Absent");
    for arguments in ["check m.asn", "check --unknown"] {
        for (no_color, is_coloured) in [("", true), ("1", false)] {
            let mut command = project.command(arguments);
            command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color);
            assert_eq!(command.output().unwrap().stderr.contains(&0x1B), is_coloured);
        }
    }
}

#[test]
fn completions_know_the_commands_and_options() {
    let project = Project::new("");
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = String::from_utf8(project.run(&format!("completions {shell}")).quiet());
        let script = script.unwrap();
        assert!(script.contains("convert") && script.contains("deny-warnings"), "{shell}");
    }
}

#[test]
fn a_mistyped_type_or_module_gets_suggestions() {
    let project = Project::new("Certificate ::= NULL CertificateList ::= NULL");
    let cases = [
        ("Certficate", "did you mean `Certificate`?"),
        ("M.certificatelist", "did you mean `CertificateList`?"),
        ("cert", "did you mean `Certificate` or `CertificateList`?"),
        ("m.Certificate", "did you mean `M`?"),
        ("Zebra", "no type `Zebra`\n"),
    ];
    for (name, words) in cases {
        project.run(&format!("convert -s m.asn -t {name} --from der --to xer")).says(2, words);
    }
}

#[test]
fn other_names_of_rules_get_the_right_suggestions() {
    let project = Project::new("T ::= NULL");
    for (name, meant) in [
        ("JSON", ": 'jer'\n"),
        ("per", ": 'uper', 'aper'\n"),
        ("xml", ": 'xer', 'exer'\n"),
        ("asn1", ": 'value'\n"),
        ("text", ": 'value'\n"),
        ("pem", "--input-format"),
    ] {
        project.run(&format!("convert -s m.asn -t T --from {name} --to der")).says(2, meant);
    }
}

#[test]
fn a_hint_is_given_only_where_it_helps() {
    let project = Project::new("T ::= SEQUENCE { on BOOLEAN }");
    let file = crate::records::cdr_file(3, &[b"\x30\x03\x01\x01\xFF"]);
    let cases: [(&str, &[u8], &[&str]); 15] = [
        ("der", b"\x30\x03\x01\x01\xFF\x30\x03\x01\x01\0", &["--all"]),
        ("der", b"\x30\x03\x01\x01\xFF\x05\0", &[]),
        ("jer", b"{\"on\":true} {\"on\":true}", &["--all"]),
        ("jer", b"{\"on\":true} x", &[]),
        ("uper", b"\x80\x80", &[]),
        ("oer", b"\xFF\0\0", &[]),
        ("der", b"\x30\x03\x01\x01\x01", &["--from ber"]),
        ("der", b"\x30\x81\x03\x02\x01\x01", &[]),
        ("der --all", b"\x30\x03\x01\x01\x01", &["--from ber", "--keep-going"]),
        ("coer", b"\x01", &["--from oer"]),
        ("cxer", b"<T> <on><true/></on></T>", &["--from xer"]),
        ("der", b"30 03 01 01 ff\n", &["--input-format hex"]),
        ("der --all", b"MAMBAf8=\n", &["--input-format base64"]),
        ("ber", &file, &["--all", "--framing ts32297"]),
        ("ber --all", &file, &["--framing ts32297"]),
    ];
    for (from, input, hints) in cases {
        let outcome = project.pipe(&format!("convert -s m.asn -t T --to jer --from {from}"), input);
        let given = outcome.stderr.replace("--lenient", "").matches("--").count();
        assert_eq!((outcome.status, given), (1, hints.len()), "{from}: {outcome:?}");
        assert!(hints.iter().all(|hint| outcome.stderr.contains(hint)), "{from}: {outcome:?}");
    }
}
