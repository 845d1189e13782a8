//! The values that a constraint names are values of its parent type (X.680 50.9, 50.10 and 51.4.2).

use super::Pass;
use super::elements::integer_range;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Elements, ElementsKind, Kind, Ranges, Rule, Subtype, TypeId, Value};

impl Pass<'_> {
    /// The finding for the first value in `subtype` that `parent`, a rule of `id`, does not admit.
    pub(super) fn outside_parent(
        &self,
        id: TypeId,
        subtype: &Subtype,
        parent: &Rule,
    ) -> Option<Diagnostic> {
        if parent.always_holds() {
            return None;
        }
        let mut sets = std::iter::once(&subtype.root).chain(&subtype.additions);
        let span = sets.find_map(|it| self.first_outside(id, it, parent))?.span;
        let message = "this constraint names a value that its parent type does not have";
        Some(Diagnostic::new(Code::OutsideParent, message, span, "outside the parent type"))
    }

    fn first_outside<'e>(
        &self,
        id: TypeId,
        elements: &'e Elements,
        parent: &Rule,
    ) -> Option<&'e Elements> {
        let search = |part| self.first_outside(id, part, parent);
        let is_outside = match &elements.kind {
            ElementsKind::Union(parts) | ElementsKind::Intersection(parts) => {
                return parts.iter().find_map(search);
            }
            ElementsKind::Except(kept, removed) => return search(kept).or_else(|| search(removed)),
            // A decimal numeral has no base yet, and so cannot be judged.
            ElementsKind::Value(value) if value.any_part(&|it| matches!(it, Value::Real(_))) => {
                false
            }
            ElementsKind::Value(value) => {
                !self.is_faulty(id, value) && !self.holds(parent, id, value)
            }
            ElementsKind::Range(low, high) if matches!(self.kind(id), Kind::Integer(_)) => {
                let bounds = integer_range([low, high], &Ranges::all())?;
                let admits = |value: &Value| self.holds(parent, id, value);
                // An open end is sound if either it or its neighbour in the range is a value.
                [(low, bounds.min), (high, bounds.max)].into_iter().any(|(end, included)| {
                    end.value.as_ref().is_some_and(|written| !admits(written))
                        && included.is_some_and(|number| !admits(&Value::Integer(number)))
                })
            }
            _ => false,
        };
        is_outside.then_some(elements)
    }
}
