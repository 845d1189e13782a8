//! Spells tokens on one line, and remembers where each is.

use std::fmt::Write;
use std::ops::Range;

use proc_macro2::{Delimiter, Spacing, TokenTree};

/// A token or a delimited group of them, as a part of the line.
pub(super) struct Piece {
    pub(super) role: Role,
    pub(super) span: Range<usize>,
    /// What is between a group's delimiters.
    pub(super) inside: Vec<Piece>,
}

/// What a token does, as far as spaces and line breaks depend on it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// An identifier, a literal, or `?`.
    Operand,
    Keyword,
    Group(Delimiter),
    /// A comma between the members of a group, and not those of generics or a closure.
    Separator,
    Semicolon,
    Dot,
    /// A mark that touches what follows it: `&`, `#`, `<`, `::`.
    Prefix,
    /// The `>` of generics.
    Close,
    /// Any other mark, which a space follows.
    Infix,
}

impl Role {
    /// Whether an expression or a path may end with this.
    pub(super) fn ends_operand(self) -> bool {
        matches!(self, Self::Operand | Self::Close | Self::Group(_))
    }
}

const KEYWORDS: &[&str] =
    &["as", "const", "else", "for", "if", "impl", "let", "match", "mut", "return", "while"];

/// Appends `tokens` to `line`. They must have no `<` or `>` that compares.
pub(super) fn spell(line: &mut String, tokens: impl Iterator<Item = TokenTree>) -> Vec<Piece> {
    let mut tokens = tokens.peekable();
    let mut pieces: Vec<Piece> = Vec::new();
    let mut nesting = Nesting::default();
    let mut mark = String::new();
    while let Some(token) = tokens.next() {
        let before = pieces.last().map_or(Role::Prefix, |piece| piece.role);
        let start = |line: &mut String, wants_space: bool| {
            if wants_space && !matches!(before, Role::Prefix | Role::Dot) {
                line.push(' ');
            }
            line.len()
        };
        let mut inside = Vec::new();
        let (role, start) = match token {
            TokenTree::Group(group) => {
                let (delimiter, stream) = (group.delimiter(), group.stream());
                // The stream is copied unless it has one owner.
                drop(group);
                let start = start(line, delimiter == Delimiter::Brace || !before.ends_operand());
                let [open, close] = match delimiter {
                    Delimiter::Parenthesis | Delimiter::None => ["(", ")"],
                    Delimiter::Bracket => ["[", "]"],
                    Delimiter::Brace if stream.is_empty() => ["{", "}"],
                    Delimiter::Brace => ["{ ", " }"],
                };
                line.push_str(open);
                inside = spell(line, stream.into_iter());
                // A trailing comma goes, unless it makes a tuple of one.
                if inside.last().is_some_and(|last| last.role == Role::Separator)
                    && (delimiter != Delimiter::Parenthesis || separators(&inside) > 1)
                {
                    inside.pop();
                    line.pop();
                }
                line.push_str(close);
                (Role::Group(delimiter), start)
            }
            TokenTree::Punct(mut punct) => {
                mark.clear();
                mark.push(punct.as_char());
                while punct.spacing() == Spacing::Joint
                    && let Some(TokenTree::Punct(next)) =
                        tokens.next_if(|next| matches!(next, TokenTree::Punct(_)))
                {
                    mark.push(next.as_char());
                    punct = next;
                }
                let (role, wants_space) = nesting.role_of(&mark, before);
                let start = start(line, wants_space);
                line.push_str(&mark);
                (role, start)
            }
            TokenTree::Ident(_) | TokenTree::Literal(_) => {
                let start = start(line, true);
                let _ = write!(line, "{token}");
                let is_keyword = KEYWORDS.contains(&&line[start..]);
                (if is_keyword { Role::Keyword } else { Role::Operand }, start)
            }
        };
        pieces.push(Piece { role, span: start..line.len(), inside });
    }
    pieces
}

pub(super) fn separators(pieces: &[Piece]) -> usize {
    pieces.iter().filter(|piece| piece.role == Role::Separator).count()
}

/// The brackets that are not groups.
#[derive(Default)]
struct Nesting {
    angles: usize,
    in_closure_head: bool,
}

impl Nesting {
    /// The role of `mark`, and whether a space goes before it.
    fn role_of(&mut self, mark: &str, before: Role) -> (Role, bool) {
        let follows_operand = before.ends_operand();
        match mark {
            "," if self.angles == 0 && !self.in_closure_head => (Role::Separator, false),
            "," | ":" => (Role::Infix, false),
            ";" => (Role::Semicolon, false),
            "." => (Role::Dot, false),
            "?" => (Role::Operand, false),
            "::" | "!" => (Role::Prefix, !follows_operand),
            "#" | "'" | ".." => (Role::Prefix, true),
            "&" | "&&" | "*" | "-" if !follows_operand => (Role::Prefix, true),
            "<" => {
                self.angles += 1;
                (Role::Prefix, !follows_operand)
            }
            ">" | ">>" => {
                self.angles = self.angles.saturating_sub(mark.len());
                (Role::Close, false)
            }
            "|" if self.in_closure_head || !follows_operand => {
                self.in_closure_head = !self.in_closure_head;
                if self.in_closure_head { (Role::Prefix, true) } else { (Role::Infix, false) }
            }
            _ => (Role::Infix, true),
        }
    }
}
