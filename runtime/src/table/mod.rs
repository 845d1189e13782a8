//! The rows of an object set, and the records that stand for them, for generated code of style 2.
//!
//! Generated code gives the data and a few comparisons. Every search and check is here, once.

mod check;
mod holder;

use alloc::vec::Vec;
use core::hash::Hash;

pub use self::check::{MemberFault, MemberFaultKind, MemberFaults, check_members};
pub use self::holder::Holder;
use crate::codec::Variants;
use crate::{Error, InvalidValue, Result};

/// The name of a row's object, and the index of its variant.
pub type Label = (&'static str, Option<usize>);

/// The enum of an open type that has a variant for each row.
pub trait Table: Variants + 'static {
    /// The struct for the columns.
    type Row: 'static;
    /// Each row of the table.
    const ALL_ROWS: &'static [Self::Row];
    /// One for each row.
    const LABELS: &'static [Label];
    /// Whether no identifier is valid but those of the rows.
    const IS_CLOSED: bool;
}

/// The identifiers of a member.
pub trait Key: Hash + Eq {}

impl<T: Hash + Eq> Key for T {}

/// A record that has an open type and the identifiers that select it.
pub trait Member {
    /// The enum of the open type.
    type Table: Table;

    /// The component that holds the open type.
    fn holder(&self) -> &impl Holder<Table = Self::Table>;

    /// The identifiers.
    fn key(&self) -> impl Key;

    /// Whether the identifiers are those of `row`.
    fn is_in(&self, row: &<Self::Table as Table>::Row) -> bool;

    /// Whether the other components that `row` fixes are as it has them.
    fn is_marked_as(&self, _row: &<Self::Table as Table>::Row) -> bool {
        true
    }
}

/// The row of the variant that `value` is.
pub fn row_of_variant<T: Table>(value: &T) -> Result<&'static T::Row, InvalidValue> {
    let variant = value.place().ok();
    let at = variant.and_then(|_| T::LABELS.iter().position(|label| label.1 == variant));
    let row = at.and_then(|at| T::ALL_ROWS.get(at));
    row.ok_or(InvalidValue::new("the value is of no row, so its identifier is not known"))
}

/// The row that the identifiers of `member` select.
pub fn row_of_member<M: Member>(member: &M) -> Option<&'static <M::Table as Table>::Row> {
    M::Table::ALL_ROWS.iter().find(|row| member.is_in(row))
}

/// A clone, under a name that no schema can hide.
#[inline]
pub fn copy<T: Clone>(cell: &T) -> T {
    cell.clone()
}

/// The cell for a component that must be present.
pub fn needed_cell<T>(cell: Option<T>) -> Result<T, InvalidValue> {
    cell.ok_or(InvalidValue::new("the row of the value leaves out a field that is needed"))
}

/// Whether an identifier is present, and is what a row has.
#[inline]
pub fn is_cell<T: PartialEq>(own: Option<&T>, cell: Option<&T>) -> bool {
    own.is_some() && own == cell
}

/// Whether a component is what a row has, unless one of them is absent.
#[inline]
pub fn suits_cell<T: PartialEq>(own: Option<&T>, cell: Option<&T>) -> bool {
    own.zip(cell).is_none_or(|(own, cell)| own == cell)
}

/// The value of a set that has only one.
pub fn only_value<T: Clone>(set: Option<&[T]>) -> Option<T> {
    match set {
        Some([only]) => Some(only.clone()),
        _ => None,
    }
}

/// Whether a component is in the set that a row has, unless one of them is absent.
pub fn is_among<T: PartialEq>(own: Option<&T>, set: Option<&[T]>) -> bool {
    own.zip(set).is_none_or(|(own, set)| set.contains(own))
}

/// As [`find_values`], for members that hold at most one.
pub fn find_value<'a, M: Member + 'a, T>(
    members: impl Iterator<Item = &'a M>,
    row: usize,
    pick: fn(&M::Table) -> Option<&T>,
) -> Result<Option<&'a T>> {
    let mut found = None;
    each_value(members, row, pick, |value| found = Some(value))?;
    Ok(found)
}

/// The values of the one of `members` that is in the row at `row`. `pick` takes them from their variant.
pub fn find_values<'a, M: Member + 'a, T>(
    members: impl Iterator<Item = &'a M>,
    row: usize,
    pick: fn(&M::Table) -> Option<&T>,
) -> Result<Vec<&'a T>> {
    let mut found = Vec::new();
    each_value(members, row, pick, |value| found.push(value))?;
    Ok(found)
}

fn each_value<'a, M: Member + 'a, T: 'a>(
    members: impl Iterator<Item = &'a M>,
    row: usize,
    pick: fn(&M::Table) -> Option<&T>,
    mut take: impl FnMut(&'a T),
) -> Result<()> {
    let (name, row) = (M::Table::LABELS[row].0, &M::Table::ALL_ROWS[row]);
    let mut members = members.filter(|member| member.is_in(row));
    let Some(member) = members.next() else { return Ok(()) };
    // Two readers that each took another of them could be told different things.
    if members.next().is_some() {
        return Err(Error::constraint("this member occurs more than once").in_field(name));
    }
    let visit = &mut |value: &'a M::Table| {
        take(pick(value).ok_or_else(|| not_of_its_row(value.place().err()))?);
        Ok(())
    };
    member.holder().each(visit).map_err(|error| error.in_field(name))
}

#[cold]
fn not_of_its_row(raw: Option<&crate::Any>) -> Error {
    match raw.map(crate::Any::fault) {
        Some(Some(fault)) => fault.clone(),
        Some(None) => Error::malformed("the value of this member is left encoded"),
        None => Error::constraint("the value of this member is that of another row"),
    }
}

/// Makes the enum `$name` the innermost [`Holder`].
#[doc(hidden)]
#[macro_export]
macro_rules! __holds_itself {
    ($name:ident) => {
        impl $crate::__private::Holder for $name {
            type Table = Self;

            fn holding(value: Self) -> Self {
                value
            }

            fn each<'a>(
                &'a self,
                visit: &mut dyn ::core::ops::FnMut(&'a Self) -> $crate::Result<()>,
            ) -> $crate::Result<()> {
                visit(self)
            }
        }
    };
}

/// Lets the list `$name` be made from an array or a `Vec` of `$value`. `$item` makes an item of a member.
#[doc(hidden)]
#[macro_export]
macro_rules! __container {
    ($name:ident, $value:ty, $item:expr) => {
        /// Fills in what the row of each value fixes. It fails for `Raw`, which has no row.
        impl ::core::convert::TryFrom<$crate::__private::Vec<$value>> for $name {
            type Error = $crate::InvalidValue;

            fn try_from(
                values: $crate::__private::Vec<$value>,
            ) -> ::core::result::Result<Self, $crate::InvalidValue> {
                values.into_iter().map(|value| value.try_into().map($item)).collect()
            }
        }

        /// As from a `Vec`.
        impl<const __N: usize> ::core::convert::TryFrom<[$value; __N]> for $name {
            type Error = $crate::InvalidValue;

            fn try_from(
                values: [$value; __N],
            ) -> ::core::result::Result<Self, $crate::InvalidValue> {
                $crate::__private::Vec::from(values).try_into()
            }
        }
    };
}
