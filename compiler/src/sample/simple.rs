//! Booleans, enumeration items, bit and octet strings, and identifiers.

use std::collections::HashSet;

use asn1c_rs_runtime::{BitString, Integer, ObjectIdentifier, OctetString, RelativeOid};

use super::Draw;
use super::demands::Demands;
use crate::model::{Enumeration, NamedNumber, Rule, TypeId};

/// What the first rule of this shape holds.
macro_rules! demanded {
    ($demands:expr, $shape:pat => $value:expr) => {
        $demands.rules.iter().find_map(|rule| match rule {
            $shape => Some($value),
            _ => None,
        })
    };
}
pub(super) use demanded;

impl Draw<'_, '_> {
    pub(super) fn boolean(&mut self, demands: &Demands) -> bool {
        demanded!(demands, Rule::Boolean(only) => *only).unwrap_or_else(|| self.random.one_in(2))
    }

    pub(super) fn item(&mut self, enumeration: &Enumeration, demands: &Demands) -> Option<usize> {
        match demanded!(demands, Rule::Enumerated(name, _) => name) {
            Some(name) => enumeration.items.iter().position(|item| item.name == *name),
            None => Some(self.random.between(0, enumeration.items.len().checked_sub(1)?)),
        }
    }

    pub(super) fn bits(
        &mut self,
        id: TypeId,
        names: &[NamedNumber],
        demands: &Demands,
    ) -> Option<BitString> {
        let mut bits = match demanded!(demands, Rule::Bits(only) => only) {
            Some(only) => only.clone(),
            None => {
                let size = self.size(id, demands)?;
                let mut bits = BitString::from_bytes(self.random.octets(size.div_ceil(8)));
                bits.resize(size);
                if !names.is_empty() && !self.random.one_in(4) {
                    let named: HashSet<_> = names.iter().map(|it| &it.number).collect();
                    let is_named = |index| named.contains(&Integer::from(index));
                    bits = bits.iter().zip(0u64..).map(|(bit, at)| bit && is_named(at)).collect();
                }
                bits
            }
        };
        if !names.is_empty() {
            bits.resize(bits.trimmed_len());
        }
        Some(bits)
    }

    pub(super) fn octets(&mut self, id: TypeId, demands: &Demands) -> Option<OctetString> {
        if let Some(only) = demanded!(demands, Rule::Octets(only) => only) {
            return Some(only.to_vec().into());
        }
        let size = self.size(id, demands)?;
        Some(self.random.octets(size).into())
    }

    pub(super) fn object_identifier(&mut self, demands: &Demands) -> Option<ObjectIdentifier> {
        if let Some(contents) = demanded!(demands, Rule::Identifier(_, contents) => contents) {
            return ObjectIdentifier::from_contents(contents.to_vec()).ok();
        }
        let first = self.random.below(3);
        let second = match first {
            2 => self.magnitude(),
            _ => Integer::from(self.random.between(0, 39) as u64),
        };
        let rest = self.arcs(0);
        ObjectIdentifier::from_arcs([Integer::from(first as u64), second].into_iter().chain(rest))
            .ok()
    }

    pub(super) fn relative_oid(&mut self, demands: &Demands) -> Option<RelativeOid> {
        match demanded!(demands, Rule::Identifier(_, contents) => contents) {
            Some(contents) => RelativeOid::from_contents(contents.to_vec()).ok(),
            None => RelativeOid::from_arcs(self.arcs(1)).ok(),
        }
    }

    fn arcs(&mut self, least: usize) -> Vec<Integer> {
        (0..self.random.between(least, 5)).map(|_| self.magnitude()).collect()
    }
}
