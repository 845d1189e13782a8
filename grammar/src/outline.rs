//! One linear pass over a text that finds its tokens, comments and excessive nesting.
//!
//! The grammar does the parsing. The outline tells it where it may safely run, where to resume
//! after an error, and which token to blame.

use crate::{Departure, DepartureKind, MAX_NESTING, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Word,
    String,
    /// `::=`
    Assign,
    /// A `/*` without its `*/`, and all that follows.
    OpenComment,
    Other,
    /// Stands after the last token.
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: TokenKind,
    pub(crate) span: Span,
    pub(crate) starts_line: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Comment {
    pub(crate) span: Span,
    /// Whether it follows a token on its line, or continues such a comment in the same column.
    pub(crate) trailing: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub(crate) tokens: Vec<Token>,
    pub(crate) comments: Vec<Comment>,
    /// Where each `::=`, `END` and `ENCODING-CONTROL` ends. No part of a module holds two of them.
    pub(crate) fences: Vec<u32>,
    /// The opening brackets beyond [`MAX_NESTING`].
    pub(crate) too_deep: Vec<Span>,
    pub(crate) departures: Vec<Departure>,
}

impl Outline {
    /// Outlines the part of `text` that `span` covers.
    pub(crate) fn new(text: &str, span: Span) -> Self {
        let mut scanner = Scanner {
            rest: span.text(text),
            here: Span { end: span.start, ..span },
            line_start: span.start,
            line_has_token: false,
            trailing_column: None,
            depth: 0,
            xml_is_open: false,
            outline: Self::default(),
        };
        while let Some(first) = scanner.rest.chars().next() {
            scanner.step(first);
        }
        scanner.outline
    }
}

struct Scanner<'t> {
    rest: &'t str,
    /// What was last consumed.
    here: Span,
    line_start: u32,
    line_has_token: bool,
    /// The column of the trailing comment on this line or the last, and the start of its line.
    trailing_column: Option<(u32, u32)>,
    depth: usize,
    /// Whether an XML value ran to the end of the text, so that no other is followed that far.
    xml_is_open: bool,
    outline: Outline,
}

impl Scanner<'_> {
    fn step(&mut self, first: char) {
        let rest = self.rest;
        match first {
            ' ' | '\t' => self.skip(prefix_len(rest, |c| c == ' ' || c == '\t')),
            '\n'..='\r' => self.line_end(),
            '\u{A0}' | '\u{FEFF}' => self.skip(first.len_utf8()),
            '-' if rest.starts_with("--") => self.comment(line_comment_len(rest)),
            '/' if rest.starts_with("/*") => match block_comment_len(rest) {
                Some(len) => self.comment(len),
                None => self.token(TokenKind::OpenComment, rest.len()),
            },
            'a'..='z' | 'A'..='Z' | '&' => {
                let word = &rest[..word_len(rest)];
                self.token(TokenKind::Word, word.len());
                if matches!(word, "END" | "ENCODING-CONTROL") {
                    self.outline.fences.push(self.here.end);
                } else if word.contains('_') {
                    self.depart(DepartureKind::Underscore);
                }
            }
            '0'..='9' => self.number(),
            '"' => match rest[1..].find('"') {
                Some(len) => self.token(TokenKind::String, len + 2),
                None => self.token(TokenKind::Other, 1),
            },
            '\'' => self.digit_string(),
            '<' => self.less(),
            ':' if rest.starts_with("::=") => {
                self.token(TokenKind::Assign, 3);
                self.outline.fences.push(self.here.end);
                self.depth = 0;
            }
            '.' => self
                .token(TokenKind::Other, rest.bytes().take(3).take_while(|&b| b == b'.').count()),
            _ => self.punctuation(first),
        }
    }

    fn skip(&mut self, len: usize) {
        self.rest = &self.rest[len..];
        self.here = Span { start: self.here.end, end: self.here.end + len as u32, ..self.here };
    }

    fn token(&mut self, kind: TokenKind, len: usize) {
        self.skip(len);
        self.outline.tokens.push(Token {
            kind,
            span: self.here,
            starts_line: !self.line_has_token,
        });
        self.line_has_token = true;
        self.trailing_column = None;
    }

    fn depart(&mut self, kind: DepartureKind) {
        self.outline.departures.push(Departure { kind, span: self.here });
    }

    fn line_end(&mut self) {
        self.trailing_column.take_if(|(_, line)| *line != self.line_start);
        self.skip(if self.rest.starts_with("\r\n") { 2 } else { 1 });
        self.line_start = self.here.end;
        self.line_has_token = false;
    }

    fn comment(&mut self, len: usize) {
        self.skip(len);
        let column = self.here.start - self.line_start;
        let continues = |(above, line)| above == column || line == self.line_start;
        let trailing = self.line_has_token || self.trailing_column.is_some_and(continues);
        self.trailing_column = trailing.then_some((column, self.line_start));
        self.outline.comments.push(Comment { span: self.here, trailing });
    }

    fn number(&mut self) {
        let digits = |text| prefix_len(text, |c| c.is_ascii_digit());
        let is_padded = |text| digits(text) > 1 && str::starts_with(text, '0');
        let whole = digits(self.rest);
        let (mut len, mut padded_exponent) = (whole, false);
        if let Some(fraction) = self.rest[len..].strip_prefix('.').filter(|s| !s.starts_with('.')) {
            len += 1 + digits(fraction);
        }
        if let Some(exponent) = self.rest[len..].strip_prefix(['e', 'E']) {
            let unsigned = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
            if digits(unsigned) > 0 {
                len = self.rest.len() - unsigned.len() + digits(unsigned);
                padded_exponent = is_padded(unsigned);
            }
        }
        // The integer part of a real number may begin with zeros (X.680 12.9).
        let has_leading_zero = padded_exponent || len == whole && is_padded(self.rest);
        len += prefix_len(&self.rest[len..], |c| c.is_ascii_alphanumeric());
        self.token(TokenKind::Other, len);
        if has_leading_zero {
            self.depart(DepartureKind::LeadingZero);
        }
    }

    fn digit_string(&mut self) {
        let body = prefix_len(&self.rest[1..], |c| c.is_ascii_alphanumeric() || is_space(c));
        let len = match self.rest[1 + body..].strip_prefix('\'') {
            Some(after) => {
                body + 2 + usize::from(after.starts_with(|c: char| c.is_ascii_alphabetic()))
            }
            None => 1,
        };
        let text = &self.rest[..len];
        self.token(TokenKind::Other, len);
        if text.ends_with("'H") && text.contains(|c: char| c.is_ascii_lowercase()) {
            self.depart(DepartureKind::LowerCaseHex);
        }
    }

    /// An XML value is one token, because quotes, hyphens and brackets mean nothing in it.
    fn less(&mut self) {
        let after_assign = self.outline.tokens.last().is_some_and(|t| t.kind == TokenKind::Assign);
        let mut len = 1;
        if after_assign && xml_tag(self.rest).is_some() {
            let reach = if self.xml_is_open { self.rest.find("::=") } else { None };
            match xml_element_len(&self.rest[..reach.unwrap_or(self.rest.len())]) {
                Some(element) => len = element,
                None => self.xml_is_open = true,
            }
        }
        self.token(TokenKind::Other, len);
    }

    fn punctuation(&mut self, mark: char) {
        self.token(TokenKind::Other, mark.len_utf8());
        match mark {
            '{' | '(' | '[' => {
                self.depth += 1;
                if self.depth > MAX_NESTING {
                    self.outline.too_deep.push(self.here);
                }
            }
            '}' | ')' | ']' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
    }
}

/// White-space (X.680 12.1.6).
pub(crate) fn is_space(c: char) -> bool {
    matches!(c, ' ' | '\t'..='\r' | '\u{A0}' | '\u{FEFF}')
}

/// Newline (X.680 12.1.6).
pub(crate) fn is_newline(c: char) -> bool {
    matches!(c, '\n'..='\r')
}

fn prefix_len(text: &str, matches: impl Fn(char) -> bool) -> usize {
    text.find(|c| !matches(c)).unwrap_or(text.len())
}

fn word_len(text: &str) -> usize {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut rest = &text[1..];
    loop {
        rest = rest.trim_start_matches(is_letter);
        match rest.strip_prefix(['-', '\u{2011}']) {
            Some(after) if after.starts_with(is_letter) => rest = after,
            _ => return text.len() - rest.len(),
        }
    }
}

fn line_comment_len(text: &str) -> usize {
    let bytes = text.as_bytes();
    for (index, &byte) in bytes.iter().enumerate().skip(2) {
        if is_newline(char::from(byte)) {
            return index;
        }
        if byte == b'-' && bytes.get(index + 1) == Some(&b'-') {
            let ends_ruler = text[index + 2..].strip_prefix('-').is_some_and(|after| {
                after.trim_start_matches([' ', '\t']).chars().next().is_none_or(is_newline)
            });
            return index + 2 + usize::from(ends_ruler);
        }
    }
    text.len()
}

fn block_comment_len(text: &str) -> Option<usize> {
    let (mut depth, mut index) = (1_usize, 2);
    while depth > 0 {
        match text.as_bytes().get(index..index + 2)? {
            b"/*" => (depth, index) = (depth + 1, index + 2),
            b"*/" => (depth, index) = (depth - 1, index + 2),
            _ => index += 1,
        }
    }
    Some(index)
}

/// The tag that begins `text`: its effect on the depth of elements, and what follows it.
fn xml_tag(text: &str) -> Option<(isize, &str)> {
    let inside = text.strip_prefix('<')?;
    let (effect, name) = inside.strip_prefix('/').map_or((1, inside), |name| (-1, name));
    let after = name.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || "_-.".contains(c));
    let after = after.trim_ascii_start();
    after
        .strip_prefix("/>")
        .map(|rest| (0, rest))
        .or_else(|| Some((effect, after.strip_prefix('>')?)))
}

fn xml_element_len(text: &str) -> Option<usize> {
    let (mut depth, mut rest) = (0, text);
    loop {
        rest = &rest[rest.find('<')?..];
        if let Some(comment) = rest.strip_prefix("<!--") {
            rest = comment.split_once("--")?.1;
            continue;
        }
        let (effect, after) = xml_tag(rest).unwrap_or((0, &rest[1..]));
        (depth, rest) = (depth + effect, after);
        if depth <= 0 {
            return Some(text.len() - rest.len());
        }
    }
}
