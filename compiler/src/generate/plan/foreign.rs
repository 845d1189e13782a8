//! Maps modules to the Rust that another crate has generated for them.
//!
//! A name or a box can depend on what else is compiled. So the mapped modules are resolved and laid
//! out once more on their own, as that crate saw them, and its nodes are paired with ours.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use asn1c_rs_grammar::{Parsed, Span};
use syn::parse::Parser;

use super::Plan;
use super::needs::children;
use super::paths::no_match;
use super::renames::Renames;
use crate::Error;
use crate::generate::Options;
use crate::model::{Kind, Origin, Schema, TypeId};
use crate::resolve::{self, Input};
use crate::source::Source;

/// For each mapped module, the path at which a crate includes the output that has it, as a
/// generated module would write it.
type Homes = BTreeMap<String, String>;

/// Puts the items of the options' extern modules where their crates have them.
pub(super) fn map_modules(
    plan: &mut Plan,
    sources: &[Source],
    options: &Options,
) -> Result<(), Error> {
    let schema = &plan.schema;
    let names = || schema.modules.iter().skip(1).map(|module| module.name.clone());
    let mut homes = Homes::new();
    for (module, path) in &options.extern_modules {
        if !names().any(|name| name == *module) {
            return Err(no_match("module", module, names()));
        }
        let home = home(path)?;
        if homes.insert(module.clone(), home.clone()).is_some_and(|other| other != home) {
            return Err(Error::usage(format!("the module `{module}` is mapped to two paths")));
        }
    }
    map_to_homes(plan, sources, options, &homes)
}

fn home(text: &str) -> Result<String, Error> {
    let path = (syn::Path::parse_mod_style.parse_str(text))
        .map_err(|error| Error::usage(format!("`{text}` is not a Rust path: {error}")))?;
    let words: Vec<_> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    let joined = words.join("::");
    Ok(match words.first().map(String::as_str) {
        Some("crate") => joined,
        Some("self") => joined.replacen("self", "super", 1),
        Some("super") => format!("super::{joined}"),
        _ => format!("::{joined}"),
    })
}

fn map_to_homes(
    plan: &mut Plan,
    sources: &[Source],
    options: &Options,
    homes: &Homes,
) -> Result<(), Error> {
    let Plan { schema, layout, boxes } = plan;
    for home in BTreeSet::from_iter(homes.values()) {
        let own = homes.iter().filter(|(_, other)| *other == home).map(|(name, _)| name.as_str());
        let modules = with_imports(sources, own);
        let theirs = resolve_alone(sources, &modules, home)?;
        let mut others = homes.clone();
        others.retain(|name, other| other != home && modules.contains(name.as_str()));
        let mut theirs = Plan::of_own_items(Cow::Owned(theirs), options, Renames::find_some)?;
        map_to_homes(&mut theirs, sources, options, &others)?;

        for (module, laid_out) in schema.modules.iter().zip(&mut layout.modules) {
            laid_out.is_foreign |= modules.contains(module.name.as_str());
        }
        for (their, our) in pair(&theirs.schema, schema)? {
            if let Some(path) = theirs.layout.path_from(home, their)
                && layout.make_foreign(schema, our, path)
            {
                for at in 0..children(schema, our).len() {
                    boxes.set((our, at), theirs.boxes.contains((their, at)));
                }
            }
        }
    }
    Ok(())
}

/// `modules` and all that they import: what a crate that compiled them must have had.
fn with_imports<'a>(
    sources: &'a [Source],
    modules: impl Iterator<Item = &'a str>,
) -> BTreeSet<&'a str> {
    let mut pending = Vec::from_iter(modules);
    let mut found = BTreeSet::new();
    while let Some(name) = pending.pop() {
        if found.insert(name) {
            let all = sources.iter().flat_map(|source| &source.parsed.modules);
            let imports = all.filter(|it| it.name.text == name).flat_map(|it| &it.imports);
            pending.extend(imports.map(|import| import.module.text.as_str()));
        }
    }
    found
}

fn resolve_alone(
    sources: &[Source],
    modules: &BTreeSet<&str>,
    home: &str,
) -> Result<Schema, Error> {
    // Every file stays, even with no module, so that spans are the same in both schemas.
    let files: Vec<Parsed> = (sources.iter().map(|source| source.parsed.modules.iter()))
        .map(|all| all.filter(|it| modules.contains(it.name.text.as_str())).cloned().collect())
        .map(|modules| Parsed { modules, ..Parsed::default() })
        .collect();
    let inputs: Vec<_> = (sources.iter().zip(&files))
        .map(|(source, parsed)| Input { parsed, ..source.input() })
        .collect();
    let resolve::Resolution { schema, diagnostics, .. } = resolve::resolve(&inputs);
    match diagnostics.iter().find(|diagnostic| diagnostic.is_fatal()) {
        None => Ok(schema),
        Some(error) => Err(Error::usage(format!(
            "the modules that are mapped to `{home}` do not compile alone ({}): map the others \
             that its crate compiles",
            error.message
        ))),
    }
}

/// The named types by what identifies them in any schema; `None` where that fits several.
fn definitions(schema: &Schema) -> BTreeMap<(Span, &Origin), Option<TypeId>> {
    let mut found = BTreeMap::new();
    for &id in schema.modules.iter().skip(1).flat_map(|module| &module.types) {
        if let Some(definition) = &schema[id].definition {
            let entry = found.entry((schema[id].span, &definition.origin));
            entry.and_modify(|only| *only = None).or_insert(Some(id));
        }
    }
    found
}

/// For the nodes of `theirs`, the same nodes in `ours`, which has those modules and more.
fn pair(theirs: &Schema, ours: &Schema) -> Result<BTreeMap<TypeId, TypeId>, Error> {
    let our_types = definitions(ours);
    let mut pending: Vec<_> = (definitions(theirs).into_iter())
        .filter_map(|(key, their)| their.zip(*our_types.get(&key)?))
        .collect();
    let values = ours.modules.iter().flat_map(|module| &module.values);
    let our_values: HashMap<_, _> = values.map(|it| (it.value.span, it.ty)).collect();
    let values = theirs.modules.iter().flat_map(|module| &module.values);
    pending.extend(values.filter_map(|it| Some((it.ty, *our_values.get(&it.value.span)?))));

    let mut pairs = BTreeMap::new();
    while let Some((their, our)) = pending.pop() {
        if pairs.insert(their, our).is_some() {
            continue;
        }
        let (their_children, our_children) = (children(theirs, their), children(ours, our));
        if their_children.len() != our_children.len()
            || is_reordered(theirs, their) != is_reordered(ours, our)
        {
            let module = &ours[ours[our].module].name;
            return Err(Error::usage(format!(
                "the module `{module}` cannot be mapped: the other modules change its type `{}`, \
                 with an XER instruction, a value of an open type or a root that names a row",
                ours[our].xml_name
            )));
        }
        pending.extend(their_children.into_iter().zip(our_children));
    }
    Ok(pairs)
}

fn is_reordered(schema: &Schema, id: TypeId) -> bool {
    matches!(&schema[id].kind, Kind::Sequence(it) | Kind::Set(it) if it.is_reordered_in_xml)
}
