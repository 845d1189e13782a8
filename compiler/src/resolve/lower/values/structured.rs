//! Values of SEQUENCE, SET and the list types (X.680 25.18, 26.3, 27.7).

use std::collections::HashSet;

use asn1c_rs_grammar::{Span, ast};
use asn1c_rs_runtime::Extensions;

use crate::diagnostic::Code;
use crate::model::{Component, Kind, List, Presence, TypeId, Value};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::{Job, Resolver};

impl<'a> Resolver<'a> {
    pub(super) fn list_value(
        &mut self,
        block: ast::Block,
        list: List,
        at: Context,
    ) -> Option<Value> {
        let items = self.items(block)?.iter().map(|item| {
            let written = match &item.values[..] {
                [name, rest @ ..]
                    if !rest.is_empty()
                        && name.as_name().map(|it| &it.text) == list.item_name.as_ref() =>
                {
                    rest
                }
                all => all,
            };
            let is_bare = written.len() == item.values.len();
            let written = self.joined(written)?;
            let value = self.value(written, list.item, at)?;
            if let Some(name) = list.item_name.as_ref().filter(|_| is_bare) {
                let message = format!("items must begin with `{name}` (X.680 26.12, 28.5)");
                self.irregular_value(block.span, message, "an item has no identifier");
            }
            Some(value)
        });
        let items: Vec<_> = items.collect();
        items.into_iter().collect::<Option<_>>().map(Value::List)
    }

    pub(super) fn record_value(
        &mut self,
        block: ast::Block,
        base: TypeId,
        at: Context,
    ) -> Option<Value> {
        let items = self.items(block)?;
        let names = items.iter().filter_map(|item| item.values.first()?.as_name());
        let record = self.notation_type(base, names)?;
        let places = self.component_values(items, record, block.span, at)?;
        let places =
            if record == base { places } else { self.encoded_external(places, block.span)? };
        Some(self.without_defaults(places, base))
    }

    /// The value of each component of `record` that `items` give.
    pub(super) fn component_values(
        &mut self,
        items: &'a [ast::ListItem],
        record: TypeId,
        span: Span,
        at: Context,
    ) -> Option<Vec<Option<Value>>> {
        let is_ordered = matches!(self.schema[record].kind, Kind::Sequence(_));
        let count = self.components(record)?.len();
        self.expand(count, span)?;
        let (mut places, mut given) = (vec![None; count], vec![false; count]);
        let (mut next, mut all_named, mut all_read) = (0, true, true);
        for item in items {
            let Some((index, ty, written)) = self.named_value(item, record, next) else {
                all_named = false;
                continue;
            };
            let is_repeated = std::mem::replace(&mut given[index], true);
            if is_repeated || is_ordered && index < next {
                let fault = if is_repeated { "is given twice" } else { "is out of order" };
                let message = format!("`{}` {fault}", self.components(record)?[index].name);
                all_read = self
                    .fail::<()>(Code::InvalidValue, message, item.span, "this component")
                    .is_some();
            }
            next = index + 1;
            places[index] = self.value(written, ty, at);
            all_read &= places[index].is_some();
        }
        if all_named {
            self.check_required(record, &given, span)?;
            if is_ordered && let Some(name) = skipped_addition(self.components(record)?, &given) {
                let message = format!("a value with a later addition needs `{name}` (X.680 25.15)");
                self.irregular_value(span, message, "no version of the type has this value");
            }
        }
        (all_named && all_read).then_some(places)
    }

    /// The component that `item` is for, which is at or after `next` if it has no identifier.
    fn named_value(
        &mut self,
        item: &'a ast::ListItem,
        record: TypeId,
        next: usize,
    ) -> Option<(usize, TypeId, &'a ast::Value)> {
        if let [first, rest @ ..] = &item.values[..]
            && let (Some(name), [_, ..]) = (first.as_name(), rest)
        {
            let (index, ty) = self.component(record, name)?;
            return Some((index, ty, self.joined(rest)?));
        }
        let mut later = self.components(record)?.iter().enumerate().skip(next);
        match later.find(|(_, it)| self.nodes[it.ty.0].is_unnamed).map(|(index, it)| (index, it.ty))
        {
            Some((index, ty)) => Some((index, ty, self.joined(&item.values)?)),
            None => {
                self.invalid(item.span, "expected the identifier of a component, then its value")
            }
        }
    }

    /// An addition may be missing, as from an earlier version, but not from a group that is there.
    pub(super) fn check_required(
        &mut self,
        record: TypeId,
        given: &[bool],
        span: Span,
    ) -> Option<()> {
        let components = || self.components(record).unwrap_or_default().iter().zip(given);
        let slots: HashSet<_> =
            components().filter(|it| *it.1).filter_map(|it| Some(it.0.addition?.slot)).collect();
        let is_required = |it: &Component| {
            matches!(it.presence, Presence::Required)
                && it.addition.is_none_or(|it| slots.contains(&it.slot))
        };
        let missing = components().filter(|&(it, given)| !given && is_required(it));
        let missing: Vec<_> = missing.map(|(it, _)| format!("`{}`", it.name)).collect();
        if missing.is_empty() {
            return Some(());
        }
        let message =
            format!("a value of {} lacks {}", self.type_phrase(record), missing.join(", "));
        self.fail(Code::InvalidValue, message, span, "incomplete")
    }

    /// The value of `record` with these components. One at its default is the same as none.
    pub(super) fn without_defaults(
        &mut self,
        mut places: Vec<Option<Value>>,
        record: TypeId,
    ) -> Value {
        let nodes: Vec<_> =
            self.components(record).unwrap_or_default().iter().map(|it| it.ty).collect();
        for (place, ty) in places.iter_mut().zip(nodes) {
            // A default that has its own component within it differs from that part.
            if place.is_some()
                && !self.is_in_progress(Job::Default(ty))
                && *place == self.default_value(ty)
            {
                *place = None;
            }
        }
        Value::Record(places, Extensions::new())
    }
}

/// The first required addition that is missing although a later one is `given`.
fn skipped_addition<'c>(components: &'c [Component], given: &[bool]) -> Option<&'c str> {
    let parts = || components.iter().zip(given);
    let last = parts().rposition(|(it, &given)| given && it.addition.is_some())?;
    let (skipped, _) = parts().take(last).find(|&(it, &given)| {
        !given
            && matches!(it.presence, Presence::Required)
            && it.addition.is_some_and(|addition| !addition.grouped)
    })?;
    Some(&skipped.name)
}
