//! `cargo xtask bench limits`: how soon input that is over each limit is refused, under a cap on
//! memory.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use crate::project::{self, Compiler};
use crate::scratch::Scratch;

const CAP_IN_KIB: usize = 1 << 20;
const DEADLINE: Duration = Duration::from_secs(5);

const SCHEMA: &str = "Simple DEFINITIONS ::= BEGIN
IMPORTS Bulky FROM Hostile;
Octets ::= OCTET STRING  Number ::= INTEGER  Oid ::= OBJECT IDENTIFIER  Text ::= UTF8String
Many ::= SEQUENCE OF Bulky
END";

/// What the error must name, the arguments before the input, and the input.
type Case = (&'static str, &'static str, fn() -> Vec<u8>);

const MILLION: usize = 1_000_000;

const CASES: &[Case] = &[
    ("max_depth", "Lists --from ber", || [0x30, 0x80].repeat(MILLION)),
    ("max_depth", "Octets --from ber", || [0x24, 0x80].repeat(MILLION)),
    ("max_depth", "Chain --from uper", || vec![0xFF; MILLION]),
    ("max_depth", "Chain --from oer", || vec![0x80; MILLION]),
    ("max_depth", "Lists --from jer", || vec![b'['; MILLION]),
    ("max_depth", "Grows --from xer", || ("<Grows>".to_owned() + &"<x>".repeat(MILLION)).into()),
    ("max_stack", "Lists --from ber --limit max_depth=1000000", || [0x30, 0x80].repeat(MILLION)),
    ("max_table_memory", "fi decode", || {
        // An element with 200 MB of text in one chunk.
        let length = (200_000_000u32 - 259).to_be_bytes();
        [&[0xE0, 0, 0, 1, 0, 0x3C, 0, b'a', 0x83][..], &length, &vec![b'x'; 200 * MILLION]].concat()
    }),
    ("max_integer_size", "Number --from jer", || vec![b'7'; 50 * MILLION]),
    ("max_integer_size", "Number --from der", || definite(0x02, &vec![1; 10 * MILLION])),
    ("max_arc_size", "Oid --from der", || {
        definite(0x06, &[vec![0x81; 10 * MILLION], vec![1]].concat())
    }),
    ("32 bits", "Grows --from ber", || [vec![0x30, 0x80], vec![0xFF; MILLION]].concat()),
    ("max_real_exponent", "Reals --from jer", || b"[1e99999999999]".into()),
    ("max_real_digits", "Reals --from jer", || format!("[{}0]", "1e19000,".repeat(MILLION)).into()),
    ("max_real_digits", "Reals --from der", || {
        definite(0x30, &[0x09, 0x04, 0x81, 0xA0, 0x00, 0x01].repeat(MILLION))
    }),
    ("max_empty_items", "Nulls --from uper", || [vec![1], vec![0xC4; MILLION]].concat()),
    ("max_item_memory", "Many --from uper", || [vec![0xC4], vec![0; 1 << 15]].concat().repeat(200)),
    ("max_expansion", "Text --from xer", || {
        let double = |n| format!("<!ENTITY e{} '&e{n};&e{n};'>", n + 1);
        let entities: String = (0..40).map(double).collect();
        format!("<!DOCTYPE Text [<!ENTITY e0 'ha'>{entities}]><Text>&e40;</Text>").into()
    }),
    ("max_record_size", "Octets --from ber --all", || definite(0x04, &vec![0; 70 * MILLION])),
    ("max_element_depth", "fi encode", || "<a>".repeat(MILLION).into()),
    ("max_index_expansion", "fi decode", || {
        // An element with 60,000 characters that go in the table, and then their index.
        let start = [0xE0, 0, 0, 1, 0, 0x3C, 0, b'a', 0x93];
        let length = (60_000u32 - 259).to_be_bytes();
        [&start[..], &length, &vec![b'x'; 60_000], &vec![0xA0; MILLION]].concat()
    }),
    ("limit", "check", || module(&format!("T ::= {} NULL", "SET OF ".repeat(100_000)))),
    ("limit", "check", || module(&chain(100_000, |n| format!("T{n} ::= T{}", n + 1), "::= NULL"))),
    ("limit", "check", || {
        let double = |n| {
            format!(
                "T{n}{{X}} ::= SET {{ a [0] T{0}{{SET OF X}}, b [1] T{0}{{SEQUENCE OF X}} }}",
                n + 1
            )
        };
        module(&(chain(40, double, "{X} ::= SET OF X") + " U ::= T0{NULL}"))
    }),
    ("unchecked-constraint", "check --deny-warnings", || {
        module(r#"T ::= IA5String (PATTERN "(a|b)*a(a|b)#(500)")"#)
    }),
];

fn definite(identifier: u8, contents: &[u8]) -> Vec<u8> {
    let length = contents.len().to_be_bytes();
    let length = &length[contents.len().leading_zeros() as usize / 8..];
    [&[identifier, 0x80 | length.len() as u8], length, contents].concat()
}

fn module(assignments: &str) -> Vec<u8> {
    format!("M DEFINITIONS ::= BEGIN\n{assignments}\nEND\n").into()
}

/// `count` assignments, each of which needs the next, and then the `last`.
fn chain(count: usize, link: fn(usize) -> String, last: &str) -> String {
    (0..count).map(|n| link(n) + "\n").collect::<String>() + &format!("T{count} {last}")
}

pub(super) fn run(compiler: &Compiler) -> Result<()> {
    let folder = Scratch::new("limits");
    let hostile = project::read(&project::root().join("tests/schemas/hostile.asn"))?;
    folder.write("schema.asn", &(hostile + SCHEMA))?;
    println!("| limit | command | seconds |\n| --- | --- | ---: |");
    let mut misses = 0;
    for (limit, arguments, input) in CASES {
        std::fs::write(folder.path("input"), input())?;
        let convert =
            if arguments.contains("--from") { "convert -s schema.asn --to xer -t" } else { "" };
        let script = format!("ulimit -v {CAP_IN_KIB}; exec \"$0\" {convert} {arguments} input");
        let mut command = Command::new("sh");
        command.args(["-c", &script]).arg(&compiler.0).current_dir(folder.path(""));
        let start = Instant::now();
        let output = command.stdout(Stdio::null()).output()?;
        let (time, complaint) = (start.elapsed(), String::from_utf8_lossy(&output.stderr));
        println!("| {limit} | {arguments} | {:.2} |", time.as_secs_f64());
        let is_named = complaint.replace('-', "_").contains(&limit.replace('-', "_"));
        if output.status.code() != Some(1) || !is_named || time > DEADLINE {
            println!("MISSED, with {}: {complaint:.300}", output.status);
            misses += 1;
        }
    }
    ensure!(misses == 0, "{misses} inputs are not refused as they should be");
    Ok(())
}
