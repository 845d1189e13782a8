//! Writes a document with extensions, and reads it as a verifier would:
//!
//!     cargo run -p asn1c-rs-tests --example extensions
//!
//! The types are generated from `asn1-modules/permits.asn`.

use std::error::Error;

use asn1c_rs_runtime::der;
use asn1c_rs_tests::style_2::permits::*;

fn main() -> Result<(), Box<dyn Error>> {
    println!("{}", describe(&der::to_vec(&permit()?)?)?);
    Ok(())
}

fn permit() -> Result<Permit, Box<dyn Error>> {
    let names = |name| Ok::<_, Box<dyn Error>>(Names::from([Name::DnsName(str::parse(name)?)]));
    let rights = PermitExtensionsValue::Rights("enter, camp".parse()?);
    let extensions = [
        PermitExtensionsValue::IssuerNames(names("park.example")?).try_into()?,
        PermitExtensionsValue::HolderNames(names("ada.example")?).try_into()?,
        PermitExtension { critical: true, ..rights.try_into()? },
    ];
    Ok(Permit::new(7.into(), extensions.into()))
}

fn describe(octets: &[u8]) -> Result<String, Box<dyn Error>> {
    let Permit { extensions, .. } = der::from_slice(octets)?;
    extensions.check(|row| row.id == ID_RIGHTS)?;
    if let Some(unknown) = extensions.iter().find(|it| it.critical && it.row().is_none()) {
        return Err(format!("the critical extension {} is not known", unknown.id).into());
    }
    let holder = extensions.holder_names()?.and_then(|names| names.first());
    let rights = extensions.rights()?.ok_or("there are no rights")?;
    Ok(format!("{} may {rights}", holder.map_or("the bearer", Name::as_str)))
}

#[test]
fn rows_of_one_type_are_told_apart() {
    let octets = der::to_vec(&permit().unwrap()).unwrap();
    assert_eq!(describe(&octets).unwrap(), "ada.example may {enter, camp}");
}

#[test]
fn an_unknown_critical_extension_is_refused() {
    let mut permit = permit().unwrap();
    let value = asn1c_rs_runtime::Containing::from_octets([5, 0]);
    let unknown = PermitExtension::new("2.999.9".parse().unwrap(), value);
    permit.extensions.push(PermitExtension { critical: true, ..unknown });
    let refusal = describe(&der::to_vec(&permit).unwrap()).unwrap_err();
    assert_eq!(refusal.to_string(), "the critical extension 2.999.9 is not known");
}
