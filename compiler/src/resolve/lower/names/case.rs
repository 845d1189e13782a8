//! References that differ from a visible name only in the case of their letters.

use std::collections::HashMap;

use asn1c_rs_grammar::ast;

use super::{Lookup, Scope};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;

/// What names that differ only in case share. The first letter tells a type from a value.
fn folded(name: &str) -> String {
    let fold = |(at, c): (usize, char)| if at == 0 { c } else { c.to_ascii_lowercase() };
    name.char_indices().map(fold).collect()
}

impl<'a> Scope<'a> {
    /// The names, assigned or imported, that fold to `key`.
    fn spellings(&self, key: &str) -> &[&'a str] {
        let index = self.spellings.get_or_init(|| {
            let mut index: HashMap<_, Vec<_>> = HashMap::new();
            let imported = self.imports.keys().filter(|it| !self.assignments.contains_key(*it));
            for &name in self.assignments.keys().chain(imported) {
                index.entry(folded(name)).or_default().push(name);
            }
            index
        });
        index.get(key).map_or(&[], Vec::as_slice)
    }
}

impl<'a> Resolver<'a> {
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
        let (key, here) = (folded(text), self.module_of(at));
        let dummies = self.environments[at.environment.0].dummies.iter();
        let dummies: Vec<_> = dummies.filter(|it| folded(it.0) == key).copied().collect();
        let (name, found) = match (&dummies[..], self.names.scopes[here.0].spellings(&key)) {
            (&[(name, entity)], []) => (name, Lookup::Dummy(entity)),
            ([], &[name]) => (name, self.lookup_in(here, name)),
            _ => return None,
        };
        let is_plausible = match found {
            Lookup::Dummy(_) => true,
            // In `Label ::= LABEL`, the author means some other type.
            Lookup::Assignment(id) => {
                let whole = self.assignment(id).span;
                whole.file != span.file || !whole.range().contains(&span.range().start)
            }
            _ => false,
        };
        // Where another module has the very name, an import may be all that is missing.
        self.work(self.schema.modules.len())?;
        let is_elsewhere = self.module_ids().skip(1).any(|it| self.assigned(it, text).is_some());
        (is_plausible && !is_elsewhere).then_some((name, found))
    }

    /// As [`Self::lookup`], but gets past a name in the wrong case, which it reports.
    pub(crate) fn lookup_in_any_case(&mut self, reference: &ast::Reference, at: Context) -> Lookup {
        let lookup = self.lookup(reference, at);
        if lookup == Lookup::Undefined
            && let Some((name, found)) = self.respelled(reference, at)
        {
            let error = self.undefined(&reference.name, self.module_of(at), vec![name]);
            let error = error.help(format!("Did you mean `{name}`?"));
            self.report(error.repaired(format!("`{name}` is used")));
            return found;
        }
        lookup
    }
}
