//! Enumeration items, named numbers and named bits.

use std::collections::HashSet;

use super::finding::{Change, and_others};
use super::node::{Node, Pair};
use super::rules::RuleSet;
use super::xml::Spellings;
use super::{Comparison, pairing};
use crate::diagnostic::Code;
use crate::model::{Enumeration, Keyword, Kind, NamedNumber};

/// Two versions of an item.
type Kept<'a> = [&'a NamedNumber; 2];

impl Comparison<'_> {
    pub(super) fn enumeration(&mut self, pair: &Pair, old: &Enumeration, new: &Enumeration) {
        let markers = [old, new].map(|it| it.extension_start.is_some());
        self.extension_marker(pair, markers, RuleSet::PER);

        let partners = pairing::items(&old.items, &new.items);
        let kept = self.kept_items(pair, [&old.items, &new.items], &partners, RuleSet::ALL);
        let uses_number = |node: Node| node.xer.has(Keyword::UseNumber);
        let by_number = RuleSet::EXTENDED_XML.when(uses_number(pair.old) && uses_number(pair.new));
        self.renamed_items(pair, &kept, (RuleSet::XML | RuleSet::JER) - by_number);

        let (old_places, new_places) = (per_places(old), per_places(new));
        let last_addition =
            partners.iter().flatten().filter_map(|&at| new_places[at].addition()).max();
        let known: HashSet<_> = partners.iter().flatten().collect();
        let mut has_intruder = false;
        for (index, item) in new.items.iter().enumerate().filter(|(at, _)| !known.contains(at)) {
            let is_extension = markers[0] && new_places[index].addition().is_some();
            let is_appended = is_extension && new_places[index].addition() > last_addition;
            let spans = [pair.old.base().span, item.span];
            let change = Change::new(Code::Added, spans, format!("gains the item `{}`", item.name));
            match is_extension {
                true => _ = self.findings.add(pair, RuleSet::PER.when(!is_appended), change),
                false => self.findings.add_widening(pair, RuleSet::PER, change),
            }
            has_intruder |= !is_appended;
        }

        // PER counts the items, so it has been told of any that is inserted or removed.
        let is_recounted = has_intruder || partners.contains(&None);
        let moved = partners.iter().enumerate().find_map(|(at, &partner)| {
            let partner =
                partner.filter(|&it| !is_recounted && old_places[at] != new_places[it])?;
            Some([&old.items[at], &new.items[partner]])
        });
        let numeric = RuleSet::X690 | RuleSet::OER | by_number | RuleSet::PER.when(moved.is_some());
        if let (false, Some([old, new])) = (self.renumbered_items(pair, &kept, numeric), moved) {
            let what = format!("moves `{}` across the extension marker", old.name);
            let change = Change::new(Code::ChangedExtension, [old.span, new.span], what);
            self.findings.add(pair, RuleSet::PER, change);
        }
    }

    /// Named numbers or named bits. Only XML writes them, and its canonical form does not.
    pub(super) fn names(&mut self, pair: &Pair, old: &[NamedNumber], new: &[NamedNumber]) {
        if matches!(pair.old.base_kind(), Kind::BitString(_)) && old.is_empty() != new.is_empty() {
            let spans = [pair.old.base().span, pair.new.base().span];
            let verb = if old.is_empty() { "gains" } else { "loses" };
            let what = format!("{verb} named bits, with which trailing zeros do not count");
            self.findings.add(pair, RuleSet::ALL, Change::new(Code::ChangedKind, spans, what));
            return;
        }
        let writing = RuleSet::XER | RuleSet::EXTENDED_XML;
        let kept = self.kept_items(pair, [old, new], &pairing::items(old, new), writing);
        self.renamed_items(pair, &kept, writing);
        // The number still decodes, but to something that means another thing.
        self.renumbered_items(pair, &kept, RuleSet::ALL);
    }

    /// The items that both versions have. To remove one breaks `rules`.
    fn kept_items<'i>(
        &mut self,
        pair: &Pair,
        [old, new]: [&'i [NamedNumber]; 2],
        partners: &[Option<usize>],
        rules: RuleSet,
    ) -> Vec<Kept<'i>> {
        let mut kept = Vec::new();
        for (item, partner) in old.iter().zip(partners) {
            match partner {
                Some(index) => kept.push([item, &new[*index]]),
                None => {
                    let spans = [item.span, pair.new.base().span];
                    let what = format!("loses `{}`", item.name);
                    self.findings.add(pair, rules, Change::new(Code::Removed, spans, what));
                }
            }
        }
        kept
    }

    /// `writing` are the rules that write the names.
    fn renamed_items(&mut self, pair: &Pair, kept: &[Kept], writing: RuleSet) {
        let (before, after) = (Spellings::of(&pair.old.xer), Spellings::of(&pair.new.xer));
        for [old, new] in kept {
            let (from, to) = (before.get(&old.name), after.get(&new.name));
            let rules = (RuleSet::ALL - RuleSet::EXTENDED_XML).when(old.name != new.name)
                | RuleSet::EXTENDED_XML.when(from != to);
            if !rules.is_empty() {
                let (from, to) =
                    if old.name == new.name { (from, to) } else { (&*old.name, &*new.name) };
                let what = format!("renames `{from}` to `{to}`");
                let change = Change::new(Code::Renamed, [old.span, new.span], what);
                self.findings.add(pair, rules & writing, change);
            }
        }
    }

    /// Reports as one change all the numbers that differ, and returns whether any does.
    fn renumbered_items(&mut self, pair: &Pair, kept: &[Kept], rules: RuleSet) -> bool {
        let changed: Vec<_> = kept.iter().filter(|[old, new]| old.number != new.number).collect();
        let Some([old, new]) = changed.first() else { return false };
        let others = and_others(changed.len());
        let what =
            format!("renumbers `{}` from {} to {}{others}", old.name, old.number, new.number);
        self.findings.add(pair, rules, Change::new(Code::Renumbered, [old.span, new.span], what));
        true
    }
}

/// Where PER counts an item (X.691 14).
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Root(usize),
    Addition(usize),
}

impl Place {
    fn addition(self) -> Option<usize> {
        match self {
            Self::Root(_) => None,
            Self::Addition(index) => Some(index),
        }
    }
}

/// The place of each item, in textual order.
fn per_places(enumeration: &Enumeration) -> Vec<Place> {
    let root = enumeration.extension_start.unwrap_or(enumeration.items.len());
    let mut places = vec![Place::Root(0); enumeration.items.len()];
    for (rank, index) in enumeration.canonical_order().into_iter().enumerate() {
        places[index] = rank.checked_sub(root).map_or(Place::Root(rank), Place::Addition);
    }
    places
}
