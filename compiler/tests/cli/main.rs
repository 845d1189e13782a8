//! The `asn1c-rs` binary, as a user runs it.

mod check;
mod ci;
mod compat;
mod compile;
mod convert;
mod defaults;
mod dump;
mod fi;
mod inspect;
mod lenient;
mod limits;
mod loading;
#[cfg(unix)]
mod manual;
mod member_tags;
mod options;
mod packed;
mod passing_on;
mod permissive;
mod records;
mod repaired_syntax;
mod repaired_values;
mod sample;
mod saved;
mod spelling;
#[cfg(target_os = "linux")]
mod terminal;
mod usability;
mod value;
mod xml;
mod xml_schema;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

/// A folder in which the binary runs.
struct Project(tempfile::TempDir);

/// How a run ended.
#[derive(Debug)]
struct Outcome {
    status: i32,
    stdout: Vec<u8>,
    stderr: String,
}

/// A module whose body starts on line 2.
fn module(name: &str, body: &str) -> String {
    format!("{name} DEFINITIONS ::= BEGIN\n{body}\nEND\n")
}

impl Project {
    /// A project with a module `M` in `m.asn`.
    fn new(body: &str) -> Self {
        let project = Self(tempfile::tempdir().unwrap());
        project.write("m.asn", module("M", body));
        project
    }

    fn path(&self, file: &str) -> PathBuf {
        self.0.path().join(file)
    }

    fn write(&self, file: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(file).parent().unwrap()).unwrap();
        fs::write(self.path(file), contents).unwrap();
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_asn1c-rs"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command.env_remove("CLICOLOR_FORCE");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.pipe(arguments, b"")
    }

    fn pipe(&self, arguments: &str, input: &[u8]) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        // A command that fails early reads nothing.
        let _ = child.stdin.take().unwrap().write_all(input);
        let output = child.wait_with_output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        Outcome { status: output.status.code().unwrap(), stdout: output.stdout, stderr }
    }
}

impl Outcome {
    /// Succeeded, with nothing on standard error. Gives standard output.
    #[track_caller]
    fn quiet(self) -> Vec<u8> {
        assert_eq!((self.status, self.stderr.as_str()), (0, ""));
        self.stdout
    }

    /// Ended with `status`, with `words` on standard error and nothing on standard output.
    #[track_caller]
    fn says(&self, status: i32, words: &str) {
        assert!(self.stderr.contains(words), "{}", self.stderr);
        assert_eq!((self.status, self.stdout.as_slice()), (status, &[][..]), "{}", self.stderr);
    }

    fn text(&self) -> &str {
        str::from_utf8(&self.stdout).unwrap()
    }
}

#[test]
fn wrong_usage_has_status_2() {
    let project = Project::new("T ::= NULL");
    project.run("").says(2, "Usage");
    project.run("check").says(2, "<PATH>");
    project.run("compile m.asn --check").says(2, "--output");
    project.run("convert -s m.asn -t T --from der --to morse").says(2, "ber, cer, der");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let project = Project::new("T ::= NULL");
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = project.command("compile m.asn").stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn output_never_replaces_the_schema() {
    let project = Project::new("T ::= NULL");
    for command in
        ["compile .", "sample -s m.asn -t T --to der", "convert -s . -t T --from der --to ber"]
    {
        project.pipe(&format!("{command} -o ./m.asn"), b"\x05\0").says(2, "part of the schema");
        assert_eq!(fs::read_to_string(project.path("m.asn")).unwrap(), module("M", "T ::= NULL"));
    }
}
