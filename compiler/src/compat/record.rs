//! The components of a SEQUENCE or SET, and the alternatives of a CHOICE.

use std::collections::{HashMap, HashSet};

use super::Comparison;
use super::finding::{Change, and_others};
use super::node::Pair;
use super::pairing::{self, same_value};
use super::rules::RuleSet;
use crate::diagnostic::Code;
use crate::model::{Component, Keyword, Kind, Presence, Record, TypeId};

/// Two versions of a record.
struct Records<'a, 'p> {
    pair: &'p Pair<'a>,
    old: &'a Record,
    new: &'a Record,
    is_choice: bool,
    /// For each old component, the index of the new one.
    partners: Vec<Option<usize>>,
    /// The components that both versions have, in the old order.
    kept: Vec<Kept<'a>>,
}

/// Two versions of a component.
struct Kept<'a> {
    old: &'a Component,
    new: &'a Component,
    /// Their types.
    pair: Pair<'a>,
}

impl Kept<'_> {
    fn change(&self, code: Code, what: impl Into<String>) -> Change {
        Change::new(code, [self.old.span, self.new.span], what)
    }
}

impl Records<'_, '_> {
    /// The rules that know a component by its place, and not by a tag or a name.
    fn positional(&self) -> RuleSet {
        RuleSet::PER | RuleSet::OER.when(!self.is_choice)
    }

    /// The rules that write the tags of components.
    fn tagged(&self) -> RuleSet {
        RuleSet::X690 | RuleSet::OER.when(self.is_choice)
    }

    /// Whether a new component could change which one an XML decoder gives an element or text to.
    fn has_open_xml(&self) -> bool {
        let is_wildcard = |it: &Component| {
            let xer = &self.pair.new.at(it.ty).xer;
            xer.has(Keyword::AnyElement) || xer.has(Keyword::AnyAttributes)
        };
        self.new.is_reordered_in_xml || self.new.components.iter().any(is_wildcard)
    }
}

impl<'a> Comparison<'a> {
    pub(super) fn record(&mut self, pair: &Pair<'a>, old: &'a Record, new: &'a Record) {
        let partners = pairing::components(pair.old, pair.new);
        let mut kept = Vec::new();
        for (old, partner) in old.components.iter().zip(&partners) {
            match partner.map(|index| &new.components[index]) {
                Some(new) => {
                    kept.push(Kept { old, new, pair: pair.child(&old.name, old.ty, new.ty) })
                }
                None => {
                    let spans = [old.span, pair.new.base().span];
                    let change = Change::new(Code::Removed, spans, format!("loses `{}`", old.name));
                    self.findings.add(pair, RuleSet::ALL, change);
                }
            }
        }
        let is_choice = matches!(pair.old.base_kind(), Kind::Choice(_));
        let records = Records { pair, old, new, is_choice, partners, kept };

        let markers = [old, new].map(|it| it.insertion_point.is_some());
        self.extension_marker(pair, markers, records.positional());
        self.added_components(&records);
        self.order(&records);
        self.additions(&records);
        let shifted = self.automatic_tags(&records);
        for kept in &records.kept {
            self.component_name(&kept.pair, [kept.old, kept.new]);
            self.presence(kept);
            self.place_tagged_in(
                &kept.pair,
                records.tagged().when(!shifted.contains(&kept.old.ty)),
            );
        }
    }

    pub(super) fn extension_marker(&mut self, pair: &Pair, [had, has]: [bool; 2], rules: RuleSet) {
        let what = if has { "gains an extension marker" } else { "loses its extension marker" };
        let spans = [pair.old.base().span, pair.new.base().span];
        self.findings.add(
            pair,
            rules.when(had != has),
            Change::new(Code::ChangedExtension, spans, what),
        );
    }

    fn added_components(&mut self, records: &Records) {
        let Records { pair, old, new, is_choice, .. } = *records;
        let kept: HashSet<_> = records.partners.iter().flatten().collect();
        let last_slot = records.kept.iter().filter_map(|it| Some(it.new.addition?.slot)).max();
        let open_xml = RuleSet::EXTENDED_XML.when(records.has_open_xml());
        let added = new.components.iter().enumerate().filter(|(index, _)| !kept.contains(index));
        for (index, component) in added {
            let spans = [pair.old.base().span, component.span];
            let change =
                |code, what| Change::new(code, spans, format!("gains {what} `{}`", component.name));
            let is_appended = component.addition.is_some_and(|it| Some(it.slot) > last_slot);
            // Canonical XER writes defaults (X.693 9.5), and refuses a document without them.
            let defaulted = RuleSet::CXER.when(matches!(component.presence, Presence::Default(_)));
            if is_appended && old.insertion_point.is_some() {
                let help = "Make the addition OPTIONAL, or leave `cxer` out of `--rules`.";
                self.findings.add(
                    pair,
                    defaulted,
                    change(Code::Added, "the DEFAULT addition").help(help),
                );
                self.findings.add(pair, open_xml, change(Code::Unproven, "the addition"));
                continue;
            }
            // An untagged open type would take the element of the next component.
            let node = pair.new.at(component.ty);
            let takes_any_tag = node.outer_tag().is_none() && node.tags.alternatives.is_empty();
            let rules = records.positional()
                | open_xml
                | defaulted
                | RuleSet::X690.when(takes_any_tag && index + 1 < new.components.len());
            let (rules, what) = match component.presence {
                _ if is_choice => (rules, "the alternative"),
                Presence::Required if !is_appended => (RuleSet::ALL, "the required component"),
                _ => (rules, "the component"),
            };
            self.findings.add_widening(pair, rules, change(Code::Added, what));
        }
    }

    fn order(&mut self, records: &Records) {
        let Records { pair, old, new, .. } = *records;
        let partners = &records.partners;
        let mut ranks = vec![0; new.components.len()];
        for (rank, &index) in new.canonical_order.iter().enumerate() {
            ranks[index] = rank;
        }
        let textual: Vec<_> =
            (0..partners.len()).filter_map(|at| Some((at, partners[at]?))).collect();
        let canonical: Vec<_> =
            old.canonical_order.iter().filter_map(|&at| Some((at, ranks[partners[at]?]))).collect();
        // The first old component that has overtaken the one before it.
        let overtaker = |order: &[(usize, usize)]| {
            order.windows(2).find(|it| it[0].1 > it[1].1).map(|it| it[1].0)
        };
        let xer = &pair.old.xer;
        let checks = match pair.old.base_kind() {
            Kind::Sequence(_) => {
                [(overtaker(&textual), RuleSet::ALL - RuleSet::JER), (None, RuleSet::NONE)]
            }
            Kind::Set(_) => [
                (overtaker(&canonical), records.positional() | RuleSet::CXER | RuleSet::CER),
                (overtaker(&textual), RuleSet::EXTENDED_XML.when(old.is_reordered_in_xml)),
            ],
            // Where there is no `type` attribute, the first alternative that fits is the one.
            _ => [
                (overtaker(&canonical), RuleSet::PER),
                (
                    textual.iter().find(|(old, new)| old != new).map(|it| it.0),
                    RuleSet::EXTENDED_XML
                        .when(xer.has(Keyword::UseUnion) || xer.has(Keyword::UseType)),
                ),
            ],
        };
        for (index, rules) in checks {
            let moved = index.map(|index| old.components[index].ty);
            if let Some(kept) = records.kept.iter().find(|it| Some(it.old.ty) == moved) {
                let change = kept.change(Code::ChangedOrder, "changes its place in the order");
                self.findings.add(&kept.pair, rules, change);
            }
        }
    }

    /// Components that move between the root, the additions and their groups.
    fn additions(&mut self, records: &Records) {
        // For each new group: the old slots of its members, and whether it has a required one.
        let mut groups: HashMap<_, (HashSet<_>, bool)> = HashMap::new();
        for kept in &records.kept {
            if let Some(addition) = kept.new.addition.filter(|it| it.grouped) {
                let (slots, has_required) = groups.entry(addition.slot).or_default();
                slots.insert(kept.old.addition.map(|it| it.slot));
                *has_required |= matches!(kept.new.presence, Presence::Required);
            }
        }
        let joins_strangers = groups.values().any(|(slots, required)| slots.len() > 1 && *required);
        let moved: Vec<_> =
            records.kept.iter().filter(|it| it.old.addition != it.new.addition).collect();
        let Some(first) = moved.first() else { return };
        let mut rules = records.positional() | RuleSet::ALL.when(joins_strangers);
        for Kept { old, new, .. } in &moved {
            if old.addition.is_some() != new.addition.is_some() {
                // An addition may be missing from the message of an earlier version still.
                rules |= RuleSet::OER
                    | RuleSet::ALL.when(new.is_mandatory() && !records.is_choice)
                    | RuleSet::CXER.when(matches!(new.presence, Presence::Default(_)));
            }
        }
        let what = match (first.old.addition, first.new.addition) {
            (None, _) => "moves from the root to the extension additions",
            (_, None) => "moves from the extension additions to the root",
            _ => "changes its place or its group among the extension additions",
        };
        let what = format!("{what}{}", and_others(moved.len()));
        self.findings.add(&first.pair, rules, first.change(Code::ChangedExtension, what));
    }

    /// Reports as one change all the tags that automatic tagging shifts, and gives their old nodes.
    fn automatic_tags(&mut self, records: &Records) -> HashSet<TypeId> {
        let is_automatic = records.old.automatic_tags || records.new.automatic_tags;
        let is_shifted =
            |it: &&Kept| is_automatic && it.pair.old.outer_tag() != it.pair.new.outer_tag();
        let shifted: Vec<_> = records.kept.iter().filter(is_shifted).collect();
        if let Some(first) = shifted.first() {
            let [from, to] = [first.pair.old, first.pair.new]
                .map(|it| it.outer_tag().map_or("no tag".to_owned(), |tag| tag.to_string()));
            let others = and_others(shifted.len());
            let what = format!("is shifted from {from} to {to} by automatic tagging{others}");
            let change = first.change(Code::ChangedTag, what).help(
                "Automatic tags count the components: keep their order, and add new ones after `...`.",
            );
            self.findings.add(&first.pair, records.tagged(), change);
        }
        shifted.iter().map(|it| it.old.ty).collect()
    }

    fn presence(&mut self, kept: &Kept) {
        let Kept { old, new, pair } = kept;
        // Canonical XER writes a default, as if the component were required (X.693 9.5).
        let is_written = old.addition.is_none() && !matches!(pair.old.base_kind(), Kind::Open(_));
        let omitting = RuleSet::ALL - RuleSet::CXER.when(is_written);
        let word = |presence: &Presence| match presence {
            Presence::Required => "required",
            Presence::Optional => "OPTIONAL",
            Presence::Default(_) => "DEFAULT",
        };
        let change = || {
            let what = format!("changes from {} to {}", word(&old.presence), word(&new.presence));
            kept.change(Code::ChangedPresence, what)
        };
        match (&old.presence, &new.presence) {
            (Presence::Required, Presence::Required) | (Presence::Optional, Presence::Optional) => {
            }
            (Presence::Default(a), Presence::Default(b)) => {
                if !same_value((pair.old, &a.value), (pair.new, &b.value)) {
                    let change =
                        Change::new(Code::ChangedDefault, [a.span, b.span], "has another default");
                    self.findings.add(pair, omitting, change);
                }
            }
            // An addition outside any group has its presence bit either way.
            (Presence::Required, Presence::Optional)
                if old.addition.is_some_and(|it| !it.grouped) => {}
            (Presence::Required, Presence::Optional) => {
                self.findings.add_widening(pair, RuleSet::PER | RuleSet::OER, change());
            }
            (Presence::Optional, _) | (_, Presence::Optional) => {
                self.findings.add(pair, RuleSet::ALL, change());
            }
            _ => _ = self.findings.add(pair, omitting, change()),
        }
    }
}
