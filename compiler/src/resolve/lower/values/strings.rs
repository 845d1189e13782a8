//! Character strings, times and IRIs (X.680 41.8).

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, ValueKind};
use asn1c_rs_runtime::__private::{Text, TextKind};

use super::Plain;
use crate::model::{Kind, TypeId, Value};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;

/// The module of X.680 42.1. Its control characters are known without it.
pub(crate) const CHARACTER_MODULE: &str = "ASN1-CHARACTER-MODULE";

/// The control character of this name (X.680 42.1.1).
pub(crate) fn named_character(name: &str) -> Option<char> {
    const CONTROLS: &str = "nul soh stx etx eot enq ack bel bs ht lf vt ff cr so si \
        dle dc1 dc2 dc3 dc4 nak syn etb can em sub esc is4 is3 is2 is1 space";
    let mut controls = CONTROLS.split(' ').zip('\0'..).chain([("del", '\x7f')]);
    controls.find(|&(known, _)| known == name).map(|(_, character)| character)
}

impl<'a> Resolver<'a> {
    pub(crate) fn text_kind(&mut self, ty: TypeId) -> Option<TextKind> {
        let base = self.known_base(ty)?;
        match self.schema[base].kind {
            Kind::Text(kind) => Some(kind),
            _ => None,
        }
    }

    /// The characters of a value of any character string type.
    pub(crate) fn string(&mut self, written: &'a ast::Value, at: Context) -> Option<String> {
        let ty = self.plain_type(Plain::Text);
        match self.value(written, ty, at)? {
            Value::Text(text) => Some(text.into()),
            _ => None,
        }
    }

    pub(super) fn text_value(&mut self, kind: TextKind, text: &str, span: Span) -> Option<Value> {
        match Text::checked(kind, text.as_bytes()) {
            Ok(text) => Some(Value::Text(text)),
            Err(_)
                if self.values.is_lenient
                    && self.is_fresh(span)
                    && let Some(text) = Text::lenient(kind, text) =>
            {
                Some(Value::Text(text))
            }
            Err(fault) => self.invalid(span, fault),
        }
    }

    /// The code of the surrogate cell that `written` names, if `ty` has such cells. They are no
    /// characters, so no string holds one, but they can bound a range.
    pub(crate) fn surrogate_cell(&mut self, written: &ast::Value, ty: TypeId) -> Option<u32> {
        let ValueKind::Block(block) = written.kind else { return None };
        let (TextKind::Bmp | TextKind::Universal | TextKind::Utf8) = self.text_kind(ty)? else {
            return None;
        };
        cell(&numbers(self.items(block)?)?).filter(|code| (0xD800..=0xDFFF).contains(code))
    }

    /// Reads a list of strings, a tuple or a quadruple.
    pub(super) fn string_value(
        &mut self,
        block: ast::Block,
        kind: TextKind,
        at: Context,
    ) -> Option<Value> {
        let items = self.items(block)?;
        let text = match numbers(items) {
            Some(numbers) => match cell(&numbers).and_then(char::from_u32) {
                Some(character) => character.to_string(),
                None => {
                    let reason =
                        "expected { column, row } or { group, plane, row, cell } of a character";
                    return self.invalid(block.span, reason);
                }
            },
            None => {
                let mut part = |item: &'a ast::ListItem| {
                    let written = self.joined(&item.values)?;
                    self.string(written, at)
                };
                let parts: Vec<_> = items.iter().map(&mut part).collect();
                parts.into_iter().collect::<Option<String>>()?
            }
        };
        self.text_value(kind, &text, block.span)
    }
}

/// The numbers that `items` are, if all are numbers. One that is no octet is `None`.
fn numbers(items: &[ast::ListItem]) -> Option<Vec<Option<u8>>> {
    let numbers = items.iter().map(|item| match &item.values[..] {
        [ast::Value { kind: ValueKind::Integer(digits), .. }] => Some(digits.parse().ok()),
        _ => None,
    });
    numbers.collect()
}

/// The code that a tuple or a quadruple stands for.
fn cell(numbers: &[Option<u8>]) -> Option<u32> {
    match *numbers {
        [Some(column @ 0..8), Some(row @ 0..16)] => Some(u32::from(column * 16 + row)),
        [group, plane, row, cell] => Some(u32::from_be_bytes([group?, plane?, row?, cell?])),
        _ => None,
    }
}
