//! Checks a JSON text (RFC 8259) and turns it into a tape, in one pass and without recursion.

use super::escape::{self, Fault};
use super::tape::{Sort, Tape, Token};
use crate::{Error, ErrorKind, Options, Result};

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Fills `tape` with the first value of its input, and gives the length of that value with the
/// white space around it. After an error, the tape has what came before the fault.
pub(super) fn parse(tape: &mut Tape, options: &Options) -> Result<usize> {
    let input = tape.input;
    let at = input.iter().zip(BYTE_ORDER_MARK).take_while(|(a, b)| a == b).count();
    let mut parser = Parser { tape, input, at, container: 0, depth: 0 };
    if at != 0 && at != BYTE_ORDER_MARK.len() {
        parser.at = if at == input.len() { at } else { 0 };
        return Err(parser.expected("a JSON value"));
    }
    loop {
        if parser.start_value(options.max_depth)? && !parser.reach_next_value()? {
            parser.skip_space();
            return Ok(parser.at);
        }
    }
}

struct Parser<'t, 'a> {
    tape: &'t mut Tape<'a>,
    input: &'a [u8],
    at: usize,
    /// The index of the innermost array or object that is open, unless `depth` is 0.
    container: usize,
    depth: usize,
}

impl Parser<'_, '_> {
    #[inline(always)]
    fn peek(&self) -> Option<u8> {
        self.input.get(self.at).copied()
    }

    #[inline(always)]
    fn eat(&mut self, wanted: impl FnOnce(u8) -> bool) -> bool {
        let is_wanted = self.peek().is_some_and(wanted);
        self.at += usize::from(is_wanted);
        is_wanted
    }

    /// Gives the byte after the white space.
    #[inline(always)]
    fn skip_space(&mut self) -> Option<u8> {
        loop {
            match self.peek() {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.at += 1,
                other => return other,
            }
        }
    }

    #[inline(always)]
    fn push(&mut self, sort: Sort, start: usize, is_escaped: bool) {
        self.tape.tokens.push(Token { sort, is_escaped, start, end: self.at });
    }

    /// Reads a whole value and gives true, or else up to the first value inside it.
    #[inline(always)]
    fn start_value(&mut self, max_depth: usize) -> Result<bool> {
        match self.skip_space() {
            Some(b'"') => self.string(Sort::String)?,
            Some(b'-' | b'0'..=b'9') => self.number()?,
            Some(b'{') => return self.open(Sort::Object, b'}', max_depth),
            Some(b'[') => return self.open(Sort::Array, b']', max_depth),
            Some(b't') => self.literal(Sort::True, "true")?,
            Some(b'f') => self.literal(Sort::False, "false")?,
            Some(b'n') => self.literal(Sort::Null, "null")?,
            _ => return Err(self.expected("a JSON value")),
        }
        Ok(true)
    }

    /// Closes what ends after a value, and gives whether another value is due.
    #[inline(always)]
    fn reach_next_value(&mut self) -> Result<bool> {
        while self.depth > 0 {
            let is_object = self.tape.token(self.container).sort == Sort::Object;
            match (self.skip_space(), is_object) {
                (Some(b','), _) => {
                    self.at += 1;
                    if is_object {
                        self.name()?;
                    }
                    return Ok(true);
                }
                (Some(b'}'), true) | (Some(b']'), false) => self.close(),
                (_, true) => return Err(self.expected("`,` or `}`")),
                (_, false) => return Err(self.expected("`,` or `]`")),
            }
        }
        Ok(false)
    }

    #[inline(always)]
    fn open(&mut self, sort: Sort, closer: u8, max_depth: usize) -> Result<bool> {
        // The object of a BIT STRING or REAL is one level more than the value has.
        if self.depth > max_depth {
            return Err(Error::limit("the depth of nesting", "max_depth", max_depth).at(self.at));
        }
        let end = core::mem::replace(&mut self.container, self.tape.tokens.len());
        self.tape.tokens.push(Token { sort, is_escaped: false, start: self.at, end });
        self.depth += 1;
        self.at += 1;
        let is_empty = self.skip_space() == Some(closer);
        if is_empty {
            self.close();
        } else if sort == Sort::Object {
            self.name()?;
        }
        Ok(is_empty)
    }

    #[inline(always)]
    fn close(&mut self) {
        let index = self.tape.tokens.len();
        if let Some(opener) = self.tape.tokens.get_mut(self.container) {
            self.container = core::mem::replace(&mut opener.end, index);
        }
        self.depth -= 1;
        self.at += 1;
        self.push(Sort::Close, self.at - 1, false);
    }

    #[inline(always)]
    fn name(&mut self) -> Result<()> {
        if self.skip_space() != Some(b'"') {
            return Err(self.expected("a member's name in double quotes"));
        }
        self.string(Sort::Name)?;
        if self.skip_space() != Some(b':') {
            return Err(self.expected("`:`"));
        }
        self.at += 1;
        Ok(())
    }

    fn literal(&mut self, sort: Sort, word: &str) -> Result<()> {
        let start = self.at;
        if !word.bytes().all(|letter| self.eat(|octet| octet == letter)) {
            return Err(self.expected(word));
        }
        self.push(sort, start, false);
        Ok(())
    }

    #[inline(always)]
    fn number(&mut self) -> Result<()> {
        let (start, mut sort) = (self.at, Sort::Integer);
        self.eat(|octet| octet == b'-');
        let (first, whole) = (self.peek(), self.at);
        self.digits()?;
        if first == Some(b'0') && self.at > whole + 1 {
            return Err(Error::malformed("a number has a leading zero").at(whole));
        }
        if self.eat(|octet| octet == b'.') {
            sort = Sort::Number;
            self.digits()?;
        }
        if self.eat(|octet| matches!(octet, b'e' | b'E')) {
            sort = Sort::Number;
            self.eat(|octet| matches!(octet, b'+' | b'-'));
            self.digits()?;
        }
        self.push(sort, start, false);
        Ok(())
    }

    #[inline(always)]
    fn digits(&mut self) -> Result<()> {
        let start = self.at;
        while self.eat(|octet| octet.is_ascii_digit()) {}
        if self.at == start { Err(self.expected("a digit")) } else { Ok(()) }
    }

    #[inline(always)]
    fn string(&mut self, sort: Sort) -> Result<()> {
        let start = self.at;
        self.at += 1 + plain_ascii(self.input.get(start + 1..).unwrap_or_default());
        let is_escaped = self.peek() != Some(b'"') && self.rest_of_string()?;
        self.at += 1;
        self.push(sort, start, is_escaped);
        Ok(())
    }

    /// Moves to the closing quote, and gives whether there were escapes on the way.
    #[inline(never)]
    fn rest_of_string(&mut self) -> Result<bool> {
        let mut is_escaped = false;
        loop {
            let rest = self.input.get(self.at..).unwrap_or_default();
            let length = rest.iter().position(|&octet| escape::is_needed(octet));
            let (run, rest) = rest.split_at(length.unwrap_or(rest.len()));
            if let Err(fault) = str::from_utf8(run)
                && (fault.error_len().is_some() || !rest.is_empty())
            {
                let offset = self.at + fault.valid_up_to();
                return Err(Error::malformed("the text is not UTF-8").at(offset));
            }
            self.at += run.len();
            match rest.first() {
                Some(b'"') => return Ok(is_escaped),
                Some(b'\\') => match escape::read(rest) {
                    Ok((_, length)) => (self.at, is_escaped) = (self.at + length, true),
                    Err(Fault::CutOff) => self.at = self.input.len(),
                    Err(Fault::Invalid(why)) => return Err(Error::malformed(why).at(self.at)),
                },
                Some(_) => return Err(self.expected("an escape for a control character")),
                None => return Err(self.expected("the rest of a string")),
            }
        }
    }

    #[inline(always)]
    fn expected(&self, what: &str) -> Error {
        expected(what, self.peek()).at(self.at)
    }
}

#[cold]
fn expected(what: &str, found: Option<u8>) -> Error {
    match found {
        None => Error::new(ErrorKind::Incomplete, format_args!("expected {what}, found the end")),
        Some(octet) if octet.is_ascii_graphic() => {
            Error::malformed(format_args!("expected {what}, found `{}`", char::from(octet)))
        }
        Some(octet) => Error::malformed(format_args!("expected {what}, found byte {octet:02X}")),
    }
}

/// How many bytes at the start of `text` are ASCII that stands for itself, found eight at a time.
#[inline(always)]
fn plain_ascii(text: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, tail) = text.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        let word = u64::from_le_bytes(word);
        // A subtraction sets the top bit of the first byte that is too small, and of none before.
        let equal = |octet: u8| (word ^ (ONES * u64::from(octet))).wrapping_sub(ONES);
        let control = word.wrapping_sub(ONES * 0x20);
        let stops = (word | control | equal(b'"') | equal(b'\\')) & (ONES * 0x80);
        if stops != 0 {
            return index * 8 + stops.trailing_zeros() as usize / 8;
        }
    }
    let is_plain = |octet: &&u8| octet.is_ascii() && !escape::is_needed(**octet);
    words.len() * 8 + tail.iter().take_while(is_plain).count()
}
