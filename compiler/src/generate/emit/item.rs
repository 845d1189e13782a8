//! What every generated type has: its docs, its derives, and the frame of its `Coded` impl.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::constraints;
use super::docs::{code, docs};
use crate::generate::Scope;
use crate::generate::options::Style;
use crate::generate::plan::layout::all;
use crate::generate::plan::names::ident;
use crate::model::{Kind, Origin, Record, Rule, TypeId};

/// The tokens of one item.
#[derive(Default)]
pub(crate) struct Tokens {
    /// What a user reads: the type and its methods.
    pub(crate) definition: TokenStream,
    /// The impls of traits, most of them for the codecs.
    pub(crate) codec: TokenStream,
}

/// An inherent `impl`, unless it would be empty.
pub(crate) fn inherent(name: &Ident, members: TokenStream) -> Option<TokenStream> {
    (!members.is_empty()).then(|| quote!(impl #name { #members }))
}

/// The two bodies of a type.
pub(crate) struct Bodies {
    /// Statements, and an expression of `Result<()>`. They see `self`, `encoder` and `ty`.
    pub(crate) encode: TokenStream,
    /// Statements, and an expression of `Result<Self>`. They see `decoder` and `ty`.
    pub(crate) decode: TokenStream,
    pub(crate) inline: Inline,
    /// The method `outline`, unless nothing is inside the type.
    pub(crate) outline: Option<TokenStream>,
    /// Further methods of the trait.
    pub(crate) more: TokenStream,
}

/// Whether bodies go wherever their type is used, where `ty` is a constant.
#[derive(Clone, Copy)]
pub(crate) enum Inline {
    No,
    Maybe,
    /// For a body that is small only once `ty` has been folded into it.
    Always,
}

impl Inline {
    /// Moving a small record costs as much as reading it, so it is best built in place.
    pub(crate) fn for_record(record: &Record) -> Self {
        if record.components.len() <= 4 { Self::Maybe } else { Self::No }
    }

    fn attribute(self) -> Option<TokenStream> {
        match self {
            Self::No => None,
            Self::Maybe => Some(quote!(#[inline])),
            Self::Always => Some(quote!(#[inline(always)])),
        }
    }
}

/// The method `outline`. As it is inline, it is compiled only where it is used.
pub(crate) fn outline_method(ty: TokenStream, body: TokenStream) -> TokenStream {
    quote!(#[inline] fn outline(#ty: rt::Ty) -> rt::Outline { #body })
}

impl Scope<'_> {
    /// The method `outline` of an item whose `SHAPE` has fields of these types.
    pub(crate) fn outline_of_fields(self, types: impl Iterator<Item = TypeId>) -> TokenStream {
        let outliners = types.map(|ty| match self.schema.base_kind(ty) {
            Kind::Boolean
            | Kind::Null
            | Kind::Integer(_)
            | Kind::BitString(_)
            | Kind::OctetString
            | Kind::Text(_) => {
                quote!(rt::simple_outline)
            }
            _ => {
                let ty = self.rust_type(ty, false);
                quote!(rt::outline::<#ty>)
            }
        });
        outline_method(quote!(_), quote!(rt::Outline::Fields(Self::SHAPE, &[#(#outliners),*])))
    }

    /// The definition of the item `id`, and its impls.
    pub(crate) fn item(self, id: TypeId) -> Tokens {
        let mut tokens = match &self.schema[id].kind {
            _ if let Some(&first) = self.extras.twins.get(&id) => return self.twin(id, first),
            Kind::Sequence(record) if let Some(columns) = self.layout.tables.row_struct(id) => {
                return self.row_struct(id, record, columns);
            }
            Kind::Sequence(record) => self.structure(id, record, false),
            Kind::Set(record) => self.structure(id, record, true),
            Kind::Choice(record) => self.choice(id, record),
            Kind::Enumerated(enumeration) => self.enumerated(id, enumeration),
            Kind::Open(open) if self.layout.is_open_enum(self.schema, id) => {
                self.open_type(id, open)
            }
            _ => self.newtype(id),
        };
        let (name, eq) = (self.name(id), self.prelude("Eq"));
        tokens.codec.extend(quote!(impl #eq for #name {}));
        tokens
    }

    pub(crate) fn name(self, id: TypeId) -> Ident {
        ident(self.layout.item(id).map_or("_", |item| &item.name))
    }

    pub(crate) fn is_style_2(self, id: TypeId) -> bool {
        self.layout.style_of(id) == Style::Two
    }

    /// The attributes of the item `id`, with `derives` beside those that all have.
    pub(crate) fn attributes(self, id: TypeId, derives: TokenStream) -> TokenStream {
        let definition = self.schema[id].definition.as_ref();
        let Some(item) = self.layout.item(id) else { return quote!() };
        let (rust_name, path) = (&item.name, item.path.as_str());
        let (mut note, alias) = match definition.map(|it| (&it.origin, it.template())) {
            Some((Origin::Assignment, _)) => (format!("The ASN.1 type {}.", code(path)), path),
            Some((Origin::Instance(notation), template)) => {
                (format!("The ASN.1 type {}.", code(notation)), template.unwrap_or(""))
            }
            Some((Origin::ObjectField(notation), _)) => {
                (format!("The type of {}.", code(notation)), "")
            }
            None if item.is_flag => ("Each ENUMERATED that has only this item.".to_owned(), ""),
            None => (format!("The type of {}.", code(path)), ""),
        };
        if !item.is_bare {
            note += &self.constraint_note(id, self.wrapped_item(id).is_some());
        }
        let docs = docs(definition.and_then(|definition| definition.doc.as_deref()), &note);
        let alias =
            (!alias.is_empty() && alias != rust_name).then(|| quote!(#[doc(alias = #alias)]));
        let derives = self.derives_and_attributes(id, derives);
        quote!(#docs #alias #derives)
    }

    /// What must hold inside a value of the record `id`, beyond what its components check.
    pub(crate) fn record_rule(self, id: TypeId, record: &Record) -> Option<Rule> {
        let components = record.components.iter().enumerate().filter_map(|(index, component)| {
            Some(Rule::Component(index, Box::new(self.layout.rule_at(self.schema, component.ty)?)))
        });
        all(self.schema[id].constraints.inner.clone().into_iter().chain(components))
    }

    /// The impl that gives the item `id` the bodies of the runtime's `form`.
    pub(crate) fn formed_impl(self, id: TypeId, form: TokenStream) -> TokenStream {
        let (name, descriptor) = (self.name(id), self.own_descriptor(id));
        quote! {
            impl rt::Formed for #name {
                type Form = rt::#form;
                const DESCRIPTOR: rt::Type = #descriptor;
            }
        }
    }

    /// `impl Coded` for the item `id`, checking `rule` both ways.
    pub(crate) fn coded_impl(self, id: TypeId, bodies: Bodies, rule: Option<Rule>) -> TokenStream {
        let (name, descriptor, ok) = (self.name(id), self.own_descriptor(id), self.prelude("Ok"));
        let Bodies { mut encode, mut decode, inline, outline, more } = bodies;
        let rule = rule.map(|rule| {
            let rule = constraints::rule(&rule, &quote!(rt));
            encode = quote! {
                rt::verify(self, ty, Self::RULE, encoder.context())?;
                #encode
            };
            decode = quote! {
                let decoded: rt::Result<Self> = { #decode };
                let value = decoded?;
                rt::verify(&value, ty, Self::RULE, decoder.context())?;
                #ok(value)
            };
            quote!(impl #name { const RULE: &rt::Rule = &#rule; })
        });
        let inline = inline.attribute();
        quote! {
            #rule

            impl rt::Coded for #name {
                const TYPE: rt::Type = #descriptor;

                #inline
                fn encode(&self, encoder: &mut impl rt::Encoder, ty: rt::Ty) -> rt::Result<()> {
                    #encode
                }

                #inline
                fn decode(decoder: &mut impl rt::Decoder, ty: rt::Ty) -> rt::Result<Self> {
                    #decode
                }

                #outline

                #more
            }
        }
    }
}
