//! Compares XML documents with expat, which shares nothing with the runtime.

use std::process::Command;

use anyhow::{Result, anyhow, ensure};

use crate::interop::difference;
use crate::interop::peer::{Process, driver};

/// How alike two documents must be.
#[derive(Clone, Copy)]
pub(crate) enum Likeness {
    /// The same items in the same order.
    Exact,
    /// CDATA sections are only text, and the namespace declarations of a tag have no order.
    Loose,
}

pub(crate) struct Judge(Process);

impl Judge {
    pub(crate) fn start() -> Result<Self> {
        Process::start(Command::new("python3").arg(driver("expat_peer.py"))).map(Self)
    }

    pub(crate) fn require(&mut self, likeness: Likeness, ours: &[u8], theirs: &[u8]) -> Result<()> {
        let (ours, theirs) = (self.items(likeness, ours)?, self.items(likeness, theirs)?);
        ensure!(ours == theirs, "{}", difference(&ours, &theirs));
        Ok(())
    }

    fn items(&mut self, likeness: Likeness, xml: &[u8]) -> Result<String> {
        let form = match likeness {
            Likeness::Exact => "exact",
            Likeness::Loose => "loose",
        };
        let items = self.0.convert("xml", form, xml)?;
        Ok(String::from_utf8(items.map_err(|reason| anyhow!("expat says: {reason}"))?)?)
    }
}
