//! The limits on lowering as a whole. Once one is passed, lowering ends and nothing more is said.

use asn1c_rs_grammar::{Span, ast};

use super::resolver::Resolver;
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;

/// How many types, values and objects may be made by copying: through references to values,
/// COMPONENTS OF, sets within sets and instances. Each of these can double a schema with one line.
const MAX_EXPANSION: usize = 2_000_000;

/// How many names may be compared in searches of components, items, fields and imports.
const MAX_STEPS: usize = 100_000_000;

/// How many nodes a schema may have.
const MAX_TYPES: usize = 250_000;

/// How many dummies an assignment may have.
const MAX_PARAMETERS: usize = 64;

/// How many fields a class may have, and how many words and fields its defined syntax.
const MAX_FIELDS: usize = 512;

/// What lowering may still do.
pub(super) struct Limits {
    expansion: Budget,
    steps: Budget,
    /// What was last begun.
    place: Span,
    passed: Option<Diagnostic>,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            expansion: Budget::new(MAX_EXPANSION),
            steps: Budget::new(MAX_STEPS),
            place: Span::default(),
            passed: None,
        }
    }
}

impl Resolver<'_> {
    /// Whether a limit has been passed.
    pub(crate) fn has_given_up(&self) -> bool {
        self.limits.passed.is_some() || self.limits.steps.is_spent()
    }

    /// The error for the limit that has been passed.
    pub(super) fn passed_limit(&self) -> Option<Diagnostic> {
        let message = format!("resolving the schema's names takes more than {MAX_STEPS} steps");
        let too_slow = || Diagnostic::limit(message, self.limits.place);
        self.limits.passed.clone().or(self.limits.steps.is_spent().then(too_slow))
    }

    fn give_up<T>(&mut self, message: String, span: Span) -> Option<T> {
        self.limits.passed.get_or_insert(Diagnostic::limit(message, span));
        None
    }

    /// Begins on what is at `span`, unless a limit has been passed.
    pub(crate) fn proceed(&mut self, span: Span) -> Option<()> {
        if self.has_given_up() {
            return None;
        }
        if self.nodes.len() > MAX_TYPES {
            return self.give_up(format!("the schema has more than {MAX_TYPES} types"), span);
        }
        self.limits.place = span;
        Some(())
    }

    /// Accounts for `count` items that are made by copying.
    pub(crate) fn expand(&mut self, count: usize, span: Span) -> Option<()> {
        self.proceed(span)?;
        self.limits.expansion.spend(count).or_else(|| {
            self.give_up(format!("the schema expands to more than {MAX_EXPANSION} items"), span)
        })
    }

    /// Accounts for work that is worth `steps` comparisons of names.
    pub(crate) fn work(&self, steps: usize) -> Option<()> {
        self.limits.steps.spend(steps)
    }

    /// The index of the first of `names` that is `name`.
    pub(crate) fn search<'n>(
        &self,
        names: impl IntoIterator<Item = &'n str>,
        name: &str,
    ) -> Option<usize> {
        self.work(1)?;
        let mut count = 0_usize;
        let index = names.into_iter().inspect(|_| count += 1).position(|it| it == name);
        self.work(count.saturating_mul(1 + name.len() / 64)).and(index)
    }

    /// Refuses the lists that are read whole for each instance or object.
    pub(super) fn check_widths(&mut self, assignment: &ast::Assignment) -> Option<()> {
        let span = assignment.name.span;
        if assignment.parameters.len() > MAX_PARAMETERS {
            let message = format!("an assignment has more than {MAX_PARAMETERS} parameters");
            return self.give_up(message, span);
        }
        if let ast::AssignmentKind::Class(class) = &assignment.kind
            && class.fields.len().max(super::classes::syntax_length(class)) > MAX_FIELDS
        {
            let message = format!("a class has more than {MAX_FIELDS} fields or words of syntax");
            return self.give_up(message, span);
        }
        Some(())
    }
}
