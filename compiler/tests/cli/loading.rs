//! Which files are read, and how.

use crate::{Project, module};

#[test]
fn a_folder_stands_for_its_asn1_files_and_each_counts_once() {
    let project = Project::new("IMPORTS U FROM N;\nT ::= U");
    project.write("n.ASN1", module("N", "U ::= NULL"));
    project.write("notes.txt", "no ASN.1");
    project.write("old/n.asn", "no ASN.1");
    project.run("check . m.asn old/../m.asn -I .").quiet();
}

#[test]
fn what_cannot_be_read_has_status_2() {
    let project = Project::new("T ::= NULL");
    project.write("empty/notes.txt", "");
    project.run("check absent.asn").says(2, "cannot read absent.asn");
    project.run("check m.asn -I absent").says(2, "cannot read absent");
    project.run("check empty").says(2, "no .asn or .asn1 file");
}

#[test]
fn imports_are_found_by_module_name_and_followed() {
    let project = Project::new("IMPORTS U FROM N;\nT ::= U");
    project.write("first/N.asn", module("Other", "IMPORTS U FROM N; broken"));
    project.write("first/rfc1.txt", module("N", "IMPORTS V FROM O;\nU ::= V"));
    project.write("second/N.asn", module("N", "Older ::= NULL"));
    project.write("second/z.asn", module("M", "Stale ::= NULL") + &module("O", "V ::= NULL"));
    assert_eq!(project.run("check m.asn").status, 1);
    project.run("check m.asn -I first -I second").quiet();
    assert_eq!(project.run("check m.asn -I second -I first").status, 1);
}
