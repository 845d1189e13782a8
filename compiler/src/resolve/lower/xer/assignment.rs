//! The order of assignment: inherited, then targeted, then prefixed instructions (X.693 15).

use std::collections::{HashMap, HashSet};
use std::mem::discriminant;
use std::sync::Arc;

use asn1c_rs_grammar::ast::{self, Qualifier, TypeKind, XerInstructionKind};

use super::empty_values::EmptyValues;
use super::operands::Change;
use super::sections::{Assigned, Sections};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    Instruction, InstructionKind, Keyword, Kind, Source, TypeId, Value, WrittenValue,
};
use crate::resolve::lower::context::Entity;
use crate::resolve::lower::resolver::Resolver;
use crate::resolve::lower::types::{core, layers};

/// The state of the pass.
struct Assignment<'a> {
    sections: Sections<'a>,
    done: HashSet<TypeId>,
    empty_values: EmptyValues<'a>,
}

fn is_same_category(a: &InstructionKind, b: &InstructionKind) -> bool {
    match (a, b) {
        (InstructionKind::PiOrComment(a, _), InstructionKind::PiOrComment(b, _)) => a == b,
        _ => a.keyword() == b.keyword() && discriminant(a) == discriminant(b),
    }
}

impl<'a> Resolver<'a> {
    /// Gives each node its final instructions.
    pub(crate) fn assign_xer_instructions(&mut self) {
        let has_sections = self.module_ids().any(|module| {
            self.module_syntax(module).control_sections.iter().any(|it| !it.xer.is_empty())
        });
        if !has_sections && self.schema.type_ids().all(|id| self.prefixes(id).is_empty()) {
            return;
        }
        let sections = self.read_sections();
        let mut pass = Assignment { sections, done: HashSet::new(), empty_values: HashMap::new() };
        // An operand can be a value that has types of its own.
        let mut start = 0;
        while start < self.nodes.len() {
            self.drain();
            let batch = (start..self.nodes.len()).map(TypeId);
            start = self.nodes.len();
            batch.clone().for_each(|id| self.finalise(id, &mut pass));
            if self.has_given_up() {
                return;
            }
            for id in batch {
                self.read_empty_value(id, &pass.empty_values);
                self.note_reordering(id);
            }
        }
    }

    /// The XER prefixes of `id`, outermost first.
    fn prefixes(&self, id: TypeId) -> Vec<&'a ast::XerInstruction> {
        let default = self.module_syntax(self.schema[id].module).encoding_default.as_ref();
        let layers = self.whole_notation(id).into_iter().flat_map(layers);
        let instructions = layers.filter_map(|layer| {
            let TypeKind::Prefixed(prefix, _) = &layer.kind else { return None };
            prefix.xer.as_ref().filter(|_| {
                prefix.reference.as_ref().or(default).is_some_and(|name| name.text == "XER")
            })
        });
        instructions.collect()
    }

    fn finalise(&mut self, id: TypeId, pass: &mut Assignment<'a>) {
        if self.has_given_up() || !pass.done.insert(id) {
            return;
        }
        if let Some(origin) = self.origin(id) {
            self.finalise(origin, pass);
            self.inherit(id, origin);
        }
        if let Some(defaults) = pass.sections.defaults.get(&self.schema[id].module) {
            let xer = &mut self.schema[id].xer;
            xer.modified |= defaults.modified;
            xer.control = defaults.control.clone().or(xer.control.take());
        }
        let mut all = pass.sections.assigned.remove(&id).unwrap_or_default();
        // What is assigned to an imported name is inherited from it, and so comes first.
        all.sort_by_key(|assigned| !assigned.is_of_import());
        let prefixes = self.prefixes(id);
        self.check_element_prefix(&prefixes);
        for prefix in prefixes.into_iter().rev() {
            let change = self.change(prefix, self.nodes[id.0].context);
            all.extend(change.map(|change| Assigned { change, span: prefix.span, target: None }));
        }
        for assigned in all {
            self.assign(id, &assigned, pass);
        }
    }

    /// The node whose final instructions `id` starts with.
    fn origin(&mut self, id: TypeId) -> Option<TypeId> {
        self.known_base(id)?;
        let node = &self.nodes[id.0];
        match (&self.schema[id].kind, node.written.map(|written| &core(written).kind)) {
            (Kind::Reference(target), _) => Some(*target),
            (Kind::Containing(containing), _) => Some(containing.string),
            // A constraint makes a reference to an open type an open type of its own.
            (Kind::Open(_), Some(TypeKind::Reference(it))) if it.fields.is_empty() => {
                let Entity::Type(target) = self.reference(it, node.context) else { return None };
                Some(target)
            }
            _ => None,
        }
    }

    /// Whether the element of `id` is named by an identifier or an assignment, and not after the
    /// type that it refers to (X.693 17.7.4.1).
    fn has_own_name(&self, id: TypeId) -> bool {
        let node = &self.nodes[id.0];
        let is_identified = |parent: TypeId| match &self.schema[parent].kind {
            Kind::SequenceOf(list) | Kind::SetOf(list) => {
                list.item == id && list.item_name.is_some()
            }
            _ => (self.components(parent).zip(node.context.within))
                .and_then(|(components, place)| components.get(place.index))
                .is_some_and(|component| component.ty == id),
        };
        node.assignment.is_some() || node.context.within.is_some_and(|it| is_identified(it.parent))
    }

    /// The NAME and NAMESPACE of an assignment belong to its name, so they go only where that name
    /// does (X.693 13.6).
    fn inherit(&mut self, id: TypeId, origin: TypeId) {
        let mut xer = self.schema[origin].xer.clone();
        let has_own_name = self.has_own_name(id);
        let is_assignment = |id: TypeId| self.nodes[id.0].assignment.is_some();
        xer.instructions.retain_mut(|instruction| {
            let owner = *instruction.inherited_from.get_or_insert(origin);
            !(has_own_name
                && matches!(
                    instruction.kind,
                    InstructionKind::Name(_) | InstructionKind::Namespace(_)
                )
                && (is_assignment(origin) || is_assignment(owner)))
        });
        if self.expand(xer.kinds().map(InstructionKind::size).sum(), self.schema[id].span).is_some()
        {
            self.schema[id].xer = xer;
        }
    }

    /// X.693 15.2 to 15.4.
    fn assign(&mut self, id: TypeId, assigned: &Assigned<'a>, pass: &mut Assignment<'a>) {
        let &Assigned { ref change, span, target } = assigned;
        if self.work(self.schema[id].xer.instructions.len()).and(self.proceed(span)).is_none() {
            return;
        }
        let names = matches!(change.keyword(), Keyword::Name | Keyword::Namespace);
        let added = match (change, target.and_then(|target| target.qualifier.as_ref())) {
            (_, Some(qualifier)) => self.qualified(id, assigned, qualifier),
            _ if names && assigned.is_of_import() && self.has_own_name(id) => None,
            (Change::Text(_), _) => {
                let message = "TEXT does not say which identifiers it is for (X.693 31.2.7)";
                match target {
                    Some(it) => self.fail(Code::InvalidQualifier, message, it.span, "needs `:ALL`"),
                    None => {
                        self.fail::<()>(Code::TextPrefix, message, span, "taken to be for all");
                        self.qualified(id, assigned, &Qualifier::All)
                    }
                }
            }
            (Change::Remove(keyword), _) => {
                self.schema[id].xer.instructions.retain(|it| it.kind.keyword() != *keyword);
                None
            }
            (Change::Add(kind), _) => Some(self.replacing(id, kind.clone())),
            (&Change::DefaultForEmpty(value, context), _) => {
                pass.empty_values.insert(id, (value, context));
                let unread = Arc::new(WrittenValue { value: Value::Error, span: value.span });
                Some(self.replacing(id, InstructionKind::DefaultForEmpty(id, unread)))
            }
        };
        self.expand(added.iter().flatten().map(InstructionKind::size).sum(), span);
        let source = target.map_or(Source::Prefix, |target| Source::Control(target.span));
        let instruction = |kind| Instruction { kind, span, source, inherited_from: None };
        self.schema[id].xer.instructions.extend(added.into_iter().flatten().map(instruction));
    }

    /// Takes from `id` the instruction in the category of `kind`.
    fn replacing(&mut self, id: TypeId, kind: InstructionKind) -> Vec<InstructionKind> {
        self.schema[id].xer.instructions.retain(|it| !is_same_category(&it.kind, &kind));
        vec![kind]
    }

    /// X.693 24.2.2.
    fn check_element_prefix(&mut self, prefixes: &[&ast::XerInstruction]) {
        use XerInstructionKind::{AnyAttributes, AnyElement, Attribute, Element};
        let positive = || prefixes.iter().filter(|it| !it.negated);
        if let Some(element) = positive().find(|it| matches!(it.kind, Element))
            && let Some(other) = positive()
                .find(|it| matches!(it.kind, AnyAttributes(_) | AnyElement(_) | Attribute))
        {
            let message = format!("ELEMENT cannot be a prefix beside {}", self.excerpt(other.span));
            let error =
                Diagnostic::new(Code::InvalidInstruction, message, element.span, "misleads");
            self.report(error.related(other.span, "the other prefix").help("Write NOT UNTAGGED."));
        }
    }

    fn note_reordering(&mut self, id: TypeId) {
        let xer = &self.schema[id].xer;
        if (xer.has(Keyword::EmbedValues) || xer.has(Keyword::UseOrder))
            && let Some(record) = self.known_base(id).and_then(|base| self.record_mut(base))
        {
            record.is_reordered_in_xml = true;
        }
    }
}
