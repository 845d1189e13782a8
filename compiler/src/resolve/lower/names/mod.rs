//! Modules, and which assignment a name stands for (X.680 13 and 14).

mod case;
mod imports;
mod irregular;
mod suggest;

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use asn1c_rs_grammar::{Span, ast, same_tokens};
use asn1c_rs_runtime::Integer;

use super::context::{AssignmentId, Context, Entity, Environment};
use super::resolver::Resolver;
use super::values;
use crate::budget::Budget;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Module, ModuleId, TagDefault};
use crate::resolve::{BUILT_IN, Input};

/// The scopes of all modules.
pub(crate) struct Names<'a> {
    scopes: Vec<Scope<'a>>,
    by_name: HashMap<&'a str, Vec<ModuleId>>,
    /// The module that each `FROM` of each module names.
    sources: HashMap<(ModuleId, usize), Option<ModuleId>>,
    /// How many more undefined names may be compared with the defined ones.
    searches: Budget,
    /// The references that start like a value in the place of a type, or the reverse.
    miscased: HashSet<Span>,
}

impl Default for Names<'_> {
    fn default() -> Self {
        Self {
            scopes: Vec::new(),
            by_name: HashMap::new(),
            sources: HashMap::new(),
            searches: Budget::new(suggest::MAX_SEARCHES),
            miscased: HashSet::new(),
        }
    }
}

/// Following an import takes about as long as comparing this many names.
const IMPORT_STEPS: usize = 100;

const COPY_IS_IGNORED: &str = "both say the same, so one is ignored";

struct Scope<'a> {
    syntax: &'a ast::Module,
    /// The arcs of the definitive identifier, if all are known.
    oid: Option<Vec<Integer>>,
    assignments: HashMap<&'a str, usize>,
    /// For each imported name, the `FROM` entries that list it.
    imports: HashMap<&'a str, Vec<usize>>,
    exports: Option<HashSet<&'a str>>,
    /// The assignments that only repeat an earlier one, and are not read.
    copies: HashSet<usize>,
    /// For the first assignment of a name, the later ones that say something else.
    rivals: HashMap<usize, Vec<usize>>,
    /// The visible names by their letters, whatever the case. Only a flawed module needs it.
    spellings: OnceCell<HashMap<String, Vec<&'a str>>>,
}

/// What looking up a name gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lookup {
    Assignment(AssignmentId),
    Dummy(Entity),
    /// Imported from several modules that mean different things by it.
    Ambiguous(AssignmentId, AssignmentId),
    /// Perhaps in a place that has a diagnostic already.
    Lost,
    Undefined,
}

impl<'a> Resolver<'a> {
    pub(crate) fn declare_modules(&mut self, inputs: &[Input<'a>]) {
        let mut modules: Vec<_> = (inputs.iter())
            .flat_map(|input| input.parsed.modules.iter().map(|module| (module, input.text)))
            .map(|(module, text)| (module, values::definitive_arcs(module), module.span.text(text)))
            .collect();
        modules.sort_by(|a, b| (&a.0.name.text, &a.1, a.2).cmp(&(&b.0.name.text, &b.1, b.2)));
        for module in &BUILT_IN.modules {
            self.declare_module(module, None);
        }
        for (module, oid, _) in modules {
            let oid = oid.unwrap_or_else(|name| self.unknown_module_arc(name));
            self.check_definitive_arcs(module, oid.as_deref().unwrap_or_default());
            let namesakes = self.names.by_name.get(module.name.text.as_str());
            let last = namesakes.and_then(|ids| ids.last()).map(|id| &self.names.scopes[id.0]);
            match last.filter(|last| last.oid == oid).map(|last| last.syntax) {
                Some(first) => {
                    let name = &module.name;
                    let message = format!("module `{}` is defined twice", name.text);
                    let error = Diagnostic::new(Code::DuplicateModule, message, name.span, "again");
                    let error = error.related(first.name.span, "the other definition");
                    self.report(match self.is_copy(module.span, first.span) {
                        true => error.repaired(COPY_IS_IGNORED),
                        false => error,
                    });
                }
                None => {
                    let id = ModuleId(self.schema.modules.len());
                    self.names.by_name.entry(&module.name.text).or_default().push(id);
                    self.declare_module(module, oid);
                }
            }
        }
    }

    pub(crate) fn unknown_module_arc<T>(&mut self, span: Span) -> Option<T> {
        let message = format!("`{}` is not the name of a well-known arc", self.excerpt(span));
        self.fail(Code::ModuleOidName, message, span, "the module is known by its name alone")
    }

    fn declare_module(&mut self, syntax: &'a ast::Module, oid: Option<Vec<Integer>>) {
        let (mut assignments, mut copies) = (HashMap::new(), HashSet::new());
        let mut rivals: HashMap<_, Vec<_>> = HashMap::new();
        for (index, assignment) in syntax.assignments.iter().enumerate() {
            let first = *assignments.entry(assignment.name.text.as_str()).or_insert(index);
            if first != index {
                let original = &syntax.assignments[first];
                let mut error = duplicate(&assignment.name, original.name.span);
                if self.is_copy(assignment.span, original.span) {
                    copies.insert(index);
                    error = error.repaired(COPY_IS_IGNORED);
                } else {
                    rivals.entry(first).or_default().push(index);
                }
                self.report(error);
            }
        }
        let mut imports: HashMap<_, Vec<_>> = HashMap::new();
        for (index, import) in syntax.imports.iter().enumerate() {
            for symbol in &import.symbols {
                imports.entry(symbol.text.as_str()).or_default().push(index);
            }
        }
        let exports =
            syntax.exports.as_ref().map(|names| names.iter().map(|it| it.text.as_str()).collect());
        let module = ModuleId(self.schema.modules.len());
        self.names.scopes.push(Scope {
            syntax,
            oid,
            assignments,
            imports,
            exports,
            copies,
            rivals,
            spellings: OnceCell::new(),
        });
        self.environments.push(Environment { module, dummies: Vec::new(), origin: None });
        self.schema.modules.push(Module {
            name: syntax.name.text.clone(),
            span: syntax.name.span,
            doc: syntax.doc.clone(),
            tag_default: match syntax.tag_default {
                ast::TagDefault::Unstated | ast::TagDefault::Explicit => TagDefault::Explicit,
                ast::TagDefault::Implicit => TagDefault::Implicit,
                ast::TagDefault::Automatic => TagDefault::Automatic,
                ast::TagDefault::ExplicitMembers => TagDefault::ExplicitMembers,
            },
            types: Vec::new(),
            values: Vec::new(),
            xml_values: Vec::new(),
            templates: Vec::new(),
        });
    }

    fn is_copy(&self, copy: Span, original: Span) -> bool {
        self.work(original.range().len()).is_some()
            && same_tokens(self.source_text(copy), self.source_text(original))
    }

    pub(crate) fn report_duplicate(&mut self, name: &ast::Name, first: Span) {
        self.report(duplicate(name, first));
    }

    /// Reports each of `names` that repeats an earlier one.
    pub(crate) fn check_distinct<'n>(&mut self, names: impl IntoIterator<Item = &'n ast::Name>) {
        let mut seen = HashMap::new();
        for name in names {
            let first = *seen.entry(&name.text).or_insert(name.span);
            if first != name.span {
                self.report_duplicate(name, first);
            }
        }
    }

    /// A module as it is written, with its defaults and its control sections.
    pub(crate) fn module_syntax(&self, module: ModuleId) -> &'a ast::Module {
        self.names.scopes[module.0].syntax
    }

    pub(crate) fn assignment(&self, id: AssignmentId) -> &'a ast::Assignment {
        &self.module_syntax(id.module).assignments[id.index]
    }

    /// The other assignments of the name that `id` is the first to define.
    pub(crate) fn rivals(&self, id: AssignmentId) -> impl Iterator<Item = &'a ast::Assignment> {
        let indexes = self.names.scopes[id.module.0].rivals.get(&id.index).into_iter().flatten();
        indexes.map(move |&index| self.assignment(AssignmentId { index, ..id }))
    }

    pub(crate) fn assignment_ids(&self) -> Vec<AssignmentId> {
        let of_module = |module: ModuleId| {
            let indexes = 0..self.module_syntax(module).assignments.len();
            let copies = &self.names.scopes[module.0].copies;
            indexes
                .filter(|index| !copies.contains(index))
                .map(move |index| AssignmentId { module, index })
        };
        self.module_ids().flat_map(of_module).collect()
    }

    /// The assignment of `name` in `module` itself.
    pub(crate) fn assigned(&self, module: ModuleId, name: &str) -> Option<AssignmentId> {
        let index = *self.names.scopes.get(module.0)?.assignments.get(name)?;
        Some(AssignmentId { module, index })
    }

    /// What the name of `reference` stands for. It reports no undefined name.
    pub(crate) fn lookup(&mut self, reference: &ast::Reference, context: Context) -> Lookup {
        let name = reference.name.text.as_str();
        let environment = &self.environments[context.environment.0];
        let here = environment.module;
        if let Some(qualifier) = &reference.module {
            return match self.qualifying_module(here, qualifier, name) {
                Some(module) => self.lookup_in(module, name),
                None => Lookup::Lost,
            };
        }
        if let Some(&(_, entity)) = environment.dummies.iter().find(|(dummy, _)| *dummy == name) {
            return Lookup::Dummy(entity);
        }
        if matches!(name, "TYPE-IDENTIFIER" | "ABSTRACT-SYNTAX") {
            return self.lookup_in(ModuleId::BUILT_IN, &format!("{name}-CLASS"));
        }
        self.lookup_in(here, name)
    }

    /// Follows imports, and imports of imports, to the assignment of `name`.
    pub(crate) fn lookup_in(&mut self, module: ModuleId, name: &str) -> Lookup {
        if let Some(id) = self.assigned(module, name) {
            return Lookup::Assignment(id);
        }
        let mut result = Lookup::Undefined;
        let mut visited = HashSet::from([module]);
        let mut pending = vec![module];
        while let Some(current) = pending.pop() {
            if let Some(id) = self.assigned(current, name) {
                if let Lookup::Assignment(other) = result {
                    return Lookup::Ambiguous(other.min(id), other.max(id));
                }
                result = Lookup::Assignment(id);
                continue;
            }
            let scope = &self.names.scopes[current.0];
            let entries = scope.imports.get(name).cloned().unwrap_or_default();
            // An import that leads nowhere is reported where it is written.
            if result == Lookup::Undefined && (scope.syntax.imports_broken || !entries.is_empty()) {
                result = Lookup::Lost;
            }
            if self.work(IMPORT_STEPS * entries.len()).is_none() {
                return Lookup::Lost;
            }
            for entry in entries {
                pending.extend(self.source(current, entry).filter(|&it| visited.insert(it)));
            }
        }
        result
    }

    /// Reports why `reference` stands for nothing, as `lookup` says.
    pub(crate) fn report_lookup(
        &mut self,
        lookup: Lookup,
        reference: &ast::Reference,
        at: Context,
    ) {
        let name = &reference.name;
        let here = self.module_of(at);
        match lookup {
            Lookup::Ambiguous(first, second) => {
                let (a, b) = (&self.schema[first.module].name, &self.schema[second.module].name);
                let message = format!("`{}` is imported from both `{a}` and `{b}`", name.text);
                let error = Diagnostic::new(Code::AmbiguousName, message, name.span, "ambiguous")
                    .related(self.assignment(first).name.span, "one definition")
                    .related(self.assignment(second).name.span, "the other")
                    .help(format!("Write `{a}.{0}` or `{b}.{0}`.", name.text));
                self.report(error);
            }
            Lookup::Undefined => {
                let qualifier = reference.module.as_ref();
                let module = qualifier.and_then(|it| self.qualifying_module(here, it, &name.text));
                let dummies = self.environments[at.environment.0].dummies.iter().map(|it| it.0);
                let error = self.undefined(name, module.unwrap_or(here), dummies.collect());
                self.report(error);
            }
            Lookup::Lost => self.report_need(&name.text, name.span),
            Lookup::Assignment(_) | Lookup::Dummy(_) => {}
        }
    }

    /// The error for a name that `module` lacks, with the likeliest remedy.
    fn undefined(&mut self, name: &ast::Name, module: ModuleId, dummies: Vec<&str>) -> Diagnostic {
        let text = name.text.as_str();
        let message = format!("`{text}` is not defined in module `{}`", self.schema[module].name);
        let error = Diagnostic::new(Code::UndefinedName, message, name.span, "not defined");
        if self.names.searches.is_spent() {
            return error;
        }
        if let Some(id) = self.module_ids().skip(1).find_map(|other| self.assigned(other, text)) {
            self.names.searches.spend(1);
            return error.help(format!("Import it from `{}`.", self.schema[id.module].name));
        }
        let scope = &self.names.scopes[module.0];
        let known = scope.assignments.keys().chain(scope.imports.keys()).copied();
        self.with_suggestion(error, text, known.chain(dummies).chain(suggest::BUILT_IN_TYPES))
    }
}

fn duplicate(name: &ast::Name, first: Span) -> Diagnostic {
    let message = format!("`{}` is defined twice", name.text);
    Diagnostic::new(Code::DuplicateName, message, name.span, "defined again")
        .related(first, "first defined here")
}
