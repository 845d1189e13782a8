//! What a terminal is sent. The `script` of util-linux provides one.

use std::process::{Command, Stdio};

use crate::Project;

/// Runs a shell command in which `$CLI` is the binary. Gives its status and what it shows.
fn on_terminal(project: &Project, command: &str) -> (i32, String) {
    let mut script = Command::new("script");
    script.args(["--quiet", "--return", "--command", command, "/dev/null"]);
    script.env("CLI", env!("CARGO_BIN_EXE_asn1c-rs")).env("SHELL", "/bin/sh");
    let output = script.current_dir(project.path("")).stdin(Stdio::null()).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn binary_output_is_never_raw() {
    let project = Project::new("T ::= NULL");
    project.write("in.der", b"\x05\x00");
    project.write("in.xml", "<a/>");
    for (command, status, words) in [
        ("convert -s m.asn -t T --from der --to der in.der", 0, "\n0500\r\n"),
        ("convert -s m.asn -t T --from der --to der in.der --all -o /dev/tty", 0, "\n0500\r\n"),
        ("convert -s m.asn -t T --from der --to jer in.der", 0, "null\r\n"),
        ("convert -s m.asn -t T --from der --to xer in.der", 0, ">\r\n"),
        ("convert -s m.asn -t T --from der --to value in.der", 0, "NULL\r\n"),
        ("sample -s m.asn -t T --to der", 0, "\n0500\r\n"),
        ("sample -s m.asn -t T --to der --output-format raw", 2, "would garble the terminal"),
        ("fi encode in.xml", 2, "would garble the terminal"),
    ] {
        let shown = on_terminal(&project, &format!("\"$CLI\" {command}"));
        assert!(shown.0 == status && shown.1.contains(words), "{command}: {shown:?}");
    }
}

#[test]
fn a_long_run_shows_progress_and_erases_it() {
    let project = Project::new("T ::= NULL");
    // The second record is sent well after the first has come out.
    let command = "mkfifo out; (echo null; read first <out; sleep 1.1; echo null) 3<>out \
                   | \"$CLI\" convert -s m.asn -t T --from jer --to jer --all >out";
    let (status, shown) = on_terminal(&project, command);
    assert!(status == 0 && shown.contains("\r2 records, 0.0 MB\r "), "{shown:?}");
}

#[test]
fn text_from_data_is_not_obeyed() {
    let project = Project::new("T ::= UTF8String");
    project.write("in.der", b"\x0C\x07\xC2\x9B2J\xE2\x80\xAE");
    project.write("in.xml", "<a>\u{9B}2J\u{202E}</a>");
    project.run("fi encode in.xml -o in.fi").quiet();
    for (command, words) in [
        ("convert -s m.asn -t T --from der --to jer in.der", r#""\u009b2J\u202e""#),
        ("convert -s m.asn -t T --from der --to xer in.der", ">&#x9B;2J&#x202E;<"),
        ("convert -s m.asn -t T --from der --to value in.der", "{0, 0, 0, 155}"),
        ("fi decode in.fi", ">&#x9B;2J&#x202E;<"),
    ] {
        let shown = on_terminal(&project, &format!("\"$CLI\" {command}"));
        assert!(shown.0 == 0 && shown.1.contains(words), "{command}: {shown:?}");
    }
}
