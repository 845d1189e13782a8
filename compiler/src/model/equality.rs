//! Whether a value is a default, as `==` has it in generated code.

use super::{Component, Kind, Presence, Schema, TypeId, Value};

/// What a comparison must know of a type. The model can say, and so can a linked descriptor.
pub(crate) trait Governor<'a>: Copy {
    fn is_set_of(self) -> bool;

    /// The type of the component or alternative at `index`, or of the item or the contents.
    fn inner(self, index: usize) -> Option<Self>;

    /// The type `actual`, as this open type holds it.
    fn variant(self, actual: TypeId) -> Option<Self>;

    /// The default of the component at `index`.
    fn default(self, index: usize) -> Option<&'a Value>;
}

impl Value {
    /// As `==`, but a SET OF has no order (X.680 28.3), and `self` may spell out the defaults that
    /// `default` leaves out.
    pub(crate) fn is_default<'a>(&self, default: &Self, ty: impl Governor<'a>) -> bool {
        let same =
            |index, a: &Self, b: &Self| ty.inner(index).is_some_and(|ty| a.is_default(b, ty));
        match (self, default) {
            (Self::Record(ours, unknown), Self::Record(theirs, none)) => {
                let mut pairs = ours.iter().zip(theirs).enumerate();
                unknown == none
                    && pairs.all(|(index, (ours, theirs))| match ours {
                        Some(ours) => (theirs.as_ref().or(ty.default(index)))
                            .is_some_and(|theirs| same(index, ours, theirs)),
                        None => theirs.is_none(),
                    })
            }
            (Self::Choice(index, a), Self::Choice(other, b)) => {
                index == other && same(*index, a, b)
            }
            (Self::List(ours), Self::List(theirs)) if ours.len() != theirs.len() => false,
            (Self::List(ours), Self::List(theirs)) if ty.is_set_of() => {
                // From the end, so that items in the same order are found and removed at once.
                let mut unmatched: Vec<_> = theirs.iter().collect();
                ours.iter().rev().all(|item| {
                    let found = unmatched.iter().rposition(|other| same(0, item, other));
                    found.map(|at| unmatched.remove(at)).is_some()
                })
            }
            (Self::List(ours), Self::List(theirs)) => {
                ours.iter().zip(theirs).all(|(a, b)| same(0, a, b))
            }
            (Self::Open(actual, a), Self::Open(other, b)) => {
                actual == other && ty.variant(*actual).is_some_and(|ty| a.is_default(b, ty))
            }
            (Self::Containing(a), Self::Containing(b))
                if let (Ok(a), Ok(b)) = (a.identity(), b.identity()) =>
            {
                same(0, a, b)
            }
            _ => self == default,
        }
    }
}

impl Schema {
    /// Whether `component` has a default, and `value` is that.
    pub(crate) fn is_default(&self, component: &Component, value: &Value) -> bool {
        component.default().is_some_and(|default| value.is_default(default, (self, component.ty)))
    }

    /// As [`Governor::inner`].
    pub(crate) fn inner_type(&self, id: TypeId, index: usize) -> Option<TypeId> {
        match self.base_kind(id) {
            Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) => {
                Some(record.components.get(index)?.ty)
            }
            Kind::SequenceOf(list) | Kind::SetOf(list) => Some(list.item),
            Kind::Containing(string) => Some(string.contained),
            _ => None,
        }
    }
}

impl Component {
    pub(crate) fn default(&self) -> Option<&Value> {
        match &self.presence {
            Presence::Default(default) => Some(&default.value),
            _ => None,
        }
    }
}

impl<'a> Governor<'a> for (&'a Schema, TypeId) {
    fn is_set_of(self) -> bool {
        matches!(self.0.base_kind(self.1), Kind::SetOf(_))
    }

    fn inner(self, index: usize) -> Option<Self> {
        Some((self.0, self.0.inner_type(self.1, index)?))
    }

    fn variant(self, actual: TypeId) -> Option<Self> {
        Some((self.0, actual))
    }

    fn default(self, index: usize) -> Option<&'a Value> {
        match self.0.base_kind(self.1) {
            Kind::Sequence(record) | Kind::Set(record) => record.components.get(index)?.default(),
            _ => None,
        }
    }
}
