//! Prints one `pub mod`: its imports, constants and items.

use proc_macro2::TokenStream;
use quote::quote;

use super::docs::{code, docs, one_line};
use super::extras::Extras;
use super::layout::Layout;
use super::names::{Case, Namespace, ident};
use super::{Scope, print};
use crate::dynamic::settle;
use crate::model::{Kind, Module, ModuleId, NamedValue, TypeId, Value};

/// Some of a module's items. Batches are printed in parallel, since nearly all of the compiler's
/// time goes on printing.
pub(super) struct Batch {
    pub(super) module: ModuleId,
    /// Counts from 0 in each module.
    pub(super) number: usize,
    is_last: bool,
    items: Vec<TypeId>,
}

impl Batch {
    /// The batches of `module`: at least one. They do not depend on the machine, so nor does the
    /// output.
    pub(super) fn all(module: ModuleId, layout: &Layout, extras: &Extras) -> Vec<Self> {
        const SIZE: usize = 128;
        let mut items = layout.modules[module.0].items.clone();
        items.retain(|&id| extras.prints(layout, id));
        let last = items.len().saturating_sub(1) / SIZE;
        let mut chunks = items.chunks(SIZE).map(<[_]>::to_vec);
        let batch = |number| Self {
            module,
            number,
            is_last: number == last,
            items: chunks.next().unwrap_or_default(),
        };
        (0..=last).map(batch).collect()
    }
}

impl Scope<'_> {
    pub(super) fn print_batch(self, batch: &Batch) -> String {
        let mut output = String::new();
        if batch.number == 0 {
            let is_foreign = self.layout.modules[self.module.0].is_foreign;
            let constants =
                if is_foreign { quote!() } else { self.constants(&self.schema[self.module]) };
            let is_partial = is_foreign || self.extras.has_roots();
            if is_partial && batch.items.is_empty() && constants.is_empty() {
                return output;
            }
            self.open_module(&mut output);
            print::items(&mut output, 1, constants);
        }
        for &id in &batch.items {
            print::items(&mut output, 1, self.item(id));
        }
        print::items(&mut output, 1, self.xml.take());
        if batch.is_last {
            output.push_str("}\n");
        }
        output
    }

    /// Prints all that comes before the module's first item.
    fn open_module(self, output: &mut String) {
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
        let imports = quote! {
            use ::asn1c_rs_runtime as asn1;
            use asn1::__private::{self as rt, Coded as _, #(#containers),*};
            asn1::__require_revision!(2);
        };
        print::items(output, 1, imports);
    }

    /// A `const` for each value assignment, or a function where the value needs the heap.
    fn constants(self, module: &Module) -> TokenStream {
        // A newtype's name is a value too.
        let items = self.layout.modules[self.module.0].items.iter();
        let newtypes = items.filter(|&&id| self.layout.wrapped(self.schema, id).is_some());
        let newtypes = newtypes.filter_map(|&id| Some(self.layout.item(id)?.name.as_str()));
        let mut namespace = Namespace::reserving(&newtypes.collect::<Vec<_>>());
        let names = || module.values.iter().map(|value| value.name.as_str());
        let constants = namespace.take_all(Case::Constant, names());
        let functions = namespace.idents(Case::Field, names());
        let items = module.values.iter().zip(constants).zip(functions);
        items
            .filter(|((value, _), _)| self.extras.can_spell(self.schema, self.layout, value.ty))
            .map(|((value, constant), function)| {
                let docs = docs(value.doc.as_deref(), &code(&value.name));
                let (ty, expression) = self.constant(value);
                let (constant, tokens) = (ident(&constant), expression.tokens);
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
