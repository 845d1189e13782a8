//! The text of a file: how bytes become text, and how offsets become lines and columns.

use std::ops::Range;
use std::sync::OnceLock;

use super::{encoding, markers};

/// Characters are counted ahead in blocks of this many bytes, so that a column is cheap even on a
/// huge line.
const BLOCK: usize = 1024;

/// The text of one source.
#[derive(Clone, Debug)]
pub(crate) struct SourceText {
    text: String,
    /// The first character of each string value whose code page is not known.
    ambiguous: Vec<Range<usize>>,
    omissions: markers::Omissions,
    /// Made when a diagnostic first needs it.
    index: OnceLock<Index>,
}

#[derive(Clone, Debug)]
struct Index {
    line_starts: Vec<usize>,
    /// How many characters precede each block.
    characters: Vec<usize>,
}

/// A line, and a column in characters. Both count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl SourceText {
    /// The text that a clean file would have, with each character on its line and in its column:
    /// no byte-order mark, LF for line ends, plain spaces, and none of a 3GPP text's prose.
    pub(crate) fn decode(bytes: Vec<u8>) -> Self {
        let encoding::Decoded { text, is_exact } = encoding::decode(bytes);
        // DOS ends a file with Ctrl-Z, and some tools pad one with zeros.
        let text = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\x1A', '\0']);
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let markers::Extract { text, omissions } = markers::extract(&text);
        let text = with_plain_spaces(&text);
        let ambiguous = if is_exact { Vec::new() } else { beyond_ascii_in_literals(&text) };
        Self { text, ambiguous, omissions, index: OnceLock::new() }
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    /// Where string values have characters that the file's bytes leave in doubt.
    pub(crate) fn ambiguous(&self) -> impl Iterator<Item = Range<usize>> {
        self.ambiguous.iter().cloned()
    }

    /// Where an `-- ASN1STOP` ends nothing.
    pub(super) fn stray_stops(&self) -> impl Iterator<Item = Range<usize>> {
        self.omissions.stray_stops.iter().map(|&line| self.line(line))
    }

    /// Where the markers leave out what looks like ASN.1, and the first line of that.
    pub(super) fn skipped_notation(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.omissions.notation.iter().map(|(line, words)| (self.line(*line), words.as_str()))
    }

    /// What to say of an error at `offset`, if text is left out just before or after it.
    pub(super) fn note_on_marker(&self, offset: usize) -> Option<String> {
        let (line, stops) = (self.position(offset).line, &self.omissions.stops);
        let next = stops.partition_point(|&stop| stop < line);
        let has_notation = |line| {
            let text = self.text[self.line(line)].trim_start();
            !text.is_empty() && !text.starts_with("--")
        };
        let is_near = |&&stop: &&usize| !(line.min(stop) + 1..line.max(stop)).any(has_notation);
        let stop = stops.iter().take(next + 1).skip(next.saturating_sub(1)).find(is_near)?;
        Some(format!(
            "the text from `-- ASN1STOP` on line {} to the next `-- ASN1START` is not read",
            stop + 1
        ))
    }

    /// Where `offset` lies; the end, if it lies beyond.
    pub(crate) fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let starts = &self.index().line_starts;
        let line = starts.partition_point(|&start| start <= offset) - 1;
        let column = self.characters_before(offset) - self.characters_before(starts[line]);
        Position { line, column }
    }

    /// The offsets of a line, without its line end.
    pub(crate) fn line(&self, line: usize) -> Range<usize> {
        let start_of = |line| self.index().line_starts.get(line).map_or(self.text.len(), |&it| it);
        let (start, next) = (start_of(line), start_of(line + 1));
        start..start + self.text[start..next].trim_end_matches('\n').len()
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        let rest = &self.text.as_bytes()[block * BLOCK..offset];
        self.index().characters[block] + count_characters(rest)
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let later_lines = self.text.match_indices('\n').map(|(at, _)| at + 1);
            let later_blocks = bytes.chunks(BLOCK).scan(0, |total, block| {
                *total += count_characters(block);
                Some(*total)
            });
            Index {
                line_starts: std::iter::once(0).chain(later_lines).collect(),
                characters: std::iter::once(0).chain(later_blocks).collect(),
            }
        })
    }
}

/// Replaces the no-break spaces that are not part of a value.
fn with_plain_spaces(text: &str) -> String {
    const NO_BREAK_SPACES: [char; 3] = ['\u{A0}', '\u{2007}', '\u{202F}'];
    if !text.contains(NO_BREAK_SPACES) {
        return text.to_owned();
    }
    let (mut plain, mut done) = (String::with_capacity(text.len()), 0);
    for Range { start, end } in asn1c_rs_grammar::literals(text) {
        plain += &text[done..start].replace(NO_BREAK_SPACES, " ");
        plain += &text[start..end];
        done = end;
    }
    plain + &text[done..].replace(NO_BREAK_SPACES, " ")
}

/// The first character beyond ASCII of each string or XML value that has one.
fn beyond_ascii_in_literals(text: &str) -> Vec<Range<usize>> {
    let first = |Range { start, end }| {
        let (at, found) = text[start..end].match_indices(|it: char| !it.is_ascii()).next()?;
        Some(start + at..start + at + found.len())
    };
    asn1c_rs_grammar::literals(text).into_iter().filter_map(first).collect()
}

/// Counts the characters that start in `bytes`, which may begin or end within one.
fn count_characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once() {
        let text = SourceText::decode("\u{FEFF}a\r\nb\rc\né!".into());
        let lines: Vec<_> = (0..5).map(|line| &text.as_str()[text.line(line)]).collect();
        assert_eq!(lines, ["a", "b", "c", "é!", ""]);
        assert_eq!(text.position(8), Position { line: 3, column: 1 });
        assert_eq!(text.position(99), Position { line: 3, column: 2 });
    }

    #[test]
    fn columns_count_characters_across_blocks() {
        let text = SourceText::decode(format!("\n{}", "€".repeat(BLOCK)).into());
        for column in 0..=BLOCK {
            assert_eq!(text.position(1 + 3 * column), Position { line: 1, column });
        }
    }

    #[test]
    fn each_line_is_read_as_utf8_or_in_the_likelier_code_page() {
        let cases: [(&[u8], &str); 4] = [
            (b"gr\xF6\xDFer \x80\x9F\xFF", "größer €Ÿÿ"),
            (b"\xC8\xEC\xFF \xB8\xB9\x80\x96", "Имя ё№Ђ–"),
            (b"\xEF\xBB\xBFcaf\xE9\ncaf\xC3\xA9", "café\ncafé"),
            (b"\xFF\xFEa\0\0\xD8b", "a\u{FFFD}\u{FFFD}"),
        ];
        for (bytes, text) in cases {
            assert_eq!(SourceText::decode(bytes.to_vec()).as_str(), text);
        }
    }
}
