//! The names and words that the user has chosen, checked and looked up.

use std::collections::HashMap;

use super::boxing::Member;
use super::layout::Layout;
use super::names::is_identifier;
use super::paths::{Paths, no_match};
use crate::Error;
use crate::generate::options::Options;
use crate::model::{ModuleId, Schema, TypeId};

/// Ends the path of a type that is written as a component, where the path alone is the component's.
pub(super) const TYPE_SUFFIX: &str = ".Type";

/// Something that has a Rust name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Target {
    Module(ModuleId),
    Type(TypeId),
    Member(Member),
    /// A value assignment, by its index in its module.
    Value(ModuleId, usize),
}

#[derive(Default)]
pub(super) struct Renames(HashMap<Target, String>);

impl Renames {
    pub(super) fn get(&self, target: Target) -> Option<&str> {
        self.0.get(&target).map(String::as_str)
    }

    /// Fails if a path names nothing.
    pub(super) fn find_all(
        schema: &Schema,
        layout: &Layout,
        options: &Options,
    ) -> Result<Self, Error> {
        Self::find(schema, layout, options, Err)
    }

    /// For a part of the schema, in which a path may name nothing.
    pub(super) fn find_some(
        schema: &Schema,
        layout: &Layout,
        options: &Options,
    ) -> Result<Self, Error> {
        Self::find(schema, layout, options, |_| Ok(Vec::new()))
    }

    fn find(
        schema: &Schema,
        layout: &Layout,
        options: &Options,
        on_failure: fn(Error) -> Result<Vec<Target>, Error>,
    ) -> Result<Self, Error> {
        let paths = Paths::new(schema, layout);
        let mut renames = Self::default();
        for (path, name) in &options.renames {
            let name = name.trim().trim_start_matches("r#");
            if !is_identifier(name) {
                return Err(Error::usage(format!(
                    "`{path}` cannot be `{name}`: that is no Rust name"
                )));
            }
            for target in targets(schema, layout, &paths, path).or_else(on_failure)? {
                renames.0.insert(target, name.to_owned());
            }
        }
        Ok(renames)
    }
}

fn targets(
    schema: &Schema,
    layout: &Layout,
    paths: &Paths,
    path: &str,
) -> Result<Vec<Target>, Error> {
    let modules = || (schema.modules.iter().enumerate().skip(1)).map(|(at, it)| (ModuleId(at), it));
    if let Ok(members) = paths.members(path) {
        return Ok(members.into_iter().map(Target::Member).collect());
    }
    let values = modules().flat_map(|(id, module)| {
        let name = path.strip_prefix(&module.name).and_then(|it| it.strip_prefix('.'));
        let at = module.values.iter().position(|it| it.name == name.unwrap_or(path));
        at.map(|at| Target::Value(id, at))
    });
    let mut found: Vec<Target> = values.collect();
    found.extend(modules().filter(|(_, it)| it.name == path).map(|(id, _)| Target::Module(id)));
    if found.is_empty() {
        let mut types = paths.named_exactly(path);
        if let (true, Some(path)) = (types.is_empty(), path.strip_suffix(TYPE_SUFFIX)) {
            types = paths.named_exactly(path);
        }
        if let (true, Some((module, name))) = (types.is_empty(), path.split_once('.')) {
            let home = modules().filter(|(_, it)| it.name == module);
            let items = home.flat_map(|(id, _)| &layout.modules[id.0].items);
            types.extend(items.filter(|&&id| layout.item(id).is_some_and(|it| it.name == name)));
        }
        found.extend(types.into_iter().map(Target::Type));
    }
    if found.is_empty() {
        let values = modules().flat_map(|(_, module)| &module.values).map(|it| it.name.clone());
        return Err(no_match("type, component or value", path, paths.all().chain(values)));
    }
    Ok(found)
}

/// Fails if a chosen name could not be given.
pub(super) fn require_granted(layout: &Layout) -> Result<(), Error> {
    match layout.ties.iter().find(|tie| tie.is_chosen) {
        Some(tie) => Err(Error::usage(format!(
            "`{}` cannot be `{}`: something beside it has that name",
            tie.path, tie.wanted
        ))),
        None => Ok(()),
    }
}

pub(super) fn words(options: &Options) -> Result<Vec<String>, Error> {
    let check =
        |word: &String| match word.len() > 1 && word.bytes().all(|it| it.is_ascii_alphanumeric()) {
            true => Ok(word.clone()),
            false => Err(Error::usage(format!(
                "`{word}` is no word: give two or more letters and digits"
            ))),
        };
    options.words.iter().map(check).collect()
}
