//! ENUMERATED, as enums.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::descriptor::index;
use super::docs::{code, docs};
use super::item::Tokens;
use crate::generate::Scope;
use crate::generate::plan::layout::UNKNOWN_VARIANT;
use crate::generate::plan::names::ident;
use crate::model::{Enumeration, TypeId};

impl Scope<'_> {
    /// The name of the enumeration `id` for `first`, which is equal to it.
    pub(crate) fn twin(self, id: TypeId, first: TypeId) -> Tokens {
        let (name, first) = (self.name(id), self.name(first));
        let path = self.layout.item(id).map_or("", |item| &item.path);
        let docs = docs(None, &format!("The type of {}.", code(path)));
        let definition = (name != first).then(|| quote!(#docs pub use self::#first as #name;));
        Tokens { definition: quote!(#definition), codec: quote!() }
    }

    pub(crate) fn enumerated(self, id: TypeId, enumeration: &Enumeration) -> Tokens {
        let numbers: Vec<i64> =
            enumeration.items.iter().map(|item| item.number.to_i64().unwrap_or_default()).collect();
        let definition = self.enum_definition(id, enumeration, &numbers);
        let enumerated = self.enumerated_impl(id, enumeration, &numbers);
        let (name, formed) = (self.name(id), self.formed_impl(id, quote!(AsItem)));
        let names =
            enumeration.canonical_order().into_iter().map(|at| self.layout.member_name(id, at));
        let names = names.collect::<Vec<_>>().join(" ");
        let as_text = self.is_style_2(id).then(|| quote!(rt::item_names!(#name);));
        Tokens {
            definition,
            codec: quote!(rt::enumeration!(#name, #names); #as_text #enumerated #formed),
        }
    }

    /// Without an extension marker, the discriminants are the items' numbers.
    fn enum_definition(
        self,
        id: TypeId,
        enumeration: &Enumeration,
        numbers: &[i64],
    ) -> TokenStream {
        let is_closed = enumeration.extension_start.is_none();
        let is_numbered = is_closed && !counts_up(numbers);
        let mut items: Vec<_> = enumeration.items.iter().zip(numbers).enumerate().collect();
        // Without discriminants, a derived `Ord` goes by the order of the variants.
        if self.is_style_2(id) && !is_closed {
            items.sort_by_key(|(_, (_, number))| **number);
        }
        let variants = items.into_iter().map(|(at, (item, number))| {
            let docs = docs(item.doc.as_deref(), &code(&format!("{}({number})", item.name)));
            let (variant, number) = (self.layout.member(id, at), Literal::i64_unsuffixed(*number));
            let attributes = self.member_attributes((id, at));
            let discriminant = is_numbered.then(|| quote!(= #number));
            quote!(#docs #attributes #variant #discriminant)
        });
        let unknown = (!is_closed).then(|| {
            let docs = docs(None, "An item that a later version of the type has added.");
            let variant = ident(UNKNOWN_VARIANT);
            let serde = self.with_serde(quote!(serde(deserialize_with = "rt::load_item")));
            quote!(#docs #variant(#serde asn1::Unknown))
        });
        let is_wide = is_numbered && numbers.iter().any(|&number| i32::try_from(number).is_err());
        let repr = is_wide.then(|| quote!(#[repr(i64)]));
        let (copy, order) = (
            is_closed.then(|| quote!(Copy,)),
            self.is_style_2(id).then(|| quote!(PartialOrd, Ord)),
        );
        let attributes = self.attributes(id, quote!(#copy #order));
        let name = self.name(id);
        quote!(#attributes #repr pub enum #name { #(#variants,)* #unknown })
    }

    fn enumerated_impl(
        self,
        id: TypeId,
        enumeration: &Enumeration,
        numbers: &[i64],
    ) -> TokenStream {
        let (ok, err, unknown) = (self.prelude("Ok"), self.prelude("Err"), ident(UNKNOWN_VARIANT));
        let order = enumeration.canonical_order();
        let variants: Vec<_> = order.iter().map(|&at| self.layout.member(id, at)).collect();
        let items = order.iter().map(|&at| {
            let (name, number) =
                (&enumeration.items[at].name, Literal::i64_unsuffixed(numbers[at]));
            quote!((#name, #number))
        });
        let places = (0..order.len()).map(index);
        let arms = quote!(#(Self::#variants => #places,)*);
        let (place, extensible, from_unknown) = match enumeration.extension_start.map(index) {
            None if counts_up(numbers) => (quote!(*self as usize), None, None),
            None => (quote!(match self { #arms }), None, None),
            Some(root_len) => (
                quote!(match self { #arms Self::#unknown(item) => return #err(item), }),
                Some(quote!(.extensible(#root_len))),
                Some(quote! {
                    fn from_unknown(item: asn1::Unknown) -> rt::Result<Self> { #ok(Self::#unknown(item)) }
                }),
            ),
        };
        let name = self.name(id);
        quote! {
            impl asn1::Enumerated for #name {
                const ALL: &[Self] = &[#(Self::#variants),*];
                const ITEMS: &rt::Items = &rt::Items::new(&[#(#items),*]) #extensible;

                #[inline]
                fn place(&self) -> rt::Result<usize, &asn1::Unknown> { #ok(#place) }

                #from_unknown
            }
        }
    }
}

fn counts_up(numbers: &[i64]) -> bool {
    numbers.iter().copied().eq((0..).take(numbers.len()))
}
