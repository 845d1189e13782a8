//! Skips the definitions and uses of macros (X.208 annex A).

use super::FileParser;
use crate::{
    DepartureKind, Span,
    ast::{Assignment, AssignmentKind, Module, Name},
    outline::TokenKind,
    syntax::{Result, Rule},
};

impl FileParser<'_> {
    /// Notes the macros that the file defines, since a use may precede its definition.
    pub(super) fn note_defined_macros(&mut self) {
        let tokens = 0..self.reader.source.outline.tokens.len();
        let definitions = tokens.filter(|&index| self.starts_macro_definition(index));
        self.macros = definitions.map(|index| self.word(index).to_owned()).collect();
    }

    /// Notes the imported names in capitals, any of which may be a macro.
    pub(super) fn note_imported_macros(&mut self, module: &Module) {
        let symbols = module.imports.iter().flat_map(|import| &import.symbols);
        self.macros
            .extend(symbols.filter(|name| is_capitals(&name.text)).map(|name| name.text.clone()));
    }

    /// Consumes the next assignment if it defines or uses a macro.
    pub(super) fn macro_notation(&mut self) -> Option<Result<Assignment>> {
        let first = self.next;
        let source = &self.reader.source;
        let (macro_name, skipped) = if self.starts_macro_definition(first) {
            (first, Some(source.parse(Rule::macro_definition, self.macro_extent(first))))
        } else if self.starts_macro_value(first) {
            (first + 1, Some(source.parse_at(Rule::macro_value, first)))
        } else if self.starts_macro_type(first) {
            (first + 2, None)
        } else {
            return None;
        };
        match skipped {
            Some(Ok(node)) => self.advance_past(&node),
            Some(Err(error)) => return Some(Err(error)),
            None => self.recover_assignment(macro_name),
        }
        let name = Name { text: self.word(macro_name).to_owned(), span: self.span(macro_name) };
        let (departure, kind) = if macro_name == first {
            (DepartureKind::MacroDefinition, AssignmentKind::Macro)
        } else {
            (DepartureKind::MacroUse, AssignmentKind::MacroUse(name))
        };
        self.reader.depart(departure, self.span(macro_name));
        let nameless = || self.reader.source.expected(&[Rule::assignment], self.span(first).start);
        Some(self.skipped(first, kind).ok_or_else(nameless))
    }

    pub(super) fn starts_macro_definition(&self, index: usize) -> bool {
        self.word(index + 1) == "MACRO"
            && self.kind(index + 2) == TokenKind::Assign
            && is_capitals(self.word(index))
            && self.kind(index + 3) == TokenKind::Word
    }

    /// A macro's body holds `::=` of its own, so it is bounded by `END` or by the next macro.
    fn macro_extent(&self, first: usize) -> Span {
        let ends = |&index: &usize| self.ends_list(index) || self.starts_macro_definition(index);
        self.span(first).to(self.span((first + 1..).find(ends).unwrap_or(first)))
    }

    /// `name MACRO-NAME WORD ... ::= value`
    pub(super) fn starts_macro_value(&self, index: usize) -> bool {
        self.word(index).starts_with(|c: char| c.is_ascii_lowercase())
            && self.kind(index + 2) == TokenKind::Word
            && !matches!(self.word(index + 2), "OPTIONAL" | "DEFAULT")
            && self.macros.contains(self.word(index + 1))
    }

    /// `Name ::= MACRO-NAME WORD ...`, where the word begins no assignment.
    fn starts_macro_type(&self, index: usize) -> bool {
        let after = index + 3;
        self.kind(index + 1) == TokenKind::Assign
            && self.macros.contains(self.word(index + 2))
            && self.matches(Rule::type_name, index)
            && is_capitals(self.word(after))
            && !self.ends_list(after)
            && !self.matches(Rule::assignment_head, after)
    }
}

fn is_capitals(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_uppercase())
        && !word.contains(|c: char| c.is_ascii_lowercase())
}
