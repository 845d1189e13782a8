//! What rustdoc says of constraints, defaults and rows.

use asn1c_rs_grammar::Span;

use super::docs::code;
use crate::generate::Scope;
use crate::model::{Bounds, Component, Kind, Object, Presence, Subtype, Table, TypeId};
use crate::resolve::{BUILT_IN_FILE, BUILT_IN_TEXT};

/// How many characters of a piece of notation are shown.
const MAX_NOTATION: usize = 240;

/// How many constraints of one type are shown.
const MAX_CONSTRAINTS: usize = 8;

impl Scope<'_> {
    /// The constraints that are written on `id`, and on what it refers to: all of that if
    /// `follows_names`, and else as far as the first item, which has its own note.
    pub(crate) fn constraint_note(self, id: TypeId, follows_names: bool) -> String {
        let mut written = self.written_constraints(id, follows_names);
        if written.is_empty()
            && let Kind::SequenceOf(list) | Kind::SetOf(list) = &self.schema[id].kind
        {
            written = self.written_constraints(list.item, false);
            let is_plain = written.is_empty() || self.layout.item(list.item).is_some();
            return if is_plain {
                String::new()
            } else {
                format!(" Each item is {}.", code(&written))
            };
        }
        if written.is_empty() {
            return written;
        }
        let Bounds { min, max } = &self.schema[id].constraints.permitted;
        let is_integer = matches!(self.schema.base_kind(id), Kind::Integer(_));
        let end =
            |end: &Option<_>, open: &str| end.as_ref().map_or(open.to_owned(), ToString::to_string);
        let range = match (end(min, if is_integer { "MIN" } else { "0" }), end(max, "MAX")) {
            (min, max) if min == max => min,
            (min, max) => format!("{min}..{max}"),
        };
        // The notation may have names where the reader wants numbers.
        let is_plain = min.is_none() && max.is_none()
            || written.replace(' ', "").contains(&format!("({range})"));
        match (is_plain, is_integer) {
            (true, _) => format!(" Constraint: {}.", code(&written)),
            (false, true) => format!(" Constraint: {}, so within {range}.", code(&written)),
            (false, false) => format!(" Constraint: {}, so of size {range}.", code(&written)),
        }
    }

    fn written_constraints(self, id: TypeId, follows_names: bool) -> String {
        let chain = self.schema.reference_chain(id);
        let chain =
            chain.take_while(|&it| it == id || follows_names || self.layout.item(it).is_none());
        let subtypes = chain.flat_map(|it| self.schema[it].subtypes.iter().rev());
        let notation = |Subtype { root, extensible, additions }: &Subtype| {
            let parts = [
                Some(self.notation(root.span)).filter(|it| !it.is_empty())?,
                if *extensible { ", ...".to_owned() } else { String::new() },
                additions
                    .as_ref()
                    .map(|it| format!(", {}", self.notation(it.span)))
                    .unwrap_or_default(),
            ];
            Some(format!("({})", parts.concat()))
        };
        let mut written: Vec<_> = subtypes.take(MAX_CONSTRAINTS).filter_map(notation).collect();
        written.reverse();
        written.join(" ")
    }

    /// The identifier of a component or an alternative, with its constraints and its default.
    pub(crate) fn component_note(self, component: &Component) -> String {
        let mut details = match self.layout.item(component.ty) {
            Some(item) if !item.is_bare => String::new(),
            _ => self.constraint_note(component.ty, false),
        };
        if let Presence::Default(default) = &component.presence {
            let default = Some(self.notation(default.span)).filter(|it| !it.is_empty());
            details.extend(default.map(|it| format!(" Default: {}.", code(&it))));
        }
        let stop = if details.is_empty() { "" } else { "." };
        format!("{}{stop}{details}", code(&component.name))
    }

    /// The text at `span` on one line, without its comments.
    fn notation(self, span: Span) -> String {
        let file = match self.sources.get(span.file.0 as usize) {
            Some(source) => source.text.as_str(),
            None if span.file == BUILT_IN_FILE => BUILT_IN_TEXT,
            None => return String::new(),
        };
        let words = span.text(file).lines().map(without_comments).take(MAX_NOTATION);
        let text =
            words.collect::<Vec<_>>().join(" ").split_whitespace().collect::<Vec<_>>().join(" ");
        match text.char_indices().nth(MAX_NOTATION) {
            Some((end, _)) => format!("{} …", &text[..end]),
            None => text,
        }
    }
}

/// A comment ends at the next `--` (X.680 12.6.3). A line with a string is left as it is.
fn without_comments(line: &str) -> String {
    if line.contains('"') { line.to_owned() } else { line.split("--").step_by(2).collect() }
}

/// The name of a row, and what it has in each column.
pub(crate) fn row_note(table: &Table, object: &Object) -> String {
    match table.settings_of(object) {
        settings if settings.is_empty() => code(&object.name),
        settings => format!("{}: {}", code(&object.name), code(&settings)),
    }
}
