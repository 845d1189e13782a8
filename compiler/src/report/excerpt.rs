//! The few lines that a diagnostic shows, cut out of any number of files and made safe to print.
//!
//! miette takes one source for each diagnostic and prints whole lines as they are. So the excerpts
//! are laid end to end, and presented to it as one source whose parts have names of their own.

use std::ops::Range;

use asn1c_rs_grammar::FileId;
use miette::{LabeledSpan, MietteError, MietteSpanContents, SourceCode, SourceSpan, SpanContents};

use super::{Report, printable};
use crate::diagnostic::{Diagnostic, Label};
use crate::source::{Position, SourceText};

/// A longer line is cut to this many bytes around the label.
const MAX_WIDTH: usize = 160;
/// How many bytes of a line that is cut precede the label.
const LEAD: usize = 60;
/// Labels this many lines apart, or fewer, share an excerpt.
const MAX_GAP: usize = 3;

/// The excerpts for one diagnostic.
#[derive(Debug, Default)]
pub(super) struct Excerpts {
    text: String,
    parts: Vec<Part>,
    /// The labels, as spans of `text`, and where each truly is.
    labels: Vec<(LabeledSpan, Position)>,
}

/// Consecutive lines of one file.
#[derive(Debug)]
struct Part {
    file: FileId,
    name: String,
    lines: Range<usize>,
    /// Where it is in [`Excerpts::text`].
    range: Range<usize>,
    /// What the last line shows of the file, and where that starts in [`Excerpts::text`].
    last_line: (Range<usize>, usize),
}

impl Excerpts {
    pub(super) fn new(report: &Report, diagnostic: &Diagnostic) -> Self {
        let primary = &diagnostic.primary;
        let mut labels: Vec<_> = std::iter::once(primary).chain(&diagnostic.related).collect();
        labels.sort_by_key(|label| (label.span.file != primary.span.file, label.span));
        let mut excerpts = Self::default();
        for label in labels {
            if let Some(source) = report.source(label.span) {
                excerpts.add(&source.name, &source.text, label, std::ptr::eq(label, primary));
            }
        }
        excerpts
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = LabeledSpan> {
        self.labels.iter().map(|(label, _)| label.clone())
    }

    /// Shows the line on which `label` starts, and marks what it covers of that line.
    fn add(&mut self, name: &str, source: &SourceText, label: &Label, is_primary: bool) {
        let text = source.as_str();
        let position = source.position(label.span.range().start);
        let start = text.floor_char_boundary(label.span.range().start);
        let start = start.min(source.line(position.line).end);

        let mut part = match self.parts.pop_if(|it| it.can_show(label.span.file, position, start)) {
            Some(part) => part,
            None => {
                let (first, at) = (position.line.saturating_sub(1), self.text.len());
                let (file, name) = (label.span.file, printable(name));
                Part { file, name, lines: first..first, range: at..at, last_line: (0..0, at) }
            }
        };
        for line in part.lines.end..=position.line {
            let whole = source.line(line);
            let focus = if line == position.line { start } else { whole.start };
            part.last_line = self.push_line(text, whole, focus);
        }
        part.lines.end = position.line + 1;
        part.range.end = self.text.len();

        let (shown, shown_at) = &part.last_line;
        let end = text.floor_char_boundary(label.span.range().end).clamp(start, shown.end);
        let offset = shown_at + printable(&text[shown.start..start]).len();
        let span = (offset, printable(&text[start..end]).len());
        let words = Some(printable(&label.text)).filter(|it| !it.is_empty());
        let label = match is_primary {
            true => LabeledSpan::new_primary_with_span(words, span),
            false => LabeledSpan::new_with_span(words, span),
        };
        self.labels.push((label, position));
        self.parts.push(part);
    }

    /// Appends a line, or the piece of it around `focus`. Returns [`Part::last_line`].
    fn push_line(&mut self, text: &str, line: Range<usize>, focus: usize) -> (Range<usize>, usize) {
        let mut shown = line.clone();
        if line.len() > MAX_WIDTH {
            shown.start = text.floor_char_boundary(focus.saturating_sub(LEAD)).max(line.start);
            shown.end = text.floor_char_boundary(shown.start + MAX_WIDTH).min(line.end);
        }
        self.text.push_str(if shown.start > line.start { "…" } else { "" });
        let shown_at = self.text.len();
        self.text.push_str(&printable(&text[shown.clone()]));
        self.text.push_str(if shown.end < line.end { "…\n" } else { "\n" });
        (shown, shown_at)
    }
}

impl Part {
    /// Whether a label that comes after those of this part belongs in it.
    fn can_show(&self, file: FileId, position: Position, offset: usize) -> bool {
        let within_reach = match position.line.checked_sub(self.lines.end) {
            Some(gap) => gap < MAX_GAP,
            None => offset <= self.last_line.0.end,
        };
        self.file == file && within_reach
    }
}

impl SourceCode for Excerpts {
    /// With context, a whole part. Without, miette wants the position of a label for a heading.
    fn read_span<'a>(
        &'a self,
        span: &SourceSpan,
        lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let holds = |part: &&Part| {
            part.range.start <= span.offset() && span.offset() + span.len() < part.range.end
        };
        let part = self.parts.iter().find(holds).ok_or(MietteError::OutOfBounds)?;
        let Position { line, column } = (self.labels.iter())
            .find(|(label, _)| lines_before == 0 && label.inner() == span)
            .map_or(Position { line: part.lines.start, column: 0 }, |&(_, position)| position);
        Ok(Box::new(MietteSpanContents::new_named(
            part.name.clone(),
            self.text[part.range.clone()].as_bytes(),
            part.range.clone().into(),
            line,
            column,
            part.lines.len(),
        )))
    }
}
