//! Telling whether a record has arrived, with one look at each byte however the bytes come.
//!
//! This spares the decoder vain attempts, and tells where a damaged record claims to end. The
//! decoder alone says what is valid.

use crate::x690::skip_header;
use crate::{ErrorKind, Rules};

/// Where the end of a record is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    /// Beyond the bytes so far.
    Ahead,
    /// Within them, or else only the decoder can tell.
    Possible,
}

/// The search for the end of one record.
pub(super) struct Boundary {
    /// How many bytes have been passed.
    passed: usize,
    /// How many values or elements are open there.
    depth: usize,
    state: State,
}

#[derive(Clone, Copy)]
enum State {
    /// The end has been passed.
    Done,
    /// Only the decoder can find the end.
    Lost,
    Header,
    Json,
    JsonString,
    /// In a number or a word that is the whole record.
    JsonScalar,
    XmlText,
    /// In a start tag, and maybe in the quotes of an attribute.
    XmlTag(Option<u8>),
    /// In markup that ends with these bytes.
    XmlUntil(&'static [u8]),
}

impl Boundary {
    pub(super) fn new(rules: Rules) -> Self {
        let state = match rules {
            Rules::Ber | Rules::Cer | Rules::Der => State::Header,
            Rules::Xer | Rules::Cxer | Rules::Exer => State::XmlText,
            Rules::Jer => State::Json,
            _ => State::Lost,
        };
        Self { passed: 0, depth: 0, state }
    }

    /// Whether the decoder may find an end that no white space marks, as after `true`.
    pub(super) fn is_in_scalar(&self) -> bool {
        matches!(self.state, State::JsonScalar)
    }

    /// Whether [`Self::find`] has yet to say that the end is possible.
    pub(super) fn is_searching(&self) -> bool {
        !matches!(self.state, State::Done | State::Lost)
    }

    /// The length of the record, if its end has been found.
    pub(super) fn length(&self) -> Option<usize> {
        matches!(self.state, State::Done).then_some(self.passed)
    }

    /// Goes on in `record`, which has grown since the last call.
    pub(super) fn find(&mut self, record: &[u8]) -> End {
        while self.is_searching() {
            let Some((count, state)) = self.step(record) else { return End::Ahead };
            (self.passed, self.state) = (self.passed + count, state);
        }
        End::Possible
    }

    /// How many bytes to pass and the state after them, or `None` if that takes more bytes.
    fn step(&mut self, record: &[u8]) -> Option<(usize, State)> {
        use State::*;
        let rest = record.get(self.passed..)?;
        Some(match (self.state, rest) {
            (Done | Lost, _) | (_, []) => return None,
            (Header, _) => match skip_header(rest, &mut self.depth) {
                Ok(after) => (rest.len() - after.len(), self.unless_closed(Header)),
                Err(error) if error.kind() == ErrorKind::Incomplete => return None,
                Err(_) => (0, Lost),
            },

            (Json, [b'"', ..]) => (1, JsonString),
            (Json, [b'[' | b'{', ..]) => (1, self.open(Json)),
            (Json, [b']' | b'}', ..]) => (1, self.close(Json)),
            (JsonString, [b'\\']) => return None,
            (JsonString, [b'\\', ..]) => (2, JsonString),
            (JsonString, [b'"', ..]) => (1, self.unless_closed(Json)),
            (Json, [next, ..]) if self.depth == 0 && !next.is_ascii_whitespace() => (1, JsonScalar),
            (JsonScalar, [next, ..]) if next.is_ascii_whitespace() => (0, Done),

            // A zero is a sign of UTF-16, and an escape of ISO-2022-JP, whose letters look like markup.
            (XmlText | XmlTag(_) | XmlUntil(_), [0x1B, ..]) | (XmlText | XmlTag(_), [0, ..]) => {
                (0, Lost)
            }
            (XmlText, [b'<'] | [b'<', b'!']) | (XmlTag(None), [b'/']) => return None,
            (XmlText, [b'<', b'?', ..]) => (2, XmlUntil(b"?>")),
            (XmlText, [b'<', b'!', b'-', ..]) => (4, XmlUntil(b"-->")),
            (XmlText, [b'<', b'!', b'[', ..]) => (3, XmlUntil(b"]]>")),
            (XmlText, [b'<', b'!', ..]) => (0, Lost),
            (XmlText, [b'<', b'/', ..]) => (2, XmlUntil(b">")),
            (XmlText, [b'<', ..]) => (1, self.open(XmlTag(None))),
            (XmlTag(None), [b'/', b'>', ..]) => (2, self.close(XmlText)),
            (XmlTag(None), [b'>', ..]) => (1, XmlText),
            (XmlTag(None), [quote @ (b'"' | b'\''), ..]) => (1, XmlTag(Some(*quote))),
            (XmlTag(Some(quote)), [next, ..]) if *next == quote => (1, XmlTag(None)),
            (XmlUntil(b">"), [b'>', ..]) => (1, self.close(XmlText)),
            (XmlUntil(end), _) if rest.len() < end.len() => return None,
            (XmlUntil(end), _) if rest.starts_with(end) => (end.len(), XmlText),

            (state, _) => (1, state),
        })
    }

    fn open(&mut self, next: State) -> State {
        self.depth += 1;
        next
    }

    fn close(&mut self, next: State) -> State {
        self.depth = self.depth.saturating_sub(1);
        self.unless_closed(next)
    }

    fn unless_closed(&self, next: State) -> State {
        if self.depth == 0 { State::Done } else { next }
    }
}
