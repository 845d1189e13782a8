//! How much the parts of the model cost to copy and to print, for the limits on schemas.

use asn1c_rs_runtime::Integer;

use super::{
    Bounds, Component, Constraints, InstructionKind, NewName, Presence, Ranges, Rule, Value,
};

/// How many bytes of a string cost as much as a value of its own.
pub(crate) const BYTES_IN_ITEM: usize = 32;

/// How much a rule or a range costs, where an entry of a table costs 1.
const PART: usize = 8;

/// In items. A long number is slow to turn into digits, so it counts for more than its bytes.
fn number_size(bytes: usize) -> usize {
    bytes.saturating_sub(BYTES_IN_ITEM) / 2
}

fn integer_size(integer: &Integer) -> usize {
    number_size(integer.bit_length() / 8)
}

impl Value {
    /// In items, without the values within this one.
    pub(crate) fn own_size(&self) -> usize {
        1 + match self {
            Self::Integer(integer) => integer_size(integer),
            Self::Real(real) => real.parts().map_or(0, |(mantissa, ..)| integer_size(&mantissa)),
            Self::ObjectIdentifier(oid) => number_size(oid.contents().len()),
            Self::RelativeOid(oid) => number_size(oid.contents().len()),
            Self::Text(text) => text.as_bytes().len() / BYTES_IN_ITEM,
            Self::Octets(octets) => octets.len() / BYTES_IN_ITEM,
            Self::Bits(bits) => bits.as_bytes().len() / BYTES_IN_ITEM,
            Self::Encoded(raw) => raw.as_bytes().len() / BYTES_IN_ITEM,
            Self::Containing(string) => string.octets().map_or(0, <[_]>::len) / BYTES_IN_ITEM,
            Self::Record(places, _) => places.len(),
            _ => 0,
        }
    }

    /// In items.
    pub(crate) fn size(&self) -> usize {
        self.own_size()
            + match self {
                Self::Record(places, _) => places.iter().flatten().map(Self::size).sum(),
                Self::List(items) => items.iter().map(Self::size).sum(),
                Self::Choice(_, inner) | Self::Open(_, inner) => inner.size(),
                Self::Containing(string) => string.value().map_or(0, Self::size),
                _ => 0,
            }
    }
}

impl Component {
    /// About how many bytes a copy of the default takes; 0 if it is small, or there is none.
    pub(crate) fn default_size(&self) -> u32 {
        const SMALL: usize = 8;
        let Presence::Default(default) = &self.presence else { return 0 };
        let items = Some(default.value.size()).filter(|&items| items > SMALL).unwrap_or(0);
        u32::try_from(items * BYTES_IN_ITEM).unwrap_or(u32::MAX)
    }
}

impl InstructionKind {
    /// In items.
    pub(crate) fn size(&self) -> usize {
        let bytes = match self {
            Self::AnyAttributes(it) | Self::AnyElement(it) => {
                it.uris.iter().map(|uri| BYTES_IN_ITEM + uri.as_ref().map_or(0, String::len)).sum()
            }
            Self::DefaultForEmpty(_, written) => written.span.range().len(),
            Self::Name(NewName::Given(text)) | Self::PiOrComment(_, text) => text.len(),
            Self::ValueName(name, text) | Self::Text(name, text) => name.len() + text.len(),
            Self::Namespace(it) | Self::ValueNamespace(it) => {
                it.uri.len() + it.prefix.as_ref().map_or(0, String::len)
            }
            Self::Plain(_) | Self::Name(_) | Self::Whitespace(_) => 0,
        };
        1 + bytes / BYTES_IN_ITEM
    }
}

impl Bounds {
    fn cost(&self) -> usize {
        self.min.iter().chain(&self.max).map(|end| end.bit_length() / 8).sum()
    }
}

impl Ranges {
    /// As [`Rule::cost`].
    pub(crate) fn cost(&self) -> usize {
        self.parts().iter().map(|part| PART + part.cost()).sum()
    }
}

impl Rule {
    /// About how many numbers it takes to print.
    pub(crate) fn cost(&self) -> usize {
        PART + match self {
            Self::Integer(set) | Self::Size(set) | Self::Alphabet(set) => set.cost(),
            Self::Enumerated(name, _) => name.len(),
            Self::Bits(bits) => bits.as_bytes().len(),
            Self::Octets(octets) | Self::Identifier(_, octets) => octets.len(),
            Self::Text(text) | Self::Time(_, text) | Self::Settings(text) => text.len(),
            Self::Pattern(it) => it.source.len() + it.runs.len() + it.table.len(),
            Self::Real(_, real) => real.parts().map_or(0, |(it, ..)| it.bit_length() / 8),
            Self::RealParts(_, parts) => parts.iter().map(Bounds::cost).sum(),
            _ => self.children().iter().map(Self::cost).sum(),
        }
    }
}

impl Constraints {
    /// As [`Rule::cost`].
    pub(crate) fn cost(&self) -> usize {
        let bounds = [&self.permitted, &self.per, &self.oer].map(Bounds::cost);
        let rules = self.rule.iter().chain(&self.inner).map(Rule::cost);
        let alphabet = self.per_alphabet.as_ref().map_or(0, |ranges| PART * ranges.len());
        rules.chain(bounds).sum::<usize>() + alphabet
    }
}
