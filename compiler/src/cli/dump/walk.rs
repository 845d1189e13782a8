//! Finds the encodings in BER, in order, with a stack of its own.

use asn1c_rs_runtime::__private::{Class, Header, Tag, read_header};

use super::contents;

/// One encoding.
pub(super) struct Node<'a> {
    pub(super) offset: usize,
    pub(super) depth: usize,
    pub(super) header: Header,
    pub(super) body: Body<'a>,
}

pub(super) enum Body<'a> {
    /// The nodes that follow, one level down.
    Constructed,
    /// As `Constructed`, in a primitive string.
    Encapsulated,
    Primitive(&'a [u8]),
}

/// Why the walk cannot go on.
pub(super) struct Fault {
    pub(super) offset: usize,
    pub(super) message: String,
}

/// An encoding whose contents are being walked.
struct Level {
    start: usize,
    is_indefinite: bool,
    /// Where the contents must end by the lengths read so far. The input may end sooner.
    limit: usize,
}

pub(super) struct Walk<'a> {
    input: &'a [u8],
    offset: usize,
    levels: Vec<Level>,
    opens_strings: bool,
    /// Where the value starts, if what follows it is not to be walked.
    only_value: Option<usize>,
}

impl<'a> Walk<'a> {
    pub(super) fn new(input: &'a [u8], opens_strings: bool) -> Self {
        Self { input, offset: 0, levels: Vec::new(), opens_strings, only_value: None }
    }

    /// Walks the one value that starts at `offset`.
    pub(super) fn of_value_at(offset: usize, input: &'a [u8], opens_strings: bool) -> Self {
        Self { offset, only_value: Some(offset), ..Self::new(input, opens_strings) }
    }

    /// Walks to the end, and gives its offset.
    pub(super) fn finish(mut self) -> Result<usize, Fault> {
        while self.next()?.is_some() {}
        Ok(self.offset)
    }

    pub(super) fn next(&mut self) -> Result<Option<Node<'a>>, Fault> {
        loop {
            let offset = self.offset;
            let fault = |message| Fault { offset, message };
            let limit = self.levels.last().map_or(usize::MAX, |level| level.limit);
            let rest = self.input.get(offset..limit.min(self.input.len())).unwrap_or_default();
            match (self.levels.last(), rest) {
                (None, _) if self.only_value.is_some_and(|start| start != offset) => {
                    return Ok(None);
                }
                (None, []) if self.only_value.is_none() => return Ok(None),
                (Some(Level { is_indefinite: false, .. }), _) if offset == limit => {}
                (Some(Level { is_indefinite: true, .. }), [0, 0, ..]) => self.offset += 2,
                (Some(Level { start, is_indefinite: true, .. }), []) => {
                    return Err(fault(format!(
                        "expected the end-of-contents of the value at offset {start}, found the end"
                    )));
                }
                (Some(Level { start, .. }), []) => {
                    let missing = limit - offset;
                    return Err(fault(format!(
                        "expected {missing} more octets of the value at offset {start}, found the end"
                    )));
                }
                _ => return self.node(rest, limit).map(Some).map_err(fault),
            }
            self.levels.pop();
        }
    }

    /// A constructed encoding that the input cuts short is entered, to show what there is of it.
    fn node(&mut self, rest: &'a [u8], limit: usize) -> Result<Node<'a>, String> {
        let (header, after) = read_header(rest).map_err(|error| error.message().to_owned())?;
        if header.tag == Tag::NONE {
            return Err(
                "expected a value, found the tag of an end-of-contents (X.690 8.1.5)".into()
            );
        }
        let (offset, depth) = (self.offset, self.levels.len());
        let start = offset + (rest.len() - after.len());
        let length = header.length.unwrap_or(0);
        let overrun = || format!("expected {length} octets of contents, found {}", after.len());
        let end = start.checked_add(length).filter(|&end| end <= limit).ok_or_else(overrun)?;
        let (body, next) = if header.constructed {
            (Body::Constructed, start)
        } else {
            let contents = after.get(..length).ok_or_else(overrun)?;
            match self.opens_strings.then(|| encapsulated(header.tag, contents)).flatten() {
                Some(inner) => (Body::Encapsulated, end - inner.len()),
                None => (Body::Primitive(contents), end),
            }
        };
        if !matches!(body, Body::Primitive(_)) {
            let is_indefinite = header.length.is_none();
            let limit = if is_indefinite { limit } else { end };
            self.levels.push(Level { start: offset, is_indefinite, limit });
        }
        self.offset = next;
        Ok(Node { offset, depth, header, body })
    }
}

/// The octets of a string, if they are one sound encoding and unlikely to be so by chance.
///
/// Strings within it are not opened here, so each octet is looked at a bounded number of times.
fn encapsulated(tag: Tag, contents: &[u8]) -> Option<&[u8]> {
    let inner = match (tag.class(), tag.number(), contents) {
        (Class::Universal, contents::OCTET_STRING, inner)
        | (Class::Universal, contents::BIT_STRING, [0, inner @ ..]) => inner,
        _ => return None,
    };
    let mut walk = Walk::new(inner, false);
    let root = walk.next().ok()??;
    let is_plausible = match root.body {
        Body::Primitive(contents) => contents::is_sound(root.header.tag, contents),
        _ => true,
    };
    while let Some(node) = walk.next().ok()? {
        if node.depth == 0 {
            return None;
        }
    }
    is_plausible.then_some(inner)
}
