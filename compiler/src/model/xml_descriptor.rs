//! Final instructions in the runtime's form, for generated code and schema-driven values alike.
//!
//! That form is `'static`, so the text of instructions is leaked.

use asn1c_rs_runtime::__private as rt;

use super::{
    InstructionKind, Keyword, Namespace, PiPosition, Schema, Start, TypeId, Value,
    WhitespaceAction, Wildcard,
};

fn leak(text: &str) -> &'static str {
    text.to_owned().leak()
}

fn namespace(namespace: &Namespace) -> rt::Namespace {
    rt::Namespace { uri: leak(&namespace.uri), prefix: namespace.prefix.as_deref().map(leak) }
}

fn wildcard(wildcard: &Wildcard) -> rt::Wildcard {
    let uris = wildcard.uris.iter().map(|uri| uri.as_deref().map(leak)).collect::<Vec<_>>().leak();
    if wildcard.except { rt::Wildcard::Except(uris) } else { rt::Wildcard::From(uris) }
}

fn start(start: &Start) -> rt::Start {
    match start {
        Start::Name(name) => {
            rt::Start::Name(name.namespace.as_deref().map(leak), leak(&name.local))
        }
        Start::Any(allowed) => rt::Start::Any(wildcard(allowed)),
    }
}

impl Schema {
    /// What EXTENDED-XER does with `id`, unless that is what BASIC-XER does. `identifier` is that
    /// of its component or item.
    pub(crate) fn runtime_xml(&self, id: TypeId, identifier: Option<&str>) -> Option<rt::Xml> {
        let xer = &self[id].xer;
        if xer.instructions.is_empty() && !xer.modified && xer.control.is_none() {
            return None;
        }
        let mut xml = rt::Xml {
            modified: xer.modified,
            control: xer.control.as_deref().map_or(rt::Xml::NONE.control, namespace),
            base64: xer.has(Keyword::Base64),
            decimal: xer.has(Keyword::Decimal),
            embed_values: xer.has(Keyword::EmbedValues),
            list: xer.has(Keyword::List),
            use_nil: xer.has(Keyword::UseNil),
            use_number: xer.has(Keyword::UseNumber),
            use_order: xer.has(Keyword::UseOrder),
            use_qname: xer.has(Keyword::UseQName),
            use_type: xer.has(Keyword::UseType),
            use_union: xer.has(Keyword::UseUnion),
            is_text: self.is_character_encodable(id),
            ..rt::Xml::NONE
        };
        let (mut texts, mut value_names) = (Vec::new(), Vec::new());
        for kind in xer.kinds() {
            match kind {
                InstructionKind::Plain(Keyword::Attribute) => xml.role = rt::Role::Attribute,
                InstructionKind::Plain(Keyword::Untagged) => {
                    let starts = xer.starts.iter().map(start).collect::<Vec<_>>().leak();
                    xml.role = rt::Role::Untagged { starts, may_be_empty: xer.may_be_empty };
                }
                InstructionKind::Plain(_) => {}
                InstructionKind::AnyAttributes(it) => {
                    xml.role = rt::Role::AnyAttributes(wildcard(it))
                }
                InstructionKind::AnyElement(it) => xml.role = rt::Role::AnyElement(wildcard(it)),
                InstructionKind::DefaultForEmpty(ty, written) => {
                    xml.default_for_empty =
                        self.character_data(*ty, &written.value).as_deref().map(leak);
                    if let Value::Choice(index, _) = written.value {
                        xml.default_alternative = Some(index);
                    }
                }
                InstructionKind::Name(_) => {
                    xml.name = Some(leak(&self.final_name(id, identifier).local));
                }
                InstructionKind::Namespace(it) => xml.namespace = Some(namespace(it)),
                InstructionKind::ValueName(from, to) => value_names.push((leak(from), leak(to))),
                InstructionKind::ValueNamespace(it) => xml.value_namespace = Some(namespace(it)),
                InstructionKind::Text(from, to) => texts.push((leak(from), leak(to))),
                InstructionKind::PiOrComment(position, markup) => {
                    let [before_tag, before_value, after_value, after_tag] = &mut xml.markup;
                    *match position {
                        PiPosition::BeforeTag => before_tag,
                        PiPosition::BeforeValue => before_value,
                        PiPosition::AfterValue => after_value,
                        PiPosition::AfterTag => after_tag,
                    } = leak(markup);
                }
                InstructionKind::Whitespace(WhitespaceAction::Replace) => {
                    xml.whitespace = rt::Whitespace::Replace;
                }
                InstructionKind::Whitespace(WhitespaceAction::Collapse) => {
                    xml.whitespace = rt::Whitespace::Collapse;
                }
            }
        }
        xml.is_text &= !matches!(xml.role, rt::Role::Element);
        Some(rt::Xml { texts: texts.leak(), value_names: value_names.leak(), ..xml })
    }
}
