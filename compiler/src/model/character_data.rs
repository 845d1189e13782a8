//! The text that a value has in EXTENDED-XER under MODIFIED-ENCODINGS, for DEFAULT-FOR-EMPTY.

use asn1c_rs_runtime::__private::{spell_expanded_name, spell_octets, spell_real};

use super::{InstructionKind, Keyword, Kind, Schema, TypeId, Value};

impl Schema {
    /// The unescaped character data of `value`, unless it needs markup.
    pub(crate) fn character_data(&self, id: TypeId, value: &Value) -> Option<String> {
        let xer = &self[id].xer;
        let text_for = |identifier: &str| {
            let renamed = xer.kinds().find_map(|kind| match kind {
                InstructionKind::Text(name, text) if name == identifier => Some(&**text),
                _ => None,
            });
            renamed.unwrap_or(identifier).to_owned()
        };
        Some(match (self.base_kind(id), value) {
            (_, Value::Null) => String::new(),
            (_, Value::Boolean(truth)) => text_for(&truth.to_string()),
            (_, Value::Integer(number)) => number.to_string(),
            (Kind::Enumerated(enumeration), Value::Enumerated(index)) => {
                let item = enumeration.items.get(*index)?;
                if xer.has(Keyword::UseNumber) {
                    item.number.to_string()
                } else {
                    text_for(&item.name)
                }
            }
            (_, Value::Real(real)) => spell_real(real, xer.has(Keyword::Decimal))?,
            (_, Value::Bits(bits)) => bits.iter().map(|bit| if bit { '1' } else { '0' }).collect(),
            (_, Value::Octets(octets)) => spell_octets(octets.as_slice(), xer.has(Keyword::Base64)),
            (_, Value::ObjectIdentifier(oid)) => oid.to_string(),
            (_, Value::RelativeOid(oid)) => oid.to_string(),
            (_, Value::Text(text)) if xer.has(Keyword::Base64) => {
                spell_octets(text.as_str().as_bytes(), true)
            }
            (_, Value::Text(text)) => text.as_str().to_owned(),
            (Kind::Choice(record), Value::Choice(index, chosen)) => {
                self.character_data(record.components.get(*index)?.ty, chosen)?
            }
            (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
                let items = items.iter().map(|item| self.character_data(list.item, item));
                items.collect::<Option<Vec<_>>>()?.join(" ")
            }
            (_, Value::Record(qualified_name, _)) => match &qualified_name[..] {
                [None, Some(Value::Text(name))] => spell_expanded_name(None, name.as_str()),
                [Some(Value::Text(uri)), Some(Value::Text(name))] if is_word(uri.as_str()) => {
                    spell_expanded_name(Some(uri.as_str()), name.as_str())
                }
                _ => return None,
            },
            _ => return None,
        })
    }
}

/// Whether `text` can be part of an item of a LIST, as any URI can.
fn is_word(text: &str) -> bool {
    !text.is_empty() && !text.contains(char::is_whitespace)
}
