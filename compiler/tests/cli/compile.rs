//! `compile`

use std::fs::{self, File};
use std::time::SystemTime;

use crate::{Project, module};

const POINT: &str = "Point ::= SEQUENCE { x INTEGER, y INTEGER }";

#[test]
fn a_file_gets_what_standard_output_does() {
    let project = Project::new(POINT);
    let rust = String::from_utf8(project.run("compile m.asn").quiet()).unwrap();
    assert!(rust.contains("pub mod m") && rust.contains("pub struct Point"), "{rust}");
    assert_eq!(project.run("compile m.asn -o out.rs").quiet(), b"");
    assert_eq!(fs::read_to_string(project.path("out.rs")).unwrap(), rust);
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 2, "a draft is left behind");
}

#[test]
fn the_order_of_files_does_not_matter() {
    let project = Project::new("IMPORTS Point FROM N;\nPath ::= SEQUENCE OF Point");
    project.write("n.asn", module("N", POINT));
    let [one, other] =
        ["m.asn n.asn", "n.asn m.asn"].map(|it| project.run(&format!("compile {it}")));
    assert_eq!(one.quiet(), other.quiet());
}

#[test]
fn current_output_is_not_touched() {
    let project = Project::new(POINT);
    project.run("compile m.asn -o out.rs").quiet();
    let file = File::options().write(true).open(project.path("out.rs")).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
    project.run("compile m.asn -o out.rs").quiet();
    let modified = project.path("out.rs").metadata().unwrap().modified().unwrap();
    assert_eq!(modified, SystemTime::UNIX_EPOCH);
}

#[test]
fn a_failed_run_leaves_the_old_output() {
    let project = Project::new("T ::= Missing");
    project.write("out.rs", "old");
    project.run("compile m.asn -o out.rs").says(1, "Missing");
    assert_eq!(fs::read(project.path("out.rs")).unwrap(), b"old");
}

#[test]
fn check_compares_and_writes_nothing() {
    let project = Project::new(POINT);
    project.run("compile m.asn -o out.rs --check").says(1, "out.rs is out of date");
    assert!(!project.path("out.rs").exists());
    project.run("compile m.asn -o out.rs").quiet();
    project.run("compile m.asn -o out.rs --check").quiet();
}

#[test]
fn output_that_cannot_be_written_has_status_2() {
    Project::new(POINT).run("compile m.asn -o absent/out.rs").says(2, "cannot write absent/out.rs");
}

#[cfg(unix)]
#[test]
fn a_symbolic_link_is_written_through() {
    let project = Project::new(POINT);
    project.write("real.rs", "old");
    std::os::unix::fs::symlink("real.rs", project.path("link.rs")).unwrap();
    project.run("compile m.asn -o link.rs").quiet();
    assert!(project.path("link.rs").is_symlink());
    project.run("compile m.asn -o real.rs --check").quiet();
}
