//! Values that are one token, and named bits.

use asn1c_rs_grammar::ast::{self, ValueKind};
use asn1c_rs_runtime::{BitString, Integer, Real};

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, TypeId, Value};
use crate::resolve::lower::resolver::Resolver;

/// Converting decimal digits takes quadratic time.
pub(super) const MAX_DIGITS: usize = 20_000;

impl Resolver<'_> {
    pub(super) fn literal(
        &mut self,
        written: &ast::Value,
        ty: TypeId,
        base: TypeId,
    ) -> Option<Value> {
        let span = written.span;
        if let ValueKind::Integer(digits) | ValueKind::Real(digits) = &written.kind {
            self.work(digits.len().min(MAX_DIGITS).pow(2) / 256)?;
        }
        let read = match (&self.schema[base].kind, &written.kind) {
            (_, ValueKind::Integer(digits) | ValueKind::Real(digits))
                if digits.len() > MAX_DIGITS =>
            {
                let message = format!("a number has more than {MAX_DIGITS} digits");
                return self.fail(Code::Limit, message, span, "too long");
            }
            (Kind::Boolean, ValueKind::Boolean(truth)) => Ok(Value::Boolean(*truth)),
            (Kind::Null, ValueKind::Null) => Ok(Value::Null),
            (Kind::Integer(_), ValueKind::Integer(digits)) => {
                if digits.trim_end_matches('0') == "-" {
                    self.irregular_value(span, "an integer cannot be `-0` (X.680 19.2)", "write 0");
                }
                digits.parse().map(Value::Integer)
            }
            (Kind::Enumerated(enumeration), ValueKind::Integer(digits))
                if !self.is_fresh(span)
                    && let Ok(number) = digits.parse::<Integer>()
                    && self.work(enumeration.items.len()).is_some()
                    && let Some(at) =
                        enumeration.items.iter().position(|it| it.number == number) =>
            {
                let assumption = format!("its item `{}` is used", enumeration.items[at].name);
                let error = self.mismatch_error(ty, span)?;
                self.report(error.repaired(assumption));
                Ok(Value::Enumerated(at))
            }
            (Kind::Real, ValueKind::Integer(digits) | ValueKind::Real(digits)) => {
                digits.parse().map(Value::Real)
            }
            (Kind::Real, ValueKind::PlusInfinity) => Ok(Value::Real(Real::INFINITY)),
            (Kind::Real, ValueKind::MinusInfinity) => Ok(Value::Real(Real::NEG_INFINITY)),
            (Kind::Real, ValueKind::NotANumber) => Ok(Value::Real(Real::NAN)),
            (Kind::BitString(_), quoted) if let Some(bits) = bits(quoted) => {
                Ok(self.bits_value(bits, base))
            }
            // X.680 23.6 and 23.8 fill the last octet with zeros.
            (Kind::OctetString, quoted) if let Some(bits) = bits(quoted) => {
                Ok(Value::Octets(bits.as_bytes().into()))
            }
            (&Kind::Text(kind), ValueKind::String(text)) => {
                return self.text_value(kind, text, span);
            }
            _ => return self.mismatch(ty, span),
        };
        read.map_or_else(|fault| self.invalid(span, fault), Some)
    }

    /// `bits` as a value of `base`. Trailing zeros mean nothing beside named bits (X.680 22.7).
    pub(super) fn bits_value(&self, mut bits: BitString, base: TypeId) -> Value {
        if matches!(&self.schema[base].kind, Kind::BitString(names) if !names.is_empty()) {
            bits.resize(bits.trimmed_len());
        }
        Value::Bits(bits)
    }

    pub(super) fn named_bits_value(&mut self, block: ast::Block, base: TypeId) -> Option<Value> {
        let items = self.items(block)?;
        let indexes: Vec<_> = items.iter().map(|item| self.named_bit(item, base)).collect();
        let mut bits = BitString::new();
        for index in indexes {
            bits.resize(bits.len().max(index? + 1));
            bits.set(index?, true);
        }
        let value = Value::Bits(bits);
        self.expand(value.own_size() - 1, block.span).map(|()| value)
    }

    fn named_bit(&mut self, item: &ast::ListItem, base: TypeId) -> Option<usize> {
        let Kind::BitString(names) = &self.schema[base].kind else { return None };
        let Some(name) =
            item.values.first().filter(|_| item.values.len() == 1).and_then(|it| it.as_name())
        else {
            return self.invalid(item.span, "expected the identifier of a named bit");
        };
        if let Some(index) = self.search(names.iter().map(|it| it.name.as_str()), &name.text) {
            return u16::try_from(&names[index].number).ok().map(usize::from);
        }
        let message = format!("{} has no named bit `{}`", self.type_phrase(base), name.text);
        let error = Diagnostic::new(Code::UnknownComponent, message, name.span, "no such bit");
        self.report(self.with_suggestion(
            error,
            &name.text,
            names.iter().map(|it| it.name.as_str()),
        ));
        None
    }
}

/// The bits of a binary or hexadecimal string.
pub(super) fn bits(quoted: &ValueKind) -> Option<BitString> {
    match quoted {
        ValueKind::BinaryString(digits) => {
            Some(digits.bytes().map(|digit| digit == b'1').collect())
        }
        ValueKind::HexString(digits) => {
            let nibbles = digits.chars().filter_map(|digit| digit.to_digit(16));
            Some(nibbles.flat_map(|nibble| [8, 4, 2, 1].map(|mask| nibble & mask != 0)).collect())
        }
        _ => None,
    }
}
