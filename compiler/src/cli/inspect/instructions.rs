//! Final instructions in the notation of X.693.

use crate::model::{InstructionKind, Namespace, NewName, PiPosition, WhitespaceAction, Wildcard};
use crate::report::Report;

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

pub(super) fn namespace(Namespace { uri, prefix }: &Namespace) -> String {
    let prefix = prefix.as_ref().map(|prefix| format!(" PREFIX {}", quoted(prefix)));
    quoted(uri) + &prefix.unwrap_or_default()
}

fn restriction(Wildcard { except, uris }: &Wildcard) -> String {
    if uris.is_empty() {
        return String::new();
    }
    let uris: Vec<_> =
        uris.iter().map(|uri| uri.as_deref().map_or("ABSENT".into(), quoted)).collect();
    format!(" {} {}", if *except { "EXCEPT" } else { "FROM" }, uris.join(" "))
}

/// The keyword of `kind` and its operands. Qualifying information follows a `:`.
pub(super) fn notation(kind: &InstructionKind, report: &Report) -> String {
    let operands = match kind {
        InstructionKind::Plain(_) => String::new(),
        InstructionKind::AnyAttributes(it) | InstructionKind::AnyElement(it) => restriction(it),
        InstructionKind::DefaultForEmpty(_, value) => format!(" AS {}", report.text(value.span)),
        InstructionKind::Name(NewName::Given(name)) => format!(" AS {}", quoted(name)),
        InstructionKind::Name(NewName::Capitalized) => " AS CAPITALIZED".to_owned(),
        InstructionKind::Name(NewName::Uncapitalized) => " AS UNCAPITALIZED".to_owned(),
        InstructionKind::Name(NewName::Uppercased) => " AS UPPERCASED".to_owned(),
        InstructionKind::Name(NewName::Lowercased) => " AS LOWERCASED".to_owned(),
        InstructionKind::ValueName(identifier, text) | InstructionKind::Text(identifier, text) => {
            format!(" :{identifier} AS {}", quoted(text))
        }
        InstructionKind::Namespace(it) => format!(" AS {}", namespace(it)),
        InstructionKind::ValueNamespace(it) => format!(" :ALL AS {}", namespace(it)),
        InstructionKind::PiOrComment(position, markup) => {
            let position = match position {
                PiPosition::BeforeTag => "BEFORE-TAG",
                PiPosition::BeforeValue => "BEFORE-VALUE",
                PiPosition::AfterValue => "AFTER-VALUE",
                PiPosition::AfterTag => "AFTER-TAG",
            };
            format!(" AS {} {position}", quoted(markup))
        }
        InstructionKind::Whitespace(WhitespaceAction::Replace) => " REPLACE".to_owned(),
        InstructionKind::Whitespace(WhitespaceAction::Collapse) => " COLLAPSE".to_owned(),
    };
    format!("{}{operands}", kind.keyword())
}
