//! XML documents to exchange.

use fastrand::Rng;

const PREFIXES: [&str; 4] = ["", "p", "q", "é"];
const WORDS: [&str; 10] = ["a", "word", " ", "\n", "\t", "é", "語", "𝄞", "12.5", "'"];
const REFERENCES: [&str; 6] = ["&lt;", "&amp;", "]]&gt;", "&quot;", "&#13;", "&#9;"];
/// Both sides of each length at which X.891 C.22 to C.24 change their form.
const LENGTHS: [usize; 12] = [2, 3, 8, 9, 64, 65, 258, 259, 264, 265, 320, 321];

/// A document with namespaces, attributes, mixed content, CDATA, comments and instructions.
pub(super) fn random(seed: u64) -> String {
    let mut author = Author(Rng::with_seed(seed));
    [author.aside(), author.element(0), author.aside()].concat()
}

struct Author(Rng);

impl Author {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())]
    }

    fn words(&mut self) -> String {
        if self.0.u8(..10) == 0 {
            return "x".repeat(self.pick(&LENGTHS));
        }
        (0..self.0.u8(..4)).map(|_| self.pick(&WORDS)).collect()
    }

    fn text(&mut self) -> String {
        self.words() + if self.0.u8(..4) == 0 { self.pick(&REFERENCES) } else { "" }
    }

    fn name(&mut self, number: u8) -> String {
        let prefix = self.pick(&PREFIXES);
        let length = if self.0.u8(..30) == 0 { self.pick(&LENGTHS) - 1 } else { 1 };
        format!(
            "{prefix}{}{}{number}",
            if prefix.is_empty() { "" } else { ":" },
            "n".repeat(length)
        )
    }

    fn aside(&mut self) -> String {
        match self.0.u8(..3) {
            0 => format!("<!--{}-->", self.words()),
            1 => format!("<?t{} {}?>", self.0.u8(..3), self.words()),
            _ => String::new(),
        }
    }

    fn element(&mut self, depth: usize) -> String {
        let number = self.0.u8(..20);
        let name = self.name(number);
        let mut xml = format!("<{name}");
        for prefix in PREFIXES {
            if depth == 0 || self.0.u8(..12) == 0 {
                xml += &match (prefix, self.0.u8(..4)) {
                    ("", 0) => " xmlns=\"\"".into(),
                    ("", uri) => format!(" xmlns=\"urn:example:{uri}\""),
                    (_, uri) => format!(" xmlns:{prefix}=\"urn:example:{uri}\""),
                };
            }
        }
        for number in 0..self.0.u8(..4) {
            xml += &format!(" {}=\"{}\"", self.name(number), self.text());
        }
        xml.push('>');
        for _ in 0..self.0.usize(..=12_usize.saturating_sub(3 * depth)) {
            xml += &match self.0.u8(..8) {
                0..4 => self.element(depth + 1),
                4 => self.aside(),
                5 => format!("<![CDATA[<{}&]]>", self.words()),
                _ => self.text(),
            };
        }
        format!("{xml}</{name}>")
    }
}
