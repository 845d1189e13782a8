//! The order in which nodes get their constraints. Chains can be long, so nothing here recurses
//! from node to node.

use asn1c_rs_grammar::Span;

use super::Pass;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Elements, ElementsKind, Kind, Schema, Subtype, TypeId};

/// The node whose constraints carry over to one of this kind.
pub(super) fn parent(kind: &Kind) -> Option<TypeId> {
    match kind {
        Kind::Reference(target) => Some(*target),
        Kind::Containing(containing) => Some(containing.string),
        _ => None,
    }
}

/// For each node, the one at the end of its parents.
pub(super) fn bases(schema: &Schema) -> Vec<TypeId> {
    let mut bases: Vec<_> = schema.type_ids().collect();
    let mut seen = vec![false; bases.len()];
    for mut id in schema.type_ids() {
        let mut chain = Vec::new();
        while !std::mem::replace(&mut seen[id.0], true)
            && let Some(parent) = parent(&schema[id].kind)
        {
            chain.push(std::mem::replace(&mut id, parent));
        }
        for link in chain {
            bases[link.0] = bases[id.0];
        }
    }
    bases
}

/// A node that another needs.
#[derive(Clone, Copy)]
struct Need {
    ty: TypeId,
    /// Where it is a contained subtype; `None` for the parent.
    span: Option<Span>,
    /// Whether that is in a constraint on a component or item.
    inner: bool,
}

/// A node whose needs are being met.
struct Visit {
    reached_by: Need,
    needs: Vec<Need>,
    /// The last contained subtype on the way here.
    span: Option<Span>,
    /// The depth of the last visit that an inner need led to.
    inner_depth: usize,
}

#[derive(Clone, Copy)]
enum State {
    Waiting,
    Visiting { depth: usize },
    Done,
}

/// Every node, after those that it needs, as far as cycles allow.
pub(super) fn dependencies_first(pass: &Pass, diagnostics: &mut Vec<Diagnostic>) -> Vec<TypeId> {
    let mut states = vec![State::Waiting; pass.schema.types.len()];
    let mut order = Vec::with_capacity(states.len());
    // `MIN<` in a constraint on a component needs the range of that component's type.
    let (integers, others): (Vec<_>, Vec<_>) =
        pass.schema.type_ids().partition(|&id| matches!(pass.kind(id), Kind::Integer(_)));
    let mut starts = integers.into_iter().chain(others);
    let mut path = Vec::<Visit>::new();
    loop {
        let need = match path.last_mut().map(|visit| (visit.needs.pop(), visit.reached_by.ty)) {
            Some((Some(need), _)) => need,
            Some((None, id)) => {
                path.pop();
                states[id.0] = State::Done;
                order.push(id);
                continue;
            }
            None => match starts.next() {
                Some(ty) => Need { ty, span: None, inner: false },
                None => return order,
            },
        };
        let span = need.span.or_else(|| path.last()?.span);
        let inner_depth = match path.last() {
            Some(last) if !need.inner => last.inner_depth,
            _ => path.len(),
        };
        match states[need.ty.0] {
            State::Done => {}
            State::Visiting { depth } => {
                diagnostics.extend(span.map(|span| cycle(span, inner_depth > depth)));
            }
            State::Waiting => {
                states[need.ty.0] = State::Visiting { depth: path.len() };
                let needs = needs(pass, need.ty);
                path.push(Visit { reached_by: need, needs, span, inner_depth });
            }
        }
    }
}

fn cycle(span: Span, through_component: bool) -> Diagnostic {
    if through_component {
        let message = "this constraint applies itself to a component";
        Diagnostic::new(Code::UncheckedConstraint, message, span, "not checked at every depth")
    } else {
        let message = "the values of this type are defined by themselves";
        Diagnostic::new(Code::CircularConstraint, message, span, "leads back to this constraint")
    }
}

fn needs(pass: &Pass, id: TypeId) -> Vec<Need> {
    let node = &pass.schema[id];
    let mut needs = Vec::new();
    // The type in a constraint on an open type is that of the value, and no subtype.
    if !matches!(pass.kind(id), Kind::Open(_) | Kind::SetAside(_) | Kind::Error) {
        node.subtypes.iter().for_each(|subtype| collect_subtype(subtype, false, &mut needs));
    }
    needs.extend(parent(&node.kind).map(|ty| Need { ty, span: None, inner: false }));
    needs
}

fn collect_subtype(subtype: &Subtype, inner: bool, needs: &mut Vec<Need>) {
    for elements in std::iter::once(&subtype.root).chain(&subtype.additions) {
        collect(elements, inner, needs);
    }
}

fn collect(elements: &Elements, inner: bool, needs: &mut Vec<Need>) {
    match &elements.kind {
        ElementsKind::Includes(ty) => {
            needs.push(Need { ty: *ty, span: Some(elements.span), inner })
        }
        ElementsKind::Union(parts) | ElementsKind::Intersection(parts) => {
            parts.iter().for_each(|part| collect(part, inner, needs));
        }
        ElementsKind::Except(kept, excluded) => {
            collect(kept, inner, needs);
            collect(excluded, inner, needs);
        }
        ElementsKind::Size(subtype) | ElementsKind::From(subtype) => {
            collect_subtype(subtype, inner, needs);
        }
        ElementsKind::Item(subtype) => collect_subtype(subtype, true, needs),
        ElementsKind::Components { components, .. } => {
            for subtype in components.iter().filter_map(|component| component.subtype.as_ref()) {
                collect_subtype(subtype, true, needs);
            }
        }
        ElementsKind::All
        | ElementsKind::Unchecked
        | ElementsKind::Value(_)
        | ElementsKind::Range(..)
        | ElementsKind::Pattern(_)
        | ElementsKind::Settings(_) => {}
    }
}
