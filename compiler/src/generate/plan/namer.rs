//! Decides which nodes become Rust items, and names them.
//!
//! Every named type does. So does a type written in place if Rust has no way to spell it there; it
//! is named after its path.

use std::collections::{HashMap, HashSet};

use asn1c_rs_grammar::Span;

use super::layout::{Item, Layout, Module, RAW_VARIANT, Tie, UNKNOWN_FIELD, UNKNOWN_VARIANT};
use super::members::TableMember;
use super::names::{Case, Namespace, Spelling};
use super::renames::{Renames, TYPE_SUFFIX, Target};
use super::tables::{Tables, variant_name};
use crate::generate::options::Style;
use crate::model::{Kind, ModuleId, NamedNumber, Open, Origin, Record, Schema, TypeId};

/// How many lists and strings with CONTAINING a Rust type spells out. Parameters and selection types
/// can nest them without bound, so one that holds more gets a name.
const MAX_SPELLED_OUT: usize = 16;

/// Names that an inherent item of a newtype would hide from generated code or from the user.
pub(crate) const TAKEN_IN_NEWTYPE: &[&str] = &[
    "RULE", "TYPE", "clone", "default", "eq", "from", "get", "hash", "into", "new", "ones", "set",
];

/// Those that style 2 keeps free as well.
pub(crate) const TAKEN_IN_STYLE_2: &[&str] =
    &["from_str", "to_owned", "to_string", "try_from", "try_into"];

/// The place that a walk has reached: the name that an item here would want, and the ASN.1 path.
#[derive(Clone)]
struct Place {
    module: ModuleId,
    name: String,
    path: String,
}

impl Place {
    /// Places beyond a path of this many bytes share it, and their names are numbered.
    const MAX_LENGTH: usize = 512;

    fn step(&self, spelling: &Spelling, word: &str, step: &str) -> Self {
        if self.path.len() > Self::MAX_LENGTH {
            return self.clone();
        }
        let name = spelling.apply(Case::Type, word);
        let digits = self.name.ends_with(|last: char| last.is_ascii_digit())
            && word.starts_with(|first: char| first.is_ascii_digit());
        let joint = if digits { "_" } else { "" };
        Self {
            module: self.module,
            name: format!("{}{joint}{name}", self.name.trim_end_matches('_')),
            path: format!("{}.{step}", self.path),
        }
    }
}

/// Something that wants a name.
struct Claim<'a> {
    target: Target,
    /// The words to make the name of.
    words: &'a str,
    /// The last step of its path.
    step: &'a str,
    span: Span,
}

pub(super) fn lay_out(
    schema: &Schema,
    spelling: Spelling,
    tables: Tables,
    renames: &Renames,
) -> Layout {
    let relations = schema.records().flat_map(|(id, record)| {
        record.relations.iter().enumerate().map(move |(at, relation)| (relation.open, (id, at)))
    });
    let mut namer = Namer {
        schema,
        renames,
        spellings: &[Spelling::default(), spelling.clone()],
        layout: Layout { spelling, tables, relations: relations.collect(), ..Layout::default() },
        visited: HashSet::new(),
        elsewhere: Vec::new(),
        flags: HashMap::new(),
    };
    namer.name_modules();
    for (index, module) in schema.modules.iter().enumerate() {
        for &id in &module.types {
            let item = &namer.layout.items[&id];
            let place =
                Place { module: item.module, name: item.name.clone(), path: item.path.clone() };
            namer.walk(id, &place, None);
        }
        for value in &module.values {
            let name = namer.spelling(ModuleId(index)).apply(Case::Type, &value.name);
            let place = Place { module: ModuleId(index), name, path: value.name.clone() };
            namer.elsewhere.push((value.ty, place));
        }
    }
    // What is only referred to takes its name from the first place that refers to it.
    while !namer.elsewhere.is_empty() {
        for (id, place) in std::mem::take(&mut namer.elsewhere) {
            namer.walk(id, &place, None);
        }
    }
    (0..schema.modules.len()).for_each(|index| namer.name_values(ModuleId(index)));
    namer.layout
}

struct Namer<'a> {
    schema: &'a Schema,
    renames: &'a Renames,
    /// That of the built-in module, and that of the others.
    spellings: &'a [Spelling; 2],
    layout: Layout,
    visited: HashSet<TypeId>,
    /// Nodes that were met through a reference, and may belong to a type that is walked later.
    elsewhere: Vec<(TypeId, Place)>,
    /// The name of the enumeration that has only this item.
    flags: HashMap<(ModuleId, &'a str), String>,
}

impl<'a> Namer<'a> {
    fn spelling(&self, module: ModuleId) -> &'a Spelling {
        &self.spellings[usize::from(module != ModuleId::BUILT_IN)]
    }

    /// A name in `namespace` for each of `claims`, which are in `module` at `path`.
    fn grant(
        &mut self,
        namespace: &mut Namespace,
        case: Case,
        (module, path): (ModuleId, &str),
        claims: &[Claim],
    ) -> Vec<String> {
        let names: Vec<_> =
            claims.iter().map(|it| (it.words, self.renames.get(it.target))).collect();
        let names = namespace.take_all(self.spelling(module), case, &names);
        for (claim, name) in claims.iter().zip(&names) {
            let Some(wanted) = name.wanted.clone() else { continue };
            let (module_name, item) = match claim.target {
                Target::Module(_) => ("", None),
                Target::Type(id) | Target::Member((id, _)) => {
                    (&*self.schema[module].name, Some(id))
                }
                Target::Value(..) => (&*self.schema[module].name, None),
            };
            // Types that have no assignment can have one ASN.1 name, so their Rust names serve.
            let is_shared = || claims.iter().filter(|it| it.step == claim.step).nth(1).is_some();
            let step = if matches!(claim.target, Target::Type(_)) && is_shared() {
                &name.given
            } else {
                claim.step
            };
            let steps = [module_name, path, step].into_iter().filter(|it| !it.is_empty());
            self.layout.ties.push(Tie {
                path: steps.collect::<Vec<_>>().join("."),
                wanted,
                given: name.given.clone(),
                is_chosen: self.renames.get(claim.target).is_some(),
                span: claim.span,
                item,
            });
        }
        names.into_iter().map(|name| name.given).collect()
    }

    fn name_modules(&mut self) {
        let modules = self.schema.modules.iter().enumerate().skip(1);
        let claims = modules.map(|(index, module)| {
            let (target, name) = (Target::Module(ModuleId(index)), &module.name);
            Claim { target, words: name, step: name, span: module.span }
        });
        // These would hide a crate from the code around the output.
        let mut namespace = Namespace::reserving(&["alloc", "asn1c_rs_runtime", "core", "std"]);
        let claims: Vec<_> = claims.collect();
        let names = self.grant(&mut namespace, Case::Field, (ModuleId(1), ""), &claims);
        let names = std::iter::once("associated".to_owned()).chain(names);
        for (index, name) in (0..self.schema.modules.len()).zip(names) {
            let types = self.name_definitions(ModuleId(index));
            self.layout.modules.push(Module { name, types, ..Module::default() });
        }
    }

    /// Assigned types choose their names first, so that a new instance never renames one.
    fn name_definitions(&mut self, module: ModuleId) -> Namespace {
        let schema = self.schema;
        // Generated code has these names for the runtime.
        let mut types = Namespace::reserving(&["asn1", "rt"]);
        let defined = schema[module]
            .types
            .iter()
            .filter_map(|&id| Some((id, schema[id].definition.as_ref()?)));
        let (assigned, mut others): (Vec<_>, Vec<_>) = defined.partition(|(id, definition)| {
            definition.origin == Origin::Assignment || self.renames.get(Target::Type(*id)).is_some()
        });
        others.sort_by_key(|(_, definition)| &definition.origin);
        for group in [assigned, others] {
            let claims = group.iter().map(|&(id, definition)| {
                let name = &definition.name;
                Claim { target: Target::Type(id), words: name, step: name, span: schema[id].span }
            });
            let names = self.grant(&mut types, Case::Type, (module, ""), &Vec::from_iter(claims));
            for ((id, definition), name) in group.iter().zip(names) {
                self.layout.items.insert(*id, Item::new(module, name, definition.name.clone()));
            }
        }
        types
    }

    fn name_values(&mut self, module: ModuleId) {
        // A newtype's name is a value too.
        let items = self.layout.modules[module.0].items.iter();
        let newtypes = items.filter(|&&id| self.layout.wrapped(self.schema, id).is_some());
        let newtypes = newtypes.filter_map(|&id| Some(self.layout.item(id)?.name.as_str()));
        let mut namespace = Namespace::reserving(&newtypes.collect::<Vec<_>>());
        let values = &self.schema[module].values;
        let claims = values.iter().enumerate().map(|(at, value)| {
            let (target, name) = (Target::Value(module, at), &value.name);
            Claim { target, words: name, step: name, span: value.value.span }
        });
        let constants =
            self.grant(&mut namespace, Case::Constant, (module, ""), &Vec::from_iter(claims));
        let words = values
            .iter()
            .enumerate()
            .map(|(at, value)| self.renames.get(Target::Value(module, at)).unwrap_or(&value.name));
        let functions = namespace.take_plain(self.spelling(module), Case::Field, words);
        self.layout.modules[module.0].values = constants.into_iter().zip(functions).collect();
    }

    /// Names `id` if it needs a name, and all that is written in it. `outer` is the place of the
    /// record that has `id` as a component.
    fn walk(&mut self, id: TypeId, place: &Place, outer: Option<&Place>) {
        if !self.visited.insert(id) {
            return;
        }
        let (mut place, spelling) = (place.clone(), self.spelling(place.module));
        if self.layout.item(id).is_none() && self.needs_name(id) {
            self.add_item(id, &mut place);
        }
        let is_item = self.layout.item(id).is_some();
        if is_item {
            self.layout.modules[place.module.0].items.push(id);
        }
        match &self.schema[id].kind {
            Kind::Reference(target) => self.defer(*target, place),
            Kind::Sequence(record) | Kind::Set(record) => {
                self.walk_record(id, record, &place, Case::Field, UNKNOWN_FIELD);
            }
            Kind::Choice(record) => {
                self.walk_record(id, record, &place, Case::Variant, UNKNOWN_VARIANT)
            }
            Kind::Enumerated(enumeration) => {
                self.name_numbers(
                    id,
                    &place,
                    Case::Variant,
                    &[UNKNOWN_VARIANT],
                    &enumeration.items,
                );
            }
            Kind::Integer(names) | Kind::BitString(names) if is_item => {
                self.name_numbers(id, &place, Case::Constant, TAKEN_IN_NEWTYPE, names);
            }
            Kind::SequenceOf(list) | Kind::SetOf(list) => {
                let mut inner =
                    place.step(spelling, "Item", list.item_name.as_deref().unwrap_or("*"));
                if let Some(name) = &list.item_name {
                    inner.name = outer.unwrap_or(&place).step(spelling, name, name).name;
                }
                self.walk(list.item, &inner, None);
            }
            Kind::Open(open) => self.walk_open(id, open, &place),
            Kind::Containing(string) => {
                let mut inner = if is_item { place.step(spelling, "Contents", "*") } else { place };
                self.name_if_constrained_inside(string.contained, &mut inner);
                self.walk(string.contained, &inner, None);
            }
            _ => {}
        }
    }

    fn walk_record(&mut self, id: TypeId, record: &Record, place: &Place, case: Case, extra: &str) {
        let names = record.components.iter().map(|it| (&*it.name, &*it.name, it.span));
        self.name_members(id, place, case, &[extra], names);
        for component in &record.components {
            let inner = place.step(self.spelling(place.module), &component.name, &component.name);
            // The types of a class's fields have no one owner.
            match self.layout.tables.row_struct(id) {
                Some(_) => self.defer(component.ty, inner),
                None => self.walk(component.ty, &inner, Some(place)),
            }
        }
    }

    fn walk_open(&mut self, id: TypeId, open: &Open, place: &Place) {
        let rows =
            self.layout.tables.row_enum(id).map(|it| (it.table.clone(), it.variants.clone()));
        let names: Vec<_> = match &rows {
            Some((table, objects)) => {
                objects.iter().map(|it| (variant_name(table, it), &*it.name, it.span)).collect()
            }
            None => open
                .variants
                .iter()
                .map(|it| (&*it.name, &*it.name, self.schema[id].span))
                .collect(),
        };
        self.name_members(id, place, Case::Type, &[RAW_VARIANT], names.iter().copied());
        for (variant, (words, step, _)) in open.variants.iter().zip(names) {
            let mut inner = place.step(self.spelling(place.module), words, step);
            self.name_if_constrained_inside(variant.ty, &mut inner);
            self.defer(variant.ty, inner);
        }
    }

    fn defer(&mut self, id: TypeId, place: Place) {
        if self.schema[id].definition.is_none() {
            self.elsewhere.push((id, place));
        }
    }

    fn name_numbers(
        &mut self,
        id: TypeId,
        place: &Place,
        case: Case,
        taken: &[&str],
        names: &[NamedNumber],
    ) {
        self.name_members(
            id,
            place,
            case,
            taken,
            names.iter().map(|it| (&*it.name, &*it.name, it.span)),
        );
    }

    /// Each of `names` is the words, the step and the span of a [`Claim`].
    fn name_members<'n>(
        &mut self,
        id: TypeId,
        place: &Place,
        case: Case,
        taken: &[&str],
        names: impl Iterator<Item = (&'n str, &'n str, Span)>,
    ) {
        let claims = names.enumerate().map(|(at, (words, step, span))| Claim {
            target: Target::Member((id, at)),
            words,
            step,
            span,
        });
        let (claims, mut namespace) = (Vec::from_iter(claims), Namespace::reserving(taken));
        let names = self.grant(&mut namespace, case, (place.module, &place.path), &claims);
        let members = (0..names.len()).map(|at| (id, at));
        self.layout
            .chosen
            .extend(members.filter(|&it| self.renames.get(Target::Member(it)).is_some()));
        self.layout.members.insert(id, names);
    }

    fn add_item(&mut self, id: TypeId, place: &mut Place) {
        let (schema, spelling) = (self.schema, self.spelling(place.module));
        let chosen = self.renames.get(Target::Type(id));
        let is_bare =
            spelling.style == Style::Two && matches!(schema[id].kind, Kind::Enumerated(_));
        let is_renamed = chosen.or(self.renames.get(Target::Member((id, 0)))).is_some();
        let flag = only_item(&schema[id].kind).filter(|_| is_bare && !is_renamed);
        let known = flag.and_then(|item| self.flags.get(&(place.module, item))).cloned();
        place.name = known.unwrap_or_else(|| {
            let wanted = (chosen.map(str::to_owned))
                .or_else(|| flag.map(|item| spelling.apply(Case::Variant, item)))
                .unwrap_or_else(|| place.name.clone());
            self.take_type_name(id, place, wanted)
        });
        self.flags.extend(flag.map(|item| ((place.module, item), place.name.clone())));
        let item = Item::new(place.module, place.name.clone(), place.path.clone());
        self.layout.items.insert(id, Item { is_bare, is_flag: flag.is_some(), ..item });
    }

    fn take_type_name(&mut self, id: TypeId, place: &Place, wanted: String) -> String {
        let given = self.layout.modules[place.module.0].types.take(wanted.clone());
        if given != wanted {
            self.layout.ties.push(Tie {
                path: format!("{}.{}{TYPE_SUFFIX}", self.schema[place.module].name, place.path),
                wanted,
                given: given.clone(),
                is_chosen: self.renames.get(Target::Type(id)).is_some(),
                span: self.schema[id].span,
                item: Some(id),
            });
        }
        given
    }

    /// No rule reaches into a contained value or an open type, so there a type checks its own.
    fn name_if_constrained_inside(&mut self, id: TypeId, place: &mut Place) {
        let schema = self.schema;
        let is_constrained = |id: TypeId| schema[id].constraints.inner.is_some();
        let adds_rule = self.spelled_in_place(id).any(|id| match schema[id].kind {
            Kind::Reference(_) => is_constrained(id) && !schema[id].subtypes.is_empty(),
            _ => is_constrained(id),
        });
        if adds_rule && self.layout.item(id).is_none() && !self.visited.contains(&id) {
            self.add_item(id, place);
        }
    }

    /// The nodes that the Rust type of `id` spells out, up to the first that has a name. A
    /// selection type can make that endless, so it ends once it is past [`MAX_SPELLED_OUT`].
    fn spelled_in_place(&self, id: TypeId) -> impl Iterator<Item = TypeId> {
        let next = |&id: &TypeId| match &self.schema[id].kind {
            Kind::Reference(inner) => Some(*inner),
            Kind::SequenceOf(list) | Kind::SetOf(list) => Some(list.item),
            Kind::Containing(string) => Some(string.contained),
            _ => None,
        };
        let nodes = std::iter::successors(Some(id), next);
        let mut count = 0;
        nodes.take_while(move |&id| {
            let goes_on = count <= MAX_SPELLED_OUT && self.layout.item(id).is_none();
            count += usize::from(!matches!(self.schema[id].kind, Kind::Reference(_)));
            goes_on
        })
    }

    fn needs_name(&self, id: TypeId) -> bool {
        let is_too_deep = || {
            let is_spelled = |id: &TypeId| !matches!(self.schema[*id].kind, Kind::Reference(_));
            self.spelled_in_place(id).filter(is_spelled).count() > MAX_SPELLED_OUT
        };
        match &self.schema[id].kind {
            Kind::Sequence(_) | Kind::Set(_) | Kind::Choice(_) | Kind::Enumerated(_) => true,
            Kind::Integer(names) | Kind::BitString(names) => !names.is_empty(),
            Kind::Open(_) => self.layout.is_open_enum(self.schema, id),
            Kind::Containing(string) => string.encoded_by.is_some() || is_too_deep(),
            // A list of a table's members has methods of its own.
            Kind::SequenceOf(_) | Kind::SetOf(_) => {
                is_too_deep()
                    || TableMember::in_list(self.schema, &self.layout.tables, id).is_some()
            }
            _ => false,
        }
    }
}

/// The item of an enumeration that only says that something is so, as `ENUMERATED { supported }`.
fn only_item(kind: &Kind) -> Option<&str> {
    match kind {
        Kind::Enumerated(it) if it.extension_start.is_none() => match &it.items[..] {
            [only] if only.number.to_i64() == Some(0) => Some(&only.name),
            _ => None,
        },
        _ => None,
    }
}
