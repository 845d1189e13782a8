//! What went wrong with some data, and where.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Write};

use crate::InvalidValue;
use crate::message::{Message, Plain};

/// The result of decoding or encoding.
pub type Result<T, E = Error> = core::result::Result<T, E>;

/// A failure to decode or encode, with its kind, its byte offset and the path of its field.
///
/// It is the size of a pointer, and is built only when something has failed.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    offset: Option<usize>,
    record: Option<u64>,
    /// In a text encoding, the line and column of the offset.
    place: Option<(usize, usize)>,
    /// Innermost first, as they are met on the way up.
    path: Vec<Step>,
    option: Option<&'static str>,
    /// In an open type, the identifier that was read and the type that it selects.
    selection: Option<(&'static str, &'static str)>,
    #[cfg(feature = "std")]
    io: Option<std::io::ErrorKind>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Field(&'static str),
    Item(usize),
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input stops before the value does: more bytes might complete it.
    Incomplete,
    /// The input is not an encoding of this type, whatever bytes follow.
    Malformed,
    /// The input is an encoding of this type, but not the one that the canonical rules require.
    NotCanonical,
    /// The value is not one of its type.
    Constraint,
    /// Bytes remain after the value.
    TrailingData,
    /// One of the limits in [`Options`](crate::Options) was passed.
    Limit,
    /// These rules have no encoding for the value, such as an unknown extension read with others.
    Inexpressible,
    /// The stream under a reader or writer failed.
    Io,
    /// The value needs a definition that has an error, and that the compiler has set aside.
    SetAside,
}

impl Error {
    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// Where in the input the fault is, in bytes from its start. Encoding errors have no offset.
    pub fn offset(&self) -> Option<usize> {
        self.0.offset
    }

    /// In a stream of records, the number of the one at fault, counting from 1.
    pub fn record(&self) -> Option<u64> {
        self.0.record
    }

    /// The line of the fault in a text encoding, counting from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.place.map(|(line, _)| line)
    }

    /// The column of the fault in a text encoding, counting characters from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.place.map(|(_, column)| column)
    }

    /// The way to the field at fault, such as `Certificate.tbsCertificate.extensions[2].critical`.
    pub fn path(&self) -> String {
        let mut path = String::new();
        for step in self.0.path.iter().rev() {
            // Writing to a `String` cannot fail.
            let _ = match step {
                Step::Field(name) if path.is_empty() => path.write_str(name),
                Step::Field(name) => write!(path, ".{name}"),
                Step::Item(index) => write!(path, "[{index}]"),
            };
        }
        path
    }

    /// What was wrong, without the place.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The field of [`Options`](crate::Options) that would let this fault pass, if there is one.
    pub fn option(&self) -> Option<&'static str> {
        self.0.option
    }

    /// How the stream failed, if the kind is [`ErrorKind::Io`].
    #[cfg(feature = "std")]
    pub fn io_kind(&self) -> Option<std::io::ErrorKind> {
        self.0.io
    }

    #[cfg(feature = "std")]
    #[cold]
    pub(crate) fn io(cause: std::io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, &cause);
        error.0.io = Some(cause.kind());
        error
    }

    #[cold]
    pub(crate) fn accepted_by(mut self, option: &'static str) -> Self {
        self.0.option = Some(option);
        self
    }

    #[cold]
    pub(crate) fn without_option(mut self) -> Self {
        self.0.option = None;
        self
    }

    #[cold]
    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    /// Says that `identifier` chose `ty` for the open type that the fault is in, unless one further
    /// in is known.
    #[cold]
    pub(crate) fn in_open_type(mut self, identifier: &'static str, ty: &'static str) -> Self {
        self.0.selection.get_or_insert((identifier, ty));
        self
    }

    /// Whether the error has yet to come out of any component or item.
    pub(crate) fn is_innermost(&self) -> bool {
        self.0.path.is_empty()
    }

    #[doc(hidden)]
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self::of(kind, format_args!("{message}"))
    }

    #[cold]
    #[inline(never)]
    pub(crate) fn of(kind: ErrorKind, message: impl Message) -> Self {
        Self::with_message(kind, message.into_string())
    }

    #[inline(never)]
    fn with_message(kind: ErrorKind, message: String) -> Self {
        Self(Box::new(Details {
            kind,
            message,
            offset: None,
            record: None,
            place: None,
            path: Vec::new(),
            option: None,
            selection: None,
            #[cfg(feature = "std")]
            io: None,
        }))
    }

    #[cold]
    pub(crate) fn malformed(message: impl Message) -> Self {
        Self::of(ErrorKind::Malformed, message)
    }

    #[cold]
    pub(crate) fn not_canonical(message: impl Message) -> Self {
        Self::of(ErrorKind::NotCanonical, message)
    }

    #[cold]
    pub(crate) fn constraint(message: impl Message) -> Self {
        Self::of(ErrorKind::Constraint, message)
    }

    #[cold]
    pub(crate) fn inexpressible(message: impl Message) -> Self {
        Self::of(ErrorKind::Inexpressible, message)
    }

    /// `what` has passed `limit`, the value of the field `option` of [`Options`](crate::Options).
    #[cold]
    pub(crate) fn limit(what: &str, option: &'static str, limit: usize) -> Self {
        let (what, limit, name) = (Plain(what), Plain(limit), Plain(option));
        let message = format_args!("{what} is over {limit} (Options::{name})");
        Self::of(ErrorKind::Limit, message).accepted_by(option)
    }

    #[cold]
    pub(crate) fn wide_tag() -> Self {
        Self::of(ErrorKind::Limit, "a tag number is over 32 bits, which no type's is")
    }

    /// Sets the offset, unless a more exact one is known.
    #[cold]
    #[inline(never)]
    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    /// Replaces the offset, for an error that was found in a copy of some of the input.
    #[cold]
    pub(crate) fn relocated(mut self, offset: Option<usize>) -> Self {
        (self.0.offset, self.0.place) = (offset, None);
        self
    }

    /// Finds the line and column of the offset in `utf8`.
    #[cold]
    pub(crate) fn in_text(mut self, utf8: &[u8]) -> Self {
        let Some(before) = self.0.offset.and_then(|offset| utf8.get(..offset)) else { return self };
        self.0.place = Some(line_and_column(before));
        self
    }

    /// Replaces the whole place, for an error that was found in a part of a stream.
    #[cfg(feature = "std")]
    #[cold]
    pub(crate) fn placed(mut self, offset: usize, line: usize, column: usize) -> Self {
        (self.0.offset, self.0.place) = (Some(offset), Some((line, column)));
        self
    }

    /// Maps the offset, for an error that was found in another form of the input.
    #[cfg(any(feature = "jer", feature = "xer"))]
    #[cold]
    pub(crate) fn moved(mut self, to_input: impl FnOnce(usize) -> usize) -> Self {
        self.0.offset = self.0.offset.map(to_input);
        self
    }

    /// `cause`, with the path of this error, which was only its symptom.
    #[cfg(feature = "xer")]
    #[cold]
    pub(crate) fn caused_by(self, mut cause: Self) -> Self {
        cause.0.path = self.0.path;
        cause
    }

    #[cold]
    pub(crate) fn in_field(mut self, name: &'static str) -> Self {
        if !name.is_empty() {
            self.0.path.push(Step::Field(name));
        }
        self
    }

    #[cfg(feature = "std")]
    #[cold]
    pub(crate) fn in_record(mut self, number: u64) -> Self {
        self.0.record = Some(number);
        self
    }

    #[cold]
    pub(crate) fn in_item(mut self, index: usize) -> Self {
        self.0.path.push(Step::Item(index));
        self
    }

    /// For input whose length was given: running out of it is not something more bytes can mend.
    #[cold]
    pub(crate) fn in_whole_input(mut self) -> Self {
        if self.0.kind == ErrorKind::Incomplete {
            self.0.kind = ErrorKind::Malformed;
        }
        self
    }
}

/// The line and column that follow the UTF-8 text `before`.
pub(crate) fn line_and_column(before: &[u8]) -> (usize, usize) {
    let is_break = |octet: &u8| matches!(octet, b'\n' | b'\r');
    let pairs = before.windows(2).filter(|pair| pair == b"\r\n").count();
    let line = before.iter().filter(|octet| is_break(octet)).count() - pairs + 1;
    let last = before.rsplit(is_break).next().unwrap_or_default();
    let column = last.iter().filter(|&&octet| octet & 0xC0 != 0x80).count() + 1;
    (line, column)
}

impl From<InvalidValue> for Error {
    #[cold]
    fn from(invalid: InvalidValue) -> Self {
        Self::malformed(invalid.reason())
    }
}

/// A stream's failure keeps its kind. Input that stops early is `UnexpectedEof`, and any other fault
/// is `InvalidData`.
#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        let kind = error.io_kind().unwrap_or(match error.kind() {
            ErrorKind::Incomplete => std::io::ErrorKind::UnexpectedEof,
            _ => std::io::ErrorKind::InvalidData,
        });
        Self::new(kind, error)
    }
}

impl Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Incomplete => "more bytes needed",
            Self::Malformed => "malformed encoding",
            Self::NotCanonical => "not canonical",
            Self::Constraint => "constraint violated",
            Self::TrailingData => "trailing data",
            Self::Limit => "limit exceeded",
            Self::Inexpressible => "cannot be encoded",
            Self::Io => "input or output failed",
            Self::SetAside => "broken definition",
        })
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(number) = self.0.record {
            write!(f, "record {number}: ")?;
        }
        write!(f, "{}", self.0.kind)?;
        if let Some(offset) = self.0.offset {
            write!(f, " at offset {offset}")?;
        }
        if let Some((line, column)) = self.0.place {
            write!(f, " (line {line}, column {column})")?;
        }
        if !self.0.path.is_empty() {
            write!(f, " in {}", self.path())?;
        }
        write!(f, ": {}", self.0.message)?;
        if let Some((identifier, ty)) = self.0.selection {
            write!(f, " (read as {ty}, because {identifier})")?;
        }
        let unnamed = self.0.option.filter(|_| self.0.kind != ErrorKind::Limit);
        unnamed.map_or(Ok(()), |option| write!(f, "; Options::{option} lets this pass"))
    }
}

/// The same as `Display`, so that `unwrap` and a `main` that returns the error say something useful.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl core::error::Error for Error {}
