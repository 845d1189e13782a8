//! Small random modules, which the build script adds to the code under test.

use std::fmt::Write;

use fastrand::Rng;

const MODULES: usize = 8;
const TYPES: usize = 4;

/// Modules that the compiler accepts. `MODULE_SEED=7 cargo test properties` tries others.
pub(crate) fn modules(seed: u64) -> String {
    let mut dice = Dice { rng: Rng::with_seed(seed) };
    let valid = |number| {
        let is_valid = |text: &String| {
            let builder = asn1c_rs::Builder::new().source("random.asn", text);
            builder.deny_warnings(true).check().is_ok()
        };
        std::iter::repeat_with(|| dice.module(number)).take(500).find(is_valid)
    };
    (0..MODULES).map(valid).collect::<Option<_>>().expect("hardly any random module is valid")
}

struct Dice {
    rng: Rng,
}

impl Dice {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn module(&mut self, number: usize) -> String {
        let tags = ["AUTOMATIC", "IMPLICIT", "AUTOMATIC", "EXPLICIT"][number % 4];
        let implied = self.pick(&["", "", "", "EXTENSIBILITY IMPLIED"]);
        let mut text = format!("Random{number} DEFINITIONS {tags} TAGS {implied} ::= BEGIN\n");
        for index in 0..TYPES {
            let (tag, ty) = (self.tag(), self.structured(index, 1));
            let _ = writeln!(text, "T{index} ::= {tag}{ty}");
        }
        text + "END\n"
    }

    fn tag(&mut self) -> String {
        if self.rng.u8(..4) > 0 { String::new() } else { self.some_tag() }
    }

    fn some_tag(&mut self) -> String {
        let class = self.pick(&["", "", "APPLICATION ", "PRIVATE "]);
        let most = [30, 30, 200, 70_000][self.rng.usize(..4)];
        format!("[{class}{}] {}", self.rng.u32(..=most), self.pick(&["", "", "EXPLICIT "]))
    }

    fn size(&mut self) -> &'static str {
        self.pick(&[
            "",
            "",
            "(SIZE (0))",
            "(SIZE (2))",
            "(SIZE (3))",
            "(SIZE (0..1))",
            "(SIZE (1..4, ...))",
            "(SIZE (1..MAX))",
            "(SIZE (0..70000))",
            "(SIZE (1 | 3))",
        ])
    }

    /// A type within the `index`th of its module, and a value of it if one is at hand.
    fn ty(&mut self, index: usize, depth: usize) -> (String, Option<String>) {
        match self.rng.u8(..10) {
            0 | 1 if depth > 0 => (self.structured(index, depth - 1), None),
            2 if index > 0 => (format!("T{}", self.rng.usize(..index)), None),
            3 if index > 0 && self.rng.bool() => {
                let string = self.pick(&["OCTET", "BIT"]);
                (format!("{string} STRING (CONTAINING T{})", self.rng.usize(..index)), None)
            }
            4 | 5 => self.integer(),
            6 => {
                let string = self.pick(&[
                    "BIT STRING",
                    "BIT STRING { a(0), b(2) }",
                    "OCTET STRING",
                    "UTF8String",
                    "BMPString",
                    "NumericString",
                    "IA5String (FROM (\"a\"..\"e\"))",
                    "VisibleString (FROM (\"x\"))",
                ]);
                (format!("{string} {}", self.size()), None)
            }
            _ => {
                let (ty, value) = SIMPLE[self.rng.usize(..SIMPLE.len())];
                (ty.to_owned(), Some(value.to_owned()))
            }
        }
    }

    fn integer(&mut self) -> (String, Option<String>) {
        let mut edge = || {
            let power = 1i128 << [0, 3, 7, 8, 16, 31, 32, 63, 64][self.rng.usize(..9)];
            (power + self.rng.i128(-1..=1)) * [0, 1, 1, -1][self.rng.usize(..4)]
        };
        let (a, b) = (edge(), edge());
        let (low, high) = (a.min(b), a.max(b));
        let range = match self.rng.u8(..6) {
            0 => format!("{low}..MAX"),
            1 => format!("MIN..{high}"),
            2 => format!("{low}..{high}, ..."),
            3 => format!("{low} | {high}"),
            _ => format!("{low}..{high}"),
        };
        (format!("INTEGER ({range})"), Some(low.to_string()))
    }

    fn structured(&mut self, index: usize, depth: usize) -> String {
        let keyword = self.pick(&["SEQUENCE", "SEQUENCE", "SET", "CHOICE", "OF"]);
        if keyword == "OF" {
            let (list, size) = (self.pick(&["SEQUENCE", "SET"]), self.size());
            let name = self.pick(&["", "item "]);
            return format!("{list} {size} OF {name}{}{}", self.tag(), self.ty(index, depth).0);
        }
        let (is_choice, is_tagged) = (keyword == "CHOICE", self.rng.bool());
        let count = self.rng.usize(usize::from(is_choice)..6);
        let mut parts: Vec<String> = ('a'..='z')
            .take(count)
            .map(|name| {
                let tag = if is_tagged { self.some_tag() } else { String::new() };
                match (self.ty(index, depth), self.rng.u8(..8)) {
                    (_, 0) if !is_choice => format!("{name} {tag}T{index} OPTIONAL"),
                    ((ty, _), 1 | 2) if !is_choice => format!("{name} {tag}{ty} OPTIONAL"),
                    ((ty, Some(value)), 3 | 4) if !is_choice => {
                        format!("{name} {tag}{ty} DEFAULT {value}")
                    }
                    ((ty, _), _) => format!("{name} {tag}{ty}"),
                }
            })
            .collect();
        if self.rng.bool() {
            let mut additions = parts.split_off(self.rng.usize(usize::from(is_choice)..=count));
            let later_root = additions.pop_if(|_| !is_choice && self.rng.u8(..4) == 0);
            if additions.len() > 1 && self.rng.bool() {
                additions = vec![format!("[[ {} ]]", additions.join(", "))];
            }
            parts.push("...".to_owned());
            parts.extend(additions);
            parts.extend(later_root.map(|component| format!("..., {component}")));
        }
        format!("{keyword} {{ {} }}", parts.join(", "))
    }
}

const SIMPLE: &[(&str, &str)] = &[
    ("BOOLEAN", "TRUE"),
    ("NULL", "NULL"),
    ("INTEGER { one(1) }", "one"),
    ("ENUMERATED { x, y(-5), z(300) }", "z"),
    ("ENUMERATED { x, ..., y }", "y"),
    ("REAL (WITH COMPONENTS { ..., base (10) })", "1.5"),
    ("OBJECT IDENTIFIER", "{ 1 2 3 }"),
    ("RELATIVE-OID", "{ 7 }"),
    ("BIT STRING { a(0), b(9) }", "{ b }"),
    ("OCTET STRING", "'00'H"),
    ("UTF8String", "\"a<b\""),
    ("GeneralizedTime", "\"20200229120000Z\""),
    ("DATE", "\"2020-02-29\""),
    ("SET OF BOOLEAN", "{ TRUE, FALSE }"),
];
