//! The state of lowering, and the loop that drives it.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use asn1c_rs_grammar::{FileId, Fragments, Span, SyntaxError, ast};
use typed_arena::Arena;

use super::classes::Objects;
use super::context::{
    AssignmentId, ClassId, Context, Entity, Environment, EnvironmentId, Expected, ObjectId,
};
use super::departures;
use super::instances::Instances;
use super::limits::Limits;
use super::names::Names;
use super::relations::Relations;
use super::set_aside::Salvage;
use super::types::Node;
use super::values::Values;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, ModuleId, Origin, Presence, Schema, TypeId, Value};
use crate::resolve::{BUILT_IN_FILE, BUILT_IN_TEXT, Input};

/// How many definitions may wait on one another, and how long a chain of references may be.
pub(crate) const MAX_DEPTH: usize = 256;

/// Keeps the syntax that is parsed from blocks as long as that of the files.
#[derive(Default)]
pub(crate) struct Arenas {
    pub(crate) types: Arena<ast::Type>,
    pub(crate) values: Arena<ast::Value>,
    pub(crate) settings: Arena<ast::Setting>,
    pub(crate) items: Arena<ast::ListItem>,
    sets: Arena<ast::ElementSets>,
}

/// A computation that is done at most once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Job {
    Assignment(AssignmentId, EnvironmentId),
    Field(ObjectId, usize),
    /// The DEFAULT of a field, whose type can differ from object to object.
    FieldDefault(ClassId, usize, Expected),
    /// The DEFAULT of the component that has this node.
    Default(TypeId),
}

/// Lowers syntax trees to the model.
///
/// A type gets its node at once, its [`Kind`] when something needs its shape, and its tags,
/// constraints and defaults when the work list reaches it. An object's fields are read one by one
/// in the same way. So only a definition that truly needs itself is circular.
pub(crate) struct Resolver<'a> {
    pub(crate) schema: Schema,
    /// The syntax of each node of the schema.
    pub(crate) nodes: Vec<Node<'a>>,
    pub(crate) environments: Vec<Environment<'a>>,
    pub(crate) names: Names<'a>,
    pub(crate) values: Values,
    pub(crate) objects: Objects<'a>,
    pub(crate) instances: Instances,
    pub(crate) relations: Relations<'a>,
    pub(crate) salvage: Salvage<'a>,
    pub(crate) arenas: &'a Arenas,
    /// Errors for the tolerated gaps, to be reported if a type turns out to need what is missing.
    pub(crate) gaps: Vec<Diagnostic>,
    /// Whether a tag or an identifier has a made-up number, for want of its own.
    pub(crate) lacks_numbers: bool,
    texts: HashMap<FileId, &'a str>,
    set_blocks: HashMap<ast::Block, Result<&'a ast::ElementSets, SyntaxError>>,
    diagnostics: Vec<Diagnostic>,
    reported: HashSet<(Code, Span)>,
    /// `None` while the job is in progress.
    jobs: HashMap<Job, Option<Entity>>,
    finished_nodes: usize,
    depth: usize,
    pub(super) limits: Limits,
}

impl<'a> Resolver<'a> {
    pub(crate) fn new(inputs: &[Input<'a>], arenas: &'a Arenas) -> Self {
        let texts = (0..).map(FileId).zip(inputs.iter().map(|input| input.text));
        let mut resolver = Self {
            schema: Schema::default(),
            nodes: Vec::new(),
            environments: Vec::new(),
            names: Names::default(),
            values: Values::default(),
            objects: Objects::default(),
            instances: Instances::default(),
            relations: Relations::default(),
            salvage: Salvage::of(inputs),
            arenas,
            gaps: Vec::new(),
            lacks_numbers: false,
            texts: texts.chain([(BUILT_IN_FILE, BUILT_IN_TEXT)]).collect(),
            set_blocks: HashMap::new(),
            diagnostics: Vec::new(),
            reported: HashSet::new(),
            jobs: HashMap::new(),
            finished_nodes: 0,
            depth: 0,
            limits: Limits::default(),
        };
        for diagnostic in inputs.iter().flat_map(|input| departures::of_file(input.parsed)) {
            resolver.report(diagnostic);
        }
        resolver.declare_modules(inputs);
        resolver
    }

    /// Lowers every assignment that has no parameters, and all that those need.
    pub(crate) fn lower(&mut self) {
        for id in self.assignment_ids() {
            self.check_widths(self.assignment(id));
        }
        for module in self.module_ids() {
            self.check_imports_and_exports(module);
        }
        for id in self.assignment_ids() {
            if self.proceed(self.assignment(id).name.span).is_none() {
                return;
            }
            self.lower_assignment(id);
        }
        self.drain();
        if !self.diagnostics.iter().any(Diagnostic::is_fatal) && !self.has_given_up() {
            self.check_mappings();
            self.check_tables();
        }
        self.assign_xer_instructions();
        self.warn_of_unapplied_instructions();
    }

    /// Reads a value from text that is in no module, with the names of its type's module. Gives its
    /// index in [`Schema::other_values`].
    #[cfg(feature = "cli")]
    pub(crate) fn fresh_value(
        &mut self,
        ty: TypeId,
        place: asn1c_rs_grammar::ValuePlace,
        text: &'a str,
    ) -> Option<usize> {
        let (span, context) = (place.value, Context::of_module(self.schema[ty].module));
        self.texts.insert(span.file, text);
        self.values.fresh_file = Some(span.file);
        self.proceed(span)?;
        self.limits = Limits::default();
        let mut written = self.parse(span, |fragments| fragments.value(span))?;
        if let Some(at) = place.ty {
            let governor = Box::new(self.parse(at, |fragments| fragments.ty(at))?);
            let definition = self.schema[ty].definition.as_ref();
            if definition.is_none_or(|it| it.name != at.text(text)) {
                written =
                    ast::Value { kind: ast::ValueKind::Typed(governor, written.into()), span };
            }
        }
        let value = self.checked_value(self.arenas.values.alloc(written), ty, context);
        let index = value.and(self.schema.other_values.len().checked_sub(1));
        self.drain();
        index
    }

    /// Does the work that has been put off, until none is left.
    pub(crate) fn drain(&mut self) {
        while !self.has_given_up() {
            if self.finished_nodes < self.nodes.len() {
                self.finished_nodes += 1;
                self.finish_node(TypeId(self.finished_nodes - 1));
            } else if !self.check_next_class_object_or_set() && !self.resolve_relations() {
                break;
            }
        }
    }

    /// Runs `check` for its diagnostics, and drops what it adds to the model. Nothing can be
    /// lowered afterwards, since the memos may name dropped nodes.
    pub(crate) fn only_for_diagnostics(&mut self, check: impl FnOnce(&mut Self)) {
        let counts = (self.schema.types.len(), self.schema.other_values.len(), self.gaps.len());
        let lacked_numbers = self.lacks_numbers;
        check(self);
        self.drain();
        self.lacks_numbers = lacked_numbers;
        self.schema.types.truncate(counts.0);
        self.schema.other_values.truncate(counts.1);
        self.gaps.truncate(counts.2);
    }

    pub(crate) fn into_model(mut self) -> (Schema, Vec<Diagnostic>) {
        self.inherit_relations();
        self.list_derived_types();
        if let Some(limit) = self.passed_limit() {
            self.diagnostics.push(limit);
            return (Schema::default(), self.diagnostics);
        }
        self.inherit_xml_names();
        if !self.diagnostics.iter().any(Diagnostic::is_fatal) {
            self.report_shapeless_types();
        }
        let has_errors = self.diagnostics.iter().any(|found| found.is_fatal());
        if !has_errors && (self.lacks_numbers || self.has_holes()) {
            std::mem::take(&mut self.gaps).into_iter().for_each(|gap| self.report(gap));
        }
        (self.schema, self.diagnostics)
    }

    /// Adds the named types that no assignment defines to their modules, in an order that does not
    /// depend on which was needed first.
    fn list_derived_types(&mut self) {
        let mut derived: Vec<_> = (self.schema.type_ids().zip(&self.schema.types))
            .filter_map(|(id, ty)| Some((ty.definition.as_ref()?, ty.module, id)))
            .filter(|(definition, ..)| definition.origin != Origin::Assignment)
            .collect();
        derived.sort_by_key(|&(definition, ..)| (&definition.name, &definition.origin));
        let derived: Vec<_> = derived.into_iter().map(|(_, module, id)| (module, id)).collect();
        for (module, id) in derived {
            self.schema.modules[module.0].types.push(id);
            self.add_to_template(id);
        }
    }

    fn has_holes(&self) -> bool {
        self.schema.types.iter().any(|ty| {
            match &ty.kind {
            Kind::Error => true,
            Kind::Sequence(record) | Kind::Set(record) => record.components.iter().any(|component| {
                matches!(&component.presence, Presence::Default(it) if it.value == Value::Error)
            }),
            _ => false,
        }
        })
    }

    pub(crate) fn module_ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.schema.modules.len()).map(ModuleId)
    }

    pub(crate) fn module_of(&self, context: Context) -> ModuleId {
        self.environments[context.environment.0].module
    }

    /// Records a finding, unless its place has one of its kind or is set aside.
    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        if self.is_set_aside(diagnostic.primary.span) && diagnostic.code != Code::Limit {
            return;
        }
        if !self.has_given_up() && self.reported.insert((diagnostic.code, diagnostic.primary.span))
        {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports a finding that has one label, and gives up on what was being read.
    pub(crate) fn fail<T>(
        &mut self,
        code: Code,
        message: impl Into<String>,
        span: Span,
        label: impl Into<String>,
    ) -> Option<T> {
        self.report(Diagnostic::new(code, message, span, label));
        None
    }

    /// The start of the text of `span`, on one line, for a message.
    pub(crate) fn excerpt(&self, span: Span) -> String {
        const MAX_LENGTH: usize = 60;
        let words = self.source_text(span).split_whitespace();
        let mut characters =
            words.flat_map(|word| std::iter::once(' ').chain(word.chars())).skip(1);
        let start: String = characters.by_ref().take(MAX_LENGTH).collect();
        if characters.next().is_some() { start + "..." } else { start }
    }

    pub(crate) fn source_text(&self, span: Span) -> &'a str {
        span.text(self.text(span.file))
    }

    fn text(&self, file: FileId) -> &'a str {
        self.texts.get(&file).copied().unwrap_or_default()
    }

    /// The parser for the blocks of the file that `span` is in.
    fn fragments(&self, span: Span) -> Fragments<'a> {
        Fragments::new(self.text(span.file))
    }

    /// Reads the notation at `span`, and reports a syntax error in it.
    pub(crate) fn parse<T>(
        &mut self,
        span: Span,
        read: impl FnOnce(&Fragments<'a>) -> Result<T, SyntaxError>,
    ) -> Option<T> {
        self.proceed(span)?;
        // Values that are given as data are no part of a module, and are never repaired.
        let fragments = if self.values.fresh_file == Some(span.file) {
            self.fragments(span)
        } else {
            Fragments::repairing(self.text(span.file))
        };
        let result = read(&fragments);
        for repair in fragments.take_repairs() {
            self.report(departures::of_repair(&repair));
        }
        result.map_err(|error| self.report(departures::of_syntax_error(&error))).ok()
    }

    pub(crate) fn element_sets(&mut self, block: ast::Block) -> Option<&'a ast::ElementSets> {
        self.try_element_sets(block).ok().or_else(|| {
            let repaired = self.parse(block.span, |fragments| fragments.element_sets(block))?;
            Some(&*self.arenas.sets.alloc(repaired))
        })
    }

    /// Reads `block` as a set. Every instance of a template asks for the same blocks.
    pub(crate) fn try_element_sets(
        &mut self,
        block: ast::Block,
    ) -> Result<&'a ast::ElementSets, SyntaxError> {
        let (fragments, arenas) = (self.fragments(block.span), self.arenas);
        let read = || fragments.element_sets(block).map(|sets| &*arenas.sets.alloc(sets));
        self.set_blocks.entry(block).or_insert_with(read).clone()
    }

    /// Runs a step that may lead to another of its kind, unless too many are waiting.
    pub(crate) fn nested<T>(
        &mut self,
        span: Span,
        step: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        self.proceed(span)?;
        if self.depth >= MAX_DEPTH {
            let message = format!("definitions nest more than {MAX_DEPTH} deep");
            return self.fail(Code::Limit, message, span, "the limit is reached here");
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    pub(crate) fn is_in_progress(&self, job: Job) -> bool {
        matches!(self.jobs.get(&job), Some(None))
    }

    /// The result of `job`, which defines what is at `span`.
    pub(crate) fn memoised(
        &mut self,
        job: Job,
        span: Span,
        compute: impl FnOnce(&mut Self) -> Option<Entity>,
    ) -> Entity {
        match self.jobs.get(&job) {
            Some(&Some(entity)) => entity,
            Some(None) => {
                self.report_circular(span);
                Entity::Unknown
            }
            None => {
                self.jobs.insert(job, None);
                let entity = self.nested(span, compute).unwrap_or(Entity::Unknown);
                self.jobs.insert(job, Some(entity));
                entity
            }
        }
    }

    pub(crate) fn report_circular(&mut self, span: Span) {
        let message = format!("`{}` is defined in terms of itself", self.excerpt(span));
        self.report(Diagnostic::new(Code::CircularDefinition, message, span, "needs itself"));
    }

    /// Reports that what is at `span` is `found`, unless that has a diagnostic already.
    pub(crate) fn wrong_kind<T>(&mut self, found: Entity, wanted: &str, span: Span) -> Option<T> {
        if found == Entity::Unknown {
            return None;
        }
        // A class or a set whose syntax is broken has been taken for a type.
        if let Entity::Type(ty) = found {
            self.require_sound(ty, span)?;
        }
        let message = format!("`{}` is {}, not {wanted}", self.excerpt(span), found.noun());
        self.fail(Code::WrongKind, message, span, format!("expected {wanted}"))
    }
}

/// Gives equal items one number.
pub(crate) struct Interner<T> {
    items: Vec<Rc<T>>,
    numbers: HashMap<Rc<T>, usize>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { items: Vec::new(), numbers: HashMap::new() }
    }
}

impl<T: Eq + std::hash::Hash> Interner<T> {
    pub(crate) fn intern(&mut self, item: T) -> usize {
        *self.numbers.entry(Rc::new(item)).or_insert_with_key(|item| {
            self.items.push(Rc::clone(item));
            self.items.len() - 1
        })
    }

    pub(crate) fn get(&self, number: usize) -> Rc<T> {
        Rc::clone(&self.items[number])
    }
}
