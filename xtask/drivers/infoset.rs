//! What an XML document says, without its prefixes, quotes and layout.

use roxmltree::{Document, Node};

use crate::Outcome;

const CONTROL_NAMESPACE: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// A line for each tag, attribute and text, with names expanded.
pub fn of(xml: &[u8]) -> Outcome<Vec<String>> {
    // The one other encoding among the documents is ISO-8859-1.
    let text = String::from_utf8(xml.to_vec())
        .unwrap_or_else(|_| xml.iter().copied().map(char::from).collect());
    let mut lines = Vec::new();
    describe(Document::parse(&text)?.root_element(), &mut lines);
    Ok(lines)
}

fn describe(element: Node, lines: &mut Vec<String>) {
    lines.push(format!("<{:?}>", element.tag_name()));
    let mut attributes: Vec<_> = (element.attributes())
        .filter(|it| (it.namespace(), it.name()) != (Some(CONTROL_NAMESPACE), "schemaLocation"))
        .map(|it| format!("{{{}}}{}={}", it.namespace().unwrap_or(""), it.name(), it.value()))
        .collect();
    attributes.sort();
    lines.extend(attributes);
    let has_layout = element.first_element_child().is_some();
    for child in element.children() {
        match child.text().filter(|_| child.is_text()) {
            Some(text) if has_layout && text.trim().is_empty() => {}
            Some(text) => lines.push(format!("'{text}'")),
            None if child.is_element() => describe(child, lines),
            None => {}
        }
    }
    lines.push("</>".to_owned());
}
