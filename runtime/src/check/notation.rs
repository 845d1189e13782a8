//! Rules in ASN.1's notation, for errors. Long ones are cut short.

use core::fmt::{self, Display, Formatter};

use super::domain::WriteRule;
use super::{Comparison, Rule, TimePart};
use crate::descriptor::{Bounds, Kind, Shape, Ty};
use crate::{BitString, OctetString};

/// How many members of a list are shown.
const MOST_MEMBERS: usize = 12;
/// How many characters or octets of a string are shown.
const MOST_CHARACTERS: usize = 64;

/// A rule on a value of some type.
#[derive(Clone, Copy)]
pub(super) struct Notation<'a> {
    rule: &'a Rule,
    ty: Ty,
    shape: Option<&'a Shape>,
    write_rule: WriteRule,
}

impl<'a> Notation<'a> {
    pub(super) fn new(rule: &'a Rule, ty: Ty, write_rule: WriteRule) -> Self {
        Self { rule, ty, shape: None, write_rule }
    }

    pub(super) fn with_shape(self, shape: &'a Shape) -> Self {
        Self { shape: Some(shape), ..self }
    }

    fn operand(self, f: &mut Formatter<'_>, rule: &'a Rule) -> fmt::Result {
        let operand = Self { rule, ..self };
        match rule {
            Rule::All(_) | Rule::Any(_) | Rule::Integer([_, _, ..]) => write!(f, "({operand})"),
            _ => operand.fmt(f),
        }
    }

    /// The name and type of a component. A descriptor covers one level, so deeper ones have none.
    fn component(self, index: usize) -> Option<(&'static str, Ty)> {
        match self.ty.kind {
            Kind::Text(_) => Some((TimePart::NAMES.get(index)?, self.ty)),
            _ => self.shape?.fields.get(index).map(|field| (field.name, field.ty)),
        }
    }

    fn components(
        self,
        f: &mut Formatter<'_>,
        index: usize,
        then: impl Fn(&mut Formatter<'_>, Ty) -> fmt::Result,
    ) -> fmt::Result {
        f.write_str("WITH COMPONENTS {...")?;
        if let Some((name, ty)) = self.component(index) {
            write!(f, ", {name} ")?;
            then(f, ty)?;
        }
        f.write_str("}")
    }
}

impl Display for Notation<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let inner = |rule, ty| Self::new(rule, ty, self.write_rule);
        let item = |rule| inner(rule, self.ty.item.map_or(self.ty, |item| item.ty));
        match *self.rule {
            Rule::All([]) => f.write_str("any value"),
            Rule::Any([]) => f.write_str("no value"),
            Rule::All(rules) => list(f, rules, " ^ ", |f, rule| self.operand(f, rule)),
            Rule::Any(rules) => list(f, rules, " | ", |f, rule| self.operand(f, rule)),
            Rule::Not(&Rule::Present(index)) => {
                self.components(f, index, |f, _| f.write_str("ABSENT"))
            }
            Rule::Not(rule) => f.write_str("ALL EXCEPT ").and_then(|()| self.operand(f, rule)),
            Rule::Present(index) => self.components(f, index, |f, _| f.write_str("PRESENT")),
            Rule::Component(index, rule) => {
                self.components(f, index, |f, ty| write!(f, "({})", inner(rule, ty)))
            }
            Rule::Each(rule) => write!(f, "WITH COMPONENT ({})", item(rule)),
            Rule::Item(index, rule) => write!(f, "({}) as item {index}", item(rule)),
            Rule::Count(count, rule) => write!(f, "({}) as {count} of the items", item(rule)),
            Rule::Boolean(value) => f.write_str(if value { "TRUE" } else { "FALSE" }),
            Rule::Enumerated(name, _) => f.write_str(name),
            Rule::Integer(values) => write!(f, "{}", ranges(values)),
            Rule::Size(sizes) => write!(f, "SIZE ({})", ranges(sizes)),
            Rule::Bits(octets, _) | Rule::Octets(octets) if octets.len() > MOST_CHARACTERS => {
                f.write_str("one particular string")
            }
            Rule::Bits(octets, len) => write!(f, "{:?}", BitString::from_static(octets, len)),
            Rule::Octets(octets) => write!(f, "{:?}", OctetString::from_static(octets)),
            Rule::Identifier(dotted, _) => f.write_str(dotted),
            _ => (self.write_rule)(f, self.rule),
        }
    }
}

pub(super) fn compared(
    f: &mut Formatter<'_>,
    comparison: Comparison,
    other: &dyn Display,
) -> fmt::Result {
    match comparison {
        Comparison::Below => write!(f, "MIN..<{other}"),
        Comparison::AtMost => write!(f, "MIN..{other}"),
        Comparison::Equal => other.fmt(f),
        Comparison::AtLeast => write!(f, "{other}..MAX"),
        Comparison::Above => write!(f, "{other}<..MAX"),
    }
}

fn ranges(ranges: &[Bounds]) -> impl Display {
    fmt::from_fn(move |f| list(f, ranges, " | ", |f, range| range.fmt(f)))
}

pub(super) fn list<'a, T>(
    f: &mut Formatter<'_>,
    members: &'a [T],
    separator: &str,
    write: impl Fn(&mut Formatter<'_>, &'a T) -> fmt::Result,
) -> fmt::Result {
    for (index, member) in members.iter().enumerate() {
        f.write_str(if index == 0 { "" } else { separator })?;
        if index == MOST_MEMBERS {
            return write!(f, "{} more", members.len() - index);
        }
        write(f, member)?;
    }
    Ok(())
}

/// A string in quotes, without a character that could act on a terminal.
pub(super) struct Quoted<'a>(pub(super) &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut characters = self.0.chars();
        f.write_str("\"")?;
        characters.by_ref().take(MOST_CHARACTERS).try_for_each(|character| match character {
            '"' => f.write_str("\"\""),
            '\\' | '\'' => character.fmt(f),
            _ => character.escape_debug().fmt(f),
        })?;
        f.write_str(if characters.next().is_some() { "\"..." } else { "\"" })
    }
}
