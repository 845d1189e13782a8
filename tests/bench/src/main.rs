//! Runs asn1c-rs beside its peers on the same data, and prints the ratios. An argument selects the
//! contests whose names contain it.

mod certificates;
mod contest;

mod schemas {
    include!(concat!(env!("OUT_DIR"), "/schemas.rs"));
}

/// A file of the shared folder.
fn shared(path: &str) -> Vec<u8> {
    let path = format!("{}/../../../shared/{path}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read(&path).unwrap_or_else(|error| panic!("{path}: {error}"))
}

fn main() {
    contest::print_heading();
    certificates::run();
}
