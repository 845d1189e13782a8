//! Cutting a stream of value notation into values.

use std::io::{self, BufRead, Read};

/// The text of the next value: whole lines, up to one that leaves nothing open. It is empty when
/// only comments remain, and longer than `limit` if the value is.
pub(super) fn next_value(stream: &mut dyn BufRead, limit: usize) -> io::Result<Vec<u8>> {
    let (mut text, mut scanner) = (Vec::new(), Scanner::default());
    while text.len() <= limit {
        let start = text.len();
        let room = (limit - start).saturating_add(1) as u64;
        if Read::take(&mut *stream, room).read_until(b'\n', &mut text)? == 0 {
            if !scanner.has_begun && scanner.comments == 0 {
                text.clear();
            }
            break;
        } else if scanner.ends_with(&text[start..]) {
            break;
        }
    }
    Ok(text)
}

#[derive(Default)]
struct Scanner {
    has_begun: bool,
    /// Whether the last item was one that a value must follow.
    awaits_value: bool,
    braces: usize,
    /// How many `/*` are open (X.680 12.6.4).
    comments: usize,
    quote: Option<u8>,
}

impl Scanner {
    /// Whether the value ends with `line`.
    fn ends_with(&mut self, mut line: &[u8]) -> bool {
        let mut is_in_comment = false;
        while let [next, rest @ ..] = line {
            line = match (line, self.quote) {
                (_, Some(quote)) => {
                    self.quote = self.quote.filter(|_| *next != quote);
                    rest
                }
                ([b'-', b'-', rest @ ..], _) if self.comments == 0 => {
                    is_in_comment = !is_in_comment;
                    rest
                }
                _ if is_in_comment => rest,
                ([b'/', b'*', rest @ ..], _) => {
                    self.comments += 1;
                    rest
                }
                ([b'*', b'/', rest @ ..], _) if self.comments != 0 => {
                    self.comments -= 1;
                    rest
                }
                _ if self.comments != 0 || next.is_ascii_whitespace() => rest,
                _ => self.item(*next, line.strip_prefix(b"CONTAINING")).unwrap_or(rest),
            };
        }
        let is_open = self.braces != 0 || self.comments != 0 || self.quote.is_some();
        self.has_begun && !self.awaits_value && !is_open
    }

    fn item<'t>(&mut self, first: u8, after_keyword: Option<&'t [u8]>) -> Option<&'t [u8]> {
        match first {
            b'{' => self.braces += 1,
            b'}' => self.braces = self.braces.saturating_sub(1),
            b'"' | b'\'' => self.quote = Some(first),
            _ => {}
        }
        self.has_begun = true;
        self.awaits_value = after_keyword.is_some() || matches!(first, b':' | b'=');
        after_keyword
    }
}
