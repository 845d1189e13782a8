//! Prints each `pub mod`: its imports, its constants and definitions, and then its codec code.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{code, docs, one_line};
use super::extras::Extras;
use super::layout::Layout;
use super::names::ident;
use super::options::Serde;
use super::{Boxes, Scope, XmlConstants, print};
use crate::dynamic::settle;
use crate::model::{Kind, Module, ModuleId, NamedValue, Schema, TypeId, Value};
use crate::source::Source;
use crate::threads;

/// How many items are printed at a time. It does not depend on the machine, so nor does the output.
const BATCH_SIZE: usize = 128;

const CODEC_HEADING: &str =
    "\n    // The definitions end here. The rest is impls of traits, most for the codecs.\n";

/// All that one output file is printed from.
#[derive(Clone, Copy)]
pub(super) struct File<'a> {
    pub(super) schema: &'a Schema,
    pub(super) sources: &'a [Source],
    pub(super) layout: &'a Layout,
    pub(super) boxes: &'a Boxes,
    pub(super) extras: &'a Extras,
}

/// Some of a module's items. Batches are printed in parallel, since nearly all of the compiler's
/// time goes on printing.
struct Batch {
    module: ModuleId,
    /// Counts from 0 in each module.
    number: usize,
    items: Vec<TypeId>,
}

/// A batch as text.
#[derive(Default)]
struct Printed {
    definitions: String,
    codec: String,
}

impl<'a> File<'a> {
    pub(super) fn print(self, modules: impl Iterator<Item = ModuleId>) -> String {
        let batches: Vec<_> = modules.flat_map(|module| self.batches(module)).collect();
        let printed = threads::map(batches.len(), |at| {
            let (batch, xml) = (&batches[at], XmlConstants::new(batches[at].number));
            (batch.module, self.scope(batch.module, &xml).print_batch(batch))
        });
        let (mut output, mut first) = (print::HEADER.to_owned(), None);
        for parts in printed.chunk_by(|a, b| a.0 == b.0) {
            let (module, parts) = (parts[0].0, parts.iter().map(|(_, printed)| printed));
            let is_partial = self.layout.modules[module.0].is_foreign || self.extras.has_roots();
            if is_partial && parts.clone().all(|part| part.definitions.is_empty()) {
                continue;
            }
            let first = *first.get_or_insert(module);
            self.scope(module, &XmlConstants::new(0)).open_module(&mut output, first);
            output.extend(parts.clone().map(|part| part.definitions.as_str()));
            if parts.clone().any(|part| !part.codec.is_empty()) {
                output.push_str(CODEC_HEADING);
            }
            output.extend(parts.map(|part| part.codec.as_str()));
            output.push_str("}\n");
        }
        output
    }

    /// The batches of `module`: at least one.
    fn batches(self, module: ModuleId) -> Vec<Batch> {
        let mut items = self.layout.modules[module.0].items.clone();
        items.retain(|&id| self.extras.prints(self.layout, id));
        let last = items.len().saturating_sub(1) / BATCH_SIZE;
        let mut chunks = items.chunks(BATCH_SIZE).map(<[_]>::to_vec);
        let batch = |number| Batch { module, number, items: chunks.next().unwrap_or_default() };
        (0..=last).map(batch).collect()
    }

    fn scope(self, module: ModuleId, xml: &'a XmlConstants) -> Scope<'a> {
        let Self { schema, sources, layout, boxes, extras } = self;
        Scope { schema, sources, layout, boxes, extras, xml, module, selections: &[] }
    }
}

impl Scope<'_> {
    fn print_batch(self, batch: &Batch) -> Printed {
        let mut printed = Printed::default();
        if batch.number == 0 && !self.layout.modules[self.module.0].is_foreign {
            print::items(&mut printed.definitions, 1, self.constants(&self.schema[self.module]));
        }
        for &id in &batch.items {
            let item = self.item(id);
            print::items(&mut printed.definitions, 1, item.definition);
            print::items(&mut printed.codec, 1, item.codec);
        }
        print::items(&mut printed.codec, 1, self.xml.take());
        printed
    }

    /// Prints all that comes before the module's first item. `first` is the file's first module.
    fn open_module(self, output: &mut String, first: ModuleId) {
        let (module, layout) = (&self.schema[self.module], &self.layout.modules[self.module.0]);
        let docs = match layout.is_foreign {
            true => {
                docs(None, &format!("What {} lacks in the crate that has it.", code(&module.name)))
            }
            false => docs(module.doc.as_deref(), &note(module)),
        };
        let name = ident(&layout.name);
        // The schema, not the user, decides what these lints are about.
        let shell = quote! {
            #docs
            #[allow(dead_code, non_camel_case_types, unused_imports)]
            #[allow(
                clippy::disallowed_names, clippy::enum_variant_names, clippy::large_enum_variant,
                clippy::module_inception, clippy::should_implement_trait, clippy::too_many_arguments,
                clippy::type_complexity, clippy::upper_case_acronyms, clippy::wrong_self_convention
            )]
            pub mod #name {}
        };
        print::items(output, 0, shell);
        output.truncate(output.trim_end().len() - "}".len());

        let containers =
            ["Box", "Vec"].into_iter().filter(|name| !layout.types.contains(name)).map(ident);
        // If the runtime lacks its feature, only this one import fails.
        let serde = (self.extras.serde == Serde::On).then(|| match first == self.module {
            true => quote!(
                pub(super) use asn1::__private::serde;
            ),
            false => {
                let first = ident(&self.layout.modules[first.0].name);
                quote!(use super::#first::serde;)
            }
        });
        let imports = quote! {
            use ::asn1c_rs_runtime as asn1;
            use asn1::__private::{self as rt, Coded as _, #(#containers),*};
            #serde
            asn1::__require_revision!(3);
        };
        print::items(output, 1, imports);
    }

    /// A `const` for each value assignment, or a function where the value needs the heap.
    fn constants(self, module: &Module) -> TokenStream {
        let items = module.values.iter().zip(&self.layout.modules[self.module.0].values);
        items
            .filter(|(value, _)| self.extras.can_spell(self.schema, self.layout, value.ty))
            .map(|(value, (constant, function))| {
                let docs = docs(value.doc.as_deref(), &code(&value.name));
                let (ty, expression) = self.constant(value);
                let (constant, function, tokens) =
                    (ident(constant), ident(function), expression.tokens);
                if expression.is_const {
                    quote!(#docs pub const #constant: #ty = #tokens;)
                } else {
                    quote!(#docs pub fn #function() -> #ty { #tokens })
                }
            })
            .collect()
    }

    fn constant(self, named: &NamedValue) -> (TokenStream, super::value::Expression) {
        let node = &self.schema[named.ty];
        let is_plain = matches!(&node.kind, Kind::Integer(names) if names.is_empty())
            && node.subtypes.is_empty()
            && node.definition.is_none();
        match &named.value.value {
            // Such a value is nearly always a bound, and more use as a number than as an `Integer`.
            Value::Integer(number) if is_plain && number.to_i64().is_some() => {
                (quote!(i64), super::value::native_number(number))
            }
            value => {
                let value = settle(self.schema, named.ty, value);
                (self.rust_type(named.ty, false), self.value(named.ty, &value, false))
            }
        }
    }
}

fn note(module: &Module) -> String {
    let mut note = format!("The ASN.1 module {}.", code(&module.name));
    let mut unused = module.templates.iter().filter(|template| template.instances.is_empty());
    if let Some(first) = unused.next() {
        note.push_str("\n\nThese parameterized types have no instance, and so no Rust type:\n");
        for template in std::iter::once(first).chain(unused) {
            let notation = format!("{} {{{}}}", template.name, template.parameters.join(", "));
            note.push_str(&format!("\n- {}", code(&notation)));
            note.extend(template.doc.iter().map(|doc| format!(": {}", one_line(doc))));
        }
    }
    note
}
