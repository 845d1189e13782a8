//! Named numbers, named bits and enumeration items (X.680 19, 20 and 22).

use std::collections::{HashMap, HashSet};
use std::fmt::Display;
use std::ops::RangeInclusive;

use asn1c_rs_grammar::ast;
use asn1c_rs_runtime::Integer;

use super::core;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Enumeration, Kind, NamedNumber, TypeId};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;

/// A name that is still to get its number.
fn named(name: &ast::Name, doc: Option<&String>) -> NamedNumber {
    NamedNumber {
        name: name.text.clone(),
        number: Integer::default(),
        doc: doc.cloned(),
        span: name.span,
    }
}

impl<'a> Resolver<'a> {
    /// The number of `what`, which must be in `range`.
    pub(super) fn bounded_number<T: TryFrom<Integer> + PartialOrd + Display>(
        &mut self,
        value: &'a ast::Value,
        range: RangeInclusive<T>,
        what: &str,
        context: Context,
    ) -> Option<T> {
        let number = T::try_from(self.integer(value, context)?).ok();
        number.filter(|number| range.contains(number)).or_else(|| {
            let (least, most) = range.into_inner();
            let message = format!("the number of {what} must be from {least} to {most}");
            self.fail(Code::InvalidNumber, message, value.span, "out of range")
        })
    }

    /// The named numbers in the notation of `base`.
    pub(crate) fn written_numbers(&self, base: TypeId) -> &'a [ast::NamedNumber] {
        match self.nodes[base.0].written.map(|ty| &core(ty).kind) {
            Some(ast::TypeKind::Integer(names)) => names,
            _ => &[],
        }
    }

    /// Named numbers are no part of the shape, since a value of the type itself may give one.
    pub(crate) fn finish_named_numbers(&mut self, id: TypeId, at: Context) {
        let names = self.written_numbers(id);
        self.check_distinct(names.iter().map(|it| &it.name));
        let numbers: Vec<_> = names.iter().map(|it| self.integer(&it.value, at)).collect();
        let numbers = self
            .distinct_numbers(names.iter().map(|it| named(&it.name, it.doc.as_ref())).zip(numbers));
        if let Kind::Integer(names) = &mut self.schema[id].kind {
            *names = numbers;
        }
    }

    pub(super) fn named_bits(
        &mut self,
        names: &'a [ast::NamedNumber],
        at: Context,
    ) -> Vec<NamedNumber> {
        self.check_distinct(names.iter().map(|it| &it.name));
        let bits = names.iter().map(|it| self.bounded_number(&it.value, 0..=u16::MAX, "a bit", at));
        let bits: Vec<_> = bits.collect();
        self.distinct_numbers(
            names
                .iter()
                .zip(bits)
                .map(|(it, bit)| (named(&it.name, it.doc.as_ref()), bit.map(Integer::from))),
        )
    }

    /// Gives each name its number, and reports those that share one. A name whose number has a
    /// fault stays, so that its uses are no further faults.
    fn distinct_numbers(
        &mut self,
        names: impl Iterator<Item = (NamedNumber, Option<Integer>)>,
    ) -> Vec<NamedNumber> {
        let mut seen = HashMap::new();
        let check = |(mut item, number): (NamedNumber, Option<Integer>)| {
            let Some(number) = number else {
                self.lacks_numbers = true;
                return item;
            };
            let first = *seen.entry(number.clone()).or_insert(item.span);
            if first != item.span {
                let message =
                    format!("`{}` and `{}` are both {number}", self.excerpt(first), item.name);
                let error =
                    Diagnostic::new(Code::DuplicateNumber, message, item.span, "the same number");
                self.report(error.related(first, "first used here"));
            }
            item.number = number;
            item
        };
        names.map(check).collect()
    }

    /// Numbers the items as X.680 20.3 to 20.6 say.
    pub(super) fn enumeration(&mut self, body: &'a ast::Enumeration, at: Context) -> Enumeration {
        let all = || body.root.iter().chain(&body.additions);
        self.check_distinct(all().map(|item| &item.name));
        let mut number = |value| self.bounded_number(value, i64::MIN..=i64::MAX, "an item", at);
        let written: Vec<_> = all().map(|item| item.value.as_ref().map(&mut number)).collect();
        let (root, additions) = written.split_at(body.root.len());

        let mut taken: HashSet<i64> = root.iter().flatten().flatten().copied().collect();
        let mut free = (0..=i64::MAX).filter(|number| !taken.contains(number));
        let mut numbers: Vec<_> = root.iter().map(|it| it.unwrap_or_else(|| free.next())).collect();
        taken.extend(numbers.iter().flatten());

        let mut previous: Option<i64> = None;
        for (item, written) in body.additions.iter().zip(additions) {
            let least = previous.map_or(Some(0), |it| it.checked_add(1));
            let next = || (least?..=i64::MAX).find(|number| !taken.contains(number));
            let number = written.unwrap_or_else(next);
            if number.map_or(written.is_none(), |it| previous.is_some_and(|last| it < last)) {
                let message = "an added item must have a greater number than those added before it";
                self.report(Diagnostic::new(
                    Code::InvalidNumber,
                    message,
                    item.name.span,
                    "out of order",
                ));
            }
            previous = number.or(previous);
            numbers.push(number);
        }

        let items = self.distinct_numbers(all().zip(numbers).map(|(item, number)| {
            (named(&item.name, item.doc.as_ref()), number.map(Integer::from))
        }));
        let is_extensible =
            body.marker.is_some() || self.module_syntax(self.module_of(at)).extensibility_implied;
        Enumeration { items, extension_start: is_extensible.then_some(body.root.len()) }
    }
}
