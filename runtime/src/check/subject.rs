//! Rules on values without components or items.

use core::fmt;

use super::alphabet::Character;
use super::logic::{Candidate, Mode};
use super::notation::{Notation, Quoted};
use super::{
    Rule, compare_reals, compare_times, has_real_parts, has_time_property, has_time_settings,
    time_part,
};
use crate::codec::Context;
use crate::descriptor::{Bounds, Ty};
use crate::value::Text;
use crate::{BitString, Error, Integer, Real, Result};

/// A value without components or items.
#[derive(Clone, Copy)]
pub(crate) enum Subject<'a> {
    Null,
    Boolean(bool),
    Integer(&'a Integer),
    /// The number of the item.
    Enumerated(i64),
    Real(&'a Real),
    Bits(&'a BitString),
    /// An OCTET STRING, or the contents octets of an object identifier.
    Octets(&'a [u8]),
    Text(&'a Text),
    /// A list, of which only the size matters.
    Size(usize),
    /// An enumeration item of a later version.
    Unknown,
}

/// Fails unless `rule` holds of `subject`, a value of `ty`.
#[inline]
pub(crate) fn simple(
    ty: Ty,
    rule: &Rule,
    subject: Subject<'_>,
    context: &mut Context,
) -> Result<()> {
    // Every string of an XML schema comes this way.
    if let (Rule::Alphabet(alphabet), Subject::Text(text)) = (rule, subject)
        && alphabet.spans(text)
    {
        return Ok(());
    }
    let verdict = Simple { ty, subject }.satisfies(rule, Mode::Required);
    verdict.map(drop).or_else(|violation| context.violated(violation))
}

pub(super) struct Simple<'a> {
    pub(super) ty: Ty,
    pub(super) subject: Subject<'a>,
}

impl Simple<'_> {
    fn has_named_bits(&self) -> bool {
        !self.ty.names.is_empty()
    }

    fn size(&self) -> Option<usize> {
        match self.subject {
            Subject::Bits(bits) if self.has_named_bits() => Some(bits.trimmed_len()),
            Subject::Bits(bits) => Some(bits.len()),
            Subject::Octets(octets) => Some(octets.len()),
            Subject::Text(text) => Some(text.char_count()),
            Subject::Size(size) => Some(size),
            _ => None,
        }
    }

    fn has_size(&self, sizes: &[Bounds]) -> bool {
        self.size().is_some_and(|size| match self.subject {
            Subject::Bits(_) if self.has_named_bits() => {
                sizes.last().is_some_and(|last| last.max_size().is_none_or(|max| size <= max))
            }
            _ => sizes.iter().any(|sizes| sizes.contains(size as i128)),
        })
    }
}

impl Candidate for Simple<'_> {
    fn meets(&mut self, rule: &Rule, mode: Mode) -> Result<bool> {
        Ok(match (*rule, self.subject) {
            (Rule::Size(sizes), _) => self.has_size(sizes),
            (Rule::Boolean(expected), Subject::Boolean(value)) => value == expected,
            (Rule::Enumerated(_, expected), Subject::Enumerated(number)) => number == expected,
            (Rule::Integer(ranges), Subject::Integer(value)) => {
                ranges.iter().any(|range| range.contains_integer(value))
            }
            (Rule::Bits(octets, len), Subject::Bits(bits)) => {
                self.size() == Some(len) && bits.as_bytes().starts_with(octets)
            }
            (Rule::Octets(expected) | Rule::Identifier(_, expected), Subject::Octets(octets)) => {
                octets == expected
            }
            (Rule::Real(comparison, other), Subject::Real(real)) => {
                comparison.admits(compare_reals(real, other))
            }
            (Rule::RealParts(base, bounds), Subject::Real(real)) => {
                let [mantissa, exponent] =
                    bounds.map(|it| [it.min.to_integer(), it.max.to_integer()]);
                has_real_parts(real, base, mantissa, exponent)
            }
            (Rule::Text(expected), Subject::Text(text)) => text.as_bytes() == expected.as_bytes(),
            (Rule::Alphabet(alphabet), Subject::Text(text)) => {
                alphabet.spans(text) || alphabet.stranger(text.as_str()).is_none()
            }
            (Rule::Pattern(pattern), Subject::Text(text)) => pattern.matches(text.as_str()),
            (Rule::Time(comparison, other), Subject::Text(text)) => {
                compare_times(text.as_str(), other).is_some_and(|order| comparison.admits(order))
            }
            (Rule::Settings(list), Subject::Text(text)) => has_time_settings(text.as_str(), list),
            (Rule::Property(name), Subject::Text(text)) => has_time_property(text.as_str(), name),
            (Rule::Present(part), Subject::Text(text)) => time_part(text.as_str(), part).is_some(),
            (Rule::Component(part, rule), Subject::Text(text)) => {
                match time_part(text.as_str(), part) {
                    Some(number) => Simple { ty: self.ty, subject: Subject::Integer(&number) }
                        .satisfies(rule, mode.tentative())?,
                    None => true,
                }
            }
            _ => false,
        })
    }

    #[cold]
    fn violation(&self, rule: &Rule) -> Error {
        let found = fmt::from_fn(|f| match (rule, self.subject, self.size()) {
            (Rule::Size(_), _, Some(size)) => write!(f, "{size}"),
            (Rule::Alphabet(alphabet), Subject::Text(text), _) => (alphabet
                .stranger(text.as_str()))
            .map_or(Ok(()), |stranger| write!(f, "{}", Character(stranger.into()))),
            (_, Subject::Null, _) => f.write_str("NULL"),
            (_, Subject::Boolean(value), _) => f.write_str(if value { "TRUE" } else { "FALSE" }),
            (_, Subject::Integer(value), _) if value.bit_length() <= 256 => write!(f, "{value}"),
            (_, Subject::Enumerated(number), _) => write!(f, "the item numbered {number}"),
            (_, Subject::Text(text), _) => write!(f, "{}", Quoted(text.as_str())),
            (_, Subject::Unknown, _) => f.write_str("an unknown extension"),
            _ => f.write_str("another value"),
        });
        Error::constraint(format_args!("expected {}, found {found}", Notation::new(rule, self.ty)))
    }
}
