//! Finds the comments that describe a piece of notation.

use crate::{
    Span,
    outline::{Comment, is_newline, is_space},
    source::Source,
};

impl Source<'_> {
    /// The text of the comments directly above `span` and of those after it on its last line.
    pub(crate) fn doc(&self, span: Span) -> Option<String> {
        let mut lines: Vec<&str> = Vec::new();
        for comment in self.above(span).iter().chain(self.beside(span)) {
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
        &before[before.len() - adjoining.count()..]
    }

    fn beside(&self, span: Span) -> &[Comment] {
        let blanks = [' ', '\t', '\u{A0}'];
        let rest = Span { start: span.end, ..self.span }.text(self.text).trim_start_matches(blanks);
        let rest = rest.strip_prefix(',').unwrap_or(rest).trim_start_matches(blanks);
        let mut end = self.span.end - rest.len() as u32;
        let comments = &self.outline.comments;
        let Ok(first) = comments.binary_search_by_key(&end, |c| c.span.start) else {
            return &[];
        };
        let adjoining = comments[first..].iter().take_while(|comment| {
            let start = std::mem::replace(&mut end, comment.span.end);
            comment.trailing && self.adjoin(start, comment.span.start)
        });
        &comments[first..][..adjoining.count()]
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
