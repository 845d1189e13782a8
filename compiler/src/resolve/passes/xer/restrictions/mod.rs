//! The "Restrictions" subclauses of X.693 18 to 39, and its tables 2 and 3.
//!
//! Some of them ask for constraints that rule out the values that have no encoding. An encoder
//! refuses such a value, so a missing constraint is a departure, or only a warning where the
//! standard excuses tools from the check. CONSTRAINED BY is taken to say what is needed.

mod applicability;
mod operands;
mod placement;
mod sequences;
#[cfg(test)]
mod tests;
mod unions;
mod values;

use std::collections::HashSet;

use asn1c_rs_grammar::Span;

pub(crate) use self::operands::check_namespace;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    Component, Instruction, Keyword, Kind, ModuleId, Presence, Schema, Source, TypeId, Xer,
};
use crate::resolve::passes::constraints::Admission;
use crate::resolve::passes::tags::record_of;

/// Reports the instructions that break a restriction, and gives the nodes that are at fault.
pub(super) fn check(schema: &Schema, found: &mut Vec<Diagnostic>) -> HashSet<TypeId> {
    let broken = |id: &TypeId| match schema.base_kind(*id) {
        Kind::SetAside(_) | Kind::Error => true,
        kind => record_of(kind).is_some_and(|record| {
            let mut names = HashSet::new();
            !record.components.iter().all(|it| names.insert(&it.name))
        }),
    };
    let faulty =
        schema.type_ids().filter(|id| !only_inherits(schema, *id)).filter(broken).collect();
    let unmodified =
        schema.types.iter().filter(|it| !it.xer.modified).map(|it| it.module).collect();
    let mut check = Check { schema, admission: Admission::new(schema), unmodified, faulty, found };
    check.stage(&[Check::applicability, Check::combinations, Check::operands]);
    check.stage(&[Check::placement, Check::sequence, Check::choice, Check::list]);
    check.stage(&[Check::constraints]);
    check.faulty
}

struct Check<'a> {
    schema: &'a Schema,
    admission: Admission<'a>,
    /// The modules that lack MODIFIED-ENCODINGS, whatever the types that they import have.
    unmodified: HashSet<ModuleId>,
    /// The nodes about which nothing more is said.
    faulty: HashSet<TypeId>,
    found: &'a mut Vec<Diagnostic>,
}

impl<'a> Check<'a> {
    /// Applies `rules` to each node, as far as the first that finds an error in it.
    fn stage(&mut self, rules: &[fn(&mut Self, TypeId)]) {
        let schema = self.schema;
        // A reference that repeats a finding of its target is left for the resolver to drop.
        let mut failed = Vec::new();
        for id in schema.type_ids().filter(|&id| !only_inherits(schema, id)) {
            let fails = |rule: &fn(&mut Self, TypeId), this: &mut Self| {
                let before = this.found.len();
                rule(this, id);
                this.found.iter().skip(before).any(|it| it.is_fatal())
            };
            if self.is_faulty(id) || rules.iter().any(|rule| fails(rule, self)) {
                failed.push(id);
            }
        }
        self.faulty.extend(failed);
        let heirs: Vec<_> = schema.type_ids().filter(|&id| self.is_faulty(id)).collect();
        self.faulty.extend(heirs);
    }

    fn is_faulty(&self, id: TypeId) -> bool {
        self.schema.reference_chain(id).any(|id| self.faulty.contains(&id))
    }

    fn get(&self, id: TypeId, keyword: Keyword) -> Option<&'a Instruction> {
        self.schema[id].xer.get(keyword)
    }

    fn has(&self, id: TypeId, keyword: Keyword) -> bool {
        self.schema[id].xer.has(keyword)
    }

    /// Where `id` is written out.
    fn base_span(&self, id: TypeId) -> Span {
        self.schema[self.schema.base(id)].span
    }

    /// Reports `instruction` for the sake of what is at `other`.
    fn report(
        &mut self,
        code: Code,
        (message, clause): (&str, &str),
        instruction: &Instruction,
        (other, label): (Span, &str),
        help: &str,
    ) {
        let diagnostic = fault(code, message, clause, instruction, assignment(instruction));
        self.found.push(diagnostic.related(other, label).help(help));
    }
}

/// Where `instruction` is given to a type: the prefix, or the target.
fn assignment(instruction: &Instruction) -> Span {
    match instruction.source {
        Source::Prefix => instruction.span,
        Source::Control(target) => target,
    }
}

/// A finding about `instruction`. It is at `heir` if the instruction is inherited.
pub(super) fn fault(
    code: Code,
    message: &str,
    clause: &str,
    instruction: &Instruction,
    heir: Span,
) -> Diagnostic {
    let message = format!("{message} (X.693 {clause})");
    let (keyword, assigned) = (instruction.kind.keyword(), assignment(instruction));
    let label = format!("{keyword} is assigned here");
    if instruction.inherited_from.is_none() || heir == assigned {
        return Diagnostic::new(code, message, assigned, label);
    }
    Diagnostic::new(code, message, heir, format!("this inherits {keyword}"))
        .related(assigned, label)
}

/// Whether `id` adds nothing to the node that it refers to, and so has no faults of its own.
pub(super) fn only_inherits(schema: &Schema, id: TypeId) -> bool {
    let node = &schema[id];
    let Kind::Reference(target) = node.kind else { return false };
    let inheritable = |xer: &Xer| {
        xer.kinds().filter(|it| !matches!(it.keyword(), Keyword::Name | Keyword::Namespace)).count()
    };
    node.xer.instructions.iter().all(|it| it.inherited_from.is_some())
        && inheritable(&node.xer) == inheritable(&schema[target].xer)
}

/// How many components at the start of a SEQUENCE support EMBED-VALUES and USE-ORDER.
pub(super) fn leading_lists(xer: &Xer) -> usize {
    usize::from(xer.has(Keyword::EmbedValues)) + usize::from(xer.has(Keyword::UseOrder))
}

/// A component, an alternative, or the item of a list.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) ty: TypeId,
    pub(super) identifier: Option<&'a str>,
    pub(super) span: Span,
    pub(super) component: Option<&'a Component>,
}

impl Part<'_> {
    /// Whether it is marked OPTIONAL or DEFAULT.
    pub(super) fn may_be_left_out(&self) -> bool {
        self.component.is_some_and(|it| !matches!(it.presence, Presence::Required))
    }

    fn is_optional(&self) -> bool {
        self.component.is_some_and(|it| matches!(it.presence, Presence::Optional))
    }

    fn has_default(&self) -> bool {
        self.may_be_left_out() && !self.is_optional()
    }

    pub(super) fn is_attribute(&self, schema: &Schema) -> bool {
        let xer = &schema[self.ty].xer;
        xer.has(Keyword::Attribute) || xer.has(Keyword::AnyAttributes)
    }
}

/// The types that `id` encloses as a record or a list.
pub(super) fn parts(schema: &Schema, id: TypeId) -> Vec<Part<'_>> {
    match schema.base_kind(id) {
        Kind::SequenceOf(list) | Kind::SetOf(list) => {
            let (ty, identifier) = (list.item, list.item_name.as_deref());
            vec![Part { ty, identifier, span: schema[ty].span, component: None }]
        }
        kind => (record_of(kind).into_iter().flat_map(|record| &record.components))
            .map(|it| Part {
                ty: it.ty,
                identifier: Some(&it.name),
                span: it.span,
                component: Some(it),
            })
            .collect(),
    }
}
