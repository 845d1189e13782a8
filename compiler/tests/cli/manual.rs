//! Runs the shell examples of the README and the manual, among files that suit them.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::{Project, module};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

const READING: &str = "T ::= SEQUENCE { n INTEGER }
    Reading ::= SEQUENCE {
        level  INTEGER { low(0) },
        flags  BIT STRING { urgent(0) } OPTIONAL,
        note   IA5String OPTIONAL,
        inner  OCTET STRING (CONTAINING CHOICE { count INTEGER }) OPTIONAL
    }";

fn project() -> Project {
    let project = Project::new(READING);
    project.write(
        "reading.der",
        b"\x30\x17\x02\x01\0\x03\x02\x07\x80\x16\x09two\nlines\x04\x03\x02\x01\x05",
    );
    let schemas = [
        ("cms/m.asn", "ContentInfo"),
        ("cdr.asn", "CallRecord"),
        ("pkix/m.asn", "Certificate"),
        ("stock.asn", "Stock"),
        ("asn1/m.asn", "Message"),
    ];
    for (file, name) in schemas {
        project.write(file, module("M", &format!("{name} ::= NULL")));
    }
    for file in ["in.ber", "calls.ber", "stock.der", "src/lib.rs"] {
        project.write(file, b"\x05\0");
    }
    project.write("bundle.pem", "-----BEGIN CERTIFICATE-----\nBQA=\n-----END CERTIFICATE-----\n");
    project.write("38331.txt", format!("Prose\n-- ASN1START\n{}-- ASN1STOP\n", module("R", "")));
    project.write("order.xml", "<order/>");
    project.write("v1.asn", module("M", "Age ::= INTEGER (0..100)"));
    project.write("v2.asn", module("M", "Age ::= INTEGER (0..200)"));
    project.write(".local/share/bash-completion/completions/other", "");
    std::os::unix::fs::symlink(Path::new(ROOT).join("asn1-modules"), project.path("asn1-modules"))
        .unwrap();
    project
}

/// Whether `script` succeeds, and all that it prints.
fn shell(project: &Project, script: &str) -> (bool, String) {
    let folder = Path::new(env!("CARGO_BIN_EXE_asn1c-rs")).parent().unwrap();
    // The old version is at hand without Git, and `cargo xtask package` tries what needs Cargo.
    let script = script.replace("../base/", "");
    let script = format!("git() {{ :; }}; cargo() {{ :; }}; exec 2>&1\n{script}");
    let mut shell = Command::new("sh");
    shell.args(["-ec", &script]).current_dir(project.path("")).env("HOME", project.path(""));
    shell.env("PATH", format!("{}:{}", folder.display(), env::var("PATH").unwrap()));
    let output = shell.env_remove("CLICOLOR_FORCE").output().unwrap();
    (output.status.success(), String::from_utf8_lossy(&output.stdout).into_owned())
}

#[test]
fn every_shell_example_works() {
    let pages = fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|it| it.unwrap().path());
    let pages = pages.chain([Path::new(ROOT).join("README.md")]);
    let manual: String = pages.map(|page| fs::read_to_string(page).unwrap()).collect();
    let blocks = |fence| manual.split(fence).skip(1).filter_map(|rest| rest.split("```").next());
    let project = project();
    // The Git hook has a test of its own.
    for script in blocks("```sh\n").filter(|script| !script.starts_with("#!")) {
        let (succeeds, output) = shell(&project, script);
        assert!(succeeds, "{script}\n{output}");
    }
    let steps: Vec<_> = blocks("```console\n").flat_map(|block| block[2..].split("\n$ ")).collect();
    assert!(!steps.is_empty());
    for step in steps {
        let (command, shown) = step.split_once('\n').unwrap_or((step, ""));
        let (succeeds, output) = shell(&project, command);
        assert!(output.starts_with(shown), "{command}\n{output}");
        assert_eq!(succeeds, !shown.contains("error["), "{command}\n{output}");
    }
}
