//! Generates code from the published modules in the shared folder.

fn main() -> Result<(), asn1c_rs::Error> {
    let modules = std::path::Path::new("../../../shared/corpus/modules");
    asn1c_rs::Builder::new().file(modules.join("ietf-rfc5280")).output("schemas.rs").compile()
}
