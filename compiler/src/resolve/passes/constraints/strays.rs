//! Reports the written values that break their constraints, and keeps them from doing harm.

use std::collections::HashSet;

use asn1c_rs_grammar::{FileId, Span};

use super::Pass;
use crate::diagnostic::Diagnostic;
use crate::model::{InstructionKind, Kind, Presence, Relation, Row, Schema, TypeId, Value};

/// What must change in the model. A value is known by its node and its place.
#[derive(Default)]
pub(super) struct Repairs {
    kept: HashSet<(TypeId, Span)>,
    /// The values that generated code cannot hold.
    dropped: HashSet<(TypeId, Span)>,
    /// New rows for relations, each with its record and its index there.
    tables: Vec<(TypeId, usize, Vec<Row>)>,
}

/// Checks every written value. Those in `fresh_file` are data, which is never repaired.
pub(super) fn check(
    pass: &Pass,
    fresh_file: Option<FileId>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Repairs {
    let schema = pass.schema;
    let defaulted: HashSet<_> = (schema.records().flat_map(|(_, record)| &record.components))
        .filter(|component| matches!(component.presence, Presence::Default(_)))
        .map(|component| component.ty)
        .collect();
    // DEFAULT-FOR-EMPTY gives the value of what is present, which other rules must then encode.
    let for_empty: HashSet<_> = (schema.types.iter().flat_map(|node| node.xer.instructions.iter()))
        .filter_map(|instruction| match &instruction.kind {
            InstructionKind::DefaultForEmpty(_, written) => Some(written.span),
            _ => None,
        })
        .collect();
    let mut repairs = Repairs::default();
    for (ty, written) in schema.written_values() {
        let span = written.span;
        pass.budget.grant(span.range().len().saturating_mul(super::STEPS_TO_MAKE));
        let stray = pass.stray(ty, &written.value, span);
        if pass.budget.is_spent() {
            diagnostics.push(super::limit(span));
            return repairs;
        }
        let Some(stray) = stray else { continue };
        if Some(span.file) == fresh_file || for_empty.contains(&span) {
            diagnostics.extend(stray.findings);
            continue;
        }
        let assumption = match (defaulted.contains(&ty), stray.can_be_held) {
            (true, true) => "it stays the default, and is never written",
            (true, false) => "the component is taken as OPTIONAL, since its type cannot hold this",
            (false, true) => "it is taken as written, and no message can hold it",
            (false, false) => {
                "it is taken as written, but gets no constant, and no message can hold it"
            }
        };
        diagnostics.extend(stray.findings.into_iter().map(|it| it.repaired(assumption)));
        if stray.can_be_held { &mut repairs.kept } else { &mut repairs.dropped }.insert((ty, span));
    }
    let mut settings = schema.other_values.iter();
    if let Some((_, first)) = settings.find(|(ty, written)| repairs.has(*ty, written.span)) {
        for (id, record) in schema.records() {
            for (index, relation) in record.relations.iter().enumerate() {
                repairs.tables.push((id, index, usable_rows(pass, id, relation)));
            }
        }
        diagnostics.extend(pass.budget.is_spent().then(|| super::limit(first.span)));
    }
    repairs
}

/// The rows that a message can select, without the companions that no message can have.
fn usable_rows(pass: &Pass, record: TypeId, relation: &Relation) -> Vec<Row> {
    let is_stray = |path: &[usize], value: &Value| {
        let node = path.iter().try_fold(record, |id, &at| match pass.kind(id) {
            Kind::Sequence(it) | Kind::Set(it) | Kind::Choice(it) => {
                Some(it.components.get(at)?.ty)
            }
            _ => None,
        });
        node.is_some_and(|id| pass.stray(id, value, pass.schema[id].span).is_some())
    };
    let mut rows = relation.rows.clone();
    rows.retain(|row| !relation.keys.iter().zip(&row.keys).any(|(path, key)| is_stray(path, key)));
    for row in &mut rows {
        for (&at, companion) in relation.companions.iter().zip(&mut row.companions) {
            companion.take_if(|value| is_stray(&[at], value));
        }
    }
    rows
}

impl Repairs {
    fn has(&self, ty: TypeId, span: Span) -> bool {
        self.kept.contains(&(ty, span)) || self.dropped.contains(&(ty, span))
    }

    pub(super) fn apply(self, schema: &mut Schema) {
        let is_dropped = |ty, span| self.dropped.contains(&(ty, span));
        for module in &mut schema.modules {
            module.values.retain(|named| !is_dropped(named.ty, named.value.span));
        }
        // Fresh values are found by their indexes in this list, so nothing can leave it.
        for (ty, written) in &mut schema.other_values {
            if is_dropped(*ty, written.span) {
                written.value = Value::Error;
            }
        }
        for node in &mut schema.types {
            let (Kind::Sequence(record) | Kind::Set(record)) = &mut node.kind else { continue };
            for component in &mut record.components {
                let Presence::Default(default) = &component.presence else { continue };
                if is_dropped(component.ty, default.span) {
                    // All rules encode the two alike.
                    component.presence = Presence::Optional;
                } else if self.has(component.ty, default.span) {
                    schema.invalid_defaults.insert(component.ty);
                }
            }
        }
        for (id, index, rows) in self.tables {
            if let Kind::Sequence(record) | Kind::Set(record) = &mut schema[id].kind {
                record.relations[index].rows = rows;
            }
        }
    }
}
