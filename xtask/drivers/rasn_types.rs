//! Prints the Rust that rasn-compiler makes of the modules in the files that are named.

use rasn_compiler::prelude::{Compiler, RasnBackend, RasnConfig};

fn main() -> Result<(), String> {
    let config = RasnConfig { no_std_compliant_bindings: true, ..RasnConfig::default() };
    let compiler = Compiler::<RasnBackend, _>::new_with_config(config);
    let output = compiler.add_asn_sources_by_path(std::env::args().skip(1)).compile_to_string();
    print!("{}", output.map_err(|error| error.to_string())?.generated);
    Ok(())
}
