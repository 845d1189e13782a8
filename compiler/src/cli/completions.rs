//! `asn1c-rs completions`

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Arguments, Status, streams};
use crate::Error;

/// Print a script with which a shell completes commands and options
#[derive(Args)]
#[command(after_help = "\
Examples:
  asn1c-rs completions bash > ~/.local/share/bash-completion/completions/asn1c-rs
  asn1c-rs completions fish > ~/.config/fish/completions/asn1c-rs.fish")]
pub(super) struct Completions {
    /// The shell that will read the script
    shell: Shell,
}

impl Completions {
    pub(super) fn run(self) -> Result<Status, Error> {
        // clap_complete panics if a write fails, as it does on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "asn1c-rs", &mut script);
        streams::write(None, &script)?;
        Ok(Status::Done)
    }
}
