//! A value of one type as a value of a compatible one (X.680 annex C).

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::Containing;

use crate::model::{Kind, TypeId, Value};
use crate::resolve::lower::context::ValueId;
use crate::resolve::lower::resolver::Resolver;

impl Resolver<'_> {
    /// The value that the reference at `span` names, as a value of `to`.
    pub(crate) fn converted(&mut self, value: ValueId, to: TypeId, span: Span) -> Option<Value> {
        let (from, value) = &*self.typed_value(value);
        self.convert(value, *from, to, span)
    }

    pub(super) fn convert(
        &mut self,
        value: &Value,
        from: TypeId,
        to: TypeId,
        span: Span,
    ) -> Option<Value> {
        self.expand(value.own_size(), span)?;
        self.nested(span, |this| this.convert_part(value, from, to, span))
    }

    fn convert_part(
        &mut self,
        value: &Value,
        from: TypeId,
        to: TypeId,
        span: Span,
    ) -> Option<Value> {
        let (source, target) = (self.known_base(from)?, self.known_base(to)?);
        let converted = match (value, &self.schema[source].kind, &self.schema[target].kind) {
            (Value::Open(own, inner), ..) => return self.convert(inner, *own, to, span),
            (Value::Encoded(_), _, Kind::Open(_)) => value.clone(),
            (_, _, Kind::Open(_)) => {
                let own = self.only_variant(target).unwrap_or(from);
                Value::Open(own, Box::new(self.convert(value, from, own, span)?))
            }
            (Value::Boolean(_), _, Kind::Boolean)
            | (Value::Null, _, Kind::Null)
            | (Value::Integer(_), _, Kind::Integer(_))
            | (Value::Real(_), _, Kind::Real)
            | (Value::Octets(_), _, Kind::OctetString)
            | (Value::ObjectIdentifier(_), _, Kind::ObjectIdentifier)
            | (Value::RelativeOid(_), _, Kind::RelativeOid) => value.clone(),
            (Value::Bits(bits), _, Kind::BitString(_)) => self.bits_value(bits.clone(), target),
            (Value::Text(text), _, &Kind::Text(kind)) => {
                self.text_value(kind, text.as_str(), span)?
            }
            (Value::Enumerated(index), Kind::Enumerated(own), Kind::Enumerated(other)) => {
                let name = &own.items.get(*index)?.name;
                match self.search(other.items.iter().map(|item| item.name.as_str()), name) {
                    Some(index) => Value::Enumerated(index),
                    None => return self.mismatch(to, span),
                }
            }
            (Value::List(items), Kind::SequenceOf(own), Kind::SequenceOf(other))
            | (Value::List(items), Kind::SetOf(own), Kind::SetOf(other)) => {
                let (own, other) = (own.item, other.item);
                Value::List(
                    items
                        .iter()
                        .map(|it| self.convert(it, own, other, span))
                        .collect::<Option<_>>()?,
                )
            }
            (Value::Choice(index, inner), Kind::Choice(own), Kind::Choice(_)) => {
                let own = own.components.get(*index)?;
                let Some((index, ty)) = self.find_component(target, &own.name) else {
                    return self.mismatch(to, span);
                };
                Value::Choice(index, Box::new(self.convert(inner, own.ty, ty, span)?))
            }
            (Value::Record(places, _), Kind::Sequence(_), Kind::Sequence(_))
            | (Value::Record(places, _), Kind::Set(_), Kind::Set(_)) => {
                self.convert_record(places, source, target, span)?
            }
            (Value::Containing(string), ..) => {
                match (string.octets(), self.contained_type(from).zip(self.contained_type(to))) {
                    (Some(_), Some(_)) => value.clone(),
                    (Some(octets), None)
                        if matches!(self.schema[target].kind, Kind::OctetString) =>
                    {
                        Value::Octets(octets.into())
                    }
                    (None, Some((own, other))) => Value::Containing(Containing::new(
                        self.convert(string.value().ok()?, own, other, span)?,
                    )),
                    _ => return self.mismatch(to, span),
                }
            }
            _ => return self.mismatch(to, span),
        };
        self.as_contents(converted, to, span)
    }

    fn convert_record(
        &mut self,
        places: &[Option<Value>],
        source: TypeId,
        target: TypeId,
        span: Span,
    ) -> Option<Value> {
        let count = self.components(target)?.len();
        self.expand(count.saturating_sub(places.len()), span)?;
        let mut converted = vec![None; count];
        for (index, place) in places.iter().enumerate() {
            let own = self.components(source)?.get(index)?;
            let found = if source == target {
                Some((index, own.ty))
            } else {
                self.find_component(target, &own.name)
            };
            let own = own.ty;
            // The other type may have another default, or none.
            let default =
                (place.is_none() && source != target).then(|| self.default_value(own)).flatten();
            let Some(value) = place.as_ref().or(default.as_ref()) else { continue };
            let Some((index, ty)) = found else { return self.mismatch(target, span) };
            converted[index] = Some(self.convert(value, own, ty, span)?);
        }
        self.check_required(
            target,
            &converted.iter().map(Option::is_some).collect::<Vec<_>>(),
            span,
        )?;
        Some(self.without_defaults(converted, target))
    }
}
