//! References that differ from a visible name only in the case of their letters.

use std::collections::HashMap;

use asn1c_rs_grammar::ast::{self, AssignmentKind, SimpleType, TypeKind};

use super::suggest::BUILT_IN_TYPES;
use super::{Lookup, Scope};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;

fn is_upper(name: &str) -> bool {
    name.starts_with(|it: char| it.is_ascii_uppercase())
}

impl<'a> Scope<'a> {
    /// The names, assigned or imported, that are `key` in lower case.
    fn spellings(&self, key: &str) -> &[&'a str] {
        let index = self.spellings.get_or_init(|| {
            let mut index: HashMap<_, Vec<_>> = HashMap::new();
            let imported = self.imports.keys().filter(|it| !self.assignments.contains_key(*it));
            for &name in self.assignments.keys().chain(imported) {
                index.entry(name.to_ascii_lowercase()).or_default().push(name);
            }
            index
        });
        index.get(key).map_or(&[], Vec::as_slice)
    }
}

impl<'a> Resolver<'a> {
    /// Notes whether the place of `reference` calls for a capital, as that of a type does. Its first
    /// letter says otherwise only where the parser has repaired it.
    pub(crate) fn note_place(&mut self, reference: &ast::Reference, needs_capital: bool) {
        if reference.fields.is_empty() && reference.name.is_upper() != needs_capital {
            self.names.miscased.insert(reference.name.span);
        }
    }

    /// Whether what `name` stands for is named with a capital, however it is written.
    fn needs_capital(&self, name: &str, found: Lookup) -> bool {
        let Lookup::Assignment(id) = found else { return is_upper(name) };
        match self.assignment(id).kind {
            AssignmentKind::Type(_) | AssignmentKind::Set { .. } | AssignmentKind::Class(_) => true,
            AssignmentKind::Value { .. } | AssignmentKind::XmlValue { .. } => false,
            _ => is_upper(name),
        }
    }

    /// The visible names that differ from `name` only in case, and that suit its place.
    fn alike(&mut self, name: &ast::Name, at: Context) -> Vec<(&'a str, Lookup)> {
        let here = self.module_of(at);
        let dummies = self.environments[at.environment.0].dummies.iter();
        let mut alike: Vec<_> = dummies
            .filter(|it| it.0.eq_ignore_ascii_case(&name.text))
            .map(|&(dummy, entity)| (dummy, Lookup::Dummy(entity)))
            .collect();
        let spellings =
            self.names.scopes[here.0].spellings(&name.text.to_ascii_lowercase()).to_vec();
        if self.work(spellings.len()).is_some() {
            alike.extend(spellings.into_iter().map(|it| (it, self.lookup_in(here, it))));
        }
        let needs_capital = name.is_upper() != self.names.miscased.contains(&name.span);
        alike.retain(|&(it, found)| self.needs_capital(it, found) == needs_capital);
        alike
    }

    /// Whether some module has the very `name`, so that an import may be all that is missing.
    fn is_elsewhere(&self, name: &str) -> bool {
        self.work(self.schema.modules.len()).is_none()
            || self.module_ids().skip(1).any(|it| self.assigned(it, name).is_some())
    }

    /// The one name that the undefined `reference` can be a slip for, and what that stands for.
    pub(crate) fn respelled(
        &mut self,
        reference: &ast::Reference,
        at: Context,
    ) -> Option<(&'a str, Lookup)> {
        let ast::Name { text, span } = &reference.name;
        if reference.module.is_some() || self.is_fresh(*span) {
            return None;
        }
        let [(name, found)] = self.alike(&reference.name, at)[..] else { return None };
        let is_plausible = match found {
            // Tagging asks whether a type is a dummy before its place is noted.
            Lookup::Dummy(_) => !self.names.miscased.contains(span),
            // In `Label ::= LABEL`, the author means some other type.
            Lookup::Assignment(id) => {
                let whole = self.assignment(id).span;
                whole.file != span.file || !whole.range().contains(&span.range().start)
            }
            _ => false,
        };
        (is_plausible && !self.is_elsewhere(text)).then_some((name, found))
    }

    /// The one of `keywords` that `reference` is in the wrong case, which is reported, if it can be
    /// nothing else.
    pub(crate) fn respelled_keyword(
        &mut self,
        reference: &ast::Reference,
        keywords: &[&'static str],
        at: Context,
    ) -> Option<&'static str> {
        let name = reference.as_name()?;
        let keyword = *keywords.iter().find(|it| it.eq_ignore_ascii_case(&name.text))?;
        let is_evident = !self.is_fresh(name.span)
            && self.lookup(reference, at) == Lookup::Undefined
            && self.alike(name, at).is_empty()
            && !self.is_elsewhere(&name.text);
        is_evident.then(|| {
            self.report_respelling(name, keyword, at);
            keyword
        })
    }

    /// `ty`, or the built-in type that it names in the wrong case, without its constraints.
    pub(crate) fn respelled_type(&mut self, ty: &'a ast::Type, at: Context) -> &'a ast::Type {
        let TypeKind::Reference(reference) = &ty.kind else { return ty };
        self.note_place(reference, true);
        let Some(keyword) = self.respelled_keyword(reference, &BUILT_IN_TYPES, at) else {
            return ty;
        };
        // INTEGER is the only one of them that is not simple.
        let kind =
            SimpleType::from_name(keyword).map_or(TypeKind::Integer(Vec::new()), TypeKind::Simple);
        self.arenas.types.alloc(ast::Type { kind, constraints: Vec::new(), span: ty.span })
    }

    fn report_respelling(&mut self, written: &ast::Name, meant: &str, at: Context) {
        let error = self.undefined(written, self.module_of(at), vec![meant]);
        let error = error.help(format!("Did you mean `{meant}`?"));
        self.report(error.repaired(format!("`{meant}` is used")));
    }

    /// As [`Self::lookup`], but gets past a name in the wrong case, which it reports.
    pub(crate) fn lookup_in_any_case(&mut self, reference: &ast::Reference, at: Context) -> Lookup {
        let lookup = self.lookup(reference, at);
        if lookup == Lookup::Undefined
            && let Some((name, found)) = self.respelled(reference, at)
        {
            self.report_respelling(&reference.name, name, at);
            return found;
        }
        lookup
    }
}
