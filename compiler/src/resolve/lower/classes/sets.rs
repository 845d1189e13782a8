//! Information object sets (X.681 12).

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, ElementKind};

use super::Field;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Elements, ElementsKind, Kind, SetName, Subtype, TypeId};
use crate::resolve::lower::context::{ClassId, Context, Entity, Expected, ObjectId, SetId, Title};
use crate::resolve::lower::resolver::Resolver;

pub(crate) struct ObjectSet {
    pub(crate) name: String,
    /// A name that a further element does not change.
    pub(crate) short_name: SetName,
    /// Each object once, in textual order.
    pub(crate) objects: Vec<ObjectId>,
    class: ClassId,
    extensible: bool,
    /// Whether some of its elements are set aside.
    is_partial: bool,
}

impl ObjectSet {
    /// Whether no object can be in the set but those that are known.
    pub(crate) fn is_closed(&self) -> bool {
        !self.extensible && !self.is_partial && !self.objects.is_empty()
    }
}

/// A set while it is being gathered.
#[derive(Default)]
struct Members {
    objects: Vec<ObjectId>,
    extensible: bool,
    is_partial: bool,
    /// What its elements are called.
    words: Vec<String>,
    /// What the set is called whatever its elements.
    short_name: SetName,
}

impl Members {
    fn append(&mut self, mut other: Self) {
        self.objects.append(&mut other.objects);
        self.words.append(&mut other.words);
        self.extensible |= other.extensible;
        self.is_partial |= other.is_partial;
    }

    /// Keeps the objects that are in `other`, or those that are not.
    fn filter(&mut self, other: Self, in_other: bool) {
        let others: HashSet<_> = other.objects.into_iter().collect();
        self.objects.retain(|object| others.contains(object) == in_other);
        self.is_partial |= other.is_partial;
        self.words.push(if in_other { "AND" } else { "EXCEPT" }.to_owned());
        self.words.extend(other.words);
    }
}

impl<'a> Resolver<'a> {
    pub(crate) fn object_set(&self, set: SetId) -> Rc<ObjectSet> {
        Rc::clone(&self.objects.sets[set.0])
    }

    /// The set of an assignment. It is equal only to itself, as an assigned type is.
    pub(crate) fn named_set(
        &mut self,
        block: ast::Block,
        class: ClassId,
        at: Context,
        title: Title,
    ) -> Option<SetId> {
        let sets = self.element_sets(block)?;
        let module = Some(self.module_of(at));
        let short_name = SetName { name: title.name.clone(), is_assigned: true, module };
        let members = Members { short_name, ..self.members(sets, class, at) };
        Some(self.new_set(class, title.name, members))
    }

    /// The set in `block`. One that only passes another on is that set.
    pub(crate) fn inline_set(
        &mut self,
        block: ast::Block,
        class: ClassId,
        at: Context,
    ) -> Option<SetId> {
        let sets = self.element_sets(block)?;
        if let (Some(root), None) = (&sets.root, sets.marker)
            && let ElementKind::Type(reference) = &root.kind
            && self.keeps_row(root.span)
        {
            return self.referenced_set(reference, class, at);
        }
        let mut members = self.members(sets, class, at);
        // Any module may write `{...}`, and all of them then share it.
        if sets.root.is_some() {
            let (name, module) = (self.place_title(block.span, at).name, Some(self.module_of(at)));
            members.short_name = SetName { name, is_assigned: false, module };
        }
        Some(self.anonymous_set(class, members))
    }

    /// The set that `written`, which looks like a type, refers to.
    pub(crate) fn referenced_set(
        &mut self,
        written: &'a ast::Type,
        class: ClassId,
        at: Context,
    ) -> Option<SetId> {
        let span = written.span;
        let (ast::TypeKind::Reference(reference), []) = (&written.kind, &written.constraints[..])
        else {
            let message = format!("`{}` is a type, not an object set", self.excerpt(span));
            return self.fail(Code::WrongKind, message, span, "expected an object set");
        };
        match self.reference(reference, at) {
            Entity::Set(set) => {
                self.check_class(self.object_set(set).class, class, span).map(|()| set)
            }
            other => self.wrong_kind(other, "an object set", span),
        }
    }

    pub(super) fn empty_set(&mut self, class: ClassId) -> SetId {
        self.anonymous_set(class, Members::default())
    }

    /// What is left of a set that is set aside.
    pub(crate) fn partial_set(&mut self, class: ClassId, name: String) -> SetId {
        let short_name = SetName { name: name.clone(), is_assigned: true, module: None };
        self.new_set(class, name, Members { is_partial: true, short_name, ..Members::default() })
    }

    fn anonymous_set(&mut self, class: ClassId, members: Members) -> SetId {
        let name = match &members.words[..] {
            [] => "Empty".to_owned(),
            words => Title::new(&words.join("-"), "").name,
        };
        if members.is_partial {
            return self.new_set(class, name, members);
        }
        let key = (class, name.clone(), members.objects.clone(), members.extensible);
        self.objects.anonymous_sets.get(&key).copied().unwrap_or_else(|| {
            let set = self.new_set(class, name, members);
            self.objects.anonymous_sets.insert(key, set);
            set
        })
    }

    fn new_set(&mut self, class: ClassId, name: String, members: Members) -> SetId {
        let Members { mut objects, extensible, is_partial, short_name, .. } = members;
        let mut seen = HashSet::new();
        objects.retain(|&object| seen.insert(object));
        let set = ObjectSet { name, short_name, objects, class, extensible, is_partial };
        self.objects.sets.push(Rc::new(set));
        SetId(self.objects.sets.len() - 1)
    }

    fn members(&mut self, sets: &'a ast::ElementSets, class: ClassId, at: Context) -> Members {
        if sets.root.is_none() && sets.marker.is_none() {
            let message = "an object set needs an object or `...`";
            self.report(Diagnostic::new(Code::EmptySet, message, sets.span, "has no objects"));
        }
        let mut members = Members { extensible: sets.marker.is_some(), ..Members::default() };
        for element in sets.root.iter().chain(&sets.additions) {
            members.append(self.element_members(element, class, at).unwrap_or_default());
        }
        members
    }

    fn element_members(
        &mut self,
        element: &'a ast::Element,
        class: ClassId,
        at: Context,
    ) -> Option<Members> {
        let mut part = |it: &'a ast::Element| {
            self.nested(it.span, |this| this.element_members(it, class, at)).unwrap_or_default()
        };
        let entity = match &element.kind {
            ElementKind::Union(parts) => {
                let mut all = Members::default();
                parts.iter().for_each(|it| all.append(part(it)));
                return Some(all);
            }
            ElementKind::Intersection(parts) => {
                let mut common = part(parts.first()?);
                parts.iter().skip(1).for_each(|it| common.filter(part(it), true));
                return Some(common);
            }
            ElementKind::Except(kept, removed) => {
                let mut rest = part(kept);
                rest.filter(part(removed), false);
                return Some(rest);
            }
            // No list can hold all objects but some, so the set is as open as `{ ... }`.
            ElementKind::AllExcept(removed) => {
                let mut rest = Members { extensible: true, ..Members::default() };
                rest.filter(part(removed), false);
                return Some(rest);
            }
            _ if !self.keeps_row(element.span) => {
                return Some(Members { is_partial: true, ..Members::default() });
            }
            ElementKind::Type(written) => Entity::Set(self.referenced_set(written, class, at)?),
            ElementKind::Value(written) => {
                Entity::Object(self.object(written, class, at, &Title::default())?)
            }
            _ => {
                let message = "an object set holds only objects and object sets";
                return self.fail(Code::WrongKind, message, element.span, "a constraint on values");
            }
        };
        self.entity_members(entity, element.span)
    }

    fn entity_members(&mut self, entity: Entity, span: Span) -> Option<Members> {
        match entity {
            Entity::Object(object) => {
                let words = vec![self.object_name(object).to_owned()];
                Some(Members { objects: vec![object], words, ..Members::default() })
            }
            Entity::Set(set) => {
                let set = self.object_set(set);
                self.expand(set.objects.len(), span)?;
                let ObjectSet { extensible, is_partial, .. } = *set;
                let (objects, words) = (set.objects.clone(), vec![set.name.clone()]);
                Some(Members { objects, extensible, is_partial, words, ..Members::default() })
            }
            _ => None,
        }
    }

    /// What the objects of `set` have in the field `name`: objects or values (X.681 15, table 1).
    pub(super) fn column(&mut self, set: SetId, name: &ast::Name, span: Span) -> Option<Entity> {
        let set = self.object_set(set);
        let index = self.field_index(set.class, name)?;
        self.expand(set.objects.len(), span)?;
        let cells: Vec<_> =
            set.objects.iter().filter_map(|&it| self.object_field(it, name)).collect();
        match self.field(set.class, index) {
            Field::Fixed(Expected::Object(class) | Expected::ObjectSet(class)) => {
                let mut members = Members {
                    extensible: set.extensible,
                    is_partial: set.is_partial,
                    ..Members::default()
                };
                for cell in cells {
                    members.append(self.entity_members(cell, span).unwrap_or_default());
                }
                members.words = vec![Title::plain(&set.name).field(&name.text).name];
                let name = Title::plain(&set.short_name.name).field(&name.text).name;
                members.short_name = SetName { name, ..set.short_name.clone() };
                Some(Entity::Set(self.anonymous_set(class, members)))
            }
            // The values that are missing could change the range, and so the encoding.
            Field::Fixed(Expected::Value(_) | Expected::ValueSet(_)) if set.is_partial => {
                self.report_need(&set.name, span);
                None
            }
            Field::Fixed(Expected::Value(ty) | Expected::ValueSet(ty)) => {
                Some(Entity::Type(self.value_column(ty, &cells, set.extensible, span)))
            }
            Field::Fixed(Expected::Unknown) => None,
            _ => {
                let message =
                    format!("the objects of a set need not agree on the type of `{}`", name.text);
                let error =
                    Diagnostic::new(Code::WrongKind, message, name.span, "not of a fixed type");
                self.report(error.help("Take the field from the class, with a table constraint."));
                None
            }
        }
    }

    fn value_column(
        &mut self,
        governor: TypeId,
        cells: &[Entity],
        extensible: bool,
        span: Span,
    ) -> TypeId {
        let values = cells.iter().map(|cell| match *cell {
            Entity::Type(ty) => ElementsKind::Includes(ty),
            Entity::Value(value) => self
                .converted(value, governor, span)
                .map_or(ElementsKind::Unchecked, ElementsKind::Value),
            _ => ElementsKind::Unchecked,
        });
        let values: Vec<_> = values.map(|kind| Elements { kind, span }).collect();
        let kind =
            if values.is_empty() { ElementsKind::Unchecked } else { ElementsKind::Union(values) };
        let context = Context { within: None, ..self.nodes[governor.0].context };
        let id = self.derived_node(Kind::Reference(governor), span, context);
        self.schema[id].subtypes.push(Subtype {
            root: Elements { kind, span },
            extensible,
            additions: None,
        });
        id
    }

    /// X.681 9.7.
    pub(super) fn check_unique_fields(&mut self, set: SetId) {
        let set = self.object_set(set);
        for spec in self.field_specs(set.class).iter().filter(|spec| spec.unique) {
            let mut seen = HashMap::new();
            if self.work(set.objects.len().saturating_mul(100)).is_none() {
                return;
            }
            for &object in &set.objects {
                let Some(Entity::Value(value)) = self.object_field(object, &spec.name) else {
                    continue;
                };
                let first = *seen.entry(value).or_insert(object);
                if first != object {
                    let span = |object: ObjectId| self.objects.objects[object.0].span;
                    let message =
                        format!("two objects of `{}` have the same `{}`", set.name, spec.name.text);
                    let error = Diagnostic::new(
                        Code::DuplicateIdentifier,
                        message,
                        span(object),
                        "this one",
                    )
                    .related(span(first), "and this one")
                    .related(spec.span, "the field is UNIQUE")
                    .repaired("it selects a type only where both give the same one");
                    self.report(error);
                }
            }
        }
    }
}
