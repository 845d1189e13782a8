//! The encoding and decoding bodies of [`Value`].

use asn1c_rs_runtime::__private::{
    self as rt, Coded, Context, Decoder, Enclosing, Encoder, Kind, Outline, Pick, Result, Ty,
};
use asn1c_rs_runtime::{__with_codec as with_codec, Error, ErrorKind, NamedBits};

use super::link::{Body, Node, Record};
use crate::model::{Governor, TypeId, Value};

impl Coded for Value {
    const TYPE: rt::Type = rt::Type::new(Kind::Open);

    fn encode(&self, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
        let node = Node::of(ty);
        if let Some(rule) = node.inner {
            rt::verify(self, ty, rule, encoder.context())?;
        }
        encode_body(self, encoder, ty, node.body())
    }

    fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<Self> {
        let node = Node::of(ty);
        let value = decode_body(decoder, ty, node.body())?;
        if let Some(rule) = node.inner {
            rt::verify(&value, ty, rule, decoder.context())?;
        }
        Ok(value)
    }

    fn is_same_as(&self, default: &Self, ty: Ty) -> bool {
        self.is_default(default, ty)
    }

    fn outline(ty: Ty) -> Outline {
        match Node::of(ty).body() {
            Body::Primitive | Body::SetAside(_) | Body::Containing(_, Some(_)) => Outline::Simple,
            Body::Enumerated(items, _) => Outline::Enumeration(items),
            Body::List(item) | Body::Containing(item, None) => Outline::Item(item, Self::outline),
            Body::Record(Record { shape, .. })
            | Body::Choice(shape)
            | Body::Open { variants: shape, .. } => Outline::Fields(shape, &[Self::outline]),
        }
    }

    fn stays_raw(context: &Context, ty: Ty) -> bool {
        matches!(Node::of(ty).body(), Body::Open { types, site, .. }
            if types.is_empty() || site.is_some_and(|site| context.selects_no_type(site)))
    }

    fn check_selection(&self, context: &Context, ty: Ty) -> Result<()> {
        let Body::Open { variants, types, site: Some(site) } = Node::of(ty).body() else {
            return Ok(());
        };
        match self {
            Self::Open(id, _) => match types.iter().position(|variant| variant == id) {
                Some(index) => context.check_variant(*site, variants, index),
                None => Err(mismatch(ty)),
            },
            Self::Encoded(raw) => context.check_raw(*site, variants, raw),
            _ => Err(mismatch(ty)),
        }
    }
}

impl Governor<'static> for Ty {
    fn is_set_of(self) -> bool {
        self.kind == Kind::SetOf
    }

    fn inner(self, index: usize) -> Option<Self> {
        match Node::of(self).body() {
            Body::Record(Record { shape, .. }) | Body::Choice(shape) => {
                Some(shape.fields.get(index)?.ty)
            }
            Body::List(field) | Body::Containing(field, _) => Some(field.ty),
            _ => None,
        }
    }

    fn variant(self, actual: TypeId) -> Option<Self> {
        let Body::Open { variants, types, .. } = Node::of(self).body() else { return None };
        Some(variants.fields[types.iter().position(|&variant| variant == actual)?].ty)
    }

    fn default(self, index: usize) -> Option<&'static Value> {
        let Body::Record(record) = Node::of(self).body() else { return None };
        record.default(index)
    }
}

pub(super) fn mismatch(ty: Ty) -> Error {
    Error::new(ErrorKind::Constraint, format_args!("expected a value of {}", ty.name))
}

fn encode_body(
    value: &Value,
    encoder: &mut impl Encoder,
    ty: Ty,
    body: &'static Body,
) -> Result<()> {
    value.check_selection(encoder.context(), ty)?;
    match (body, value) {
        (Body::Primitive, _) => encode_primitive(value, encoder, ty),
        (Body::Enumerated(items, order), Value::Enumerated(index)) => {
            let place =
                order.iter().position(|other| other == index).ok_or_else(|| mismatch(ty))?;
            rt::encode_enumerated(encoder, ty, items, place)
        }
        (Body::Enumerated(items, _), Value::Unknown(item)) => encoder.unknown_item(ty, items, item),
        (Body::Record(record), Value::Record(slots, unknown)) => {
            record.encode(encoder, ty, slots, unknown)
        }
        (Body::Choice(shape), Value::Choice(index, value)) if *index < shape.fields.len() => {
            encoder.choice(ty, shape, *index, &**value)
        }
        (Body::Choice(shape), Value::Unknown(value)) => {
            encoder.unknown_alternative(ty, shape, value)
        }
        (Body::List(item), Value::List(items)) => rt::encode_list(encoder, ty, item, items),
        (Body::Open { variants, types, .. }, Value::Open(id, value)) => {
            let index =
                types.iter().position(|variant| variant == id).ok_or_else(|| mismatch(ty))?;
            encoder.open(ty, variants, index, &**value)
        }
        (Body::Open { .. }, Value::Encoded(raw)) => encoder.any(ty, raw),
        (Body::Containing(field, None), Value::Containing(string)) => {
            rt::encode_contents::<Enclosing, _, _>(encoder, ty, field, string)
        }
        (Body::Containing(field, Some(rules)), Value::Containing(string)) => {
            with_codec!(*rules, C => rt::encode_contents::<C, _, _>(encoder, ty, field, string))
        }
        _ => Err(mismatch(ty)),
    }
}

fn encode_primitive(value: &Value, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
    match (ty.kind, value) {
        (Kind::Boolean, Value::Boolean(value)) => value.encode(encoder, ty),
        (Kind::Null, Value::Null) => ().encode(encoder, ty),
        (Kind::Integer, Value::Integer(value)) => value.encode(encoder, ty),
        (Kind::Real, Value::Real(value)) => value.encode(encoder, ty),
        (Kind::BitString, Value::Bits(bits)) if ty.names.is_empty() => bits.encode(encoder, ty),
        (Kind::BitString, Value::Bits(bits)) => NamedBits::from(bits.clone()).encode(encoder, ty),
        (Kind::OctetString, Value::Octets(octets)) => octets.encode(encoder, ty),
        (Kind::ObjectIdentifier, Value::ObjectIdentifier(oid)) => oid.encode(encoder, ty),
        (Kind::RelativeOid, Value::RelativeOid(oid)) => oid.encode(encoder, ty),
        (Kind::Text(kind), Value::Text(text)) => rt::encode_text(encoder, ty, kind, text),
        _ => Err(mismatch(ty)),
    }
}

fn decode_body<D: Decoder>(decoder: &mut D, ty: Ty, body: &'static Body) -> Result<Value> {
    match body {
        Body::Primitive => decode_primitive(decoder, ty),
        Body::SetAside(name) => rt::set_aside(decoder, ty, name),
        Body::Enumerated(items, order) => Ok(match rt::decode_enumerated(decoder, ty, items)? {
            Pick::Known(place) => Value::Enumerated(order[place]),
            Pick::Unknown(item) => Value::Unknown(item),
        }),
        Body::Record(record) => record.decode(decoder, ty),
        Body::Choice(shape) => rt::decode_choice(decoder, ty, shape, |decoder, pick| match pick {
            Pick::Known(index) => Ok(Value::Choice(index, decoder.alternative(shape, index)?)),
            Pick::Unknown(alternative) => Ok(Value::Unknown(alternative)),
        }),
        Body::List(item) => rt::decode_list(decoder, ty, item).map(Value::List),
        Body::Open { types, .. } if types.is_empty() => decoder.any(ty).map(Value::Encoded),
        Body::Open { variants, types, site } => rt::decode_open_or_raw(
            decoder,
            ty,
            *site,
            variants,
            Value::Encoded,
            |decoder, variant| match variant {
                Some(index) => Ok(Value::Open(types[index], decoder.open(ty, variants, index)?)),
                None => decoder.any(ty).map(Value::Encoded),
            },
        ),
        Body::Containing(field, None) => {
            rt::decode_contents::<Enclosing, _, _>(decoder, ty, field).map(Value::Containing)
        }
        Body::Containing(field, Some(rules)) => {
            with_codec!(*rules, C => rt::decode_contents::<C, _, _>(decoder, ty, field))
                .map(Value::Containing)
        }
    }
}

fn decode_primitive(decoder: &mut impl Decoder, ty: Ty) -> Result<Value> {
    match ty.kind {
        Kind::Boolean => Coded::decode(decoder, ty).map(Value::Boolean),
        Kind::Null => Coded::decode(decoder, ty).map(|()| Value::Null),
        Kind::Integer => Coded::decode(decoder, ty).map(Value::Integer),
        Kind::Real => Coded::decode(decoder, ty).map(Value::Real),
        Kind::BitString if ty.names.is_empty() => Coded::decode(decoder, ty).map(Value::Bits),
        Kind::BitString => {
            NamedBits::decode(decoder, ty).map(|bits| Value::Bits(bits.as_bit_string().clone()))
        }
        Kind::OctetString => Coded::decode(decoder, ty).map(Value::Octets),
        Kind::ObjectIdentifier => Coded::decode(decoder, ty).map(Value::ObjectIdentifier),
        Kind::RelativeOid => Coded::decode(decoder, ty).map(Value::RelativeOid),
        Kind::Text(kind) => rt::decode_text(decoder, ty, kind).map(Value::Text),
        _ => Err(mismatch(ty)),
    }
}
