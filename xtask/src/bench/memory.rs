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

/// What one conversion did.
struct Run {
    status: Option<i32>,
    lines: u64,
    seconds: f64,
    peak: u64,
}

pub(super) fn run(compiler: &Compiler, megabytes: u64) -> Result<()> {
    let (block, calls_in_block) = calls();
    let blocks = megabytes.saturating_mul(MEGABYTE).div_ceil(block.len() as u64);
    let Run { status, lines, seconds, peak } =
        convert(compiler, &[], (0..blocks).map(|_| &block[..]))?;
    ensure!(status == Some(0), "the conversion failed");
    let calls = blocks * calls_in_block;
    ensure!(lines == calls, "{calls} records went in, but {lines} came out");
    let size = in_megabytes(blocks * block.len() as u64);
    println!("{size:.0} MB of BER to JER: {calls} records in {seconds:.1} s");
    println!("{:.1} MB/s, peak memory {:.1} MB", size / seconds, in_megabytes(peak));
    keep_going(compiler, &block, 1_000_000 / calls_in_block)
}

/// A million records, of which three have one bad octet each.
fn keep_going(compiler: &Compiler, block: &[u8], blocks: u64) -> Result<()> {
    // The tag of the record, that of its `id`, and a digit of its `caller`.
    let damaged = [(0, 0x31), (2, 0x04), (10, b'x')].map(|(at, octet)| {
        let mut block = block.to_vec();
        block[at] = octet;
        block
    });
    let places = [0, blocks / 2, blocks - 1];
    let input = (0..blocks).map(|index| {
        places.iter().position(|&it| it == index).map_or(block, |which| &damaged[which][..])
    });
    let Run { status, lines, seconds, peak } = convert(compiler, &["--keep-going"], input)?;
    ensure!((status, lines) == (Some(1), 999_997), "{lines} records came out, status {status:?}");
    println!("a million records with three damaged: {lines} in {seconds:.1} s");
    println!("peak memory {:.1} MB", in_megabytes(peak));
    Ok(())
}

/// Fails if the conversion takes too much memory.
fn convert<'b>(
    Compiler(binary): &Compiler,
    flags: &[&str],
    mut blocks: impl Iterator<Item = &'b [u8]>,
) -> Result<Run> {
    let schema = project::target().join("calls.asn");
    fs::write(&schema, SCHEMA)?;
    let start = Instant::now();
    let mut child = Command::new(binary)
        .args(["convert", "--all", "--from", "ber", "--to", "jer", "-t", "Call", "-s"])
        .arg(schema)
        .args(flags)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).context("no pipes")?;
    let counter = thread::spawn(move || {
        BufReader::new(output).split(b'\n').try_fold(0_u64, |count, line| line.map(|_| count + 1))
    });
    blocks.try_for_each(|block| input.write_all(block))?;
    // The figure goes with the process, which by now has read all but a pipeful.
    let peak = peak_memory(child.id())?;
    drop(input);
    let (status, seconds) = (child.wait()?.code(), start.elapsed().as_secs_f64());
    let lines = counter.join().ok().context("cannot count the output")??;
    let (held, most) = (in_megabytes(peak), in_megabytes(MOST_MEMORY));
    ensure!(peak < MOST_MEMORY, "the conversion held {held:.1} MB, which is over {most} MB");
    Ok(Run { status, lines, seconds, peak })
}

fn in_megabytes(bytes: u64) -> f64 {
    bytes as f64 / MEGABYTE as f64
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
