//! Writes JSON, compact or indented.

use alloc::vec::Vec;
use core::ops::Range;

use super::escape;
use super::tape::{Sort, Tape};
use crate::digits::{self, Radix};

pub(super) struct Printer {
    pub(super) output: Vec<u8>,
    indent: usize,
    depth: usize,
    /// Whether the innermost array or object has nothing in it yet.
    is_empty: bool,
}

impl Printer {
    #[inline]
    pub(super) fn new(output: Vec<u8>, indent: u8) -> Self {
        Self { output, indent: indent.into(), depth: 0, is_empty: true }
    }

    #[inline(always)]
    pub(super) fn raw(&mut self, json: &[u8]) {
        self.output.extend_from_slice(json);
    }

    #[inline]
    pub(super) fn open(&mut self, bracket: u8) {
        self.output.push(bracket);
        self.depth += 1;
        self.is_empty = true;
    }

    #[inline]
    pub(super) fn close(&mut self, bracket: u8) {
        self.depth -= 1;
        if !core::mem::take(&mut self.is_empty) && self.indent != 0 {
            self.new_line();
        }
        self.output.push(bracket);
    }

    /// Starts an item or member.
    #[inline]
    pub(super) fn separate(&mut self) {
        if !core::mem::take(&mut self.is_empty) {
            self.output.push(b',');
        }
        if self.indent != 0 {
            self.new_line();
        }
    }

    #[inline(never)]
    fn new_line(&mut self) {
        self.output.push(b'\n');
        self.output.resize(self.output.len() + self.depth * self.indent, b' ');
    }

    /// Starts a member whose name needs no escape.
    pub(super) fn member(&mut self, name: &str) {
        self.separate();
        self.identifier(name);
        self.colon();
    }

    #[inline(always)]
    fn colon(&mut self) {
        self.output.push(b':');
        if self.indent != 0 {
            self.output.push(b' ');
        }
    }

    /// Writes a string that needs no escape.
    #[inline]
    pub(super) fn identifier(&mut self, name: &str) {
        self.quoted(|output| output.extend_from_slice(name.as_bytes()));
    }

    #[inline(always)]
    pub(super) fn quoted(&mut self, write: impl FnOnce(&mut Vec<u8>)) {
        self.output.push(b'"');
        write(&mut self.output);
        self.output.push(b'"');
    }

    pub(super) fn string(&mut self, utf8: &[u8]) {
        self.quoted(|output| escape::write(utf8, output));
    }

    pub(super) fn hex(&mut self, octets: &[u8]) {
        self.quoted(|output| Radix::Hex.spell(octets, |digits| output.extend_from_slice(digits)));
    }

    pub(super) fn integer(&mut self, number: i64) {
        self.raw(digits::decimal(number, &mut [0; _]));
    }

    /// Writes the tokens of one value or member, changing only the white space between them.
    pub(super) fn copy(&mut self, tape: &Tape, tokens: Range<usize>) {
        let mut is_value_due = true;
        for token in tokens.map(|at| tape.token(at)) {
            if token.sort == Sort::Name || !is_value_due && token.sort != Sort::Close {
                self.separate();
            }
            is_value_due = token.sort == Sort::Name;
            match (token.sort, tape.source(token)) {
                (Sort::Array, _) => self.open(b'['),
                (Sort::Object, _) => self.open(b'{'),
                (Sort::Close, &[bracket]) => self.close(bracket),
                (_, source) => self.raw(source),
            }
            if is_value_due {
                self.colon();
            }
        }
    }
}
