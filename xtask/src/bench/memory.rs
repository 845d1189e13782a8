//! `cargo xtask bench memory`: streams call records through `convert --all`, and reports the most
//! memory that it held. Linux keeps that figure in `/proc`.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::time::Instant;
use std::{fs, thread};

use anyhow::{Context, Result, ensure};

use crate::project::{self, Compiler};

const MEGABYTE: u64 = 1_000_000;
const MOST_MEMORY: u64 = 50 * MEGABYTE;

const SCHEMA: &str = "Calls DEFINITIONS AUTOMATIC TAGS ::= BEGIN
Call ::= SEQUENCE { id INTEGER, caller NumericString, seconds INTEGER, trace OCTET STRING }
END
";

pub(super) fn run(Compiler(binary): &Compiler, megabytes: u64) -> Result<()> {
    let schema = project::target().join("calls.asn");
    fs::write(&schema, SCHEMA)?;
    let (block, calls_in_block) = calls();
    let blocks = megabytes.saturating_mul(MEGABYTE).div_ceil(block.len() as u64);

    let start = Instant::now();
    let mut child = Command::new(binary)
        .args(["convert", "--all", "--from", "ber", "--to", "jer", "-t", "Call", "-s"])
        .arg(schema)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).context("no pipes")?;
    let counter = thread::spawn(move || {
        BufReader::new(output).split(b'\n').try_fold(0_u64, |count, line| line.map(|_| count + 1))
    });
    (0..blocks).try_for_each(|_| input.write_all(&block))?;
    // The figure goes with the process, which by now has read all but a pipeful.
    let peak = peak_memory(child.id())?;
    drop(input);
    ensure!(child.wait()?.success(), "the conversion failed");
    let seconds = start.elapsed().as_secs_f64();
    let lines = counter.join().ok().context("cannot count the output")??;
    let calls = blocks * calls_in_block;
    ensure!(lines == calls, "{calls} records went in, but {lines} came out");

    let megabytes = |bytes: u64| bytes as f64 / MEGABYTE as f64;
    let size = megabytes(blocks * block.len() as u64);
    println!("{size:.0} MB of BER to JER: {calls} records in {seconds:.1} s");
    println!("{:.1} MB/s, peak memory {:.1} MB", size / seconds, megabytes(peak));
    ensure!(peak < MOST_MEMORY, "that is over {} MB", megabytes(MOST_MEMORY));
    Ok(())
}

/// Records of indefinite length with filler between them, and how many they are.
fn calls() -> (Vec<u8>, u64) {
    const COUNT: u64 = 10_000;
    let (mut random, mut block) = (fastrand::Rng::with_seed(1), Vec::new());
    for _ in 0..COUNT {
        let id = random.u32(1 << 24..1 << 31).to_be_bytes().to_vec();
        let caller = (0..12).map(|_| random.u8(b'0'..=b'9')).collect();
        let trace = (0..random.u8(..128)).map(|_| random.u8(..)).collect();
        block.extend([0x30, 0x80]);
        for (tag, contents) in (0x80..).zip([id, caller, vec![random.u8(..128)], trace]) {
            block.extend([tag, contents.len() as u8]);
            block.extend(contents);
        }
        block.extend([0x00, 0x00]);
        block.resize(block.len().next_multiple_of(8), 0xFF);
    }
    (block, COUNT)
}

/// The largest resident set that a running process has had, in bytes.
fn peak_memory(process: u32) -> Result<u64> {
    let status = project::read(format!("/proc/{process}/status").as_ref())?;
    let figure = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    Ok(figure.context("the process has no VmHWM")?.trim().parse::<u64>()? * 1024)
}
