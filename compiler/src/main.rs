//! The `asn1c-rs` command.

fn main() -> std::process::ExitCode {
    asn1c_rs::cli::main()
}
