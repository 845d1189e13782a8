//! A recursive type must have a value that ends (X.680 3.8, recursive definitions).

use asn1c_rs_runtime::Integer;

use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, Presence, Schema, TypeId};
use crate::resolve::passes::tags::Nesting;

/// Reports each cycle that no value can leave, and not the types that merely use one.
pub(super) fn check(schema: &Schema, nesting: &Nesting, found: &mut Vec<Diagnostic>) {
    let needs: Vec<_> = schema.type_ids().map(|id| Needs::of(schema, nesting, id)).collect();
    let endless = endless_nodes(&needs);
    let mut seen = vec![false; needs.len()];
    let next = |id: &TypeId| needs[id.0].parts.iter().copied().find(|part| endless[part.0]);
    for start in schema.type_ids().filter(|id| endless[id.0]) {
        let path: Vec<_> = std::iter::successors(Some(start), next)
            .take_while(|id| !std::mem::replace(&mut seen[id.0], true))
            .collect();
        let after = path.last().and_then(next);
        if let Some(entry) = path.iter().position(|&id| Some(id) == after) {
            found.extend(report(schema, &path[entry..]));
        }
    }
}

/// The nodes of which a value of one node must hold a value.
struct Needs {
    parts: Vec<TypeId>,
    /// How many of them: one for a CHOICE, otherwise all.
    count: usize,
}

impl Needs {
    fn of(schema: &Schema, nesting: &Nesting, id: TypeId) -> Self {
        let node = &schema[id];
        let mut parts = match &node.kind {
            Kind::Reference(target) => vec![*target],
            Kind::Containing(containing) => vec![containing.contained],
            Kind::Sequence(record) | Kind::Set(record) => (record.components.iter())
                .filter(|it| it.addition.is_none() && matches!(it.presence, Presence::Required))
                .map(|it| it.ty)
                .collect(),
            Kind::Choice(record) if !nesting.reach(id).faulty => {
                let parts: Vec<_> = record.components.iter().map(|it| it.ty).collect();
                return Self { count: parts.len().min(1), parts };
            }
            _ => Vec::new(),
        };
        if let Kind::SequenceOf(list) | Kind::SetOf(list) = &schema[nesting.base(id)].kind
            && node.constraints.permitted.min.as_ref().is_some_and(|min| *min > Integer::from(0))
        {
            parts.push(list.item);
        }
        Self { count: parts.len(), parts }
    }
}

/// Spreads "has a value" upwards from the nodes that need nothing; the rest have none.
fn endless_nodes(needs: &[Needs]) -> Vec<bool> {
    let mut users = vec![Vec::new(); needs.len()];
    for (user, need) in needs.iter().enumerate() {
        for part in &need.parts {
            users[part.0].push(user);
        }
    }
    let mut missing: Vec<_> = needs.iter().map(|need| need.count).collect();
    let mut ready: Vec<_> = (0..needs.len()).filter(|&node| missing[node] == 0).collect();
    while let Some(node) = ready.pop() {
        for &user in &users[node] {
            if missing[user] == 1 {
                ready.push(user);
            }
            missing[user] = missing[user].saturating_sub(1);
        }
    }
    missing.into_iter().map(|count| count > 0).collect()
}

/// Names the cycle after its first definition, and points at the node that closes it.
fn report(schema: &Schema, cycle: &[TypeId]) -> Option<Diagnostic> {
    let previous = cycle.iter().cycle().skip(cycle.len().saturating_sub(1));
    let (node, closing) = (cycle.iter().zip(previous))
        .map(|(&id, &previous)| (&schema[id], &schema[previous]))
        .min_by_key(|(node, _)| (node.definition.is_none(), node.module, node.span.start))?;
    let name = node.definition.as_ref().map_or(&node.xml_name, |definition| &definition.name);
    let message = format!("`{name}` has no finite value");
    let label = format!("every `{name}` needs another one here");
    Some(
        Diagnostic::new(Code::NoFiniteValue, message, closing.span, label)
            .related(node.span, format!("`{name}` is defined here"))
            .repaired("it is kept, and no message can hold one"),
    )
}
