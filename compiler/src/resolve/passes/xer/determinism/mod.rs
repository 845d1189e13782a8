//! A decoder must know from its name which component an element belongs to (X.693 10.2.11).
//!
//! This is the method of annex B. Partial content is summed up by the elements that can start it
//! and those that can continue it, so no combination of choices is ever spelt out. The sizes of
//! lists count, as the note to B.2.1 allows.

mod content;
mod elements;

use std::collections::HashSet;

use self::content::{Content, Contents};
use self::elements::{Clash, Elements, Rivalry};
use super::restrictions::{Part, fault, leading_lists, only_inherits, parts};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Keyword, Kind, Schema, TypeId, XmlName};

/// Notes what each UNTAGGED node starts with, and reports content that is ambiguous. The nodes in
/// `faulty` have a diagnostic already.
pub(super) fn apply(schema: &mut Schema, faulty: &HashSet<TypeId>, found: &mut Vec<Diagnostic>) {
    let contents = Contents::new(schema, faulty);
    for id in schema.type_ids().filter(|id| !faulty.contains(id) && !only_inherits(schema, *id)) {
        let parts = parts(schema, id);
        let is_plain = |ty: TypeId| schema[ty].xer.instructions.is_empty();
        if is_plain(id) && parts.iter().all(|part| is_plain(part.ty)) {
            continue;
        }
        found.extend(check_emptiness(&contents, id, &parts));
        check_names(&contents, id, &parts, found);
        if contents.budget.is_spent() {
            let message = format!(
                "UNTAGGED content expands to more than {} element names",
                content::MAX_CARRIED
            );
            return found.push(Diagnostic::limit(message, schema[id].span));
        }
    }
    for (id, content) in contents.known {
        schema[id].xer.starts = content.first.starts();
        schema[id].xer.may_be_empty = content.may_be_empty;
    }
}

/// Content that can be empty must not leave its presence or its number in doubt (X.693 32.2.4).
/// X.694 19 maps XML Schema to such content all the same.
fn check_emptiness(contents: &Contents, id: TypeId, parts: &[Part]) -> Option<Diagnostic> {
    let schema = contents.schema;
    let mut empty =
        parts.iter().filter(|it| contents.known.get(&it.ty).is_some_and(|it| it.may_be_empty));
    let (part, place, other) = match schema.base_kind(id) {
        Kind::Choice(_) => {
            let first = empty.next()?;
            (empty.next()?, "an alternative beside another such", Some(first))
        }
        Kind::SequenceOf(_) | Kind::SetOf(_) => (empty.next()?, "the item of a list", None),
        _ => (empty.find(|it| it.may_be_left_out())?, "OPTIONAL or have a DEFAULT", None),
    };
    let message = format!("UNTAGGED content that can be empty cannot be {place}");
    let instruction = schema[part.ty].xer.get(Keyword::Untagged)?;
    let diagnostic = fault(Code::EmptiableGroup, &message, "32.2.4", instruction, part.span);
    Some(match other {
        Some(other) => diagnostic.related(other.span, "this can be empty too"),
        None => diagnostic.related(part.span, "this can be empty"),
    })
}

fn check_names(contents: &Contents, id: TypeId, parts: &[Part], found: &mut Vec<Diagnostic>) {
    let schema = contents.schema;
    let xer = &schema[id].xer;
    if xer.has(Keyword::UseNil) {
        // The one component that is content is checked as a type, unless its order is free.
        let content = parts.iter().skip(leading_lists(xer)).find(|it| !it.is_attribute(schema));
        if let Some(content) = content.filter(|_| xer.has(Keyword::UseOrder)) {
            check_unordered(&contents.members(content.ty, 0), found);
        }
        return;
    }
    if schema.is_character_encodable(id) {
        return;
    }
    let members = contents.members(id, leading_lists(xer));
    match schema.base_kind(id) {
        Kind::Sequence(_) if !xer.has(Keyword::UseOrder) => {
            let mut pending = Elements::default();
            for member in &members {
                found.extend(report(pending.clashes(&member.first), "B.2.4, B.2.6, B.2.7"));
                Content::follow(&mut pending, member);
            }
        }
        Kind::Sequence(_) | Kind::Set(_) => check_unordered(&members, found),
        Kind::Choice(_) => drop(check_starts(&members, "B.2.5", found)),
        Kind::SequenceOf(_) | Kind::SetOf(_) if contents.exceeds(id, 1) => {
            // An item that can be empty has its finding, and the encoder keeps such items apart by
            // their names.
            let items = members.iter().filter(|it| !it.may_be_empty || it.more.has_wildcard());
            let clashes = items.flat_map(|item| item.more.clashes(&item.first));
            found.extend(report(clashes.collect(), "B.2.4, B.2.6"));
        }
        _ => {}
    }
}

/// Any of `members` can come next. Gives all that they start with.
fn check_starts(members: &[Content], clause: &str, found: &mut Vec<Diagnostic>) -> Elements {
    let mut starts = Elements::default();
    for member in members {
        found.extend(report(starts.clashes_by_name(&member.first), clause));
        starts.add(&member.first);
    }
    starts
}

/// Any of `members` can follow any other.
fn check_unordered(members: &[Content], found: &mut Vec<Diagnostic>) {
    let before = found.len();
    let starts = check_starts(members, "B.2.8", found);
    if found.len() == before {
        for member in members {
            let mut clashes = member.more.clashes(&starts);
            clashes.retain(|clash| clash.earlier.index != clash.later.index);
            found.extend(report(clashes, "B.2.4"));
        }
    }
}

/// Reports the gravest of `clashes`.
fn report(clashes: Vec<Clash>, clause: &str) -> Option<Diagnostic> {
    let Clash { rivalry, earlier, later } = clashes.into_iter().min_by_key(|it| it.rivalry)?;
    let (code, element) = match rivalry {
        Rivalry::Name(name) => (Code::AmbiguousXml, describe(name)),
        Rivalry::Wildcards => (Code::AmbiguousXml, "an element of any name".to_owned()),
        Rivalry::Shadowed(name) => (Code::UnencodableValues, describe(name)),
        Rivalry::Additions => (Code::AmbiguousXmlExtension, "an unknown element".to_owned()),
    };
    let repeats = earlier.component == later.component && earlier.index == later.index;
    let (doubt, label) = match repeats {
        true => ("continue one item or start the next", "it can start this item"),
        false => ("belong to either of two places", "it can belong here"),
    };
    let message = format!("{element} can {doubt} (X.693 10.2.11, {clause})");
    let mut diagnostic = Diagnostic::new(code, message, later.component, label);
    if !repeats {
        diagnostic = diagnostic.related(earlier.component, "and here");
    }
    if earlier.element != earlier.component {
        diagnostic = diagnostic.related(earlier.element, "one reading");
    }
    if later.element != later.component && later.element != earlier.element {
        diagnostic = diagnostic.related(later.element, "the other reading");
    }
    Some(match rivalry {
        Rivalry::Shadowed(_) => diagnostic.help(
            "Keep that name out of the values of ANY-ELEMENT (X.693 19.2.7), or use FROM or EXCEPT.",
        ),
        _ => diagnostic,
    })
}

fn describe(name: &XmlName) -> String {
    match &name.namespace {
        Some(uri) => format!("the element `{}` of {uri:?}", name.local),
        None => format!("the element `{}`", name.local),
    }
}
