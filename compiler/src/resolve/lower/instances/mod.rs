//! Instances of parameterized assignments (X.683).

mod description;
mod irregular;

use std::collections::{HashMap, HashSet};

use asn1c_rs_grammar::{Span, ast};

pub(crate) use self::description::Description;
use super::context::{AssignmentId, Context, Entity, Environment, EnvironmentId, Expected, Title};
use super::resolver::{Interner, Resolver};
use crate::diagnostic::{Code, Diagnostic, Level};
use crate::model::{Parameter, TypeId};
use crate::resolve::passes;

/// How long a chain of instances may be in which each is first needed by the one before.
const MAX_INSTANCE_DEPTH: usize = 64;

/// How many instances of an assignment may be needed by its other instances.
const MAX_RECURSIVE_INSTANCES: usize = 256;

#[derive(Default)]
pub(crate) struct Instances {
    environments: HashMap<(AssignmentId, Vec<Entity>), EnvironmentId>,
    instantiated: HashSet<AssignmentId>,
    recursive_counts: HashMap<AssignmentId, usize>,
    descriptions: Interner<(String, Vec<usize>)>,
    /// The one node for each description of a type.
    pub(crate) shared_types: HashMap<usize, TypeId>,
}

impl<'a> Resolver<'a> {
    /// The instance of `template` for the actual parameters of `reference`.
    pub(crate) fn instantiate(
        &mut self,
        template: AssignmentId,
        reference: &'a ast::Reference,
        context: Context,
    ) -> Option<Entity> {
        let dummies = &self.assignment(template).parameters;
        if dummies.len() != reference.arguments.len() {
            self.tolerate_parameter_count(template, reference)?;
        }
        let mut actuals = vec![Entity::Unknown; dummies.len()];
        // A governor can name another dummy, on either side of it (X.683 8.4).
        let mut pairs: Vec<_> = dummies.iter().zip(&reference.arguments).enumerate().collect();
        pairs.sort_by_key(|(_, (dummy, _))| dummy.governor.is_some());
        for (index, (dummy, written)) in pairs {
            let expected = self.expected_by_dummy(template, dummy, &actuals, context);
            let actual = self
                .nested(written.span, |this| this.setting(written.into(), expected, context, None));
            actuals[index] = actual.unwrap_or(Entity::Unknown);
        }
        if !self.instances.environments.contains_key(&(template, actuals.clone())) {
            self.admit_instance(template, reference, context)?;
        }
        self.instances.instantiated.insert(template);
        let context = self.bind(template, actuals, context);
        Some(self.definition(template, context))
    }

    fn expected_by_dummy(
        &mut self,
        template: AssignmentId,
        dummy: &'a ast::Parameter,
        actuals: &[Entity],
        caller: Context,
    ) -> Expected {
        match &dummy.governor {
            Some(governor) => {
                let context = self.bind(template, actuals.to_vec(), caller);
                let governed =
                    |this: &mut Self| Some(this.governed(&dummy.name, governor, context, None));
                self.nested(governor.span, governed).unwrap_or(Expected::Unknown)
            }
            None if dummy.name.is_upper() => Expected::TypeOrClass,
            None => {
                let message = format!("the dummy `{}` needs a governor", dummy.name.text);
                let label = "a value or an object";
                let error = Diagnostic::new(Code::WrongKind, message, dummy.name.span, label);
                self.report(error.help(format!("Write `Type : {}`.", dummy.name.text)));
                Expected::Unknown
            }
        }
    }

    /// Reports a wrong number of actual parameters. Published modules leave out those that only
    /// give bounds, so that is tolerated.
    fn tolerate_parameter_count(
        &mut self,
        template: AssignmentId,
        reference: &ast::Reference,
    ) -> Option<()> {
        let assignment = self.assignment(template);
        let (wanted, given) = (assignment.parameters.len(), reference.arguments.len());
        let plural = if wanted == 1 { "" } else { "s" };
        let message = format!("`{}` takes {wanted} parameter{plural}", assignment.name.text);
        let error = Diagnostic::new(
            Code::ParameterCount,
            message,
            reference.span,
            format!("{given} given"),
        )
        .related(assignment.name.span, "defined here");
        let is_type = matches!(assignment.kind, ast::AssignmentKind::Type(_));
        if given == 0 && is_type && assignment.parameters.iter().all(|it| it.governor.is_some()) {
            self.report(Diagnostic { code: Code::MissingParameters, ..error.clone() });
            self.gaps.push(error);
            return Some(());
        }
        self.report(error);
        None
    }

    /// Checks that one more instance is no step of an endless expansion (X.683 8.7).
    fn admit_instance(
        &mut self,
        template: AssignmentId,
        reference: &ast::Reference,
        caller: Context,
    ) -> Option<()> {
        let origin = |environment: EnvironmentId| self.environments[environment.0].origin;
        let callers = std::iter::successors(origin(caller.environment), |&(_, it)| origin(it));
        let callers: Vec<_> = callers.map(|(assignment, _)| assignment).collect();
        let is_too_deep = callers.len() >= MAX_INSTANCE_DEPTH;
        if callers.contains(&template) {
            let count = self.instances.recursive_counts.entry(template).or_default();
            let was_reported = *count > MAX_RECURSIVE_INSTANCES;
            *count += if is_too_deep { MAX_RECURSIVE_INSTANCES + 1 } else { 1 };
            if was_reported {
                return None;
            }
            if *count > MAX_RECURSIVE_INSTANCES {
                let message = format!("`{}` expands without end", reference.name.text);
                let label = "each instance needs a new one";
                return self.fail(Code::EndlessExpansion, message, reference.span, label);
            }
        } else if is_too_deep {
            let message = format!("instances nest more than {MAX_INSTANCE_DEPTH} deep");
            return self.fail(Code::Limit, message, reference.span, "the limit is reached here");
        }
        // The length of its text bounds what an instance can hold.
        let ast::Assignment { span, doc, .. } = self.assignment(template);
        let length = span.range().len() + doc.as_ref().map_or(0, String::len);
        self.expand(length.div_ceil(8) + 64, reference.span)
    }

    /// The context in which the dummies of `template` stand for `actuals`.
    fn bind(&mut self, template: AssignmentId, actuals: Vec<Entity>, caller: Context) -> Context {
        let names = self.assignment(template).parameters.iter().map(|it| it.name.text.as_str());
        let entry = self.instances.environments.entry((template, actuals));
        Context::of_environment(*entry.or_insert_with_key(|(_, actuals)| {
            self.environments.push(Environment {
                module: template.module,
                dummies: names.zip(actuals.iter().copied()).collect(),
                origin: Some((template, caller.environment)),
            });
            EnvironmentId(self.environments.len() - 1)
        }))
    }

    /// The title of the assignment of `name` with the dummies of `context`.
    pub(crate) fn instance_title(&mut self, name: &str, context: Context) -> Title {
        let dummies = self.environments[context.environment.0].dummies.clone();
        if dummies.is_empty() {
            return Title::plain(name);
        }
        let (mut words, mut notations) = (vec![name.to_owned()], Vec::new());
        for (dummy, actual) in dummies {
            let word = self.describe_entity(actual).word;
            notations.push(match actual {
                Entity::Set(_) => format!("{{{word}}}"),
                Entity::Unknown => dummy.to_owned(),
                _ => word.clone(),
            });
            words.extend(Some(word).filter(|word| !word.is_empty()));
        }
        Title::new(&words.join("-"), &format!("{name} {{{}}}", notations.join(", ")))
    }

    /// What the dummies of `context` stand for.
    pub(crate) fn actual_parameters(&mut self, context: Context) -> Vec<Parameter> {
        let dummies = self.environments[context.environment.0].dummies.clone();
        let parameter = |(_, actual)| match actual {
            Entity::Set(set) => Parameter::Set(self.object_set(set).short_name.clone()),
            Entity::Type(ty) => Parameter::Type(ty, self.describe_entity(actual).word),
            _ => Parameter::Other(self.describe_entity(actual).word),
        };
        dummies.into_iter().map(parameter).collect()
    }

    /// Lists `ty` with its template, if it is an instance.
    pub(crate) fn add_to_template(&mut self, ty: TypeId) {
        let Some(id) = self.nodes[ty.0].assignment else { return };
        let name = &self.assignment(id).name.text;
        let names = self.schema[id.module].templates.iter().map(|it| it.name.as_str());
        if let Some(index) = self.search(names, name) {
            self.schema.modules[id.module.0].templates[index].instances.push(ty);
        }
    }

    /// Checks each parameterized assignment that has no instance, as far as that can be done
    /// without knowing its dummies.
    pub(crate) fn check_unused_templates(&mut self) {
        self.only_for_diagnostics(|this| {
            let mut unused = Vec::new();
            for id in this.assignment_ids() {
                if this.has_given_up() {
                    return;
                }
                let dummies = &this.assignment(id).parameters;
                if dummies.is_empty()
                    || this.instances.instantiated.contains(&id)
                    || this.is_assignment_set_aside(id)
                {
                    continue;
                }
                let (actuals, caller) =
                    (vec![Entity::Unknown; dummies.len()], Context::of_module(id.module));
                for dummy in dummies {
                    this.expected_by_dummy(id, dummy, &actuals, caller);
                }
                let context = this.bind(id, actuals, caller);
                if let Entity::Type(_) = this.definition(id, context) {
                    unused.push(this.assignment(id).span);
                }
            }
            this.drain();
            if !unused.is_empty() && !this.has_given_up() {
                unused.sort_unstable();
                this.run_passes_for(&unused);
            }
        });
    }

    /// Reports what the passes find within `templates`, which are in order and whose nodes the model
    /// does not keep.
    fn run_passes_for(&mut self, templates: &[Span]) {
        let (mut schema, mut found) = (self.schema.clone(), Vec::new());
        passes::check_types(&mut schema, &mut found);
        for diagnostic in found.into_iter().filter(|it| it.code.level() != Level::Warning) {
            let span = diagnostic.primary.span;
            let next = templates.partition_point(|it| (it.file, it.end) <= (span.file, span.start));
            let is_within = templates
                .get(next)
                .is_some_and(|it| it.file == span.file && it.start <= span.start);
            if is_within || diagnostic.code == Code::Limit {
                self.report(diagnostic);
            }
        }
    }
}
