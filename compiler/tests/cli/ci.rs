//! `--allow`, and the recipes of `docs/ci.md`.

use crate::{Project, module};

const DEPARTURES: &str = "T ::= ANY\nU_V ::= NULL";

/// The first code block in `language` that has `words`.
fn recipe(language: &str, words: &str) -> String {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/ci.md"));
    let (page, fence) = (page.unwrap().replace('\r', ""), format!("```{language}\n"));
    let mut blocks = page.split(&fence).skip(1).filter_map(|rest| rest.split("```").next());
    blocks.find(|block| block.contains(words)).unwrap().to_owned()
}

#[test]
fn an_allowed_warning_is_not_shown_and_does_not_fail() {
    let project = Project::new(DEPARTURES);
    project.run("check m.asn --deny-warnings --allow any-type").says(1, "\n1 error\n");
    project.run("check m.asn --deny-warnings --allow any-type --allow underscore").quiet();
    project.run("compile m.asn --strict --allow any-type,underscore").quiet();
    assert_eq!(
        project.run("check m.asn -A any-type,underscore --message-format json").quiet(),
        b""
    );

    let builder = asn1c_rs::Builder::new().file(project.path("m.asn")).deny_warnings(true);
    let builder = builder.allow("any-type");
    assert!(builder.check().is_err());
    builder.allow("underscore").check().unwrap();
}

#[test]
fn errors_and_unknown_codes_cannot_be_allowed() {
    let project = Project::new("T ::= NULL");
    project.run("check m.asn --allow tag-clash").says(2, "only warnings can be allowed");
    project.run("check m.asn --allow any_type").says(2, "did you mean `any-type`?");
    let error = asn1c_rs::Builder::new().file(project.path("m.asn")).allow("unencodable").check();
    assert!(error.unwrap_err().to_string().contains("`unencodable-values`?"));
}

#[test]
fn the_github_job_annotates_paths_of_the_repository() {
    let job = recipe("yaml", "runs-on");
    let arguments = job.lines().find_map(|line| line.split_once("run: asn1c-rs ")).unwrap().1;
    let project = Project::new("");
    project.write("asn1/n.asn", module("N", DEPARTURES));
    for arguments in [arguments, &arguments.replace("asn1/", "./asn1")] {
        let outcome = project.run(arguments);
        assert!(outcome.text().starts_with("::error file=asn1/n.asn,line=2,"), "{outcome:?}");
        assert_eq!(outcome.status, 1);
    }
}

#[test]
fn the_pre_commit_entry_fails_on_a_warning() {
    let entry = recipe("yaml", "repos:");
    let arguments = entry.lines().find_map(|line| line.split_once("entry: asn1c-rs ")).unwrap().1;
    let project = Project::new("");
    project.write("asn1/n.asn", module("N", DEPARTURES));
    project.run(arguments).says(1, "error[any-type]");
}

#[cfg(unix)]
#[test]
fn the_git_hook_judges_what_is_staged() {
    use std::os::unix::fs::PermissionsExt;
    use std::path::Path;
    use std::process::Command;
    use std::{env, fs};

    let project = Project::new("");
    let folder = Path::new(env!("CARGO_BIN_EXE_asn1c-rs")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), env::var("PATH").unwrap());
    let git = |arguments: &str| {
        let mut git = Command::new("git");
        git.env_clear().env("PATH", &path).env("GIT_CONFIG_NOSYSTEM", "1");
        git.args(["-c", "user.name=Test", "-c", "user.email=test@example.com"]);
        let output = git.current_dir(project.path("")).args(arguments.split(' ')).output().unwrap();
        output.status.success().then_some(()).ok_or(String::from_utf8(output.stderr).unwrap())
    };
    git("init").unwrap();
    let hook = ".git/hooks/pre-commit";
    project.write(hook, recipe("sh", "#!/bin/sh"));
    fs::set_permissions(project.path(hook), fs::Permissions::from_mode(0o755)).unwrap();
    git("commit --allow-empty -m unrelated").unwrap();

    project.write("asn1/n.asn", module("N", "T ::= Absent"));
    git("add asn1").unwrap();
    project.write("asn1/n.asn", module("N", "T ::= NULL"));
    let refusal = git("commit -m broken").unwrap_err();
    assert!(refusal.contains("[asn1/n.asn:2:7]"), "{refusal}");
    git("commit -a -m mended").unwrap();
}
