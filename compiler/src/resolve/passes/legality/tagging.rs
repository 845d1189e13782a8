//! Where tags may be written, and where they must be.

use asn1c_rs_grammar::MAX_NESTING;

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, ModuleId, Record, Schema, TagDefault, TagMode, Type};
use crate::resolve::passes::tags::{Nesting, outer_tag, referent};

/// IMPLICIT needs a tag to replace (X.680 31.2.9).
pub(super) fn check_implicit(
    schema: &Schema,
    nesting: &Nesting,
    node: &Type,
    found: &mut Vec<Diagnostic>,
) {
    let Some(innermost) = node.written_tags.last().filter(|it| it.mode == TagMode::Implicit) else {
        return;
    };
    let base = match referent(node) {
        Some(inner) if outer_tag(&schema[inner].tags).is_some() => return,
        Some(inner) => &schema[nesting.base(inner)],
        None => node,
    };
    let what = match base.kind {
        Kind::Choice(_) => "CHOICE",
        Kind::Open(_) => "open type",
        _ => return,
    };
    let message = format!("IMPLICIT cannot apply to an untagged {what}");
    let mut diagnostic =
        Diagnostic::new(Code::ImplicitWithoutTag, message, innermost.span, "has no tag to replace");
    if referent(node).is_some() && base.module != ModuleId::BUILT_IN {
        diagnostic = diagnostic.related(base.span, format!("the {what}"));
    }
    found.push(diagnostic);
}

/// A tag on an addition would take the automatic tags off the root (X.680 25.9, 29.4).
pub(super) fn check_additions(
    schema: &Schema,
    node: &Type,
    record: &Record,
    found: &mut Vec<Diagnostic>,
) {
    if schema[node.module].tag_default != TagDefault::Automatic {
        return;
    }
    let first_tagged = |among_additions: bool| {
        let part = record.components.iter().filter(|it| it.addition.is_some() == among_additions);
        part.filter_map(|it| Some((it, schema[it.ty].written_tags.first()?))).next()
    };
    if let (None, Some((addition, tag))) = (first_tagged(false), first_tagged(true)) {
        let message = format!(
            "the addition `{}` has a tag, but the extension root is tagged automatically",
            addition.name
        );
        let mut diagnostic = Diagnostic::new(Code::TaggedAddition, message, tag.span, "this tag");
        if let Some(root) = record.components.iter().find(|it| it.addition.is_none()) {
            diagnostic = diagnostic.related(root.span, "the root has no tags");
        }
        found.push(diagnostic);
    }
}

/// A CHOICE takes the tags of the untagged CHOICEs within it, so those must come to an end.
pub(super) fn check_nesting(schema: &Schema, nesting: &Nesting, found: &mut Vec<Diagnostic>) {
    for &(choice, index) in &nesting.cycles {
        let Kind::Choice(record) = &schema[choice].kind else { continue };
        let alternative = &record.components[index];
        let message = format!("a CHOICE contains itself through `{}`, untagged", alternative.name);
        found.push(
            Diagnostic::new(Code::UntaggedRecursion, message, alternative.span, "has no tag")
                .related(
                    schema[nesting.base(alternative.ty)].span,
                    "and leads back to this CHOICE",
                ),
        );
    }
    for &choice in &nesting.too_deep {
        let message = format!("untagged CHOICEs nest more than {MAX_NESTING} deep");
        found.push(Diagnostic::new(Code::TagsTooDeep, message, schema[choice].span, "from here"));
    }
}
