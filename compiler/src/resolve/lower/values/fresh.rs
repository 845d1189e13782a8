//! What text that is in no module may write for an open type, so that any data has a notation.

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, ValueKind};
use asn1c_rs_runtime::{Any, Rules};

use super::simple::bits;
use crate::model::{Kind, TypeId, Value};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;

impl<'a> Resolver<'a> {
    pub(crate) fn is_fresh(&self, span: Span) -> bool {
        self.values.fresh_file == Some(span.file)
    }

    /// The variant of `ty` that `governor` names. Fresh text can import nothing.
    pub(super) fn variant_called(&mut self, governor: &ast::Type, ty: TypeId) -> Option<TypeId> {
        self.is_fresh(governor.span).then_some(())?;
        let base = self.known_base(ty)?;
        let words: Vec<_> = self.source_text(governor.span).split_whitespace().collect();
        let Kind::Open(open) = &self.schema[base].kind else { return None };
        let variants = self.values.variants.entry(base).or_insert_with(|| {
            let types = open.variants.iter().map(|variant| variant.ty);
            self.schema.variant_names(open).into_iter().zip(types).collect()
        });
        variants.get(&words.join(" ")).copied()
    }

    /// Whether `written` is an encoding that stands for a value of the open type `base`.
    pub(super) fn is_raw(&self, written: &ast::Value, base: TypeId) -> bool {
        let is_string = match &written.kind {
            ValueKind::HexString(_) | ValueKind::String(_) => true,
            ValueKind::Block(block) => {
                let inside = self.source_text(block.span).strip_prefix('{').unwrap_or_default();
                inside.trim_start().starts_with('"')
            }
            _ => false,
        };
        is_string && self.is_fresh(written.span) && matches!(self.schema[base].kind, Kind::Open(_))
    }

    /// Hexadecimal is a binary encoding, and characters are XML or JSON.
    pub(super) fn raw_value(&mut self, written: &'a ast::Value, at: Context) -> Option<Value> {
        if let Some(bits) = bits(&written.kind) {
            return match bits.unused_bits() {
                0 => Some(Value::Encoded(Any::unspecified(bits.as_bytes().into()))),
                _ => self.invalid(written.span, "an encoding must have whole octets"),
            };
        }
        let text = self.string(written, at)?;
        let rules = if text.starts_with('<') { Rules::Xer } else { Rules::Jer };
        Some(Value::Encoded(Any::new(rules, text.into_bytes())))
    }
}
