//! Open types, as enums of what they can hold, and the rows that style 2 gives them.

use proc_macro2::TokenStream;
use quote::quote;

use super::descriptor::index;
use super::docs::{code, docs};
use super::item::{Bodies, Inline, Tokens};
use super::notes::row_note;
use crate::dynamic::settle;
use crate::generate::Scope;
use crate::generate::plan::layout::RAW_VARIANT;
use crate::generate::plan::names::ident;
use crate::generate::plan::tables::{RowEnum, RowStruct};
use crate::model::{CellContent, Column, Kind, Object, Open, Record, Rule, TypeId, Value};

impl Scope<'_> {
    pub(crate) fn open_type(self, id: TypeId, open: &Open) -> Tokens {
        let (name, raw) = (self.name(id), ident(RAW_VARIANT));
        let (some, none) = (self.prelude("Some"), self.prelude("None"));
        let variants: Vec<_> = open
            .variants
            .iter()
            .enumerate()
            .map(|(at, it)| self.variant((id, at), it.ty))
            .collect();
        let places: Vec<_> = (0..variants.len()).map(index).collect();
        let declarations =
            variants.iter().zip(self.variant_notes(id, open)).map(|(variant, note)| {
                let (docs, declaration) = (docs(None, &note), &variant.declaration);
                quote!(#docs #declaration)
            });
        let fields =
            open.variants.iter().map(|variant| self.plain_field(&variant.name, variant.ty));
        let (names, patterns) =
            (variants.iter().map(|it| &it.name), variants.iter().map(|it| &it.pattern));
        let (values, constructors) =
            (variants.iter().map(|it| &it.value), variants.iter().map(|it| &it.constructor));

        let selected_by = if open.fixed { none } else { quote!(#some(rt::Site::of::<Self>())) };
        let check = (!open.fixed).then(|| quote!(self.check_selection(encoder.context(), ty)?;));
        let check_selection = quote! {
            fn check_selection(&self, context: &rt::Context, _: rt::Ty) -> rt::Result<()> {
                context.check_place(rt::Site::of::<Self>(), Self::SHAPE, rt::Variants::place(self))
            }
        };
        let (ok, err) = (self.prelude("Ok"), self.prelude("Err"));
        let place = (!open.fixed).then(|| quote! {
            impl rt::Variants for #name {
                fn place(&self) -> rt::Result<usize, &asn1::Any> {
                    match self { #(Self::#names { .. } => #ok(#places),)* Self::#raw(value) => #err(value), }
                }
            }
        });
        let read_raw = quote!(decoder.any(ty).map(Self::#raw));
        let read = match variants.is_empty() {
            true => quote!(|decoder, _| #read_raw),
            false => quote! {
                |decoder, variant| match variant {
                    #(#some(#places) => decoder.open(ty, Self::SHAPE, #places).map(#constructors),)*
                    _ => #read_raw,
                }
            },
        };
        let bodies = Bodies {
            encode: quote! {
                #check
                match self {
                    #(Self::#patterns => encoder.open(ty, Self::SHAPE, #places, #values),)*
                    Self::#raw(value) => encoder.any(ty, value),
                }
            },
            decode: quote!(rt::decode_open_or_raw(decoder, ty, #selected_by, Self::SHAPE, Self::#raw, #read)),
            inline: Inline::No,
            // With no outline, it is to the codecs what a bare `Any` is.
            outline: (!variants.is_empty())
                .then(|| self.outline_of_fields(open.variants.iter().map(|it| it.ty))),
            more: if open.fixed { quote!() } else { check_selection },
        };
        let raw_docs = docs(None, "A value whose type is not known, left encoded.");
        let (attributes, coded_impl) =
            (self.attributes(id, quote!()), self.coded_impl(id, bodies, None));
        let rows = self.layout.tables.row_enum(id).and_then(|it| self.rows(id, it));
        let Tokens { definition, codec } = rows.unwrap_or_default();
        Tokens {
            definition: quote! {
                #attributes
                pub enum #name { #(#declarations,)* #raw_docs #raw(asn1::Any) }
                #definition
            },
            codec: quote! {
                impl #name { const SHAPE: &rt::Shape = &rt::Shape::new(&[#(#fields),*]); }
                #place
                #codec
                #coded_impl
            },
        }
    }

    /// For each variant, its type and the rows that select it.
    fn variant_notes(self, id: TypeId, open: &Open) -> Vec<String> {
        if let Some(RowEnum { table, variants, .. }) = self.layout.tables.row_enum(id) {
            return variants.iter().map(|object| row_note(table, object)).collect();
        }
        let mut rows = vec![Vec::new(); open.variants.len()];
        if let Some(relation) = self.layout.relation_of(self.schema, id) {
            for row in &relation.rows {
                if let Some(notes) = row.variant.and_then(|at| rows.get_mut(at)) {
                    notes.push(row_note(&relation.table, &row.object));
                }
            }
        }
        let note = |(variant, rows): (&crate::model::Variant, Vec<String>)| match &rows[..] {
            [] => code(&variant.name),
            [row] => format!("{}, for the row {row}", code(&variant.name)),
            _ => format!(
                "{}. **Several rows share this variant**, so only the identifier tells them apart. \
                 Style 2 has a variant for each.\n\n- {}",
                code(&variant.name),
                rows.join("\n- ")
            ),
        };
        open.variants.iter().zip(rows).map(note).collect()
    }

    /// `ROWS`, the way from a variant to its row, and what the runtime needs to know of the table.
    fn rows(self, id: TypeId, row_enum: &RowEnum) -> Option<Tokens> {
        let row_struct = row_enum.row_struct?;
        let (name, row) = (self.name(id), self.path(row_struct)?);
        let columns = self.layout.tables.row_struct(row_struct)?;
        let rows = row_enum.rows.iter().map(|(object, _)| {
            let fields = columns.columns.iter().enumerate().map(|(at, &column)| {
                let field = self.layout.member(row_struct, at);
                let value = self.cell(&columns.class.columns[column], object, column);
                quote!(#field: #value)
            });
            quote!(#row { #(#fields),* })
        });
        let [option, some, none] = ["Option", "Some", "None"].map(|it| self.prelude(it));
        let labels = row_enum.rows.iter().map(|(object, variant)| {
            let (name, variant) = (&object.name, variant.map(index));
            variant
                .map_or_else(|| quote!((#name, #none)), |variant| quote!((#name, #some(#variant))))
        });
        let is_closed = row_enum.table.is_closed && row_enum.is_whole;
        let rows_docs = docs(None, "The rows of the table, with those that have no type here.");
        let row_docs = docs(None, "The row of this variant. `Raw` has none.");
        Some(Tokens {
            definition: quote! {
                impl #name {
                    #rows_docs
                    pub const ROWS: &[#row] = <Self as rt::Table>::ALL_ROWS;
                    #row_docs
                    pub fn row(&self) -> #option<&'static #row> { rt::row_of_variant(self).ok() }
                }
            },
            codec: quote! {
                impl rt::Table for #name {
                    type Row = #row;
                    const ALL_ROWS: &[#row] = &[#(#rows),*];
                    const LABELS: &[rt::Label] = &[#(#labels),*];
                    const IS_CLOSED: bool = #is_closed;
                }
                rt::holds_itself!(#name);
            },
        })
    }

    /// What `object` has in `column`, which is at `at` in its class.
    fn cell(self, column: &Column, object: &Object, at: usize) -> TokenStream {
        let spell = |value: &Value| {
            self.value(column.ty, &settle(self.schema, column.ty, value), false).tokens
        };
        let value = object.cells.get(at).and_then(Option::as_ref).map(|cell| match &cell.content {
            CellContent::Value(value) => spell(value),
            CellContent::ValueSet(set) => {
                let values = self.finite_values(column.ty, *set);
                let values = values.iter().map(spell);
                quote!(&[#(#values),*])
            }
        });
        let some = self.prelude("Some");
        match value {
            Some(value) if column.is_optional => quote!(#some(#value)),
            value => value.unwrap_or_else(|| self.prelude("None")),
        }
    }

    /// Those values of `ty`, a BOOLEAN or ENUMERATED type, that `set` permits.
    fn finite_values(self, ty: TypeId, set: TypeId) -> Vec<Value> {
        fn admits(rule: &Rule, is: &impl Fn(&Rule) -> bool) -> bool {
            match rule {
                Rule::All(rules) => rules.iter().all(|rule| admits(rule, is)),
                Rule::Any(rules) => rules.iter().any(|rule| admits(rule, is)),
                Rule::Not(rule) => !admits(rule, is),
                single => is(single),
            }
        }
        let all: Vec<(Value, Rule)> = match self.schema.base_kind(ty) {
            Kind::Enumerated(it) => (it.items.iter().enumerate())
                .map(|(at, item)| {
                    let number = item.number.to_i64().unwrap_or_default();
                    (Value::Enumerated(at), Rule::Enumerated(item.name.clone(), number))
                })
                .collect(),
            _ => [false, true].map(|it| (Value::Boolean(it), Rule::Boolean(it))).into(),
        };
        let rule = self.schema[set].constraints.rule.as_ref();
        let permitted =
            all.into_iter().filter(|(_, own)| rule.is_none_or(|it| admits(it, &|it| it == own)));
        permitted.map(|(value, _)| value).collect()
    }

    /// The struct for the columns of a class. It is no ASN.1 type, and has no codec.
    pub(crate) fn row_struct(self, id: TypeId, record: &Record, columns: &RowStruct) -> Tokens {
        let option = self.prelude("Option");
        let fields = record.components.iter().zip(&columns.columns).enumerate().map(
            |(at, (component, &column))| {
                let (column, mut ty) =
                    (&columns.class.columns[column], self.rust_type(component.ty, false));
                if column.is_set {
                    ty = quote!(&'static [#ty]);
                }
                if column.is_optional {
                    ty = quote!(#option<#ty>);
                }
                let (docs, field) =
                    (docs(None, &code(&format!("&{}", column.name))), self.layout.member(id, at));
                quote!(#docs pub #field: #ty,)
            },
        );
        let note =
            format!("The values in one row of a table of the class {}.", code(&columns.class.name));
        let (docs, name) = (docs(None, &note), self.name(id));
        let definition =
            quote!(#docs #[derive(Clone, Debug, PartialEq, Eq)] pub struct #name { #(#fields)* });
        Tokens { definition, codec: quote!() }
    }
}
