//! Random valid values of any type, which favour the boundaries where codecs go wrong.
//!
//! A value is built to meet its constraints as far as [`demands`] can express them. The runtime's
//! own checks then judge it, and a value that they refuse is drawn again.

mod demands;
mod height;
mod number;
mod pattern;
mod random;
mod record;
mod simple;
mod text;
mod time;
mod xml;

use asn1c_rs_runtime::{Any, Containing, ErrorKind, Options, Rules, cxer, der};

use self::demands::{Demand, Demands};
use self::height::Heights;
use self::random::Random;
use crate::dynamic::{Codec, Linker};
use crate::model::{Keyword, Kind, Open, Rule, Schema, TypeId, Value};

/// How many parts a value has before the rest is made as small as it can be.
const BUDGET: usize = 300;
/// How deep a value is before the rest is made as shallow as it can be.
const AMPLE_DEPTH: usize = 24;
/// How many parts and characters are drawn, refused ones included, before an attempt is given up.
pub(crate) const FUEL: usize = 1 << 21;
/// How often a value without parts is drawn, and how often one with parts.
const SIMPLE_ATTEMPTS: usize = 200;
const STRUCTURED_ATTEMPTS: usize = 24;

/// Says whether a value may be a part of a sample.
pub(crate) type Filter<'a> = &'a mut dyn FnMut(TypeId, &Value) -> bool;

/// Draws values of the types of one schema.
pub(crate) struct Sampler<'a> {
    schema: &'a Schema,
    heights: Heights,
    linker: Linker<'a>,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(schema: &'a Schema) -> Self {
        Self { schema, heights: Heights::new(schema), linker: Linker::new(schema) }
    }

    pub(crate) fn codec(&mut self, id: TypeId) -> Codec {
        self.linker.codec(id)
    }

    /// A definition that is set aside, and that leaves `id` without a value.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "the command names it"))]
    pub(crate) fn broken_part(&self, id: TypeId) -> Option<&'a str> {
        self.heights.broken_part(self.schema, id)
    }

    /// A value of `id` that `rules` can express, and whose parts all pass `filter`. The same seed
    /// gives the same value. `None` if none is found: the constraints may leave no value at all.
    pub(crate) fn sample(
        &mut self,
        id: TypeId,
        rules: Rules,
        seed: u64,
        filter: Filter,
    ) -> Option<Value> {
        let mut draw = Draw {
            schema: self.schema,
            sampler: self,
            filter,
            random: Random::new(seed),
            rules,
            fuel: FUEL,
            budget: 0,
            density: 0,
            has_huge_part: false,
            path: Vec::new(),
            selections: Vec::new(),
        };
        (0..SIMPLE_ATTEMPTS).find_map(|attempt| {
            draw.budget = BUDGET >> (attempt % 8);
            draw.density = draw.random.among([1, 4, 4, 6, 8]);
            let value = draw.value(id, &Wish::default())?;
            // Only a whole document shows whether its instructions leave it ambiguous.
            let is_ambiguous = matches!(rules, Rules::Exer | Rules::Fi)
                && draw.fault(id, &value, Rules::Exer) == Some(ErrorKind::Inexpressible);
            (!is_ambiguous && draw.meets_constraints(id, &value)).then_some(value)
        })
    }
}

/// The making of one sample.
struct Draw<'a, 'b> {
    schema: &'a Schema,
    sampler: &'b mut Sampler<'a>,
    filter: Filter<'b>,
    random: Random,
    rules: Rules,
    fuel: usize,
    budget: usize,
    /// Of eight optional components, how many are present.
    density: usize,
    has_huge_part: bool,
    /// The built-in types of the values that are being made, outermost first.
    path: Vec<TypeId>,
    /// For each open type whose identifier is settled, the variant that this selects.
    selections: Vec<(TypeId, Option<usize>)>,
}

/// What the enclosing values want of a value.
#[derive(Clone, Default)]
struct Wish<'a> {
    demands: Vec<Demand<'a>>,
    /// Identifiers and companions that a row has fixed, each with the component indexes down to it.
    pins: Vec<(&'a [usize], &'a Value)>,
    spelling: xml::Spelling,
}

impl<'a> Draw<'a, '_> {
    fn value(&mut self, id: TypeId, wish: &Wish<'a>) -> Option<Value> {
        if let Some((_, pinned)) = wish.pins.iter().find(|(path, _)| path.is_empty()) {
            return Some((*pinned).clone());
        }
        if self.fuel == 0 || self.path.len() + 1 >= Options::new().max_depth {
            return None;
        }
        // A type with no finite value would use up the fuel that the rest of the sample needs.
        if self.sampler.heights.of(id) == usize::MAX && self.path.contains(&self.schema.base(id)) {
            return None;
        }
        let constraints = &self.schema[id].constraints;
        let rules = [&constraints.rule, &constraints.inner].map(Option::as_ref);
        let is_judged = rules.iter().any(Option::is_some);
        let attempts = match self.sampler.heights.of(id) {
            0 => SIMPLE_ATTEMPTS,
            _ if is_judged => STRUCTURED_ATTEMPTS,
            _ => 2,
        };
        // Each attempt reads all the parts and rules of the type.
        let parts = match self.schema.base_kind(id) {
            Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) => {
                record.components.len()
                    + record.relations.iter().map(|it| it.rows.len()).sum::<usize>()
            }
            Kind::Integer(names) | Kind::BitString(names) => names.len(),
            _ => 0,
        };
        let effort = 1 + parts / 16 + constraints.cost() / 256;
        self.path.push(self.schema.base(id));
        let value = (0..attempts).find_map(|_| {
            self.spend(effort)?;
            let mut demands = Demands::default();
            demands.bound(constraints.permitted.clone());
            for demand in rules.into_iter().flatten().map(Demand::that).chain(wish.demands.clone())
            {
                demands.add(demand, &mut self.random);
            }
            let value = self.build(id, demands, wish)?;
            self.spend(value.own_size() - 1)?;
            let is_valid = !is_judged || self.meets_constraints(id, &value);
            (is_valid && self.is_spelled(id, &value, wish) && (self.filter)(id, &value))
                .then_some(value)
        });
        self.path.pop();
        self.budget = self.budget.saturating_sub(1);
        value
    }

    fn build(&mut self, id: TypeId, demands: Demands<'a>, wish: &Wish<'a>) -> Option<Value> {
        let spelling = wish.spelling.within(self.schema, id);
        match self.schema.base_kind(id) {
            Kind::Null => Some(Value::Null),
            Kind::Boolean => Some(Value::Boolean(self.boolean(&demands))),
            Kind::Integer(names) => self.integer(id, names, &demands).map(Value::Integer),
            Kind::Enumerated(items) => self.item(items, &demands).map(Value::Enumerated),
            Kind::Real => self.real(id, &demands).map(Value::Real),
            Kind::BitString(names) => self.bits(id, names, &demands).map(Value::Bits),
            Kind::OctetString => self.octets(id, &demands).map(Value::Octets),
            Kind::ObjectIdentifier => self.object_identifier(&demands).map(Value::ObjectIdentifier),
            Kind::RelativeOid => self.relative_oid(&demands).map(Value::RelativeOid),
            Kind::Text(kind) => self.text(id, *kind, &demands, spelling).map(Value::Text),
            Kind::Sequence(record) | Kind::Set(record) => self.record(id, record, &demands, wish),
            Kind::Choice(record) => self.choice(id, record, &demands, wish),
            Kind::SequenceOf(list) | Kind::SetOf(list) => {
                self.list(id, list.item, demands, &Wish { spelling, ..Wish::default() })
            }
            Kind::Open(open) => self.open(id, open),
            Kind::Containing(string) => {
                let outer = self.rules;
                self.rules = string.encoded_by.unwrap_or(outer);
                let value = self.value(string.contained, &Wish::default());
                self.rules = outer;
                Some(Value::Containing(Containing::new(value?)))
            }
            Kind::Reference(_) | Kind::SetAside(_) | Kind::Error => None,
        }
    }

    fn list(
        &mut self,
        id: TypeId,
        item: TypeId,
        mut demands: Demands<'a>,
        wish: &Wish<'a>,
    ) -> Option<Value> {
        let (mut each, mut placed) = (wish.clone(), Vec::new());
        for rule in &demands.rules {
            match rule {
                Rule::Each(rule) => each.demands.push(Demand::that(rule)),
                Rule::Item(index, rule) => placed.push((*index, Demand::that(rule))),
                Rule::Count(count, rule) => {
                    let start = placed.len();
                    placed.extend((start..start + count).map(|index| (index, Demand::that(rule))));
                }
                _ => {}
            }
        }
        if let Some(last) = placed.iter().map(|(index, _)| *index).max() {
            demands.bound(crate::model::Bounds::at_least(last as u64 + 1));
        }
        let count = self.count(id, item, &demands)?;
        if self.schema[id].xer.has(Keyword::AnyAttributes) {
            return self.any_attributes(id, count);
        }
        let items = (0..count).map(|index| {
            let mut wish = each.clone();
            wish.demands.extend(placed.iter().filter(|it| it.0 == index).map(|it| it.1));
            self.value(item, &wish)
        });
        items.collect::<Option<_>>().map(Value::List)
    }

    fn open(&mut self, id: TypeId, open: &Open) -> Option<Value> {
        let site = self.schema.base(id);
        let selected = self.selections.iter().rev().find(|(other, _)| *other == site);
        let index = if open.fixed { Some(0) } else { selected.and_then(|(_, index)| *index) };
        match index.and_then(|index| open.variants.get(index)) {
            Some(variant) => {
                Some(Value::Open(variant.ty, Box::new(self.value(variant.ty, &Wish::default())?)))
            }
            None => self.raw().map(Value::Encoded),
        }
    }

    /// The encoding of an `INTEGER (0..255)`, in a form that the rules can carry.
    fn raw(&mut self) -> Option<Any> {
        let number = self.random.next() as u8;
        Some(match self.rules {
            Rules::Uper | Rules::Aper | Rules::Oer | Rules::Coer => {
                Any::new(self.rules, vec![number])
            }
            Rules::Jer => Any::new(Rules::Jer, number.to_string().into_bytes()),
            Rules::Cxer => Any::new(Rules::Cxer, cxer::to_vec(&number).ok()?),
            // The other XML rules carry it in hexadecimal.
            _ => Any::new(Rules::Der, der::to_vec(&number).ok()?),
        })
    }

    /// Whether the value that is being made should be as small as it can be.
    fn is_frugal(&self) -> bool {
        let recurrences = self.path.iter().filter(|id| Some(*id) == self.path.last()).count();
        self.budget == 0 || self.path.len() > AMPLE_DEPTH || recurrences > 3
    }

    fn spend(&mut self, fuel: usize) -> Option<()> {
        let left = self.fuel.checked_sub(fuel);
        self.fuel = left.unwrap_or(0);
        left.map(drop)
    }

    /// All rules share the checks of constraints, so BER speaks for them.
    fn meets_constraints(&mut self, id: TypeId, value: &Value) -> bool {
        !matches!(self.fault(id, value, Rules::Ber), Some(ErrorKind::Constraint | ErrorKind::Limit))
    }

    fn fault(&mut self, id: TypeId, value: &Value, rules: Rules) -> Option<ErrorKind> {
        let encoded = self.sampler.codec(id).encode(rules, value, &Options::new());
        encoded.err().map(|error| error.kind())
    }
}

#[cfg(test)]
mod tests;
