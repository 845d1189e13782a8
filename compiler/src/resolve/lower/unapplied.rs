//! Encoding instructions other than XER's, such as those of X.695 and X.697, which are read but not
//! applied.

use std::collections::HashMap;

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{Name, TypeKind};

use super::resolver::Resolver;
use super::types::layers;
use crate::diagnostic::{Code, Diagnostic};

/// The warning for instructions with this encoding reference, unless they are applied.
fn warning(reference: &Name) -> Option<Code> {
    match reference.text.as_str() {
        "TAG" | "XER" => None,
        "JER" => Some(Code::JerInstructions),
        _ => Some(Code::OtherInstructions),
    }
}

impl Resolver<'_> {
    /// Warns once for each module and encoding reference, at the first.
    pub(super) fn warn_of_unapplied_instructions(&mut self) {
        let mut first = HashMap::new();
        let mut note = |module, reference: &Name, span: Span| {
            if let Some(code) = warning(reference) {
                let entry = first.entry((module, reference.text.clone())).or_insert((code, span));
                entry.1 = span.min(entry.1);
            }
        };
        for module in self.module_ids() {
            let syntax = self.module_syntax(module);
            let sections = syntax.control_sections.iter().map(|section| &section.reference);
            for reference in syntax.encoding_default.iter().chain(sections) {
                note(module, reference, reference.span);
            }
        }
        for id in self.schema.type_ids() {
            for layer in self.whole_notation(id).into_iter().flat_map(layers) {
                if let TypeKind::Prefixed(prefix, _) = &layer.kind
                    && let Some(reference) = &prefix.reference
                {
                    note(self.schema[id].module, reference, prefix.span);
                }
            }
        }
        for ((_, reference), (code, span)) in first {
            let message = format!("{reference} encoding instructions have no effect");
            let label = "the first in this module";
            self.report(Diagnostic::new(code, message, span, label));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::resolve::resolve_text;

    #[test]
    fn a_module_with_instructions_gets_one_warning() {
        for (header, body, expected) in [
            (
                "",
                "T ::= SEQUENCE { a [JER: BASE64] OCTET STRING, b [JER: TEXT] BOOLEAN }",
                &["jer-instructions"][..],
            ),
            ("JER INSTRUCTIONS", "T ::= [ARRAY] SEQUENCE { a NULL }", &["jer-instructions"][..]),
            (
                "",
                "T ::= OCTET STRING ENCODING-CONTROL JER [BASE64] OCTET STRING",
                &["jer-instructions"][..],
            ),
            ("", "T ::= [XER: BASE64] OCTET STRING", &[]),
            ("", "T ::= [PER: SIZE 8] [TAG: 1] INTEGER", &["other-instructions"]),
        ] {
            let found = resolve_text(&format!("M DEFINITIONS {header} ::= BEGIN {body} END")).1;
            let codes: Vec<_> = found.iter().map(|it| it.code.name()).collect();
            assert_eq!(codes, expected, "{body}");
        }
    }
}
