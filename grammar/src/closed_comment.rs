//! Text that its writer may have meant as a comment, after a second `--` has ended one (X.680 12.6.3).

use std::ops::Range;

use crate::{Span, opens_with_keyword, outline::is_newline, source::Source};

/// How many tokens before an error the comment may end.
const REACH: usize = 32;

impl Source<'_> {
    /// The token that follows such a comment, on the line of the token `index` or just before it.
    pub(crate) fn after_closed_comment(&self, index: usize) -> Option<usize> {
        let is_fresh = self.token(index).starts_line && !self.follows_closed_comment(index);
        let last = index.checked_sub(usize::from(is_fresh))?;
        if is_fresh && matches!(self.token_text(last), "," | "{" | "}" | ")") {
            return None;
        }
        let mut line = (0..=last).rev().take(REACH);
        line.find(|&it| self.follows_closed_comment(it) || self.token(it).starts_line)
            .filter(|&it| self.follows_closed_comment(it))
    }

    fn follows_closed_comment(&self, index: usize) -> bool {
        let (token, comments) = (self.token(index).span, &self.outline.comments);
        let earlier = &comments[..comments.partition_point(|it| it.span.end <= token.start)];
        earlier.last().is_some_and(|comment| {
            let gap = Span { start: comment.span.end, end: token.start, ..token }.text(self.text);
            token.start < token.end
                && comment.span.text(self.text).starts_with("--")
                && gap.chars().all(|c| c.is_whitespace() && !is_newline(c))
        })
    }

    /// The tokens from `start` to the end of the line, if they follow such a comment and have no
    /// keyword or notation. Text with no small letter may be a misspelt keyword.
    pub(crate) fn prose_from(&self, start: usize) -> Option<Range<usize>> {
        if !self.follows_closed_comment(start) {
            return None;
        }
        let line = start..(start + 1..).find(|&index| self.token(index).starts_line)?;
        let is_notation = |index| {
            let text = self.token_text(index);
            matches!(text, "::=" | "{" | "}" | "(" | ")" | "[" | "]" | "|" | "^" | ".." | "...")
                || opens_with_keyword(text)
                || text.contains(is_newline)
        };
        let has_small_letter = |index| self.token_text(index).contains(char::is_lowercase);
        (line.clone().any(has_small_letter) && !line.clone().any(is_notation)).then_some(line)
    }
}
