//! Names, and the final XER encoding instructions.

use std::collections::{BTreeSet, HashMap};

use asn1c_rs_grammar::Span;

use super::Comparison;
use super::finding::Change;
use super::node::{Node, Pair};
use super::rules::RuleSet;
use crate::diagnostic::Code;
use crate::model::{Component, InstructionKind, Keyword, Kind, List, Xer, XmlName};

impl<'a> Comparison<'a> {
    pub(super) fn component_name(&mut self, pair: &Pair<'a>, [old, new]: [&Component; 2]) {
        let has_no_element = |node: Node| {
            let keywords = [Keyword::Untagged, Keyword::AnyElement, Keyword::AnyAttributes];
            keywords.into_iter().any(|it| node.xer.has(it))
        };
        let writing = (RuleSet::XML | RuleSet::JER)
            - RuleSet::EXTENDED_XML.when(has_no_element(pair.old) && has_no_element(pair.new));
        self.name(pair, [Some(&old.name), Some(&new.name)], [old.span, new.span], writing);
    }

    /// The name of a type that is a whole message, or the value of an open type or a string.
    pub(super) fn type_name(&mut self, pair: &Pair<'a>) {
        self.name(pair, [None, None], pair.spans(), RuleSet::XML);
    }

    pub(super) fn item_name(&mut self, list: &Pair, item: &Pair<'a>, lists: [&List; 2]) {
        // The values of these kinds are elements already (X.680 table 5).
        let is_bare = |item: Node| {
            matches!(item.base_kind(), Kind::Boolean | Kind::Enumerated(_) | Kind::Choice(_))
        };
        let is_nameless = |list: Node, item: Node| {
            let wrapping = [Keyword::Text, Keyword::UseNumber, Keyword::UseType, Keyword::UseUnion];
            let is_wrapped = list.xer.modified
                || item.xer.modified
                || wrapping.iter().any(|&it| item.xer.has(it));
            list.xer.has(Keyword::List)
                || item.xer.has(Keyword::Untagged)
                || is_bare(item) && !is_wrapped
        };
        let writing = RuleSet::BASIC_XML.when(!is_bare(item.old))
            | RuleSet::EXTENDED_XML
                .when(!is_nameless(list.old, item.old) || !is_nameless(list.new, item.new));
        // An item of NULL does not show its identifier, unless the encodings are modified.
        let identifiers = |is_extended: bool| {
            [(list.old, item.old, lists[0]), (list.new, item.new, lists[1])].map(
                |(list, item, it)| {
                    let is_modified = is_extended && (list.xer.modified || item.xer.modified);
                    let is_hidden = matches!(item.base_kind(), Kind::Null) && !is_modified;
                    it.item_name.as_deref().map(|name| if is_hidden { "NULL" } else { name })
                },
            )
        };
        let (basic, extended) = (identifiers(false), identifiers(true));
        if basic == extended {
            return self.name(item, basic, item.spans(), writing);
        }
        self.name(item, basic, item.spans(), writing & RuleSet::BASIC_XML);
        self.name(item, extended, item.spans(), writing & RuleSet::EXTENDED_XML);
    }

    /// `writing` are the rules that write the identifier or, without one, the name of the type.
    fn name(
        &mut self,
        pair: &Pair,
        identifiers: [Option<&str>; 2],
        spans: [Span; 2],
        writing: RuleSet,
    ) {
        let sides = [(&pair.old, identifiers[0]), (&pair.new, identifiers[1])];
        let [from, to] = sides.map(|(node, name)| name.unwrap_or(&node.xml_name));
        let [old, new] = sides.map(|(node, name)| node.schema.final_name(node.id, name));
        let rules = (RuleSet::ALL - RuleSet::EXTENDED_XML).when(from != to)
            | RuleSet::EXTENDED_XML.when(old != new);
        if rules.is_empty() {
            return;
        }
        let what = match from == to {
            true => format!("is renamed from `{}` to `{}`", expanded(&old), expanded(&new)),
            false => format!("is renamed from `{from}` to `{to}`"),
        };
        self.findings.add(pair, rules & writing, Change::new(Code::Renamed, spans, what));
    }

    pub(super) fn instructions(&mut self, pair: &Pair<'a>) {
        let (old, new) = (effects(pair.old), effects(pair.new));
        if old == new {
            return;
        }
        let lost: Vec<_> = old.difference(&new).cloned().collect();
        let gained: Vec<_> = new.difference(&old).cloned().collect();
        let has_all = |node: &Node, wanted: &[String]| {
            let found = effects(*node);
            wanted.iter().all(|it| found.contains(it))
        };
        let origin = self.origin(pair, |it| has_all(it, &lost), |it| has_all(it, &gained));
        let clauses: Vec<_> = [("loses", lost), ("gains", gained)]
            .into_iter()
            .filter(|(_, effects)| !effects.is_empty())
            .map(|(verb, effects)| format!("{verb} {}", effects.join(", ")))
            .collect();
        let change = Change::new(Code::ChangedInstruction, origin.spans(), clauses.join(" and "));
        self.findings.add(&origin, RuleSet::EXTENDED_XML, change);
    }
}

fn expanded(name: &XmlName) -> String {
    match &name.namespace {
        Some(uri) => format!("{{{uri}}}{}", name.local),
        None => name.local.clone(),
    }
}

/// The instructions that a decoder heeds, in words. Those that only give names are compared where
/// the names are.
fn effects(node: Node) -> BTreeSet<String> {
    let is_boolean = matches!(node.base_kind(), Kind::Boolean);
    let effect = |kind: &InstructionKind| {
        let operand = match kind {
            InstructionKind::Text(name, text) | InstructionKind::ValueName(name, text)
                if is_boolean =>
            {
                format!(" {name} AS {text:?}")
            }
            InstructionKind::Name(_)
            | InstructionKind::Namespace(_)
            | InstructionKind::ValueName(..)
            | InstructionKind::PiOrComment(..) => return None,
            InstructionKind::Plain(_) | InstructionKind::Text(..) => String::new(),
            InstructionKind::AnyAttributes(it) | InstructionKind::AnyElement(it) => {
                let uris: BTreeSet<_> =
                    it.uris.iter().map(|it| it.as_deref().unwrap_or("ABSENT")).collect();
                format!(" {} {uris:?}", if it.except { "EXCEPT" } else { "FROM" })
            }
            InstructionKind::DefaultForEmpty(ty, written) => {
                match node.schema.character_data(*ty, &written.value) {
                    Some(text) => format!(" AS {text:?}"),
                    None => format!(" AS {:?}", written.value),
                }
            }
            InstructionKind::ValueNamespace(it) => format!(" ALL AS {:?}", it.uri),
            InstructionKind::Whitespace(action) => format!(" {action:?}").to_uppercase(),
        };
        Some(format!("{}{operand}", kind.keyword()))
    };
    let modified = node.xer.modified.then(|| "MODIFIED-ENCODINGS".to_owned());
    let control = node.xer.control.as_ref().map(|it| format!("CONTROL-NAMESPACE {:?}", it.uri));
    node.xer.kinds().filter_map(effect).chain(modified).chain(control).collect()
}

/// The last type that `node` refers to whose insides are written in XML as its own are.
pub(super) fn shaper(node: Node<'_>) -> Node<'_> {
    let shaping = |node: Node| {
        let instructions = node.xer.instructions.iter().filter(|it| {
            use Keyword::{List, UseNumber, UseType, UseUnion};
            matches!(
                it.kind,
                InstructionKind::Text(..)
                    | InstructionKind::ValueName(..)
                    | InstructionKind::Plain(List | UseNumber | UseType | UseUnion)
            )
        });
        (node.xer.modified, instructions.map(|it| it.span).collect::<Vec<_>>())
    };
    let own = shaping(node);
    node.chain().take_while(|&it| shaping(it) == own).last().unwrap_or(node)
}

/// What TEXT and NAME make of the identifiers of a type.
pub(super) struct Spellings<'a>(HashMap<&'a str, &'a str>);

impl<'a> Spellings<'a> {
    pub(super) fn of(xer: &'a Xer) -> Self {
        let mut spellings = HashMap::new();
        for kind in xer.kinds() {
            match kind {
                InstructionKind::Text(name, text) => _ = spellings.insert(&**name, &**text),
                InstructionKind::ValueName(name, text) => {
                    _ = spellings.entry(&**name).or_insert(&**text)
                }
                _ => {}
            }
        }
        Self(spellings)
    }

    pub(super) fn get(&self, identifier: &'a str) -> &'a str {
        self.0.get(identifier).copied().unwrap_or(identifier)
    }
}
