//! Prints the constants that describe a type to the codecs.

use asn1c_rs_runtime::__private::{self as rt, Class, Tag};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::constraints;
use crate::generate::Scope;
use crate::model::{Component, Constraints, Kind, Presence, Record, Tags, TypeId};

pub(crate) fn index(index: usize) -> Literal {
    Literal::usize_unsuffixed(index)
}

fn tag(tag: Tag) -> TokenStream {
    let number = Literal::u32_unsuffixed(tag.number());
    match tag.class() {
        Class::Universal => quote!(rt::Tag::universal(#number)),
        Class::Application => quote!(rt::Tag::application(#number)),
        Class::Context => quote!(rt::Tag::context(#number)),
        Class::Private => quote!(rt::Tag::private(#number)),
    }
}

/// The call that sets the tag of a value itself.
fn implicit(own: Tag) -> TokenStream {
    if own.class() == Class::Context {
        let number = Literal::u32_unsuffixed(own.number());
        return quote!(.context(#number));
    }
    let own = tag(own);
    quote!(.implicit(#own))
}

fn tags(tags: &[Tag]) -> TokenStream {
    let tags = tags.iter().copied().map(tag);
    quote!(&[#(#tags),*])
}

/// Whether two nodes have the same constraints in their descriptors.
fn same_constraints(a: &Constraints, b: &Constraints) -> bool {
    a == b || Constraints { inner: None, ..a.clone() } == Constraints { inner: None, ..b.clone() }
}

impl Scope<'_> {
    /// The descriptor of `id` where it is used without an identifier.
    pub(crate) fn descriptor(self, id: TypeId) -> TokenStream {
        self.identified_descriptor(id, None)
    }

    fn identified_descriptor(self, id: TypeId, identifier: Option<&str>) -> TokenStream {
        let representative = self.layout.representative(self.schema, id);
        if self.layout.item(representative).is_some() {
            return self.derived_from_item(id, identifier, representative);
        }
        let item = self.item_field(id).map(|item| quote!(.of(&#item)));
        self.derived_from_built_in(id, identifier, item)
    }

    /// The `TYPE` of the item `id`.
    pub(crate) fn own_descriptor(self, id: TypeId) -> TokenStream {
        match self.wrapped_item(id) {
            Some(wrapped) => self.derived_from_item(id, None, wrapped),
            None if self.is_bare(id) => quote!(rt::Type::ENUMERATED),
            None => self.derived_from_built_in(id, None, None),
        }
    }

    fn is_bare(self, item: TypeId) -> bool {
        self.layout.item(item).is_some_and(|item| item.is_bare)
    }

    /// The field for the item of a list, or for the contents of a string.
    pub(crate) fn item_field(self, id: TypeId) -> Option<TokenStream> {
        let (name, item) = match self.schema.base_kind(id) {
            Kind::SequenceOf(list) | Kind::SetOf(list) => (list.item_name.as_deref(), list.item),
            Kind::Containing(string) => (None, string.contained),
            _ => return None,
        };
        let (ty, name) = (self.identified_descriptor(item, name), name.unwrap_or(""));
        Some(quote!(rt::Field::new(#name, &#ty)))
    }

    pub(crate) fn plain_field(self, name: &str, id: TypeId) -> TokenStream {
        let ty = self.descriptor(id);
        quote!(rt::Field::new(#name, &#ty))
    }

    fn derived_from_item(self, id: TypeId, identifier: Option<&str>, item: TypeId) -> TokenStream {
        let (path, base) = (self.path(item), &self.schema[item]);
        if self.is_bare(item) {
            return self.derived_from_built_in(id, identifier, None);
        }
        let changes = self.changes(id, &base.xml_name, &base.tags, &base.constraints);
        let xml = self.xml_change(id, identifier, Some(item));
        quote!(#path::TYPE #changes #xml)
    }

    fn derived_from_built_in(
        self,
        id: TypeId,
        identifier: Option<&str>,
        item: Option<TokenStream>,
    ) -> TokenStream {
        let kind = self.schema.runtime_kind(id);
        let tags =
            Tags { own: Some(kind.tag()).filter(|&tag| tag != Tag::NONE), ..Tags::default() };
        let mut changes = self.changes(id, kind.xml_name(), &tags, &Constraints::default());
        let names = self.schema.named_numbers(id).iter().filter_map(|named| {
            let (name, number) = (&named.name, Literal::i128_unsuffixed(named.number.to_i128()?));
            Some(quote!((#name, #number)))
        });
        if !self.schema.named_numbers(id).is_empty() {
            changes.extend(quote!(.names(&[#(#names),*])));
        }
        changes.extend(self.xml_change(id, identifier, None));
        changes.extend(item);
        match kind {
            rt::Kind::Text(text) => {
                let text = format_ident!("{}", format!("{text:?}"));
                quote!(rt::Type::new(rt::Kind::Text(rt::TextKind::#text)) #changes)
            }
            other => {
                let name = format_ident!("{}", other.xml_name());
                quote!(rt::Type::#name #changes)
            }
        }
    }

    /// The calls that turn a descriptor with these properties into that of `id`.
    fn changes(self, id: TypeId, name: &str, base: &Tags, limits: &Constraints) -> TokenStream {
        let node = &self.schema[id];
        let mut calls = TokenStream::new();
        if node.xml_name != name {
            let name = &node.xml_name;
            calls.extend(quote!(.named(#name)));
            calls.extend(self.schema.escaped_name(id).map(|name| quote!(.element(#name))));
        }
        if node.tags.wrappers != base.wrappers {
            let wrappers = tags(&node.tags.wrappers);
            calls.extend(quote!(.explicit(#wrappers)));
        }
        calls.extend(node.tags.own.filter(|&own| Some(own) != base.own).map(implicit));
        if node.tags.alternatives != base.alternatives {
            let alternatives = tags(&node.tags.alternatives);
            calls.extend(quote!(.alternatives(#alternatives)));
        }
        if node.tags.later_tags && !base.later_tags {
            calls.extend(quote!(.with_later_tags()));
        }
        if !same_constraints(&node.constraints, limits) {
            let constraints = constraints::constraints(&node.constraints, &quote!(rt))
                .unwrap_or_else(|| quote!(rt::Constraints::NONE));
            calls.extend(quote!(.constrained(&#constraints)));
        }
        calls
    }

    /// The `SHAPE` of a SEQUENCE, SET or CHOICE.
    pub(crate) fn shape(self, record: &Record, is_set: bool) -> TokenStream {
        let constructor = if is_set { quote!(set) } else { quote!(new) };
        let fields = record.components.iter().map(|component| self.field(component));
        let extensible = record.insertion_point.map(index).map(|point| quote!(.extensible(#point)));
        let order = record.canonical_order.iter().copied().map(index);
        let order = (!record.has_textual_order()).then(|| quote!(.ordered(&[#(#order),*])));
        quote! {
            const SHAPE: &rt::Shape = &rt::Shape::#constructor(&[#(#fields),*]) #extensible #order;
        }
    }

    fn field(self, component: &Component) -> TokenStream {
        let constructor = match component.presence {
            Presence::Required => quote!(new),
            Presence::Optional => quote!(optional),
            Presence::Default(_) => quote!(defaulted),
        };
        let name = &component.name;
        let ty = self.identified_descriptor(component.ty, Some(name));
        let addition = component.addition.map(|addition| {
            let slot = index(addition.slot);
            if addition.grouped { quote!(.group(#slot)) } else { quote!(.addition(#slot)) }
        });
        let size = Some(component.default_size()).filter(|&size| size > 0);
        let size = size.map(Literal::u32_unsuffixed).map(|size| quote!(.default_size(#size)));
        let has_forms = self.schema.defaults_with_forms.contains(&component.ty);
        let forms = has_forms.then(|| quote!(.default_has_forms()));
        let is_invalid = self.schema.invalid_defaults.contains(&component.ty);
        let invalid = is_invalid.then(|| quote!(.default_is_invalid()));
        quote!(rt::Field::#constructor(#name, &#ty) #addition #size #forms #invalid)
    }
}
