//! A type together with its schema, and two of them that stand in the same place.

use std::ops::Deref;

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::__private::Tag;
use asn1c_rs_runtime::Rules;

use crate::model::{Component, Kind, Schema, Type, TypeId};

/// A node of either version.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub(super) schema: &'a Schema,
    pub(super) id: TypeId,
}

impl<'a> Node<'a> {
    /// Another node of the same version.
    pub(super) fn at(self, id: TypeId) -> Self {
        Self { id, ..self }
    }

    pub(super) fn base(self) -> Self {
        self.at(self.schema.base(self.id))
    }

    pub(super) fn base_kind(self) -> &'a Kind {
        self.schema.base_kind(self.id)
    }

    /// This node, then each that it refers to in turn.
    pub(super) fn chain(self) -> impl Iterator<Item = Self> {
        self.schema.reference_chain(self.id).map(move |id| self.at(id))
    }

    pub(super) fn name(self) -> Option<&'a str> {
        self.schema[self.id].definition.as_ref().map(|it| it.name.as_str())
    }

    /// The components or alternatives, of which other kinds have none.
    pub(super) fn components(self) -> &'a [Component] {
        match self.base_kind() {
            Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) => &record.components,
            _ => &[],
        }
    }

    /// The first tag of every encoding, unless this is an untagged CHOICE or open type.
    pub(super) fn outer_tag(self) -> Option<Tag> {
        self.tags.wrappers.first().copied().or(self.tags.own)
    }
}

impl Deref for Node<'_> {
    type Target = Type;

    fn deref(&self) -> &Type {
        &self.schema[self.id]
    }
}

/// The old and the new type of one place in a message.
#[derive(Clone)]
pub(super) struct Pair<'a> {
    pub(super) old: Node<'a>,
    pub(super) new: Node<'a>,
    /// From the nearest named type, in the old version's words.
    pub(super) path: String,
    /// The rules of the nearest enclosing ENCODED BY, which hold whatever those of the message are.
    pub(super) encoded_by: Option<Rules>,
}

impl Pair<'_> {
    /// The pair one `step` further in.
    pub(super) fn child(&self, step: &str, old: TypeId, new: TypeId) -> Self {
        let (old, new) = (self.old.at(old), self.new.at(new));
        Self { old, new, path: format!("{}.{step}", self.path), encoded_by: self.encoded_by }
    }

    pub(super) fn spans(&self) -> [Span; 2] {
        [self.old.span, self.new.span]
    }
}
