//! Prints derives and attributes: those that a type always has, serde's, and the user's.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::quote;

use crate::generate::Scope;
use crate::generate::options::Serde;
use crate::generate::plan::boxing::Member;
use crate::model::{Component, Kind, Presence, TypeId};

/// What tells one derive from another: `Eq` is `core::cmp::Eq`, but two crates may each have an
/// `Encode`.
fn identity(path: &str) -> &str {
    let path = path.trim_start_matches("::");
    match path.split_once("::") {
        Some(("core" | "std", _)) => path.rsplit("::").next().unwrap_or(path),
        _ => path,
    }
}

fn tokens(checked: &str) -> Option<TokenStream> {
    checked.parse().ok()
}

impl Scope<'_> {
    /// The derives and attributes of the item `id`, whose kind has `own` beside those of all.
    pub(crate) fn derives_and_attributes(self, id: TypeId, own: TokenStream) -> TokenStream {
        let always = match &self.schema[id].kind {
            // The others stand with the codec code, in forms that are cheaper to build.
            Kind::Sequence(_) | Kind::Set(_) => quote!(Clone, PartialEq),
            Kind::Enumerated(_) => quote!(Clone, PartialEq, Hash),
            Kind::Integer(names) | Kind::BitString(names)
                if self.is_style_2(id) && !names.is_empty() =>
            {
                quote!(Clone, PartialEq, Hash)
            }
            _ => quote!(Clone, Debug, PartialEq, Hash),
        };
        let own = quote!(#always, #own);
        let own_text = own.to_string();
        let mut present: HashSet<&str> = own_text.split([',', ' ']).collect();
        present.extend(["Debug", "Eq", "Hash"]);
        if self.has_own_default(id) {
            present.insert("Default");
        }
        if self.extras.serde != Serde::Off {
            present.extend(["Serialize", "Deserialize", "serde::Serialize", "serde::Deserialize"]);
        }
        let asked = self.extras.derives.get(&id).into_iter().flatten();
        let added: Vec<TokenStream> = (asked.filter(|path| present.insert(identity(path))))
            .filter_map(|path| tokens(path))
            .collect();
        let added = (!added.is_empty()).then(|| quote!(#[derive(#(#added),*)]));

        let is_newtype = self.layout.wrapped(self.schema, id).is_some();
        let transparent = is_newtype.then(|| quote!(, transparent));
        let serde = if self.extras.serde == Serde::On { quote!(serde) } else { quote!(rt::serde) };
        let serde = [
            self.with_serde(quote!(derive(#serde::Serialize, #serde::Deserialize))),
            self.with_serde(quote!(serde(crate = "rt::serde" #transparent))),
        ];
        let attributes = self.extras.attributes.get(&id).and_then(|text| tokens(text));
        quote!(#[derive(#own)] #added #(#serde)* #attributes)
    }

    /// Whether the item `id` is a struct whose `Default` calls `new`. A derived one would not know
    /// of DEFAULT components.
    pub(crate) fn has_own_default(self, id: TypeId) -> bool {
        let (Kind::Sequence(record) | Kind::Set(record)) = &self.schema[id].kind else {
            return false;
        };
        let mut asked = self.extras.derives.get(&id).into_iter().flatten();
        let components = || record.components.iter();
        !components().any(Component::is_mandatory)
            || components().any(|it| matches!(it.presence, Presence::Default(_)))
                && asked.any(|path| identity(path) == "Default")
    }

    /// The attribute with these contents, if serde's traits are derived.
    pub(crate) fn with_serde(self, contents: TokenStream) -> Option<TokenStream> {
        match self.extras.serde {
            Serde::Off => None,
            Serde::On => Some(quote!(#[#contents])),
            #[cfg(test)]
            Serde::Feature => Some(quote!(#[cfg_attr(feature = "serde", #contents)])),
        }
    }

    /// The user's attributes for a field or variant.
    pub(crate) fn member_attributes(self, member: Member) -> Option<TokenStream> {
        self.extras.member_attributes.get(&member).and_then(|text| tokens(text))
    }
}
