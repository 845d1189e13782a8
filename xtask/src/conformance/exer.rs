//! The documents of `vectors/exer`, which other software wrote, through generated code.

use std::process::Command;

use anyhow::Result;

use crate::project::{self, Compiler};
use crate::scratch::Scratch;

pub(super) fn check(compiler: &Compiler) -> Result<()> {
    let vectors = project::shared().join("vectors/exer");
    // Documents are compared by a parser that shares nothing with the runtime's.
    let scratch = Scratch::driver_with("exer", "roxmltree = \"0.21\"\n")?;
    for name in ["cap", "probe"] {
        scratch.write(&format!("src/{name}_schema.rs"), &compiler.compile(&vectors.join(name))?)?;
    }
    for name in ["alerts", "infoset", "probes"] {
        scratch.add_driver_file(name, name)?;
    }
    project::run(Command::new(scratch.build()?).current_dir(vectors))
}
