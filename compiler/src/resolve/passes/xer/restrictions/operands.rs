//! Names, texts, namespaces and markup that instructions give.

use std::collections::{HashMap, HashSet};

use asn1c_rs_grammar::Span;
use asn1c_rs_runtime::Integer;

use super::{Check, assignment, fault};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{
    Instruction, InstructionKind, Keyword, Kind, Namespace, NewName, TypeId, Wildcard,
};

const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";
const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns/";

/// A code, a message and a clause.
type Flaw = (Code, String, &'static str);

impl<'a> Check<'a> {
    pub(super) fn operands(&mut self, id: TypeId) {
        let node = &self.schema[id];
        let before = self.found.len();
        for instruction in node.xer.instructions.iter().filter(|it| it.inherited_from.is_none()) {
            let flaw = self.flaw(id, &instruction.kind);
            self.found.extend(flaw.map(|flaw| located(flaw, instruction.span)));
        }
        if self.found.len() == before {
            self.spellings(id);
        }
    }

    fn flaw(&self, id: TypeId, kind: &InstructionKind) -> Option<Flaw> {
        let invalid =
            |message: &str, clause| Some((Code::InvalidOperand, message.to_owned(), clause));
        match kind {
            InstructionKind::Name(NewName::Given(name)) if name.is_empty() => {
                // A component's is judged with its enclosing type.
                self.schema[id].definition.as_ref()?;
                invalid("only an alternative under USE-UNION can have an empty name", "28.2.3")
            }
            InstructionKind::ValueName(..) if self.schema[id].xer.modified => invalid(
                "under MODIFIED-ENCODINGS, a value is renamed by TEXT and not NAME",
                "28.2.4",
            ),
            InstructionKind::Name(NewName::Given(name)) | InstructionKind::ValueName(_, name) => {
                name_flaw(name, "28.2.3")
            }
            InstructionKind::Namespace(it) | InstructionKind::ValueNamespace(it) => {
                namespace_flaw(it)
            }
            InstructionKind::AnyAttributes(wildcard) => wildcard_flaw(wildcard, "18.2.5"),
            InstructionKind::AnyElement(wildcard) => wildcard_flaw(wildcard, "19.2.3"),
            InstructionKind::PiOrComment(_, markup) => invalid(markup_flaw(markup)?, "30.2.1"),
            InstructionKind::Text(_, text) if text.is_empty() => {
                invalid("the text is empty", "31.1.4")
            }
            InstructionKind::Text(_, text) if !text.chars().all(is_xml_character) => {
                invalid("the text has a character that XML does not allow", "31.3.4.1")
            }
            InstructionKind::Text(_, text)
                if matches!(self.schema.base_kind(id), Kind::BitString(_))
                    && (text.starts_with(['0', '1']) || text.contains(is_space)) =>
            {
                invalid("the text of a bit cannot have white-space, or start with 0 or 1", "31.2.5")
            }
            _ => None,
        }
    }

    /// The identifiers of the values or bits of `id`, each with the number that spells it too.
    pub(super) fn identifiers(&self, id: TypeId) -> Vec<(&'a str, Option<Integer>)> {
        match self.schema.base_kind(id) {
            Kind::Boolean => {
                let digit = |digit: u8| self.schema[id].xer.modified.then(|| digit.into());
                vec![("false", digit(0)), ("true", digit(1))]
            }
            Kind::Integer(names) => {
                names.iter().map(|it| (&*it.name, Some(it.number.clone()))).collect()
            }
            Kind::BitString(names) => names.iter().map(|it| (&*it.name, None)).collect(),
            Kind::Enumerated(it) => it.items.iter().map(|it| (&*it.name, None)).collect(),
            _ => Vec::new(),
        }
    }

    /// What TEXT, or else NAME, makes of the identifiers of `id`.
    pub(super) fn respellings(&self, id: TypeId) -> HashMap<&'a str, (&'a str, &'a Instruction)> {
        let by_text = self.has(id, Keyword::Text);
        let respelling = |instruction: &'a Instruction| match (&instruction.kind, by_text) {
            (InstructionKind::Text(old, new), _)
            | (InstructionKind::ValueName(old, new), false) => {
                Some((&**old, (&**new, instruction)))
            }
            _ => None,
        };
        self.schema[id].xer.instructions.iter().filter_map(respelling).collect()
    }

    /// No two values are spelt alike (X.693 31.2.2), and all are text or none is (31.2.4).
    fn spellings(&mut self, id: TypeId) {
        let respellings = self.respellings(id);
        if respellings.is_empty() {
            return;
        }
        let identifiers = self.identifiers(id);
        let span = self.base_span(id);
        if let Some(text) = self.get(id, Keyword::Text)
            && !self.schema[id].xer.modified
            && let Some((left, _)) = identifiers.iter().find(|it| !respellings.contains_key(it.0))
        {
            let message = "without MODIFIED-ENCODINGS, TEXT applies to all values or to none";
            let label = format!("`{left}` has no TEXT");
            let help = "Assign TEXT with the qualifying information ALL first.";
            self.report(
                Code::InapplicableInstruction,
                (message, "31.2.4"),
                text,
                (span, &label),
                help,
            );
            return;
        }
        let is_boolean = matches!(self.schema.base_kind(id), Kind::Boolean);
        let mut taken = HashMap::new();
        for (identifier, number) in &identifiers {
            let respelling = respellings.get(identifier);
            let text = respelling.map_or(*identifier, |it| it.0.trim_matches(is_space));
            let instruction = respelling.map(|it| it.1);
            let (first, first_instruction) =
                *taken.entry(text).or_insert((identifier, instruction));
            let other_number =
                text.strip_prefix('+').unwrap_or(text).parse::<Integer>().ok().filter(|it| {
                    number.as_ref().is_some_and(|own| own != it)
                        && (!is_boolean || matches!(text, "0" | "1"))
                });
            let rival = match other_number {
                Some(number) => number.to_string(),
                None if first != identifier => (*first).to_owned(),
                None => continue,
            };
            let Some(culprit) = instruction.or(first_instruction) else { continue };
            let message = format!("`{rival}` and `{identifier}` are both written {text:?}");
            let clause = if culprit.kind.keyword() == Keyword::Text { "31.2.2" } else { "10.2.11" };
            let other = instruction.and(first_instruction).map(assignment);
            let other = other.filter(|&it| it != assignment(culprit)).unwrap_or(span);
            let diagnostic =
                fault(Code::XmlNameClash, &message, clause, culprit, assignment(culprit));
            self.found.push(diagnostic.related(other, format!("the spelling of `{rival}`")));
        }
    }
}

/// What is wrong with the namespace of a GLOBAL-DEFAULTS CONTROL-NAMESPACE at `span`.
pub(crate) fn check_namespace(it: &Namespace, span: Span) -> Option<Diagnostic> {
    namespace_flaw(it).map(|flaw| located(flaw, span))
}

fn located((code, message, clause): Flaw, span: Span) -> Diagnostic {
    Diagnostic::new(code, format!("{message} (X.693 {clause})"), span, "given here")
}

pub(super) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}

/// XML 1.0, production 2.
fn is_xml_character(character: char) -> bool {
    is_space(character) || (character >= ' ' && !matches!(character, '\u{FFFE}' | '\u{FFFF}'))
}

/// Namespaces in XML 1.0, production 4.
fn is_ncname(name: &str) -> bool {
    let starts = |character| {
        matches!(character,
            'A'..='Z' | '_' | 'a'..='z' | '\u{C0}'..='\u{D6}' | '\u{D8}'..='\u{F6}'
            | '\u{F8}'..='\u{2FF}' | '\u{370}'..='\u{37D}' | '\u{37F}'..='\u{1FFF}'
            | '\u{200C}'..='\u{200D}' | '\u{2070}'..='\u{218F}' | '\u{2C00}'..='\u{2FEF}'
            | '\u{3001}'..='\u{D7FF}' | '\u{F900}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFFD}'
            | '\u{10000}'..='\u{EFFFF}')
    };
    let continues = |character| {
        matches!(character,
            '-' | '.' | '0'..='9' | '\u{B7}' | '\u{300}'..='\u{36F}' | '\u{203F}'..='\u{2040}')
    };
    name.starts_with(starts) && name.chars().all(|it| starts(it) || continues(it))
}

fn name_flaw(name: &str, clause: &'static str) -> Option<Flaw> {
    if !is_ncname(name) {
        return Some((Code::InvalidOperand, format!("{name:?} is not an NCName of XML"), clause));
    }
    let is_reserved = name.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("xml"));
    let message = format!("{name:?} starts with `xml`, which XML reserves");
    is_reserved.then_some((Code::IrregularXmlName, message, clause))
}

fn uri_flaw(uri: &str) -> Option<Flaw> {
    let is_foreign = |it: char| it.is_control() || it == ' ' || !is_xml_character(it);
    if uri.is_empty() || uri.contains(is_foreign) || uri == XMLNS_NAMESPACE {
        return Some((Code::InvalidOperand, format!("{uri:?} cannot name a namespace"), "29.1.4"));
    }
    let has_scheme = uri.split_once(':').is_some_and(|(scheme, _)| {
        scheme.starts_with(|it: char| it.is_ascii_alphabetic())
            && scheme.chars().all(|it| it.is_ascii_alphanumeric() || "+-.".contains(it))
    });
    let message = format!("{uri:?} does not start with a URI scheme");
    (!has_scheme).then_some((Code::IrregularXmlName, message, "29.1.4"))
}

fn namespace_flaw(namespace: &Namespace) -> Option<Flaw> {
    let prefix = namespace.prefix.as_deref().and_then(|prefix| {
        match (prefix, namespace.uri == XML_NAMESPACE) {
            ("xml", true) => None,
            ("xml" | "xmlns", _) | (_, true) => {
                let message = format!("XML forbids the prefix {prefix:?} for this namespace");
                Some((Code::InvalidOperand, message, "29.1.7"))
            }
            _ => name_flaw(prefix, "29.1.7"),
        }
    });
    let flaws = uri_flaw(&namespace.uri).into_iter().chain(prefix);
    flaws.min_by_key(|flaw| flaw.0 != Code::InvalidOperand)
}

fn wildcard_flaw(wildcard: &Wildcard, clause: &'static str) -> Option<Flaw> {
    let mut seen = HashSet::new();
    match wildcard.uris.iter().find(|&uri| !seen.insert(uri)) {
        Some(uri) => {
            let uri = uri.as_ref().map_or_else(|| "ABSENT".to_owned(), |uri| format!("{uri:?}"));
            Some((Code::InvalidOperand, format!("{uri} is listed twice"), clause))
        }
        None => wildcard.uris.iter().flatten().find_map(|uri| uri_flaw(uri)),
    }
}

/// Why `markup` is not one or more comments and processing instructions (XML 1.0, 2.5 and 2.6).
fn markup_flaw(mut markup: &str) -> Option<&'static str> {
    if !markup.chars().all(is_xml_character) {
        return Some("the text has a character that XML does not allow");
    }
    loop {
        if let Some(comment) = markup.strip_prefix("<!--") {
            match comment.split_once("--").and_then(|(_, rest)| rest.strip_prefix('>')) {
                Some(rest) => markup = rest,
                None => return Some("a comment ends with `-->`, and has no other `--`"),
            }
        } else if let Some(instruction) = markup.strip_prefix("<?") {
            let Some((body, rest)) = instruction.split_once("?>") else {
                return Some("a processing instruction ends with `?>`");
            };
            let target = body.split(is_space).next().unwrap_or_default();
            if !is_ncname(target) || target.eq_ignore_ascii_case("xml") {
                return Some("a processing instruction starts with an NCName other than `xml`");
            }
            markup = rest;
        } else {
            return Some(
                "the text must be comments and processing instructions, with nothing between",
            );
        }
        if markup.is_empty() {
            return None;
        }
    }
}
