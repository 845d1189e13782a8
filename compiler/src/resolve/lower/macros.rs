//! What is written with the macros of X.208 is skipped, and so are the values that need it.

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, AssignmentKind};

use super::context::{AssignmentId, Context};
use super::names::Lookup;
use super::resolver::Resolver;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::ModuleId;

impl<'a> Resolver<'a> {
    /// Whether the assignment needs a macro to be read.
    pub(crate) fn is_skipped(&mut self, id: AssignmentId) -> bool {
        self.has_macro(id) || self.governor_from_macro(id).is_some()
    }

    /// The type of the value that `id` assigns, if a macro made that type.
    fn governor_from_macro(&mut self, id: AssignmentId) -> Option<&'a ast::Name> {
        let assignment = self.assignment(id);
        let AssignmentKind::Value { governor, .. } = &assignment.kind else { return None };
        let ast::TypeKind::Reference(reference) = &governor.kind else { return None };
        let is_made = assignment.parameters.is_empty()
            && matches!(self.lookup(reference, Context::of_module(id.module)), Lookup::Assignment(it)
                if !matches!(self.assignment(it).kind, AssignmentKind::Macro) && self.has_macro(it));
        is_made.then_some(&reference.name)
    }

    /// Whether the assignment defines or uses a macro. A use with no words of the macro's own
    /// looks like an ordinary type or value to the parser.
    fn has_macro(&mut self, id: AssignmentId) -> bool {
        let assignment = self.assignment(id);
        let ty = match &assignment.kind {
            AssignmentKind::Macro | AssignmentKind::MacroUse(_) => return true,
            AssignmentKind::Type(ty) | AssignmentKind::Value { governor: ty, .. } => ty,
            _ => return false,
        };
        let ast::TypeKind::Reference(reference) = &ty.kind else { return false };
        assignment.parameters.is_empty()
            && matches!(self.lookup(reference, Context::of_module(id.module)), Lookup::Assignment(it)
                if matches!(self.assignment(it).kind, AssignmentKind::Macro))
    }

    /// Says of a skipped assignment what the parser could not.
    pub(crate) fn check_skipped(&mut self, id: AssignmentId) {
        let assignment = self.assignment(id);
        match &assignment.kind {
            AssignmentKind::Macro => {}
            AssignmentKind::MacroUse(name) => self.check_macro(name, id.module),
            _ if let Some(governor) = self.governor_from_macro(id) => {
                let assumption = format!("`{}` is skipped too", assignment.name.text);
                self.report(needs_macro(governor).repaired(assumption));
            }
            _ => self.report_skipped(assignment.name.span, "is defined with a macro"),
        }
    }

    /// The parser takes an imported name for a macro if words follow it. If it is none, they are
    /// a syntax error.
    fn check_macro(&mut self, name: &ast::Name, module: ModuleId) {
        if let Lookup::Assignment(id) = self.lookup_in(module, &name.text)
            && !matches!(self.assignment(id).kind, AssignmentKind::Macro | AssignmentKind::Broken)
        {
            let message = format!("unexpected words follow `{}`, which is no macro", name.text);
            self.report(Diagnostic::new(Code::Syntax, message, name.span, "after this"));
        }
    }

    /// Notes a reference to a skipped assignment. It is an error only if a type needs it.
    pub(crate) fn note_skipped_reference(&mut self, name: &ast::Name) {
        self.gaps.push(needs_macro(name));
        self.report_skipped(name.span, "is defined with a macro, and is needed here");
    }

    fn report_skipped(&mut self, name: Span, reason: &str) {
        let message = format!("`{}` {reason}", self.excerpt(name));
        self.report(Diagnostic::new(Code::MacroUse, message, name, "this assignment is skipped"));
    }
}

fn needs_macro(name: &ast::Name) -> Diagnostic {
    let message = format!("`{}` is defined with a macro, which is skipped", name.text);
    Diagnostic::new(Code::UndefinedName, message, name.span, "needed here")
        .help("Define it without the macro.")
}
