//! The rules of X.683 8 that a parameterized assignment can break and still have instances.

use std::collections::HashMap;

use asn1c_rs_grammar::ast::{self, AssignmentKind, TypeKind};

use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;

impl Resolver<'_> {
    /// X.683 8.6. Blocks are parsed only on demand, so the words of the text decide.
    pub(crate) fn check_dummies_are_used(&mut self, assignment: &ast::Assignment) {
        let text = self.source_text(assignment.span).replace('\u{2011}', "-");
        let is_separator = |c: char| !c.is_ascii_alphanumeric() && !"-_".contains(c);
        let mut counts = HashMap::<_, usize>::new();
        for word in text.split(is_separator).flat_map(|word| word.split("--")) {
            *counts.entry(word).or_default() += 1;
        }
        for ast::Parameter { name, .. } in &assignment.parameters {
            if counts.get(name.text.as_str()) == Some(&1) {
                let message = format!("the dummy `{}` is never used", name.text);
                self.report(Diagnostic::new(
                    Code::UnusedDummy,
                    message,
                    name.span,
                    "has no effect",
                ));
            }
        }
    }

    /// X.683 8.10.
    pub(crate) fn check_right_side(&mut self, assignment: &ast::Assignment) {
        let whole = match &assignment.kind {
            AssignmentKind::Type(ast::Type {
                kind: TypeKind::Reference(it), constraints, ..
            }) if constraints.is_empty() => it.as_name(),
            AssignmentKind::Value { value, .. } => value.as_name(),
            _ => None,
        };
        if let Some(name) = whole
            && assignment.parameters.iter().any(|dummy| dummy.name.text == name.text)
        {
            let message = format!("`{}` is defined as only its dummy", assignment.name.text);
            let label = "the actual parameter is used";
            self.report(Diagnostic::new(Code::IrregularDummy, message, name.span, label));
        }
    }

    /// Reports `name`, a use of a dummy, if it has a governor and is in one (X.683 8.9, 8.11).
    pub(crate) fn check_use_in_governor(&mut self, name: &ast::Name, at: Context) {
        let assignments = &self.module_syntax(self.module_of(at)).assignments;
        let index = assignments.partition_point(|it| it.span.end <= name.span.start);
        let dummies = assignments.get(index).map_or(&[][..], |it| &it.parameters);
        let is_in_list = dummies.last().is_some_and(|last| name.span.start < last.name.span.start);
        if is_in_list && dummies.iter().any(|it| it.name.text == name.text && it.governor.is_some())
        {
            let message = format!("`{}` has a governor, so no governor can use it", name.text);
            self.report(Diagnostic::new(Code::IrregularDummy, message, name.span, "in a governor"));
        }
    }
}
