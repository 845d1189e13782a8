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
