//! The constraints that fix the `identification` of an EMBEDDED PDV or CHARACTER STRING, so that
//! PER and OER leave it out (X.691 10.3.15, 28.1, 31.1).

use std::sync::Arc;

use asn1c_rs_runtime::Integer;

use super::visible::{Dimension, Visible};
use crate::model::{Bounds, ModuleId, Predefined, Ranges, Rule, Schema, TypeId};

/// The index of `identification`, and those of two of its alternatives, of which `fixed` is last.
const IDENTIFICATION: usize = 0;
const SYNTAXES: usize = 0;
const FIXED: usize = 5;

/// What encodings see of an inner type constraint on the record `base`, given what it admits.
pub(super) fn visible_identification(schema: &Schema, base: TypeId, rule: &Rule) -> Visible {
    let node = &schema[base];
    let name = node.definition.as_ref().map(|it| &*it.name);
    if node.module != ModuleId::BUILT_IN || !matches!(name, Some("EmbeddedPdv" | "CharacterString"))
    {
        return Visible::default();
    }
    let identification = of_component(rule, IDENTIFICATION);
    let alternatives = (0..=FIXED).filter(|&index| may_choose(&identification, index));
    let alternatives = alternatives.map(|index| Bounds::between(index as u64, index as u64));
    let syntaxes = of_component(&identification, SYNTAXES);
    let syntax = |index| (Dimension::Syntax(index), identifiers(&of_component(&syntaxes, index)));
    Visible::new([(Dimension::Alternative, alternatives.collect()), syntax(0), syntax(1)])
}

/// The one identification that the visible constraints leave.
pub(super) fn predefined(visible: &Visible) -> Option<Predefined> {
    let syntax = |index| -> Option<Arc<[u8]>> {
        let octets = visible.sole(Dimension::Syntax(index))?.to_unsigned_bytes_be()?;
        Some(octets.get(1..)?.into())
    };
    match usize::try_from(&visible.sole(Dimension::Alternative)?).ok()? {
        FIXED => Some(Predefined::Fixed),
        SYNTAXES => Some(Predefined::Syntaxes(syntax(0)?, syntax(1)?)),
        _ => None,
    }
}

/// What `rule` demands of the component at `index`.
fn of_component(rule: &Rule, index: usize) -> Rule {
    let parts = rule.children().iter().map(|part| of_component(part, index));
    match rule {
        Rule::Component(other, inner) if *other == index => (**inner).clone(),
        Rule::All(_) => Rule::all(parts),
        Rule::Any(_) => Rule::any(parts),
        _ => Rule::ALWAYS,
    }
}

fn may_choose(rule: &Rule, index: usize) -> bool {
    match rule {
        Rule::Present(other) => *other == index,
        Rule::Not(inner) => **inner != Rule::Present(index),
        Rule::All(parts) => parts.iter().all(|part| may_choose(part, index)),
        Rule::Any(parts) => parts.iter().any(|part| may_choose(part, index)),
        _ => true,
    }
}

/// The object identifiers that `rule` may admit, as numbers: their contents after an octet of 1,
/// which keeps a leading zero.
fn identifiers(rule: &Rule) -> Ranges {
    let parts = || rule.children().iter().map(identifiers).collect::<Vec<_>>();
    match rule {
        Rule::Identifier(_, contents) => {
            Ranges::only(Integer::from_unsigned_bytes_be(&[&[1], &**contents].concat()))
        }
        Rule::All(_) => Ranges::intersection(&parts()),
        Rule::Any(_) => Ranges::union(&parts()),
        _ => Ranges::all(),
    }
}
