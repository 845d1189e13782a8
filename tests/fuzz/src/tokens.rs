//! Dictionaries, and edits of text that mind its tokens and brackets.

use std::collections::BTreeSet;
use std::ops::Range;

use fastrand::Rng;

/// Words that an edit may put in.
#[derive(Default)]
pub struct Dictionary(Vec<Vec<u8>>);

impl Dictionary {
    /// A word on each line, in which `\xNN` is an octet and `\\` a backslash.
    pub fn add_lines(&mut self, lines: &str) {
        self.0.extend(lines.lines().map(|line| {
            let (mut word, mut rest) = (Vec::new(), line);
            while let Some((plain, escape)) = rest.split_once('\\') {
                word.extend(plain.bytes());
                let octet;
                (octet, rest) = match escape.strip_prefix('x') {
                    Some(hex) => (u8::from_str_radix(&hex[..2], 16).unwrap(), &hex[2..]),
                    None => (b'\\', &escape[1..]),
                };
                word.push(octet);
            }
            [&word, rest.as_bytes()].concat()
        }));
    }

    /// The strings and numbers of a module, which are its defaults and its bounds.
    pub fn add_literals(&mut self, module: &str) {
        let strings = module.split('"').skip(1).step_by(2).map(str::as_bytes);
        let numbers = split(module.as_bytes()).into_iter().filter(|it| it[0].is_ascii_digit());
        self.add(strings.chain(numbers));
    }

    /// The keywords and built-in names of a module.
    pub fn add_keywords(&mut self, module: &str) {
        let is_keyword =
            |word: &&[u8]| word.len() > 1 && word[..2].iter().all(u8::is_ascii_uppercase);
        self.add(split(module.as_bytes()).into_iter().filter(is_keyword));
    }

    fn add<'a>(&mut self, words: impl Iterator<Item = &'a [u8]>) {
        self.0.extend(BTreeSet::from_iter(words).into_iter().map(<[u8]>::to_vec));
    }

    pub fn word(&self, rng: &mut Rng) -> &[u8] {
        &self.0[rng.usize(..self.0.len())]
    }

    /// Puts a word anywhere in `octets`, often near the end, where a time or a number has its details.
    pub fn edit_octets(&self, octets: &[u8], rng: &mut Rng) -> Vec<u8> {
        let length = octets.len();
        let at =
            if rng.bool() { rng.usize(..=length) } else { length.saturating_sub(rng.usize(..3)) };
        let word = self.word(rng);
        let end = if rng.bool() { at } else { length.min(at + word.len()) };
        [&octets[..at], word, &octets[end..]].concat()
    }

    /// Drops, repeats, replaces or changes a token, or all that is between two brackets or tags.
    pub fn edit_tokens(&self, text: &[u8], rng: &mut Rng) -> Vec<u8> {
        let tokens = split(text);
        if tokens.is_empty() {
            return self.word(rng).to_vec();
        }
        let (place, other) = (phrase(&tokens, rng), phrase(&tokens, rng));
        let (old, other) = (tokens[place.clone()].concat(), tokens[other].concat());
        let new = match rng.u8(..8) {
            0 => Vec::new(),
            1 => [other, old].concat(),
            2 => other,
            3 => [self.word(rng), &old].concat(),
            4 | 5 => self.edit_octets(&old, rng),
            _ => self.word(rng).to_vec(),
        };
        [tokens[..place.start].concat(), new, tokens[place.end..].concat()].concat()
    }
}

/// Names, numbers and times, the marks of XML's tags, and single octets.
fn split(text: &[u8]) -> Vec<&[u8]> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let is_in_word = |at: &usize| match rest[*at..] {
            [b'.' | b'-' | b'+', next, ..] => *at > 0 && next.is_ascii_alphanumeric(),
            _ => rest[*at].is_ascii_alphanumeric(),
        };
        let length = match rest {
            [b'<', b'/', ..] | [b'/', b'>', ..] => 2,
            _ => (0..rest.len()).take_while(is_in_word).count().max(1),
        };
        tokens.push(&rest[..length]);
        rest = &rest[length..];
    }
    tokens
}

/// A random token; and if it opens a bracket or an element, the rest of that.
fn phrase(tokens: &[&[u8]], rng: &mut Rng) -> Range<usize> {
    // Most tokens are markup, so numbers and times get more than their share.
    let numbers = Vec::from_iter((0..tokens.len()).filter(|&at| tokens[at][0].is_ascii_digit()));
    let number = rng.choice(numbers).filter(|_| rng.bool());
    let (start, mut depth) = (number.unwrap_or_else(|| rng.usize(..tokens.len())), 0);
    for (at, token) in tokens.iter().enumerate().skip(start) {
        depth += match *token {
            b"{" | b"(" | b"[" | b"<" => 1,
            b"}" | b")" | b"]" | b"/>" => -1,
            b">" if at >= 2 && tokens[at - 2] == b"</" => -1,
            _ => 0,
        };
        if depth <= 0 {
            return start..at + 1;
        }
    }
    start..start + 1
}
