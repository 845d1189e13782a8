//! The types that a file of generated Rust declares, by their ASN.1 names.

use std::collections::HashMap;

use anyhow::{Context, Result};
use heck::ToSnakeCase;
use syn::ext::IdentExt;
use syn::{Attribute, Ident, Item, LitStr};

/// For each name of a module and of a type in it, the type's Rust path.
pub(super) struct Outline(HashMap<(String, String), String>);

impl Outline {
    pub(super) fn of(rust: &str) -> Result<Self> {
        let mut paths = HashMap::new();
        for item in syn::parse_file(rust).context("the output is not Rust")?.items {
            let Item::Mod(module) = item else { continue };
            let module_name = asn1_name(&module.attrs, &module.ident);
            for item in module.content.iter().flat_map(|(_, items)| items) {
                let (attributes, ident) = match item {
                    Item::Struct(item) => (&item.attrs, &item.ident),
                    Item::Enum(item) => (&item.attrs, &item.ident),
                    Item::Type(item) => (&item.attrs, &item.ident),
                    _ => continue,
                };
                let key = (module_name.clone(), asn1_name(attributes, ident));
                paths.entry(key).or_insert_with(|| format!("{}::{ident}", module.ident));
            }
        }
        Ok(Self(paths))
    }

    /// The Rust path of the type `name` of `module`.
    pub(super) fn path(&self, module: &str, name: &str) -> Option<String> {
        let find = |module| self.0.get(&(module, name.to_owned())).cloned();
        [module.to_owned(), module.to_snake_case()].into_iter().find_map(find)
    }
}

/// The `#[doc(alias = "...")]` of an item, or else its own name.
fn asn1_name(attributes: &[Attribute], ident: &Ident) -> String {
    let mut alias = None;
    for attribute in attributes.iter().filter(|it| it.path().is_ident("doc")) {
        // A comment is `#[doc = "..."]`, which has no nested part and fails here.
        let _ = attribute.parse_nested_meta(|meta| {
            if meta.path.is_ident("alias") {
                alias = Some(meta.value()?.parse::<LitStr>()?.value());
            }
            Ok(())
        });
    }
    alias.unwrap_or_else(|| ident.unraw().to_string())
}
