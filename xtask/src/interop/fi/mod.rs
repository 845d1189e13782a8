//! XML documents go to and from the Java reference implementation as Fast Infoset.

mod documents;
mod orders;

use std::fs;

use anyhow::{Context, Result, anyhow, ensure};
use asn1c_rs_runtime::Options;
use asn1c_rs_runtime::fi::document::Indexing;
use asn1c_rs_runtime::fi::text;

use super::peer::{self, Process};
use crate::judge::{Judge, Likeness};
use crate::project;

/// The name of this row.
pub(super) const NAME: &str = "documents fi java";

const RANDOM_DOCUMENTS: u64 = 500;

pub(super) fn run() -> Result<()> {
    let mut parties = Parties { java: peer::java()?, judge: Judge::start()? };
    let alerts = project::list(&project::shared().join("vectors/exer/cap/alerts"))?;
    for alert in &alerts {
        parties.exchange(&fs::read(alert)?).with_context(|| alert.display().to_string())?;
    }
    for seed in 0..RANDOM_DOCUMENTS {
        let xml = documents::random(seed);
        parties.exchange(xml.as_bytes()).with_context(|| format!("seed {seed}: {xml:.600}"))?;
    }
    println!("{} CAP alerts and {RANDOM_DOCUMENTS} random documents agree both ways", alerts.len());

    let (xml, mut ours) = (orders::records(), Vec::new());
    text::encode(xml.as_bytes(), &mut ours, &Options::new())?;
    let theirs = parties.ask("xml", "fi", xml.as_bytes())?;
    let (ours, theirs) = (ours.len(), theirs.len());
    println!("{} octets of records: ours has {ours}, and Java's {theirs}", xml.len());
    ensure!(ours <= theirs, "our encoding is the larger");
    Ok(())
}

struct Parties {
    java: Process,
    judge: Judge,
}

impl Parties {
    fn ask(&mut self, from: &str, to: &str, input: &[u8]) -> Result<Vec<u8>> {
        self.java.convert(from, to, input)?.map_err(|reason| anyhow!("Java says: {reason:.300}"))
    }

    fn exchange(&mut self, xml: &[u8]) -> Result<()> {
        for (form, indexing) in [("fi", Indexing::DEFAULT), ("fi-utf16", Indexing::ANNEX_D)] {
            let (mut options, mut ours, mut read) = (Options::new(), Vec::new(), Vec::new());
            options.fi.set_indexing(indexing).set_utf16(form == "fi-utf16");
            text::encode(xml, &mut ours, &options)?;
            let returned = self.ask("fi", "xml", &ours)?;
            (self.judge.require(Likeness::Loose, xml, &returned))
                .with_context(|| format!("Java reads our {form}"))?;

            text::decode(self.ask("xml", form, xml)?.as_slice(), &mut read, &options)?;
            (self.judge.require(Likeness::Loose, &read, xml))
                .with_context(|| format!("we read Java's {form}"))?;
        }
        Ok(())
    }
}
