//! SEQUENCE and SET, as structs.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::descriptor::index;
use super::docs::{code, docs};
use super::item::{Bodies, Inline, Tokens};
use crate::dynamic::settle;
use crate::generate::Scope;
use crate::generate::plan::layout::UNKNOWN_FIELD;
use crate::generate::plan::names::ident;
use crate::model::{Component, Kind, Presence, Record, TypeId};

/// A struct that is being printed.
#[derive(Clone, Copy)]
pub(crate) struct Struct<'a> {
    pub(crate) scope: Scope<'a>,
    pub(crate) id: TypeId,
    pub(crate) record: &'a Record,
}

/// How a field holds its component.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holding {
    Always,
    InOption,
    WithDefault,
}

impl Holding {
    pub(crate) fn of(component: &Component) -> Self {
        match component.presence {
            Presence::Default(_) => Self::WithDefault,
            _ if component.is_mandatory() => Self::Always,
            _ => Self::InOption,
        }
    }
}

impl<'a> Scope<'a> {
    pub(crate) fn structure(self, id: TypeId, record: &'a Record, is_set: bool) -> Tokens {
        let this = Struct { scope: self, id, record };
        let name = self.name(id);
        let (definition, constructors) = (this.definition(), this.constructors());
        let (shape, relations) = (self.shape(record, is_set), this.relation_methods());
        let (decode, reader) = this.decode();
        let outline = Some(self.outline_of_fields(record.components.iter().map(|it| it.ty)));
        let bodies = Bodies {
            encode: this.encode(),
            decode,
            inline: Inline::for_record(record),
            outline,
            more: quote!(),
        };
        let coded_impl = self.coded_impl(id, bodies, self.record_rule(id, record));
        let (default, visit) = (this.default_impl(), this.components_impl(is_set));
        let (row_methods, member) = this.as_table_member().unwrap_or_default();
        let (conversion, member, debug) =
            (member.definition, member.codec, this.standard_impls(is_set));
        Tokens {
            definition: quote!(#definition impl #name { #constructors #row_methods } #default #conversion),
            codec: quote!(impl #name { #shape #relations #reader } #debug #coded_impl #visit #member),
        }
    }
}

impl Struct<'_> {
    fn indexes(self) -> std::ops::Range<usize> {
        0..self.record.components.len()
    }

    pub(crate) fn holding(self, at: usize) -> Holding {
        Holding::of(&self.record.components[at])
    }

    pub(crate) fn field(self, at: usize) -> Ident {
        self.scope.layout.member(self.id, at)
    }

    pub(crate) fn unknown_field(self) -> Option<Ident> {
        self.record.insertion_point.map(|_| ident(UNKNOWN_FIELD))
    }

    pub(crate) fn field_type(self, at: usize) -> TokenStream {
        let ty = self.scope.member_type((self.id, at), self.record.components[at].ty);
        let option = self.scope.prelude("Option");
        if self.holding(at) == Holding::InOption { quote!(#option<#ty>) } else { ty }
    }

    pub(crate) fn default_function(self, at: usize) -> Ident {
        format_ident!("default_{}", self.field(at))
    }

    fn serde_attribute(self, at: usize) -> Option<TokenStream> {
        let kind = self.scope.schema.base_kind(self.record.components[at].ty);
        self.scope.with_serde(match (self.holding(at), kind) {
            (Holding::WithDefault, _) => {
                let function =
                    format!("{}::{}", self.scope.name(self.id), self.default_function(at));
                quote!(serde(default = #function))
            }
            (Holding::InOption, Kind::Null) => quote!(serde(default, with = "rt::presence")),
            _ => return None,
        })
    }

    fn definition(self) -> TokenStream {
        let fields = self.record.components.iter().enumerate().map(|(at, component)| {
            let mut note = self.scope.component_note(component);
            if component.addition.is_some() && matches!(component.presence, Presence::Required) {
                note =
                    format!("{}. Only earlier versions leave it out.", note.trim_end_matches('.'));
            }
            let docs = docs(component.doc.as_deref(), &note);
            let (field, ty) = (self.field(at), self.field_type(at));
            let (serde, attributes) =
                (self.serde_attribute(at), self.scope.member_attributes((self.id, at)));
            quote!(#docs #serde #attributes pub #field: #ty,)
        });
        let unknown = self.unknown_field().map(|field| {
            let docs = docs(None, "What a later version of the type has added.");
            let serde = self.scope.with_serde(quote!(serde(default)));
            quote!(#docs #serde pub #field: asn1::Extensions,)
        });
        let (attributes, name) =
            (self.scope.attributes(self.id, quote!()), self.scope.name(self.id));
        quote!(#attributes pub struct #name { #(#fields)* #unknown })
    }

    /// `new`, and a function for each default.
    fn constructors(self) -> TokenStream {
        let schema = self.scope.schema;
        let none = self.scope.prelude("None");
        let (mut parameters, mut fields, mut defaults) = (Vec::new(), Vec::new(), Vec::new());
        for (at, component) in self.record.components.iter().enumerate() {
            let field = self.field(at);
            if let Presence::Default(written) = &component.presence {
                let (function, ty) = (self.default_function(at), self.field_type(at));
                let value = settle(schema, component.ty, &written.value);
                let value = self.scope.member_value((self.id, at), component.ty, &value);
                let (docs, value) = (
                    docs(None, &format!("The DEFAULT of {}.", code(&component.name))),
                    value.evaluated_once(),
                );
                // Clippy wants neither `-> ()` nor a last `()`.
                let rest =
                    if ty.to_string() == "()" { quote!({}) } else { quote!(-> #ty { #value }) };
                defaults.push(quote!(#docs #[inline] pub fn #function() #rest));
                fields.push(quote!(#field: Self::#function()));
            } else if component.is_mandatory() {
                let ty = self.field_type(at);
                parameters.push(quote!(#field: #ty));
                fields.push(quote!(#field));
            } else {
                fields.push(quote!(#field: #none));
            }
        }
        fields.extend(self.unknown_field().map(|field| quote!(#field: asn1::Extensions::new())));
        let docs = docs(
            None,
            "A value with these components, and the others absent or at their defaults.",
        );
        quote! {
            #docs
            pub fn new(#(#parameters),*) -> Self { Self { #(#fields),* } }
            #(#defaults)*
        }
    }

    fn default_impl(self) -> Option<TokenStream> {
        let (name, default) = (self.scope.name(self.id), self.scope.prelude("Default"));
        let mandatory = self.record.components.iter().filter(|it| it.is_mandatory());
        let arguments = mandatory.map(|_| quote!(#default::default()));
        self.scope.has_own_default(self.id).then(|| {
            quote!(impl #default for #name { fn default() -> Self { Self::new(#(#arguments),*) } })
        })
    }

    /// The impls that the struct does not derive.
    fn standard_impls(self, is_set: bool) -> TokenStream {
        let name = self.scope.name(self.id);
        let fields = self.record.visiting_order(is_set).into_iter();
        let fields = fields.map(|at| self.scope.layout.member_name(self.id, at));
        let own = self.scope.layout.item(self.id).map(|item| item.name.as_str());
        let names = own.into_iter().chain(fields).collect::<Vec<_>>().join(" ");
        let extensible = self.record.insertion_point.map(|_| quote!(, extensible));
        quote!(rt::record!(#name, #names #extensible);)
    }

    fn is_addition(self, at: usize) -> bool {
        self.record.components[at].addition.is_some()
    }

    fn components_impl(self, is_set: bool) -> TokenStream {
        let visits = self.record.visiting_order(is_set).into_iter().map(|at| {
            let (position, field, default) = (index(at), self.field(at), self.default_function(at));
            let method = match self.holding(at) {
                Holding::Always => quote!(required),
                Holding::WithDefault => {
                    return quote!(walk.defaulted(#position, &self.#field, &Self::#default()););
                }
                Holding::InOption if self.is_addition(at) => quote!(added),
                Holding::InOption => quote!(optional),
            };
            quote!(walk.#method(#position, &self.#field);)
        });
        let (name, mutable) =
            (self.scope.name(self.id), (!self.record.components.is_empty()).then(|| quote!(mut)));
        quote! {
            impl rt::Components for #name {
                #[inline]
                fn visit(&self, visitor: &mut impl rt::Visitor) -> rt::Result<()> {
                    let #mutable walk = rt::Walk::new(visitor, Self::SHAPE);
                    #(#visits)*
                    walk.end()
                }
            }
        }
    }

    fn encode(self) -> TokenStream {
        let unknown = match self.unknown_field() {
            Some(field) => quote!(&self.#field),
            None => quote!(rt::NO_EXTENSIONS),
        };
        let groups = self.record.has_groups_to_check().then(|| quote!(rt::check_groups(self)?;));
        let has_additions = self.record.components.iter().any(|it| it.addition.is_some());
        let method = if has_additions { quote!(record) } else { quote!(root_record) };
        let write = quote!(encoder.#method(ty, Self::SHAPE, self, #unknown));
        if self.record.relations.is_empty() {
            return quote!(#groups #write);
        }
        let ok = self.scope.prelude("Ok");
        quote! {
            #groups
            let scope = encoder.context().checkpoint();
            self.select(encoder.context());
            #write?;
            encoder.context().restore(scope);
            #ok(())
        }
    }

    /// The decoding body, and the method that it calls if it reads the value twice.
    fn decode(self) -> (TokenStream, Option<TokenStream>) {
        let schema = self.scope.schema;
        if !schema.needs_preview(self.id, self.record) {
            return (self.read(true), None);
        }
        let (read, deselect) = (self.read(false), self.deselect());
        let (some, ok) = (self.scope.prelude("Some"), self.scope.prelude("Ok"));
        let body = quote! {
            let scope = decoder.context().checkpoint();
            #deselect
            if let #some(draft) = rt::preview(decoder, |decoder| Self::read(decoder, ty))? {
                draft.select(decoder.context());
            }
            let value = Self::read(decoder, ty)?;
            decoder.context().restore(scope);
            #ok(value)
        };
        let method = quote! {
            fn read(decoder: &mut impl rt::Decoder, ty: rt::Ty) -> rt::Result<Self> { #read }
        };
        (body, Some(method))
    }

    /// Reads the components. If `selects`, each open type's variant is selected on the way.
    fn read(self, selects: bool) -> TokenStream {
        let (steps, mut values) = if !self.scope.schema.is_read_in_order(self.id) {
            self.read_in_any_order()
        } else if selects && !self.record.relations.is_empty() {
            self.read_selecting()
        } else {
            (quote!(), self.indexes().map(|at| self.read_next(at)).collect())
        };
        let is_used = !values.is_empty() || !steps.is_empty();
        let mut end = None;
        let unknown = self.unknown_field().map(|field| quote!(#field: reader.end()?));
        match values.last_mut() {
            _ if unknown.is_some() => {}
            Some(last) => *last = quote!(rt::last(#last, reader)?),
            None => end = Some(quote!(reader.end()?;)),
        }
        let fields = self.indexes().map(|at| self.field(at));
        let value = quote!(Self { #(#fields: #values,)* #unknown });
        let (mutable, ok) = (is_used.then(|| quote!(mut)), self.scope.prelude("Ok"));
        let result = match self.record.has_groups_to_check() {
            true => quote!(let value = #value; rt::check_groups(&value)?; #ok(value)),
            false => quote!(#ok(#value)),
        };
        quote! {
            let start = rt::begin_record(decoder, ty, Self::SHAPE)?;
            let #mutable reader = rt::Reader::new(decoder, ty, Self::SHAPE, start);
            #steps
            #end
            #result
        }
    }

    fn read_next(self, at: usize) -> TokenStream {
        let (position, default) = (index(at), self.default_function(at));
        match self.holding(at) {
            Holding::Always => quote!(reader.required(#position)?),
            Holding::InOption if self.is_addition(at) => quote!(reader.added(#position)),
            Holding::InOption => quote!(reader.maybe(#position)),
            Holding::WithDefault => quote!(reader.defaulted(#position, Self::#default())?),
        }
    }

    fn read_selecting(self) -> (TokenStream, Vec<TokenStream>) {
        let local = |at| format_ident!("the_{}", self.field(at));
        let steps = self.indexes().map(|at| {
            let selections = self.selections_before(at, &quote!(reader.context()), |at| {
                quote::ToTokens::into_token_stream(local(at))
            });
            let (local, ty, value) = (local(at), self.field_type(at), self.read_next(at));
            quote!(#selections let #local: #ty = #value;)
        });
        let steps = quote! {
            let scope = reader.context().checkpoint();
            #(#steps)*
            reader.context().restore(scope);
        };
        (steps, self.indexes().map(local).map(|local| quote!(#local)).collect())
    }

    fn read_in_any_order(self) -> (TokenStream, Vec<TokenStream>) {
        let none = self.scope.prelude("None");
        let slot = |at| format_ident!("the_{}", self.field(at));
        let slots = self.indexes().map(slot);
        let is_set = matches!(self.scope.schema[self.id].kind, Kind::Set(_));
        let offers = self.record.visiting_order(is_set).into_iter().map(|at| {
            let (position, slot) = (index(at), slot(at));
            quote!(reader.fill(#position, &mut #slot)?;)
        });
        let steps = match self.record.components.len() {
            0 => quote!(reader.pending()?;),
            _ => quote! {
                #(let mut #slots = #none;)*
                while reader.pending()?.is_some() { #(#offers)* }
            },
        };
        let values = self.indexes().map(|at| {
            let (position, slot, default) = (index(at), slot(at), self.default_function(at));
            match self.holding(at) {
                Holding::Always => quote!(reader.filled(#position, #slot)?),
                Holding::InOption => quote!(#slot),
                Holding::WithDefault => {
                    quote!(reader.or_default(#position, #slot, Self::#default())?)
                }
            }
        });
        (steps, values.collect())
    }
}
