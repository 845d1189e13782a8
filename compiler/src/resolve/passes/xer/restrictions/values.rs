//! The constraints that instructions ask for. They are tried on sample values, so that a finding
//! always has a value to show for it.

use asn1c_rs_runtime::__private::Text;
use asn1c_rs_runtime::{Integer, OctetString, Real};

use super::applicability::is_restricted_string;
use super::{Check, leading_lists, parts};
use crate::diagnostic::Code;
use crate::model::{
    Elements, ElementsKind, InstructionKind, Keyword, Kind, TypeId, Value, WhitespaceAction,
};

/// The most characters that a sample has, and the most samples that an enumeration gives.
const MAX_SAMPLE: usize = 64;

impl Check<'_> {
    pub(super) fn constraints(&mut self, id: TypeId) {
        self.unions(id);
        for instruction in &self.schema[id].xer.instructions {
            let Some((code, what, clause)) = self.missing_constraint(id, &instruction.kind) else {
                continue;
            };
            let message = format!("{} needs a constraint that {what}", instruction.kind.keyword());
            // The resolver drops what an heir repeats, since the places are the same.
            let assignee = instruction.inherited_from.unwrap_or(id);
            let other = (self.schema[assignee].span, "this has none");
            self.report(code, (&message, clause), instruction, other, code.remedy());
        }
    }

    fn missing_constraint(
        &self,
        id: TypeId,
        kind: &InstructionKind,
    ) -> Option<(Code, &'static str, &'static str)> {
        let departure =
            |lacks: bool, what, clause| lacks.then_some((Code::MissingXerConstraint, what, clause));
        let warning =
            |lacks: bool, what, clause| lacks.then_some((Code::UnencodableValues, what, clause));
        if self.is_vouched_for(id) {
            return None;
        }
        let schema = self.schema;
        let free = |ty| !self.is_constrained(ty);
        let free_part = |index: usize| parts(schema, id).get(index).is_some_and(|it| free(it.ty));
        match kind {
            InstructionKind::AnyAttributes(_) => {
                departure(free(id) && free_part(0), "makes each string an attribute", "18.2.3")
            }
            InstructionKind::AnyElement(_) => {
                departure(free(id), "makes the string an element", "19.2.1")
            }
            InstructionKind::Plain(Keyword::Decimal) => {
                // X.694 takes `base (10)` to rule out the special values too.
                let samples = [-1, 0].map(|exponent| Real::binary(1.into(), exponent));
                let mut samples = samples.into_iter().flatten().map(Value::Real);
                let lacks = samples.any(|it| self.admission.admits(id, &it));
                departure(lacks, "leaves only base 10, and no special value", "22.2.2")
            }
            InstructionKind::DefaultForEmpty(governor, value) => {
                let lacks = !self.has(id, Keyword::EmbedValues)
                    && !self.is_vouched_for(*governor)
                    && self.keeps_space(*governor)
                    && self.empty_value(*governor).is_some_and(|empty| empty != value.value);
                warning(lacks, "rules out the empty value", "23.2.3")
            }
            InstructionKind::Plain(Keyword::EmbedValues) => {
                departure(free(id) && free_part(0), "fits the strings to the elements", "25.2.7")
            }
            InstructionKind::Plain(Keyword::List) => {
                let item = self.sound_parts(id).pop().filter(|it| !self.is_vouched_for(it.ty))?;
                let lacks = self.forms(&item).iter().any(|it| {
                    !self.is_vouched_for(it.ty)
                        && (self.empty_value(it.ty).is_some() || self.admits_run(it.ty, ' '))
                });
                warning(lacks, "rules out empty items and white-space", "27.2.2")
            }
            InstructionKind::Plain(Keyword::UseOrder) => {
                let lacks = free(id) && free_part(leading_lists(&schema[id].xer).saturating_sub(1));
                departure(lacks, "fits the list to the components", "35.2.2")
            }
            InstructionKind::Whitespace(action) => {
                let has_controls = ['\t', '\n', '\r'].into_iter().any(|it| self.admits_run(id, it));
                let has_spaces = *action == WhitespaceAction::Collapse && self.admits_run(id, ' ');
                departure(has_controls, "rules out tabs and line ends", "39.2.1").or_else(|| {
                    warning(has_spaces, "rules out leading, trailing and double spaces", "39.2.2")
                })
            }
            _ => None,
        }
    }

    /// Whether a space is data for `id`, and so cannot stand for its empty value (X.693 23.3.3).
    fn keeps_space(&self, id: TypeId) -> bool {
        let collapses =
            |kind: &_| matches!(kind, InstructionKind::Whitespace(WhitespaceAction::Collapse));
        matches!(self.schema.base_kind(id), Kind::Text(_))
            && !self.has(id, Keyword::Base64)
            && !self.schema[id].xer.kinds().any(collapses)
    }

    fn is_constrained(&self, id: TypeId) -> bool {
        self.schema.reference_chain(id).any(|id| !self.schema[id].subtypes.is_empty())
    }

    /// Whether `id` has a constraint that only its author can judge.
    pub(super) fn is_vouched_for(&self, id: TypeId) -> bool {
        let mut subtypes = self.schema.reference_chain(id).flat_map(|id| &self.schema[id].subtypes);
        subtypes.any(|subtype| is_unchecked(&subtype.root))
    }

    /// `text` as a value of `id`, if that is a string type that has it and writes it as it is.
    fn string(&self, id: TypeId, text: &str) -> Option<Value> {
        let Kind::Text(kind) = *self.schema.base_kind(id) else { return None };
        let value = Value::Text(Text::checked(kind, text.as_bytes()).ok()?);
        let is_plain =
            is_restricted_string(kind) && (text.is_empty() || !self.has(id, Keyword::Base64));
        (is_plain && self.admission.admits(id, &value)).then_some(value)
    }

    /// `character`, as many times as the shortest value of `id` that is not empty has characters.
    fn run(&self, id: TypeId, character: char) -> String {
        let least = self.schema[id].constraints.permitted.min.as_ref().and_then(Integer::to_i64);
        let length = least.and_then(|it| usize::try_from(it).ok()).unwrap_or(1);
        std::iter::repeat_n(character, length.clamp(1, MAX_SAMPLE)).collect()
    }

    fn admits_run(&self, id: TypeId, character: char) -> bool {
        self.string(id, &self.run(id, character)).is_some()
    }

    /// The value of `id` whose only text is empty.
    fn empty_value(&self, id: TypeId) -> Option<Value> {
        match self.schema.base_kind(id) {
            Kind::OctetString => Some(Value::Octets(OctetString::default()))
                .filter(|value| self.admission.admits(id, value)),
            _ => self.string(id, ""),
        }
    }

    /// The text of a value of `later`, all of whose texts are also those of values of `earlier`.
    pub(super) fn text_taken_by(&self, earlier: TypeId, later: TypeId) -> Option<String> {
        let mut samples = self.samples(later).into_iter().chain(self.samples(earlier));
        samples.find(|text| {
            let texts = self.synonyms(later, text);
            !texts.is_empty() && texts.iter().all(|text| !self.synonyms(earlier, text).is_empty())
        })
    }

    /// Some texts that may be those of values of `id`.
    fn samples(&self, id: TypeId) -> Vec<String> {
        let bounds = &self.schema[id].constraints.permitted;
        match self.schema.base_kind(id) {
            Kind::Integer(_) | Kind::Real => {
                let ends = bounds.min.iter().chain(&bounds.max).map(Integer::to_string);
                ends.chain(["1".to_owned()]).collect()
            }
            Kind::Text(_) => vec![self.run(id, 'a'), self.run(id, '1')],
            _ => self.words(id).into_iter().take(MAX_SAMPLE).collect(),
        }
    }

    /// The text of each identifier of `id`.
    fn words(&self, id: TypeId) -> Vec<String> {
        if let (Kind::Enumerated(it), true) =
            (self.schema.base_kind(id), self.has(id, Keyword::UseNumber))
        {
            return it.items.iter().map(|item| item.number.to_string()).collect();
        }
        let respellings = self.respellings(id);
        let word = |name| respellings.get(name).map_or(name, |it| it.0).to_owned();
        self.identifiers(id).into_iter().map(|(name, _)| word(name)).collect()
    }

    /// The ways to write the value of `id` that `text` stands for; none if there is no such value.
    fn synonyms(&self, id: TypeId, text: &str) -> Vec<String> {
        let number = text.strip_prefix('+').unwrap_or(text).parse::<Integer>().ok();
        let words = self.words(id);
        let index = words.iter().position(|word| word == text);
        let mut texts = vec![text.to_owned()];
        let value = match self.schema.base_kind(id) {
            Kind::Integer(names) => number.map(|number| {
                let named = names.iter().zip(words).filter(|it| it.0.number == number);
                texts.extend(named.map(|it| it.1).chain([padded(&number)]));
                Value::Integer(number)
            }),
            Kind::Real => number.and_then(|number| {
                texts.push(format!("{number}.0"));
                Real::decimal(number, 0).ok().map(Value::Real)
            }),
            Kind::Boolean => index.or(["0", "1"].iter().position(|it| *it == text)).map(|index| {
                texts = words.into_iter().skip(index).take(1).chain([index.to_string()]).collect();
                Value::Boolean(index == 1)
            }),
            Kind::Enumerated(_) => index.map(Value::Enumerated),
            _ => self.string(id, text),
        };
        match value {
            Some(value) if self.admission.admits(id, &value) => texts,
            _ => Vec::new(),
        }
    }
}

/// `number` with a sign and a leading zero (X.693 17.8).
fn padded(number: &Integer) -> String {
    let text = number.to_string();
    text.strip_prefix('-').map_or_else(|| format!("+0{text}"), |digits| format!("-0{digits}"))
}

fn is_unchecked(elements: &Elements) -> bool {
    match &elements.kind {
        ElementsKind::Unchecked => true,
        ElementsKind::Union(sets) | ElementsKind::Intersection(sets) => {
            sets.iter().any(is_unchecked)
        }
        ElementsKind::Item(subtype) => is_unchecked(&subtype.root),
        _ => false,
    }
}
