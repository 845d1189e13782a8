//! Where style 2 puts the instances of parameterized types, and what it calls them.
//!
//! An instance goes in the module of a parameter. So it is beside the types that use it, and
//! another module's instance cannot take its name.

use std::collections::HashMap;

use super::names::Spelling;
use crate::model::{Definition, Kind, ModuleId, Parameter, Schema, SetName, TypeId};

/// Names made of names could double at each step, so they are cut to this many words.
const MAX_WORDS: usize = 40;

/// The name of an instance, and the module that one of its parameters gives it.
#[derive(Clone)]
struct Title {
    words: Vec<String>,
    module: Option<ModuleId>,
}

pub(super) fn rename(schema: &mut Schema, spelling: &Spelling) {
    let mut titles = HashMap::new();
    // An actual parameter is a node before its instance is.
    for id in schema.type_ids() {
        if let Some(definition) = &schema[id].definition
            && let Some(template) = definition.template()
            && schema[id].module != ModuleId::BUILT_IN
        {
            titles.insert(id, title(schema, spelling, &titles, template, definition));
        }
    }
    let mut moved = Vec::new();
    for module in &mut schema.modules {
        moved.extend(module.types.extract_if(.., |id| titles.contains_key(id)));
    }
    for id in moved {
        let (Title { words, module }, node) = (&titles[&id], &mut schema[id]);
        // One that only passes its parameters on is the type that it refers to.
        if matches!(node.kind, Kind::Reference(_)) && node.subtypes.is_empty() {
            node.definition = None;
        } else if let Some(definition) = &mut node.definition {
            definition.name = words.join("-");
            let module = module.filter(|&it| it != ModuleId::BUILT_IN).unwrap_or(node.module);
            schema.modules[module.0].types.push(id);
        }
    }
}

fn title(
    schema: &Schema,
    spelling: &Spelling,
    titles: &HashMap<TypeId, Title>,
    template: &str,
    definition: &Definition,
) -> Title {
    let titled = |name: &str, module| Title {
        words: spelling.words_of(name).into_iter().map(str::to_owned).collect(),
        module,
    };
    let sets = || {
        definition.parameters.iter().filter_map(|parameter| match parameter {
            Parameter::Set(set) if !set.name.is_empty() => Some(set),
            _ => None,
        })
    };
    let parameters = definition.parameters.iter().filter_map(|parameter| match parameter {
        Parameter::Set(SetName { name, module, .. }) => Some(titled(name, *module)),
        Parameter::Type(ty, word) => Some(titles.get(ty).cloned().unwrap_or_else(|| {
            titled(word, schema[*ty].definition.as_ref().map(|_| schema[*ty].module))
        })),
        // Beside a set, these are its class and the bounds of a list.
        Parameter::Other(word) => sets().next().is_none().then(|| titled(word, None)),
    });
    let (mut words, mut module) = (Vec::new(), None);
    for parameter in parameters {
        // Sets that are written side by side have one place.
        if sets().next().is_none() || !words.ends_with(&parameter.words) {
            words.extend(parameter.words);
        }
        module = parameter.module.or(module);
    }
    let mut own = titled(template, None).words;
    if let Some(set) = sets().next_back() {
        // `Extension {{CertExtensions}}` is `CertExtension`, not `CertExtensionsExtension`.
        let last = own.pop().unwrap_or_default();
        let singular = |word: &str| word.trim_end_matches('s').to_ascii_lowercase();
        words.truncate(MAX_WORDS);
        // The place of a set can be an assignment, whose name is taken.
        if words.len() > 1 && set.is_assigned {
            words.pop_if(|word| singular(word) == singular(&last));
        }
        words.push(last);
    } else {
        words.splice(0..0, own);
        words.truncate(MAX_WORDS);
    }
    Title { words, module }
}
