//! The text of a file: how bytes become text, and how offsets become lines and columns.

use std::ops::Range;
use std::sync::OnceLock;

/// Characters are counted ahead in blocks of this many bytes, so that a column is cheap even on a
/// huge line.
const BLOCK: usize = 1024;

/// The text of one source.
#[derive(Clone, Debug)]
pub(crate) struct SourceText {
    text: String,
    first_replaced: Option<usize>,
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
    /// Reads UTF-8, less a byte-order mark. What is not UTF-8 becomes U+FFFD.
    pub(crate) fn decode(mut bytes: Vec<u8>) -> Self {
        const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();
        if bytes.starts_with(BYTE_ORDER_MARK) {
            bytes.drain(..BYTE_ORDER_MARK.len());
        }
        let (text, first_replaced) = match String::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(error) => (
                String::from_utf8_lossy(error.as_bytes()).into_owned(),
                Some(error.utf8_error().valid_up_to()),
            ),
        };
        Self { text, first_replaced, index: OnceLock::new() }
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    /// The offset of the first U+FFFD that stands for bytes of the file.
    pub(crate) fn first_replaced(&self) -> Option<usize> {
        self.first_replaced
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
        start..start + self.text[start..next].trim_end_matches(['\r', '\n']).len()
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        let rest = &self.text.as_bytes()[block * BLOCK..offset];
        self.index().characters[block] + count_characters(rest)
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let bytes = self.text.as_bytes();
            let ends_line = |&at: &usize| {
                bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
            };
            let later_lines = (0..bytes.len()).filter(ends_line).map(|at| at + 1);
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
        assert_eq!(text.position(9), Position { line: 3, column: 1 });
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
    fn bytes_that_are_not_utf8_are_replaced_and_remembered() {
        let text = SourceText::decode(b"ab\xE9c".to_vec());
        assert_eq!((text.as_str(), text.first_replaced()), ("ab\u{FFFD}c", Some(2)));
    }
}
