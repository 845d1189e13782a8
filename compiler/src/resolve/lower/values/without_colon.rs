//! CHOICE and ANY values as X.208 writes them.

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, ValueKind};

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, TypeId, Value};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::names::Lookup;
use crate::resolve::lower::resolver::Resolver;

impl<'a> Resolver<'a> {
    /// Reads `written` as if it had its colon. Only a value that is sound is said to lack one.
    pub(super) fn without_colon(
        &mut self,
        written: &'a ast::Value,
        ty: TypeId,
        at: Context,
    ) -> Option<Value> {
        let value = self.value(written, ty, at)?;
        let (message, label) =
            ("a value without a colon is X.208 notation", "read as if it had one");
        self.report(Diagnostic::new(Code::MissingColon, message, written.span, label));
        Some(value)
    }

    /// `name { ... }` as a value of the CHOICE `base`, if `name` is an alternative and no value.
    pub(super) fn as_choice(
        &mut self,
        reference: &ast::Reference,
        base: TypeId,
        at: Context,
    ) -> Option<&'a ast::Value> {
        let ast::Reference { module: None, name, arguments, fields, span } = reference else {
            return None;
        };
        if arguments.is_empty()
            || !fields.is_empty()
            || !matches!(self.schema[base].kind, Kind::Choice(_))
            || self.lookup(reference, at) != Lookup::Undefined
        {
            return None;
        }
        self.find_component(base, &name.text)?;
        let braces = Span { start: name.span.end, ..*span };
        let chosen = self.parse(braces, |fragments| fragments.value(braces))?;
        let kind = ValueKind::Choice(name.clone(), Box::new(chosen));
        Some(self.arenas.values.alloc(ast::Value { kind, span: *span }))
    }
}
