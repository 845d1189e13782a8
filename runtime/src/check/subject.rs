//! Rules on values without components or items.

use core::fmt;

use super::logic::{Candidate, Mode};
use super::notation::Notation;
use super::{Domain, Rule};
use crate::codec::Context;
use crate::descriptor::{Bounds, Ty};
use crate::message::{Plain, Signed};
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

/// Fails unless the rule of `ty`, if it has one, holds of `subject`.
#[inline(always)]
pub(crate) fn simple(subject: Subject<'_>, ty: Ty, context: &mut Context) -> Result<()> {
    let (Some(rule), Some(domain)) = (ty.constraints.rule, ty.domain) else { return Ok(()) };
    // Every string of an XML schema comes this way.
    if let (Rule::Alphabet(alphabet), Subject::Text(text)) = (rule, subject)
        && alphabet.spans(text)
    {
        return Ok(());
    }
    (domain.enforce)(Simple { ty, domain, subject }, rule, context)
}

pub(super) struct Simple<'a> {
    pub(super) ty: Ty,
    pub(super) domain: &'static Domain,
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
            _ => (self.domain.meets)(self, rule, mode)?,
        })
    }

    #[cold]
    fn violation(&self, rule: &Rule) -> Error {
        let found = fmt::from_fn(|f| match (rule, self.subject, self.size()) {
            (Rule::Size(_), _, Some(size)) => write!(f, "{}", Plain(size)),
            (_, Subject::Null, _) => f.write_str("NULL"),
            (_, Subject::Boolean(value), _) => f.write_str(if value { "TRUE" } else { "FALSE" }),
            (_, Subject::Integer(value), _)
                if let octets = value.to_signed_bytes_be()
                    && Signed(&octets).is_readable() =>
            {
                write!(f, "{}", Signed(&octets))
            }
            (_, Subject::Enumerated(number), _) => {
                write!(f, "the item numbered {}", Signed(&number.to_be_bytes()))
            }
            (_, Subject::Unknown, _) => f.write_str("an unknown extension"),
            _ => (self.domain.write_found)(f, rule, self.subject),
        });
        let expected = Notation::new(rule, self.ty, self.domain.write_rule);
        Error::constraint(format_args!("expected {expected}, found {found}"))
    }
}
