//! What a message about data says of the identifier that selects a row of a table.

use super::{Kind, Record, Relation, Row, Schema, TypeId, Value};

impl Schema {
    /// The identifiers of `row` with their values, as in `id is 59`.
    pub(crate) fn identifier_of(&self, record: &Record, relation: &Relation, row: &Row) -> String {
        let keys = relation.keys.iter().zip(&row.keys).filter_map(|(path, value)| {
            let (&first, rest) = path.split_first()?;
            let mut component = record.components.get(first)?;
            for &index in rest {
                let (Kind::Sequence(inner) | Kind::Set(inner) | Kind::Choice(inner)) =
                    self.base_kind(component.ty)
                else {
                    return None;
                };
                component = inner.components.get(index)?;
            }
            Some(match self.key_text(component.ty, value) {
                Some(text) => format!("{} is {text}", component.name),
                None => format!("{} selects it", component.name),
            })
        });
        keys.collect::<Vec<_>>().join(" and ")
    }

    /// The notation of `value`, if it is short.
    fn key_text(&self, ty: TypeId, value: &Value) -> Option<String> {
        Some(match (self.base_kind(ty), value) {
            (_, Value::Integer(number)) => number.to_i128()?.to_string(),
            (_, Value::ObjectIdentifier(oid)) => oid.to_string(),
            (_, Value::RelativeOid(oid)) => oid.to_string(),
            (_, Value::Text(text)) => format!("{text:?}"),
            (_, Value::Octets(octets)) => format!("{octets:?}"),
            (Kind::Enumerated(it), Value::Enumerated(index)) => it.items.get(*index)?.name.clone(),
            (Kind::Choice(record), Value::Choice(index, chosen)) => {
                let alternative = record.components.get(*index)?;
                format!("{} : {}", alternative.name, self.key_text(alternative.ty, chosen)?)
            }
            _ => return None,
        })
    }
}
