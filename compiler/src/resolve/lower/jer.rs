//! JER encoding instructions (X.697 8 to 19), which are read but not applied.

use std::collections::HashMap;

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{Name, TypeKind};

use super::resolver::Resolver;
use super::types::layers;
use crate::diagnostic::{Code, Diagnostic};

fn is_jer(reference: &Name) -> bool {
    reference.text == "JER"
}

impl Resolver<'_> {
    /// Warns once for each module that has any, at the first.
    pub(super) fn warn_of_jer_instructions(&mut self) {
        let mut first = HashMap::new();
        let mut note = |module, span: Span| {
            first.entry(module).and_modify(|it: &mut Span| *it = span.min(*it)).or_insert(span);
        };
        for module in self.module_ids() {
            let syntax = self.module_syntax(module);
            let sections = syntax.control_sections.iter().map(|section| &section.reference);
            for reference in syntax.encoding_default.iter().chain(sections).filter(|it| is_jer(it))
            {
                note(module, reference.span);
            }
        }
        for id in self.schema.type_ids() {
            for layer in self.whole_notation(id).into_iter().flat_map(layers) {
                if let TypeKind::Prefixed(prefix, _) = &layer.kind
                    && prefix.reference.as_ref().is_some_and(is_jer)
                {
                    note(self.schema[id].module, prefix.span);
                }
            }
        }
        for span in first.into_values() {
            let message = "JER encoding instructions have no effect";
            let label = "the first in this module";
            self.report(Diagnostic::new(Code::JerInstructions, message, span, label));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::resolve::resolve_text;

    #[test]
    fn a_module_with_instructions_gets_one_warning() {
        for (header, body, count) in [
            ("", "T ::= SEQUENCE { a [JER: BASE64] OCTET STRING, b [JER: TEXT] BOOLEAN }", 1),
            ("JER INSTRUCTIONS", "T ::= [ARRAY] SEQUENCE { a NULL }", 1),
            ("", "T ::= OCTET STRING ENCODING-CONTROL JER [BASE64] OCTET STRING", 1),
            ("", "T ::= [XER: BASE64] OCTET STRING", 0),
        ] {
            let found = resolve_text(&format!("M DEFINITIONS {header} ::= BEGIN {body} END")).1;
            let codes: Vec<_> = found.iter().map(|it| it.code.name()).collect();
            assert_eq!(codes, vec!["jer-instructions"; count], "{body}");
        }
    }
}
