//! `asn1c-rs fi`

use std::fs;

use super::Project;

const ORDER: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
    <order state=\"open\"><item>widget</item><item>widget</item><!--é--></order>\n";

fn project() -> Project {
    let project = Project::new("");
    project.write("order.xml", ORDER);
    project
}

#[test]
fn xml_comes_back_under_every_option() {
    let project = project();
    let sizes = ["", "--indexing annex-d", "--indexing 0 --utf16"].map(|options| {
        let binary = project.pipe(&format!("fi encode {options}"), ORDER.as_bytes()).quiet();
        assert_eq!(project.pipe("fi decode", &binary).quiet(), ORDER.as_bytes());
        binary.len()
    });
    assert!(sizes.is_sorted_by(|a, b| a < b), "{sizes:?}");
}

#[test]
fn a_vocabulary_is_a_sample_or_a_table() {
    let project = project();
    project.run("fi encode order.xml -o order.finf").quiet();
    project.write("order.tsv", "uri\tu?v=1\nelement-name\t1\t\t\torder\nchunk\t1\twidget\n");
    for file in ["order.xml", "order.finf", "order.tsv"] {
        let binary = project.run(&format!("fi encode order.xml --vocabulary u?v=1={file}")).quiet();
        assert!(!binary.windows(6).any(|it| it == b"widget"), "{file}");
        let decode = format!("fi decode --vocabulary other=order.xml --vocabulary u?v=1={file}");
        assert_eq!(project.pipe(&decode, &binary).quiet(), ORDER.as_bytes());
        project.pipe("fi decode", &binary).says(1, "u?v=1");
    }
    project.write("gap.tsv", "chunk\t1\ta\nchunk\t3\tb\n");
    project.run("fi encode order.xml --vocabulary u=gap.tsv").says(1, "line 2");
    project.run("fi encode order.xml --vocabulary u=order.tsv").says(1, "its URI is");
}

#[test]
fn wrong_usage_and_missing_files_have_status_2() {
    let project = project();
    project.run("fi encode absent.xml").says(2, "cannot read absent.xml");
    project.run("fi decode .").says(2, "cannot read .");
    project.run("fi encode order.xml -o absent/out").says(2, "cannot write absent/out");
    project.run("fi encode --vocabulary order.xml").says(2, "URI=FILE");
    project.run("fi encode --vocabulary a=order.xml --vocabulary b=order.xml").says(2, "only one");
    project.run("fi encode --indexing all").says(2, "annex-d");
}

#[test]
fn a_failed_run_leaves_the_output_as_it_was() {
    let project = project();
    project.write("bad.xml", format!("<a>{}\n  </b>", "x".repeat(300_000)));
    project.write("out", "old");
    project.run("fi encode bad.xml -o out").says(1, "line 2, column 3");
    project.run("fi decode order.xml -o new").says(1, "offset");
    assert_eq!(fs::read(project.path("out")).unwrap(), b"old");
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 4);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = project().command("fi encode order.xml").stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}
