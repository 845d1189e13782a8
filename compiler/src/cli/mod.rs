//! The command line. It is public for the binary alone, and no part of the library's API.

mod armour;
mod check;
mod compat;
mod compile;
mod completions;
mod convert;
mod damage;
mod destination;
mod dump;
mod fi;
mod format;
mod hints;
mod input;
mod inspect;
mod layout;
mod limits;
mod progress;
mod records;
mod sample;
mod schema;
mod streams;
mod value_batches;
mod warnings;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{Error, threads};

/// An ASN.1 compiler that emits Rust, checks modules and converts encoded data
#[derive(Parser)]
#[command(name = "asn1c-rs", version, after_help = AFTER_HELP)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Examples:
  asn1c-rs check asn1/
  asn1c-rs compile asn1/ -o src/schema.rs
  asn1c-rs convert -s asn1/ -t Certificate --from der --to xer cert.der

Exit status:
  0  done
  1  the schema or the data is at fault, or `compat` found a break
  2  wrong usage, or a file cannot be read or written";

#[derive(Subcommand)]
enum Command {
    Compile(compile::Compile),
    Check(check::Check),
    Compat(compat::Compat),
    Convert(convert::Convert),
    Dump(dump::Dump),
    Sample(sample::Sample),
    Inspect(inspect::Inspect),
    Fi(fi::Fi),
    Completions(completions::Completions),
}

/// How a command ends when it has nothing more to say.
#[derive(Clone, Copy)]
enum Status {
    Done = 0,
    InvalidInput = 1,
    Failed = 2,
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let Arguments { command } = Arguments::parse();
    let result = threads::on_large_stack(|| match command {
        Command::Compile(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Compat(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Dump(command) => command.run(),
        Command::Sample(command) => command.run(),
        Command::Inspect(command) => command.run(),
        Command::Fi(command) => command.run(),
        Command::Completions(command) => command.run(),
    });
    ExitCode::from(result.unwrap_or_else(|error| fail(&error)) as u8)
}

fn fail(error: &Error) -> Status {
    streams::tell(format_args!("error: {error}\n"));
    if error.is_invalid_input() { Status::InvalidInput } else { Status::Failed }
}
