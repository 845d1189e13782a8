//! The forms that reading and writing XER must agree on.

use crate::descriptor::{Bound, Field, Kind, Role, Ty, Xml};

/// The elements that stand for the characters 0 to 31 (X.680 12.15.5). XML itself has the three
/// without a name.
pub(super) const CONTROL_NAMES: [&str; 32] = [
    "nul", "soh", "stx", "etx", "eot", "enq", "ack", "bel", "bs", "", "", "vt", "ff", "", "so",
    "si", "dle", "dc1", "dc2", "dc3", "dc4", "nak", "syn", "etb", "can", "em", "sub", "esc", "is4",
    "is3", "is2", "is1",
];

/// Whether `count` items are the most that the list `ty` can have.
#[inline(always)]
pub(super) fn is_full(ty: Ty, count: usize) -> bool {
    i128::try_from(count).is_ok_and(|count| ty.constraints.permitted.max == Bound::At(count))
}

/// Whether the items of a list have no element of their own, since each value is one already
/// (X.680 table 5). `list` and `xml` are the instructions in force on the list and on the item.
#[inline(always)]
pub(super) fn is_value_list(item: &Field, list: &Xml, xml: &Xml) -> bool {
    let is_element = match item.ty.kind {
        Kind::Boolean | Kind::Enumerated => xml.texts.is_empty() && !xml.use_number,
        Kind::Choice => !xml.use_type && !xml.use_union,
        _ => false,
    };
    // The table goes by the type alone, so an identifier changes nothing; X.693 10.2.7 g does.
    is_element && !list.modified && !xml.modified
}

/// The element that stands for an item of NULL, whose value is empty (X.680 26.4, X.693 17.7.8).
pub(super) const NULL: &str = Kind::Null.xml_name();

/// Whether the items of a list are NULL, and by X.680 table 5 no identifier names their elements.
#[inline(always)]
pub(super) fn is_null_list(item: &Field, list: &Xml, xml: &Xml) -> bool {
    let is_untagged = matches!(list.role, Role::Untagged { .. });
    matches!(item.ty.kind, Kind::Null) && !list.modified && !xml.modified && !is_untagged
}

/// The local name of the element or attribute for `field`, on which `xml` is in force. NAME and
/// NAMESPACE start from a type's name as it is written (X.693 17.2.3).
#[inline(always)]
pub(super) fn local_name(field: &Field, xml: &Xml) -> &'static str {
    match xml.name {
        Some(name) => name,
        None if !field.name.is_empty() => field.name,
        None if xml.namespace.is_some() => field.ty.name,
        None => field.ty.element,
    }
}

/// The name without its low line, if [`local_name`] has one by X.680 14.2. Release 0.1.0 wrote that.
#[inline(always)]
pub(super) fn former_name(field: &Field, xml: &Xml) -> Option<&'static str> {
    let is_own = xml.name.is_none() && field.name.is_empty() && xml.namespace.is_none();
    (is_own && field.ty.element.len() != field.ty.name.len()).then_some(field.ty.name)
}

/// How many of the first components are the lists of EMBED-VALUES and USE-ORDER.
#[inline]
pub(super) fn synthesized(xml: &Xml) -> usize {
    usize::from(xml.embed_values) + usize::from(xml.use_order)
}

/// Whether nothing but its own elements shows that an item is there, and it may have none. The
/// alternative of a CHOICE may be UNTAGGED by another module.
#[inline(always)]
pub(super) fn may_vanish(item: &Field, list: &Xml, xml: &Xml) -> bool {
    matches!(xml.role, Role::Untagged { .. })
        || matches!(item.ty.kind, Kind::Choice) && is_value_list(item, list, xml)
}

/// Whether a type is an UNTAGGED group of elements that may have none.
#[inline(always)]
pub(super) fn is_emptiable_group(xml: &Xml) -> bool {
    matches!(xml.role, Role::Untagged { may_be_empty: true, .. }) && !xml.is_text
}

/// Whether the list `ty` of such groups is too short with `count` items. Empty ones make up the
/// number, as in XML Schema.
#[inline(always)]
pub(super) fn lacks_groups(ty: Ty, item: &Xml, count: usize) -> bool {
    is_emptiable_group(item) && count < ty.constraints.permitted.min_size()
}
