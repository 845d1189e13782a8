//! Checks a list of members against their table.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};
use core::{fmt, slice};

use super::{Holder, Member, Table};
use crate::codec::Variants;

/// What is wrong with a member of a list of IEs, attributes or extensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MemberFaultKind {
    /// A row that is required has no member.
    Missing,
    /// An earlier member has the same identifier, whether or not the table knows that.
    Repeated,
    /// A component that the row fixes, such as a criticality, has another value.
    WronglyMarked,
    /// The row has a type, and the value is of another row, or could not be decoded.
    BadValue,
    /// The identifier is in no row, and the object set is not extensible.
    Unlisted,
}

/// One finding of a generated list's `check`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MemberFault {
    kind: MemberFaultKind,
    member: Option<usize>,
    /// The index and the name.
    row: Option<(usize, &'static str)>,
}

impl MemberFault {
    /// What is wrong.
    pub fn kind(&self) -> MemberFaultKind {
        self.kind
    }

    /// The index of the member in the list, unless it is missing.
    pub fn member(&self) -> Option<usize> {
        self.member
    }

    /// The index of its row in `ROWS` of the generated enum, if it has one.
    pub fn row(&self) -> Option<usize> {
        self.row.map(|(at, _)| at)
    }

    /// The name of that row's object, or else of its identifier.
    pub fn name(&self) -> Option<&'static str> {
        self.row.map(|(_, name)| name)
    }
}

impl fmt::Display for MemberFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.member, self.row) {
            (Some(at), Some((_, name))) => write!(f, "member {at}, {name},")?,
            (Some(at), None) => write!(f, "member {at}")?,
            (None, row) => f.write_str(row.map_or("a member", |(_, name)| name))?,
        }
        f.write_str(match self.kind {
            MemberFaultKind::Missing => " is missing",
            MemberFaultKind::Repeated => " repeats an earlier one",
            MemberFaultKind::WronglyMarked => " is not marked as its row says",
            MemberFaultKind::BadValue => " has no value of its row's type",
            MemberFaultKind::Unlisted => " is in no row of the table",
        })
    }
}

/// All findings of a generated list's `check`: those of the members in their order, and then the
/// rows that have none. There is at least one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MemberFaults(Vec<MemberFault>);

impl MemberFaults {
    /// Each finding.
    pub fn iter(&self) -> slice::Iter<'_, MemberFault> {
        self.0.iter()
    }
}

impl<'a> IntoIterator for &'a MemberFaults {
    type Item = &'a MemberFault;
    type IntoIter = slice::Iter<'a, MemberFault>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for MemberFaults {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut faults = self.iter().enumerate();
        faults.try_for_each(|(at, fault)| write!(f, "{}{fault}", if at == 0 { "" } else { "; " }))
    }
}

impl core::error::Error for MemberFaults {}

/// All that a value shows a hasher. Identifiers need not be `Ord`, but these can be sorted.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Fingerprint(Vec<u8>);

impl Hasher for Fingerprint {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.iter().fold(0, |hash, &byte| hash.rotate_left(8) ^ u64::from(byte))
    }
}

/// Whether each value of `member` is of `variant`. A row without one takes whatever is not decoded.
fn holds_variant<M: Member>(member: &M, variant: Option<usize>) -> bool {
    let mut agrees = true;
    let decoded = member.holder().each(&mut |value| {
        agrees &= value.place().ok() == variant;
        Ok(())
    });
    agrees && (decoded.is_ok() || variant.is_none())
}

/// The body of a generated list's `check`.
pub fn check_members<'a, M: Member + 'a>(
    members: impl Iterator<Item = &'a M>,
    is_required: impl Fn(&<M::Table as Table>::Row) -> bool,
) -> Result<(), MemberFaults> {
    let rows = M::Table::ALL_ROWS;
    let mut faults = Vec::new();
    let mut report = |kind, member, row: Option<usize>| {
        faults.push(MemberFault { kind, member, row: row.map(|at| (at, M::Table::LABELS[at].0)) });
    };
    let mut is_present = alloc::vec![false; rows.len()];
    let mut seen: BTreeMap<Fingerprint, Vec<&M>> = BTreeMap::new();
    for (at, member) in members.enumerate() {
        let row = rows.iter().position(|row| member.is_in(row));
        let mut fingerprint = Fingerprint::default();
        member.key().hash(&mut fingerprint);
        let alike = seen.entry(fingerprint).or_default();
        if alike.iter().any(|other| other.key() == member.key()) {
            report(MemberFaultKind::Repeated, Some(at), row);
        } else {
            alike.push(member);
        }
        match row {
            Some(index) => {
                is_present[index] = true;
                if !member.is_marked_as(&rows[index]) {
                    report(MemberFaultKind::WronglyMarked, Some(at), row);
                }
                if !holds_variant(member, M::Table::LABELS[index].1) {
                    report(MemberFaultKind::BadValue, Some(at), row);
                }
            }
            None if M::Table::IS_CLOSED => report(MemberFaultKind::Unlisted, Some(at), None),
            None => {}
        }
    }
    for (index, row) in rows.iter().enumerate() {
        if !is_present[index] && is_required(row) {
            report(MemberFaultKind::Missing, None, Some(index));
        }
    }
    if faults.is_empty() { Ok(()) } else { Err(MemberFaults(faults)) }
}
