//! CHOICE types and open types, as enums whose variants hold values.

use proc_macro2::TokenStream;
use quote::quote;

use super::descriptor::index;
use super::docs::{code, docs};
use super::item::{Bodies, Inline};
use crate::generate::Scope;
use crate::generate::plan::layout::{RAW_VARIANT, UNKNOWN_VARIANT};
use crate::generate::plan::names::ident;
use crate::model::{Open, Record, TypeId};

impl Scope<'_> {
    pub(crate) fn choice(self, id: TypeId, record: &Record) -> TokenStream {
        let (name, ok) = (self.name(id), self.prelude("Ok"));
        let (mut variants, mut writes, mut reads) = (Vec::new(), Vec::new(), Vec::new());
        for (at, alternative) in record.components.iter().enumerate() {
            let docs = docs(alternative.doc.as_deref(), &code(&alternative.name));
            let (variant, ty) =
                (self.layout.member(id, at), self.member_type((id, at), alternative.ty));
            let (attributes, at) = (self.member_attributes((id, at)), index(at));
            variants.push(quote!(#docs #attributes #variant(#ty)));
            writes
                .push(quote!(Self::#variant(value) => encoder.choice(ty, Self::SHAPE, #at, value)));
            reads.push(quote! {
                rt::Pick::Known(#at) => decoder.alternative(Self::SHAPE, #at).map(Self::#variant)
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
        quote! {
            #attributes
            pub enum #name { #(#variants,)* }
            impl #name { #shape }
            #coded_impl
        }
    }

    pub(crate) fn open_type(self, id: TypeId, open: &Open) -> TokenStream {
        let (name, raw) = (self.name(id), ident(RAW_VARIANT));
        let (some, none) = (self.prelude("Some"), self.prelude("None"));
        let members: Vec<_> =
            (0..open.variants.len()).map(|at| self.layout.member(id, at)).collect();
        let places: Vec<_> = (0..open.variants.len()).map(index).collect();
        let variants =
            open.variants.iter().zip(&members).enumerate().map(|(at, (variant, member))| {
                let (docs, ty) =
                    (docs(None, &code(&variant.name)), self.member_type((id, at), variant.ty));
                let attributes = self.member_attributes((id, at));
                quote!(#docs #attributes #member(#ty))
            });
        let fields =
            open.variants.iter().map(|variant| self.plain_field(&variant.name, variant.ty));

        let site = quote!(rt::Site::of::<Self>());
        let selected_by = if open.fixed { none } else { quote!(#some(#site)) };
        let check = (!open.fixed).then(|| quote!(self.check_selection(encoder.context(), ty)?;));
        let check_selection = quote! {
            fn check_selection(&self, context: &rt::Context, _: rt::Ty) -> rt::Result<()> {
                let index = match self {
                    #(Self::#members(_) => #places,)*
                    Self::#raw(value) => return context.check_raw(#site, Self::SHAPE, value),
                };
                context.check_variant(#site, Self::SHAPE, index)
            }
        };
        let bodies = Bodies {
            encode: quote! {
                #check
                match self {
                    #(Self::#members(value) => encoder.open(ty, Self::SHAPE, #places, value),)*
                    Self::#raw(value) => encoder.any(ty, value),
                }
            },
            decode: quote! {
                rt::decode_open_or_raw(decoder, ty, #selected_by, Self::SHAPE, Self::#raw, |decoder, variant| match variant {
                    #(#some(#places) => decoder.open(ty, Self::SHAPE, #places).map(Self::#members),)*
                    _ => decoder.any(ty).map(Self::#raw),
                })
            },
            inline: Inline::No,
            outline: Some(self.outline_of_fields(open.variants.iter().map(|it| it.ty))),
            more: if open.fixed { quote!() } else { check_selection },
        };
        let raw_docs = docs(None, "A value whose type is not known, left encoded.");
        let (attributes, coded_impl) =
            (self.attributes(id, quote!()), self.coded_impl(id, bodies, None));
        quote! {
            #attributes
            pub enum #name { #(#variants,)* #raw_docs #raw(asn1::Any) }
            impl #name { const SHAPE: &rt::Shape = &rt::Shape::new(&[#(#fields),*]); }
            #coded_impl
        }
    }
}
