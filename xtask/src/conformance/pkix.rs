//! Real certificates and messages through generated code, with OpenSSL as the peer.

use std::process::Command;

use anyhow::Result;

use crate::project::{self, Compiler};
use crate::scratch::Scratch;

pub(super) fn x509(compiler: &Compiler) -> Result<()> {
    check_roots(&driver(compiler, "x509", "ietf-rfc5280")?)
}

pub(super) fn rfc5912(compiler: &Compiler) -> Result<()> {
    check_roots(&driver(compiler, "rfc5912", "ietf-rfc5912-pkix")?)
}

/// Has OpenSSL sign a message with a new key in indefinite lengths, and verify it as it is rewritten.
pub(super) fn cms(compiler: &Compiler) -> Result<()> {
    let scratch = driver(compiler, "cms", "ietf-cms")?;
    let openssl = |arguments: &str| {
        let mut openssl = Command::new("openssl");
        project::output(openssl.current_dir(scratch.path("")).args(arguments.split_whitespace()))
    };
    // Long enough for OpenSSL to cut it into several segments.
    scratch.write("content", &"A line of the signed content.\n".repeat(500))?;
    openssl(
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=signer \
         -keyout key.pem -out signer.pem",
    )?;
    openssl(
        "cms -sign -stream -binary -nodetach -in content -signer signer.pem -inkey key.pem \
         -outform DER -out streamed.ber",
    )?;
    let mut program = Command::new(scratch.build()?);
    project::run(program.current_dir(scratch.path("")).args([
        "streamed.ber",
        "content",
        "ours.der",
    ]))?;
    openssl("cms -verify -binary -inform DER -in ours.der -CAfile signer.pem")?;
    println!("OpenSSL verifies the message as it is written back in DER");
    Ok(())
}

fn driver(compiler: &Compiler, name: &str, set: &str) -> Result<Scratch> {
    let scratch = Scratch::driver(name)?;
    let rust = compiler.compile(&project::shared().join("corpus/modules").join(set))?;
    scratch.write("src/schema.rs", &rust)?;
    Ok(scratch)
}

fn check_roots(driver: &Scratch) -> Result<()> {
    driver.add_driver_file("roots", "roots")?;
    let roots = project::shared().join("vectors/x509/roots.der");
    project::run(Command::new(driver.build()?).arg(roots))
}
