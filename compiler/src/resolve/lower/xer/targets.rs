//! The nodes that the targets of a control section select (X.693 14.2).

use std::collections::{HashMap, HashSet};

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{
    self, BuiltinTarget, ContextIdentifiers, PathStep, TargetKind, TypeIdentification, TypeKind,
};

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, ModuleId, TypeId};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::names::Lookup;
use crate::resolve::lower::resolver::Resolver;
use crate::resolve::lower::types::core;

/// The types that are written in one module. One in a parameterized type is there once for each
/// instance.
pub(super) struct Occurrences<'a> {
    module: ModuleId,
    assigned: Vec<TypeId>,
    by_name: HashMap<&'a str, Vec<TypeId>>,
    built_in: HashMap<BuiltinTarget, Vec<TypeId>>,
    /// By the name referred to, each with the module that qualifies it.
    references: HashMap<&'a str, Vec<(TypeId, Option<&'a str>)>>,
}

fn built_in_target(kind: &TypeKind) -> Option<BuiltinTarget> {
    Some(match kind {
        TypeKind::Simple(simple) => BuiltinTarget::Simple(*simple),
        TypeKind::BitString(_) => BuiltinTarget::BitString,
        TypeKind::Choice(_) => BuiltinTarget::Choice,
        TypeKind::Enumerated(_) => BuiltinTarget::Enumerated,
        TypeKind::InstanceOf(_) => BuiltinTarget::InstanceOf,
        TypeKind::Integer(_) => BuiltinTarget::Integer,
        TypeKind::Sequence(_) => BuiltinTarget::Sequence,
        TypeKind::SequenceOf(_) => BuiltinTarget::SequenceOf,
        TypeKind::Set(_) => BuiltinTarget::Set,
        TypeKind::SetOf(_) => BuiltinTarget::SetOf,
        _ => return None,
    })
}

impl<'a> Resolver<'a> {
    /// Indexes `nodes`, which are those of `module`.
    pub(super) fn occurrences(&mut self, module: ModuleId, nodes: &[TypeId]) -> Occurrences<'a> {
        let mut found = Occurrences {
            module,
            assigned: Vec::new(),
            by_name: HashMap::new(),
            built_in: HashMap::new(),
            references: HashMap::new(),
        };
        for &id in nodes {
            if let Some(assignment) = self.nodes[id.0].assignment {
                found.assigned.push(id);
                found.by_name.entry(&self.assignment(assignment).name.text).or_default().push(id);
            }
            let Some(written) = self.whole_notation(id) else { continue };
            let context = self.nodes[id.0].context;
            match &core(written).kind {
                TypeKind::Reference(it) if it.fields.is_empty() => {
                    if !self.is_dummy(core(written), context) {
                        let qualifier = it.module.as_ref().map(|name| name.text.as_str());
                        found.references.entry(&it.name.text).or_default().push((id, qualifier));
                    }
                }
                TypeKind::Simple(simple) if self.own_type(*simple, context).is_some() => {}
                kind => {
                    if let Some(target) = built_in_target(kind) {
                        found.built_in.entry(target).or_default().push(id);
                    }
                }
            }
        }
        found
    }

    /// The nodes that `target` selects. If there are none, it says why.
    pub(super) fn select(&mut self, target: &ast::Target, all: &Occurrences) -> Vec<TypeId> {
        if self.proceed(target.span).is_none() {
            return Vec::new();
        }
        let selected = match &target.kind {
            TargetKind::Types(types) => self.identified(types, all),
            TargetKind::Builtin(ty) => Some(all.built_in.get(ty).cloned().unwrap_or_default()),
            TargetKind::InContext(identifiers, types) => {
                self.in_context(identifiers, types, target.span, all)
            }
            TargetKind::Imports(module) => self.uses_of_imports(module, all),
        };
        if selected.as_ref().is_some_and(Vec::is_empty) {
            self.report(self.selects_nothing(target.span, "no such type is written in the module"));
        }
        selected.filter(|nodes| self.expand(nodes.len(), target.span).is_some()).unwrap_or_default()
    }

    fn selects_nothing(&self, span: Span, label: &str) -> Diagnostic {
        let message = format!("the target `{}` selects nothing", self.excerpt(span));
        Diagnostic::new(Code::EmptyTarget, message, span, label)
    }

    /// `None` if there is no more to say: after a diagnostic, or of a template without instances.
    fn identified(&mut self, types: &TypeIdentification, all: &Occurrences) -> Option<Vec<TypeId>> {
        let TypeIdentification::Path { module, name, steps } = types else {
            return Some(all.assigned.clone());
        };
        let here = &self.module_syntax(all.module).name.text;
        if let Some(other) = module.as_ref().filter(|module| module.text != *here) {
            let message = format!("a target must be a type of this module, `{here}`");
            return self.fail(Code::InvalidTarget, message, other.span, "another module");
        }
        let Some(roots) = all.by_name.get(name.text.as_str()) else {
            if self.assigned(all.module, &name.text).is_none() {
                let message = format!("module `{here}` assigns no type `{}`", name.text);
                let error = Diagnostic::new(Code::UndefinedTarget, message, name.span, "ignored");
                self.report(self.with_suggestion(error, &name.text, all.by_name.keys().copied()));
            }
            return None;
        };
        let mut nodes = roots.clone();
        for (index, step) in steps.iter().enumerate() {
            nodes = match step {
                PathStep::Named(name) => self.named_parts(&nodes, name)?,
                PathStep::Element(span) => {
                    let items = nodes.iter().filter_map(|&id| self.only_part(id)).collect();
                    self.unless_empty(
                        items,
                        &nodes,
                        *span,
                        "no list or CONTAINING is written here",
                    )?
                }
                PathStep::All(span) if index + 1 < steps.len() => {
                    let message = "ALL can only end a path";
                    return self.fail(Code::InvalidTarget, message, *span, "more follows");
                }
                PathStep::All(span) => {
                    let parts = self.descendants(&nodes);
                    self.unless_empty(parts, &nodes, *span, "no component is written here")?
                }
            };
        }
        Some(nodes)
    }

    /// `parts`, or else a warning that the step at `span` finds none in `parents`.
    fn unless_empty(
        &mut self,
        parts: Vec<TypeId>,
        parents: &[TypeId],
        span: Span,
        label: &str,
    ) -> Option<Vec<TypeId>> {
        if !parts.is_empty() {
            return Some(parts);
        }
        let mut warning = self.selects_nothing(span, label);
        match parents.first().map(|&id| &self.schema[id]) {
            Some(parent) if matches!(parent.kind, Kind::SetAside(_) | Kind::Error) => return None,
            Some(parent) if matches!(parent.kind, Kind::Reference(_)) => {
                warning = (warning.related(parent.span, "a reference"))
                    .help("A path does not follow references. Start it at the type referred to.");
            }
            _ => {}
        }
        self.report(warning);
        None
    }

    fn named_parts(&mut self, parents: &[TypeId], name: &ast::Name) -> Option<Vec<TypeId>> {
        let parts = parents.iter().flat_map(|&id| self.written_parts(id));
        let parts = parts.filter(|it| it.0 == Some(name.text.as_str())).map(|it| it.1).collect();
        self.unless_empty(parts, parents, name.span, "no such component is written here")
    }

    /// What `*` selects (X.693 14.2.2.4).
    fn only_part(&self, id: TypeId) -> Option<TypeId> {
        match &self.schema[id].kind {
            Kind::SequenceOf(list) | Kind::SetOf(list) => Some(list.item),
            Kind::Containing(string) => Some(string.contained),
            _ => None,
        }
    }

    /// The types that are written directly in `id` or come by COMPONENTS OF, with their identifiers.
    fn written_parts(&self, id: TypeId) -> Vec<(Option<&str>, TypeId)> {
        self.work(8 * (1 + self.components(id).map_or(0, <[_]>::len)));
        let written = self.nodes[id.0].written.map(|ty| &core(ty).kind);
        match &self.schema[id].kind {
            _ if matches!(written, Some(TypeKind::InstanceOf(_))) => Vec::new(),
            Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) => {
                record.components.iter().map(|it| (Some(it.name.as_str()), it.ty)).collect()
            }
            Kind::SequenceOf(list) | Kind::SetOf(list) => {
                vec![(list.item_name.as_deref(), list.item)]
            }
            Kind::Containing(string) => vec![(None, string.contained)],
            _ => Vec::new(),
        }
    }

    fn children(&self, parents: &[TypeId]) -> Vec<TypeId> {
        parents.iter().flat_map(|&id| self.written_parts(id)).map(|(_, part)| part).collect()
    }

    fn descendants(&self, parents: &[TypeId]) -> Vec<TypeId> {
        let levels = std::iter::successors(Some(self.children(parents)), |level| {
            (!level.is_empty()).then(|| self.children(level))
        });
        levels.flatten().collect()
    }

    /// X.693 14.2.4.
    fn in_context(
        &mut self,
        identifiers: &ContextIdentifiers,
        types: &TypeIdentification,
        span: Span,
        all: &Occurrences,
    ) -> Option<Vec<TypeId>> {
        let parents = self.identified(types, all)?;
        let has_no_record = parents.iter().all(|&id| {
            self.components(id).is_none()
                && !matches!(
                    self.schema[id].kind,
                    Kind::Reference(_) | Kind::SetAside(_) | Kind::Error
                )
        });
        if has_no_record && !matches!(types, TypeIdentification::All) {
            let message = "what follows IN must be a SEQUENCE, SET or CHOICE";
            return self.fail(Code::InvalidTarget, message, span, "has no components");
        }
        let parts = match identifiers {
            ContextIdentifiers::All => self.descendants(&parents),
            ContextIdentifiers::Components => self.children(&parents),
            ContextIdentifiers::Named(names) => {
                let parts = names.iter().filter_map(|name| self.named_parts(&parents, name));
                return Some(parts.flatten().collect()).filter(|parts: &Vec<_>| !parts.is_empty());
            }
        };
        // Modules that are made from XML Schemas have `ALL IN ALL` whatever their types are.
        if parts.is_empty() && matches!(types, TypeIdentification::All) {
            return None;
        }
        self.unless_empty(parts, &parents, span, "no component is written here")
    }

    /// Whether an ALL IMPORTS FROM selects `reference`, which then needs a node of its own.
    pub(crate) fn is_instructed_import(&mut self, reference: &ast::Reference, at: Context) -> bool {
        let (here, name) = (self.module_of(at), &reference.name.text);
        let syntax = self.module_syntax(here);
        let instructions = syntax.control_sections.iter().flat_map(|it| &it.xer);
        let targets = instructions.flat_map(|it| &it.targets);
        let is_selected = targets.take_while(|_| self.work(1).is_some()).any(|target| {
            let TargetKind::Imports(module) = &target.kind else { return false };
            let imports = syntax.imports.iter().filter(|it| it.module.text == module.text);
            let symbols = imports.flat_map(|it| &it.symbols).map(|it| it.text.as_str());
            self.work(syntax.imports.len()).and(self.search(symbols, name)).is_some()
        });
        is_selected
            && matches!(self.lookup(reference, at), Lookup::Assignment(id) if id.module != here)
    }

    /// Each reference to a type that is imported from `module` (X.693 14.2.5).
    fn uses_of_imports(&mut self, module: &ast::Name, all: &Occurrences) -> Option<Vec<TypeId>> {
        let syntax = self.module_syntax(all.module);
        let imports = || syntax.imports.iter().filter(|it| it.module.text == module.text);
        if imports().next().is_none() && !syntax.imports_broken {
            let message = format!("nothing is imported from `{}`", module.text);
            return self.fail(Code::InvalidTarget, message, module.span, "not in IMPORTS");
        }
        let mut seen = HashSet::new();
        let mut uses = Vec::new();
        for symbol in imports().flat_map(|it| &it.symbols).filter(|it| seen.insert(&it.text)) {
            let is_hidden = self.assigned(all.module, &symbol.text).is_some();
            let references = all.references.get(symbol.text.as_str()).into_iter().flatten();
            let is_import = |from: Option<&str>| from.map_or(!is_hidden, |it| it == module.text);
            uses.extend(references.filter(|it| is_import(it.1)).map(|it| it.0));
        }
        Some(uses)
    }
}
