//! Runs asn1c-rs beside its peers on the same data, and prints the ratios. An argument selects the
//! contests whose names contain it.

mod alerts;
mod certificates;
mod contest;
mod fast_infoset;
mod foreign;
#[path = "../../../xtask/src/interop/fi/orders.rs"]
mod orders;
mod records;
mod typed_fast_infoset;

mod schema {
    include!(concat!(env!("OUT_DIR"), "/schema.rs"));
}

#[allow(warnings, clippy::all, reason = "rasn-compiler wrote it")]
mod rasn_schema {
    include!(concat!(env!("OUT_DIR"), "/rasn.rs"));
}

use std::path::{Path, PathBuf};

/// A path from this package's folder.
fn own(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A path in the shared folder.
fn shared(path: &str) -> PathBuf {
    own("../../../shared").join(path)
}

fn main() {
    contest::print_heading();
    certificates::run();
    records::run();
    alerts::run();
    fast_infoset::run();
}
