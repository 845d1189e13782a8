//! Qualifying information: instructions for the identifiers of a type (X.693 14.2.2.9 to 14.2.3.6).

use std::collections::HashSet;

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{Qualifier, TargetKind};

use super::operands::Change;
use super::sections::Assigned;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{InstructionKind, Keyword, Kind, NamedNumber, NewName, TypeId};
use crate::resolve::lower::resolver::Resolver;

impl Resolver<'_> {
    /// Takes from `id` the instructions that `assigned` replaces, and gives those that it adds.
    pub(super) fn qualified(
        &mut self,
        id: TypeId,
        assigned: &Assigned,
        qualifier: &Qualifier,
    ) -> Option<Vec<InstructionKind>> {
        let span = assigned.target.map_or(assigned.span, |target| target.span);
        let (keyword, is_all) = (assigned.change.keyword(), matches!(qualifier, Qualifier::All));
        let base = self.known_base(id)?;
        match keyword {
            Keyword::Namespace if is_all && matches!(self.schema[base].kind, Kind::Text(_)) => {
                let instructions = &mut self.schema[id].xer.instructions;
                instructions.retain(|it| !matches!(it.kind, InstructionKind::ValueNamespace(_)));
                let Change::Add(InstructionKind::Namespace(namespace)) = &assigned.change else {
                    return None;
                };
                return Some(vec![InstructionKind::ValueNamespace(namespace.clone())]);
            }
            Keyword::Namespace => {
                let message = "NAMESPACE takes no qualifying information but ALL, on a string";
                return self.unqualifiable(message, span);
            }
            Keyword::Name | Keyword::Text => {}
            _ => {
                return self
                    .unqualifiable(format!("{keyword} takes no qualifying information"), span);
            }
        }
        let is_built_in =
            assigned.target.is_some_and(|it| matches!(it.kind, TargetKind::Builtin(_)));
        let identifiers = self.qualified_identifiers(base, qualifier, is_built_in, span)?;
        let replaced: HashSet<_> = identifiers.iter().collect();
        self.schema[id].xer.instructions.retain(|it| match &it.kind {
            InstructionKind::Text(name, _) | InstructionKind::ValueName(name, _) => {
                it.kind.keyword() != keyword || !replaced.contains(name)
            }
            _ => true,
        });
        let (make, new_name): (fn(_, _) -> _, _) = match &assigned.change {
            Change::Text(new_name) => (InstructionKind::Text, new_name.as_ref()),
            Change::Add(InstructionKind::Name(new)) => (InstructionKind::ValueName, Some(new)),
            _ => return None,
        };
        if is_all && matches!(new_name, Some(NewName::Given(_))) {
            return self.unqualifiable("one new name cannot serve for all identifiers", span);
        }
        let rename = |name: String| {
            let text = new_name.map_or_else(|| name.clone(), |new| new.apply(&name));
            make(name, text.into())
        };
        Some(identifiers.into_iter().map(rename).collect())
    }

    fn unqualifiable<T>(&mut self, message: impl Into<String>, span: Span) -> Option<T> {
        self.fail(Code::InvalidQualifier, message, span, "not allowed for this target")
    }

    /// The identifiers of `base` that `qualifier` picks. A built-in target, such as INTEGER, also
    /// selects types that have none.
    fn qualified_identifiers(
        &mut self,
        base: TypeId,
        qualifier: &Qualifier,
        is_built_in: bool,
        span: Span,
    ) -> Option<Vec<String>> {
        let names = |named: &[NamedNumber]| named.iter().map(|it| it.name.clone()).collect();
        let kind = &self.schema[base].kind;
        let known: Vec<String> = match kind {
            Kind::Boolean => vec!["true".to_owned(), "false".to_owned()],
            Kind::Enumerated(enumeration) => names(&enumeration.items),
            Kind::Integer(it) | Kind::BitString(it) if is_built_in || !it.is_empty() => names(it),
            _ => {
                let message = format!("{} has no identifiers for values", self.type_phrase(base));
                return self.unqualifiable(message, span);
            }
        };
        match qualifier {
            Qualifier::All => Some(known),
            Qualifier::Named(_) if is_built_in && !matches!(kind, Kind::Boolean) => {
                self.unqualifiable("of the built-in types, only BOOLEAN takes an identifier", span)
            }
            Qualifier::Named(name) if known.contains(&name.text) => Some(vec![name.text.clone()]),
            Qualifier::Named(name) => {
                let message = format!("{} has no `{}`", self.type_phrase(base), name.text);
                let error = Diagnostic::new(Code::InvalidQualifier, message, name.span, "unknown");
                self.report(self.with_suggestion(
                    error,
                    &name.text,
                    known.iter().map(String::as_str),
                ));
                None
            }
        }
    }
}
