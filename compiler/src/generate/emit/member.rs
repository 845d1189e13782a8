//! What style 2 gives a record that stands for a row of a table, and a list of such records.

use proc_macro2::TokenStream;
use quote::quote;

use super::descriptor::index;
use super::docs::{code, docs};
use super::item::Tokens;
use super::record::{Holding, Struct};
use crate::generate::Scope;
use crate::generate::plan::members::TableMember;
use crate::generate::plan::namer::{TAKEN_IN_NEWTYPE, TAKEN_IN_STYLE_2};
use crate::generate::plan::names::{Case, Namespace, ident};
use crate::generate::plan::tables::variant_name;
use crate::model::{Kind, Presence, TypeId};

/// Names that a row's method would hide from the user of a list.
const TAKEN_IN_LIST: &[&str] =
    &["check", "contains", "first", "is_empty", "iter", "last", "len", "push"];

impl Struct<'_> {
    /// The member that this record is, if it is one.
    fn table_member(&self) -> Option<TableMember<'_>> {
        let mut member = TableMember::of(self.scope.schema, &self.scope.layout.tables, self.id)?;
        let is_plain =
            |&(at, _): &(usize, usize)| !self.scope.extras.originals.contains(&(self.id, at));
        member.marks.retain(is_plain);
        member.ranges.retain(is_plain);
        Some(member)
    }

    /// The mandatory components that neither the row nor the value gives.
    fn others(self, member: &TableMember) -> Vec<usize> {
        let is_given = |at| {
            at == member.relation.holder
                || member.keys.iter().chain(&member.marks).any(|it| it.0 == at)
        };
        let components = self.record.components.iter().enumerate();
        components
            .filter(|&(at, it)| it.is_mandatory() && !is_given(at))
            .map(|(at, _)| at)
            .collect()
    }

    /// The methods of a member, and its other impls.
    pub(crate) fn as_table_member(self) -> Option<(TokenStream, Tokens)> {
        let (scope, member) = (self.scope, self.table_member()?);
        let (name, values, row) =
            (scope.name(self.id), scope.path(member.values)?, scope.path(member.row_struct)?);
        let (option, try_from) = (scope.prelude("Option"), scope.prelude("TryFrom"));
        let row_docs = docs(None, "The row that the identifier selects, if the table has one.");
        let mut methods = quote! {
            #row_docs
            pub fn row(&self) -> #option<&'static #row> { rt::row_of_member(self) }
        };
        let (body, others) = (self.build_from_row(&member), self.others(&member));
        let result = quote!(rt::Result<Self, asn1::InvalidValue>);
        let build_docs = docs(
            None,
            "Fills in what the row of the value fixes. It fails for `Raw`, which has no row.",
        );
        let mut definition = quote!();
        // No field starts with `_`, so none can be taken for `_value` or `_row`.
        if others.is_empty() {
            definition = quote! {
                impl #try_from<#values> for #name {
                    type Error = asn1::InvalidValue;
                    #build_docs
                    fn try_from(_value: #values) -> #result { #body }
                }
            };
        } else {
            let (fields, types) = (
                others.iter().map(|&at| self.field(at)),
                others.iter().map(|&at| self.field_type(at)),
            );
            methods.extend(quote! {
                #build_docs
                pub fn from_value(#(#fields: #types,)* _value: #values) -> #result { #body }
            });
        }
        Some((methods, Tokens { definition, codec: self.member_impl(&member, &values, &row) }))
    }

    fn is_optional_column(self, member: &TableMember, field: usize) -> bool {
        let columns = self.scope.schema[member.row_struct].kind.record();
        columns.is_some_and(|it| matches!(it.components[field].presence, Presence::Optional))
    }

    /// An `Option` of the set of values that `row` has in the field `column`.
    fn permitted_values(
        self,
        member: &TableMember,
        column: usize,
        row: TokenStream,
    ) -> TokenStream {
        let (name, some) =
            (self.scope.layout.member(member.row_struct, column), self.scope.prelude("Some"));
        if self.is_optional_column(member, column) {
            quote!(#row.#name)
        } else {
            quote!(#some(#row.#name))
        }
    }

    fn build_from_row(self, member: &TableMember) -> TokenStream {
        let (scope, others) = (self.scope, self.others(member));
        let (ok, some) = (scope.prelude("Ok"), scope.prelude("Some"));
        let fields = (0..self.record.components.len()).map(|at| {
            let (field, default) = (self.field(at), self.default_function(at));
            let Some(&(_, column)) = member.keys.iter().chain(&member.marks).find(|it| it.0 == at)
            else {
                return match self.holding(at) {
                    _ if at == member.relation.holder => {
                        quote!(#field: rt::Holder::holding(_value))
                    }
                    _ if others.contains(&at) => quote!(#field),
                    holding
                        if let Some(&(_, column)) = member.ranges.iter().find(|it| it.0 == at) =>
                    {
                        let values = self.permitted_values(member, column, quote!(_row));
                        let default = (holding == Holding::WithDefault)
                            .then(|| quote!(.unwrap_or_else(Self::#default)));
                        quote!(#field: rt::only_value(#values) #default)
                    }
                    Holding::WithDefault => quote!(#field: Self::#default()),
                    _ => {
                        let none = scope.prelude("None");
                        quote!(#field: #none)
                    }
                };
            };
            let name = scope.layout.member(member.row_struct, column);
            let cell = quote!(rt::copy(&_row.#name));
            let value = match (self.holding(at), self.is_optional_column(member, column)) {
                (Holding::InOption, false) => quote!(#some(#cell)),
                (Holding::Always, true) => quote!(rt::needed_cell(#cell)?),
                (Holding::WithDefault, true) => quote!(#cell.unwrap_or_else(Self::#default)),
                _ => cell,
            };
            quote!(#field: #value)
        });
        let unknown = self.unknown_field().map(|field| quote!(#field: asn1::Extensions::new()));
        quote! {
            let _row = rt::row_of_variant(&_value)?;
            #ok(Self { #(#fields,)* #unknown })
        }
    }

    fn member_impl(
        self,
        member: &TableMember,
        values: &TokenStream,
        row: &TokenStream,
    ) -> TokenStream {
        let (scope, some) = (self.scope, self.scope.prelude("Some"));
        let optional = |place: TokenStream, is_option| match is_option {
            true => quote!(#place.as_ref()),
            false => quote!(#some(&#place)),
        };
        let own = |at| {
            let field = self.field(at);
            optional(quote!(self.#field), self.holding(at) == Holding::InOption)
        };
        let compare = |function: TokenStream, pairs: &[(usize, usize)]| {
            let tests = pairs.iter().map(|&(at, column)| {
                let name = scope.layout.member(member.row_struct, column);
                let (own, cell) =
                    (own(at), optional(quote!(row.#name), self.is_optional_column(member, column)));
                quote!(rt::#function(#own, #cell))
            });
            tests.collect::<Vec<_>>()
        };
        let (is_in, mut agrees) =
            (compare(quote!(is_cell), &member.keys), compare(quote!(suits_cell), &member.marks));
        agrees.extend(member.ranges.iter().map(|&(at, column)| {
            let (own, values) = (own(at), self.permitted_values(member, column, quote!(row)));
            quote!(rt::is_among(#own, #values))
        }));
        let agrees = (!agrees.is_empty())
            .then(|| quote!(fn is_marked_as(&self, row: &#row) -> bool { #(#agrees)&&* }));
        let (name, holder) = (scope.name(self.id), self.field(member.relation.holder));
        let keys = member.keys.iter().map(|&(at, _)| self.field(at));
        quote! {
            impl rt::Member for #name {
                type Table = #values;
                fn holder(&self) -> &impl rt::Holder<Table = #values> { &self.#holder }
                fn key(&self) -> impl rt::Key { (#(&self.#keys,)*) }
                fn is_in(&self, row: &#row) -> bool { #(#is_in)&&* }
                #agrees
            }
        }
    }
}

impl Scope<'_> {
    /// The methods of the list `id`, if its items are members of a table.
    pub(crate) fn container_methods(self, id: TypeId) -> Option<TokenStream> {
        let (Kind::SequenceOf(list) | Kind::SetOf(list)) = &self.schema[id].kind else {
            return None;
        };
        let (record, member) = TableMember::in_list(self.schema, &self.layout.tables, id)?;
        let row = self.path(member.row_struct)?;
        // The items can be boxed, or newtypes around the record.
        let path = self.path(record)?;
        let members = quote!(self.0.iter().map(|item| -> &#path { item }));
        let is_direct = self.layout.representative(self.schema, list.item) == record
            && !self.boxes.contains((id, 0));
        let members = if is_direct { quote!(self.0.iter()) } else { members };

        let check_docs = docs(
            None,
            "Finds the members that are missing, repeated, wrongly marked or not of their row's type.\n`is_required` says which rows must have one.",
        );
        let mut methods = self.row_methods(&member, &members);
        methods.extend(quote! {
            #check_docs
            pub fn check(&self, is_required: impl Fn(&#row) -> bool) -> rt::Result<(), asn1::MemberFaults> {
                rt::check_members(#members, is_required)
            }
        });
        Some(methods)
    }

    /// The way to make the newtype `id` from an array of values. `list` is the list in it.
    pub(crate) fn container_conversion(self, id: TypeId, list: TypeId) -> Option<TokenStream> {
        let (Kind::SequenceOf(items) | Kind::SetOf(items)) = &self.schema[list].kind else {
            return None;
        };
        let (record, member) = TableMember::in_list(self.schema, &self.layout.tables, list)?;
        let (values, path) = (self.path(member.values)?, self.path(record)?);
        let this = Struct { scope: self, id: record, record: self.schema[record].kind.record()? };
        let name = self.name(id);
        let is_convertible = this.table_member().is_some_and(|it| this.others(&it).is_empty());
        let wrap = self.wrap_item(items.item, self.boxes.contains((list, 0)));
        is_convertible.then(|| quote!(rt::container!(#name, #values, |member: #path| #wrap);))
    }

    /// The expression that makes a value of `id` from `member`, which is the record inside it.
    fn wrap_item(self, id: TypeId, boxed: bool) -> TokenStream {
        let item = self.layout.representative(self.schema, id);
        let value = match self.wrapped_item(item) {
            Some(inner) => {
                let (path, inner) =
                    (self.path(item), self.wrap_item(inner, self.boxes.contains((item, 0))));
                quote!(#path(#inner))
            }
            None => quote!(member),
        };
        let box_type = self.prelude("Box");
        if boxed { quote!(#box_type::new(#value)) } else { value }
    }

    /// A method for each row that has a type, which finds its value among `members`.
    fn row_methods(self, member: &TableMember, members: &TokenStream) -> TokenStream {
        let Kind::Open(open) = &self.schema[member.values].kind else { return quote!() };
        let values = self.path(member.values);
        let [some, none] = ["Some", "None"].map(|it| self.prelude(it));
        let (find, wrapper) = match member.has_many {
            true => (quote!(find_values), self.prelude("Vec")),
            false => (quote!(find_value), self.prelude("Option")),
        };
        // A method is called as its variant is, so that a chosen name holds for both.
        let spelling = &self.layout.spelling;
        let words = member.row_enum.variants.iter().enumerate().map(|(at, object)| {
            match self.layout.is_chosen((member.values, at)) {
                true => self.layout.member_name(member.values, at),
                false => variant_name(&member.row_enum.table, object),
            }
        });
        let names =
            Namespace::reserving(&[TAKEN_IN_NEWTYPE, TAKEN_IN_STYLE_2, TAKEN_IN_LIST].concat())
                .take_plain(spelling, Case::Field, words);
        let rows = member.row_enum.rows.iter().enumerate();
        let methods = rows.filter_map(|(row, (object, variant))| {
            let (at, row) = ((*variant)?, index(row));
            let (place, ty) = ((member.values, at), open.variants[at].ty);
            let variant = self.variant(place, ty);
            let value = if self.boxes.contains(place) { quote!(&**value) } else { variant.value };
            let (pattern, ty, name) = (variant.pattern, self.rust_type(ty, false), ident(&names[at]));
            let docs = docs(None, &format!("What the member {} holds. It fails if that is repeated or not decoded.", code(&object.name)));
            Some(quote! {
                #docs
                pub fn #name(&self) -> asn1::Result<#wrapper<&#ty>> {
                    rt::#find(#members, #row, |it| match it { #values::#pattern => #some(#value), _ => #none })
                }
            })
        });
        methods.collect()
    }
}
