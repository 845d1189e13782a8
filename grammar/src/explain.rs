//! Words a failure of the grammar in the terms of ASN.1.

use pest::Parser;

use crate::{
    MAX_NESTING, Span, SyntaxError, SyntaxErrorKind,
    outline::{TokenKind, is_newline},
    source::Source,
    syntax::{Grammar, Rule},
};

/// How many characters of a token a message quotes.
const EXCERPT: usize = 40;

impl SyntaxError {
    pub(crate) fn unexpected(span: Span, message: impl Into<String>) -> Self {
        Self { kind: SyntaxErrorKind::Unexpected, span, message: message.into(), help: None }
    }

    pub(crate) fn too_deep(span: Span) -> Self {
        let message = format!("the notation nests deeper than the limit of {MAX_NESTING} levels");
        Self { kind: SyntaxErrorKind::Limit, ..Self::unexpected(span, message) }
            .with_help("give the inner part a name in an assignment of its own")
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl Source<'_> {
    /// The error for finding none of `rules` at `offset`.
    pub(crate) fn expected(&self, rules: &[Rule], offset: u32) -> SyntaxError {
        let mut error = self.expected_phrase(&alternatives(rules), offset);
        if error.help.is_none() {
            error.help = self.advice(rules, self.token_at(offset)).map(str::to_owned);
        }
        error
    }

    /// The error for not finding what `phrase` names at `offset`.
    pub(crate) fn expected_phrase(&self, phrase: &str, offset: u32) -> SyntaxError {
        let index = self.token_at(offset);
        let token = self.token(index);
        let rest = Span { start: offset.max(token.span.start), ..token.span };
        if let Some(error) = self.word_processor_damage(index) {
            return error;
        }
        let (span, found) = match (token.kind, rest.text(self.text)) {
            (TokenKind::End, _) => {
                let end = index.checked_sub(1).map_or(rest.end, |last| self.token(last).span.end);
                (Span { start: end, end, ..rest }, "the end of the text".to_owned())
            }
            (TokenKind::OpenComment, _) => {
                let opener = Span { end: token.span.start + 2, ..token.span };
                return SyntaxError::unexpected(opener, "this comment is never closed")
                    .with_help("comments nest: each `/*` needs its own `*/`");
            }
            (TokenKind::Other, "\"") => {
                return SyntaxError::unexpected(rest, "this string is never closed")
                    .with_help("end it with `\"`; a quote within a string is written `\"\"`");
            }
            (_, text) => (rest, quote(text)),
        };
        let mut error = SyntaxError::unexpected(span, format!("expected {phrase}, found {found}"));
        if let Some(start) = self.after_closed_comment(index) {
            let first = quote(self.token_text(start));
            error.message += &format!(" (a second `--` has ended the comment before {first})");
            error.help =
                Some("if the comment is meant to go on, remove its second `--`".to_owned());
        }
        error
    }

    fn word_processor_damage(&self, index: usize) -> Option<SyntaxError> {
        let damage = |span, what: &str, replacement: &str| SyntaxError {
            kind: SyntaxErrorKind::WordProcessor,
            span,
            message: format!("found {what} where ASN.1 has `{replacement}`"),
            help: Some(format!(
                "word processors make this change; replace it with `{replacement}`"
            )),
        };
        for first in index.saturating_sub(2)..=index {
            if [first, first + 1, first + 2].map(|i| self.token_text(i)) == [":", ":", "="] {
                let span = self.token(first).span.to(self.token(first + 2).span);
                return Some(damage(span, "`::=` with a space in it", "::="));
            }
        }
        let character = self.token_text(index).chars().next()?;
        let in_name = index > 0
            && self.token(index - 1).span.end == self.token(index).span.start
            && self.token(index + 1).span.start == self.token(index).span.end;
        let is_sign = self.token_text(index + 1).starts_with(|c: char| c.is_ascii_digit())
            && self.token(index + 1).span.start == self.token(index).span.end;
        let dash = if in_name || is_sign { "-" } else { "--" };
        let (name, replacement) = match character {
            '\u{201C}' | '\u{201D}' | '\u{201E}' => ("a curly double quote", "\""),
            '\u{AB}' | '\u{BB}' => ("an angle quote", "\""),
            '\u{2018}' | '\u{2019}' => ("a curly single quote", "'"),
            '\u{2013}' => ("an en dash", dash),
            '\u{2014}' => ("an em dash", dash),
            '\u{2010}' | '\u{2011}' | '\u{AD}' => ("a typographic hyphen", "-"),
            '\u{2212}' => ("a minus sign", "-"),
            '\u{2026}' => ("an ellipsis character", "..."),
            '\u{2000}'..='\u{200B}' | '\u{202F}' | '\u{3000}' => ("a typographic space", " "),
            _ => return None,
        };
        let what = format!("{name} (`{character}`, U+{:04X})", u32::from(character));
        Some(damage(self.token(index).span, &what, replacement))
    }

    /// A remedy for the commonest mistakes, given that the token with this index is none of `rules`.
    fn advice(&self, rules: &[Rule], index: usize) -> Option<&'static str> {
        let found = self.token_text(index);
        let before = index.checked_sub(1).map_or("", |previous| self.token_text(previous));
        let wants = |rule| rules.contains(&rule);
        let is_upper = |word: &str| word.starts_with(|c: char| c.is_ascii_uppercase());
        let is_word = self.token(index).kind == TokenKind::Word;
        let is_reserved = |word| Grammar::parse(Rule::reserved, word).is_ok();
        let next = self.token_text(index + 1);
        let starts_entry = index >= 2 && matches!(self.token_text(index - 2), "{" | ",");
        Some(if before == "," && matches!(found, "}" | ")" | "]" | ";" | "FROM") {
            "remove the comma before it"
        } else if found == ";" && !wants(Rule::FROM) {
            "only IMPORTS and EXPORTS end with a semicolon"
        } else if (before, found, next) == ("{", "}", "DEFINITIONS") {
            "remove the empty braces, or write the module's object identifier in them"
        } else if found.starts_with('\'') {
            "binary digits are written `'0101'B`, hexadecimal ones `'0AF'H`, and text in `\"`"
        } else if wants(Rule::right_brace) && (found == "::=" || next == "::=" || found == "END") {
            "a `{` before this is not closed"
        } else if wants(Rule::next_assignment) && found == "::=" {
            "the assignment before this one is incomplete"
        } else if is_word && next == "::=" && is_reserved(found) {
            "a reserved word cannot be a name (X.680 12.38)"
        } else if wants(Rule::assign) && self.token(index).starts_line && is_word {
            "`::=` is missing after the name on an earlier line"
        } else if wants(Rule::assign) && matches!(found, "=" | ":") {
            "an assignment is written with `::=`"
        } else if wants(Rule::range) && found == "..." {
            "a range has two dots"
        } else if found == "-"
            && self.token(index.checked_sub(1)?).span.end == self.token(index).span.start
        {
            "a name cannot end with a hyphen"
        } else if wants(Rule::OPTIONAL) && starts_entry && is_upper(before) && !is_reserved(before)
        {
            "the name of a component begins with a lower-case letter"
        } else if wants(Rule::comma)
            && !wants(Rule::literal)
            && (is_word && !is_upper(found) || found == "...")
        {
            "a comma may be missing before it"
        } else if (wants(Rule::identifier) || wants(Rule::enumeration_item))
            && is_upper(found)
            && !is_reserved(found)
        {
            "an identifier begins with a lower-case letter"
        } else if wants(Rule::xml_value) && is_upper(found) {
            "the name of a type begins with an upper-case letter, and a value's name is followed by its type"
        } else if wants(Rule::ty) && is_word && !is_upper(found) {
            "the name of a type begins with an upper-case letter"
        } else if index > 0
            && self.token(index - 1).kind == TokenKind::String
            && before.contains(is_newline)
        {
            "the string before it spans several lines: its closing `\"` may be missing"
        } else {
            return None;
        })
    }
}

/// The start of `text` in backquotes, with nothing in it that a terminal would act on.
pub(crate) fn quote(text: &str) -> String {
    let mut quoted = String::from("`");
    for (count, c) in text.chars().enumerate() {
        if count == EXCERPT || is_newline(c) {
            quoted.push_str("...");
            break;
        }
        match c {
            ' '..='~' => quoted.push(c),
            _ => quoted.extend(c.escape_debug()),
        }
    }
    quoted + "`"
}

/// "a, b or c".
fn alternatives(rules: &[Rule]) -> String {
    if rules.contains(&Rule::contents) {
        return "a constraint".to_owned();
    }
    // Nearly any name may go on in these ways, so that listing them hides what matters.
    let is_incidental = |rule: &&Rule| {
        matches!(rule, Rule::dot | Rule::colon | Rule::less | Rule::arguments | Rule::CONTAINING)
    };
    let all_incidental = rules.iter().all(|rule| is_incidental(&rule));
    let mut phrases = Vec::new();
    for rule in rules.iter().filter(|rule| all_incidental || !is_incidental(rule)) {
        if let Some(phrase) = describe(*rule).filter(|phrase| !phrases.contains(phrase)) {
            phrases.push(phrase);
        }
    }
    match phrases.split_last() {
        None => "other notation".to_owned(),
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} or {last}", others.join(", ")),
    }
}

fn describe(rule: Rule) -> Option<String> {
    use Rule::*;
    let phrase = match rule {
        EOI => "nothing more",
        module_header | module_name => "a module name",
        encoding_default | encoding_reference => "an encoding reference",
        tag_default => "a tag default",
        import | symbol => "a symbol",
        assignment | assignment_head | next_assignment => "an assignment",
        parameter | dummy => "a dummy parameter",
        ty | type_reference | type_name | user_parameter | structured_type | simple_type
        | list_of => "a type",
        term | lone_term | list_item | term_or_range | value_reference => "a value",
        identifier | label | named_constraint => "an identifier",
        number | signed_number | real_number | realnumber => "a number",
        oid_component => "an object identifier component",
        component => "a component",
        cstring | namespace => "a quoted string",
        element_sets | unions | intersections | exclusion => "an element of a set",

        field_name | value_field_name => "a field name",
        literal => "a word in capitals",
        xml_value => "an XML value",
        xml_root => "an element name",
        xml_inner_end | xml_end_tag => "the end tag of the open element",
        xml_tag_end => "`>`",
        xer_instruction | xer_infix | xer_assignment | next_instruction => {
            "an XER encoding instruction"
        }
        namespace_restriction => "`FROM`, `EXCEPT`",
        targets | target | type_identification => "a target",
        assign => "`::=`",
        at => "`@`",
        bar => "`|`",
        caret => "`^`",
        colon => "`:`",
        comma => "`,`",
        dot | level => "`.`",
        ellipsis => "`...`",
        exclamation => "`!`",
        left_brace | block | arguments => "`{`",
        left_bracket => "`[`",
        left_paren => "`(`",
        left_version_brackets => "`[[`",
        less => "`<`",
        range => "`..`",
        right_brace => "`}`",
        right_bracket => "`]`",
        right_paren => "`)`",
        right_version_brackets => "`]]`",
        semicolon => "`;`",
        star => "`*`",
        // A rule in capitals is a keyword. The others only guide the choice among those above.
        _ => {
            let name = format!("{rule:?}");
            let keyword = name.trim_end_matches('_').replace('_', "-");
            return name.starts_with(char::is_uppercase).then(|| format!("`{keyword}`"));
        }
    };
    Some(phrase.to_owned())
}
