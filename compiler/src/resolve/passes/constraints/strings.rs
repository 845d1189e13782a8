//! Constraints on character strings (X.680 51.7 and 51.9).

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::Arc;

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::__private::TextKind;

use super::algebra::{Estimate, characters_of};
use super::elements::{Domain, Lowering, number};
use super::pattern::{self, Fault, MAX_NESTING, MAX_TABLE};
use super::set::Set;
use super::visible::{Dimension, Visible};
use crate::diagnostic::Code;
use crate::model::{Kind, ModuleId, Ranges, Rule, Subtype, Value};

/// The text types that take the same kinds of constraint (X.680 table 9).
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Family {
    Characters,
    Time,
    Iri,
}

pub(super) fn family(kind: TextKind) -> Family {
    use TextKind::{Date, DateTime, Duration, OidIri, RelativeOidIri, Time, TimeOfDay};
    match kind {
        Time | Date | TimeOfDay | DateTime | Duration => Family::Time,
        OidIri | RelativeOidIri => Family::Iri,
        _ => Family::Characters,
    }
}

/// X.691 30.1. Constraints on other text types are invisible to PER and OER.
pub(super) fn is_known_multiplier(kind: TextKind) -> bool {
    use TextKind::{Bmp, Ia5, Numeric, Printable, Universal, Visible};
    matches!(kind, Numeric | Printable | Visible | Ia5 | Bmp | Universal)
}

/// Codes outside which a text type has no character (X.680 41).
pub(super) fn repertoire(kind: TextKind) -> Ranges {
    Ranges::of_characters(kind.alphabet())
}

/// The rule for strings of `kind` to have only these characters.
fn alphabet_rule(characters: &Ranges, kind: TextKind) -> Rule {
    let all = repertoire(kind);
    if characters.includes(&all) { Rule::ALWAYS } else { Rule::Alphabet(characters.and(&all)) }
}

/// The characters of a contained subtype in FROM.
pub(super) fn characters(contained: &Set, kind: TextKind) -> Set {
    let mut set = number(contained.permitted.alphabet().and(&repertoire(kind)));
    let certain = &contained.root.certain;
    if !certain.always_holds() && !matches!(certain, Rule::Alphabet(_)) {
        set.root.certain = Rule::NEVER;
    }
    set
}

/// The values of a subtype of `from`, as values of `to` (X.680 C.5).
pub(super) fn convert(contained: Set, from: TextKind, to: TextKind) -> Option<Set> {
    let limit = match (family(from), family(to)) {
        _ if from == to => return Some(contained),
        (Family::Characters, Family::Characters) => {
            let all = repertoire(from);
            Set::exact(alphabet_rule(&all, to)).seen_as(Visible::new([(Dimension::Alphabet, all)]))
        }
        (Family::Time, Family::Time) => super::time::useful_type(from),
        _ => return None,
    };
    Some(Set::intersection(vec![contained, limit]))
}

/// The string values of a schema by name, for `\N{name}`. Built when a pattern first needs it.
#[derive(Default)]
pub(super) struct CharacterNames<'a>(OnceCell<HashMap<&'a str, Vec<(ModuleId, &'a str)>>>);

impl Lowering<'_, '_> {
    pub(super) fn alphabet(&mut self, subtype: &Subtype, domain: &Domain) -> Option<Set> {
        let kind = match domain {
            Domain::Characters(_) => return Some(self.subtype(subtype, domain)),
            Domain::Type(id, _) => match self.pass.kind(*id) {
                Kind::Text(kind) if family(*kind) == Family::Characters => *kind,
                _ => return None,
            },
            _ => return None,
        };
        let characters = self.subtype(subtype, &Domain::Characters(kind));
        let visible = characters.visible.clone().moved_to(Dimension::Alphabet);
        Some(characters.map(|rule| alphabet_rule(&rule.integers(), kind)).seen_as(visible))
    }

    pub(super) fn pattern(&mut self, source: &str, domain: &Domain, span: Span) -> Option<Set> {
        let in_from = matches!(domain, Domain::Characters(_));
        if !in_from && self.family(domain) != Some(Family::Characters) {
            return None;
        }
        let (code, message, label) =
            match pattern::compile(source, &|name| self.named(name), &self.pass.budget) {
                Ok(_) if in_from => return Some(self.unchecked("PATTERN inside FROM", span)),
                Ok(pattern) => {
                    return Some(Set::new(Estimate::exact(Rule::Pattern(Arc::new(pattern)))));
                }
                Err(Fault::Syntax { expected, at }) => (
                    Code::InvalidPattern,
                    format!("expected {expected} at character {at} of this pattern"),
                    "not a regular expression",
                ),
                Err(Fault::Name(name)) => (
                    Code::UncheckedConstraint,
                    format!(
                        "`{}` is neither one character nor a built-in alphabet",
                        name.escape_debug()
                    ),
                    "not checked",
                ),
                Err(Fault::TooLarge) => (
                    Code::UncheckedConstraint,
                    format!(
                        "this pattern is past the limits of {MAX_TABLE} table entries and \
                     {MAX_NESTING} nested groups"
                    ),
                    "not checked",
                ),
            };
        Some(self.fault(code, message, span, label))
    }

    /// What `\N{name}` stands for: a built-in alphabet, or a value that is one character.
    fn named(&self, name: &str) -> Option<Ranges> {
        use TextKind::{Bmp, Ia5, Numeric, Printable, Visible};
        let mut alphabets = [Numeric, Printable, Visible, Ia5, Bmp].into_iter();
        if let Some(kind) = alphabets.find(|kind| kind.name() == name) {
            return Some(repertoire(kind));
        }
        let names = self.pass.names.0.get_or_init(|| {
            let mut names = HashMap::<_, Vec<_>>::new();
            for (index, module) in self.pass.schema.modules.iter().enumerate() {
                for named in &module.values {
                    if let Value::Text(text) = &named.value.value {
                        names
                            .entry(&*named.name)
                            .or_default()
                            .push((ModuleId(index), text.as_str()));
                    }
                }
            }
            names
        });
        let (_, text) = match &names.get(name)?[..] {
            [only] => only,
            several => several.iter().find(|(module, _)| *module == self.module)?,
        };
        (text.chars().count() == 1).then(|| characters_of(text))
    }
}
