//! Checks each written value against the constraints of its type.

use asn1c_rs_grammar::Span;

use super::Pass;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, TypeId, Value};

pub(super) fn check(pass: &Pass, diagnostics: &mut Vec<Diagnostic>) {
    for (ty, written) in pass.schema.written_values() {
        pass.budget.grant(written.span.range().len().saturating_mul(super::STEPS_TO_MAKE));
        let mut found = Vec::new();
        Check { pass, span: written.span, path: Vec::new(), diagnostics: &mut found }
            .value(ty, &written.value);
        if pass.budget.is_spent() {
            return diagnostics.push(super::limit(written.span));
        }
        diagnostics.append(&mut found);
    }
}

impl Pass<'_> {
    /// Whether a part of `value`, or its type, has a diagnostic already.
    pub(super) fn is_faulty(&self, ty: TypeId, value: &Value) -> bool {
        matches!(self.kind(ty), Kind::SetAside(_) | Kind::Error)
            || value.any_part(&|part| *part == Value::Error)
    }
}

/// The way from a value to a part of it.
enum Step<'a> {
    Component(&'a str),
    Item(usize),
}

struct Check<'a, 's> {
    pass: &'a Pass<'s>,
    span: Span,
    path: Vec<Step<'s>>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'s> Check<'_, 's> {
    /// Whether the value is without fault. One with a faulty part is not judged as a whole.
    fn value(&mut self, ty: TypeId, value: &Value) -> bool {
        if !self.parts(ty, value) {
            return false;
        }
        let Some(known) = self.pass.known(ty) else { return true };
        let holds = self.pass.holds(&known.set.permitted, ty, value);
        if !holds {
            let diagnostic = self.outside(value);
            self.diagnostics.push(match known.span {
                Some(span) => diagnostic.related(span, "the constraint"),
                None => diagnostic,
            });
        }
        holds
    }

    fn parts(&mut self, ty: TypeId, value: &Value) -> bool {
        let mut sound = true;
        match (self.pass.kind(ty), value) {
            (Kind::SetAside(_) | Kind::Error, _) | (_, Value::Error) => sound = false,
            (Kind::Sequence(record) | Kind::Set(record), Value::Record(values, _)) => {
                for (component, value) in record.components.iter().zip(values) {
                    if let Some(value) = value {
                        sound &= self.part(Step::Component(&component.name), component.ty, value);
                    }
                }
            }
            (Kind::Choice(record), Value::Choice(index, value)) => {
                if let Some(chosen) = record.components.get(*index) {
                    sound = self.part(Step::Component(&chosen.name), chosen.ty, value);
                }
            }
            (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
                for (index, item) in items.iter().enumerate() {
                    sound &= self.part(Step::Item(index), list.item, item);
                }
            }
            (_, Value::Open(ty, value)) => sound = self.value(*ty, value),
            (_, Value::Containing(string)) => {
                let mut chain = self.pass.schema.reference_chain(ty);
                let contained = chain.find_map(|id| match &self.pass.schema[id].kind {
                    Kind::Containing(containing) => Some(containing.contained),
                    _ => None,
                });
                if let Some((ty, Ok(value))) = contained.map(|ty| (ty, string.value())) {
                    self.value(ty, value);
                }
                // The string itself depends on the encoding rules, so nothing can be said of it.
                sound = false;
            }
            _ => {}
        }
        sound
    }

    fn part(&mut self, step: Step<'s>, ty: TypeId, value: &Value) -> bool {
        self.path.push(step);
        let sound = self.value(ty, value);
        self.path.pop();
        sound
    }

    fn outside(&self, value: &Value) -> Diagnostic {
        let steps = self.path.iter().map(|step| match step {
            Step::Component(name) => format!(".{name}"),
            Step::Item(index) => format!("[{index}]"),
        });
        let subject = match (steps.collect::<String>().trim_start_matches('.'), value) {
            ("", Value::Integer(number)) => number.to_string(),
            ("", _) => "this value".to_owned(),
            (path, _) => format!("`{path}` of this value"),
        };
        let message = format!("{subject} does not satisfy the constraints of its type");
        Diagnostic::new(Code::ValueOutsideConstraint, message, self.span, "not a value of its type")
    }
}
