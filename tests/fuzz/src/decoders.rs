//! The targets for data. An input is two bytes that pick a type, one that picks the rules, one that
//! picks other rules to convert to, and then an encoding.

use std::collections::HashMap;

use asn1c_rs::workbench::{Schema, Type, Workbench};
use asn1c_rs_runtime::{Options, Rules};
use fastrand::Rng;

use crate::findings::Finding;
use crate::laws::Trial;
use crate::tokens::Dictionary;
use crate::{Target, tlv};

/// How often each type of `schema.asn` is in the list of types, where the others are once.
const WEIGHT: usize = 12;

/// A longer sample is no seed: it would be slow, and is made of what shorter ones have.
const LONGEST_SEED: usize = 1024;

/// The decoders of one family of rules, for every type.
pub struct Decoders {
    family: &'static [Rules],
    types: Vec<Type>,
    bench: Workbench<'static>,
    options: Options,
    encodings: HashMap<String, Vec<u8>>,
    dictionary: Dictionary,
    /// The defaults and bounds in each definition of `schema.asn`, by its name.
    literals: HashMap<&'static str, Dictionary>,
}

impl Decoders {
    pub fn new(family: &'static [Rules]) -> Self {
        let schema = Schema::load(crate::schemas()).unwrap_or_else(|error| panic!("{error}"));
        let schema = Box::leak(Box::new(schema));
        let types = schema.types().into_iter().flat_map(|ty| {
            let weight = if ty.name.starts_with("Fuzz-") { WEIGHT } else { 1 };
            std::iter::repeat_n(ty, weight)
        });
        let mut dictionary = Dictionary::default();
        dictionary.add_lines(include_str!("../dictionaries/values.txt"));
        dictionary.add_literals(include_str!("../schema.asn"));
        match family[0] {
            Rules::Xer => dictionary.add_lines(include_str!("../dictionaries/xml.txt")),
            Rules::Jer => dictionary.add_lines(include_str!("../dictionaries/json.txt")),
            _ => {}
        }
        let literals = include_str!("../schema.asn").split("\n\n").filter_map(|paragraph| {
            let (before, definition) = paragraph.split_once(" ::= ")?;
            let mut words = Dictionary::default();
            words.add_lines("0");
            words.add_literals(definition);
            Some((before.lines().last()?, words))
        });
        let literals = literals.collect();
        // Within the default limits, a few bytes can stand for a second of work.
        let mut options = Options::new();
        options.max_empty_items = 1 << 10;
        options.max_item_memory = 1 << 18;
        options.max_real_exponent = 1 << 11;
        options.max_expansion = 1 << 16;
        Self {
            family,
            types: types.collect(),
            bench: schema.workbench(),
            options,
            dictionary,
            literals,
            encodings: HashMap::new(),
        }
    }

    /// The type, the rules and the other rules.
    fn choices(&self, [low, high, rules, other]: [u8; 4]) -> (Type, Rules, Rules) {
        let ty = pick(&self.types, u16::from_le_bytes([low, high]));
        (ty.clone(), *pick(self.family, rules), *pick(Rules::ALL, other))
    }

    fn sample(&mut self, header: [u8; 4], seed: u64) -> Option<Vec<u8>> {
        let (ty, rules, _) = self.choices(header);
        let value = self.bench.sample(&ty, rules, seed)?;
        Some([&header, &*self.bench.encode(&ty, rules, &value).ok()?].concat())
    }

    /// Decodes, changes a part of the value, and encodes in any rules of the family. Half of the
    /// values that are written break a constraint if their change does.
    fn splice(&mut self, mut header: [u8; 4], encoding: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
        let (ty, rules, _) = self.choices(header);
        let mut value = self.bench.decode_with(&ty, rules, encoding, &self.options).ok()?;
        header[2] = rng.u8(..);
        let (_, rules, _) = self.choices(header);
        // A part that has become its default would not be written, so some changes build on others.
        for _ in 0..rng.u8(1..=3) {
            value = self.bench.splice(&ty, rules, &value, rng.u64(..));
        }
        let mut options = self.options.clone();
        (options.accept_constraint_violations, options.indent) = (rng.bool(), rng.u8(..2));
        Some([&header, &*self.bench.encode_with(&ty, rules, &value, &options).ok()?].concat())
    }
}

impl Target for Decoders {
    fn seeds(&mut self) -> Vec<Vec<u8>> {
        let (mut seeds, mut rng) = (Vec::new(), Rng::with_seed(0));
        for [low, high] in (0..self.types.len() as u16).map(u16::to_le_bytes) {
            for rules in 0..self.family.len() as u8 {
                seeds.extend(self.sample([low, high, rules, rng.u8(..)], rng.u64(..)));
            }
        }
        seeds.retain(|seed| seed.len() <= LONGEST_SEED);
        seeds
    }

    fn mutate(&mut self, input: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
        // All types run the same code, so coverage would not keep each of them in the corpus. Half
        // of the changes therefore start from a new sample.
        let fresh =
            rng.bool().then(|| self.sample(rng.u32(..).to_le_bytes(), rng.u64(..))).flatten();
        let (&(mut header), encoding) = fresh.as_deref().unwrap_or(input).split_first_chunk()?;
        header[3] = rng.u8(..);
        let (ty, ..) = self.choices(header);
        let literals =
            ty.name.strip_prefix("Fuzz-").and_then(|it| self.literals.get(it.split_once('.')?.1));
        let dictionary = literals.filter(|_| rng.bool()).unwrap_or(&self.dictionary);
        let changed = match (rng.u8(..16), self.family[0]) {
            (0..3, _) if fresh.is_some() => encoding.to_vec(),
            (3, _) => {
                header[2] = rng.u8(..);
                encoding.to_vec()
            }
            (4..8, _) => return self.splice(header, encoding, rng),
            (_, Rules::Ber) => tlv::edit(encoding, dictionary, rng)?,
            (_, Rules::Xer | Rules::Jer) => dictionary.edit_tokens(encoding, rng),
            _ => dictionary.edit_octets(encoding, rng),
        };
        Some([&header, &*changed].concat())
    }

    fn judge(&mut self, input: &[u8]) -> Result<(), Finding> {
        let Some((&header, input)) = input.split_first_chunk() else { return Ok(()) };
        let (ty, rules, other) = self.choices(header);
        let Self { bench, options, encodings, .. } = self;
        Trial { bench, options, encodings, ty: &ty, rules, input }.judge(other)
    }
}

fn pick<T>(choices: &[T], number: impl Into<usize>) -> &T {
    &choices[number.into() % choices.len()]
}
