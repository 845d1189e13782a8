//! Small random modules, which the build script adds to the code under test.

use std::fmt::Write;

use fastrand::Rng;

const MODULES: usize = 8;
const TYPES: usize = 4;

/// Modules that the compiler accepts. `MODULE_SEED=7 cargo test properties` tries others.
pub(crate) fn modules(seed: u64) -> String {
    let mut dice = Dice { rng: Rng::with_seed(seed), has_instructions: false };
    let mut defaults = SIMPLE.to_vec();
    dice.rng.shuffle(&mut defaults);
    let valid = |number| {
        let is_valid = |text: &String| {
            let builder = asn1c_rs::Builder::new().source("random.asn", text);
            // Instructions make a module less likely to be valid, which must not weed them out.
            let is_varied = !has_instructions(number) || text.matches("[XER:").count() >= 4;
            is_varied && builder.deny_warnings(true).check().is_ok()
        };
        let share: Vec<_> = defaults.iter().copied().skip(number).step_by(MODULES).collect();
        std::iter::repeat_with(|| dice.module(number, &share)).take(2000).find(is_valid)
    };
    (0..MODULES).map(valid).collect::<Option<_>>().expect("hardly any random module is valid")
}

fn has_instructions(number: usize) -> bool {
    number >= MODULES / 2
}

struct Dice {
    rng: Rng,
    has_instructions: bool,
}

impl Dice {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    /// A header line, and then a definition on each line. The first type has these `defaults`.
    fn module(&mut self, number: usize, defaults: &[(&str, &str)]) -> String {
        self.has_instructions = has_instructions(number);
        let tags = ["AUTOMATIC", "IMPLICIT", "AUTOMATIC", "EXPLICIT"][number % 4];
        let implied = self.pick(&["", "", "", "EXTENSIBILITY IMPLIED"]);
        let mut text = format!("Random{number} DEFINITIONS {tags} TAGS {implied} ::= BEGIN\n");
        let defaults = defaults.iter().zip('a'..).enumerate().map(|(tag, ((ty, value), name))| {
            format!("{name} [{tag}] {} DEFAULT {value}", self.instructed(ty))
        });
        let defaults = Vec::from_iter(defaults).join(", ");
        let _ = writeln!(text, "T0 ::= {} {{ {defaults} }}", self.pick(&["SEQUENCE", "SET"]));
        for index in 1..TYPES {
            let ty = match (TYPES - index, number % 3) {
                (1, 0) => self.with_class(index, &mut text),
                (1, 1) => self.with_parameters(index, &mut text),
                _ => self.structured(index, 1),
            };
            let _ = writeln!(text, "T{index} ::= {}{ty}", self.tag());
        }
        if self.has_instructions && !number.is_multiple_of(4) {
            text += "ENCODING-CONTROL XER GLOBAL-DEFAULTS MODIFIED-ENCODINGS\n";
        }
        text + "END\n"
    }

    /// A type with an open type in it. Its class and objects are added to `module`.
    fn with_class(&mut self, index: usize, module: &mut String) -> String {
        let (key, arcs) =
            [("INTEGER", None), ("OBJECT IDENTIFIER", Some("1 2"))][self.rng.usize(..2)];
        let objects = (1..self.rng.u8(3..5)).map(|id| {
            let id = arcs.map_or(id.to_string(), |arcs| format!("{{ {arcs} {id} }}"));
            format!("{{ &id {id}, &Type {} }}", self.ty(index, 0).0)
        });
        let objects = Vec::from_iter(objects).join(" | ");
        let _ = writeln!(module, "KIND ::= CLASS {{ &id {key} UNIQUE, &Type }}");
        let _ = writeln!(module, "Kinds KIND ::= {{ {objects}{} }}", self.pick(&["", ", ..."]));
        let (value, optional) = ("KIND.&Type ({Kinds}{@id})", self.pick(&["", " OPTIONAL"]));
        format!("SEQUENCE {{ id KIND.&id ({{Kinds}}), value [0] {value}{optional} }}")
    }

    /// An instance of a type with parameters, which is added to `module`.
    fn with_parameters(&mut self, index: usize, module: &mut String) -> String {
        let body = self.pick(&[
            "SET SIZE (0..most) OF Item",
            "SEQUENCE { count [0] INTEGER (0..most) DEFAULT most, item [1] Item OPTIONAL }",
            "CHOICE { one [0] Item, many [1] SEQUENCE SIZE (1..most) OF Item }",
        ]);
        let _ = writeln!(module, "Holder {{ Item, INTEGER : most }} ::= {body}");
        format!("Holder {{ {}, {} }}", self.ty(index, 0).0, self.rng.u8(1..9))
    }

    /// The type of a component, perhaps with an XER instruction that suits it.
    fn instructed(&mut self, ty: &str) -> String {
        let suitable = INSTRUCTIONS.iter().filter(|(start, _)| ty.starts_with(start));
        match self.rng.choice(Vec::from_iter(suitable)) {
            Some((_, instruction)) if self.has_instructions && self.rng.bool() => {
                format!("[XER: {instruction}] {ty}")
            }
            _ => ty.to_owned(),
        }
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
                let (ty, value) = self.ty(index, depth);
                match ((self.instructed(&ty), value), self.rng.u8(..8)) {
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

/// Each with the start of the types that it is given to.
const INSTRUCTIONS: &[(&str, &str)] = &[
    ("", "NAME AS UPPERCASED"),
    ("", "NAMESPACE AS \"urn:random\""),
    ("BOOLEAN", "ATTRIBUTE"),
    ("INTEGER", "ATTRIBUTE"),
    ("REAL", "ATTRIBUTE"),
    ("UTC", "ATTRIBUTE"),
    ("Numeric", "ATTRIBUTE"),
    ("ENUMERATED", "USE-NUMBER"),
    ("OCTET STRING", "BASE64"),
    ("SET OF INTEGER", "LIST"),
    ("SEQUENCE OF BOOLEAN", "LIST"),
    ("SEQUENCE", "UNTAGGED"),
    ("CHOICE", "UNTAGGED"),
    ("CHOICE", "USE-TYPE"),
];

/// Types, each with a default. Every one of them is in some module.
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
    ("SET OF INTEGER (0..2)", "{ 2, 1 }"),
    ("SEQUENCE OF BOOLEAN", "{}"),
    ("SEQUENCE { p [0] BOOLEAN DEFAULT TRUE, q [1] BOOLEAN }", "{ p TRUE, q FALSE }"),
    ("CHOICE { p NULL, q BOOLEAN }", "q : TRUE"),
    ("REAL (WITH COMPONENTS { ..., base (2) })", "{ mantissa 3, base 2, exponent -1 }"),
    ("BIT STRING (SIZE (0..2))", "'10'B"),
    ("BMPString", "\"\""),
    ("UTCTime", "\"2002291200Z\""),
    ("GeneralizedTime", "\"20200229120000.50+0100\""),
    ("DURATION", "\"P1D\""),
    ("OCTET STRING (CONTAINING BOOLEAN)", "CONTAINING TRUE"),
];
