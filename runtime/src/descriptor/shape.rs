//! What is inside a SEQUENCE, SET, CHOICE or ENUMERATED type.

use super::Ty;

/// The components of a SEQUENCE or SET, or the alternatives of a CHOICE.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// In textual order, with extension groups flattened.
    pub fields: &'static [Field],
    /// Whether these are the components of a SET.
    pub is_set: bool,
    /// If the type is extensible: how many fields precede the additions of a later version.
    pub insertion_point: Option<usize>,
    /// Indexes of the fields in the order of PER: the root, then the additions. The root of a SET
    /// or CHOICE is in canonical tag order. Empty where that is the textual order.
    pub order: &'static [usize],
    /// How many fields are not extension additions.
    pub root_len: usize,
    /// How many of those are OPTIONAL or DEFAULT.
    pub root_optionals: usize,
    /// How many extension additions there are, a group counting once.
    pub addition_slots: usize,
}

impl Shape {
    /// A SEQUENCE or CHOICE without an extension marker.
    pub const fn new(fields: &'static [Field]) -> Self {
        let (mut root_len, mut root_optionals, mut addition_slots) = (0, 0, 0);
        let mut rest = fields;
        while let [field, tail @ ..] = rest {
            if let Some(addition) = field.addition {
                addition_slots = addition.slot + 1;
            } else {
                root_len += 1;
                root_optionals += !matches!(field.presence, Presence::Required) as usize;
            }
            rest = tail;
        }
        Self {
            fields,
            is_set: false,
            insertion_point: None,
            order: &[],
            root_len,
            root_optionals,
            addition_slots,
        }
    }

    /// A SET without an extension marker.
    pub const fn set(fields: &'static [Field]) -> Self {
        Self { is_set: true, ..Self::new(fields) }
    }

    /// Sets [`Self::insertion_point`].
    pub const fn extensible(self, insertion_point: usize) -> Self {
        Self { insertion_point: Some(insertion_point), ..self }
    }

    /// Sets [`Self::order`].
    pub const fn ordered(self, order: &'static [usize]) -> Self {
        Self { order, ..self }
    }

    /// Whether a tag that no field has is that of a later alternative of `field` (X.680 52.7).
    #[inline(always)]
    pub(crate) fn has_later_tags_in(&self, field: &Field) -> bool {
        let is_rivalled = self.insertion_point.is_some();
        !is_rivalled && field.ty.later_tags && field.ty.outer_tag() == super::Tag::NONE
    }

    /// The inverse of [`Self::index_at`].
    #[inline(always)]
    pub fn rank_of(&self, index: usize) -> usize {
        self.order.iter().position(|&at| at == index).unwrap_or(index)
    }

    /// The index of the field that comes `rank`th in [`Self::order`].
    #[inline(always)]
    pub fn index_at(&self, rank: usize) -> usize {
        self.order.get(rank).copied().unwrap_or(rank)
    }
}

/// A component, an alternative, the item of a list, or the value in an open type or string.
#[derive(Clone, Copy, Debug)]
pub struct Field {
    /// The identifier; empty where there is none.
    pub name: &'static str,
    /// The type, as it is used here.
    pub ty: Ty,
    /// What is written after the type.
    pub presence: Presence,
    /// Present on an extension addition.
    pub addition: Option<Addition>,
    /// About how many bytes the default takes, if that is many.
    pub default_size: u32,
    /// Whether a value can have the canonical encoding of the default without being equal to it.
    pub default_has_forms: bool,
    /// Whether the default breaks the constraints of the type, so that it has no encoding.
    pub default_is_invalid: bool,
}

/// What is written after a component's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Presence {
    /// Nothing.
    Required,
    /// OPTIONAL.
    Optional,
    /// DEFAULT and a value.
    Default,
}

/// Where a field stands among the extension additions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Addition {
    /// Counts from 0. The members of a group in a SEQUENCE or SET share one slot.
    pub slot: usize,
    /// Whether the field is in such a group.
    pub grouped: bool,
}

impl Field {
    /// A field with nothing written after its type.
    pub const fn new(name: &'static str, ty: Ty) -> Self {
        Self {
            name,
            ty,
            presence: Presence::Required,
            addition: None,
            default_size: 0,
            default_has_forms: false,
            default_is_invalid: false,
        }
    }

    /// An OPTIONAL component.
    pub const fn optional(name: &'static str, ty: Ty) -> Self {
        Self { presence: Presence::Optional, ..Self::new(name, ty) }
    }

    /// A component with a DEFAULT.
    pub const fn defaulted(name: &'static str, ty: Ty) -> Self {
        Self { presence: Presence::Default, ..Self::new(name, ty) }
    }

    /// Sets [`Self::default_size`].
    pub const fn default_size(self, default_size: u32) -> Self {
        Self { default_size, ..self }
    }

    /// Sets [`Self::default_has_forms`].
    pub const fn default_has_forms(self) -> Self {
        Self { default_has_forms: true, ..self }
    }

    /// [`Self::default_has_forms`] for code of revision 1.
    pub const fn default_has_time(self) -> Self {
        self.default_has_forms()
    }

    /// Sets [`Self::default_is_invalid`].
    pub const fn default_is_invalid(self) -> Self {
        Self { default_is_invalid: true, ..self }
    }

    /// Makes this an extension addition.
    pub const fn addition(self, slot: usize) -> Self {
        Self { addition: Some(Addition { slot, grouped: false }), ..self }
    }

    /// Makes this a member of an extension addition group.
    pub const fn group(self, slot: usize) -> Self {
        Self { addition: Some(Addition { slot, grouped: true }), ..self }
    }

    /// Whether even the rules that write defaults leave this one out. An open type's may be of
    /// another type than its identifier selects, or of one that is known only by its encoding.
    #[inline(always)]
    pub const fn default_is_always_absent(&self) -> bool {
        self.default_is_invalid || matches!(self.ty.kind, super::Kind::Open)
    }

    /// Whether every encoding has this field. An earlier version's lacks even a required addition.
    #[inline(always)]
    pub const fn is_mandatory(&self) -> bool {
        matches!(self.presence, Presence::Required) && self.addition.is_none()
    }
}

/// An enumeration item's identifier and number.
pub type Item = (&'static str, i64);

/// The items of an ENUMERATED type.
#[derive(Clone, Copy, Debug)]
pub struct Items {
    /// The root in order of number, then the additions: an item's place is its index in PER.
    pub items: &'static [Item],
    /// How many items are in the root.
    pub root_len: usize,
    /// Whether there is an extension marker.
    pub extensible: bool,
    /// Whether a value has room for an item that is not declared, though there is no marker.
    pub holds_undeclared: bool,
}

impl Items {
    /// An enumeration without an extension marker.
    pub const fn new(items: &'static [Item]) -> Self {
        Self { items, root_len: items.len(), extensible: false, holds_undeclared: false }
    }

    /// Puts an extension marker after `root_len` items.
    pub const fn extensible(self, root_len: usize) -> Self {
        Self { root_len, extensible: true, ..self }
    }

    /// The place of the item with this number.
    #[inline]
    pub fn position_of(&self, number: i64) -> Option<usize> {
        // Most enumerations count up from 0.
        let guess = usize::try_from(number).ok();
        guess
            .filter(|&index| self.items.get(index).is_some_and(|item| item.1 == number))
            .or_else(|| self.items.iter().position(|item| item.1 == number))
    }
}
