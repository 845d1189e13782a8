//! What the compiler says about a schema.

mod code;
#[cfg(test)]
mod reference;
mod spelling;

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::Rules;

pub(crate) use self::code::{Code, Level};
pub(crate) use self::spelling::closest;

/// A message can quote the source, and so be of any length. It is cut to this many bytes.
const MAX_MESSAGE: usize = 1000;

/// How many other places a finding points at.
const MAX_RELATED: usize = 32;

/// `text`, no longer than [`MAX_MESSAGE`].
fn brief(text: impl Into<String>) -> String {
    let text = text.into();
    match text.floor_char_boundary(MAX_MESSAGE) {
        end if end < text.len() => format!("{}…", &text[..end]),
        _ => text,
    }
}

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
    /// For an error that resolution has got past, what was done about it. Only a permissive
    /// [`Policy`](crate::report::Policy) accepts that.
    pub(crate) recovery: Option<Recovery>,
}

/// How an error in a module is got past.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Recovery {
    /// The flaw has one evident meaning. The text says what is assumed, as in `the comma is ignored`.
    Repaired(String),
    /// What has the error is left out. The text names it, and each span is one of its definitions.
    SetAside(String, Vec<Span>),
    /// Text that is no definition is left out, and what it meant is not known.
    Skipped,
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
            message: brief(message),
            primary: Label { span, text: brief(label) },
            related: Vec::new(),
            help: None,
            rules: Vec::new(),
            recovery: None,
        }
    }

    /// The error for a schema that passes a limit, which `message` names.
    pub(crate) fn limit(message: impl Into<String>, span: Span) -> Self {
        Self::new(Code::Limit, message, span, "the limit is reached here")
    }

    /// Points at a second place, in any file.
    #[must_use]
    pub(crate) fn related(mut self, span: Span, label: impl Into<String>) -> Self {
        if self.related.len() < MAX_RELATED {
            self.related.push(Label { span, text: brief(label) });
        }
        self
    }

    /// Says that resolution goes on with the one evident meaning of this error, which is `assumption`.
    #[must_use]
    pub(crate) fn repaired(mut self, assumption: impl Into<String>) -> Self {
        self.recovery = Some(Recovery::Repaired(brief(assumption)));
        self
    }

    /// Whether this is an error that leaves the model unfit for use.
    pub(crate) fn is_fatal(&self) -> bool {
        self.code.level() == Level::Error && self.recovery.is_none()
    }

    /// Gives a remedy more exact than the code's own.
    #[must_use]
    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(brief(help));
        self
    }
}
