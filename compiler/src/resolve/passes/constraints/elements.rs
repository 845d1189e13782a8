//! From written constraints to sets of values (X.680 50 and 51).

use std::mem::discriminant;

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::__private::{Comparison, TextKind, compare_reals};
use asn1c_rs_runtime::{Integer, Real};

use super::Pass;
use super::algebra::{Estimate, characters_of, natural_numbers};
use super::set::Set;
use super::strings::{self, Family, family};
use super::visible::{Dimension, Visible};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    Bounds, Elements, ElementsKind, Endpoint, Kind, ModuleId, Ranges, Rule, Subtype, TypeId, Value,
    offset,
};

/// What a constraint selects from. The ranges are what MIN and MAX refer to.
pub(super) enum Domain {
    /// The values of a node that has no parent.
    Type(TypeId, Ranges),
    /// A part of a REAL or a duration.
    Number(Ranges),
    /// Inside SIZE.
    Size,
    /// Inside FROM, where sets are of character codes.
    Characters(TextKind),
    /// The `fractional-part` of a duration.
    Fraction,
}

/// Lowers the constraints written on one node.
pub(super) struct Lowering<'a, 's> {
    pub(super) pass: &'a Pass<'s>,
    pub(super) module: ModuleId,
    /// Whether the node is the item of a list that has no constraint, and so ends its notation.
    pub(super) ends_list: bool,
    pub(super) diagnostics: &'a mut Vec<Diagnostic>,
    /// How many of the diagnostics are about other constraints.
    pub(super) earlier: usize,
}

impl<'s> Lowering<'_, 's> {
    /// Reports a fault, and gives the set that causes no further one.
    pub(super) fn fault(&mut self, code: Code, message: String, span: Span, label: &str) -> Set {
        self.diagnostics.push(Diagnostic::new(code, message, span, label));
        Set::unchecked()
    }

    /// Warns that codecs do not check `what`.
    pub(super) fn unchecked(&mut self, what: &str, span: Span) -> Set {
        let message = format!("codecs cannot check {what}");
        let is_said = |last: &Diagnostic| last.message == message;
        if self.diagnostics.get(self.earlier..).and_then(<[_]>::last).is_some_and(is_said) {
            return Set::unchecked();
        }
        self.fault(Code::UncheckedConstraint, message, span, "not checked")
    }

    fn kind(&self, domain: &Domain) -> Option<&'s Kind> {
        if let Domain::Type(id, _) = domain { Some(self.pass.kind(*id)) } else { None }
    }

    pub(super) fn subtype(&mut self, subtype: &Subtype, domain: &Domain) -> Set {
        if let Some(Kind::SetAside(_) | Kind::Error) = self.kind(domain) {
            return Set::unchecked();
        }
        let mut root = self.elements(&subtype.root, domain);
        // The marker admits any additions, but invisible ones hide the root (X.691 B.2.2.10).
        if let Some(additions) = &subtype.additions
            && self.elements(additions, domain).visible.is_invisible()
        {
            root.visible = Visible::default();
        }
        if subtype.extensible { root.extended() } else { root }
    }

    fn elements(&mut self, elements: &Elements, domain: &Domain) -> Set {
        if self.pass.budget.is_spent() {
            return Set::unchecked();
        }
        let set = self.elements_of_kind(elements, domain);
        self.pass.budget.spend(set.cost());
        set
    }

    fn elements_of_kind(&mut self, elements: &Elements, domain: &Domain) -> Set {
        let span = elements.span;
        let mut each = |parts: &[Elements]| -> Vec<_> {
            parts.iter().map(|part| self.elements(part, domain)).collect()
        };
        let (what, set) = match &elements.kind {
            ElementsKind::Unchecked => return Set::unchecked(),
            ElementsKind::All => {
                return self
                    .numbers(domain)
                    .map_or_else(Set::everything, |_| number(Ranges::all()));
            }
            ElementsKind::Union(parts) => return Set::union(each(parts)),
            ElementsKind::Intersection(parts) => return Set::intersection(each(parts)),
            ElementsKind::Except(kept, excluded) => {
                return self.elements(kept, domain).except(self.elements(excluded, domain));
            }
            ElementsKind::Value(value) => return self.single(value, domain, span),
            ElementsKind::Range(low, high) => ("a range", self.range([low, high], domain, span)),
            ElementsKind::Includes(ty) => {
                ("a subtype of this kind", self.includes(*ty, domain, span))
            }
            ElementsKind::Size(sizes) => ("SIZE", self.size(sizes, domain, span)),
            ElementsKind::From(characters) => ("FROM", self.alphabet(characters, domain)),
            ElementsKind::Pattern(source) => ("PATTERN", self.pattern(source, domain, span)),
            ElementsKind::Settings(settings) => {
                let is_time = self.family(domain) == Some(Family::Time);
                ("SETTINGS", is_time.then(|| self.settings(settings, span)))
            }
            ElementsKind::Item(subtype) => ("WITH COMPONENT", self.item(subtype, domain)),
            ElementsKind::Components { partial, components } => {
                ("WITH COMPONENTS", self.components(*partial, components, domain))
            }
        };
        set.unwrap_or_else(|| {
            let target = self.describe(domain);
            let message = format!("{what} does not apply to {target}");
            let label = format!("constrains {target}");
            let error = Diagnostic::new(Code::InapplicableConstraint, message, span, label);
            self.diagnostics.push(self.judged(error, &elements.kind, domain));
            Set::unchecked()
        })
    }

    /// Repairs a constraint that does not apply by ignoring it, unless it looks like a slip for one
    /// that does, and that would change the encodings of PER and OER.
    fn judged(&self, error: Diagnostic, written: &ElementsKind, domain: &Domain) -> Diagnostic {
        use Kind::{BitString, Integer, OctetString, SequenceOf, SetOf, Text};
        match (written, self.kind(domain)) {
            (_, None)
            | (
                ElementsKind::Range(..) | ElementsKind::Includes(_),
                Some(Integer(_) | BitString(_) | OctetString | Text(_) | SequenceOf(_) | SetOf(_)),
            ) => error,
            (ElementsKind::Size(_), _) if self.ends_list => {
                error.help("To constrain the list, write SIZE before OF. Otherwise remove it.")
            }
            (ElementsKind::Size(_), Some(Integer(_))) => {
                error.help("To give a range of values, leave out SIZE. Otherwise remove it.")
            }
            _ => error.repaired("it is ignored"),
        }
    }

    fn describe(&self, domain: &Domain) -> &'static str {
        match (domain, self.kind(domain)) {
            (Domain::Size, _) => "a size",
            (Domain::Characters(_), _) => "a character",
            (Domain::Fraction, _) | (_, Some(Kind::Sequence(_))) => "SEQUENCE",
            (_, None | Some(Kind::Integer(_))) => "INTEGER",
            (_, Some(Kind::Boolean)) => "BOOLEAN",
            (_, Some(Kind::Null)) => "NULL",
            (_, Some(Kind::Enumerated(_))) => "ENUMERATED",
            (_, Some(Kind::Real)) => "REAL",
            (_, Some(Kind::BitString(_))) => "BIT STRING",
            (_, Some(Kind::OctetString)) => "OCTET STRING",
            (_, Some(Kind::ObjectIdentifier)) => "OBJECT IDENTIFIER",
            (_, Some(Kind::RelativeOid)) => "RELATIVE-OID",
            (_, Some(Kind::Text(kind))) => kind.name(),
            (_, Some(Kind::Set(_))) => "SET",
            (_, Some(Kind::Choice(_))) => "CHOICE",
            (_, Some(Kind::SequenceOf(_))) => "SEQUENCE OF",
            (_, Some(Kind::SetOf(_))) => "SET OF",
            (_, Some(Kind::Open(_))) => "an open type",
            (
                _,
                Some(Kind::Reference(_) | Kind::Containing(_) | Kind::SetAside(_) | Kind::Error),
            ) => "this type",
        }
    }

    pub(super) fn family(&self, domain: &Domain) -> Option<Family> {
        if let Kind::Text(kind) = self.kind(domain)? { Some(family(*kind)) } else { None }
    }

    /// The parent's values, if the domain is one of integers.
    fn numbers(&self, domain: &Domain) -> Option<Ranges> {
        match domain {
            Domain::Type(id, numbers) => {
                matches!(self.pass.kind(*id), Kind::Integer(_)).then(|| numbers.clone())
            }
            Domain::Number(numbers) => Some(numbers.clone()),
            Domain::Size => Some(natural_numbers()),
            Domain::Characters(kind) => Some(strings::repertoire(*kind)),
            Domain::Fraction => None,
        }
    }

    /// X.680 51.2.
    fn single(&mut self, value: &Value, domain: &Domain, span: Span) -> Set {
        match (value, domain) {
            (Value::Integer(size), Domain::Size) if size.is_negative() => self.negative(size, span),
            (Value::Integer(value), _) if self.numbers(domain).is_some() => {
                number(Ranges::only(value.clone()))
            }
            (Value::Text(text), Domain::Characters(_)) => number(characters_of(text.as_str())),
            (_, Domain::Type(id, _)) => {
                let set = Set::new(self.pass.equal_to(*id, value));
                if set.root.certain.never_holds() && !self.pass.is_faulty(*id, value) {
                    self.unchecked("a single value that is or holds an encoding", span);
                }
                match value {
                    // These have no mantissa, base or exponent, so they widen none of the three.
                    Value::Real(real) if real.parts().is_none() => set.seen_as(Visible::new(
                        [Dimension::Mantissa, Dimension::Base, Dimension::Exponent]
                            .map(|dimension| (dimension, Ranges::empty())),
                    )),
                    _ => set,
                }
            }
            _ => Set::unchecked(),
        }
    }

    fn negative(&mut self, size: &Integer, span: Span) -> Set {
        self.fault(Code::NegativeSize, format!("no value has size {size}"), span, "below 0")
    }

    pub(super) fn empty_range(&mut self, span: Span) -> Set {
        let message = "this range has no value".to_owned();
        self.fault(Code::EmptyRange, message, span, "ends before it starts")
    }

    /// X.680 51.4.
    fn range(&mut self, ends: [&Endpoint; 2], domain: &Domain, span: Span) -> Option<Set> {
        if ends.iter().any(|end| end.value == Some(Value::Error)) {
            return Some(Set::unchecked());
        }
        if let Some(parent) = self.numbers(domain) {
            let Some(bounds) = integer_range(ends, &parent) else {
                let message = "each end of a range in FROM must be one character".to_owned();
                return Some(self.fault(Code::InvalidEndpoint, message, span, "not characters"));
            };
            let negative =
                [&bounds.min, &bounds.max].into_iter().flatten().find(|n| n.is_negative());
            return Some(match negative {
                _ if bounds.is_empty() => self.empty_range(span),
                Some(size) if matches!(domain, Domain::Size) => self.negative(size, span),
                _ => number(bounds.into()),
            });
        }
        match (self.kind(domain)?, self.family(domain)) {
            (Kind::Real, _) => Some(self.real_range(ends, span)),
            (_, Some(Family::Time)) => Some(self.time_range(ends, span)),
            (_, Some(Family::Characters)) => {
                let message = "a range of characters belongs in FROM".to_owned();
                Some(self.fault(Code::RangeWithoutFrom, message, span, "not checked"))
            }
            _ => None,
        }
    }

    fn real_range(&mut self, ends: [&Endpoint; 2], span: Span) -> Set {
        let [low, high] = ends.map(|end| match &end.value {
            Some(Value::Real(real)) => Some(real),
            _ => None,
        });
        let order = low.zip(high).map(|(low, high)| compare_reals(low, high));
        if order.is_some_and(|order| is_empty_range(ends, order)) {
            return self.empty_range(span);
        }
        let [above, below] = comparisons(ends);
        let low = low.cloned().or(ends[0].open.then_some(Real::NEG_INFINITY));
        let high = high.cloned().or(ends[1].open.then_some(Real::NAN));
        let rules =
            [low.map(|low| Rule::Real(above, low)), high.map(|high| Rule::Real(below, high))];
        Set::exact(Rule::all(rules.into_iter().flatten()))
    }

    /// X.680 51.3. The contained type is not known yet only where a cycle has been reported.
    fn includes(&mut self, ty: TypeId, domain: &Domain, span: Span) -> Option<Set> {
        let mut contained =
            self.pass.known(ty).map_or_else(Set::unchecked, |it| it.set.contained());
        // These are visible even without a constraint of their own (X.691 10.3.18).
        contained.visible = match self.pass.kind(ty) {
            Kind::Integer(_) => contained.visible.spanning(Dimension::Number),
            Kind::Text(_) => contained.visible.spanning(Dimension::Alphabet),
            _ => contained.visible,
        };
        let same_base = matches!(domain, Domain::Type(base, _) if *base == self.pass.bases[ty.0]);
        match (domain, self.kind(domain), self.pass.kind(ty)) {
            _ if same_base && !matches!(self.kind(domain), Some(Kind::Open(_))) => Some(contained),
            (_, _, Kind::SetAside(_) | Kind::Error) => Some(Set::unchecked()),
            (_, Some(Kind::Open(_)), _) => {
                Some(self.unchecked("a choice of types for an open type", span))
            }
            (Domain::Characters(_), _, Kind::Text(kind)) => {
                Some(strings::characters(&contained, *kind))
            }
            (Domain::Size | Domain::Number(_), _, Kind::Integer(_)) => Some(contained),
            (_, Some(Kind::Text(own)), Kind::Text(other)) => {
                strings::convert(contained, *other, *own)
            }
            (_, Some(own), other) if discriminant(own) == discriminant(other) => match own {
                // Only the mappings of X.680 annex C relate the values of two such definitions.
                Kind::Sequence(_) | Kind::Set(_) | Kind::Choice(_) | Kind::Enumerated(_) => {
                    Some(self.unchecked("a contained subtype of another definition", span))
                }
                Kind::SequenceOf(_) | Kind::SetOf(_) => {
                    self.unchecked("the items of a contained subtype of another definition", span);
                    let possible = Rule::size(&contained.permitted.sizes());
                    let sizes = Estimate { possible, certain: Rule::NEVER };
                    Some(Set::new(sizes).seen_as(contained.visible))
                }
                _ => Some(contained),
            },
            _ => None,
        }
    }

    /// X.680 51.5.
    fn size(&mut self, sizes: &Subtype, domain: &Domain, span: Span) -> Option<Set> {
        let unchecked = match domain {
            Domain::Characters(_) => Some("SIZE inside FROM"),
            Domain::Type(id, _) => match self.pass.kind(*id) {
                Kind::BitString(_) | Kind::OctetString | Kind::SequenceOf(_) | Kind::SetOf(_) => {
                    None
                }
                Kind::Text(kind) if family(*kind) == Family::Characters => None,
                // Only its transfer syntax knows how many characters a CHARACTER STRING has.
                Kind::Sequence(_) if self.pass.schema[*id].module == ModuleId::BUILT_IN => {
                    Some("the size of a CHARACTER STRING")
                }
                _ => return None,
            },
            _ => return None,
        };
        let sizes = self.subtype(sizes, &Domain::Size);
        Some(match unchecked {
            None => sizes.map(|rule| Rule::size(&rule.integers())),
            Some(what) => self.unchecked(what, span),
        })
    }
}

/// A set of integers that every set of encoding rules sees.
pub(super) fn number(values: Ranges) -> Set {
    Set::exact(Rule::integer(values.clone())).seen_as(Visible::new([(Dimension::Number, values)]))
}

/// The range between two numbers or characters, or `None` if an end is neither.
pub(super) fn integer_range([low, high]: [&Endpoint; 2], parent: &Ranges) -> Option<Bounds> {
    let parent = parent.hull().unwrap_or_default();
    let end = |end: &Endpoint, extreme: Option<Integer>, inwards| {
        let number = match &end.value {
            // The parent bounds the result anyway.
            None => extreme.filter(|_| end.open),
            Some(Value::Integer(number)) => Some(number.clone()),
            Some(Value::Text(text)) => Some(u32::from(text.as_str().parse::<char>().ok()?).into()),
            Some(_) => return None,
        };
        Some(number.map(|number| if end.open { offset(&number, inwards) } else { number }))
    };
    Some(Bounds { min: end(low, parent.min, 1)?, max: end(high, parent.max, -1)? })
}

/// How a value in the range compares with each end.
pub(super) fn comparisons([low, high]: [&Endpoint; 2]) -> [Comparison; 2] {
    [
        if low.open { Comparison::Above } else { Comparison::AtLeast },
        if high.open { Comparison::Below } else { Comparison::AtMost },
    ]
}

/// Whether a range is empty, given how its lower end compares with its upper end.
pub(super) fn is_empty_range([low, high]: [&Endpoint; 2], order: std::cmp::Ordering) -> bool {
    order.is_gt() || order.is_eq() && (low.open || high.open)
}
