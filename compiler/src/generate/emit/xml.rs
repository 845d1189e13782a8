//! Prints final XER instructions, as a private constant for each distinct set.

use std::cell::RefCell;
use std::collections::HashMap;

use asn1c_rs_runtime::__private::{Namespace, Role, Start, Whitespace, Wildcard, Xml};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::generate::Scope;
use crate::model::TypeId;

/// The constants that one batch of a module's items has needed so far.
pub(crate) struct XmlConstants {
    batch: usize,
    interned: RefCell<Interned>,
}

#[derive(Default)]
struct Interned {
    numbers: HashMap<String, usize>,
    items: TokenStream,
}

impl XmlConstants {
    pub(crate) fn new(batch: usize) -> Self {
        Self { batch, interned: RefCell::default() }
    }

    /// The constant that is `base` with other `fields`. No name of a schema begins with `_`.
    fn derive(&self, base: TokenStream, fields: &[TokenStream]) -> TokenStream {
        if fields.is_empty() {
            return base;
        }
        let value = quote!(rt::Xml { #(#fields,)* ..#base });
        let Interned { numbers, items } = &mut *self.interned.borrow_mut();
        let next = numbers.len();
        let number = *numbers.entry(value.to_string()).or_insert(next);
        let name = format_ident!("_XML_{}_{number}", self.batch);
        if number == next {
            items.extend(quote!(const #name: rt::Xml = #value;));
        }
        quote!(#name)
    }

    pub(crate) fn take(&self) -> TokenStream {
        self.interned.take().items
    }
}

impl Scope<'_> {
    /// The call that gives the descriptor of `base`, or of a built-in type, the instructions of `id`.
    pub(crate) fn xml_change(
        self,
        id: TypeId,
        identifier: Option<&str>,
        base: Option<TypeId>,
    ) -> Option<TokenStream> {
        let own = self.schema.runtime_xml(id, identifier);
        let inherited = base.and_then(|base| self.schema.runtime_xml(base, None));
        if own.is_none() && inherited.is_none() {
            return None;
        }
        let [own, inherited] = [own, inherited].map(|xml| {
            let xml = xml.unwrap_or(Xml::NONE);
            [self.common_fields(&xml), self.particular_fields(&xml)]
        });
        let text =
            |[common, particular]: &[Vec<_>; 2]| quote!(#(#common)* #(#particular)*).to_string();
        (text(&own) != text(&inherited)).then(|| {
            let constant = own
                .iter()
                .fold(quote!(rt::Xml::NONE), |base, fields| self.xml.derive(base, fields));
            quote!(.xml(&#constant))
        })
    }

    /// The fields that most types of a module agree in.
    fn common_fields(self, xml: &Xml) -> Vec<TokenStream> {
        let some = self.prelude("Some");
        let control = Some(xml.control).filter(|&it| it != Xml::NONE.control);
        let fields = [
            xml.namespace.map(|it| self.namespace(it)).map(|it| quote!(namespace: #some(#it))),
            xml.modified.then(|| quote!(modified: true)),
            control.map(|it| self.namespace(it)).map(|it| quote!(control: #it)),
        ];
        fields.into_iter().flatten().collect()
    }

    fn particular_fields(self, xml: &Xml) -> Vec<TokenStream> {
        // Nothing is left to `..`, so that a new field cannot be forgotten.
        let &Xml {
            name,
            namespace: _,
            modified: _,
            control: _,
            role,
            base64,
            decimal,
            embed_values,
            list,
            use_nil,
            use_number,
            use_order,
            use_qname,
            use_type,
            use_union,
            is_text,
            whitespace,
            default_for_empty,
            default_alternative,
            texts,
            value_names,
            value_namespace,
            markup,
        } = xml;
        macro_rules! flags {
            ($($flag:ident)*) => { [$($flag.then(|| quote!($flag: true))),*] };
        }
        let flags = flags!(base64 decimal embed_values list use_nil use_number use_order use_qname
            use_type use_union is_text);
        let some = self.prelude("Some");
        let pairs = |pairs: &[(&str, &str)]| {
            let items = pairs.iter().map(|(from, to)| quote!((#from, #to)));
            (!pairs.is_empty()).then(|| quote!(&[#(#items),*]))
        };
        let others = [
            name.map(|it| quote!(name: #some(#it))),
            self.role(role).map(|it| quote!(role: rt::Role::#it)),
            match whitespace {
                Whitespace::Preserve => None,
                Whitespace::Replace => Some(quote!(whitespace: rt::Whitespace::Replace)),
                Whitespace::Collapse => Some(quote!(whitespace: rt::Whitespace::Collapse)),
            },
            default_for_empty.map(|it| quote!(default_for_empty: #some(#it))),
            default_alternative.map(|it| quote!(default_alternative: #some(#it))),
            pairs(texts).map(|it| quote!(texts: #it)),
            pairs(value_names).map(|it| quote!(value_names: #it)),
            (value_namespace.map(|it| self.namespace(it)))
                .map(|it| quote!(value_namespace: #some(#it))),
            (markup != Xml::NONE.markup).then(|| quote!(markup: [#(#markup),*])),
        ];
        others.into_iter().chain(flags).flatten().collect()
    }

    fn optional_text(self, text: Option<&str>) -> TokenStream {
        let some = self.prelude("Some");
        text.map_or_else(|| self.prelude("None"), |text| quote!(#some(#text)))
    }

    fn namespace(self, Namespace { uri, prefix }: Namespace) -> TokenStream {
        let prefix = self.optional_text(prefix);
        quote!(rt::Namespace { uri: #uri, prefix: #prefix })
    }

    fn wildcard(self, wildcard: Wildcard) -> TokenStream {
        let (variant, uris) = match wildcard {
            Wildcard::From(uris) => (quote!(From), uris),
            Wildcard::Except(uris) => (quote!(Except), uris),
        };
        let uris = uris.iter().map(|&uri| self.optional_text(uri));
        quote!(rt::Wildcard::#variant(&[#(#uris),*]))
    }

    fn role(self, role: Role) -> Option<TokenStream> {
        let with = |variant: TokenStream, wildcard| {
            let wildcard = self.wildcard(wildcard);
            quote!(#variant(#wildcard))
        };
        Some(match role {
            Role::Element => return None,
            Role::Attribute => quote!(Attribute),
            Role::AnyAttributes(wildcard) => with(quote!(AnyAttributes), wildcard),
            Role::AnyElement(wildcard) => with(quote!(AnyElement), wildcard),
            Role::Untagged { starts, may_be_empty } => {
                let starts = starts.iter().map(|&start| match start {
                    Start::Any(wildcard) => with(quote!(rt::Start::Any), wildcard),
                    Start::Name(namespace, local) => {
                        let namespace = self.optional_text(namespace);
                        quote!(rt::Start::Name(#namespace, #local))
                    }
                });
                quote!(Untagged { starts: &[#(#starts),*], may_be_empty: #may_be_empty })
            }
        })
    }
}
