//! `cargo xtask conformance`: the compiler and its output against cases, modules and data that
//! others wrote, which lie in `../shared`.

mod cases;
mod corpus;
mod exer;
mod fi;
mod outline;
mod pkix;
mod round_trip;
mod styles;
mod traffic;

use std::time::Instant;

use anyhow::{Result, ensure};
use clap::{Args, ValueEnum};

use crate::project::{self, Compiler};

/// The encoding rules that the runtime has.
const RULES: &[&str] =
    &["ber", "cer", "der", "xer", "cxer", "exer", "fi", "uper", "aper", "oer", "coer", "jer"];

/// What to check.
#[derive(Args, Default)]
pub(crate) struct Selection {
    /// The one part to run [default: all]
    part: Option<Part>,
    /// Only the cases or corpus sets with this in their names
    #[arg(default_value = "", hide_default_value = true)]
    only: String,
    /// As in CI: take each type through a third of the rules, and do not build NR RRC, the largest set
    #[arg(long)]
    brief: bool,
}

impl Selection {
    /// What fits in the time that CI has.
    pub(crate) fn brief() -> Self {
        Self { brief: true, ..Self::default() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Part {
    /// The cases, through `asn1c-rs convert` and `check`
    Cases,
    /// The cases, through generated code
    Generated,
    /// Root certificates with the modules of RFC 5280, beside `openssl x509`
    X509,
    /// Streamed messages of `openssl cms` with the modules of RFC 5652 and RFC 5911
    Cms,
    /// Root certificates, their typed extensions and an explicit curve with the modules of RFC 5912
    Rfc5912,
    /// NGAP, NR RRC and IEEE 1609.2 messages that other implementations wrote
    Traffic,
    /// CAP alerts and the encodings of Titan in EXTENDED-XER, through generated code
    Exer,
    /// Fast Infoset documents of other encoders, and the example of X.891 Annex D
    Fi,
    /// Sampled values of every type of every published module survive every set of rules
    RoundTrip,
    /// Every set of published modules compiles, whole, to Rust without a warning
    Corpus,
    /// An S1SetupRequest that is built from its values in style 2 has the octets of style 1
    S1Setup,
    /// Sampled values of some types of every published set have the same octets in both styles (slow: only if named)
    Styles,
}

/// Runs each selected part, even after one has failed.
pub(crate) fn run(Selection { part, only, brief }: &Selection) -> Result<()> {
    ensure!(project::shared().is_dir(), "there is no {}", project::shared().display());
    let compiler = Compiler::build()?;
    let mut failed = Vec::new();
    let is_selected = |it: &&Part| part.map_or(**it != Part::Styles, |part| part == **it);
    for part in Part::value_variants().iter().filter(is_selected) {
        let name = format!("{part:?}").to_lowercase();
        println!("== conformance {name}");
        let start = Instant::now();
        let result = match part {
            Part::Cases => cases::through_command_line(&compiler, only),
            Part::Generated => cases::through_generated_code(&compiler, only),
            Part::X509 => pkix::x509(&compiler),
            Part::Cms => pkix::cms(&compiler),
            Part::Rfc5912 => pkix::rfc5912(&compiler),
            Part::Traffic => traffic::check(only),
            Part::Exer => exer::check(&compiler),
            Part::Fi => fi::check(&compiler, only),
            Part::RoundTrip => round_trip::check(only, *brief),
            Part::Corpus => corpus::check(&compiler, only, *brief),
            Part::S1Setup => styles::s1_setup(&compiler),
            Part::Styles => styles::compare(&compiler, only),
        };
        match result {
            Ok(()) => println!("ok in {:.0?}", start.elapsed()),
            Err(error) => {
                println!("FAILED: {error:#}");
                failed.push(name);
            }
        }
    }
    ensure!(failed.is_empty(), "these parts failed: {}", failed.join(", "));
    Ok(())
}
