//! The formats that XER encoding instructions prescribe, and the characters that XML has.
//!
//! A format is a constraint on the type, so it is kept whatever the rules.

use asn1c_rs_runtime::{Real, Rules};

use super::{Draw, Wish};
use crate::model::{
    Component, InstructionKind, Keyword, Kind, Record, Schema, TypeId, Value, WhitespaceAction,
    Wildcard,
};

type Ranges = &'static [(u32, u32)];

/// XML's characters, and the controls that value notation has elements for (X.680 12.15.5).
const WITH_CONTROLS: Ranges = &[(0, 0xFFFD), (0x1_0000, u32::MAX)];
const NO_CONTROLS: Ranges = &[(9, 10), (13, 13), (0x20, u32::MAX)];
/// A parser reads a literal one as a line feed, and CXER has no references (X.693 9.1.3).
const NO_CARRIAGE_RETURN: Ranges = &[(0, 12), (14, u32::MAX)];
const NO_LINE_BREAKS: Ranges = &[(0x20, u32::MAX)];
const NO_SPACES: Ranges = &[(0x21, u32::MAX)];
const NAMESPACES: [&str; 2] = ["urn:example:one", "http://example.org/two"];

/// What the place of a value in a document asks of its text.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Spelling {
    #[default]
    Free,
    /// No element can stand in it.
    Characters,
    /// An item of a LIST: not empty, and without white space (X.693 27.2.2).
    Word,
    /// The first component of a USE-QNAME.
    Namespace,
    /// The second.
    LocalName,
}

impl Spelling {
    /// What is asked of the text within a value of `id`, of which this is asked.
    pub(super) fn within(self, schema: &Schema, id: TypeId) -> Self {
        let xer = &schema[id].xer;
        let bare = [Keyword::Attribute, Keyword::UseUnion, Keyword::DefaultForEmpty];
        let is_bare_text = matches!(schema.base_kind(id), Kind::Text(_))
            && (xer.modified || xer.has(Keyword::Untagged));
        if xer.has(Keyword::List) {
            self.max(Self::Word)
        } else if is_bare_text || bare.into_iter().any(|keyword| xer.has(keyword)) {
            self.max(Self::Characters)
        } else {
            self
        }
    }
}

impl Draw<'_, '_> {
    pub(super) fn is_xml(&self) -> bool {
        matches!(self.rules, Rules::Xer | Rules::Cxer | Rules::Exer | Rules::Fi)
    }

    pub(super) fn component_spelling(&self, record: TypeId, index: usize) -> Spelling {
        let xer = &self.schema[record].xer;
        match index {
            0 if xer.has(Keyword::UseQName) => Spelling::Namespace,
            _ if xer.has(Keyword::UseQName) => Spelling::LocalName,
            0 if xer.has(Keyword::EmbedValues) => Spelling::Characters,
            _ => Spelling::Free,
        }
    }

    /// Sets that each character of a string of `id` must be in.
    pub(super) fn spellable(&self, id: TypeId, spelling: Spelling) -> Vec<Ranges> {
        let xer = &self.schema[id].xer;
        let sets = [
            (self.is_xml() || spelling != Spelling::Free, WITH_CONTROLS),
            (spelling != Spelling::Free && !xer.has(Keyword::Base64), NO_CONTROLS),
            (self.rules == Rules::Cxer, NO_CARRIAGE_RETURN),
            (xer.has(Keyword::Whitespace), NO_LINE_BREAKS),
            (spelling == Spelling::Word, NO_SPACES),
        ];
        sets.into_iter().filter_map(|(applies, set)| applies.then_some(set)).collect()
    }

    /// Whether the instructions of `id`, and its place, leave `value` an encoding.
    pub(super) fn is_spelled(&mut self, id: TypeId, value: &Value, wish: &Wish) -> bool {
        let is_empty = match value {
            Value::Text(text) => text.as_bytes().is_empty(),
            Value::Octets(octets) => octets.is_empty(),
            Value::Bits(bits) => bits.is_empty(),
            Value::List(items) => items.is_empty(),
            _ => false,
        };
        let allows = |kind: &InstructionKind| match (kind, value) {
            (InstructionKind::Whitespace(WhitespaceAction::Collapse), Value::Text(text)) => {
                is_empty || text.as_str().split(' ').all(|word| !word.is_empty())
            }
            (InstructionKind::DefaultForEmpty(governor, default), _) if is_empty => {
                self.sampler.linker.settle(*governor, &default.value) == *value
            }
            (InstructionKind::Plain(Keyword::Decimal), Value::Real(real)) => {
                *real == Real::ZERO || real.parts().is_some()
            }
            _ => true,
        };
        !(is_empty && wish.spelling == Spelling::Word) && self.schema[id].xer.kinds().all(allows)
    }

    /// A string of `id`, if it has a format.
    pub(super) fn formatted(&mut self, id: TypeId, spelling: Spelling) -> Option<String> {
        let wildcard = self.schema[id].xer.kinds().find_map(|kind| match kind {
            InstructionKind::AnyElement(wildcard) => Some(wildcard),
            _ => None,
        });
        match (wildcard, spelling) {
            (Some(wildcard), _) => Some(self.any_element(wildcard)),
            (_, Spelling::Namespace) => Some(self.random.among(NAMESPACES).to_owned()),
            (_, Spelling::LocalName) => Some(self.local_name().to_owned()),
            _ => None,
        }
    }

    fn local_name(&mut self) -> &'static str {
        self.random.among(["wild", "Wild-card.2", "_w", "wéld"])
    }

    fn namespace(&mut self, wildcard: &Wildcard) -> Option<String> {
        if !wildcard.except {
            return self.random.pick(&wildcard.uris)?.clone();
        }
        let others = NAMESPACES.map(|uri| Some(uri.to_owned())).into_iter().chain([None]);
        let others: Vec<_> = others.filter(|uri| !wildcard.uris.contains(uri)).collect();
        self.random.pick(&others)?.clone()
    }

    /// X.693 19.2.
    fn any_element(&mut self, wildcard: &Wildcard) -> String {
        let name = self.local_name();
        let declaration = self.namespace(wildcard).map(|uri| {
            let uri = uri.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
            format!(" xmlns=\"{uri}\"")
        });
        let attribute = self.random.among(["", " n=\"1\""]);
        let content = self.random.among(["text", " a &lt; b ", "<part>1</part>é<part>2</part>"]);
        format!("<{name}{}{attribute}>{content}</{name}>", declaration.unwrap_or_default())
    }

    /// X.693 18.2.
    pub(super) fn any_attributes(&mut self, id: TypeId, count: usize) -> Option<Value> {
        let wildcard = self.schema[id].xer.kinds().find_map(|kind| match kind {
            InstructionKind::AnyAttributes(wildcard) => Some(wildcard),
            _ => None,
        })?;
        let attributes = (0..count).map(|index| {
            let namespace = self.namespace(wildcard).map(|uri| uri + " ").unwrap_or_default();
            let (name, value) = (self.local_name(), self.random.among(["", "1", "a b", "é"]));
            Value::Text(format!("{namespace}{name}{index}=\"{value}\"").into())
        });
        Some(Value::List(attributes.collect()))
    }

    /// Makes the leading components of EMBED-VALUES and USE-ORDER agree with the others.
    pub(super) fn describe_content(
        &mut self,
        id: TypeId,
        record: &Record,
        slots: &mut [Option<Value>],
    ) -> Option<()> {
        let schema = self.schema;
        let [embeds, orders, is_nillable] =
            [Keyword::EmbedValues, Keyword::UseOrder, Keyword::UseNil]
                .map(|it| schema[id].xer.has(it));
        if !embeds && !orders {
            return Some(());
        }
        let item_of = |index: usize| match schema.base_kind(record.components.get(index)?.ty) {
            Kind::SequenceOf(list) => Some(list.item),
            _ => None,
        };
        let leading = usize::from(embeds) + usize::from(orders);
        let (head, rest) = slots.split_at_mut_checked(leading)?;
        let (components, content) =
            match (schema.base_kind(record.components.last()?.ty), rest.last()) {
                (Kind::Sequence(inner), Some(Some(Value::Record(slots, _)))) if is_nillable => {
                    (&inner.components[..], &slots[..])
                }
                (_, Some(None)) if is_nillable => {
                    head.fill(Some(Value::List(Vec::new())));
                    return Some(());
                }
                _ => (&record.components[leading..], &*rest),
            };
        if orders {
            let Kind::Enumerated(names) = schema.base_kind(item_of(leading - 1)?) else {
                return None;
            };
            let present = components.iter().zip(content).filter(|(_, slot)| slot.is_some());
            let item = |name: &str| names.items.iter().position(|item| item.name == name);
            let mut order: Vec<_> =
                present.filter_map(|(it, _)| item(&it.name)).map(Value::Enumerated).collect();
            self.random.shuffle(&mut order);
            head[leading - 1] = Some(Value::List(order));
        }
        if embeds {
            let count = elements_in(schema, components, content) + 1;
            // The texts that are there were drawn to meet WITH COMPONENTS, and new ones are not.
            if schema[id].constraints.inner.is_some()
                && matches!(&head[0], Some(Value::List(texts)) if texts.len() == count)
            {
                return Some(());
            }
            let wish = Wish { spelling: Spelling::Characters, ..Wish::default() };
            let strings = (0..count).map(|_| self.value(item_of(0)?, &wish));
            head[0] = Some(Value::List(strings.collect::<Option<_>>()?));
        }
        Some(())
    }
}

fn elements_in(schema: &Schema, components: &[Component], slots: &[Option<Value>]) -> usize {
    let present =
        components.iter().zip(slots).filter_map(|(it, slot)| Some((it.ty, slot.as_ref()?)));
    present.map(|(id, value)| elements(schema, id, value)).sum()
}

/// How many elements `value` adds to the content of its parent.
fn elements(schema: &Schema, id: TypeId, value: &Value) -> usize {
    let xer = &schema[id].xer;
    match (schema.base_kind(id), value) {
        _ if xer.has(Keyword::Attribute) || xer.has(Keyword::AnyAttributes) => 0,
        _ if !xer.has(Keyword::Untagged) => 1,
        (Kind::Sequence(record) | Kind::Set(record), Value::Record(slots, _)) => {
            elements_in(schema, &record.components, slots)
        }
        (Kind::Choice(record), Value::Choice(index, chosen)) => {
            elements(schema, record.components[*index].ty, chosen)
        }
        (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
            items.iter().map(|item| elements(schema, list.item, item)).sum()
        }
        _ => 1,
    }
}
