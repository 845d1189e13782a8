//! A type is in doubt if its encoding depends on the tag of a definition that is set aside.

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, Record, Schema};
use crate::resolve::passes::tags::outer_tag;

/// Tags give the order of a SET and the indexes of a CHOICE. In a SEQUENCE they say whether a
/// component is present, which is in doubt only if another could come in its place.
pub(super) fn check(schema: &Schema, kind: &Kind, record: &Record, found: &mut Vec<Diagnostic>) {
    for (index, component) in record.components.iter().enumerate() {
        let is_last = index + 1 == record.components.len();
        let is_placed = matches!(kind, Kind::Sequence(_)) && (component.is_mandatory() || is_last);
        if !is_placed
            && outer_tag(&schema[component.ty].tags).is_none()
            && let Some(name) = schema.set_aside_name(component.ty)
        {
            let message = format!("the encoding depends on the tag of `{name}`, which is broken");
            found.push(Diagnostic::new(Code::NeedsBroken, message, component.span, "has no tag"));
        }
    }
}
