//! Writes strings so that they read back as themselves, and never as markup.

use alloc::format;
use alloc::string::String;

use crate::fi::document::ExternalId;
use crate::xml::read::is_space;
use crate::xml::read::outline::is_public_character;
use crate::{Error, Result};

/// The version of XML that is written.
#[derive(Clone, Copy)]
pub(super) struct Spelling {
    pub(super) is_1_1: bool,
}

impl Spelling {
    /// Whether a parser would change or refuse `character` unless it is a reference.
    fn needs_reference(self, character: char) -> bool {
        match character {
            '\t' | '\n' => false,
            '\0'..' ' => true,
            '\u{7F}'..='\u{9F}' | '\u{2028}' => self.is_1_1,
            _ => false,
        }
    }

    pub(super) fn text(self, out: &mut String, text: &str) {
        self.escape(out, text, |it| matches!(it, '<' | '>' | '&'));
    }

    /// Appends `="value"`.
    pub(super) fn value(self, out: &mut String, value: &str) {
        out.push_str("=\"");
        self.escape(out, value, |it| matches!(it, '<' | '&' | '"' | '\t' | '\n'));
        out.push('"');
    }

    fn escape(self, out: &mut String, text: &str, is_special: impl Fn(char) -> bool) {
        let is_escaped = |it| is_special(it) || self.needs_reference(it);
        for part in text.split_inclusive(is_escaped) {
            let plain = part.strip_suffix(is_escaped).unwrap_or(part);
            out.push_str(plain);
            match part[plain.len()..].chars().next() {
                None => {}
                Some('<') => out.push_str("&lt;"),
                Some('>') => out.push_str("&gt;"),
                Some('&') => out.push_str("&amp;"),
                Some('"') => out.push_str("&quot;"),
                Some(other) => out.push_str(&format!("&#{};", u32::from(other))),
            }
        }
    }

    /// The section is broken off around what it cannot hold.
    pub(super) fn cdata(self, out: &mut String, text: &str) {
        for part in text.split_inclusive(|it| self.needs_reference(it)) {
            let plain = part.trim_end_matches(|it| self.needs_reference(it));
            if !plain.is_empty() {
                out.extend(["<![CDATA[", &plain.replace("]]>", "]]]]><![CDATA[>"), "]]>"]);
            }
            self.text(out, &part[plain.len()..]);
        }
    }

    pub(super) fn comment(self, out: &mut String, text: &str) -> Result<()> {
        if text.contains("--") || text.ends_with('-') {
            return Err(Error::inexpressible("an XML comment cannot hold -- or end in -"));
        }
        out.extend(["<!--", self.literal(text, "a comment")?, "-->"]);
        Ok(())
    }

    pub(super) fn instruction(self, out: &mut String, target: &str, content: &str) -> Result<()> {
        if content.contains("?>") || content.bytes().next().is_some_and(is_space) {
            return Err(Error::inexpressible(
                "the content of a processing instruction cannot hold ?> or start with white space",
            ));
        }
        let space = if content.is_empty() { "" } else { " " };
        out.extend(["<?", target, space, self.literal(content, "a processing instruction")?, "?>"]);
        Ok(())
    }

    /// The identifiers of a notation, of which either may be absent, after a space.
    pub(super) fn identifiers(
        self,
        ExternalId { system, public }: ExternalId<'_>,
    ) -> Result<String> {
        if !public.chars().all(|it| is_public_character(it) && !it.is_control()) {
            return Err(Error::inexpressible(
                "a public identifier has a character that XML forbids",
            ));
        }
        let quote = ['"', '\''].into_iter().find(|&quote| !system.contains(quote));
        let quote = quote.ok_or_else(|| {
            Error::inexpressible("a system identifier cannot hold both kinds of quotation mark")
        })?;
        Ok(match (public, self.literal(system, "a system identifier")?) {
            ("", "") => return Err(Error::inexpressible("a declaration has no identifier")),
            ("", _) => format!(" SYSTEM {quote}{system}{quote}"),
            (_, "") => format!(" PUBLIC \"{public}\""),
            _ => format!(" PUBLIC \"{public}\" {quote}{system}{quote}"),
        })
    }

    /// As [`Self::identifiers`], for what must have a system identifier.
    pub(super) fn external_id(self, id: ExternalId<'_>) -> Result<String> {
        if id.system.is_empty() {
            return Err(Error::inexpressible(
                "in XML, only a notation may lack a system identifier",
            ));
        }
        self.identifiers(id)
    }

    /// Checks text for a place that has no references.
    fn literal<'t>(self, text: &'t str, place: &str) -> Result<&'t str> {
        match text.chars().find(|&it| self.needs_reference(it)).map(u32::from) {
            Some(code) => {
                Err(Error::inexpressible(format_args!("XML cannot have U+{code:04X} in {place}")))
            }
            None => Ok(text),
        }
    }
}
