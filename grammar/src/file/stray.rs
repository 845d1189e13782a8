//! Repairs that concern no single part of a module.

use super::FileParser;
use crate::{
    Repair, SyntaxError,
    ast::{Assignment, AssignmentKind, SimpleType, TypeKind, Value, ValueKind},
    explain::quote,
    repair::{REST_OF_COMMENT, as_identifier, ignored},
    syntax::Rule,
};

impl FileParser<'_> {
    pub(super) fn repaired(&mut self, error: SyntaxError, assumption: impl Into<String>) {
        self.reader.repairs.push(Repair { error, assumption: assumption.into() });
    }

    /// Passes the commas and semicolons that stand where `expected` should.
    pub(super) fn skip_stray_marks(&mut self, expected: Rule) {
        while let mark @ ("," | ";") = self.word(self.next) {
            let span = self.span(self.next);
            if !self.is_repaired(self.next) {
                self.repaired(self.reader.source.expected(&[expected], span.start), ignored(mark));
            }
            self.next += 1;
        }
    }

    /// Passes the rest of a comment's line, given that no assignment begins there.
    pub(super) fn skip_rest_of_comment(&mut self) -> bool {
        let Some(prose) = self.reader.source.prose_from(self.next) else { return false };
        if !prose.clone().any(|index| self.is_repaired(index)) {
            let error =
                self.reader.source.expected(&[Rule::assignment], self.span(self.next).start);
            self.repaired(error, REST_OF_COMMENT);
        }
        self.next = prose.end;
        true
    }

    /// Whether the part before this token could be read only by looking past it.
    pub(super) fn is_repaired(&self, index: usize) -> bool {
        self.reader.repairs.last().is_some_and(|it| it.error.span.start >= self.span(index).start)
    }

    /// Makes a value of `Name OBJECT IDENTIFIER ::= { 1 2 }`, which has the form of a value set.
    pub(super) fn repair_identifier_value(&mut self, assignment: &mut Assignment) {
        let AssignmentKind::Set { governor, block } = &assignment.kind else { return };
        let holds = |rule| self.reader.source.parse(rule, block.span).is_ok();
        if !matches!(governor.kind, TypeKind::Simple(SimpleType::ObjectIdentifier))
            || holds(Rule::set)
            || self.word(self.reader.source.token_at(block.span.start) + 1) == "{"
            || block.span.text(self.reader.source.text).contains(['|', ','])
        {
            return;
        }
        let value = Value { kind: ValueKind::Block(*block), span: block.span };
        assignment.kind = AssignmentKind::Value { governor: governor.clone(), value };
        let name = &assignment.name;
        let message = format!("expected the name of a value, found {}", quote(&name.text));
        let error = SyntaxError::unexpected(name.span, message)
            .with_help("the name of a value begins with a lower-case letter");
        self.repaired(error, as_identifier(&name.text));
    }
}
