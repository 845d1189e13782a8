//! What belongs to the place where a type is used: its kind, tags, constraints and instructions.

use asn1c_rs_runtime::__private::{Kind as BuiltIn, Tag, TextKind};

use super::Comparison;
use super::constraints::{self, Values};
use super::finding::Change;
use super::node::{Node, Pair};
use super::rules::RuleSet;
use crate::diagnostic::Code;
use crate::model::ModuleId;

impl<'a> Comparison<'a> {
    /// Compares two types where only X.690 writes their tags.
    pub(super) fn place(&mut self, pair: &Pair<'a>) {
        self.place_tagged_in(pair, RuleSet::X690);
    }

    /// Compares two types where the rules of `tagged` write their tags.
    pub(super) fn place_tagged_in(&mut self, pair: &Pair<'a>, tagged: RuleSet) {
        self.note_successors(pair);
        let (old, new) = (pair.old, pair.new);
        if let Some(version) = version_set_aside(pair) {
            let origin = self.origin(pair, |_| true, |_| true);
            let what = format!("is set aside in {version}, and cannot be compared");
            let change = Change::new(Code::Unproven, origin.spans(), what)
                .help("Mend the definition, or check it yourself and pass `--allow unproven`.");
            self.findings.add(&origin, RuleSet::ALL, change);
            return;
        }
        let [old_kind, new_kind] = [old, new].map(|it| it.schema.runtime_kind(it.id));
        // OER has only the outermost tag of an alternative (X.696 20.1).
        let retagged = (tagged - RuleSet::OER.when(old.outer_tag() == new.outer_tag()))
            .when((&old.tags.wrappers, old.tags.own) != (&new.tags.wrappers, new.tags.own));

        if kind_name(old) == kind_name(new) {
            self.tags(pair, retagged);
            self.constraints(pair);
        } else {
            let rules = match (old_kind, new_kind) {
                (BuiltIn::Text(from), BuiltIn::Text(to)) => {
                    retagged | string_forms(from, to) | constraints::broken(old, new)
                }
                (BuiltIn::Sequence, BuiltIn::Set) | (BuiltIn::Set, BuiltIn::Sequence) => {
                    (RuleSet::ALL - RuleSet::JER) | constraints::broken(old, new)
                }
                _ => RuleSet::ALL,
            };
            let origin = self.origin(pair, |_| true, |_| true);
            let what = format!("changes from {} to {}", kind_name(old), kind_name(new));
            let change = Change::new(Code::ChangedKind, origin.spans(), what);
            match constraints::values(old, new) {
                Values::More => self.findings.add_widening(&origin, rules, change),
                _ => _ = self.findings.add(&origin, rules, change),
            }
            if rules == RuleSet::ALL {
                return;
            }
        }
        self.instructions(pair);
        self.enqueue(pair);
    }

    fn tags(&mut self, pair: &Pair<'a>, rules: RuleSet) {
        if rules.is_empty() {
            return;
        }
        let (old, new) = (&pair.old.tags, &pair.new.tags);
        let shared = old.wrappers.iter().zip(&new.wrappers).take_while(|(a, b)| a == b).count();
        let (old_rest, new_rest) = (&old.wrappers[shared..], &new.wrappers[shared..]);
        let origin = self.origin(
            pair,
            |it| it.tags.own == old.own && it.tags.wrappers.ends_with(old_rest),
            |it| it.tags.own == new.own && it.tags.wrappers.ends_with(new_rest),
        );
        let (from, to) = (tag_list(origin.old), tag_list(origin.new));
        let change =
            Change::new(Code::ChangedTag, origin.spans(), format!("has {to}, and had {from}"));
        self.findings.add(&origin, rules, change);
    }

    /// Where a difference at `pair` is written: the last types that both sides refer to and that
    /// still have it. So a change to a named type is reported there, and not at each use.
    pub(super) fn origin(
        &self,
        pair: &Pair<'a>,
        old_has_it: impl Fn(&Node) -> bool,
        new_has_it: impl Fn(&Node) -> bool,
    ) -> Pair<'a> {
        let olds: Vec<_> = pair.old.chain().take_while(old_has_it).collect();
        let news: Vec<_> = pair.new.chain().take_while(new_has_it).collect();
        let deepest = olds.iter().enumerate().rev().find_map(|(depth, &old)| {
            let new = match old.name() {
                None => news.get(depth).filter(|it| it.name().is_none()),
                Some(_) if self.unpaired.contains_key(&old.id) => {
                    news.iter().rfind(|it| it.name().is_some())
                }
                name => news.iter().find(|it| it.name() == name),
            };
            Some((old, *new?))
        });
        let (old, new) = deepest.unwrap_or((pair.old, pair.new));
        let path = old.name().unwrap_or(&pair.path).to_owned();
        Pair { old, new, path, encoded_by: pair.encoded_by }
    }
}

fn version_set_aside(pair: &Pair) -> Option<&'static str> {
    match [pair.old, pair.new].map(|it| it.schema.set_aside_name(it.id).is_some()) {
        [true, true] => Some("both versions"),
        [true, false] => Some("the old version"),
        [false, true] => Some("the new version"),
        [false, false] => None,
    }
}

/// The built-in type. EXTERNAL and its like are not encoded as the SEQUENCE that describes them.
fn kind_name(node: Node) -> String {
    let base = node.base();
    match (base.name(), node.schema.runtime_kind(node.id)) {
        (Some(name), _) if base.module == ModuleId::BUILT_IN => name.to_owned(),
        (_, BuiltIn::Open) => "an open type".to_owned(),
        (_, BuiltIn::Text(kind)) => kind.name().to_owned(),
        (_, BuiltIn::RelativeOid) => "RELATIVE-OID".to_owned(),
        (_, kind) => kind.xml_name().replace('_', " "),
    }
}

fn tag_list(node: Node) -> String {
    let tags: Vec<_> =
        node.tags.wrappers.iter().chain(&node.tags.own).map(Tag::to_string).collect();
    match tags.as_slice() {
        [] => "no tag".to_owned(),
        [tag] => format!("the tag {tag}"),
        _ => format!("the tags {}", tags.join(" ")),
    }
}

/// How the characters of a string become octets (X.690 8.23).
#[derive(Clone, Copy, PartialEq, Eq)]
enum Octets {
    Utf8,
    Iso2022,
    Ucs2,
    Ucs4,
}

/// The rules that spell the same characters differently in the two types.
fn string_forms(old: TextKind, new: TextKind) -> RuleSet {
    use TextKind::*;
    let octets = |kind| match kind {
        Utf8 | Numeric | Printable | Ia5 | Visible => Some(Octets::Utf8),
        Teletex | Videotex | Graphic | General | ObjectDescriptor => Some(Octets::Iso2022),
        Bmp => Some(Octets::Ucs2),
        Universal => Some(Octets::Ucs4),
        _ => None,
    };
    match (octets(old), octets(new)) {
        // Each of these types gives octets above 127 a meaning of its own.
        (None, _) | (_, None) | (Some(Octets::Iso2022), _) => RuleSet::ALL,
        // JER writes these in hexadecimal (X.697 38).
        (_, Some(Octets::Iso2022)) => RuleSet::ALL - RuleSet::XML,
        (old, new) => RuleSet::PER | (RuleSet::X690 | RuleSet::OER).when(old != new),
    }
}
