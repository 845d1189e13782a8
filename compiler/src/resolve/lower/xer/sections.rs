//! Control sections: their defaults, and what they assign to each node (X.693 14 and 26).

use std::collections::HashMap;
use std::sync::Arc;

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{
    self, ContextIdentifiers, PathStep, TargetKind, TypeIdentification, XerInstructionKind,
};

use super::operands::{Change, namespace};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{ModuleId, Namespace, TypeId};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;
use crate::resolve::passes::check_namespace;

/// The GLOBAL-DEFAULTS of a module.
#[derive(Clone, Default)]
pub(super) struct Defaults {
    pub(super) modified: bool,
    pub(super) control: Option<Arc<Namespace>>,
}

/// One assignment of an instruction to a node.
#[derive(Clone)]
pub(super) struct Assigned<'a> {
    pub(super) change: Change<'a>,
    pub(super) span: Span,
    /// A prefix has none.
    pub(super) target: Option<&'a ast::Target>,
}

impl Assigned<'_> {
    /// Whether it is assigned to a name in IMPORTS, and reaches the node from there.
    pub(super) fn is_of_import(&self) -> bool {
        self.target.is_some_and(|target| matches!(target.kind, TargetKind::Imports(_)))
    }
}

/// What all control sections say.
#[derive(Default)]
pub(super) struct Sections<'a> {
    pub(super) defaults: HashMap<ModuleId, Defaults>,
    /// In the order of the text.
    pub(super) assigned: HashMap<TypeId, Vec<Assigned<'a>>>,
}

fn is_global(instruction: &ast::XerInstruction) -> bool {
    use XerInstructionKind::{ControlNamespace, ModifiedEncodings};
    matches!(instruction.kind, ModifiedEncodings | ControlNamespace(_))
}

/// Whether `target` names one type as it is written.
fn is_single(target: &ast::Target) -> bool {
    let is_path = |types: &TypeIdentification| {
        matches!(types, TypeIdentification::Path { steps, .. }
            if !steps.iter().any(|step| matches!(step, PathStep::All(_))))
    };
    match &target.kind {
        TargetKind::Types(types) => is_path(types),
        TargetKind::InContext(ContextIdentifiers::Named(names), types) => {
            names.len() == 1 && is_path(types)
        }
        _ => false,
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn read_sections(&mut self) -> Sections<'a> {
        let mut nodes = vec![Vec::new(); self.schema.modules.len()];
        for id in self.schema.type_ids() {
            nodes[self.schema[id].module.0].push(id);
        }
        let mut sections = Sections::default();
        for (module, nodes) in self.module_ids().zip(nodes) {
            let written = &self.module_syntax(module).control_sections;
            let written: Vec<_> = written.iter().flat_map(|section| &section.xer).collect();
            if written.is_empty() {
                continue;
            }
            sections.defaults.insert(module, self.global_defaults(&written));
            let occurrences = self.occurrences(module, &nodes);
            for targeted in written.into_iter().filter(|it| !is_global(&it.instruction)) {
                let ast::TargetedInstruction { instruction, targets, .. } = targeted;
                let Some(change) = self.change(instruction, Context::of_module(module)) else {
                    continue;
                };
                if matches!(change, Change::DefaultForEmpty(..))
                    && !matches!(&targets[..], [only] if is_single(only))
                {
                    let message = "DEFAULT-FOR-EMPTY needs a single target (X.693 23.1.4)";
                    self.fail::<()>(Code::InvalidTarget, message, targeted.span, "has several");
                    continue;
                }
                for target in targets {
                    let (change, span) = (change.clone(), instruction.span);
                    let assigned = Assigned { change, span, target: Some(target) };
                    for id in self.select(target, &occurrences) {
                        sections.assigned.entry(id).or_default().push(assigned.clone());
                    }
                }
            }
        }
        sections
    }

    /// Reads the GLOBAL-DEFAULTS among `section`, and checks their places (X.693 26.2).
    fn global_defaults(&mut self, section: &[&ast::TargetedInstruction]) -> Defaults {
        let mut defaults = Defaults::default();
        let (mut modified, mut control, mut other) = (None, None, None);
        for ast::TargetedInstruction { instruction, span, .. } in section {
            let (earlier, before) = match &instruction.kind {
                XerInstructionKind::ModifiedEncodings => {
                    defaults.modified = true;
                    (modified.replace(*span), other.or(control))
                }
                XerInstructionKind::ControlNamespace(written) => {
                    let namespace = defaults.control.insert(namespace(written));
                    if let Some(fault) = check_namespace(namespace, *span) {
                        self.report(fault);
                    }
                    (control.replace(*span), other)
                }
                _ => {
                    other = other.or(Some(*span));
                    continue;
                }
            };
            let error =
                |message, label| Diagnostic::new(Code::GlobalDefaults, message, *span, label);
            self.report(match (earlier, before) {
                _ if instruction.negated => error("GLOBAL-DEFAULTS cannot be negated", "has NOT"),
                (Some(first), _) => {
                    error("a default is set twice", "set again").related(first, "first set here")
                }
                (_, Some(before)) => error("GLOBAL-DEFAULTS is out of place", "too late")
                    .related(before, "must come after it"),
                _ => continue,
            });
        }
        defaults
    }
}
