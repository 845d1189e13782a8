//! Diagnostics for what the parser found.

use std::collections::HashSet;

use asn1c_rs_grammar::{DepartureKind, Parsed, Repair, SyntaxError, SyntaxErrorKind};

use crate::diagnostic::{Code, Diagnostic};

pub(crate) fn of_syntax_error(error: &SyntaxError) -> Diagnostic {
    let (code, label) = match error.kind {
        SyntaxErrorKind::WordProcessor => (Code::WordProcessor, "not a character of ASN.1"),
        SyntaxErrorKind::Limit => (Code::Limit, "the limit is reached here"),
        _ => (Code::Syntax, "unexpected"),
    };
    Diagnostic {
        help: error.help.clone(),
        ..Diagnostic::new(code, &error.message, error.span, label)
    }
}

pub(crate) fn of_repair(repair: &Repair) -> Diagnostic {
    of_syntax_error(&repair.error).repaired(&repair.assumption)
}

/// The errors and departures of one file.
pub(crate) fn of_file(parsed: &Parsed) -> Vec<Diagnostic> {
    let mut diagnostics: Vec<_> = parsed.errors.iter().map(of_syntax_error).collect();
    diagnostics.extend(parsed.repairs.iter().map(of_repair));
    let mut departures = parsed.departures.clone();
    departures.sort_by_key(|departure| departure.span);
    let mut seen = HashSet::new();
    for departure in departures {
        let (code, message, label) = describe(departure.kind);
        let module = parsed.modules.partition_point(|it| it.span.end <= departure.span.start);
        if !is_wholesale(departure.kind) || seen.insert((code, module)) {
            diagnostics.push(Diagnostic::new(code, message, departure.span, label));
        }
    }
    diagnostics
}

/// Whether a module that does this once does it throughout, so that one warning says it all.
fn is_wholesale(kind: DepartureKind) -> bool {
    use DepartureKind::{MacroUse, Underscore, UnnamedComponent};
    matches!(kind, MacroUse | Underscore | UnnamedComponent)
}

fn describe(kind: DepartureKind) -> (Code, &'static str, &'static str) {
    const FIRST: &str = "the first in this module";
    match kind {
        DepartureKind::Any => (Code::AnyType, "ANY is X.208 notation", "read as an open type"),
        DepartureKind::MacroDefinition => {
            (Code::MacroDefinition, "macros are X.208 notation", "this definition is skipped")
        }
        DepartureKind::MacroUse => {
            (Code::MacroUse, "assignments in the notation of a macro are skipped", FIRST)
        }
        DepartureKind::UnnamedComponent => {
            (Code::UnnamedComponent, "components without identifiers are X.208 notation", FIRST)
        }
        DepartureKind::Underscore => (Code::Underscore, "names have underscores", FIRST),
        DepartureKind::BuiltinImported => {
            (Code::BuiltInImported, "a built-in type is imported or exported", "this is ignored")
        }
        DepartureKind::BuiltinDefined => {
            (Code::BuiltInDefined, "a built-in type is defined again", "this is ignored")
        }
        DepartureKind::UpperCaseOidComponent => (
            Code::ModuleOidName,
            "a module's object identifier has an upper-case name",
            "not the name of an arc",
        ),
        DepartureKind::IriWithoutSlash => {
            (Code::IriWithoutSlash, "a module's IRI does not begin with `/`", "a relative IRI")
        }
        DepartureKind::LeadingZero => {
            (Code::LeadingZero, "a number has a leading zero", "read as a decimal number")
        }
        DepartureKind::LowerCaseHex => {
            (Code::LowerCaseHex, "a hexadecimal string has lower-case digits", "read as upper case")
        }
    }
}
