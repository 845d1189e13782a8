//! Both styles of generated code read and write the same octets.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use asn1c_rs::workbench::Schema;
use asn1c_rs_runtime::Rules;

use crate::project::{self, Compiler};
use crate::scratch::Scratch;

/// How many values of each type are drawn.
const SAMPLES: u64 = 20;

/// How many types of each set are compared, unless `TYPES` in the environment says. All of them
/// take about an hour to build.
const TYPES: usize = 12;

pub(super) fn s1_setup(compiler: &Compiler) -> Result<()> {
    let (scratch, set) =
        (Scratch::driver("s1_setup")?, project::shared().join("corpus/modules/3gpp-s1ap"));
    for style in ["1", "2"] {
        let flags = [
            "--style",
            style,
            "--root",
            "S1AP-PDU",
            "--root",
            "S1AP-ELEMENTARY-PROCEDURES.s1Setup",
        ];
        scratch.write(&format!("src/style_{style}.rs"), &compiler.compile_with(&set, &flags)?)?;
    }
    project::run(&mut Command::new(scratch.build()?))
}

/// Builds a program for each set, which relays sampled values through both styles.
pub(super) fn compare(compiler: &Compiler, only: &str) -> Result<()> {
    let sets = project::corpus(only)?;
    let counts = project::in_parallel(&sets, |set| {
        compare_set(compiler, set).with_context(|| format!("in {}", set.display()))
    })?;
    let count = counts.into_iter().sum::<Result<usize>>()?;
    println!("{count} values in {} sets have the same octets in both styles", sets.len());
    Ok(())
}

fn compare_set(compiler: &Compiler, set: &Path) -> Result<usize> {
    let name = set.file_name().context("a set has no name")?.to_string_lossy().replace('.', "-");
    let scratch = Scratch::driver_named("styles", &format!("styles-{name}"))?;
    let schema = Schema::load([set])?;
    let assigned = |style| schema.types_in_style(style).into_iter().filter(|ty| ty.is_assigned);
    let all: Vec<_> = assigned(1).zip(assigned(2)).collect();
    let wanted = std::env::var("TYPES").map_or(Ok(TYPES), |count| count.parse())?;
    let pairs = all.iter().step_by(all.len().div_ceil(wanted.max(1)).max(1));
    for style in ["1", "2"] {
        let roots = pairs.clone().flat_map(|(first, _)| ["--root", &first.name]);
        let flags: Vec<_> = ["--style", style].into_iter().chain(roots).collect();
        scratch.write(&format!("src/style_{style}.rs"), &compiler.compile_with(set, &flags)?)?;
    }
    let (mut bench, mut table, mut samples) = (schema.workbench(), String::new(), String::new());
    for (at, (first, second)) in pairs.enumerate() {
        let [one, two] = [&first.rust_path, &second.rust_path];
        writeln!(table, "({:?}, relay::<style_1::{one}>, relay::<style_2::{two}>),", first.name)?;
        for seed in 0..SAMPLES {
            let value = bench.sample(first, Rules::Ber, seed).context("there is no sample")?;
            let octets = bench.encode(first, Rules::Ber, &value)?;
            write!(samples, "{at} ")?;
            octets.iter().try_for_each(|octet| write!(samples, "{octet:02X}"))?;
            samples.push('\n');
        }
    }
    scratch.write("src/types.rs", &format!("&[{table}]"))?;
    let path = scratch.write("samples.txt", &samples)?;
    project::run(Command::new(scratch.build()?).arg(path))?;
    Ok(samples.lines().count())
}
