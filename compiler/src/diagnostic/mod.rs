//! What the compiler says about a schema.

mod code;
#[cfg(test)]
mod reference;

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::Rules;

pub(crate) use self::code::{Code, Level};

/// One finding: a code, what is wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Diagnostic {
    pub(crate) code: Code,
    pub(crate) message: String,
    pub(crate) primary: Label,
    pub(crate) related: Vec<Label>,
    pub(crate) help: Option<String>,
    /// The encoding rules that a change between versions matters to.
    pub(crate) rules: Vec<Rules>,
}

/// A place in a source, and its part in the finding.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Label {
    pub(crate) span: Span,
    pub(crate) text: String,
}

impl Diagnostic {
    pub(crate) fn new(
        code: Code,
        message: impl Into<String>,
        span: Span,
        label: impl Into<String>,
    ) -> Self {
        Self {
            code,
            message: message.into(),
            primary: Label { span, text: label.into() },
            related: Vec::new(),
            help: None,
            rules: Vec::new(),
        }
    }

    /// Points at a second place, in any file.
    #[must_use]
    pub(crate) fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        self.related.push(Label { span, text: label.into() });
        self
    }

    /// Gives a remedy more exact than the code's own.
    #[must_use]
    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }
}
