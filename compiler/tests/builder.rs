//! `Builder`, as a library and as a build script.

use std::process::Command;
use std::{env, fs};

use asn1c_rs::Builder;

const DEPARTING: &str = "M DEFINITIONS ::= BEGIN
IMPORTS U FROM N;
A ::= [UNIVERSAL 40] U
B ::= [UNIVERSAL 41] U
END";
const IMPORTED: &str = "N DEFINITIONS ::= BEGIN U ::= NULL END";

#[test]
fn debug_shows_the_rendered_diagnostics() {
    let text = "M DEFINITIONS ::= BEGIN\nT ::= SET { a NULL, b NULL }\nEND";
    let error = Builder::new().source("m.asn", text).check().unwrap_err();
    assert!(error.is_invalid_input());
    insta::assert_snapshot!(format!("Error: {error:?}"));
}

#[test]
fn departures_fail_only_on_request() {
    let builder = Builder::new().source("m.asn", DEPARTING).source("n.asn", IMPORTED);
    builder.check().unwrap();
    for builder in [builder.clone().strict(true), builder.deny_warnings(true)] {
        assert!(builder.check().unwrap_err().to_string().contains("error[universal-tag]"));
    }
}

#[test]
fn missing_input_is_no_fault_of_the_schema() {
    for builder in [Builder::new(), Builder::new().file("absent.asn")] {
        assert!(!builder.generate().unwrap_err().is_invalid_input());
    }
}

#[test]
fn compile_writes_what_generate_returns() {
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("nested/schema.rs");
    let builder = Builder::new().source("n.asn", IMPORTED).output(&output);
    builder.compile().unwrap();
    assert_eq!(fs::read_to_string(output).unwrap(), builder.generate().unwrap());
}

/// Runs itself again, in the environment that Cargo gives a build script.
#[test]
fn a_build_script_instructs_cargo() {
    if env::var_os("AS_BUILD_SCRIPT").is_some() {
        return Builder::new().file("m.asn").include("imports").output("m.rs").compile().unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let path = |file| folder.path().join(file);
    fs::create_dir(path("imports")).unwrap();
    fs::write(path("m.asn"), DEPARTING).unwrap();
    fs::write(path("imports/other.asn"), IMPORTED).unwrap();
    let output = Command::new(env::current_exe().unwrap())
        .args(["--exact", "a_build_script_instructs_cargo", "--nocapture", "--quiet"])
        .current_dir(folder.path())
        .envs([("AS_BUILD_SCRIPT", "1"), ("TARGET", "any"), ("OUT_DIR", "out")])
        .output()
        .unwrap();
    assert!(output.status.success() && path("out/m.rs").is_file(), "{output:?}");
    let stdout = String::from_utf8(output.stdout).unwrap().replace('\\', "/");
    let instructions: Vec<_> = stdout.lines().filter(|it| it.starts_with("cargo::")).collect();
    insta::assert_snapshot!(instructions.join("\n"));
}

/// Runs itself again, as the test above does.
#[cfg(unix)]
#[test]
fn a_file_name_gives_cargo_no_instruction() {
    if env::var_os("AS_BUILD_SCRIPT").is_some() {
        return Builder::new().file(".").check().unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("n.asn"), IMPORTED).unwrap();
    fs::write(folder.path().join("m\ncargo::rustc-cfg=evil\n.asn"), DEPARTING).unwrap();
    let output = Command::new(env::current_exe().unwrap())
        .args(["--exact", "a_file_name_gives_cargo_no_instruction", "--nocapture", "--quiet"])
        .current_dir(folder.path())
        .envs([("AS_BUILD_SCRIPT", "1"), ("TARGET", "any"), ("OUT_DIR", "out")])
        .output()
        .unwrap();
    let stdout = String::from_utf8(output.stdout).unwrap();
    assert!(output.status.success() && stdout.contains("cargo::warning=./m cargo"), "{stdout}");
    assert!(!stdout.contains("\ncargo::rustc-cfg"), "{stdout}");
}

#[test]
fn an_input_is_never_the_output() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) = (folder.path().join("m.asn"), "M DEFINITIONS ::= BEGIN T ::= NULL END");
    std::fs::write(&path, text).unwrap();
    let error = Builder::new().file(folder.path()).output(&path).compile().unwrap_err();
    assert!(error.to_string().contains("part of the schema"), "{error}");
    assert_eq!(std::fs::read_to_string(path).unwrap(), text);
}
