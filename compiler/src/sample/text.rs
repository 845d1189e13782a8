//! Character strings and IRIs.

use asn1c_rs_runtime::__private::{Text, TextKind};
use asn1c_rs_runtime::Rules;

use super::demands::Demands;
use super::random::Random;
use super::simple::demanded;
use super::xml::Spelling;
use super::{Draw, pattern};
use crate::model::{Rule, TypeId};

const SCALARS: &[(u32, u32)] = &[(0, 0xD7FF), (0xE000, 0x10_FFFF)];
const ALPHANUMERIC: &[(u32, u32)] = &[(0x30, 0x39), (0x41, 0x5A), (0x61, 0x7A)];
/// Characters that some rules escape, or at which UTF-8 and UTF-16 change their length.
const ODD: &[char] = &[
    '\0',
    '\u{1B}',
    '\t',
    '\n',
    '\r',
    ' ',
    ' ',
    '"',
    '&',
    '\'',
    '<',
    '>',
    ']',
    '\\',
    '\u{7F}',
    '\u{80}',
    '\u{85}',
    '\u{A0}',
    'é',
    '\u{7FF}',
    '\u{800}',
    '\u{2028}',
    '\u{FEFF}',
    '\u{FFFD}',
    '\u{10000}',
];

/// A set of characters, as ascending inclusive ranges.
pub(super) struct Alphabet(Vec<(u32, u32)>);

impl Alphabet {
    pub(super) fn within(&self, others: &[(u32, u32)]) -> Self {
        let pairs = self.0.iter().flat_map(|a| others.iter().map(|b| (a.0.max(b.0), a.1.min(b.1))));
        Self(pairs.filter(|(first, last)| first <= last).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn character(&self, random: &mut Random) -> Option<char> {
        let &(first, last) = random.pick(&self.0)?;
        char::from_u32(random.between(first as usize, last as usize) as u32)
    }

    fn odd_character(&self, random: &mut Random) -> Option<char> {
        let has = |it: &char| self.0.iter().any(|&(a, b)| (a..=b).contains(&u32::from(*it)));
        random.pick(ODD).copied().filter(has).or_else(|| self.character(random))
    }
}

impl Draw<'_, '_> {
    pub(super) fn text(
        &mut self,
        id: TypeId,
        kind: TextKind,
        demands: &Demands,
        spelling: Spelling,
    ) -> Option<Text> {
        let text = match (demanded!(demands, Rule::Text(only) => only), kind) {
            (Some(only), _) => only.to_string(),
            _ if kind.is_time() => self.time(kind, demands)?,
            (_, TextKind::OidIri) => format!("/{}", self.iri()),
            (_, TextKind::RelativeOidIri) => self.iri(),
            _ => match self.formatted(id, spelling) {
                Some(text) => text,
                None => self.characters(id, kind, demands, spelling)?,
            },
        };
        let text = Text::checked(kind, text.as_bytes()).ok()?;
        match self.rules {
            Rules::Ber | Rules::Xer | Rules::Exer | Rules::Fi | Rules::Jer => Some(text),
            // These have their own spelling of a TIME, which `time` has given it.
            Rules::Uper | Rules::Aper | Rules::Oer if kind == TextKind::Time => Some(text),
            _ => kind.canonical(&text).ok(),
        }
    }

    fn characters(
        &mut self,
        id: TypeId,
        kind: TextKind,
        demands: &Demands,
        spelling: Spelling,
    ) -> Option<String> {
        let mut alphabet = Alphabet(kind.alphabet().to_vec()).within(SCALARS);
        for ranges in self.spellable(id, spelling) {
            alphabet = alphabet.within(ranges);
        }
        for set in &demands.alphabets {
            alphabet = alphabet.within(&set.characters());
        }
        // PER has no form for a character outside this alphabet, even where it is extensible.
        if let Some(visible) = &self.schema[id].constraints.per_alphabet {
            alphabet = alphabet.within(visible);
        }
        let size = self.size(id, demands)?;
        let random = &mut self.random;
        if let Some(pattern) = demanded!(demands, Rule::Pattern(pattern) => pattern) {
            return pattern::walk(pattern, &alphabet, size, random);
        }
        let (plain, oddness) = (alphabet.within(ALPHANUMERIC), random.among([0, 0, 1, 4]));
        let character = |_| match random.below(4) < oddness || plain.is_empty() {
            true => alphabet.odd_character(random),
            false => plain.character(random),
        };
        (0..size).map(character).collect()
    }

    fn iri(&mut self) -> String {
        let label = |_| self.random.among(["ISO", "0", "27", "Example", "a-b.c_d~e", "Größe"]);
        let labels: Vec<_> = (0..4).map(label).collect();
        labels[self.random.below(4)..].join("/")
    }
}
