//! Peers in other languages. Each reads lines `JOB MILLISECONDS`, repeats the job for that long, and
//! answers with the seconds that it takes once. It verifies its results before it reads any.

use std::cell::RefCell;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use crate::contest::ROUND_TIME;
use crate::own;

pub struct Peer(RefCell<(Child, BufReader<ChildStdout>)>);

impl Peer {
    fn start(command: &mut Command) -> Self {
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        Self(RefCell::new((child, answers)))
    }

    /// asn1c's code for the personnel record, built with `-O2`, on this BASIC-XER. Gives the indented
    /// XML that it writes for the same value too.
    pub fn asn1c(xml: &[u8]) -> (Self, Vec<u8>) {
        let folder = scratch("asn1c");
        let script = "test peer -nt \"$0\" || { asn1c ../personnel.asn >/dev/null 2>&1 \
                      && rm converter-sample.c && cc -O2 -w -I. -o peer *.c \"$0\"; }";
        let mut build = Command::new("sh");
        build.args(["-c", script]).arg(own("peers/asn1c_peer.c")).current_dir(&folder);
        assert!(build.status().unwrap().success(), "cannot build asn1c's code");
        fs::write(folder.join("record.xml"), xml).unwrap();
        let peer = || {
            let mut peer = Command::new(folder.join("peer"));
            peer.arg(folder.join("record.xml"));
            peer
        };
        let indented = peer().arg("--indent").output().unwrap();
        assert!(indented.status.success(), "asn1c's code cannot indent the record");
        (Self::start(&mut peer()), indented.stdout)
    }

    /// The Java implementation of Fast Infoset, warmed up on this document.
    pub fn java(document: &[u8]) -> Self {
        let file = scratch("java").join("document.finf");
        fs::write(&file, document).unwrap();
        let mut java = Command::new("java");
        java.args(["-XX:+UseSerialGC", "-Xms1g", "-cp", "/usr/share/java/FastInfoset.jar"]);
        Self::start(java.arg(own("peers/FastInfosetTimer.java")).arg(file))
    }

    /// Runs one round of `job`.
    pub fn time(&self, job: &str) -> f64 {
        let (child, answers) = &mut *self.0.borrow_mut();
        writeln!(child.stdin.as_mut().unwrap(), "{job} {}", ROUND_TIME.as_millis()).unwrap();
        let mut answer = String::new();
        answers.read_line(&mut answer).unwrap();
        answer.trim().parse().expect("the peer has failed")
    }
}

fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("OUT_DIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    folder
}
