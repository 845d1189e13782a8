//! Runs a peer's compiler: `traffic_generate rasn|hampi OUTPUT MODULE...`.

use std::error::Error;
use std::{env, fs};

use asn1_compiler::Asn1Compiler;
use asn1_compiler::generator::{Codec, Derive, Visibility};
use rasn_compiler::prelude::{Compiler, RasnBackend};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [peer, rules, output, modules @ ..] = arguments.as_slice() else {
        return Err("expected a peer, rules, an output file and modules".into());
    };
    if peer == "hampi" {
        let codec = if rules == "aper" { Codec::Aper } else { Codec::Uper };
        let mut hampi =
            Asn1Compiler::new(output, &Visibility::Public, vec![codec], vec![Derive::Debug]);
        return Ok(hampi.compile_files(modules)?);
    }
    let rasn = Compiler::<RasnBackend, _>::new().add_asn_sources_by_path(modules.iter());
    let result = rasn.compile_to_string().map_err(|error| error.to_string())?;
    result.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    Ok(fs::write(output, result.generated)?)
}
