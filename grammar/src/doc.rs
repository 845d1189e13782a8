//! Finds the comments that describe a piece of notation.

use crate::{
    Span,
    outline::{Comment, is_newline, is_space},
    source::Source,
};

impl Source<'_> {
    /// The text of the comments directly above `span`, after it on its last line, and indented
    /// under it.
    pub(crate) fn doc(&self, span: Span) -> Option<String> {
        let mut lines: Vec<&str> = Vec::new();
        for comment in self.above(span).iter().chain(self.after(span)) {
            for line in
                content(comment.span.text(self.text)).lines().flat_map(|l| l.split(is_newline))
            {
                let line = undecorated(line);
                if !line.is_empty() || lines.last().is_some_and(|last| !last.is_empty()) {
                    lines.push(line);
                }
            }
        }
        lines.pop_if(|last| last.is_empty());
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    fn above(&self, span: Span) -> &[Comment] {
        let comments = &self.outline.comments;
        let before = &comments[..comments.partition_point(|c| c.span.end <= span.start)];
        let mut start = span.start;
        let adjoining = before.iter().rev().take_while(|comment| {
            let end = std::mem::replace(&mut start, comment.span.start);
            !comment.trailing && self.adjoin(comment.span.end, end)
        });
        let above = &before[before.len() - adjoining.count()..];
        // The first of them may be indented under the notation before.
        let tokens = &self.outline.tokens;
        let earlier = tokens[..tokens.partition_point(|t| t.span.end <= span.start)].iter();
        let last = earlier.rev().map(|token| token.span).find(|it| it.text(self.text) != ",");
        let ends_item = |last: &Span| {
            let text = last.text(self.text);
            text != "BEGIN" && !text.ends_with(['{', '[', ']', '.', ';'])
        };
        let taken = last.filter(ends_item).and_then(|last| self.after(last).last());
        &above[above.partition_point(|c| taken.is_some_and(|it| c.span.end <= it.span.end))..]
    }

    /// The comments beside the end of `span`, and then those indented under it.
    fn after(&self, span: Span) -> &[Comment] {
        let rest = Span { start: span.end, ..self.span }.text(self.text);
        let rest = rest.trim_start_matches([' ', '\t', '\u{A0}']);
        let mut end = self.span.end - rest.strip_prefix(',').unwrap_or(rest).len() as u32;
        let comments = &self.outline.comments;
        let later = &comments[comments.partition_point(|c| c.span.start < end)..];
        let adjoining = later.iter().take_while(|comment| {
            self.adjoin(std::mem::replace(&mut end, comment.span.end), comment.span.start)
        });
        let run = &later[..adjoining.count()];
        let Some(last) = run.last() else { return run };
        // If the comments touch the next item too, those that are level with it are its own.
        let tokens = &self.outline.tokens;
        let next = tokens.get(tokens.partition_point(|t| t.span.start < last.span.end));
        let next = next.map(|token| token.span).filter(|next| {
            let text = next.text(self.text);
            text.starts_with(|c: char| c.is_alphabetic() || c == '&')
                && text != "END"
                && self.adjoin(last.span.end, next.start)
        });
        let level = next.unwrap_or(span).start;
        let own = run.iter().take_while(|c| c.trailing || self.is_indented(c.span.start, level));
        &run[..own.count()]
    }

    /// Whether `offset` is clearly to the right of `level`, with tabs of either usual width. A single
    /// space is more often a slip.
    fn is_indented(&self, offset: u32, level: u32) -> bool {
        let column = |end, tab: usize| {
            let line = Span { end, ..self.span }.text(self.text).rsplit(is_newline).next();
            let advance = |at: usize, c| if c == '\t' { (at / tab + 1) * tab } else { at + 1 };
            line.unwrap_or_default().chars().fold(0, advance)
        };
        [4, 8].into_iter().all(|tab| column(offset, tab) > column(level, tab) + 1)
    }

    /// Whether only spacing with no blank line lies between two offsets.
    fn adjoin(&self, start: u32, end: u32) -> bool {
        let gap = Span { start, end, ..self.span }.text(self.text);
        gap.chars().rev().all(is_space)
            && gap.matches(is_newline).count() - gap.matches("\r\n").count() <= 1
    }
}

/// A comment without its delimiters. An empty one keeps a line, which parts paragraphs.
fn content(comment: &str) -> &str {
    let content = match comment.strip_prefix("/*") {
        Some(block) => block.strip_suffix("*/").unwrap_or(block),
        None => comment.trim_matches('-'),
    };
    if content.is_empty() { " " } else { content }
}

/// A line without the frame around it. Nothing is left of a ruler or of a 3GPP extraction marker.
fn undecorated(line: &str) -> &str {
    let mut line = line.trim().trim_matches('*').trim();
    for rule in ['-', '=', '#'] {
        if line.chars().take(2).eq([rule; 2]) {
            line = line.trim_matches(rule).trim();
        }
    }
    let is_marker = (line.starts_with("ASN1") || line.starts_with("TAG-"))
        && (line.ends_with("START") || line.ends_with("STOP"));
    if is_marker || !line.contains(char::is_alphanumeric) { "" } else { line }
}
