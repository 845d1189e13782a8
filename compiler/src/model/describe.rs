//! Facts about the model that its users, generated code and schema-driven values above all, must
//! agree on.

use asn1c_rs_runtime::__private as rt;

use super::{
    Component, Enumeration, Kind, NamedNumber, Presence, Record, Relation, Schema, TypeId,
};

impl Schema {
    /// The built-in type that `id` is encoded as.
    pub(crate) fn runtime_kind(&self, mut id: TypeId) -> rt::Kind {
        while let Kind::Containing(containing) = self.base_kind(id) {
            id = containing.string;
        }
        match self.base_kind(id) {
            Kind::Boolean => rt::Kind::Boolean,
            Kind::Integer(_) => rt::Kind::Integer,
            Kind::Enumerated(_) => rt::Kind::Enumerated,
            Kind::Real => rt::Kind::Real,
            Kind::BitString(_) => rt::Kind::BitString,
            Kind::OctetString => rt::Kind::OctetString,
            Kind::ObjectIdentifier => rt::Kind::ObjectIdentifier,
            Kind::RelativeOid => rt::Kind::RelativeOid,
            Kind::Text(kind) => rt::Kind::Text(*kind),
            Kind::Sequence(_) | Kind::SetAside(_) => rt::Kind::Sequence,
            Kind::Set(_) => rt::Kind::Set,
            Kind::Choice(_) => rt::Kind::Choice,
            Kind::SequenceOf(_) => rt::Kind::SequenceOf,
            Kind::SetOf(_) => rt::Kind::SetOf,
            Kind::Open(_) => rt::Kind::Open,
            Kind::Null | Kind::Reference(_) | Kind::Containing(_) | Kind::Error => rt::Kind::Null,
        }
    }

    /// The name of the definition that `id` is or refers to, if that is set aside.
    pub(crate) fn set_aside_name(&self, id: TypeId) -> Option<&str> {
        let base = &self[self.base(id)];
        let definition =
            base.definition.as_ref().filter(|_| matches!(base.kind, Kind::SetAside(_)));
        definition.map(|it| it.name.as_str())
    }

    /// The named numbers or named bits of `id`.
    pub(crate) fn named_numbers(&self, id: TypeId) -> &[NamedNumber] {
        match self.base_kind(id) {
            Kind::Integer(names) | Kind::BitString(names) => names,
            _ => &[],
        }
    }

    /// Whether every set of rules has the components of the record `id` in textual order.
    pub(crate) fn is_read_in_order(&self, id: TypeId) -> bool {
        matches!(self.base_kind(id), Kind::Sequence(record)
            if record.has_textual_order() && !record.is_reordered_in_xml)
    }

    /// Whether an open type in the record `id` may come before the identifier that selects its type.
    pub(crate) fn needs_preview(&self, id: TypeId, record: &Record) -> bool {
        let in_order = self.is_read_in_order(id);
        record.relations.iter().any(|relation| !in_order || !relation.keys_come_first())
    }
}

impl Kind {
    /// Its keywords, or else what a message calls it.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Boolean => "BOOLEAN",
            Self::Null => "NULL",
            Self::Integer(_) => "INTEGER",
            Self::Enumerated(_) => "ENUMERATED",
            Self::Real => "REAL",
            Self::BitString(_) => "BIT STRING",
            Self::OctetString => "OCTET STRING",
            Self::ObjectIdentifier => "OBJECT IDENTIFIER",
            Self::RelativeOid => "RELATIVE-OID",
            Self::Text(kind) => kind.name(),
            Self::Sequence(_) => "SEQUENCE",
            Self::Set(_) => "SET",
            Self::Choice(_) => "CHOICE",
            Self::SequenceOf(_) => "SEQUENCE OF",
            Self::SetOf(_) => "SET OF",
            Self::Open(_) => "open type",
            Self::Containing(_) => "string with CONTAINING",
            Self::SetAside(_) => "type that is set aside",
            Self::Reference(_) | Self::Error => "type",
        }
    }
}

impl Record {
    /// Whether [`Self::canonical_order`] is the order of the text.
    pub(crate) fn has_textual_order(&self) -> bool {
        self.canonical_order.is_sorted()
    }

    /// The order in which an encoder is shown the components.
    pub(crate) fn visiting_order(&self, is_set: bool) -> Vec<usize> {
        if is_set { self.canonical_order.clone() } else { (0..self.components.len()).collect() }
    }

    /// Whether some extension group could be present without one of its required components.
    pub(crate) fn has_groups_to_check(&self) -> bool {
        self.components.windows(2).any(|pair| {
            pair[0].addition.is_some_and(|addition| addition.grouped)
                && pair[0].addition == pair[1].addition
                && pair.iter().any(|member| matches!(member.presence, Presence::Required))
        })
    }
}

impl Component {
    /// Whether every encoding has this component. An earlier version's lacks any addition.
    pub(crate) fn is_mandatory(&self) -> bool {
        matches!(self.presence, Presence::Required) && self.addition.is_none()
    }
}

impl Relation {
    fn keys_come_first(&self) -> bool {
        self.keys.iter().all(|path| path.first().is_some_and(|&first| first < self.holder))
    }
}

impl Enumeration {
    /// Indexes of the items: the root in order of number, then the additions (X.691 14.1).
    pub(crate) fn canonical_order(&self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.items.len()).collect();
        let root = self.extension_start.unwrap_or(order.len());
        order[..root].sort_by_key(|&index| &self.items[index].number);
        order
    }
}
