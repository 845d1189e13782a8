//! The command line. It is public for the binary alone, and no part of the library's API.

mod check;
mod compile;
mod convert;
mod fi;
mod inspect;
mod sample;
mod schema;
mod streams;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::{Error, driver};

/// An ASN.1 compiler that emits Rust, checks modules and converts encoded data
#[derive(Parser)]
#[command(name = "asn1c-rs", version, after_help = EXIT_STATUS)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

const EXIT_STATUS: &str = "\
Exit status:
  0  done
  1  the schema or the data is at fault
  2  wrong usage, or a file cannot be read or written";

#[derive(Subcommand)]
enum Command {
    Compile(compile::Compile),
    Check(check::Check),
    Convert(convert::Convert),
    Sample(sample::Sample),
    Inspect(inspect::Inspect),
    Fi(fi::Fi),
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
    let result = driver::on_large_stack(|| match command {
        Command::Compile(command) => command.run(),
        Command::Check(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Sample(command) => command.run(),
        Command::Inspect(command) => command.run(),
        Command::Fi(command) => command.run(),
    });
    ExitCode::from(result.unwrap_or_else(|error| fail(&error)) as u8)
}

fn fail(error: &Error) -> Status {
    streams::tell(format_args!("error: {error}\n"));
    if error.is_invalid_input() { Status::InvalidInput } else { Status::Failed }
}
