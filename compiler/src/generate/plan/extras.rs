//! The options that name types and components, checked and looked up.

use std::collections::{BTreeMap, HashMap, HashSet};

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;

use super::boxing::Member;
use super::layout::Layout;
use super::needs::{needed_by, reachable};
use super::paths::Paths;
use super::selection::RowRoots;
use super::twins;
use crate::Error;
use crate::generate::options::{Options, Serde};
use crate::model::{Kind, ModuleId, Schema, TypeId};

/// What the options add to each item, and which items they leave.
#[derive(Default)]
pub(crate) struct Extras {
    /// Paths, with no spaces in them.
    pub(crate) derives: HashMap<TypeId, Vec<String>>,
    /// Text that is known to parse: tokens cannot be shared between threads.
    pub(crate) attributes: HashMap<TypeId, String>,
    pub(crate) member_attributes: HashMap<Member, String>,
    pub(crate) serde: Serde,
    /// The members that are an `Original`.
    pub(crate) originals: HashSet<Member>,
    /// For each enumeration that is another name for an equal one, that one.
    pub(crate) twins: HashMap<TypeId, TypeId>,
    /// What the root types need, if there are any.
    needed: Option<HashSet<TypeId>>,
}

impl Extras {
    pub(super) fn new(
        schema: &Schema,
        layout: &Layout,
        options: &Options,
        row_roots: RowRoots,
    ) -> Result<Self, Error> {
        let paths = Paths::new(schema, layout);
        let mut extras = Self { serde: options.serde, ..Self::default() };
        for (path, text) in &options.derives {
            let (derives, types) = (parse_derives(text)?, paths.types(path, true)?);
            require_local(layout, path, types.iter().copied())?;
            for id in types {
                extras.derives.entry(id).or_default().extend_from_slice(&derives);
            }
        }
        for (path, text) in &options.attributes {
            let (tokens, types) = (parse_attributes(text)?, paths.types(path, false)?);
            require_local(layout, path, types.iter().copied())?;
            for id in types {
                extras.attributes.entry(id).or_default().push_str(&tokens);
            }
        }
        for (path, text) in &options.field_attributes {
            let (tokens, members) = (parse_attributes(text)?, paths.members(path)?);
            require_local(layout, path, members.iter().map(|member| member.0))?;
            if members
                .iter()
                .any(|it| matches!(schema[it.0].kind, Kind::Integer(_) | Kind::BitString(_)))
            {
                return Err(Error::usage(format!(
                    "`{path}` is a named number or bit, which takes no attribute"
                )));
            }
            for member in members {
                extras.member_attributes.entry(member).or_default().push_str(&tokens);
            }
        }
        for path in &options.keep_bytes {
            for member in paths.members(path)? {
                if let Some(reason) = obstacle_to_keeping(schema, member) {
                    return Err(Error::usage(format!("`{path}` cannot keep its bytes: {reason}")));
                }
                extras.originals.insert(member);
            }
        }
        let mut roots = row_roots.types;
        for path in options.roots.iter().filter(|path| !row_roots.paths.contains(*path)) {
            let named = paths.types(path, false)?;
            if let [only] = named[..] {
                Error::unless_set_aside(schema, only)?;
            }
            roots.extend(named);
        }
        extras.needed = (!options.roots.is_empty()).then(|| needed_by(schema, layout, roots));
        extras.share_twins(schema, layout);
        Ok(extras)
    }

    /// Finds the twins, and gives each definition what the options have given its other names.
    fn share_twins(&mut self, schema: &Schema, layout: &Layout) {
        self.twins = twins::find(schema, layout, self);
        for (&twin, &first) in BTreeMap::from_iter(&self.twins) {
            let derives = self.derives.remove(&twin).unwrap_or_default();
            self.derives.entry(first).or_default().extend(derives);
            if let Some(attributes) = self.attributes.remove(&twin) {
                self.attributes.entry(first).or_insert(attributes);
            }
            if let Some(attributes) = self.member_attributes.remove(&(twin, 0)) {
                self.member_attributes.entry((first, 0)).or_insert(attributes);
            }
        }
    }

    pub(crate) fn has_roots(&self) -> bool {
        self.needed.is_some()
    }

    /// Whether the output has the item `id`.
    pub(crate) fn prints(&self, layout: &Layout, id: TypeId) -> bool {
        !layout.is_foreign(id) && self.needed.as_ref().is_none_or(|needed| needed.contains(&id))
    }

    /// Whether every item that the Rust type of `id` names exists, here or in another crate.
    pub(crate) fn can_spell(&self, schema: &Schema, layout: &Layout, id: TypeId) -> bool {
        reachable(schema, [id], |id| layout.item(id).is_none()).into_iter().all(|id| {
            layout.item(id).is_none_or(|item| item.module == ModuleId::BUILT_IN)
                || layout.is_foreign(id)
                || self.prints(layout, id)
        })
    }
}

fn require_local(
    layout: &Layout,
    path: &str,
    mut types: impl Iterator<Item = TypeId>,
) -> Result<(), Error> {
    match types.any(|id| !layout.is_foreign(id)) {
        true => Ok(()),
        false => Err(Error::usage(format!(
            "`{path}` is generated by another crate: give the option to that crate"
        ))),
    }
}

fn parse_derives(text: &str) -> Result<Vec<String>, Error> {
    let list = |input: ParseStream| {
        Punctuated::<_, syn::Token![,]>::parse_separated_nonempty_with(
            input,
            syn::Path::parse_mod_style,
        )
    };
    let paths = list.parse_str(text).map_err(|error| {
        Error::usage(format!(
            "`{text}` is not a list of derives such as `PartialOrd, Ord`: {error}"
        ))
    })?;
    let spell = |path: &syn::Path| {
        let root = path.leading_colon.as_ref().map(|_| String::new());
        let words = path.segments.iter().map(|segment| segment.ident.to_string());
        Vec::from_iter(root.into_iter().chain(words)).join("::")
    };
    Ok(paths.iter().map(spell).collect())
}

fn parse_attributes(text: &str) -> Result<String, Error> {
    let fault = |reason: &dyn std::fmt::Display| {
        Error::usage(format!("`{text}` is not an attribute such as `#[non_exhaustive]`: {reason}"))
    };
    let tokens: TokenStream = text.parse().map_err(|error| fault(&error))?;
    match syn::Attribute::parse_outer.parse2(tokens.clone()) {
        Ok(attributes) if attributes.is_empty() => Err(fault(&"it is empty")),
        Ok(_) => Ok(tokens.to_string()),
        Err(error) => Err(fault(&error)),
    }
}

/// Kept bytes are written unchecked, so no component relation may cross their boundary.
fn obstacle_to_keeping(schema: &Schema, member: Member) -> Option<&'static str> {
    let Some(holder) = schema[member.0].kind.record() else {
        return Some("it is not a component of a SEQUENCE, SET or CHOICE");
    };
    let is_in_place = |id: TypeId| schema[id].definition.is_none();
    let inside = reachable(schema, [holder.components[member.1].ty], is_in_place);
    for id in schema.type_ids() {
        for relation in schema[id].kind.record().into_iter().flat_map(|it| &it.relations) {
            if inside.contains(&relation.open) && !inside.contains(&id) {
                return Some("it holds an open type whose identifier is outside it");
            }
            if relation.keys.iter().any(|key| steps(schema, id, key).any(|step| step == member)) {
                return Some("it holds the identifier of an open type that is outside it");
            }
        }
    }
    None
}

/// The members on the way from the record `id` down to an identifier.
fn steps(schema: &Schema, id: TypeId, key: &[usize]) -> impl Iterator<Item = Member> {
    key.iter().scan(id, |holder, &at| {
        let step = (*holder, at);
        *holder = schema.base(schema[*holder].kind.record()?.components.get(at)?.ty);
        Some(step)
    })
}
