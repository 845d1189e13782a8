//! Spells the Rust type of a node.

use asn1c_rs_runtime::__private::TextKind;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::generate::Scope;
use crate::generate::plan::boxing::Member;
use crate::generate::plan::names::ident;
use crate::model::{Kind, ModuleId, TypeId, native_integer};

pub(crate) fn text_type(kind: TextKind) -> TokenStream {
    use TextKind::*;
    let name = match kind {
        Utf8 | Numeric | Printable | Teletex | Videotex | Ia5 | Graphic | Visible | General
        | Universal | Bmp => format_ident!("{}String", format!("{kind:?}")),
        _ => format_ident!("{}", format!("{kind:?}")),
    };
    quote!(asn1::#name)
}

impl Scope<'_> {
    /// A name from the prelude, in full if a type of this module hides it.
    pub(crate) fn prelude(self, name: &str) -> TokenStream {
        let word = ident(name);
        match name {
            _ if !self.layout.modules[self.module.0].types.contains(name) => quote!(#word),
            "Box" | "Vec" => quote!(rt::#word),
            "Some" | "None" => quote!(::core::option::Option::#word),
            "Ok" | "Err" => quote!(::core::result::Result::#word),
            "Option" => quote!(::core::option::Option),
            "Eq" => quote!(::core::cmp::Eq),
            "Default" => quote!(::core::default::Default),
            _ => quote!(::core::convert::#word),
        }
    }

    /// The path of `id`, if it is an item.
    pub(crate) fn path(self, id: TypeId) -> Option<TokenStream> {
        if let Some(path) = self.layout.foreign_path(id) {
            return path.parse().ok();
        }
        let item = self.layout.item(id)?;
        let name = ident(&item.name);
        let module = ident(&self.layout.modules[item.module.0].name);
        Some(match item.module {
            own if own == self.module => quote!(#name),
            ModuleId::BUILT_IN => quote!(asn1::#module::#name),
            _ => quote!(super::#module::#name),
        })
    }

    /// The type of `member`, which holds a value of `id`.
    pub(crate) fn member_type(self, member: Member, id: TypeId) -> TokenStream {
        let ty = self.rust_type(id, self.boxes.contains(member));
        if self.extras.originals.contains(&member) { quote!(asn1::Original<#ty>) } else { ty }
    }

    /// The Rust type of `id`. If `boxed`, the item that it holds by value is in a `Box`.
    pub(crate) fn rust_type(self, id: TypeId, boxed: bool) -> TokenStream {
        let representative = self.layout.representative(self.schema, id);
        match self.path(representative) {
            Some(path) if boxed => {
                let box_type = self.prelude("Box");
                quote!(#box_type<#path>)
            }
            Some(path) => path,
            None => self.built_in_type(id, boxed),
        }
    }

    /// The Rust type of the built-in type under `id`, with the constraints of `id`.
    pub(crate) fn built_in_type(self, id: TypeId, boxed: bool) -> TokenStream {
        match self.schema.base_kind(id) {
            Kind::Boolean => quote!(bool),
            Kind::Integer(_) => match native_integer(&self.schema[id].constraints.permitted) {
                Some(native) => quote::ToTokens::into_token_stream(ident(native)),
                None => quote!(asn1::Integer),
            },
            Kind::Real => quote!(asn1::Real),
            Kind::BitString(names) if names.is_empty() => quote!(asn1::BitString),
            Kind::BitString(_) => quote!(asn1::NamedBits),
            Kind::OctetString => quote!(asn1::OctetString),
            Kind::ObjectIdentifier => quote!(asn1::ObjectIdentifier),
            Kind::RelativeOid => quote!(asn1::RelativeOid),
            Kind::Text(kind) => text_type(*kind),
            Kind::SequenceOf(list) => {
                let (vec, item) = (self.prelude("Vec"), self.rust_type(list.item, false));
                quote!(#vec<#item>)
            }
            Kind::SetOf(list) => {
                let item = self.rust_type(list.item, boxed);
                quote!(asn1::SetOf<#item>)
            }
            Kind::Open(_) => quote!(asn1::Any),
            Kind::SetAside(_) => quote!(asn1::NoValue),
            Kind::Containing(string) => {
                let contained = self.rust_type(string.contained, false);
                quote!(asn1::Containing<#contained>)
            }
            // The other kinds are always items.
            _ => quote!(()),
        }
    }

    /// The item that the newtype `id` wraps, if it does not wrap a built-in type.
    pub(crate) fn wrapped_item(self, id: TypeId) -> Option<TypeId> {
        let wrapped = self.layout.wrapped(self.schema, id)?;
        (wrapped != id && self.layout.item(wrapped).is_some()).then_some(wrapped)
    }

    /// The last item inside the newtypes that start at the item `id`.
    pub(crate) fn innermost_item(self, id: TypeId) -> TypeId {
        std::iter::successors(Some(id), |&id| self.wrapped_item(id)).last().unwrap_or(id)
    }
}
