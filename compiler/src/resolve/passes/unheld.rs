//! Drops the relations whose open type is in no value, such as one that is only a parameter of
//! CONSTRAINED BY.

use std::collections::{HashSet, VecDeque};

use crate::model::{Kind, Schema, TypeId};

pub(super) fn drop_relations(schema: &mut Schema) {
    for id in schema.type_ids() {
        let (Kind::Sequence(record) | Kind::Set(record)) = &schema[id].kind else { continue };
        let held: Vec<bool> = (record.relations.iter().chain(&record.typeless_relations))
            .map(|relation| holds(schema, record.components[relation.holder].ty, relation.open))
            .collect();
        if let Kind::Sequence(record) | Kind::Set(record) = &mut schema[id].kind {
            let mut held = held.into_iter();
            record.relations.retain(|_| held.next().unwrap_or(true));
            record.typeless_relations.retain(|_| held.next().unwrap_or(true));
        }
    }
}

/// Searches breadth first, since the open type is nearly always a step or two away.
fn holds(schema: &Schema, holder: TypeId, open: TypeId) -> bool {
    let (mut seen, mut pending) = (HashSet::new(), VecDeque::from([holder]));
    while let Some(id) = pending.pop_front() {
        match &schema[id].kind {
            _ if id == open => return true,
            _ if !seen.insert(id) => {}
            Kind::Reference(target) => pending.push_back(*target),
            Kind::SequenceOf(list) | Kind::SetOf(list) => pending.push_back(list.item),
            Kind::Containing(string) => pending.push_back(string.contained),
            Kind::Open(other) => pending.extend(other.variants.iter().map(|variant| variant.ty)),
            Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) => {
                pending.extend(record.components.iter().map(|component| component.ty));
            }
            _ => {}
        }
    }
    false
}

#[cfg(test)]
mod tests {
    use crate::model::Kind;
    use crate::resolve::resolve_text;

    #[test]
    fn an_open_type_that_no_value_holds_has_no_relation() {
        let (schema, diagnostics) = resolve_text(
            "Sealed {T} ::= BIT STRING (CONSTRAINED BY {T})
            Known TYPE-IDENTIFIER ::= { { NULL IDENTIFIED BY { 1 2 } } }
            Letter ::= SEQUENCE {
                id TYPE-IDENTIFIER.&id ({Known}),
                sealed Sealed {TYPE-IDENTIFIER.&Type ({Known}{@id})},
                plain TYPE-IDENTIFIER.&Type ({Known}{@id}) }",
        );
        assert_eq!(diagnostics, []);
        let holders = schema.types.iter().flat_map(|node| match &node.kind {
            Kind::Sequence(record) => record.relations.as_slice(),
            _ => &[],
        });
        assert_eq!(holders.map(|relation| relation.holder).collect::<Vec<_>>(), [2]);
    }
}
