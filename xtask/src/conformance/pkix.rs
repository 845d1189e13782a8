//! Real certificates and messages through generated code and `convert`, with OpenSSL as the peer.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};

use crate::project::{self, Compiler};
use crate::scratch::Scratch;

/// The modules of RFC 5912, with those of RFC 5911 for CMS.
const RFC_5912: &str = "ietf-rfc5912-pkix";
const CERTIFICATE: &str = "PKIX1Explicit-2009.Certificate";
const CONTENT_INFO: &str = "CryptographicMessageSyntax-2009.ContentInfo";

/// Contents to sign that are valid BER and not DER, each after its content type.
const CONTENTS_IN_BER: &[(&str, &[u8])] = &[
    // ct-Data, which these modules make an OCTET STRING: here one in two segments.
    ("1.2.840.113549.1.7.1", b"\x24\x80\x04\x02ab\x04\x01c\x00\x00"),
    // ct-DigestedData, with an indefinite length and no content of its own.
    (
        "1.2.840.113549.1.7.5",
        b"\x30\x80\x02\x01\x00\x30\x07\x06\x05\x2B\x0E\x03\x02\x1A\
          \x30\x0B\x06\x09\x2A\x86\x48\x86\xF7\x0D\x01\x07\x01\x04\x02\xAB\xCD\x00\x00",
    ),
];

pub(super) fn x509(compiler: &Compiler) -> Result<()> {
    let scratch = driver(compiler, "x509", "ietf-rfc5280")?;
    project::run(&mut on_roots(&scratch)?)
}

pub(super) fn rfc5912(compiler: &Compiler) -> Result<()> {
    let scratch = driver(compiler, "rfc5912", RFC_5912)?;
    openssl(&scratch, "ecparam -name prime256v1 -param_enc explicit -genkey -noout -out key.pem")?;
    openssl(&scratch, "req -x509 -key key.pem -subj /CN=explicit -outform DER -out explicit.der")?;
    let explicit = scratch.path("explicit.der");
    convert_roots(compiler)?;
    convert_explicit_curve(compiler, &explicit)?;
    project::run(on_roots(&scratch)?.arg(explicit))
}

/// Has OpenSSL sign messages with a new key in indefinite lengths, and verify them as they are
/// rewritten.
pub(super) fn cms(compiler: &Compiler) -> Result<()> {
    const SIGN: &str = "cms -sign -stream -binary -nodetach -in content -signer signer.pem \
                        -inkey key.pem -outform DER -out streamed.ber";
    const VERIFY: &str =
        "cms -verify -binary -inform DER -in ours.der -CAfile signer.pem -out seen";
    let scratch = driver(compiler, "cms", "ietf-cms")?;
    openssl(
        &scratch,
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=signer \
         -keyout key.pem -out signer.pem",
    )?;

    // Long enough for OpenSSL to cut it into several segments.
    scratch.write("content", &"A line of the signed content.\n".repeat(500))?;
    openssl(&scratch, SIGN)?;
    let mut program = Command::new(scratch.build()?);
    let files = ["streamed.ber", "content", "ours.der"];
    project::run(program.current_dir(scratch.path("")).args(files))?;
    openssl(&scratch, VERIFY)?;
    println!("OpenSSL verifies the message as it is written back in DER");

    for (content_type, content) in CONTENTS_IN_BER {
        fs::write(scratch.path("content"), content)?;
        openssl(&scratch, &format!("{SIGN} -econtent_type {content_type}"))?;
        let streamed = scratch.path("streamed.ber");
        let converted = convert(compiler, CONTENT_INFO, "--from ber --to der", &streamed)?;
        fs::write(scratch.path("ours.der"), accepted(converted)?.stdout)?;
        openssl(&scratch, VERIFY).with_context(|| format!("content of type {content_type}"))?;
    }
    println!("OpenSSL verifies contents in BER after `convert` has put their message in DER");
    Ok(())
}

fn convert_roots(compiler: &Compiler) -> Result<()> {
    let all =
        |rules| accepted(convert(compiler, CERTIFICATE, &format!("--all {rules}"), &roots())?);
    // Trailing zero bits are a fault only in DER (X.690 11.2.2).
    let warnings = String::from_utf8(all("--from der --to jer")?.stderr)?;
    let places: Vec<_> = warnings.lines().filter(|line| line.starts_with("warning")).collect();
    ensure!(
        places.len() == 2 && places.iter().all(|line| line.contains("extnValue")),
        "the roots should give a warning for each of two KeyUsages, but give:\n{warnings}"
    );
    let written = all("--from ber --to der")?.stdout;
    ensure!(written == fs::read(roots())?, "the roots change from ber to der");
    println!("`convert` warns of two extensions, and keeps the roots from ber to der");
    Ok(())
}

/// RFC 5912 allows only named curves, but the CAs of passports give the parameters.
fn convert_explicit_curve(compiler: &Compiler, certificate: &Path) -> Result<()> {
    let strict = convert(compiler, CERTIFICATE, "--from der --to der", certificate)?;
    let refusal = String::from_utf8_lossy(&strict.stderr);
    ensure!(
        strict.status.code() == Some(1) && refusal.contains("--lenient"),
        "an explicit curve should be refused with a word of --lenient, but gives {}\n{refusal}",
        strict.status
    );
    let lenient = convert(compiler, CERTIFICATE, "--from der --to der --lenient", certificate)?;
    ensure!(accepted(lenient)?.stdout == fs::read(certificate)?, "an explicit curve changes");
    println!("`convert` keeps explicit curve parameters, with --lenient");
    Ok(())
}

/// Runs `convert` with the modules of RFC 5912.
fn convert(compiler: &Compiler, type_name: &str, flags: &str, input: &Path) -> Result<Output> {
    let mut command = Command::new(&compiler.0);
    command.args(["convert", "-t", type_name, "-s"]).arg(modules(RFC_5912));
    command.args(flags.split_whitespace()).arg(input).output().context("cannot run `convert`")
}

fn accepted(output: Output) -> Result<Output> {
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`convert` ended with {}\n{complaint}", output.status);
    Ok(output)
}

fn openssl(scratch: &Scratch, arguments: &str) -> Result<()> {
    let mut openssl = Command::new("openssl");
    project::output(openssl.current_dir(scratch.path("")).args(arguments.split_whitespace()))?;
    Ok(())
}

fn driver(compiler: &Compiler, name: &str, set: &str) -> Result<Scratch> {
    let scratch = Scratch::driver(name)?;
    scratch.write("src/schema.rs", &compiler.compile(&modules(set))?)?;
    Ok(scratch)
}

/// Builds a driver, and gives it the roots as its first argument.
fn on_roots(driver: &Scratch) -> Result<Command> {
    driver.add_driver_file("roots", "roots")?;
    let mut program = Command::new(driver.build()?);
    program.arg(roots());
    Ok(program)
}

fn modules(set: &str) -> PathBuf {
    project::shared().join("corpus/modules").join(set)
}

fn roots() -> PathBuf {
    project::shared().join("vectors/x509/roots.der")
}
