//! CHOICE types, as enums whose variants hold values.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::descriptor::index;
use super::docs::docs;
use super::item::{Bodies, Inline, Tokens};
use crate::generate::Scope;
use crate::generate::plan::boxing::Member;
use crate::generate::plan::layout::UNKNOWN_VARIANT;
use crate::generate::plan::names::ident;
use crate::model::{Kind, Record, TypeId};

/// How many CHOICE types `as_str` looks through.
const MAX_TEXT_DEPTH: usize = 3;

/// The ways to write one variant of an enum.
pub(crate) struct VariantTokens {
    pub(crate) name: Ident,
    /// Its part of the enum, without docs.
    pub(crate) declaration: TokenStream,
    /// A pattern for it, without the path of the enum.
    pub(crate) pattern: TokenStream,
    /// A reference to what it holds, after that pattern.
    pub(crate) value: TokenStream,
    /// The function from what it holds to the enum.
    pub(crate) constructor: TokenStream,
}

impl Scope<'_> {
    /// Whether the variant `member`, whose type is `ty`, holds nothing.
    pub(crate) fn is_unit_variant(self, member: Member, ty: TypeId) -> bool {
        self.is_style_2(member.0)
            && matches!(self.schema.base_kind(ty), Kind::Null)
            && self.layout.item(self.layout.representative(self.schema, ty)).is_none()
            && !self.extras.originals.contains(&member)
    }

    pub(crate) fn variant(self, member: Member, ty: TypeId) -> VariantTokens {
        let (name, attributes) =
            (self.layout.member(member.0, member.1), self.member_attributes(member));
        if self.is_unit_variant(member, ty) {
            let (declaration, pattern) = (quote!(#attributes #name), quote!(#name));
            let constructor = quote!(|()| Self::#name);
            return VariantTokens { name, declaration, pattern, value: quote!(&()), constructor };
        }
        let ty = self.member_type(member, ty);
        VariantTokens {
            declaration: quote!(#attributes #name(#ty)),
            pattern: quote!(#name(value)),
            value: quote!(value),
            constructor: quote!(Self::#name),
            name,
        }
    }

    pub(crate) fn choice(self, id: TypeId, record: &Record) -> Tokens {
        let (name, ok) = (self.name(id), self.prelude("Ok"));
        let (mut variants, mut writes, mut reads) = (Vec::new(), Vec::new(), Vec::new());
        for (at, alternative) in record.components.iter().enumerate() {
            let docs = docs(alternative.doc.as_deref(), &self.component_note(alternative));
            let VariantTokens { declaration, pattern, value, constructor, .. } =
                self.variant((id, at), alternative.ty);
            let (at, (write, read)) = (
                index(at),
                match alternative.addition {
                    Some(_) => (quote!(choice), quote!(alternative)),
                    None => (quote!(root_choice), quote!(root_alternative)),
                },
            );
            variants.push(quote!(#docs #declaration));
            writes.push(quote!(Self::#pattern => encoder.#write(ty, Self::SHAPE, #at, #value)));
            reads.push(quote! {
                rt::Pick::Known(#at) => decoder.#read(Self::SHAPE, #at).map(#constructor)
            });
        }
        if record.insertion_point.is_some() {
            let docs = docs(None, "An alternative that a later version of the type has added.");
            let variant = ident(UNKNOWN_VARIANT);
            variants.push(quote!(#docs #variant(asn1::Unknown)));
            writes.push(quote! {
                Self::#variant(value) => encoder.unknown_alternative(ty, Self::SHAPE, value)
            });
            reads.push(quote!(rt::Pick::Unknown(value) => #ok(Self::#variant(value))));
        }
        let decoder = if record.components.is_empty() { quote!(_) } else { quote!(decoder) };
        let bodies = Bodies {
            encode: quote!(match self { #(#writes,)* }),
            decode: quote! {
                rt::decode_choice(decoder, ty, Self::SHAPE, |#decoder, pick| match pick {
                    #(#reads,)*
                    other => other.refuse(),
                })
            },
            inline: Inline::for_record(record),
            outline: Some(self.outline_of_fields(record.components.iter().map(|it| it.ty))),
            more: quote!(),
        };
        let (attributes, shape) = (self.attributes(id, quote!()), self.shape(record, false));
        let coded_impl = self.coded_impl(id, bodies, self.record_rule(id, record));
        let as_str = self.as_str(id, record);
        Tokens {
            definition: quote!(#attributes pub enum #name { #(#variants,)* } #as_str),
            codec: quote!(impl #name { #shape } #coded_impl),
        }
    }

    /// The way to the characters of a CHOICE of strings.
    fn as_str(self, id: TypeId, record: &Record) -> Option<TokenStream> {
        if !self.is_style_2(id) || !self.has_only_text(record, 0) {
            return None;
        }
        let (name, variants) =
            (self.name(id), (0..record.components.len()).map(|at| self.layout.member(id, at)));
        if record.insertion_point.is_some() {
            let [option, some, none] = ["Option", "Some", "None"].map(|it| self.prelude(it));
            let (docs, unknown) = (
                docs(None, "The characters, unless the alternative is unknown."),
                ident(UNKNOWN_VARIANT),
            );
            return Some(quote! {
                impl #name {
                    #docs
                    pub fn as_str(&self) -> #option<&str> {
                        match self { #(Self::#variants(text) => #some(text.as_str()),)* Self::#unknown(_) => #none, }
                    }
                }
            });
        }
        let docs = docs(None, "The characters, whatever the type of the string.");
        Some(quote! {
            impl #name {
                #docs
                pub fn as_str(&self) -> &str { match self { #(Self::#variants(text) => text.as_str(),)* } }
            }
            rt::display_as_str!(#name);
        })
    }

    fn has_only_text(self, record: &Record, depth: usize) -> bool {
        let is_text = |ty| match self.schema.base_kind(ty) {
            Kind::Choice(inner) if depth < MAX_TEXT_DEPTH && inner.insertion_point.is_none() => {
                self.is_style_2(self.schema.base(ty)) && self.has_only_text(inner, depth + 1)
            }
            kind => matches!(kind, Kind::Text(_)),
        };
        !record.components.is_empty() && record.components.iter().all(|it| is_text(it.ty))
    }
}
