//! The text that a value has in EXTENDED-XER under MODIFIED-ENCODINGS, for DEFAULT-FOR-EMPTY.

use asn1c_rs_runtime::Real;

use super::{InstructionKind, Keyword, Kind, Schema, TypeId, Value};

impl Schema {
    /// The unescaped character data of `value`, unless it needs markup or a namespace declaration.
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
            (_, Value::Real(real)) if xer.has(Keyword::Decimal) => without_exponent(real)?,
            (_, Value::Real(real)) => real.to_string(),
            (_, Value::Bits(bits)) => bits.iter().map(|bit| if bit { '1' } else { '0' }).collect(),
            (_, Value::Octets(octets)) if xer.has(Keyword::Base64) => base64(octets.as_slice()),
            (_, Value::Octets(it)) => it.as_slice().iter().map(|it| format!("{it:02X}")).collect(),
            (_, Value::ObjectIdentifier(oid)) => oid.to_string(),
            (_, Value::RelativeOid(oid)) => oid.to_string(),
            (_, Value::Text(text)) if xer.has(Keyword::Base64) => base64(text.as_str().as_bytes()),
            (_, Value::Text(text)) => text.as_str().to_owned(),
            (Kind::Choice(record), Value::Choice(index, chosen)) => {
                self.character_data(record.components.get(*index)?.ty, chosen)?
            }
            (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
                let items = items.iter().map(|item| self.character_data(list.item, item));
                items.collect::<Option<Vec<_>>>()?.join(" ")
            }
            (_, Value::Record(qualified_name, _)) => match &qualified_name[..] {
                [None, Some(Value::Text(name))] => name.as_str().to_owned(),
                _ => return None,
            },
            _ => return None,
        })
    }
}

/// X.693 22.3.
fn without_exponent(real: &Real) -> Option<String> {
    let text = real.to_string();
    let Some((mantissa, exponent)) = text.split_once(['e', 'E']) else { return Some(text) };
    let (sign, mantissa) = mantissa.strip_prefix('-').map_or(("", mantissa), |rest| ("-", rest));
    // One digit precedes the point.
    let digits = mantissa.replace('.', "");
    let exponent: i16 = exponent.parse().ok()?;
    let places = usize::from(exponent.unsigned_abs());
    if exponent < 0 {
        return Some(format!("{sign}0.{}{digits}", "0".repeat(places - 1)));
    }
    let padded = format!("{digits:0<0$}", places + 2);
    let (whole, fraction) = padded.split_at_checked(places + 1)?;
    Some(format!("{sign}{whole}.{fraction}"))
}

fn base64(octets: &[u8]) -> String {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let quantum = |chunk: &[u8]| {
        let bits =
            (0..3).fold(0, |bits, at| bits << 8 | chunk.get(at).map_or(0, |&it| usize::from(it)));
        [0, 1, 2, 3].map(|at| match at <= chunk.len() {
            true => char::from(DIGITS[bits >> (18 - 6 * at) & 63]),
            false => '=',
        })
    };
    octets.chunks(3).flat_map(quantum).collect()
}
