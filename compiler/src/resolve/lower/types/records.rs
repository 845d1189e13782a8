//! SEQUENCE, SET and CHOICE, with COMPONENTS OF and selection types (X.680 25 to 30).

use std::collections::{HashMap, HashSet};

use asn1c_rs_grammar::ast::{self, Member, TypeKind};
use asn1c_rs_runtime::Integer;
use heck::ToLowerCamelCase;

use super::tagging::is_tagged;
use super::{built_in, core};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    Addition, Component, Kind, Presence, Record, TagDefault, TypeId, Value, WrittenValue,
};
use crate::resolve::lower::context::{Context, Entity};
use crate::resolve::lower::resolver::{Job, Resolver};

/// Where a member stands in its list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Root,
    Addition,
    /// The group at this place among the additions.
    Group(usize),
    TrailingRoot,
}

/// The members of `body` in textual order.
pub(crate) fn members(body: &ast::Components) -> impl Iterator<Item = (Section, &Member)> {
    let additions = body.additions.iter().enumerate().map(|(index, addition)| match addition {
        ast::Addition::Member(member) => (Section::Addition, std::slice::from_ref(member)),
        ast::Addition::Group { members, .. } => (Section::Group(index), &members[..]),
    });
    std::iter::once((Section::Root, &body.root[..]))
        .chain(additions)
        .chain([(Section::TrailingRoot, &body.trailing_root[..])])
        .flat_map(|(section, members)| members.iter().map(move |member| (section, member)))
}

impl<'a> Resolver<'a> {
    /// The components of `base`, if it has any.
    pub(crate) fn components(&self, base: TypeId) -> Option<&[Component]> {
        match &self.schema[base].kind {
            Kind::Sequence(it) | Kind::Set(it) | Kind::Choice(it) => Some(&it.components),
            _ => None,
        }
    }

    pub(crate) fn record_mut(&mut self, base: TypeId) -> Option<&mut Record> {
        match &mut self.schema[base].kind {
            Kind::Sequence(it) | Kind::Set(it) | Kind::Choice(it) => Some(it),
            _ => None,
        }
    }

    /// The index and the node of the component of `base` that is called `name`.
    pub(crate) fn find_component(&self, base: TypeId, name: &str) -> Option<(usize, TypeId)> {
        let components = self.components(base)?;
        let index = self.search(components.iter().map(|it| it.name.as_str()), name)?;
        Some((index, components[index].ty))
    }

    /// As [`Self::find_component`], and reports that there is none.
    pub(crate) fn component(&mut self, base: TypeId, name: &ast::Name) -> Option<(usize, TypeId)> {
        self.find_component(base, &name.text).or_else(|| {
            let is_choice = matches!(self.schema[base].kind, Kind::Choice(_));
            let noun = if is_choice { "alternative" } else { "component" };
            let message = format!("{} has no {noun} `{}`", self.type_phrase(base), name.text);
            let error = Diagnostic::new(
                Code::UnknownComponent,
                message,
                name.span,
                format!("no such {noun}"),
            );
            let known = self.components(base).unwrap_or_default().iter().map(|it| it.name.as_str());
            self.report(self.with_suggestion(error, &name.text, known));
            None
        })
    }

    pub(super) fn record(
        &mut self,
        id: TypeId,
        written: &ast::Type,
        body: &'a ast::Components,
        context: Context,
    ) -> Option<Record> {
        let is_choice = matches!(written.kind, TypeKind::Choice(_));
        let mut components: Vec<Component> = Vec::new();
        let (mut slots, mut last_section, mut insertion_point) = (0, Section::Root, 0);
        let (mut has_tags, mut is_whole) = (false, true);
        for (section, member) in members(body) {
            let start = components.len();
            match member {
                Member::Component(it) => {
                    has_tags |= is_tagged(&it.ty);
                    components.push(self.written_component(it, context.inside(id, start)));
                }
                Member::ComponentsOf(source) => {
                    is_whole &=
                        self.include(id, written, source, &mut components, context).is_some();
                }
            }
            if matches!(section, Section::Addition | Section::Group(_)) {
                let grouped = section != Section::Addition && !is_choice;
                for component in &mut components[start..] {
                    slots += usize::from(!grouped || section != last_section);
                    last_section = section;
                    component.addition = Some(Addition { slot: slots - 1, grouped });
                }
            }
            if section != Section::TrailingRoot {
                insertion_point = components.len();
            }
        }
        self.name_unnamed(&mut components);
        let module = self.module_of(context);
        let is_extensible =
            body.marker.is_some() || self.module_syntax(module).extensibility_implied;
        is_whole.then(|| Record {
            components,
            insertion_point: is_extensible.then_some(insertion_point),
            automatic_tags: matches!(
                self.schema[module].tag_default,
                TagDefault::Automatic | TagDefault::ExplicitMembers
            ) && !has_tags,
            ..Record::default()
        })
    }

    fn written_component(&mut self, written: &'a ast::Component, context: Context) -> Component {
        let ty = self.node(&written.ty, context);
        self.nodes[ty.0].is_unnamed = written.name.is_none();
        let presence = match &written.presence {
            ast::Presence::Required => Presence::Required,
            ast::Presence::Optional => Presence::Optional,
            ast::Presence::Default(value) => {
                self.nodes[ty.0].default = Some((value, context));
                Presence::Default(WrittenValue { value: Value::Error, span: value.span })
            }
        };
        let (name, span) = match &written.name {
            Some(name) => (name.text.clone(), name.span),
            None => (identifier_for(&written.ty), written.ty.span),
        };
        Component { name, ty, presence, addition: None, doc: written.doc.clone(), span }
    }

    /// Numbers the made-up identifiers that another component has too.
    fn name_unnamed(&self, components: &mut [Component]) {
        let (unnamed, named): (Vec<_>, Vec<_>) =
            components.iter_mut().partition(|it| self.nodes[it.ty.0].is_unnamed);
        if unnamed.is_empty() {
            return;
        }
        let mut taken: HashSet<_> = named.into_iter().map(|it| it.name.clone()).collect();
        let mut counts = HashMap::new();
        for component in unnamed {
            let stem = component.name.clone();
            while !taken.insert(component.name.clone()) {
                let count = counts.entry(stem.clone()).and_modify(|it| *it += 1).or_insert(2_usize);
                component.name = format!("{stem}-{count}");
            }
        }
    }

    /// Appends the root components of `source` to those of the record `id` (X.680 25.5, 27.2).
    fn include(
        &mut self,
        id: TypeId,
        written: &ast::Type,
        source: &'a ast::Type,
        components: &mut Vec<Component>,
        context: Context,
    ) -> Option<()> {
        let span = source.span;
        self.proceed(span)?;
        let source = self.shared_type(source, Context { within: None, ..context })?;
        let source = self.known_base(source)?;
        let included = match (&written.kind, &self.schema[source].kind) {
            (TypeKind::Sequence(_), Kind::Sequence(it)) | (TypeKind::Set(_), Kind::Set(it)) => {
                it.components.clone()
            }
            _ => {
                let wanted = built_in::type_name(&written.kind);
                let message = format!("COMPONENTS OF in a {wanted} needs a {wanted} type");
                return self.fail(Code::WrongKind, message, span, format!("not a {wanted}"));
            }
        };
        self.expand(included.iter().map(copy_size).sum(), span)?;
        let mut places = Vec::new();
        for original in included {
            places.push(original.addition.is_none().then_some(components.len()));
            if original.addition.is_some() {
                continue;
            }
            let inside = context.inside(id, components.len());
            let ty = self.derived_node(Kind::Reference(original.ty), span, inside);
            let (from, to) = (original.ty.0, ty.0);
            self.nodes[to].default = self.nodes[from].default;
            self.nodes[to].is_unnamed = self.nodes[from].is_unnamed;
            self.schema[ty].is_dummy_reference = match self.nodes[from].written {
                Some(written) => self.is_dummy(written, self.nodes[from].context),
                None => self.schema[original.ty].is_dummy_reference,
            };
            components.push(Component { ty, span, ..original });
        }
        self.relations.note_inclusion(id, source, places);
        Some(())
    }

    /// The alternative that `name < choice` selects (X.680 30).
    pub(super) fn selection(
        &mut self,
        name: &ast::Name,
        choice: &'a ast::Type,
        at: Context,
    ) -> Option<TypeId> {
        let ty = self.shared_type(choice, Context { within: None, ..at })?;
        let base = self.known_base(ty)?;
        if !matches!(self.schema[base].kind, Kind::Choice(_)) {
            let message = format!("`{}` is selected from a type that is no CHOICE", name.text);
            return self.fail(Code::WrongKind, message, choice.span, "not a CHOICE");
        }
        self.component(base, name).map(|(_, ty)| ty)
    }

    /// The DEFAULT of the component that has the node `ty`.
    pub(crate) fn default_value(&mut self, ty: TypeId) -> Option<Value> {
        let (written, context) = self.nodes[ty.0].default?;
        let entity = self.memoised(Job::Default(ty), written.span, |this| {
            let value = this.value(written, ty, context)?;
            Some(this.value_entity(ty, value))
        });
        let Entity::Value(value) = entity else { return None };
        let (_, value) = &*self.typed_value(value);
        self.work(value.size().saturating_mul(16)).map(|()| value.clone())
    }

    /// The numbers of addition groups rise from 2, since the root is version 1 (X.680 25.16).
    fn check_versions(&mut self, body: &'a ast::Components, context: Context) {
        let mut previous = Integer::from(1);
        for addition in &body.additions {
            let ast::Addition::Group { version: Some(written), .. } = addition else { continue };
            let Some(version) = self.integer(written, context) else { continue };
            if version <= previous {
                let message = format!("version {version} cannot follow version {previous}");
                self.report(Diagnostic::new(Code::VersionNumber, message, written.span, "too low"));
            }
            previous = version;
        }
    }

    /// Reads the defaults and the exception specification of the type `id`.
    pub(super) fn finish_members(&mut self, id: TypeId, written: &'a ast::Type, context: Context) {
        let marker = match &written.kind {
            TypeKind::Sequence(it) | TypeKind::Set(it) | TypeKind::Choice(it) => {
                self.check_versions(it, context);
                &it.marker
            }
            TypeKind::Enumerated(it) => &it.marker,
            _ => return,
        };
        self.check_exception(marker.as_ref().and_then(|it| it.exception.as_deref()), context);
        let nodes: Vec<_> =
            self.components(id).unwrap_or_default().iter().map(|it| it.ty).collect();
        for (index, ty) in nodes.into_iter().enumerate() {
            if let Some(value) = self.default_value(ty)
                && let Some(record) = self.record_mut(id)
                && let Presence::Default(default) = &mut record.components[index].presence
            {
                default.value = value;
            }
        }
    }
}

/// How many items a copy of `component` counts as. Its default is read anew.
fn copy_size(component: &Component) -> usize {
    let default = match &component.presence {
        Presence::Default(it) => it.span.range().len(),
        _ => 0,
    };
    32 + (default + component.doc.as_ref().map_or(0, String::len)) / 8
}

/// An identifier for a component that is written without one.
fn identifier_for(ty: &ast::Type) -> String {
    match &core(ty).kind {
        TypeKind::Selection(name, _) => name.text.clone(),
        TypeKind::Reference(reference) => {
            reference.fields.last().unwrap_or(&reference.name).text.to_lower_camel_case()
        }
        TypeKind::Any(_) => "any".to_owned(),
        TypeKind::Simple(simple) => simple.name().to_lower_camel_case(),
        other => built_in::type_name(other).to_lower_camel_case(),
    }
}
