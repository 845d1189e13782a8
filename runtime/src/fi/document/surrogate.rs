//! A name as numbers (X.891 7.15).

use super::Table;

/// A name, as the lowest index of each part. Equal strings therefore have equal numbers.
// Two words travel in registers; four fields would go through the stack for every element.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Surrogate(u64, u64);

impl Surrogate {
    /// The tables of the parts, in the order of the wire.
    pub(super) const TABLES: [Table; 3] = [Table::Prefix, Table::NamespaceName, Table::LocalName];

    pub(super) fn new([prefix, namespace, local]: [u32; 3], length: usize) -> Self {
        let pair = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
        Self(pair(prefix, namespace), pair(length.try_into().unwrap_or(u32::MAX), local))
    }

    pub(super) const fn prefix(self) -> u32 {
        (self.0 >> 32) as u32
    }

    pub(super) const fn namespace(self) -> u32 {
        self.0 as u32
    }

    pub(super) const fn local(self) -> u32 {
        self.1 as u32
    }

    /// The bytes in all three parts.
    pub(super) const fn length(self) -> usize {
        (self.1 >> 32) as usize
    }

    pub(super) const fn parts(self) -> [u32; 3] {
        [self.prefix(), self.namespace(), self.local()]
    }

    /// What an index knows it by.
    pub(super) fn key(self) -> [[u8; 4]; 3] {
        self.parts().map(u32::to_le_bytes)
    }
}
