//! Turns matches of the grammar into the syntax tree.

mod class;
mod constraint;
mod encoding;
mod lone_value;
mod module;
mod types;
mod value;

use crate::{
    Departure, DepartureKind, MAX_NESTING, Repair, Span, SyntaxError, outline::Outline,
    source::Source, syntax::Result,
};

/// Each repair reads its part again. This bounds the bytes of that, for one file or block.
const MAX_REREAD: usize = 32 << 20;

/// What a prefix without an encoding reference holds (X.680 31.3.3).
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
    pub(crate) repairs: Vec<Repair>,
    /// How many more bytes may be read in trying repairs.
    pub(crate) repair_budget: usize,
    /// How many types and values enclose the one being read.
    depth: usize,
}

impl<'t> Reader<'t> {
    pub(crate) fn new(text: &'t str, span: Span) -> Self {
        let mut outline = Outline::new(text, span);
        Self {
            departures: std::mem::take(&mut outline.departures),
            source: Source::new(text, span, outline),
            prefix_default: PrefixDefault::Unknown,
            repairs: Vec::new(),
            repair_budget: span.range().len().saturating_mul(1024).min(MAX_REREAD),
            depth: 0,
        }
    }

    /// A reader of the same text, but with `edited` in place of `part`.
    pub(crate) fn over_edited<'e>(&self, edited: &'e str, part: Span) -> Reader<'e>
    where
        't: 'e,
    {
        Reader {
            source: Source { edited: Some((edited, part)), ..self.source.clone() },
            prefix_default: self.prefix_default,
            departures: Vec::new(),
            repairs: Vec::new(),
            repair_budget: 0,
            depth: self.depth,
        }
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
