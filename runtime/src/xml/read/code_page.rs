//! The encodings that `encoding_rs` reads, with the way back from their text to its octets.

use alloc::string::String;
use alloc::vec::Vec;

use encoding_rs::{Decoder, DecoderResult, Encoding, WINDOWS_874, WINDOWS_1252, WINDOWS_1254};

use super::encoding::Decoded;

/// The decoding of one document. It has a state, since ISO-2022-JP has.
pub(super) struct CodePage {
    decoder: Decoder,
    /// Whether 0x80 to 0x9F are the C1 controls. The library follows the web, which reads some
    /// parts of ISO 8859 as the Windows code pages that have letters there.
    has_controls: bool,
    /// How many octets the decoder has taken of a character that is not finished.
    pending: u8,
    /// For each byte of the text, the octets of the character that starts there, or else 0.
    widths: Vec<u8>,
}

impl CodePage {
    pub(super) fn named(name: &str) -> Option<Self> {
        let encoding = Encoding::for_label_no_replacement(name.as_bytes())?;
        let extensions = [(WINDOWS_874, "874"), (WINDOWS_1252, "1252"), (WINDOWS_1254, "1254")];
        Some(Self {
            decoder: encoding.new_decoder_without_bom_handling(),
            has_controls: extensions.iter().any(|it| it.0 == encoding && !name.ends_with(it.1)),
            pending: 0,
            widths: Vec::new(),
        })
    }

    /// Goes on with `input`, which starts after the last whole character.
    pub(super) fn decode(&mut self, input: &[u8]) -> Decoded {
        let (mut text, first) = (String::with_capacity(input.len()), self.widths.len());
        let mut rest = input.get(usize::from(self.pending)..).unwrap_or_default();
        let mut is_stuck = false;
        while !is_stuck
            && let Some((&octet, after)) = self.pass_ascii(rest, &mut text).split_first()
        {
            is_stuck = !self.feed(octet, &mut text);
            rest = after;
        }
        Decoded { length: sum(&self.widths[first..]), text, is_stuck }
    }

    /// Copies the octets at the start of `input` that stand for themselves, and gives the others.
    fn pass_ascii<'i>(&mut self, input: &'i [u8], text: &mut String) -> &'i [u8] {
        if self.pending > 0 || !self.decoder.encoding().is_ascii_compatible() {
            return input;
        }
        let (ascii, rest) = input.split_at(input.iter().take_while(|it| it.is_ascii()).count());
        text.push_str(str::from_utf8(ascii).unwrap_or_default());
        self.widths.resize(self.widths.len() + ascii.len(), 1);
        rest
    }

    /// Decodes one octet, since only so does the library tell where each character ends. Tells
    /// whether it is valid.
    fn feed(&mut self, octet: u8, text: &mut String) -> bool {
        let (before, mut utf8) = (text.len(), [0; 16]);
        if self.has_controls && (0x80..0xA0).contains(&octet) {
            text.push(octet.into());
        } else if let (DecoderResult::InputEmpty, _, length) =
            self.decoder.decode_to_utf8_without_replacement(&[octet], &mut utf8, false)
        {
            text.push_str(str::from_utf8(&utf8[..length]).unwrap_or_default());
        } else {
            return false;
        }
        self.pending = self.pending.saturating_add(1);
        self.widths.extend((before..text.len()).map(|_| core::mem::take(&mut self.pending)));
        true
    }

    /// How many octets the first `length` bytes of the text came from.
    pub(super) fn length_of(&self, length: usize) -> usize {
        sum(self.widths.get(..length).unwrap_or(&self.widths))
    }

    /// Makes the text start `length` bytes later.
    #[cfg(all(feature = "fi", feature = "std"))]
    pub(super) fn forget(&mut self, length: usize) {
        self.widths.drain(..length.min(self.widths.len()));
    }
}

fn sum(widths: &[u8]) -> usize {
    widths.iter().copied().map(usize::from).sum()
}
