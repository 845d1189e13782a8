//! The documents of `vectors/fast-infoset`, through `asn1c-rs fi` wherever it can be told enough.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use asn1c_rs_runtime::fi::document::{Algorithm, Name, Reader, Table, Vocabulary};
use asn1c_rs_runtime::fi::text;
use asn1c_rs_runtime::{ErrorKind, Options};

use crate::judge::{Judge, Likeness};
use crate::project::{self, Compiler};
use crate::scratch::Scratch;

pub(super) fn check(compiler: &Compiler, only: &str) -> Result<()> {
    let root = project::shared().join("vectors/fast-infoset");
    let mut files = Vec::new();
    for entry in project::list(&root)? {
        files.extend(if entry.is_dir() { project::list(&entry)? } else { vec![entry] });
    }
    files.retain(|it| it.extension().is_some_and(|it| it == "finf"));
    files.retain(|it| it.strip_prefix(&root).is_ok_and(|it| it.to_string_lossy().contains(only)));
    ensure!(!files.is_empty(), "no vector has {only:?} in its name");
    let (mut judge, mut failures) = (Judge::start()?, 0);
    for file in &files {
        let name = file.file_stem().unwrap_or_default().to_string_lossy();
        if let Err(error) = (Vector { compiler, file, name: &name }).check(&mut judge) {
            println!("{name}: {error:#}");
            failures += 1;
        }
    }
    ensure!(failures == 0, "{failures} of {} vectors failed", files.len());
    println!("{} vectors", files.len());
    Ok(())
}

struct Vector<'a> {
    compiler: &'a Compiler,
    file: &'a Path,
    name: &'a str,
}

impl Vector<'_> {
    fn check(&self, judge: &mut Judge) -> Result<()> {
        let (binary, expected) = (fs::read(self.file)?, self.expected()?);
        let mut options = Options::new();
        let decoded = match self.name {
            "app-alphabet-java" => return refuse_misnumbered_alphabets(&binary),
            "external-large" => {
                options.fi.register("urn:example:vocab:large", large_vocabulary()?);
                decode(&binary, &options)?
            }
            "app-algorithm" => {
                ensure!(decode(&binary, &options).is_err(), "it is read without its algorithm");
                options.fi.register_algorithm("urn:example:algorithm:reverse", Reverse);
                decode(&binary, &options)?
            }
            _ => self.run(&["decode"], self.file)?,
        };
        judge.require(Likeness::Exact, &decoded, expected.as_bytes())?;
        self.check_header(&binary)?;

        let scratch = Scratch::new("fi");
        scratch.write("in.xml", &expected)?;
        let encoded = self.run(&["encode", "--indexing", "annex-d"], &scratch.path("in.xml"))?;
        if self.name.starts_with("UBL") {
            let same = encoded.iter().zip(&binary).take_while(|(a, b)| a == b).count();
            ensure!(encoded == binary, "our encoding differs from offset {same} on");
            println!("{}: our {same} octets are those of X.891 Annex D", self.name);
        }
        fs::write(scratch.path("out.finf"), encoded)?;
        let returned = self.run(&["decode"], &scratch.path("out.finf"))?;
        judge.require(Likeness::Exact, &returned, expected.as_bytes()).context("from our encoding")
    }

    /// The XML that a decoder that follows the standard gives.
    fn expected(&self) -> Result<String> {
        let name = self.name.trim_end_matches("-refvocab");
        let xml = project::read(&self.file.with_file_name(format!("{name}.xml")))?;
        Ok(match name {
            "UBL-example" => xml.split_once("-->").context("no licence comment")?.1.into(),
            "doctype-ids-swapped" => {
                let (public, system) = ("\"-//EXAMPLE//DTD A//EN\"", "\"a.dtd\"");
                xml.replace(&format!("{public} {system}"), &format!("{system} {public}"))
            }
            "alphabet-numeric-exponent-java" => xml.replace('E', "e"),
            _ => xml,
        })
    }

    /// What the XML does not show.
    fn check_header(&self, binary: &[u8]) -> Result<()> {
        let header = || Reader::new(binary, &Options::new()).map(|reader| reader.header().clone());
        match self.name {
            "properties" => {
                let it = header()?;
                let found = (it.encoding.as_deref(), it.standalone, it.version.as_deref());
                ensure!(found == (Some("UTF-8"), Some(true), Some("1.0")), "it has {found:?}");
            }
            "xml-declaration" => ensure!(header()?.declaration == Some(Default::default())),
            "additional-data" => {
                let data = header()?.additional_data;
                let found: Vec<_> = data.iter().map(|it| (&*it.uri, &*it.octets)).collect();
                let wanted = [("urn:example:one", &[1, 2, 3][..]), ("urn:example:two", &[0; 70])];
                ensure!(found == wanted, "it has {found:?}");
            }
            _ => {}
        }
        Ok(())
    }

    fn run(&self, arguments: &[&str], input: &Path) -> Result<Vec<u8>> {
        let mut command = Command::new(&self.compiler.0);
        command.arg("fi").args(arguments).arg(input);
        let table: PathBuf = self.file.with_extension("vocab.tsv");
        if table.exists() {
            let rows = project::read(&table)?;
            let uri = rows.lines().find_map(|row| row.strip_prefix("uri\t")).context("no URI")?;
            command.arg(format!("--vocabulary={uri}={}", table.display()));
        }
        let output = command.output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        Ok(output.stdout)
    }
}

fn decode(binary: &[u8], options: &Options) -> asn1c_rs_runtime::Result<Vec<u8>> {
    let mut xml = Vec::new();
    text::decode(binary, &mut xml, options).map(|()| xml)
}

/// Java numbers them from 33, and X.891 from 16.
fn refuse_misnumbered_alphabets(binary: &[u8]) -> Result<()> {
    let (mut options, mut builder) = (Options::new(), Vocabulary::builder());
    builder.push(Table::Alphabet, "ACGT")?;
    builder.push(Table::Alphabet, "01")?;
    options.fi.register("urn:example:vocab:alphabets", builder.build());
    let error = decode(binary, &options).err().context("it is accepted")?;
    ensure!(error.kind() == ErrorKind::Malformed && error.message().contains("33"), "{error}");
    Ok(())
}

fn large_vocabulary() -> Result<Vocabulary> {
    let mut builder = Vocabulary::builder();
    for index in 1..=1 << 20 {
        let name = format!("n{index}");
        builder.push_element(Name::local(&name))?;
        builder.push_attribute(Name::local(&name))?;
        builder.push(Table::AttributeValue, &format!("v{index}"))?;
        builder.push(Table::Chunk, &format!("c{index}"))?;
    }
    Ok(builder.build())
}

/// ASCII text backwards.
struct Reverse;

impl Algorithm for Reverse {
    fn encode(&self, text: &str, octets: &mut Vec<u8>) -> Result<(), String> {
        octets.extend(text.bytes().rev());
        Ok(())
    }

    fn decode(&self, octets: &[u8], text: &mut String) -> Result<(), String> {
        text.extend(octets.iter().rev().map(|&octet| char::from(octet)));
        Ok(())
    }
}
