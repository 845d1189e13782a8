//! Checks a written value against the constraints of its type.

use asn1c_rs_grammar::Span;

use super::Pass;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, TypeId, Value};

/// A value that breaks a constraint.
pub(super) struct Stray {
    pub(super) findings: Vec<Diagnostic>,
    /// Whether generated code can hold it all the same.
    pub(super) can_be_held: bool,
}

impl Pass<'_> {
    /// What is wrong with the value at `span`, if anything is.
    pub(super) fn stray(&self, ty: TypeId, value: &Value, span: Span) -> Option<Stray> {
        let mut check =
            Check { pass: self, span, path: Vec::new(), findings: Vec::new(), fits: true };
        check.value(ty, value);
        (!check.findings.is_empty()).then(|| Stray {
            findings: check.findings,
            // A value of an open type may have to be held as its encoding.
            can_be_held: check.fits && !value.any_part(&|part| matches!(part, Value::Open(..))),
        })
    }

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
    findings: Vec<Diagnostic>,
    /// Whether each number so far fits its Rust type.
    fits: bool,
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
            if let Value::Integer(number) = value {
                self.fits &= self.pass.schema.has_room_for(ty, number);
            }
            let diagnostic = self.outside(value);
            self.findings.push(match known.span {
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
