//! The project's scripts: `cargo xtask`.

mod bench;
mod ci;
mod conformance;
mod fuzz;
mod interop;
mod judge;
mod messages;
mod package;
mod project;
mod scratch;

use std::process::ExitCode;

use clap::Parser;

/// The project's scripts
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the tests, the format check, clippy, and conformance if ../shared exists
    Ci,
    /// Check the compiler and its output against the cases, modules and data of ../shared
    Conformance(conformance::Selection),
    /// Exchange sampled values of the modules of ../shared with other implementations
    Interop(interop::Selection),
    /// Time asn1c-rs beside its peers on the data of ../shared
    Bench(bench::Selection),
    /// Fuzz the compiler and each decoder
    Fuzz(fuzz::Selection),
    /// Package the last commit, and install and use it from outside the checkout
    Package,
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Ci => ci::run(),
        Task::Interop(selection) => interop::run(&selection),
        Task::Bench(selection) => bench::run(&selection),
        Task::Fuzz(selection) => fuzz::run(&selection),
        Task::Package => package::run(),
        Task::Conformance(selection) => conformance::run(&selection),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
