//! XML 1.0 with namespaces, as far as XER needs it. Nothing here knows of ASN.1.

pub(crate) mod read;
pub(crate) mod scan;
pub(crate) mod write;
