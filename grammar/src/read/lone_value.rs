//! Values that no other can follow, where X.208 lets CHOICE and ANY values go without a colon.

use super::Reader;
use crate::{
    Span, SyntaxError, SyntaxErrorKind,
    ast::{Value, ValueKind},
    syntax::{Children, Node, Result, Rule},
};

impl<'t> Reader<'t> {
    /// Reads a `lone_term` that has to be a value.
    pub(crate) fn lone_value(&mut self, node: &Node<'t>) -> Result<Value> {
        self.rest_of_lone_value(&mut node.children(), node.span())
    }

    fn rest_of_lone_value(&mut self, parts: &mut Children<'t>, whole: Span) -> Result<Value> {
        let first = parts.required()?;
        let span = first.span().to(whole);
        let kind = if first.rule() == Rule::bare_alternative {
            let chosen = self.nested(span, |this| this.rest_of_lone_value(parts, span))?;
            ValueKind::Choice(first.name(), Box::new(chosen))
        } else if let Some(second) = parts.seek(Rule::term) {
            let Some(ty) = self.setting(&first)?.ty else {
                let message = "expected one value, found a second";
                return Err(SyntaxError::unexpected(second.span(), message));
            };
            ValueKind::Typed(Box::new(ty), Box::new(self.value(&second)?))
        } else {
            match (self.value(&first), choice_of_block(&first)) {
                (Err(error), Some(choice)) if error.kind == SyntaxErrorKind::Unexpected => choice,
                (result, _) => return result,
            }
        };
        Ok(Value { kind: ValueKind::WithoutColon(Box::new(Value { kind, span })), span })
    }
}

/// The other reading of `name { ... }`, for braces that hold no actual parameters.
fn choice_of_block(term: &Node<'_>) -> Option<ValueKind> {
    let mut parts = term.children().accept(Rule::value_reference)?.children();
    let (name, braces) = (parts.accept(Rule::identifier)?, parts.accept(Rule::arguments)?);
    let chosen = Value { kind: ValueKind::Block(braces.block()), span: braces.span() };
    (chosen.span.end == term.span().end).then(|| ValueKind::Choice(name.name(), Box::new(chosen)))
}
