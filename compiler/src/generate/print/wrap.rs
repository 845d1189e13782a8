//! Breaks a line of Rust much as rustfmt would.

use proc_macro2::Delimiter;

use super::INDENT;
use super::line::{Piece, Role, separators};

const WIDTH: usize = 100;
const BRACES: Role = Role::Group(Delimiter::Brace);

/// Copies the pieces of `line` to `output`.
pub(super) struct Wrapper<'a> {
    pub(super) line: &'a str,
    pub(super) output: &'a mut String,
}

impl<'a> Wrapper<'a> {
    fn text(&self, pieces: &[Piece]) -> &'a str {
        let ends = pieces.first().zip(pieces.last());
        ends.map_or("", |(first, last)| &self.line[first.span.start..last.span.end])
    }

    fn starts_with(&self, pieces: &[Piece], words: &[&str]) -> bool {
        words.contains(&self.text(pieces.get(..1).unwrap_or_default()))
    }

    fn new_line(&mut self, depth: usize) {
        self.output.push('\n');
        self.output.extend(std::iter::repeat_n(INDENT, depth));
    }

    /// Whether `width` more bytes, and a mark after them, fit the current line.
    fn has_room(&self, width: usize) -> bool {
        let column = self.output.bytes().rev().take_while(|&byte| byte != b'\n').count();
        column + width < WIDTH
    }

    /// Writes items or statements, each on a new line.
    pub(super) fn block(&mut self, mut pieces: &[Piece], depth: usize) {
        let mut needs_gap = false;
        while !pieces.is_empty() {
            let (statement, rest) = pieces.split_at(self.statement_length(pieces));
            let is_item = self.starts_with(statement, &["#", "const", "fn", "impl", "pub", "type"]);
            if needs_gap && is_item {
                self.output.push('\n');
            }
            self.new_line(depth);
            match self.doc_comment(statement) {
                Some(text) => self.output.extend(["///", &text]),
                None => self.expression(statement, depth),
            }
            needs_gap = !self.starts_with(statement, &["#"]);
            pieces = rest;
        }
    }

    fn statement_length(&self, pieces: &[Piece]) -> usize {
        if self.starts_with(pieces, &["#"]) {
            return pieces.len().min(2);
        }
        let ends = |at: usize| match (pieces[at].role, &pieces[at + 1..]) {
            (Role::Semicolon, _) => true,
            (BRACES, rest @ [next, ..]) => {
                (matches!(next.role, Role::Operand | Role::Keyword)
                    || self.starts_with(rest, &["#"]))
                    && !self.starts_with(rest, &["?", "as", "else"])
            }
            _ => false,
        };
        (0..pieces.len()).position(ends).map_or(pieces.len(), |last| last + 1)
    }

    /// The text of `#[doc = "..."]`, if it can be a comment.
    fn doc_comment(&self, statement: &[Piece]) -> Option<String> {
        let literal = self.text(statement).strip_prefix("#[doc = ")?.strip_suffix(']')?;
        let text = syn::parse_str::<syn::LitStr>(literal).ok()?.value();
        (!text.contains(char::is_control) && !text.starts_with('/')).then_some(text)
    }

    /// Whether `pieces` take several lines, however short they are.
    fn has_block(&self, pieces: &[Piece]) -> bool {
        let is_headed = || {
            let mut words = pieces.chunks(1).map(|piece| self.text(piece));
            words.any(|word| matches!(word, "fn" | "if" | "impl" | "match" | "while"))
        };
        pieces.iter().any(|piece| match piece.role {
            BRACES if !piece.inside.is_empty() && is_headed() => true,
            _ => self.has_block(&piece.inside),
        })
    }

    fn fits(&self, pieces: &[Piece]) -> bool {
        self.has_room(self.text(pieces).len()) && !self.has_block(pieces)
    }

    /// Writes `pieces` from where the output has got to.
    fn expression(&mut self, pieces: &[Piece], depth: usize) {
        if self.fits(pieces) {
            return self.output.push_str(self.text(pieces));
        }
        // A chain breaks before each call that does not fit.
        let is_link = |at: &usize| {
            pieces[*at].role == Role::Dot
                && pieces[at - 1].role == Role::Group(Delimiter::Parenthesis)
        };
        let links: Vec<usize> = (1..pieces.len()).filter(is_link).collect();
        let (mut start, mut depth_here) = (0, depth);
        for end in links.into_iter().chain([pieces.len()]) {
            let link = &pieces[start..end];
            if start > 0 && !self.fits(link) && !self.output.trim_end_matches(')').ends_with(' ') {
                depth_here = depth + 1;
                self.new_line(depth_here);
            }
            self.link(link, depth_here);
            start = end;
        }
    }

    /// Writes `pieces`, opening the groups that need it.
    fn link(&mut self, pieces: &[Piece], depth: usize) {
        if self.fits(pieces) {
            return self.output.push_str(self.text(pieces));
        }
        let mut written = pieces.first().map_or(0, |first| first.span.start);
        let end = pieces.last().map_or(written, |last| last.span.end);
        for (at, piece) in pieces.iter().enumerate().filter(|(_, it)| !it.inside.is_empty()) {
            self.output.push_str(&self.line[written..piece.span.start]);
            written = piece.span.end;
            let next = pieces[at + 1..].iter().find(|next| !next.inside.is_empty());
            let reach = next.map_or(end, |next| next.span.start);
            let is_body = piece.role == BRACES && self.has_block(&pieces[..=at]);
            if is_body || self.has_block(&piece.inside) || !self.has_room(reach - piece.span.start)
            {
                self.group(piece, at > 0 && pieces[at - 1].role.ends_operand(), depth);
            } else {
                self.output.push_str(&self.line[piece.span.clone()]);
            }
        }
        self.output.push_str(&self.line[written..end]);
    }

    /// Writes a group on several lines.
    fn group(&mut self, group: &Piece, follows_operand: bool, depth: usize) {
        let (text, inside) = (&self.line[group.span.clone()], group.inside.as_slice());
        let is_list = separators(inside) > 0;
        self.output.push_str(&text[..1]);
        if group.role != BRACES && self.hugs(inside, is_list) {
            self.link(inside, depth);
        } else {
            if group.role == BRACES && !is_list {
                self.block(inside, depth + 1);
            } else {
                // After the only member of other parentheses, a comma would make a tuple.
                let is_call = follows_operand && group.role == Role::Group(Delimiter::Parenthesis);
                for member in inside.split(|piece| piece.role == Role::Separator) {
                    if !member.is_empty() {
                        self.new_line(depth + 1);
                        self.expression(member, depth + 1);
                        let takes_comma =
                            (is_list || is_call) && !self.starts_with(member, &[".."]);
                        self.output.extend(takes_comma.then_some(','));
                    }
                }
            }
            self.new_line(depth);
        }
        self.output.push_str(&text[text.len() - 1..]);
    }

    /// Whether arguments can stay on this line, up to a group at their end that takes the breaks.
    fn hugs(&self, arguments: &[Piece], is_list: bool) -> bool {
        let Some((last, head)) = arguments.split_last() else { return false };
        let is_simple = || !is_list && head.iter().all(|piece| piece.inside.is_empty());
        !last.inside.is_empty()
            && (last.role != Role::Group(Delimiter::Parenthesis) || is_simple())
            && self.has_room(self.text(head).len() + 2)
    }
}
