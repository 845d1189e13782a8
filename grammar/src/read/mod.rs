//! Turns matches of the grammar into the syntax tree.

mod class;
mod constraint;
mod encoding;
mod lone_value;
mod module;
mod types;
mod value;

use crate::{
    Departure, DepartureKind, MAX_NESTING, Span, SyntaxError, source::Source, syntax::Result,
};

/// What a prefix without an encoding reference holds (X.680 31.3.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PrefixDefault {
    Tag,
    Xer,
    OtherRules,
    /// The module's header is not at hand.
    Unknown,
}

#[derive(Debug)]
pub(crate) struct Reader<'t> {
    pub(crate) source: Source<'t>,
    pub(crate) prefix_default: PrefixDefault,
    pub(crate) departures: Vec<Departure>,
    /// How many types and values enclose the one being read.
    depth: usize,
}

impl<'t> Reader<'t> {
    pub(crate) fn new(text: &'t str, span: Span) -> Self {
        let mut source = Source::new(text, span);
        let departures = std::mem::take(&mut source.outline.departures);
        Self { source, prefix_default: PrefixDefault::Unknown, departures, depth: 0 }
    }

    pub(crate) fn depart(&mut self, kind: DepartureKind, span: Span) {
        self.departures.push(Departure { kind, span });
    }

    /// Reads what lies one level deeper in the tree.
    fn nested<T>(&mut self, span: Span, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth >= MAX_NESTING {
            return Err(SyntaxError::too_deep(Span { end: span.start, ..span }));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }
}
