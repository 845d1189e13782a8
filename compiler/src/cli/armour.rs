//! Reading octets that travel as text: hexadecimal, base64, and PEM (RFC 7468).

use std::fmt::Display;
use std::io::{self, BufRead, Read};

use data_encoding::{BASE64, BASE64_NOPAD, Encoding, HEXUPPER_PERMISSIVE};

static HEX: Encoding = HEXUPPER_PERMISSIVE;
static PADDED: Encoding = BASE64;
static UNPADDED: Encoding = BASE64_NOPAD;

const BEGIN: &[u8] = b"-----BEGIN ";
const DASHES: &[u8] = b"-----";
const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";
/// How much of a line is kept to tell whether it begins or ends a block.
const LONGEST_BOUNDARY: usize = 256;

/// Reads as much of `stream` as tells whether it is PEM, which is text with a BEGIN line. A binary
/// record that looks like text is not held up unless it has a line end too.
pub(super) fn sniff(stream: &mut dyn Read) -> io::Result<(Vec<u8>, bool)> {
    const LONGEST_PREAMBLE: usize = 1 << 20;
    let (mut start, mut block) = (Vec::new(), vec![0; 1 << 16]);
    // The lines before this offset are text, and begin no block.
    let mut passed = 0;
    loop {
        let count = match stream.read(&mut block) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            count => count?,
        };
        start.extend(&block[..count]);
        let mut may_begin = false;
        for line in start[passed..].split_inclusive(is_line_end) {
            let words = words_of(line);
            if words.starts_with(BEGIN) {
                return Ok((start, true));
            } else if !is_text(line) {
                return Ok((start, false));
            } else if line.last().is_some_and(is_line_end) {
                passed += line.len();
            }
            may_begin = BEGIN.starts_with(words) && !words.is_empty();
        }
        if count == 0 || start.len() > LONGEST_PREAMBLE || passed == 0 && !may_begin {
            return Ok((start, false));
        }
    }
}

fn is_line_end(octet: &u8) -> bool {
    matches!(octet, b'\n' | b'\r')
}

fn words_of(line: &[u8]) -> &[u8] {
    line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line).trim_ascii()
}

/// Whether `line` is UTF-8 without control characters. Its last character may be cut off.
fn is_text(line: &[u8]) -> bool {
    str::from_utf8(line).err().is_none_or(|error| error.error_len().is_none())
        && !line.iter().any(|octet| octet.is_ascii_control() && !octet.is_ascii_whitespace())
}

/// How octets are spelled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Armour {
    Hex,
    Base64,
    /// Exactly one block.
    PemBlock,
    /// Blocks whose contents follow each other.
    PemBundle,
}

/// The octets that a text spells. A fault in the text is [`io::ErrorKind::InvalidData`], and comes
/// after all the octets before it.
pub(super) struct Unarmoured<R> {
    text: R,
    decoder: Decoder,
    /// How many of the decoder's octets have been read.
    delivered: usize,
    /// How the text has ended, if it has.
    end: Option<Result<(), String>>,
}

impl<R: BufRead> Unarmoured<R> {
    pub(super) fn new(text: R, armour: Armour) -> Self {
        let decoder = Decoder {
            armour,
            octets: Vec::new(),
            digits: Vec::new(),
            kept_line: Vec::new(),
            label: None,
            has_block: false,
            line: 1,
            previous: 0,
        };
        Self { text, decoder, delivered: 0, end: None }
    }
}

impl<R: BufRead> Read for Unarmoured<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.delivered == self.decoder.octets.len() {
            match &self.end {
                Some(Ok(())) => return Ok(0),
                Some(Err(fault)) => {
                    return Err(io::Error::new(io::ErrorKind::InvalidData, fault.as_str()));
                }
                None => {}
            }
            let text = self.text.fill_buf()?;
            let length = text.len();
            self.decoder.octets.clear();
            self.delivered = 0;
            self.end = match length {
                0 => Some(self.decoder.finish()),
                _ => text.iter().try_for_each(|&next| self.decoder.take(next)).err().map(Err),
            };
            self.text.consume(length);
        }
        let count = (&self.decoder.octets[self.delivered..]).read(buffer)?;
        self.delivered += count;
        Ok(count)
    }
}

struct Decoder {
    armour: Armour,
    octets: Vec<u8>,
    /// Those of a group that is not yet whole.
    digits: Vec<u8>,
    /// The start of a line of PEM that is not base64.
    kept_line: Vec<u8>,
    /// That of the PEM block which is open.
    label: Option<String>,
    has_block: bool,
    line: u64,
    previous: u8,
}

impl Decoder {
    fn is_pem(&self) -> bool {
        matches!(self.armour, Armour::PemBlock | Armour::PemBundle)
    }

    fn take(&mut self, next: u8) -> Result<(), String> {
        let previous = std::mem::replace(&mut self.previous, next);
        let is_in_words = !self.kept_line.is_empty();
        if is_line_end(&next) {
            self.end_line()?;
            self.line += u64::from((previous, next) != (b'\r', b'\n'));
        } else if next.is_ascii_whitespace() && !is_in_words {
        } else if self.is_pem() && (is_in_words || self.label.is_none() || next == b'-') {
            self.kept_line.extend((self.kept_line.len() < LONGEST_BOUNDARY).then_some(next));
        } else {
            self.take_digit(next)?;
        }
        Ok(())
    }

    fn take_digit(&mut self, next: u8) -> Result<(), String> {
        let (encoding, group) = match (self.armour, next) {
            (Armour::Hex, b':') => return Ok(()),
            (Armour::Hex, _) if next.is_ascii_hexdigit() => (&HEX, 2),
            (Armour::Hex, _) => return Err(self.no_digit(next)),
            _ if next.is_ascii_alphanumeric() || b"+/=".contains(&next) => (&PADDED, 4),
            _ => return Err(self.no_digit(next)),
        };
        self.digits.push(next);
        if self.digits.len() == group { self.decode_group(encoding) } else { Ok(()) }
    }

    fn decode_group(&mut self, encoding: &Encoding) -> Result<(), String> {
        let mut octets = [0; 3];
        let count = (encoding.decode_len(self.digits.len()).ok())
            .and_then(|most| encoding.decode_mut(&self.digits, octets.get_mut(..most)?).ok())
            .ok_or_else(|| {
                self.fault(format_args!("`{}` spells no whole octets", self.digits.escape_ascii()))
            })?;
        self.octets.extend(&octets[..count]);
        self.digits.clear();
        Ok(())
    }

    /// The last group of base64 may lack its padding.
    fn end_digits(&mut self) -> Result<(), String> {
        let is_hex = self.armour == Armour::Hex;
        self.decode_group(if is_hex { &HEX } else { &UNPADDED })
    }

    fn end_line(&mut self) -> Result<(), String> {
        let line = std::mem::take(&mut self.kept_line);
        let words = words_of(&line);
        let label_after = |start: &[u8]| {
            Some(String::from_utf8_lossy(words.strip_prefix(start)?.strip_suffix(DASHES)?))
        };
        match &self.label {
            None if !words.starts_with(BEGIN) => {}
            None if self.has_block && self.armour == Armour::PemBlock => {
                return Err(self.fault("a second block begins; use --all to read every block"));
            }
            None => {
                let label = label_after(BEGIN)
                    .ok_or_else(|| self.fault("expected `-----` at the end of the BEGIN line"))?;
                (self.label, self.has_block) = (Some(label.into()), true);
            }
            Some(_) if words.is_empty() => {}
            Some(label) if label_after(b"-----END ").is_some_and(|end| end == *label) => {
                self.label = None;
                self.end_digits()?;
            }
            Some(_) if words.starts_with(b"-Type:") => {
                return Err(self.fault("the block has a Proc-Type header; decrypt it first"));
            }
            Some(label) => return Err(self.no_end(label)),
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), String> {
        self.end_line()?;
        match &self.label {
            Some(label) => Err(self.no_end(label)),
            None if self.is_pem() && !self.has_block => Err(self.fault("there is no BEGIN line")),
            None => self.end_digits(),
        }
    }

    fn no_digit(&self, found: u8) -> String {
        self.fault(format_args!("expected a digit, found `{}`", found.escape_ascii()))
    }

    fn no_end(&self, label: &str) -> String {
        self.fault(format_args!("expected base64 or `-----END {label}-----`"))
    }

    fn fault(&self, message: impl Display) -> String {
        let name = match self.armour {
            Armour::Hex => "hex",
            Armour::Base64 => "base64",
            Armour::PemBlock | Armour::PemBundle => "PEM",
        };
        format!("malformed {name} on line {}: {message}", self.line)
    }
}
