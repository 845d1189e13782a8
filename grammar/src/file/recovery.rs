//! Finds where to go on after a syntax error.

use std::ops::Range;

use super::FileParser;
use crate::{
    Span,
    ast::{Module, Name},
    outline::TokenKind,
    syntax::Rule,
};

/// How many lines before a `::=` or `BEGIN` are tried as the start of what it belongs to.
const LINES_TRIED: usize = 16;
/// How many tokens are tried after that, for text with several assignments on a line.
const TOKENS_TRIED: usize = 4;

impl FileParser<'_> {
    /// Moves to the first assignment after the token `first`, or to the end of the assignments.
    pub(super) fn recover_assignment(&mut self, first: usize) {
        let mut from = first + 1;
        // The first `::=` is that of the broken assignment, unless it lacks one.
        let mut is_own = self.kind(first.saturating_sub(1)) != TokenKind::Assign
            && self.kind(first) != TokenKind::Assign
            && !self.lacks_assign(first, false);
        let (mut index, mut depth) = (from, 0_usize);
        self.next = loop {
            if self.ends_list(index)
                || self.starts_macro_definition(index)
                || self.lacks_assign(index, depth > 0)
            {
                break index;
            }
            if self.kind(index) == TokenKind::Assign {
                if let Some(start) = self.assignment_start(from..index, is_own) {
                    break start;
                }
                (from, is_own) = (index + 1, false);
            }
            match self.word(index) {
                "{" | "(" => depth += 1,
                "}" | ")" => depth = depth.saturating_sub(1),
                _ => {}
            }
            index += 1;
        };
    }

    /// Whether a line begins here with a type assignment whose `::=` is missing or misspelt.
    fn lacks_assign(&self, index: usize, in_brackets: bool) -> bool {
        let follows = match [self.word(index + 1), self.word(index + 2)] {
            ["=", _] | [":", ":" | "="] => true,
            ["SEQUENCE" | "SET" | "CHOICE" | "ENUMERATED", "{"] => !in_brackets,
            _ => false,
        };
        follows
            && self.starts_line(index)
            && self.reader.source.parse(Rule::type_name, self.span(index)).is_ok()
    }

    /// Where among `tokens` the assignment or module begins whose `::=` follows them.
    ///
    /// If that may be the broken assignment's own, only a sound assignment on a new line counts.
    fn assignment_start(&self, tokens: Range<usize>, is_own: bool) -> Option<usize> {
        let tail = tokens.clone().rev().take(if is_own { 0 } else { TOKENS_TRIED });
        let candidates = self.line_starts(tokens.clone()).chain(tail);
        let find = |rule| candidates.clone().find(|&index| self.matches(rule, index));
        if self.word(tokens.end + 1) == "BEGIN" {
            return find(Rule::module_header);
        }
        let is_macro_value =
            |&index: &usize| self.starts_line(index) && self.starts_macro_value(index);
        if let Some(start) = tokens.clone().rfind(is_macro_value) {
            return Some(start);
        }
        let sound = find(Rule::whole_assignment);
        if sound.is_some() || is_own {
            return sound;
        }
        let name = tokens
            .clone()
            .next_back()
            .filter(|&index| self.starts_line(index) && self.kind(index) == TokenKind::Word);
        find(Rule::assignment_head).or(name)
    }

    /// The last few of `tokens` that are words at the start of a line, backwards.
    fn line_starts(&self, tokens: Range<usize>) -> impl Iterator<Item = usize> + Clone {
        let is_candidate =
            |&index: &usize| self.starts_line(index) && self.kind(index) == TokenKind::Word;
        tokens.rev().filter(is_candidate).take(LINES_TRIED)
    }

    fn starts_line(&self, index: usize) -> bool {
        self.reader.source.token(index).starts_line
    }

    /// Moves to a sound header if stray text precedes one, or else past the broken header, and
    /// then gives the module that it begins.
    pub(super) fn recover_header(&mut self) -> Option<Module> {
        let first = self.next;
        let stops =
            |&index: &usize| self.kind(index) == TokenKind::End || self.word(index) == "BEGIN";
        let begin = (first..).find(stops)?;
        let header = self
            .line_starts(first + 1..begin)
            .find(|&index| self.matches(Rule::module_header, index));
        self.next = header.unwrap_or(begin + 1);
        if header.is_some() || self.kind(begin) == TokenKind::End {
            self.note_stray_assignments(first..header.unwrap_or(begin));
            return None;
        }
        let name =
            (first..begin).find(|&index| self.kind(index) == TokenKind::Word).unwrap_or(first);
        Some(Module::named(Name { text: self.word(name).to_owned(), span: self.span(name) }))
    }

    fn note_stray_assignments(&mut self, tokens: Range<usize>) {
        let mut in_header = false;
        for index in tokens {
            in_header |= self.word(index) == "DEFINITIONS";
            if self.kind(index) == TokenKind::Assign && !std::mem::take(&mut in_header) {
                self.stray_assignments.push(self.span(index));
            }
        }
    }

    /// Moves past the EXPORTS or IMPORTS that begin at the next token.
    pub(super) fn recover_symbol_list(&mut self) {
        let first = self.next;
        let stops = |&index: &usize| {
            self.ends_list(index) || matches!(self.word(index), ";" | "::=" | "IMPORTS")
        };
        let stop = (first + 1..).find(stops).unwrap_or(first);
        match self.word(stop) {
            ";" => self.next = stop + 1,
            "IMPORTS" => self.next = stop,
            _ => self.recover_assignment(first),
        }
    }

    /// Moves to the first line from `fault` on that begins with another instruction.
    pub(super) fn recover_instruction(&mut self, fault: Span) {
        let source = &self.reader.source;
        let from = source.token_at(fault.start).max(self.next + 1);
        let resumes = |&index: &usize| {
            self.ends_list(index)
                || index >= from
                    && self.starts_line(index)
                    && source.parse(Rule::next_instruction, self.span(index)).is_ok()
        };
        self.next = (self.next + 1..).find(resumes).unwrap_or(from);
    }
}
