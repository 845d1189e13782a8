//! Tells when two pieces of notation mean the same, and finds a word for them.
//!
//! Describing looks names up but lowers no type, so it cannot run into a recursive definition.

use asn1c_rs_grammar::{Span, ast};

use crate::model::{Kind, Value};
use crate::resolve::lower::context::{Context, Entity, Title};
use crate::resolve::lower::names::Lookup;
use crate::resolve::lower::resolver::Resolver;

/// The meaning of a type, a constraint or a value.
#[derive(Clone)]
pub(crate) struct Description {
    /// Equal only for equal meanings.
    pub(crate) number: usize,
    /// Hyphenated words, for a part of a name.
    pub(crate) word: String,
}

impl Description {
    fn unspoken(self) -> Self {
        Self { word: String::new(), ..self }
    }
}

impl<'a> Resolver<'a> {
    fn describe(&mut self, form: String, word: &str, parts: Vec<Description>) -> Description {
        let words = std::iter::once(word).chain(parts.iter().map(|part| part.word.as_str()));
        let word = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
        let parts = parts.iter().map(|part| part.number).collect();
        let number = self.instances.descriptions.intern((form, parts));
        Description { number, word: Title::new(&word, "").name }
    }

    fn describe_keyword(&mut self, keyword: &str, parts: Vec<Description>) -> Description {
        self.describe(keyword.to_owned(), &keyword.replace(' ', "-"), parts)
    }

    /// Describes what is equal only to itself.
    fn describe_occurrence(&mut self, span: Span, context: Context) -> Description {
        self.describe(format!("{span:?} {:?}", context.environment), "", Vec::new())
    }

    /// Describes what is at `span`, which can lead to further definitions, unless that is too deep.
    fn describe_nested(
        &mut self,
        span: Span,
        at: Context,
        describe: impl FnOnce(&mut Self) -> Description,
    ) -> Description {
        let description = self.nested(span, |this| Some(describe(this)));
        description.unwrap_or_else(|| self.describe_occurrence(span, at))
    }

    fn describe_integer(&mut self, digits: &str) -> Description {
        self.describe(digits.to_owned(), &digits.replace('-', "minus"), Vec::new())
    }

    pub(crate) fn describe_entity(&mut self, entity: Entity) -> Description {
        let word = match entity {
            Entity::Type(ty) => {
                match (&self.nodes[ty.0].description, &self.schema[ty].definition) {
                    (Some(description), _) => return description.clone(),
                    (_, Some(definition)) => definition.name.clone(),
                    _ => "Values".to_owned(),
                }
            }
            Entity::Value(value) => match &*self.typed_value(value) {
                (_, Value::Integer(integer)) => return self.describe_integer(&integer.to_string()),
                (ty, value) => value_word(self.schema.base_kind(*ty), value),
            },
            Entity::Class(class) => self.class_name(class).to_owned(),
            Entity::Object(object) => self.object_name(object).to_owned(),
            Entity::Set(set) => self.object_set(set).name.clone(),
            Entity::Unknown => String::new(),
        };
        self.describe(format!("{entity:?}"), &word, Vec::new())
    }

    pub(crate) fn describe_type(&mut self, ty: &'a ast::Type, at: Context) -> Description {
        let mut parts = vec![self.describe_nested(ty.span, at, |this| this.describe_kind(ty, at))];
        parts.extend(ty.constraints.iter().map(|it| self.describe_constraint(it, at)));
        let module = self.module_of(at);
        // A control section can give instructions to each type that is written in its module.
        if !self.module_syntax(module).control_sections.is_empty() {
            parts.push(self.describe(format!("{module:?}"), "", Vec::new()));
        }
        match parts.len() {
            1 => parts.remove(0),
            _ => self.describe("constrained".to_owned(), "", parts),
        }
    }

    fn describe_kind(&mut self, ty: &'a ast::Type, at: Context) -> Description {
        use ast::TypeKind as Written;
        let module = self.module_syntax(self.module_of(at));
        let (keyword, parts) = match &ty.kind {
            Written::Reference(reference) => {
                self.note_place(reference, true);
                return self.describe_reference(reference, at);
            }
            Written::Simple(simple) if let Some(own) = self.own_type(*simple, at) => {
                return self.describe_entity(own);
            }
            Written::Simple(simple) => (simple.name(), Vec::new()),
            Written::Any(_) => ("ANY", Vec::new()),
            Written::Integer(names) => ("INTEGER", self.describe_numbers(names, at)),
            Written::BitString(names) => ("BIT STRING", self.describe_numbers(names, at)),
            Written::Enumerated(items) => ("ENUMERATED", self.describe_items(items, at)),
            Written::Sequence(body) => ("SEQUENCE", self.describe_components(body, at)),
            Written::Set(body) => ("SET", self.describe_components(body, at)),
            Written::Choice(body) => ("CHOICE", self.describe_components(body, at)),
            Written::SequenceOf(item) => ("SEQUENCE OF", self.describe_item(item, at)),
            Written::SetOf(item) => ("SET OF", self.describe_item(item, at)),
            Written::InstanceOf(class) => ("INSTANCE OF", vec![self.describe_reference(class, at)]),
            Written::Prefixed(prefix, inner) => {
                ("", vec![self.describe_occurrence(prefix.span, at), self.describe_type(inner, at)])
            }
            Written::Selection(name, choice) => {
                let choice = self.describe_type(choice, at);
                ("", vec![choice, self.describe_keyword(&name.text, Vec::new())])
            }
            Written::Tagged(tag, inner) => {
                let is_dummy = self.is_dummy(inner, at);
                let form = format!("{:?}", (tag.class, tag.mode, module.tag_default, is_dummy));
                let parts =
                    vec![self.describe_value(&tag.number, at), self.describe_type(inner, at)];
                return self.describe(form, "Tag", parts);
            }
        };
        self.describe_keyword(keyword, parts)
    }

    /// Describes the `index`th of some named things. Only the first one's name becomes a word.
    fn describe_named(&mut self, index: usize, name: &str, parts: Vec<Description>) -> Description {
        let parts = parts.into_iter().map(Description::unspoken).collect();
        self.describe(format!("named {name}"), if index == 0 { name } else { "" }, parts)
    }

    fn describe_numbers(&mut self, names: &'a [ast::NamedNumber], at: Context) -> Vec<Description> {
        let describe = |(index, named): (usize, &'a ast::NamedNumber)| {
            let number = self.describe_value(&named.value, at);
            self.describe_named(index, &named.name.text, vec![number])
        };
        names.iter().enumerate().map(describe).collect()
    }

    fn describe_items(&mut self, body: &'a ast::Enumeration, at: Context) -> Vec<Description> {
        let implied = self.module_syntax(self.module_of(at)).extensibility_implied;
        let form = format!("{:?}", (body.root.len(), body.marker.is_some() || implied));
        let mut parts = vec![self.describe(form, "", Vec::new())];
        for (index, item) in body.root.iter().chain(&body.additions).enumerate() {
            let number = item.value.iter().map(|it| self.describe_value(it, at)).collect();
            parts.push(self.describe_named(index, &item.name.text, number));
        }
        parts
    }

    fn describe_item(&mut self, item: &'a ast::ListElement, at: Context) -> Vec<Description> {
        let name = item.name.as_ref().map_or("", |name| &name.text);
        vec![self.describe_named(1, name, Vec::new()), self.describe_type(&item.ty, at)]
    }

    fn describe_components(&mut self, body: &'a ast::Components, at: Context) -> Vec<Description> {
        let module = self.module_syntax(self.module_of(at));
        let is_extensible = body.marker.is_some() || module.extensibility_implied;
        let form = format!("{:?}", (module.tag_default, is_extensible));
        let mut parts = vec![self.describe(form, "", Vec::new())];
        for (index, (section, member)) in crate::resolve::lower::types::members(body).enumerate() {
            let (name, ty, presence) = match member {
                ast::Member::ComponentsOf(ty) => ("COMPONENTS-OF", &**ty, &ast::Presence::Required),
                ast::Member::Component(it) => {
                    (it.name.as_ref().map_or("", |name| &name.text), &it.ty, &it.presence)
                }
            };
            let is_optional = matches!(presence, ast::Presence::Optional);
            let form = format!("{:?}", (section, is_optional, self.is_dummy(ty, at)));
            let mut details = vec![self.describe(form, "", Vec::new()), self.describe_type(ty, at)];
            if let ast::Presence::Default(value) = presence {
                details.push(self.describe_value(value, at));
            }
            parts.push(self.describe_named(index, name, details));
        }
        parts
    }

    fn describe_reference(&mut self, reference: &'a ast::Reference, at: Context) -> Description {
        let name = &reference.name;
        let head = match self.lookup_in_any_case(reference, at) {
            Lookup::Dummy(entity) => self.describe_entity(entity),
            Lookup::Assignment(id)
                if name.is_upper() && self.assignment(id).parameters.is_empty() =>
            {
                let entity = self.plain_definition(id);
                self.describe_entity(entity)
            }
            Lookup::Assignment(id) => self.describe(format!("{id:?}"), &name.text, Vec::new()),
            Lookup::Undefined if !name.is_upper() => self.describe_named(0, &name.text, Vec::new()),
            _ => self.describe_occurrence(name.span, at),
        };
        if reference.arguments.is_empty() && reference.fields.is_empty() {
            return head;
        }
        let mut parts = vec![head];
        for argument in &reference.arguments {
            parts.extend(argument.ty.iter().map(|ty| self.describe_type(ty, at)));
            let value = argument.value.iter().filter(|_| argument.ty.is_none());
            parts.extend(value.map(|value| self.describe_value(value, at)));
        }
        for field in &reference.fields {
            parts.push(self.describe(
                field.text.clone(),
                field.text.trim_start_matches('&'),
                Vec::new(),
            ));
        }
        self.describe("reference".to_owned(), "", parts)
    }

    fn describe_value(&mut self, value: &'a ast::Value, at: Context) -> Description {
        match &value.kind {
            ast::ValueKind::Integer(digits) => self.describe_integer(digits),
            ast::ValueKind::Reference(reference) => self.describe_reference(reference, at),
            ast::ValueKind::Choice(name, inner) => {
                let inner = self.describe_value(inner, at);
                self.describe_named(0, &name.text, vec![inner])
            }
            ast::ValueKind::WithoutColon(inner) => self.describe_value(inner, at),
            ast::ValueKind::Block(block) => self.describe_block(*block, at),
            ast::ValueKind::Typed(..) | ast::ValueKind::Containing(_) => {
                self.describe_occurrence(value.span, at)
            }
            literal => self.describe(format!("{literal:?}"), "", Vec::new()),
        }
    }

    fn describe_block(&mut self, block: ast::Block, at: Context) -> Description {
        let as_set = self
            .try_element_sets(block)
            .ok()
            .and_then(|sets| self.nested(block.span, |this| Some(this.describe_sets(sets, at))));
        match as_set {
            Some(set) => self.describe("braces".to_owned(), "", vec![set]),
            None => self.describe_occurrence(block.span, at),
        }
    }

    fn describe_constraint(&mut self, constraint: &'a ast::Constraint, at: Context) -> Description {
        match &constraint.kind {
            ast::ConstraintKind::Subtype(sets) => self.describe_sets(sets, at),
            ast::ConstraintKind::Contents { containing, encoded_by } => {
                let mut parts: Vec<_> =
                    containing.iter().map(|it| self.describe_type(it, at)).collect();
                parts.extend(encoded_by.iter().map(|it| self.describe_value(it, at)));
                self.describe_keyword("CONTAINING", parts)
            }
            _ => self.describe_occurrence(constraint.span, at),
        }
    }

    pub(crate) fn describe_value_set(
        &mut self,
        governor: Entity,
        sets: &'a ast::ElementSets,
        at: Context,
    ) -> Description {
        let parts = vec![self.describe_entity(governor), self.describe_sets(sets, at)];
        self.describe("value set".to_owned(), "", parts)
    }

    fn describe_sets(&mut self, sets: &'a ast::ElementSets, at: Context) -> Description {
        let mut parts: Vec<_> = sets.root.iter().map(|it| self.describe_element(it, at)).collect();
        parts.extend(sets.marker.map(|_| self.describe("...".to_owned(), "ext", Vec::new())));
        parts.extend(sets.additions.iter().map(|it| self.describe_element(it, at)));
        self.describe("set".to_owned(), "", parts)
    }

    fn describe_element(&mut self, element: &'a ast::Element, at: Context) -> Description {
        self.describe_nested(element.span, at, |this| this.describe_element_kind(element, at))
    }

    fn describe_element_kind(&mut self, element: &'a ast::Element, at: Context) -> Description {
        use ast::ElementKind as Written;
        let mut each = |elements: Vec<&'a ast::Element>| {
            elements.into_iter().map(|it| self.describe_element(it, at)).collect()
        };
        let (form, word, parts) = match &element.kind {
            Written::Union(all) => ("|", "", each(all.iter().collect())),
            Written::Intersection(all) => ("^", "", each(all.iter().collect())),
            Written::Except(kept, removed) => ("EXCEPT", "EXCEPT", each(vec![kept, removed])),
            Written::AllExcept(removed) => ("ALL EXCEPT", "EXCEPT", each(vec![removed])),
            Written::Value(value) => return self.describe_value(value, at),
            Written::Type(ty) => return self.describe_type(ty, at),
            Written::Size(inner) => ("SIZE", "SIZE", vec![self.describe_constraint(inner, at)]),
            Written::From(inner) => ("FROM", "FROM", vec![self.describe_constraint(inner, at)]),
            Written::Pattern(value) => ("PATTERN", "PATTERN", vec![self.describe_value(value, at)]),
            Written::Range(lower, upper) => {
                let ends = [(lower, "MIN"), (upper, "MAX")].map(|(end, limit)| match &end.value {
                    Some(value) => self.describe_value(value, at),
                    None => self.describe_keyword(limit, Vec::new()),
                });
                return self.describe(format!("{}..{}", lower.open, upper.open), "", ends.into());
            }
            Written::WithComponent(inner) => {
                ("WITH COMPONENT", "WITH", vec![self.describe_constraint(inner, at)])
            }
            Written::WithComponents { partial, components } => {
                let mut parts = Vec::new();
                for (index, named) in components.iter().enumerate() {
                    let inner = named.constraint.iter().map(|it| self.describe_constraint(it, at));
                    let inner = inner.collect();
                    let entry = self.describe(format!("{:?}", named.presence), "", inner);
                    parts.push(self.describe_named(index, &named.name.text, vec![entry]));
                }
                return self.describe(format!("WITH COMPONENTS {partial}"), "WITH", parts);
            }
            Written::Settings(text) => {
                return self.describe(format!("SETTINGS {}", text.text), "SETTINGS", Vec::new());
            }
        };
        self.describe(form.to_owned(), word, parts)
    }
}

/// Words for a value that is not an integer.
fn value_word(governor: &Kind, value: &Value) -> String {
    let text = match (governor, value) {
        (_, Value::Boolean(truth)) => truth.to_string(),
        (_, Value::ObjectIdentifier(oid)) => oid.to_string(),
        (_, Value::RelativeOid(oid)) => oid.to_string(),
        (_, Value::Text(text)) => text.to_string(),
        (_, Value::Integer(integer)) => integer.to_string(),
        (Kind::Enumerated(enumeration), Value::Enumerated(index)) => {
            enumeration.items.get(*index).map(|item| item.name.clone()).unwrap_or_default()
        }
        (Kind::Choice(_), Value::Choice(_, inner)) => value_word(&Kind::Error, inner),
        _ => "Value".to_owned(),
    };
    let words = text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-")
}
