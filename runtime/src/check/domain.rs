//! The rules that only some kinds of value have. A descriptor refers to those of its own kind, and
//! only if it has a rule, so a program links no others.

use core::fmt::{self, Display, Formatter};

use super::alphabet::Character;
use super::logic::{Candidate, Mode};
use super::notation::{Quoted, compared};
use super::subject::{Simple, Subject};
use super::{
    Rule, compare_reals, compare_times, has_real_parts, has_time_property, has_time_settings,
    time_part,
};
use crate::Result;
use crate::codec::Context;
use crate::descriptor::Kind;

/// Writes a rule in ASN.1's notation, if it is one of some domain's own.
pub(super) type WriteRule = fn(&mut Formatter<'_>, &Rule) -> fmt::Result;

/// How the rules on one kind of value are tested and shown.
#[derive(Debug)]
pub struct Domain {
    /// Fails unless the rule holds. It is the same for all, and is here to be linked with them.
    pub(super) enforce: fn(Simple<'_>, &Rule, &mut Context) -> Result<()>,
    /// Whether one of the domain's own rules holds.
    pub(super) meets: fn(&Simple<'_>, &Rule, Mode) -> Result<bool>,
    pub(super) write_rule: WriteRule,
    /// Writes what a value has that a rule does not allow.
    pub(super) write_found: fn(&mut Formatter<'_>, &Rule, Subject<'_>) -> fmt::Result,
}

impl Domain {
    /// The kinds that have only the rules which [`Simple`] knows itself.
    pub(super) const PLAIN: Self = Self {
        enforce: |mut value, rule, context| {
            let verdict = value.satisfies(rule, Mode::Required);
            verdict.map(drop).or_else(|violation| context.violated(violation))
        },
        meets: |_, _, _| Ok(false),
        write_rule: |f, _| f.write_str("a value of another type"),
        write_found: |f, _, _| f.write_str("another value"),
    };
    pub(super) const REAL: Self =
        Self { meets: real_meets, write_rule: write_real_rule, ..Self::PLAIN };
    const TEXT: Self = Self {
        meets: text_meets,
        write_rule: write_text_rule,
        write_found: write_text,
        ..Self::PLAIN
    };
    const TIME: Self = Self { meets: time_meets, ..Self::TEXT };

    /// The domain of the values of `kind`.
    #[inline(always)]
    pub(crate) const fn of(kind: Kind) -> &'static Self {
        match kind {
            Kind::Real => &Self::REAL,
            Kind::Text(kind) if kind.is_time() => &Self::TIME,
            Kind::Text(_) => &Self::TEXT,
            _ => &Self::PLAIN,
        }
    }
}

fn real_meets(value: &Simple<'_>, rule: &Rule, _: Mode) -> Result<bool> {
    let Subject::Real(real) = value.subject else { return Ok(false) };
    Ok(match *rule {
        Rule::Real(comparison, other) => comparison.admits(compare_reals(real, other)),
        Rule::RealParts(base, bounds) => {
            let [mantissa, exponent] = bounds.map(|it| [it.min.to_integer(), it.max.to_integer()]);
            has_real_parts(real, base, mantissa, exponent)
        }
        _ => false,
    })
}

fn text_meets(value: &Simple<'_>, rule: &Rule, _: Mode) -> Result<bool> {
    let Subject::Text(text) = value.subject else { return Ok(false) };
    Ok(match *rule {
        Rule::Text(expected) => text.as_bytes() == expected.as_bytes(),
        Rule::Alphabet(alphabet) => {
            alphabet.spans(text) || alphabet.stranger(text.as_str()).is_none()
        }
        Rule::Pattern(pattern) => pattern.matches(text.as_str()),
        _ => false,
    })
}

fn time_meets(value: &Simple<'_>, rule: &Rule, mode: Mode) -> Result<bool> {
    let Subject::Text(text) = value.subject else { return Ok(false) };
    let time = text.as_str();
    Ok(match *rule {
        Rule::Time(comparison, other) => {
            compare_times(time, other).is_some_and(|order| comparison.admits(order))
        }
        Rule::Settings(list) => has_time_settings(time, list),
        Rule::Property(name) => has_time_property(time, name),
        Rule::Present(part) => time_part(time, part).is_some(),
        Rule::Component(part, rule) => match time_part(time, part) {
            Some(number) => Simple { subject: Subject::Integer(&number), ..*value }
                .satisfies(rule, mode.tentative())?,
            None => true,
        },
        _ => text_meets(value, rule, mode)?,
    })
}

/// For a rule on components or items, which may be of any kind.
pub(super) fn write_any_rule(f: &mut Formatter<'_>, rule: &Rule) -> fmt::Result {
    match rule {
        Rule::Real(..) | Rule::RealParts(..) => write_real_rule(f, rule),
        _ => write_text_rule(f, rule),
    }
}

fn write_real_rule(f: &mut Formatter<'_>, rule: &Rule) -> fmt::Result {
    match *rule {
        Rule::Real(comparison, other) => compared(f, comparison, other),
        Rule::RealParts(base, [mantissa, exponent]) => write!(
            f,
            "WITH COMPONENTS {{mantissa ({mantissa}), base ({base}), exponent ({exponent})}}"
        ),
        _ => (Domain::PLAIN.write_rule)(f, rule),
    }
}

fn write_text_rule(f: &mut Formatter<'_>, rule: &Rule) -> fmt::Result {
    match *rule {
        Rule::Alphabet(alphabet) => write!(f, "FROM ({alphabet})"),
        Rule::Text(text) => Quoted(text).fmt(f),
        Rule::Pattern(pattern) => write!(f, "PATTERN {}", Quoted(pattern.source)),
        Rule::Time(comparison, other) => compared(f, comparison, &Quoted(other)),
        Rule::Settings(list) => write!(f, "SETTINGS \"{list}\""),
        Rule::Property(name) => write!(f, "a time with the property {name}"),
        _ => (Domain::PLAIN.write_rule)(f, rule),
    }
}

fn write_text(f: &mut Formatter<'_>, rule: &Rule, subject: Subject<'_>) -> fmt::Result {
    match (rule, subject) {
        (Rule::Alphabet(alphabet), Subject::Text(text)) => (alphabet.stranger(text.as_str()))
            .map_or(Ok(()), |stranger| Character(stranger.into()).fmt(f)),
        (_, Subject::Text(text)) => Quoted(text.as_str()).fmt(f),
        _ => (Domain::PLAIN.write_found)(f, rule, subject),
    }
}
