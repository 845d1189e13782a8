//! A text that holds values and no module.

use std::ops::Range;

use crate::{
    Span,
    outline::{Comment, Outline, Token, TokenKind, is_newline},
};

/// Where one value of a text is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ValuePlace {
    /// The type, if the value follows `name Type ::=`.
    pub ty: Option<Span>,
    /// The value.
    pub value: Span,
}

/// The text of one value in a stream, from its first token to the end of its last line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueLines {
    /// Where it is.
    pub range: Range<usize>,
    /// Whether its brackets and quotes are in pairs, and no comma joins it to a neighbour.
    pub is_whole: bool,
}

/// Finds the values of a text that is shorter than 4 GiB. If it `may_grow`, those are left out that
/// more text could change.
pub fn value_lines(text: &str, may_grow: bool) -> Vec<ValueLines> {
    // No token but a string spans lines, and a return may be half of a line end.
    let whole_lines = || text.strip_suffix('\r').unwrap_or(text).rfind(is_newline);
    let mut end = if may_grow { whole_lines().map_or(0, |at| at + 1) } else { text.len() };
    let span = Span { end: u32::try_from(end).unwrap_or(u32::MAX), ..Span::default() };
    let Outline { mut tokens, comments, .. } = Outline::new(text, span);
    if let Some(open) = first_open(&text[..end], &tokens).filter(|_| may_grow) {
        end = tokens[open].span.start as usize;
        tokens.truncate(open);
    }
    let text = &text[..end];
    let (mut values, mut found) = (values(text, &tokens).peekable(), Vec::new());
    while let Some(value) = values.next() {
        let Some((first, last)) = value.first().zip(value.last()) else { continue };
        let (line_end, is_whole) = (line_end(text, last, &comments), is_whole(text, value));
        let is_last = values.peek().is_none();
        if may_grow && is_last && !(is_whole && line_end.is_some() && is_final(text, value)) {
            break;
        }
        let range = first.span.start as usize..line_end.unwrap_or(end);
        found.push(ValueLines { range, is_whole });
    }
    found
}

/// The first token that begins a comment, a string or an XML value which `text` does not end.
fn first_open(text: &str, tokens: &[Token]) -> Option<usize> {
    (0..tokens.len()).find(|&at| match tokens[at].span.text(text) {
        "\"" => true,
        "'" => !text[tokens[at].span.end as usize..].contains(|it: char| it.is_ascii_punctuation()),
        "<" => at != 0 && tokens[at - 1].kind == TokenKind::Assign,
        _ => tokens[at].kind == TokenKind::OpenComment,
    })
}

/// Where the line of `token` ends, after any comments that start on it.
fn line_end(text: &str, token: &Token, comments: &[Comment]) -> Option<usize> {
    let mut from = token.span.end as usize;
    let later = &comments[comments.partition_point(|it| it.span.start < token.span.end)..];
    let gaps = later.iter().map(|it| (it.span.start as usize, it.span.end as usize));
    for (until, next) in gaps.chain([(text.len(), text.len())]) {
        if let Some(at) = text.get(from..until.min(text.len()))?.find(is_newline) {
            return Some(from + at + if text[from + at..].starts_with("\r\n") { 2 } else { 1 });
        }
        from = next;
    }
    None
}

fn is_whole(text: &str, value: &[Token]) -> bool {
    let depth = value.iter().try_fold(0_usize, |depth, token| match token.span.text(text) {
        "{" | "(" | "[" => Some(depth + 1),
        "}" | ")" | "]" => depth.checked_sub(1),
        "," if depth == 0 => None,
        "\"" => None,
        _ => Some(depth).filter(|_| token.kind != TokenKind::OpenComment),
    });
    depth == Some(0)
}

/// Whether nothing on a later line can belong to `value`, as a `:` can after a name or a type.
fn is_final(text: &str, value: &[Token]) -> bool {
    let mut depth = 0_usize;
    let mut terms = value.split(|token| {
        depth = deeper(depth, token.span.text(text));
        depth == 0 && awaits_value(token.span.text(text))
    });
    let first = terms.by_ref().fold(None, |_, term| term.first());
    first.is_some_and(|first| match first.span.text(text) {
        "TRUE" | "FALSE" => true,
        other => first.kind != TokenKind::Word && other != "[",
    })
}

fn deeper(depth: usize, token: &str) -> usize {
    match token {
        "{" | "(" | "[" => depth + 1,
        "}" | ")" | "]" => depth.saturating_sub(1),
        _ => depth,
    }
}

fn awaits_value(token: &str) -> bool {
    matches!(token, ":" | "::=" | "CONTAINING")
}

pub(crate) fn places(text: &str, span: Span) -> Vec<ValuePlace> {
    let tokens = Outline::new(text, span).tokens;
    values(text, &tokens).filter_map(|tokens| place(text, tokens)).collect()
}

/// The tokens of each value.
fn values<'t>(text: &str, tokens: &'t [Token]) -> impl Iterator<Item = &'t [Token]> {
    let mut depth = 0_usize;
    tokens.chunk_by(move |last, next| {
        let (before, after) = (last.span.text(text), next.span.text(text));
        depth = deeper(depth, before);
        depth > 0 || !next.starts_line || awaits_value(before) || matches!(after, ":" | "::=")
    })
}

/// A faulty `name Type ::=` stays a part of the value, for the parser to report.
fn place(text: &str, tokens: &[Token]) -> Option<ValuePlace> {
    let cover = |tokens: &[Token]| Some(tokens.first()?.span.to(tokens.last()?.span));
    let assigned = || {
        let (name, rest) = tokens.split_first()?;
        let mut sides = rest.splitn(2, |token| token.kind == TokenKind::Assign);
        let (ty, value) = (cover(sides.next()?)?, cover(sides.next()?)?);
        let is_name = name.span.text(text).starts_with(|first: char| first.is_ascii_lowercase());
        is_name.then_some(ValuePlace { ty: Some(ty), value })
    };
    assigned().or(Some(ValuePlace { ty: None, value: cover(tokens)? }))
}

#[cfg(test)]
mod tests {
    use super::value_lines;

    #[test]
    fn no_value_is_found_early_wherever_the_text_is_cut() {
        let values = [
            "1 -- one\r",
            "2 -- two\x0C",
            "{ a 1,\n b \"}\n\"\"\n\" }\r\n",
            "pick\n/* x\n */ : 5 /* y\n */\n",
            "name SEQUENCE { a NULL }\n::=\n{ a NULL }\n",
            "'AB\nCD'H\n",
            "x T ::= <T>\n1\n</T>\n",
            "CONTAINING\nTRUE\n",
            "red",
        ];
        let text = values.concat();
        let all = value_lines(&text, false);
        assert_eq!(all.iter().map(|it| &text[it.range.clone()]).collect::<Vec<_>>(), values);
        for cut in 0..text.len() {
            assert!(all.starts_with(&value_lines(&text[..cut], true)), "{:?}", &text[..cut]);
        }
        assert_eq!(value_lines("{ a 1 }\n", true).len(), 1);
    }
}
