//! A type as an indented tree: a heading for each node, and under it what is in effect there.
//!
//! The parts of a type that is only referred to are left to the outline of that type.

use std::collections::HashMap;
use std::fmt::Display;

use asn1c_rs_grammar::Span;

use super::instructions::{namespace, notation};
use crate::Error;
use crate::model::{
    Bounds, Component, Instruction, Keyword, Kind, Open, Presence, Relation, Schema, Source,
    Subtype, TypeId, Xer,
};
use crate::report::{Report, printable};

/// Types that are written in place are shown wherever they are used, which can double at each step.
const MAX_BYTES: usize = 16 << 20;

pub(super) struct Outline<'a> {
    schema: &'a Schema,
    report: &'a Report,
    text: String,
    depth: usize,
    /// The nodes whose parts are being shown.
    open: Vec<TypeId>,
    /// The relation of each open type that has one.
    tables: HashMap<TypeId, &'a Relation>,
}

fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

impl<'a> Outline<'a> {
    pub(super) fn of(
        schema: &'a Schema,
        report: &'a Report,
        root: TypeId,
    ) -> Result<String, Error> {
        let tables = schema.all_relations().map(|relation| (relation.open, relation)).collect();
        let (text, open) = (String::new(), Vec::new());
        let mut outline = Self { schema, report, text, depth: 0, open, tables };
        let node = &schema[root];
        let (module, name) = (&schema[node.module].name, outline.name(root).unwrap_or_default());
        let place = report.line_of(node.span);
        outline.line(format_args!("{module}.{name} ::= {}  -- {place}", outline.summary(root)));
        outline.node(root, None, &Xer::default());
        if outline.text.len() > MAX_BYTES {
            return Err(Error::input(format!(
                "the outline of `{name}` has more than {MAX_BYTES} bytes"
            )));
        }
        Ok(outline.text)
    }

    fn line(&mut self, text: impl Display) {
        let line = printable(&text.to_string());
        self.text += &format!("{}{line}\n", "    ".repeat(self.depth));
    }

    fn property(&mut self, label: &str, text: impl Display) {
        self.line(format_args!("| {label:<11}{text}"));
    }

    fn name(&self, id: TypeId) -> Option<&'a str> {
        self.schema[id].definition.as_ref().map(|definition| definition.name.as_str())
    }

    /// The names that `id` refers to in turn, and the built-in type that they lead to.
    fn summary(&self, id: TypeId) -> String {
        let names = self.schema.reference_chain(id).skip(1).filter_map(|id| self.name(id));
        let keyword = self.schema.runtime_kind(id).xml_name().replace('_', " ");
        let built_in = match self.schema.base_kind(id) {
            Kind::Open(_) => "open type".to_owned(),
            Kind::SetAside(_) => "set aside for an error".to_owned(),
            Kind::SequenceOf(list) | Kind::SetOf(list) => {
                format!("{keyword} {}", list.item_name.as_deref().unwrap_or("*"))
            }
            _ => keyword,
        };
        joined(names.chain([built_in.as_str()]), " = ")
    }

    fn node(&mut self, id: TypeId, identifier: Option<&str>, parent: &Xer) {
        if self.text.len() > MAX_BYTES {
            return;
        }
        self.depth += 1;
        self.tags(id);
        self.constraints(id);
        self.instructions(id, identifier, parent);
        let base = self.schema.base(id);
        let is_named = self.schema.reference_chain(id).any(|id| self.name(id).is_some());
        if (self.open.is_empty() || !is_named) && !self.open.contains(&base) {
            self.open.push(base);
            self.parts(base, &self.schema[id].xer);
            self.open.pop();
        }
        self.depth -= 1;
    }

    fn tags(&mut self, id: TypeId) {
        let tags = &self.schema[id].tags;
        let own = match (tags.own, &tags.alternatives[..]) {
            (Some(own), _) => own.to_string(),
            (None, []) if self.schema.set_aside_name(id).is_some() => "not known".to_owned(),
            (None, []) => "any".to_owned(),
            (None, alternatives) => format!("one of {}", joined(alternatives, " ")),
        };
        let wrappers = tags.wrappers.iter().map(|tag| format!("{tag} EXPLICIT"));
        self.property("tags", joined(wrappers.chain([own]), " "));
    }

    fn constraints(&mut self, id: TypeId) {
        let schema = self.schema;
        let chain = std::iter::successors(Some(id), |&id| match &schema[id].kind {
            Kind::Reference(target) => Some(*target),
            Kind::Containing(containing) => Some(containing.string),
            _ => None,
        });
        let mut chain: Vec<_> = chain.collect();
        chain.reverse();
        for Subtype { root, extensible, additions } in
            chain.iter().flat_map(|&it| &schema[it].subtypes)
        {
            let marker = extensible.then(|| "...".to_owned());
            let additions = additions.as_ref().map(|it| self.report.text(it.span));
            let parts = [Some(self.report.text(root.span)), marker, additions];
            let (parts, place) = (parts.into_iter().flatten(), self.report.line_of(root.span));
            self.property("constraint", format_args!("({})  -- {place}", joined(parts, ", ")));
        }
        let Bounds { min, max } = &schema[id].constraints.permitted;
        if min.is_some() || max.is_some() {
            let is_integer = matches!(schema.base_kind(id), Kind::Integer(_));
            let (label, least) = if is_integer { ("range", "MIN") } else { ("size", "0") };
            let [min, max] = [(min, least), (max, "MAX")]
                .map(|(end, open)| end.as_ref().map_or(open.to_owned(), ToString::to_string));
            self.property(label, format_args!("{min}..{max}"));
        }
    }

    /// GLOBAL-DEFAULTS are shown where they differ from those of `parent`.
    fn instructions(&mut self, id: TypeId, identifier: Option<&str>, parent: &Xer) {
        let xer = &self.schema[id].xer;
        if xer.modified != parent.modified {
            let not = if xer.modified { "" } else { "no " };
            self.property("xer", format_args!("{not}GLOBAL-DEFAULTS MODIFIED-ENCODINGS"));
        }
        if let (Some(control), true) = (&xer.control, self.open.is_empty()) {
            let control = namespace(control);
            self.property("xer", format_args!("GLOBAL-DEFAULTS CONTROL-NAMESPACE {control}"));
        }
        for instruction in &xer.instructions {
            let notation = notation(&instruction.kind, self.report);
            self.property("xer", format_args!("{notation}  -- {}", self.source(instruction)));
        }
        let is_nameless = [Keyword::Untagged, Keyword::AnyElement, Keyword::AnyAttributes];
        if self.schema.new_name(id).is_some() && !is_nameless.into_iter().any(|it| xer.has(it)) {
            let name = self.schema.final_name(id, identifier).local;
            self.property("xml name", format_args!("\"{name}\""));
        }
    }

    fn source(&self, instruction: &Instruction) -> String {
        let at = |span: Span| self.report.line_of(span);
        let source = match instruction.source {
            Source::Prefix => format!("prefix at {}", at(instruction.span)),
            Source::Control(target) => {
                format!("target {} at {}", self.report.text(target), at(target))
            }
        };
        match instruction.inherited_from.map(|owner| (self.name(owner), self.schema[owner].span)) {
            None => source,
            Some((Some(name), _)) => format!("{source}, inherited from {name}"),
            Some((None, span)) => format!("{source}, inherited from the type at {}", at(span)),
        }
    }

    fn parts(&mut self, base: TypeId, xer: &Xer) {
        match &self.schema[base].kind {
            Kind::Sequence(record) | Kind::Set(record) | Kind::Choice(record) => {
                let point = record.insertion_point.unwrap_or(record.components.len());
                let (before, trailing_root) = record.components.split_at(point);
                let (root, additions) =
                    before.split_at(before.partition_point(|it| it.addition.is_none()));
                let is_marked =
                    [false, record.insertion_point.is_some(), !trailing_root.is_empty()];
                for (section, is_marked) in
                    [root, additions, trailing_root].into_iter().zip(is_marked)
                {
                    if is_marked {
                        self.line("...");
                    }
                    section.iter().for_each(|it| self.component(it, xer));
                }
            }
            Kind::SequenceOf(list) | Kind::SetOf(list) => {
                let name = list.item_name.as_deref();
                self.line(format_args!("{} {}", name.unwrap_or("*"), self.summary(list.item)));
                self.node(list.item, name, xer);
            }
            Kind::Containing(string) => {
                self.line(format_args!("CONTAINING {}", self.summary(string.contained)));
                self.node(string.contained, None, xer);
            }
            Kind::Open(open) => self.table(base, open),
            kind => {
                let named = match kind {
                    Kind::Enumerated(enumeration) => &enumeration.items[..],
                    _ => self.schema.named_numbers(base),
                };
                if !named.is_empty() {
                    let named = named.iter().map(|it| format!("{}({})", it.name, it.number));
                    self.property("names", joined(named, ", "));
                }
            }
        }
    }

    /// The rows that can select the type of the open type `id`, or else the one type that it has.
    fn table(&mut self, id: TypeId, open: &Open) {
        let schema = self.schema;
        let Some(Relation { table, rows, .. }) = self.tables.get(&id).copied() else {
            open.variants.iter().for_each(|variant| self.property("type", &variant.name));
            return;
        };
        let name = if table.set.is_assigned { &table.set.name } else { "written in place" };
        let others = if table.is_closed { "closed" } else { "extensible" };
        let count = format!("{} row{}", rows.len(), if rows.len() == 1 { "" } else { "s" });
        self.property("table", format_args!("{name}: {count}, {others}"));
        let types = schema.variant_names(open);
        for row in rows {
            let ty = row.variant.and_then(|at| types.get(at)).map_or("no type", String::as_str);
            let settings = table.settings_of(&row.object);
            self.property("row", format_args!("{}: {ty}  -- {settings}", row.object.name));
        }
    }

    fn component(&mut self, component: &Component, parent: &Xer) {
        if self.text.len() > MAX_BYTES {
            return;
        }
        let presence = match &component.presence {
            Presence::Required => String::new(),
            Presence::Optional => " OPTIONAL".to_owned(),
            Presence::Default(value) => format!(" DEFAULT {}", self.report.text(value.span)),
        };
        let addition = component.addition.map(|it| format!("  -- addition {}", it.slot + 1));
        let (name, summary) = (&component.name, self.summary(component.ty));
        self.line(format_args!("{name} {summary}{presence}{}", addition.unwrap_or_default()));
        self.node(component.ty, Some(name), parent);
    }
}
