//! Checks XML that comes as data, with the reader that would read it back.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;

use crate::xml::read::{Budget, Path, Reader, read_document};
use crate::{Error, ErrorKind, Options, Result};

/// The expanded name of an outermost element.
#[derive(Default)]
pub(super) struct Root {
    pub(super) namespace: Option<String>,
    pub(super) local: String,
    /// What looks like a prefix in its content, and is not declared there.
    pub(super) undeclared: BTreeSet<String>,
}

/// The name of the element that `xml` is, with nothing before or after it.
pub(super) fn element(xml: &str, options: &Options) -> Result<Root> {
    let mut root = Root::default();
    read_whole(xml, options, "one well-formed XML element", &mut |reader| {
        if let Some(name) = reader.next_name()? {
            root.namespace = name.namespace.map(Into::into);
            root.local = String::from_utf8_lossy(name.local).into();
        }
        reader.undeclared_prefixes().map(|prefixes| root.undeclared = prefixes)
    })?;
    Ok(root)
}

/// The value of an attribute that is written as `quoted`.
pub(super) fn attribute_value(quoted: &str, options: &Options) -> Result<String> {
    let mut value = String::new();
    read_whole(&format!("<a a={quoted}/>"), options, "a well-formed value", &mut |reader| {
        reader.peek()?;
        let element = reader.enter()?;
        value.extend(reader.attributes().iter().map(|attribute| &*attribute.value));
        reader.close(element)
    })?;
    Ok(value)
}

fn read_whole(
    xml: &str,
    options: &Options,
    expected: &str,
    read: &mut dyn FnMut(&mut Reader<'_>) -> Result<()>,
) -> Result<()> {
    let refuse = |reason: &str| Error::constraint(format_args!("expected {expected}: {reason}"));
    // A NUL would make it look like UTF-16.
    if !matches!(xml.as_bytes(), [b'<', next, ..] if !matches!(next, b'?' | b'!' | 0)) {
        return Err(refuse("it does not begin with a start tag"));
    }
    let mut end = 0;
    let result = read_document(
        xml.as_bytes(),
        options,
        &mut Budget::default(),
        Path::Literal,
        &mut |mut reader| {
            read(&mut reader)?;
            end = reader.offset();
            Ok(end)
        },
    );
    match result {
        Ok(_) if end == xml.len() => Ok(()),
        Ok(_) => Err(refuse("something follows the end tag")),
        Err(error) if error.kind() == ErrorKind::Limit => {
            Err(Error::new(ErrorKind::Limit, error.message()))
        }
        Err(error) => Err(refuse(error.message())),
    }
}
