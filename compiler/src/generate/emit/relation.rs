//! Component relations: how a struct tells its open types what their identifiers select.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::descriptor::index;
use super::record::{Holding, Struct};
use crate::dynamic::settle;
use crate::model::{Kind, Relation, TypeId};

fn has_types(relation: &Relation) -> bool {
    relation.rows.iter().any(|row| row.variant.is_some())
}

impl Struct<'_> {
    /// A table for each relation, and `select`, which applies them all to a value.
    pub(crate) fn relation_methods(self) -> TokenStream {
        if self.record.relations.is_empty() {
            return quote!();
        }
        let relations = || self.record.relations.iter().enumerate();
        let typed = relations().filter(|(_, relation)| has_types(relation));
        let tables = typed.map(|(number, relation)| self.table(number, relation));
        let field = |at| {
            let field = self.field(at);
            quote!(self.#field)
        };
        let selections = relations()
            .map(|(number, relation)| self.selection(number, relation, &quote!(context), field));
        quote! {
            #(#tables)*
            fn select(&self, context: &mut rt::Context) { #(#selections)* }
        }
    }

    /// The selections for the open types in the component at `holder`. `place` gives the expression
    /// that holds an earlier component.
    pub(crate) fn selections_before(
        self,
        holder: usize,
        context: &TokenStream,
        place: impl Fn(usize) -> TokenStream + Copy,
    ) -> TokenStream {
        let relations = self.record.relations.iter().enumerate();
        let held = relations.filter(|(_, relation)| relation.holder == holder);
        held.map(|(number, relation)| self.selection(number, relation, context, place)).collect()
    }

    /// Hides the selections of an enclosing value of the same type.
    pub(crate) fn deselect(self) -> TokenStream {
        let none = self.scope.prelude("None");
        let sites = self.record.relations.iter().map(|relation| self.site(relation));
        quote!(#(decoder.context().select_row(#sites, #none);)*)
    }

    fn site(self, relation: &Relation) -> TokenStream {
        let open = self.scope.path(self.scope.schema.base(relation.open));
        quote!(rt::Site::of::<#open>())
    }

    fn table_name(self, number: usize) -> Ident {
        match number {
            0 => format_ident!("variant"),
            _ => format_ident!("variant_{}", number + 1),
        }
    }

    fn selection(
        self,
        number: usize,
        relation: &Relation,
        context: &TokenStream,
        place: impl Fn(usize) -> TokenStream,
    ) -> TokenStream {
        let (site, table) = (self.site(relation), self.table_name(number));
        if !has_types(relation) {
            let none = self.scope.prelude("None");
            return quote!(#context.select_row(#site, #none););
        }
        let keys = relation.keys.iter().map(|path| self.key(path, place(path[0])).0);
        quote!(#context.select_row(#site, Self::#table(#(#keys),*));)
    }

    /// The function from a relation's identifiers to their row.
    fn table(self, number: usize, relation: &Relation) -> TokenStream {
        let scope = self.scope;
        let nodes: Vec<TypeId> =
            relation.keys.iter().map(|path| self.key(path, quote!()).1).collect();
        let types: Vec<_> = nodes.iter().map(|&node| scope.rust_type(node, false)).collect();
        let keys: Vec<_> = (0..nodes.len()).map(|at| format_ident!("key_{at}")).collect();
        let columns = (0..nodes.len()).map(index);
        let mut is_const = true;
        let rows = relation.rows.iter().filter_map(|row| {
            let variant = index(row.variant?);
            let values = nodes.iter().zip(&row.keys).map(|(&node, key)| {
                let value = scope.value(node, &settle(scope.schema, node, key), false);
                is_const &= value.is_const;
                value.tokens
            });
            let identifier = scope.schema.identifier_of(self.record, relation, row);
            Some(quote!((#(#values,)* rt::Row::new(#variant, #identifier))))
        });
        let rows = quote!(&[#(#rows),*]);
        let (rows, last) =
            (if is_const { quote!(const { #rows }) } else { rows }, index(nodes.len()));
        let (name, option) = (self.table_name(number), scope.prelude("Option"));
        quote! {
            fn #name(#(#keys: #option<&#types>),*) -> #option<rt::Row> {
                #(let #keys = #keys?;)*
                let table: &[(#(#types,)* rt::Row)] = #rows;
                table.iter().find(|row| #(row.#columns == *#keys)&&*).map(|row| row.#last)
            }
        }
    }

    /// An `Option` of a reference to the identifier at `path`, and the identifier's node. `first`
    /// holds the component that the path starts with.
    fn key(self, path: &[usize], first: TokenStream) -> (TokenStream, TypeId) {
        let scope = self.scope;
        let (some, none) = (scope.prelude("Some"), scope.prelude("None"));
        let unboxed = |member| scope.boxes.contains(member).then(|| quote!(.map(|boxed| &**boxed)));
        let mut node = self.record.components[path[0]].ty;
        let mut key = match self.holding(path[0]) {
            Holding::InOption => quote!(#first.as_ref()),
            _ => quote!(#some(&#first)),
        };
        key.extend(unboxed((self.id, path[0])));
        for &at in &path[1..] {
            let mut item = scope.layout.representative(scope.schema, node);
            while let Some(wrapped) = scope.wrapped_item(item) {
                key.extend(quote!(.map(|newtype| &newtype.0)));
                key.extend(unboxed((item, 0)));
                item = wrapped;
            }
            let kind = &scope.schema[item].kind;
            let (Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record)) = kind else {
                break;
            };
            let (component, member, ty) =
                (&record.components[at], scope.layout.member(item, at), scope.path(item));
            let has_others = record.components.len() > 1 || record.insertion_point.is_some();
            key.extend(match (kind, Holding::of(component)) {
                (Kind::Choice(_), _) if has_others => quote! {
                    .and_then(|choice| match choice { #ty::#member(value) => #some(value), _ => #none })
                },
                (Kind::Choice(_), _) => quote!(.map(|#ty::#member(value)| value)),
                (_, Holding::InOption) => quote!(.and_then(|record| record.#member.as_ref())),
                _ => quote!(.map(|record| &record.#member)),
            });
            key.extend(unboxed((item, at)));
            node = component.ty;
        }
        (key, node)
    }
}
