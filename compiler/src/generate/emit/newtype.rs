//! The other named types, as tuple structs around a built-in type or another item.

use asn1c_rs_runtime::__private::TextKind;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::descriptor::index;
use super::docs::{code, docs};
use super::item::{Bodies, Inline, Tokens, inherent, outline_method};
use crate::generate::Scope;
use crate::generate::plan::namer::{TAKEN_IN_NEWTYPE, TAKEN_IN_STYLE_2};
use crate::generate::plan::names::{Case, Namespace, ident};
use crate::model::{Kind, NamedNumber, TypeId, Value, native_integer};

impl Scope<'_> {
    pub(crate) fn newtype(self, id: TypeId) -> Tokens {
        let (name, boxed) = (self.name(id), self.boxes.contains((id, 0)));
        let wrapped = self.wrapped_item(id);
        let inner = match wrapped {
            Some(item) => self.rust_type(item, boxed),
            None => self.built_in_type(id, boxed),
        };
        let members = match self.schema.base_kind(id) {
            _ if wrapped.is_some() => quote!(),
            Kind::Integer(names) if !names.is_empty() => self.named_numbers(id, names),
            Kind::BitString(names) if !names.is_empty() => self.named_bits(id, names),
            _ => self.container_methods(id).unwrap_or_default(),
        };
        let item = self.item_field(id).filter(|_| wrapped.is_none());
        let item = item.map(|item| quote!(impl #name { const ITEM: &rt::Field = &#item; }));
        let members = inherent(&name, members);
        let held = wrapped.unwrap_or_else(|| self.schema.base(id));
        let rule = self.layout.rule_beyond(self.schema, id, held, wrapped.is_some());
        let has_own_bodies =
            wrapped.is_none() && (item.is_some() || self.schema.set_aside_name(id).is_some());
        let coded_impl = match rule {
            None if !has_own_bodies => self.formed_impl(id, quote!(AsField)),
            rule => self.coded_impl(id, self.newtype_bodies(id, wrapped.is_some(), &inner), rule),
        };
        let (attributes, conversions) =
            (self.attributes(id, self.derives(id)), self.conversions(id, &inner));
        // `Containing<T>` is made from any `T` already, which this newtype could be.
        let holds_itself = matches!(self.schema.base_kind(id), Kind::Containing(it)
            if self.layout.representative(self.schema, it.contained) == id);
        let unwrap =
            (self.is_style_2(id) && !holds_itself).then(|| quote!(rt::into_inner!(#name, #inner);));
        Tokens {
            definition: quote!(#attributes pub struct #name(pub #inner); #members),
            codec: quote!(rt::newtype!(#name, #inner); #unwrap #conversions #item #coded_impl),
        }
    }

    fn derives(self, id: TypeId) -> TokenStream {
        let innermost = self.innermost_item(id);
        let is_native = native_integer(&self.schema[innermost].constraints.permitted).is_some();
        match self.schema.base_kind(id) {
            Kind::Boolean => quote!(Copy, PartialOrd, Ord),
            Kind::Null => quote!(Copy),
            Kind::Integer(_) if is_native => quote!(Copy, PartialOrd, Ord),
            Kind::Text(TextKind::Time | TextKind::Duration) => quote!(),
            Kind::BitString(names) if !names.is_empty() => quote!(Default, PartialOrd, Ord),
            Kind::Integer(_)
            | Kind::ObjectIdentifier
            | Kind::RelativeOid
            | Kind::BitString(_)
            | Kind::OctetString
            | Kind::Text(_) => {
                quote!(PartialOrd, Ord)
            }
            Kind::Enumerated(enumeration) => {
                let copy = enumeration.extension_start.is_none().then(|| quote!(Copy,));
                let order = self.is_style_2(innermost).then(|| quote!(PartialOrd, Ord));
                quote!(#copy #order)
            }
            Kind::SequenceOf(_) | Kind::SetOf(_) => quote!(Default),
            _ => quote!(),
        }
    }

    /// The ways to make, borrow and print the newtype that its field has too.
    fn conversions(self, id: TypeId, inner: &TokenStream) -> TokenStream {
        let (name, innermost) = (self.name(id), self.innermost_item(id));
        let bounds = &self.schema[innermost].constraints.permitted;
        let as_text = quote!(rt::from_str!(#name); rt::display!(#name););
        let vec = self.prelude("Vec");
        let is_style_2 = self.is_style_2(id);
        let from_array = |item| is_style_2.then(|| quote!(rt::from_array!(#name, #item);));
        let from_i64 = native_integer(bounds).is_none().then(|| quote!(rt::from!(#name, i64);));
        match self.schema.base_kind(id) {
            Kind::Integer(names) if is_style_2 && !names.is_empty() => {
                match self.wrapped_item(id) {
                    Some(_) => quote!(#from_i64 #as_text),
                    None => quote!(#from_i64 rt::number_names!(#name);),
                }
            }
            Kind::BitString(names) if !names.is_empty() && self.is_style_2(innermost) => {
                self.wrapped_item(id).map_or_else(|| quote!(rt::bit_names!(#name);), |_| as_text)
            }
            Kind::Enumerated(_) if self.is_style_2(innermost) => as_text,
            Kind::Integer(_) if from_i64.is_some() => quote!(#from_i64 #as_text),
            Kind::Boolean | Kind::Integer(_) => quote!(rt::display!(#name);),
            Kind::BitString(names) if names.is_empty() => as_text,
            Kind::ObjectIdentifier | Kind::RelativeOid | Kind::Real => as_text,
            Kind::OctetString => {
                let from_array = from_array(quote!(u8));
                quote! {
                    rt::from!(#name, &[u8]); rt::from!(#name, #vec<u8>); #from_array
                    rt::as_ref!(#name, [u8]); rt::display!(#name);
                }
            }
            Kind::Text(TextKind::Utf8 | TextKind::Universal) => {
                quote!(rt::from!(#name, &str); rt::as_ref!(#name, str); #as_text)
            }
            Kind::Text(_) => quote!(rt::try_from_str!(#name); rt::as_ref!(#name, str); #as_text),
            Kind::SequenceOf(list) | Kind::SetOf(list) if self.holds_list_unboxed(id) => {
                let is_set = matches!(self.schema.base_kind(id), Kind::SetOf(_));
                let item = self.rust_type(list.item, is_set && self.boxes.contains((innermost, 0)));
                let from_array = from_array(item.clone());
                let container = self.container_conversion(id, innermost);
                quote!(rt::list!(#name, #inner, #item); #from_array #container)
            }
            _ => quote!(),
        }
    }

    /// Whether no `Box` comes between the newtype `id` and the list inside it.
    fn holds_list_unboxed(self, id: TypeId) -> bool {
        let mut wrappers = std::iter::successors(Some(id), |&id| self.wrapped_item(id));
        wrappers.all(|id| self.wrapped_item(id).is_none() || !self.boxes.contains((id, 0)))
    }

    fn newtype_bodies(self, id: TypeId, wraps_item: bool, inner: &TokenStream) -> Bodies {
        let delegating = (
            quote!(rt::Coded::encode(&self.0, encoder, ty)),
            quote!(rt::Coded::decode(decoder, ty)),
        );
        let kind = self.schema.base_kind(id);
        let (encode, decode) = match kind {
            _ if wraps_item => delegating,
            _ if let Some(name) = self.schema.set_aside_name(id) => (
                quote!(rt::set_aside(encoder, ty, #name)),
                quote!(rt::set_aside(decoder, ty, #name)),
            ),
            Kind::SequenceOf(_) | Kind::SetOf(_) => (
                quote!(rt::encode_list(encoder, ty, Self::ITEM, &self.0)),
                quote!(rt::decode_list(decoder, ty, Self::ITEM)),
            ),
            Kind::Containing(string) => {
                let rules =
                    string.encoded_by.map_or("Enclosing".into(), |rules| format!("{rules:?}"));
                let rules = ident(&rules);
                (
                    quote!(rt::encode_contents::<rt::#rules, _, _>(encoder, ty, Self::ITEM, &self.0)),
                    quote!(rt::decode_contents::<rt::#rules, _, _>(decoder, ty, Self::ITEM)),
                )
            }
            _ => delegating,
        };
        let outline = match kind {
            _ if wraps_item => Some(quote!(rt::outline::<#inner>(ty))),
            Kind::Containing(string) if string.encoded_by.is_some() => None,
            Kind::SequenceOf(_) | Kind::SetOf(_) | Kind::Containing(_) => {
                Some(quote!(rt::outline::<#inner>(ty).with_item(Self::ITEM)))
            }
            _ => None,
        };
        let outline = outline.map(|body| outline_method(quote!(ty), body));
        let inline = if outline.is_none() { Inline::Always } else { Inline::Maybe };
        Bodies { encode, decode: quote!(#decode.map(Self)), inline, outline, more: quote!() }
    }

    /// A constant for each named number that the type can hold, and the way back to the name.
    fn named_numbers(self, id: TypeId, names: &[NamedNumber]) -> TokenStream {
        let bounds = &self.schema[id].constraints.permitted;
        let held =
            names.iter().zip((0..).map(|at| self.layout.member(id, at))).filter(|(named, _)| {
                bounds.min.as_ref().is_none_or(|min| *min <= named.number)
                    && bounds.max.as_ref().is_none_or(|max| named.number <= *max)
            });
        let constants = held.map(|(named, constant)| {
            let docs =
                docs(named.doc.as_deref(), &code(&format!("{}({})", named.name, named.number)));
            let value =
                self.built_in_value(id, &Value::Integer(named.number.clone()), false).tokens;
            quote!(#docs pub const #constant: Self = Self(#value);)
        });
        let number = match native_integer(bounds) {
            Some(_) => quote!(&self.0.into()),
            None => quote!(&self.0),
        };
        let option = self.prelude("Option");
        let docs = docs(None, "The identifier that the module gives this number, if any.");
        quote! {
            #(#constants)*
            #docs
            pub fn name(&self) -> #option<&'static str> { Self::TYPE.name_of(#number) }
        }
    }

    /// For each named bit, its position and a pair of accessors.
    fn named_bits(self, id: TypeId, names: &[NamedNumber]) -> TokenStream {
        let also_taken = if self.is_style_2(id) { TAKEN_IN_STYLE_2 } else { &[] };
        let mut methods = Namespace::reserving(&[TAKEN_IN_NEWTYPE, also_taken].concat());
        let spelling = self.layout.spelling_of(id);
        // A method is called as its constant is, so that a chosen name holds for both.
        let words = names.iter().enumerate().map(|(at, named)| {
            let given = self.layout.member_name(id, at);
            if self.layout.is_chosen((id, at)) { given } else { &named.name }
        });
        let getters = methods.take_plain(&spelling, Case::Field, words);
        let members = names.iter().enumerate().zip(getters).map(|((at, named), getter)| {
            let constant = self.layout.member(id, at);
            let setter = format_ident!("{}", methods.take(format!("set_{getter}")));
            let (getter, name) = (ident(&getter), code(&named.name));
            let position = index(usize::try_from(&named.number).unwrap_or_default());
            let constant_docs = docs(named.doc.as_deref(), &format!("The position of {name}."));
            let getter_docs = docs(None, &format!("Whether {name} is set."));
            let setter_docs = docs(None, &format!("Sets or clears {name}."));
            quote! {
                #constant_docs
                pub const #constant: usize = #position;
                #getter_docs
                pub fn #getter(&self) -> bool { self.0.get(Self::#constant) }
                #setter_docs
                pub fn #setter(&mut self, on: bool) { self.0.set(Self::#constant, on); }
            }
        });
        members.collect()
    }
}
