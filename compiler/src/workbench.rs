//! Schema-driven values for the project's own tests and scripts. No part of the library's API.

mod parts;

use std::fmt;
use std::path::PathBuf;

use asn1c_rs_runtime::__private::{Kind as BuiltIn, Outliner, Ty};
use asn1c_rs_runtime::{Integer, Options, Real, Result, Rules};

use crate::model::{self, Kind, TypeId};
use crate::report::Policy;
use crate::sample::Sampler;
use crate::source::Inputs;
use crate::{Error, driver, generate, threads};

/// Modules that are resolved together.
pub struct Schema(model::Schema);

/// A type that has a name.
#[derive(Clone, Debug)]
pub struct Type {
    /// `Module.Type`
    pub name: String,
    /// Its path in generated code.
    pub rust_path: String,
    /// Whether it has an assignment of its own, as an instance has not.
    pub is_assigned: bool,
    id: TypeId,
}

/// A value. Two of one type are equal if they differ at most in the order of a SET OF.
#[derive(Clone)]
pub struct Value {
    written: model::Value,
    sorted: model::Value,
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.sorted == other.sorted
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.sorted.fmt(f)
    }
}

/// A value that is, or is within, a sample.
pub struct Part<'a> {
    schema: &'a model::Schema,
    id: TypeId,
    value: &'a model::Value,
}

/// Samples, encodes and decodes the values of a schema.
pub struct Workbench<'a> {
    schema: &'a model::Schema,
    sampler: Sampler<'a>,
}

impl Schema {
    /// Resolves files, and folders that stand for their files.
    pub fn load(paths: impl IntoIterator<Item: Into<PathBuf>>) -> Result<Self, Error> {
        let paths = paths.into_iter().map(Into::into).collect();
        Self::analyse(&Inputs { paths, ..Inputs::default() }, Policy::default())
    }

    /// Resolves the modules in `text`, as `--permissive` does.
    pub fn permissive(text: &str) -> Result<Self, Error> {
        let inputs = Inputs { texts: vec![("text".into(), text.into())], ..Inputs::default() };
        Self::analyse(&inputs, Policy { permissive: true, ..Policy::default() })
    }

    fn analyse(inputs: &Inputs, policy: Policy) -> Result<Self, Error> {
        threads::on_large_stack(|| {
            let analysis = driver::analyse(inputs, policy, &mut Vec::new())?;
            analysis.schema.map(Self).ok_or_else(|| Error::schema(&analysis.report))
        })
    }

    /// Every type that has a name, instances of parameterized types among them.
    pub fn types(&self) -> Vec<Type> {
        self.types_in_style(1)
    }

    /// Those that are items of generated code in `style`.
    pub fn types_in_style(&self, style: u32) -> Vec<Type> {
        let named = generate::named_types(&self.0, style).into_iter().flatten();
        let named = named.filter_map(|(module, id, rust_path)| {
            let definition = self.0[id].definition.as_ref()?;
            let name = format!("{}.{}", self.0[module].name, definition.name);
            let is_assigned = definition.origin == model::Origin::Assignment;
            Some(Type { name, rust_path, is_assigned, id })
        });
        named.collect()
    }

    /// A workbench, which keeps what it works out about each type.
    pub fn workbench(&self) -> Workbench<'_> {
        Workbench { schema: &self.0, sampler: Sampler::new(&self.0) }
    }
}

impl Workbench<'_> {
    /// A random value that `rules` can express, as `asn1c-rs sample` draws it.
    pub fn sample(&mut self, ty: &Type, rules: Rules, seed: u64) -> Option<Value> {
        self.sample_where(ty, rules, seed, |_| true)
    }

    /// As [`Self::sample`], with only parts that `admits` is true of.
    pub fn sample_where(
        &mut self,
        ty: &Type,
        rules: Rules,
        seed: u64,
        mut admits: impl FnMut(&Part) -> bool,
    ) -> Option<Value> {
        let schema = self.schema;
        let mut filter = |id, value: &model::Value| admits(&Part { schema, id, value });
        self.sampler.sample(ty.id, rules, seed, &mut filter).map(|value| self.value(ty, value))
    }

    /// Encodes as `asn1c-rs convert` does, except that nothing may be left out.
    pub fn encode(&mut self, ty: &Type, rules: Rules, value: &Value) -> Result<Vec<u8>> {
        self.encode_with(ty, rules, value, &Options::new())
    }

    /// As [`Self::encode`], with these options.
    pub fn encode_with(
        &mut self,
        ty: &Type,
        rules: Rules,
        value: &Value,
        options: &Options,
    ) -> Result<Vec<u8>> {
        let encoded = self.sampler.codec(ty.id).encode(rules, &value.written, options)?;
        encoded.dropped.into_iter().next().map_or(Ok(encoded.bytes), Err)
    }

    /// Decodes as `asn1c-rs convert` does.
    pub fn decode(&mut self, ty: &Type, rules: Rules, input: &[u8]) -> Result<Value> {
        self.decode_with(ty, rules, input, &Options::new())
    }

    /// As [`Self::decode`], with these options.
    pub fn decode_with(
        &mut self,
        ty: &Type,
        rules: Rules,
        input: &[u8],
        options: &Options,
    ) -> Result<Value> {
        let value = self.sampler.codec(ty.id).decode(rules, input, options)?;
        Ok(self.value(ty, value))
    }

    /// What `value` stands for, however rules spell it: defaults are filled in, a time is its
    /// instant, and a REAL is in base 2 if it can be. This shares no code with the codecs' own
    /// comparisons, so that it can judge them. The result is only for comparing.
    pub fn meaning(&self, ty: &Type, value: &Value) -> Value {
        let mut meaning = value.written.clone();
        parts::normalise(self.schema, ty.id, &mut meaning);
        self.value(ty, meaning)
    }

    /// Whether `test` holds of `value`, or of a part within it.
    pub fn has_part(&self, ty: &Type, value: &Value, test: impl Fn(&Part) -> bool) -> bool {
        let (schema, mut is_found) = (self.schema, false);
        parts::visit(schema, ty.id, &mut value.written.clone(), &mut |id, value| {
            is_found |= test(&Part { schema, id, value });
        });
        is_found
    }

    /// `value` with one part changed, which may break a constraint. `seed` picks the part and how.
    pub fn splice(&mut self, ty: &Type, rules: Rules, value: &Value, seed: u64) -> Value {
        let mut changed = value.written.clone();
        parts::splice(self.schema, ty.id, &mut changed, seed, &mut |id| {
            self.sampler.sample(id, rules, seed, &mut |_, _| true)
        });
        self.value(ty, changed)
    }

    /// What `asn1c-rs convert` makes a vocabulary from.
    pub fn outline(&mut self, ty: &Type) -> (Ty, Outliner) {
        self.sampler.codec(ty.id).outline()
    }

    fn value(&self, ty: &Type, written: model::Value) -> Value {
        let mut sorted = written.clone();
        parts::sort(self.schema, ty.id, &mut sorted);
        Value { written, sorted }
    }
}

impl Part<'_> {
    /// The built-in type of the value.
    pub fn kind(&self) -> BuiltIn {
        self.schema.runtime_kind(self.id)
    }

    /// The name that its type has or refers to, or else the built-in name in XML value notation.
    pub fn type_name(&self) -> &str {
        &self.schema[self.id].xml_name
    }

    /// The characters of a string or a time.
    pub fn text(&self) -> Option<&str> {
        match self.value {
            model::Value::Text(text) => Some(text.as_str()),
            _ => None,
        }
    }

    /// An INTEGER, or the arcs of an identifier.
    pub fn numbers(&self) -> Vec<Integer> {
        match self.value {
            model::Value::Integer(number) => vec![number.clone()],
            model::Value::ObjectIdentifier(oid) => oid.arcs().collect(),
            model::Value::RelativeOid(oid) => oid.arcs().collect(),
            _ => Vec::new(),
        }
    }

    /// Whether it is the value of an open type for which no type is known.
    pub fn is_untyped(&self) -> bool {
        matches!(self.value, model::Value::Encoded(_))
    }

    /// Whether it is or holds an encoding that was not decoded, and so belongs to its rules.
    pub fn is_raw(&self) -> bool {
        match self.value {
            model::Value::Encoded(_) | model::Value::Unknown(_) => true,
            model::Value::Record(_, unknown) => !unknown.is_empty(),
            model::Value::Containing(contents) => contents.value().is_err(),
            _ => false,
        }
    }

    /// A REAL.
    pub fn real(&self) -> Option<&Real> {
        match self.value {
            model::Value::Real(real) => Some(real),
            _ => None,
        }
    }

    /// The number of its bits, octets, characters or items.
    pub fn size(&self) -> Option<usize> {
        match self.value {
            model::Value::Bits(bits) => Some(bits.len()),
            model::Value::Octets(octets) => Some(octets.len()),
            model::Value::Text(text) => Some(text.as_str().chars().count()),
            model::Value::List(items) => Some(items.len()),
            _ => None,
        }
    }

    /// The name of the chosen alternative.
    pub fn alternative(&self) -> Option<&str> {
        match (self.schema.base_kind(self.id), self.value) {
            (Kind::Choice(record), model::Value::Choice(index, _)) => {
                Some(&record.components.get(*index)?.name)
            }
            _ => None,
        }
    }

    /// Whether it has a component of this name that is absent or at its default.
    pub fn lacks(&self, name: &str) -> bool {
        self.presence(name) == Some(false)
    }

    /// Whether it has a component of this name that is present, and not at its default.
    pub fn has(&self, name: &str) -> bool {
        self.presence(name) == Some(true)
    }

    fn presence(&self, name: &str) -> Option<bool> {
        match (self.schema.base_kind(self.id), self.value) {
            (Kind::Sequence(record) | Kind::Set(record), model::Value::Record(slots, _)) => {
                let mut components = record.components.iter().zip(slots);
                components.find(|(it, _)| it.name == name).map(|(_, slot)| slot.is_some())
            }
            _ => None,
        }
    }
}
