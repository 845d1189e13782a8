//! Turns a schema's comments into rustdoc that shows them as they are.

use proc_macro2::TokenStream;
use quote::quote;

/// Doc attributes: the comment, if there is one, and then `note`, which is Markdown.
pub(crate) fn docs(comment: Option<&str>, note: &str) -> TokenStream {
    let mut lines: Vec<String> = comment.unwrap_or("").lines().map(escape).collect();
    if !lines.is_empty() {
        lines.push(String::new());
    }
    lines.extend(note.lines().map(str::to_owned));
    let lines =
        lines.iter().map(|line| if line.is_empty() { String::new() } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}

/// A comment as one line of Markdown.
pub(crate) fn one_line(comment: &str) -> String {
    escape(comment)
}

/// Notation from a schema as a Markdown code span.
pub(crate) fn code(notation: &str) -> String {
    let printable: String = notation.chars().filter(|&c| is_printable(c) && c != '`').collect();
    format!("`{}`", printable.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// Control characters and those that reorder text have no place in source code.
fn is_printable(character: char) -> bool {
    let hidden = matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    character.is_whitespace() || !(character.is_control() || hidden)
}

/// One line in which Markdown sees no code block (hence no doctest), link, list, heading or HTML.
fn escape(line: &str) -> String {
    let mut escaped = String::new();
    let printable: String = line.chars().filter(|&character| is_printable(character)).collect();
    for word in printable.split_whitespace() {
        let is_first = escaped.is_empty();
        if !is_first {
            escaped.push(' ');
        }
        if word.contains("://") && !word.contains('`') {
            escaped.push_str(&code(word));
            continue;
        }
        let digits = word.bytes().take_while(u8::is_ascii_digit).count();
        for (offset, character) in word.char_indices() {
            let starts_block = is_first && offset == digits && "#+-=.):".contains(character);
            if starts_block || "\\`*_[]<>~|&!".contains(character) {
                escaped.push('\\');
            }
            escaped.push(character);
        }
    }
    escaped
}

#[cfg(test)]
mod tests {
    use super::escape;

    #[test]
    fn comments_stay_text() {
        let table = [
            ("      indented();", "indented();"),
            ("```rust", r"\`\`\`rust"),
            ("~~~", r"\~\~\~"),
            ("1. see [RFC5280] <b>", r"1\. see \[RFC5280\] \<b\>"),
            ("- item", r"\- item"),
            ("a\u{202E}b\u{1B}c\rd", "abc d"),
            ("see http://example.org/a_b", "see `http://example.org/a_b`"),
        ];
        for (line, expected) in table {
            assert_eq!(escape(line), expected);
        }
    }
}
