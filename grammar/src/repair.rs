//! Gets past the syntax errors that have one evident meaning.
//!
//! The grammar knows nothing of this. When a part fails, a copy of its text is edited at the fault,
//! byte for byte so that spans stay true, and read again. The edits count only if the whole part
//! then reads. Names are always taken from the text as it is written.

use std::ops::Range;

use crate::{
    Repair, Span, SyntaxError, SyntaxErrorKind,
    explain::quote,
    outline::TokenKind,
    read::Reader,
    source::Source,
    syntax::{Node, Result, Rule},
};

/// New bytes for a place in the text, and what they assume.
struct Edit {
    at: u32,
    bytes: String,
    assumption: String,
}

impl Reader<'_> {
    /// Reads a match of `rule` at the start of `window`, and gives the offset at which it ends.
    pub(crate) fn read<T>(
        &mut self,
        rule: Rule,
        window: Span,
        read: &impl for<'n> Fn(&mut Reader<'n>, &Node<'n>) -> Result<T>,
    ) -> Result<(T, u32)> {
        let node = self.source.parse(rule, window)?;
        Ok((read(self, &node)?, node.span().end))
    }

    /// As [`Self::read`], and adds to `self.repairs` if the text needs that.
    pub(crate) fn read_or_repair<T>(
        &mut self,
        rule: Rule,
        window: Span,
        read: &impl for<'n> Fn(&mut Reader<'n>, &Node<'n>) -> Result<T>,
    ) -> Result<(T, u32)> {
        self.read(rule, window, read)
            .or_else(|error| self.repair(rule, window, read, error.clone()).ok_or(error))
    }

    fn repair<T>(
        &mut self,
        rule: Rule,
        window: Span,
        read: &impl for<'n> Fn(&mut Reader<'n>, &Node<'n>) -> Result<T>,
        mut error: SyntaxError,
    ) -> Option<(T, u32)> {
        let (mut text, mut repairs) = (None, Vec::new());
        'faults: while error.kind != SyntaxErrorKind::Limit {
            for edit in Fault::new(&self.source, rule, window, &error).edits() {
                self.repair_budget = self.repair_budget.checked_sub(window.range().len())?;
                let current = text.as_deref().unwrap_or(window.text(self.source.text));
                let Some(edited) = edit.apply(current, window) else { continue };
                let mut trial = self.over_edited(&edited, window);
                let outcome = trial.read(rule, window, read);
                let departures = trial.departures;
                if outcome.as_ref().is_err_and(|next| *next == error) {
                    continue;
                }
                repairs.push(Repair { error, assumption: edit.assumption });
                match outcome {
                    Ok(part) => {
                        self.departures.extend(departures);
                        self.repairs.append(&mut repairs);
                        return Some(part);
                    }
                    Err(next) => (text, error) = (Some(edited), next),
                }
                continue 'faults;
            }
            break;
        }
        None
    }
}

impl Edit {
    /// `text`, which stands for `window`, with this edit; `None` if it has been edited there.
    fn apply(&self, text: &str, window: Span) -> Option<String> {
        let start = self.at.checked_sub(window.start)? as usize;
        let end = start + self.bytes.len();
        let is_new = text.get(start..end)? != self.bytes;
        is_new.then(|| [&text[..start], &self.bytes, &text[end..]].concat())
    }
}

/// The token that an error blames, within the part that is being read.
struct Fault<'s, 't> {
    source: &'s Source<'t>,
    rule: Rule,
    /// The index of the part's first token.
    first: usize,
    index: usize,
}

impl<'s, 't> Fault<'s, 't> {
    fn new(source: &'s Source<'t>, rule: Rule, window: Span, error: &SyntaxError) -> Self {
        let (first, index) = (source.token_at(window.start), source.token_at(error.span.start));
        Self { source, rule, first, index }
    }

    /// The edits to try, the likeliest first.
    fn edits(&self) -> Vec<Edit> {
        let mut edits = Vec::from_iter(self.lone_quote().into_iter().chain(self.punctuation()));
        match self.source.after_closed_comment(self.index) {
            // What may be the rest of a comment is never made into a member.
            Some(start) => edits.extend(self.rest_of_comment(start)),
            None => edits.extend(
                [self.missing_comma(), self.defined_name(), self.earlier_name(), self.name()]
                    .into_iter()
                    .flatten(),
            ),
        }
        edits
    }

    /// The token that is `count` before the blamed one, if the part has it.
    fn before(&self, count: usize) -> &'t str {
        let index = self.index.checked_sub(count).filter(|&index| index >= self.first);
        index.map_or("", |index| self.source.token_text(index))
    }

    fn in_brackets(&self, index: usize) -> bool {
        let depth = |index| match self.source.token_text(index) {
            "{" | "(" | "[" => 1,
            "}" | ")" | "]" => -1,
            _ => 0,
        };
        (self.first..index).map(depth).sum::<isize>() > 0
    }

    fn replace(&self, index: usize, bytes: &str, assumption: impl Into<String>) -> Edit {
        let at = self.source.token(index).span.start;
        Edit { at, bytes: bytes.to_owned(), assumption: assumption.into() }
    }

    fn blank(&self, tokens: Range<usize>, assumption: &str) -> Edit {
        let span = self.source.token(tokens.start).span.to(self.source.token(tokens.end - 1).span);
        self.replace(tokens.start, &" ".repeat(span.range().len()), assumption)
    }

    fn punctuation(&self) -> Option<Edit> {
        let (source, index) = (self.source, self.index);
        let (next, after) = (source.token(index + 1), source.token_text(index + 1));
        let ignore = |index| self.blank(index..index + 1, ignored(source.token_text(index)));
        let is_entry = matches!(after, "..." | "[")
            || next.kind == TokenKind::Word && !matches!(after, "FROM" | "OPTIONAL" | "DEFAULT");
        let in_imports = matches!(self.rule, Rule::imports | Rule::more_imports);
        Some(match (self.before(1), source.token_text(index)) {
            (",", "}" | "]" | "," | ";" | "FROM" | "OPTIONAL" | "DEFAULT") => ignore(index - 1),
            (_, ";") if is_entry && (in_imports || self.in_brackets(index)) => {
                self.replace(index, ",", "the semicolon is read as a comma")
            }
            (_, ";") | ("{" | "IMPORTS" | "EXPORTS", ",") => ignore(index),
            (_, ",") if matches!(after, "}" | ";" | ",") || in_imports => ignore(index),
            // If members follow, a `}` has come too early, and the type is not whole.
            (_, ",")
                if after == "END" || source.parse_at(Rule::assignment_head, index + 1).is_ok() =>
            {
                ignore(index)
            }
            ("{", "}") if after == "DEFINITIONS" => {
                self.blank(index - 1..index + 1, "the module has no object identifier")
            }
            (_, ".")
                if (self.rule == Rule::module_header || self.before(2) == "FROM")
                    && after.starts_with(|c: char| c.is_ascii_digit()) =>
            {
                self.replace(index, "-", "the dot is read as part of the module's name")
            }
            (_, "\u{2026}") => self.replace(index, "...", "it is read as `...`"),
            _ => return None,
        })
    }

    /// `| """ |` among the characters of an alphabet, where `""""` is meant. The fault shows only
    /// after the next string.
    fn lone_quote(&self) -> Option<Edit> {
        let index = self.index.checked_sub(2).filter(|_| self.before(3) == "|")?;
        let is_lone = self.before(2) == "\"\"" && self.before(1).replace(' ', "") == "\"|\"";
        is_lone.then(|| self.replace(index, "\"x", "`\"\"\"` is read as one quotation mark"))
    }

    /// The text may be a faulty member within brackets, or a faulty tag default in a header. To
    /// drop either would change encodings.
    fn rest_of_comment(&self, start: usize) -> Option<Edit> {
        let prose = self.source.prose_from(start)?;
        (start > self.first && !self.in_brackets(start) && self.rule != Rule::module_header)
            .then(|| self.blank(prose, REST_OF_COMMENT))
    }

    /// A lone word is not taken for an entry, since it may be a comment that has wrapped.
    fn missing_comma(&self) -> Option<Edit> {
        let (source, index) = (self.source, self.index);
        let (token, next) = (source.token(index), source.token(index + 1));
        let goes_on = is_upper(source.token_text(index + 1))
            || matches!(source.token_text(index + 1), "[" | "(");
        let opening = (source.token_text(index), source.token_text(index + 1));
        let is_entry = matches!(opening, ("...", _) | ("COMPONENTS", "OF") | ("[", "["))
            || is_lower(source.token_text(index)) && goes_on && !next.starts_line;
        let at = token.span.start.checked_sub(1)?;
        let is_indented = matches!(source.text.as_bytes().get(at as usize), Some(b' ' | b'\t'));
        (is_entry && token.starts_line && is_indented && self.in_brackets(index)).then(|| Edit {
            at,
            bytes: ",".to_owned(),
            assumption: "a comma is assumed before it".to_owned(),
        })
    }

    /// `name ::= Type` and `Name Type ::= value`.
    fn defined_name(&self) -> Option<Edit> {
        let is_on_one_line = !self.source.token(self.first + 1).starts_line;
        if self.rule != Rule::whole_assignment || self.before(1) != "::=" {
            return None;
        }
        if self.index == self.first + 2 || self.source.token_text(self.first + 1) == "{" {
            return self.as_upper(self.first);
        }
        let is_value = is_on_one_line && !self.is_capitalized_name(self.index);
        self.as_lower(self.first).filter(|_| is_value)
    }

    /// A name that the grammar has taken for something else, so that it fails after it.
    fn earlier_name(&self) -> Option<Edit> {
        let token = self.source.token(self.index);
        let found = self.source.token_text(self.index);
        let continues = !token.starts_line && (token.kind == TokenKind::Word || found == "[");
        match (self.before(3), self.before(2)) {
            (_, "{" | "," | ";" | "[" | ":") if continues => self.as_lower(self.index - 1),
            (_, "OF") if !continues => self.as_upper(self.index - 1),
            ("OF", _) if found == "::=" && self.source.token(self.index - 1).starts_line => {
                self.as_upper(self.index - 2)
            }
            _ => None,
        }
    }

    /// The blamed name, unless it may begin the next assignment or belong to stray text.
    fn name(&self) -> Option<Edit> {
        let starts_line = |index| self.source.token(index).starts_line;
        let index = self.index;
        if index > self.first
            && starts_line(index)
            && self.source.parse_at(Rule::assignment_head, index).is_ok()
            && !self.in_brackets(index)
        {
            return None;
        }
        match self.before(1) {
            "::=" if index > self.first + 2 && starts_line(index - 2) => None,
            "{" | "," => self.as_lower(index),
            _ => self.as_lower(index).or_else(|| self.as_upper(index)),
        }
    }

    fn is_capitalized_name(&self, index: usize) -> bool {
        self.source.parse(Rule::type_name, self.source.token(index).span).is_ok()
    }

    // No keyword begins with this letter, so the edit cannot make one.
    fn as_lower(&self, index: usize) -> Option<Edit> {
        let name = self.source.token_text(index);
        self.is_capitalized_name(index).then(|| self.replace(index, "x", as_identifier(name)))
    }

    fn as_upper(&self, index: usize) -> Option<Edit> {
        let name = self.source.token_text(index);
        let assumption = || format!("{} is read as if it began with a capital", quote(name));
        is_lower(name).then(|| self.replace(index, "X", assumption()))
    }
}

pub(crate) const REST_OF_COMMENT: &str = "the rest of the line is read as a comment";

/// What is assumed of a stray comma or semicolon.
pub(crate) fn ignored(mark: &str) -> &'static str {
    if mark == "," { "the comma is ignored" } else { "the semicolon is ignored" }
}

/// What is assumed of an identifier that begins with a capital.
pub(crate) fn as_identifier(name: &str) -> String {
    format!("{} is read as if it began in lower case", quote(name))
}

fn is_lower(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_lowercase())
}

fn is_upper(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_uppercase())
}
