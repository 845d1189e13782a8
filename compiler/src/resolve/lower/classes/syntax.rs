//! The default and the defined syntax of objects (X.681 10 and 11).

use std::collections::HashSet;

use asn1c_rs_grammar::ast::{self, SyntaxItem};
use asn1c_rs_grammar::{Cursor, SyntaxError};

use crate::diagnostic::{Code, Diagnostic};
use crate::resolve::lower::context::{ClassId, Setting};
use crate::resolve::lower::resolver::{Arenas, Resolver};

/// For each field of a class, what an object sets it to.
pub(super) type Settings<'a> = Vec<Option<Setting<'a>>>;

/// The literals and fields of a defined syntax, with those of its optional groups.
pub(super) fn flatten(items: &[SyntaxItem]) -> Vec<&SyntaxItem> {
    let parts = items.iter().flat_map(|item| match item {
        SyntaxItem::Optional(inner, _) => flatten(inner),
        _ => vec![item],
    });
    parts.collect()
}

/// How many words and fields the defined syntax of `class` has.
pub(crate) fn syntax_length(class: &ast::Class) -> usize {
    flatten(class.syntax.as_deref().unwrap_or_default()).len()
}

impl<'a> Resolver<'a> {
    /// Reads the object in `block` as far as its settings.
    pub(super) fn read_settings(
        &mut self,
        block: ast::Block,
        class: ClassId,
    ) -> Option<Settings<'a>> {
        let written = self.objects.classes[class.0].written;
        self.expand(written.fields.len() / 4, block.span)?;
        self.work(syntax_length(written).pow(2))?;
        let mut settings = vec![None; written.fields.len()];
        if let Some(syntax) = &written.syntax {
            self.check_defined_syntax(class)?;
            let arenas = self.arenas;
            return self.parse(block.span, |fragments| {
                let cursor = fragments.cursor(block);
                let mut reader =
                    Reader { cursor, class: written, arenas, settings, skipped: Vec::new() };
                reader.read(syntax)?;
                reader.finish()
            });
        }
        let fields = self.parse(block.span, |fragments| fragments.object(block))?;
        self.check_distinct(fields.iter().map(|field| &field.name));
        let mut is_whole = true;
        for field in fields {
            match self.field_index(class, &field.name) {
                Some(index) => {
                    settings[index] = Some((&*self.arenas.settings.alloc(field.setting)).into())
                }
                None => is_whole = false,
            }
        }
        is_whole.then_some(settings)
    }

    /// Checks that WITH SYNTAX names fields of the class, each once (X.681 10.9).
    pub(super) fn check_defined_syntax(&mut self, class: ClassId) -> Option<()> {
        let syntax = self.objects.classes[class.0].written.syntax.as_ref()?;
        let mut seen = HashSet::new();
        let mut is_sound = true;
        for item in flatten(syntax) {
            let SyntaxItem::Field(name) = item else { continue };
            is_sound &= self.field_index(class, name).is_some();
            if !seen.insert(&name.text) {
                let message = format!("`{}` is in the defined syntax twice", name.text);
                self.report(Diagnostic::new(Code::InvalidClass, message, name.span, "again"));
                is_sound = false;
            }
        }
        is_sound.then_some(())
    }
}

/// Reads one object in a defined syntax.
struct Reader<'a> {
    cursor: Cursor<'a>,
    class: &'a ast::Class,
    arenas: &'a Arenas,
    settings: Settings<'a>,
    /// The first words of the groups that could have stood at the cursor.
    skipped: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn read(&mut self, items: &'a [SyntaxItem]) -> Result<(), SyntaxError> {
        for (index, item) in items.iter().enumerate() {
            match item {
                SyntaxItem::Literal(word) if self.cursor.eat(&word.text) => self.skipped.clear(),
                SyntaxItem::Literal(word) => return Err(self.expected(&word.text)),
                SyntaxItem::Field(name) => self.read_field(name, items.get(index + 1))?,
                SyntaxItem::Optional(group, _) if self.is_at(group) => self.read(group)?,
                SyntaxItem::Optional(..) => {}
            }
        }
        Ok(())
    }

    /// The setting's kind decides where it ends, so each is read by its own rule.
    fn read_field(
        &mut self,
        name: &ast::Name,
        next: Option<&SyntaxItem>,
    ) -> Result<(), SyntaxError> {
        self.skipped.clear();
        // A block that is the last thing left for the next field is not a list of parameters.
        let is_bare_name = matches!(next, Some(SyntaxItem::Field(_)))
            && self
                .cursor
                .after_name_and_block()
                .is_some_and(|it| it == "}" || self.is_literal(it));
        let mut fields = self.class.fields.iter().zip(&mut self.settings);
        if let Some((spec, setting)) = fields.find(|(spec, _)| spec.name.text == name.text) {
            *setting = Some(match (name.is_upper(), &spec.governor) {
                _ if is_bare_name => (&*self.arenas.settings.alloc(self.cursor.name()?)).into(),
                (false, _) => (&*self.arenas.values.alloc(self.cursor.value()?)).into(),
                (true, None) => (&*self.arenas.types.alloc(self.cursor.ty()?)).into(),
                (true, Some(_)) => (&*self.arenas.settings.alloc(self.cursor.setting()?)).into(),
            });
        }
        Ok(())
    }

    /// Whether the next token can begin `group` (X.681 10.10).
    fn is_at(&mut self, group: &'a [SyntaxItem]) -> bool {
        for item in group {
            match item {
                SyntaxItem::Literal(word) => {
                    self.skipped.push(&word.text);
                    return self.cursor.peek(&word.text);
                }
                SyntaxItem::Field(_) => return !self.cursor.at_end() && !self.is_at_literal(),
                SyntaxItem::Optional(inner, _) if self.is_at(inner) => return true,
                SyntaxItem::Optional(..) => {}
            }
        }
        false
    }

    fn literals(&self) -> impl Iterator<Item = &'a str> {
        let items = flatten(self.class.syntax.as_deref().unwrap_or_default()).into_iter();
        items.filter_map(|item| match item {
            SyntaxItem::Literal(word) => Some(word.text.as_str()),
            _ => None,
        })
    }

    fn is_literal(&self, token: &str) -> bool {
        self.literals().any(|word| word == token)
    }

    fn is_at_literal(&self) -> bool {
        self.literals().any(|word| self.cursor.peek(word))
    }

    fn finish(self) -> Result<Settings<'a>, SyntaxError> {
        if self.cursor.finish().is_ok() { Ok(self.settings) } else { Err(self.expected("}")) }
    }

    fn expected(&self, token: &str) -> SyntaxError {
        let others: Vec<_> = self.skipped.iter().map(|word| format!("`{word}`")).collect();
        let separator = if others.is_empty() { "" } else { " or " };
        self.cursor.unexpected(&format!("{}{separator}`{token}`", others.join(", ")))
    }
}
