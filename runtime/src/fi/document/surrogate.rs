//! A name as numbers (X.891 7.15).

use super::Table;

/// A name, as the lowest index of each part. Equal strings therefore have equal numbers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Surrogate {
    pub(super) prefix: u32,
    pub(super) namespace: u32,
    pub(super) local: u32,
    /// Where the name is in its own table, or 0 if that is not known.
    pub(super) index: u32,
}

impl Surrogate {
    /// The tables of the parts, in the order of the wire.
    pub(super) const TABLES: [Table; 3] = [Table::Prefix, Table::NamespaceName, Table::LocalName];

    pub(super) const fn new([prefix, namespace, local]: [u32; 3]) -> Self {
        Self { prefix, namespace, local, index: 0 }
    }

    pub(super) const fn parts(self) -> [u32; 3] {
        [self.prefix, self.namespace, self.local]
    }

    /// What an index knows it by.
    pub(super) fn key(self) -> [[u8; 4]; 3] {
        self.parts().map(u32::to_le_bytes)
    }
}
