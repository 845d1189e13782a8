//! Prints values as Rust expressions.

use asn1c_rs_runtime::{Integer, ObjectIdentifier, Real, RelativeOid, Rules};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::record::Holding;
use super::rust_type::text_type;
use crate::dynamic::settle;
use crate::generate::Scope;
use crate::generate::plan::boxing::Member;
use crate::generate::plan::layout::{RAW_VARIANT, UNKNOWN_FIELD};
use crate::generate::plan::names::ident;
use crate::model::{Kind, Presence, Record, TypeId, Value, native_integer};

/// An expression, and whether a `const` can hold it.
pub(crate) struct Expression {
    pub(crate) tokens: TokenStream,
    pub(crate) is_const: bool,
}

impl Expression {
    fn constant(tokens: TokenStream) -> Self {
        Self { tokens, is_const: true }
    }

    fn map(self, wrap: impl FnOnce(TokenStream) -> TokenStream) -> Self {
        Self { tokens: wrap(self.tokens), ..self }
    }

    fn on_heap(self, wrap: impl FnOnce(TokenStream) -> TokenStream) -> Self {
        Self { tokens: wrap(self.tokens), is_const: false }
    }

    /// The parts, with a comma between each two.
    fn list(parts: impl Iterator<Item = Self>) -> Self {
        let (tokens, constness): (Vec<_>, Vec<_>) = parts.map(|p| (p.tokens, p.is_const)).unzip();
        Self { tokens: quote!(#(#tokens),*), is_const: !constness.contains(&false) }
    }

    /// The expression, worked out at compile time if it has calls that can be.
    pub(crate) fn evaluated_once(self) -> TokenStream {
        let tokens = self.tokens;
        let is_literal = tokens.clone().into_iter().count() == 1;
        if self.is_const && !is_literal { quote!(const { #tokens }) } else { tokens }
    }
}

pub(crate) fn native_number(number: &Integer) -> Expression {
    let literal = match (number.to_i128(), u128::try_from(number)) {
        (Some(signed), _) => Literal::i128_unsuffixed(signed),
        (None, unsigned) => Literal::u128_unsuffixed(unsigned.unwrap_or_default()),
    };
    Expression::constant(quote!(#literal))
}

fn bytes(octets: &[u8]) -> Literal {
    Literal::byte_string(octets)
}

/// A string literal in ASCII, so that no character of the schema can disturb the source around it.
fn string(text: &str) -> TokenStream {
    let escaped = format!("\"{}\"", text.escape_default()).parse::<Literal>();
    quote::ToTokens::into_token_stream(escaped.unwrap_or_else(|_| Literal::string(text)))
}

/// For a value that is not one of its type, which a schema without errors does not have.
fn unprintable() -> Expression {
    Expression::constant(quote!(compile_error!("asn1c-rs cannot express this value")))
}

impl Scope<'_> {
    /// A settled `value` as the Rust type of `id`, boxed as [`Self::rust_type`] has it.
    pub(crate) fn value(self, id: TypeId, value: &Value, boxed: bool) -> Expression {
        let item = self.layout.representative(self.schema, id);
        let Some(path) = self.path(item) else { return self.built_in_value(id, value, boxed) };
        let expression = self.item_value(item, &path, value);
        let box_type = self.prelude("Box");
        if boxed { expression.on_heap(|value| quote!(#box_type::new(#value))) } else { expression }
    }

    /// A settled `value` of `id`, as [`Self::member_type`] has it.
    pub(crate) fn member_value(self, member: Member, id: TypeId, value: &Value) -> Expression {
        let expression = self.value(id, value, self.boxes.contains(member));
        match self.extras.originals.contains(&member) {
            true => expression.map(|value| quote!(asn1::Original::new(#value))),
            false => expression,
        }
    }

    fn item_value(self, id: TypeId, path: &TokenStream, value: &Value) -> Expression {
        let variant = |at, ty, value| {
            let member = self.layout.member(id, at);
            if self.is_unit_variant((id, at), ty) {
                return Expression::constant(quote!(#path::#member));
            }
            self.member_value((id, at), ty, value).map(|value| quote!(#path::#member(#value)))
        };
        match (&self.schema[id].kind, value) {
            (Kind::Sequence(record) | Kind::Set(record), Value::Record(slots, _)) => {
                let selected = record.relations.iter().filter_map(|relation| {
                    let row = self.schema.selected_row(id, value, relation)?;
                    Some((self.schema.base(relation.open), row.variant?))
                });
                let selections = &Vec::from_iter(selected.chain(self.selections.iter().copied()));
                Scope { selections, ..self }
                    .fields(id, record, slots)
                    .map(|fields| quote!(#path { #fields }))
            }
            (Kind::Choice(record), Value::Choice(at, value)) => {
                variant(*at, record.components[*at].ty, value)
            }
            (Kind::Enumerated(_), Value::Enumerated(at)) => {
                let member = self.layout.member(id, *at);
                Expression::constant(quote!(#path::#member))
            }
            (Kind::Open(open), Value::Open(ty, value)) => {
                let selected = self.selections.iter().filter(|it| it.0 == id).map(|it| it.1);
                let mut candidates = selected.chain(0..open.variants.len());
                let at = candidates.find(|&at| open.variants[at].ty == *ty);
                at.map_or_else(unprintable, |at| variant(at, *ty, value))
            }
            (Kind::Open(_), _) if self.layout.is_open_enum(self.schema, id) => {
                let raw = ident(RAW_VARIANT);
                self.built_in_value(id, value, false).map(|value| quote!(#path::#raw(#value)))
            }
            (Kind::Integer(names), Value::Integer(number))
                if let Some(at) = names.iter().position(|named| named.number == *number) =>
            {
                let constant = self.layout.member(id, at);
                Expression::constant(quote!(#path::#constant))
            }
            _ => {
                let boxed = self.boxes.contains((id, 0));
                let inner = match self.wrapped_item(id) {
                    Some(item) => self.value(item, value, boxed),
                    None => self.built_in_value(id, value, boxed),
                };
                inner.map(|inner| quote!(#path(#inner)))
            }
        }
    }

    fn fields(self, id: TypeId, record: &Record, slots: &[Option<Value>]) -> Expression {
        let (some, none) = (self.prelude("Some"), self.prelude("None"));
        let fields =
            record.components.iter().zip(slots).enumerate().map(|(at, (component, slot))| {
                let print = |value| self.member_value((id, at), component.ty, value);
                let value = match (slot, &component.presence) {
                    (Some(value), _) if Holding::of(component) == Holding::InOption => {
                        print(value).map(|value| quote!(#some(#value)))
                    }
                    (Some(value), _) => print(value),
                    (None, Presence::Default(default)) => {
                        let default = settle(self.schema, component.ty, &default.value);
                        self.member_value((id, at), component.ty, &default)
                    }
                    (None, _) => Expression::constant(none.clone()),
                };
                let field = self.layout.member(id, at);
                value.map(|value| quote!(#field: #value))
            });
        let unknown = record.insertion_point.map(|_| ident(UNKNOWN_FIELD));
        let unknown =
            unknown.map(|field| Expression::constant(quote!(#field: asn1::Extensions::new())));
        Expression::list(fields.chain(unknown))
    }

    /// `value` as the Rust type that [`Self::built_in_type`] gives `id`.
    pub(crate) fn built_in_value(self, id: TypeId, value: &Value, boxed: bool) -> Expression {
        let is_native = native_integer(&self.schema[id].constraints.permitted).is_some();
        Expression::constant(match (self.schema.base_kind(id), value) {
            (_, Value::Boolean(value)) => quote!(#value),
            (_, Value::Null) => quote!(()),
            (_, Value::Integer(number)) if is_native => return native_number(number),
            (_, Value::Integer(number)) => integer(number),
            (_, Value::Real(number)) => real(number),
            (Kind::BitString(_), Value::Bits(bits)) => {
                let (ty, octets) = (self.built_in_type(id, false), bytes(bits.as_bytes()));
                let length = Literal::usize_unsuffixed(bits.len());
                quote!(#ty::from_static(#octets, #length))
            }
            (Kind::OctetString, Value::Octets(octets)) => {
                let octets = bytes(octets);
                quote!(asn1::OctetString::from_static(#octets))
            }
            (_, Value::ObjectIdentifier(oid)) => {
                let fits = ObjectIdentifier::fits_from_dotted;
                arcs(&quote!(asn1::ObjectIdentifier), &oid.to_string(), fits, oid.contents())
            }
            (_, Value::RelativeOid(oid)) => {
                let fits = RelativeOid::fits_from_dotted;
                arcs(&quote!(asn1::RelativeOid), &oid.to_string(), fits, oid.contents())
            }
            (Kind::Text(kind), Value::Text(text)) => {
                let (ty, text) = (text_type(*kind), string(text.as_str()));
                quote!(#ty::from_static(#text))
            }
            (Kind::SequenceOf(_), Value::List(items)) if items.is_empty() => {
                let vec = self.prelude("Vec");
                quote!(#vec::new())
            }
            (Kind::SequenceOf(list), Value::List(items)) => {
                let vec = self.prelude("Vec");
                let items =
                    Expression::list(items.iter().map(|item| self.value(list.item, item, false)));
                return items.on_heap(|items| quote!(#vec::from([#items])));
            }
            (Kind::SetOf(list), Value::List(items)) => {
                let all =
                    Expression::list(items.iter().map(|item| self.value(list.item, item, boxed)));
                return match items.len() {
                    0 => all.map(|_| quote!(asn1::SetOf::new())),
                    1 => all.map(|item| quote!(asn1::SetOf::one(#item))),
                    _ => all.on_heap(|items| quote!(asn1::SetOf::from([#items]))),
                };
            }
            (_, Value::Encoded(raw)) => {
                let rules = ident(&format!("{:?}", raw.rules().unwrap_or(Rules::Ber)));
                let octets = bytes(raw.as_bytes());
                quote!(asn1::Any::from_static(asn1::Rules::#rules, #octets))
            }
            (Kind::Containing(string), Value::Containing(contents)) => {
                return match contents.value() {
                    Ok(value) => (self.value(string.contained, value, false))
                        .on_heap(|value| quote!(asn1::Containing::new(#value))),
                    Err(_) => {
                        let octets = bytes(contents.octets().unwrap_or_default());
                        Expression::constant(quote!(*#octets))
                            .on_heap(|octets| quote!(asn1::Containing::from_octets(#octets)))
                    }
                };
            }
            _ => return unprintable(),
        })
    }
}

fn integer(number: &Integer) -> TokenStream {
    match number.to_i64().map(Literal::i64_unsuffixed) {
        Some(small) => quote!(asn1::Integer::from_i64(#small)),
        None => {
            let octets = bytes(&number.to_signed_bytes_be());
            quote!(asn1::Integer::from_static(#octets))
        }
    }
}

fn arcs(ty: &TokenStream, dotted: &str, fits: fn(&str) -> bool, contents: &[u8]) -> TokenStream {
    let contents = bytes(contents);
    if fits(dotted) {
        quote!(#ty::from_dotted(#dotted))
    } else {
        quote!(#ty::from_static(#contents))
    }
}

fn real(number: &Real) -> TokenStream {
    let Some((mantissa, base, exponent)) = number.parts() else {
        let specials = [
            (Real::ZERO, "ZERO"),
            (Real::MINUS_ZERO, "MINUS_ZERO"),
            (Real::INFINITY, "INFINITY"),
            (Real::NEG_INFINITY, "NEG_INFINITY"),
        ];
        let name = ident(specials.iter().find(|(value, _)| value == number).map_or("NAN", |s| s.1));
        return quote!(asn1::Real::#name);
    };
    let exponent = Literal::i64_unsuffixed(exponent);
    if base == 2 {
        let mantissa = bytes(&mantissa.to_signed_bytes_be());
        return quote!(asn1::Real::binary_from_static(#mantissa, #exponent));
    }
    let (negative, digits) = (mantissa.is_negative(), mantissa.to_string().replace('-', ""));
    quote!(asn1::Real::decimal_from_static(#negative, #digits, #exponent))
}
