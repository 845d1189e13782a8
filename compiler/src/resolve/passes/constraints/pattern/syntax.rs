//! The notation of regular expressions (X.680 annex A).

use super::{Fault, MAX_NESTING};
use crate::model::{Bounds, Ranges};

/// A regular expression.
#[derive(Debug)]
pub(super) enum Expression {
    /// One of these characters.
    Set(Ranges),
    WordBoundary,
    Sequence(Vec<Expression>),
    Choice(Vec<Expression>),
    Repeat {
        body: Box<Expression>,
        min: u32,
        max: Option<u32>,
    },
}

const DIGITS: &[(u32, u32)] = &[(0x30, 0x39)];
const NEWLINES: &[(u32, u32)] = &[(10, 13)];
const SPACES: &[(u32, u32)] = &[(9, 13), (0x20, 0x20), (0xA0, 0xA0)];
pub(super) const WORD: &[(u32, u32)] = &[(0x30, 0x39), (0x41, 0x5A), (0x61, 0x7A)];

/// Gives the characters that `\N{name}` stands for.
pub(in super::super) type Names<'a> = &'a dyn Fn(&str) -> Option<Ranges>;

pub(super) fn parse(source: &str, names: Names<'_>) -> Result<Expression, Fault> {
    let mut parser = Parser { source, rest: source, names };
    let expression = parser.choice(0)?;
    if parser.rest.is_empty() { Ok(expression) } else { parser.expected("`(` before `)`") }
}

struct Parser<'a> {
    source: &'a str,
    rest: &'a str,
    names: Names<'a>,
}

impl Parser<'_> {
    fn expected<T>(&self, what: &'static str) -> Result<T, Fault> {
        let at = self.source.chars().count() - self.rest.chars().count() + 1;
        Err(Fault::Syntax { expected: what, at })
    }

    fn eat(&mut self, token: char) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn require(&mut self, token: char, what: &'static str) -> Result<(), Fault> {
        if self.eat(token) { Ok(()) } else { self.expected(what) }
    }

    fn character(&mut self) -> Result<char, Fault> {
        let Some(next) = self.rest.chars().next() else { return self.expected("a character") };
        self.eat(next);
        Ok(next)
    }

    fn choice(&mut self, depth: usize) -> Result<Expression, Fault> {
        let mut alternatives = Vec::new();
        loop {
            let mut sequence = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                sequence.push(self.repetition(depth)?);
            }
            alternatives.push(Expression::Sequence(sequence));
            if !self.eat('|') {
                return Ok(Expression::Choice(alternatives));
            }
        }
    }

    fn repetition(&mut self, depth: usize) -> Result<Expression, Fault> {
        if depth > MAX_NESTING {
            return Err(Fault::TooLarge);
        }
        let body = self.atom(depth)?;
        let (min, max) = match () {
            () if self.eat('*') => (0, None),
            () if self.eat('+') => (1, None),
            () if self.eat('?') => (0, Some(1)),
            () if self.eat('#') => self.count()?,
            () => return Ok(body),
        };
        Ok(Expression::Repeat { body: Box::new(body), min, max })
    }

    /// What follows `#`: one digit, `(n)`, `(n,)`, `(,m)` or `(n,m)`.
    fn count(&mut self) -> Result<(u32, Option<u32>), Fault> {
        if !self.eat('(') {
            let Some(digit) = self.rest.chars().next().and_then(|next| next.to_digit(10)) else {
                return self.expected("a digit or `(` after `#`");
            };
            self.character()?;
            return Ok((digit, Some(digit)));
        }
        let min = self.number();
        let max = if self.eat(',') { self.number() } else { min };
        match (min, max) {
            (None, None) => self.expected("a number of repetitions"),
            (Some(min), Some(max)) if min > max => self.expected("the smaller number first"),
            _ => self.require(')', "`)`").map(|()| (min.unwrap_or(0), max)),
        }
    }

    fn number(&mut self) -> Option<u32> {
        let start = self.rest.trim_start();
        let rest = start.trim_start_matches(|next: char| next.is_ascii_digit());
        let digits = start.strip_suffix(rest).filter(|digits| !digits.is_empty())?;
        self.rest = rest.trim_start();
        Some(digits.parse().unwrap_or(u32::MAX))
    }

    fn atom(&mut self, depth: usize) -> Result<Expression, Fault> {
        if self.rest.starts_with(['*', '+', '?', '#']) {
            return self.expected("something to repeat");
        }
        if let Some(rest) = self.rest.strip_prefix("\\b") {
            self.rest = rest;
            return Ok(Expression::WordBoundary);
        }
        if self.eat('(') {
            let group = self.choice(depth + 1)?;
            return self.require(')', "`)`").map(|()| group);
        }
        Ok(Expression::Set(match () {
            () if self.eat('.') => Ranges::of_characters(NEWLINES).complement(),
            () if self.eat('[') => self.class()?,
            () => self.member()?,
        }))
    }

    /// What follows `[`. A `]` that comes first and a `-` that comes last stand for themselves.
    fn class(&mut self) -> Result<Ranges, Fault> {
        let negated = self.eat('^');
        let mut members = Vec::new();
        while members.is_empty() || !self.eat(']') {
            if self.rest.is_empty() {
                return self.expected("`]`");
            }
            let mut member = self.member()?;
            if !self.rest.starts_with("-]") && self.eat('-') {
                let last = self.member()?;
                member = match (&member.characters()[..], &last.characters()[..]) {
                    (&[(a, b)], &[(c, d)]) if a == b && b <= c && c == d => {
                        Bounds::between(a, d).into()
                    }
                    _ => return self.expected("a range from one character up to another"),
                };
            }
            members.push(member);
        }
        let set = Ranges::union(&members);
        Ok(if negated { set.complement() } else { set })
    }

    /// A character, a quadruple or an escape.
    fn member(&mut self) -> Result<Ranges, Fault> {
        let literal = |character: char| Ranges::only(u32::from(character));
        Ok(match self.character()? {
            '{' => Ranges::only(self.quadruple()?),
            '\\' => match self.character()? {
                'd' => Ranges::of_characters(DIGITS),
                'w' => Ranges::of_characters(WORD),
                's' => Ranges::of_characters(SPACES),
                'n' => Ranges::of_characters(NEWLINES),
                't' => literal('\t'),
                'r' => literal('\r'),
                'N' if self.eat('{') => {
                    let Some((name, rest)) = self.rest.split_once('}') else {
                        return self.expected("a name and `}`");
                    };
                    self.rest = rest;
                    (self.names)(name.trim()).ok_or_else(|| Fault::Name(name.to_owned()))?
                }
                quoted => literal(quoted),
            },
            plain => literal(plain),
        })
    }

    fn quadruple(&mut self) -> Result<u32, Fault> {
        let mut code = 0;
        for separator in [',', ',', ',', '}'] {
            match self.number() {
                Some(octet @ 0..=255) if self.eat(separator) => code = code << 8 | octet,
                _ => return self.expected("`{group, plane, row, cell}`; a count is `#(n,m)`"),
            }
        }
        Ok(code)
    }
}
