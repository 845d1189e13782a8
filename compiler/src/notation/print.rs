//! Writes a value, with a line for each component and item.

use std::collections::HashMap;
use std::fmt::{Display, Write};

use asn1c_rs_runtime::__private::{self as rt, TextKind, Untyped};
use asn1c_rs_runtime::{Any, Error, ErrorKind, Integer, Result, Rules};

use super::literal;
use crate::dynamic::Encoded;
use crate::model::{Kind, ModuleId, Open, Record, Schema, TypeId, Value};

const INDENT: &str = "  ";

/// A number of this size has nearly as many digits as the reader takes.
const MAX_BITS: usize = 66_000;

/// Writes the values of one schema.
pub(crate) struct Printer<'a> {
    schema: &'a Schema,
    variant_names: HashMap<TypeId, Vec<String>>,
    text: String,
    depth: usize,
    path: Vec<Step<'a>>,
    dropped: Vec<Error>,
    replaced: Vec<Error>,
    writes_placeholders: bool,
}

#[derive(Clone, Copy)]
enum Step<'a> {
    Field(&'a str),
    Item(usize),
}

impl<'a> Printer<'a> {
    pub(crate) fn new(schema: &'a Schema) -> Self {
        Self {
            schema,
            variant_names: HashMap::new(),
            text: String::new(),
            depth: 0,
            path: Vec::new(),
            dropped: Vec::new(),
            replaced: Vec::new(),
            writes_placeholders: false,
        }
    }

    /// Says whether a placeholder may stand for an unknown alternative or item.
    pub(crate) fn with_placeholders(self, writes_placeholders: bool) -> Self {
        Self { writes_placeholders, ..self }
    }

    /// The notation of `value` and a line end.
    pub(crate) fn print(&mut self, ty: TypeId, value: &Value) -> Result<Encoded> {
        let definition = self.schema[ty].definition.as_ref();
        self.path = Vec::from_iter(definition.map(|it| Step::Field(&it.name)));
        self.depth = 0;
        let result = self.value(ty, value);
        let (text, dropped) = (std::mem::take(&mut self.text), std::mem::take(&mut self.dropped));
        let replaced = std::mem::take(&mut self.replaced);
        result.map(|()| Encoded { bytes: (text + "\n").into_bytes(), dropped, replaced })
    }

    fn value(&mut self, ty: TypeId, value: &Value) -> Result<()> {
        let base = self.schema.base(ty);
        match (&self.schema[base].kind, value) {
            (Kind::Sequence(record) | Kind::Set(record), Value::Record(slots, unknown)) => {
                for _ in unknown.as_slice() {
                    let lost = self.fault("value notation has no form for an unknown extension");
                    self.dropped.push(lost);
                }
                match self.is_external(base).then(|| external(slots)).flatten() {
                    Some(parts) => self.external(&parts),
                    None => self.record(record, slots),
                }
            }
            (Kind::Choice(record), Value::Choice(index, chosen))
                if let Some(alternative) = record.components.get(*index) =>
            {
                self.write(format_args!("{} : ", alternative.name));
                self.part(Step::Field(&alternative.name), alternative.ty, chosen)
            }
            (Kind::SequenceOf(list) | Kind::SetOf(list), Value::List(items)) => {
                self.lines(items.iter().enumerate(), |this, (index, item)| {
                    if let Some(name) = &list.item_name {
                        this.write(format_args!("{name} "));
                    }
                    this.part(Step::Item(index), list.item, item)
                })
            }
            (Kind::Open(open), Value::Open(actual, inner)) => {
                let name = self.variant_name(base, open, *actual)?;
                self.write(format_args!("{name} : "));
                self.value(*actual, inner)
            }
            (Kind::Choice(_), Value::Unknown(it)) => self.placeholder(Untyped::Alternative(it)),
            (_, Value::Unknown(item)) => self.placeholder(Untyped::Item(item)),
            (_, Value::Containing(contents))
                if let (Ok(Value::Encoded(_)), Some((bits, _))) =
                    (contents.identity(), contents.source()) =>
            {
                self.write(literal::bits(bits, &[]));
                Ok(())
            }
            (Kind::Containing(string), Value::Containing(contents))
                if let Ok(inner) = contents.identity() =>
            {
                self.write("CONTAINING ");
                self.value(string.contained, inner)
            }
            _ => self.simple(ty, value).map(|text| self.write(text)),
        }
    }

    /// X.680 has no use for a question mark, so this is never read as a value.
    fn placeholder(&mut self, value: Untyped) -> Result<()> {
        let reason = "value notation has no form for an unknown alternative or item";
        if !self.writes_placeholders {
            return Err(self.fault(format_args!("{reason}; --lenient writes a placeholder")));
        }
        self.replaced.push(self.fault(reason));
        self.write(format_args!("?placeholder {}", literal::string(&value.describe(), false)));
        Ok(())
    }

    fn simple(&self, ty: TypeId, value: &Value) -> Result<String> {
        let names = self.schema.named_numbers(ty);
        Ok(match value {
            Value::Boolean(true) => "TRUE".into(),
            Value::Boolean(false) => "FALSE".into(),
            Value::Null => "NULL".into(),
            Value::Integer(number) => match literal::name_of(number, names) {
                Some(name) => name.into(),
                None => self.number(number)?,
            },
            Value::Enumerated(index)
                if let Kind::Enumerated(enumeration) = self.schema.base_kind(ty)
                    && let Some(item) = enumeration.items.get(*index) =>
            {
                item.name.clone()
            }
            Value::Real(real) => {
                real.parts().map(|(mantissa, ..)| self.number(&mantissa)).transpose()?;
                literal::real(real)
            }
            Value::Bits(bits) => literal::bits(bits, names),
            Value::Octets(octets) => literal::octets(octets),
            Value::ObjectIdentifier(oid) => self.arcs(oid.arcs())?,
            Value::RelativeOid(oid) => self.arcs(oid.arcs())?,
            Value::Text(text) => {
                let is_ia5 = matches!(self.schema.runtime_kind(ty), rt::Kind::Text(TextKind::Ia5));
                literal::string(text.as_str(), is_ia5)
            }
            Value::Containing(contents) if let Err(bits) = contents.identity() => {
                literal::bits(bits, &[])
            }
            Value::Encoded(raw) => self.raw(raw)?,
            _ => return Err(self.fault("the value is not one of its type")),
        })
    }

    fn number(&self, number: &Integer) -> Result<String> {
        match number.bit_length() {
            ..=MAX_BITS => Ok(number.to_string()),
            _ => Err(self.fault(format_args!("a number has more than {MAX_BITS} bits"))),
        }
    }

    fn arcs(&self, arcs: impl Iterator<Item = Integer>) -> Result<String> {
        let arcs = arcs.map(|arc| self.number(&arc)).collect::<Result<Vec<_>>>()?;
        Ok(literal::braced(&arcs, " "))
    }

    /// XML and JSON are quoted, so that they are not taken for a binary encoding.
    fn raw(&self, raw: &Any) -> Result<String> {
        if !raw.rules().is_some_and(Rules::is_textual) {
            return Ok(literal::octets(raw.as_bytes()));
        }
        let text = str::from_utf8(raw.as_bytes());
        Ok(literal::string(text.map_err(|error| self.fault(error))?, false))
    }

    fn record(&mut self, record: &'a Record, slots: &[Option<Value>]) -> Result<()> {
        let components = record.components.iter().zip(slots);
        let present = components.filter_map(|(component, slot)| Some((component, slot.as_ref()?)));
        self.lines(present, |this, (component, value)| {
            this.write(format_args!("{} ", component.name));
            this.part(Step::Field(&component.name), component.ty, value)
        })
    }

    fn is_external(&self, base: TypeId) -> bool {
        let node = &self.schema[base];
        node.module == ModuleId::BUILT_IN
            && node.definition.as_ref().is_some_and(|it| it.name == "External")
    }

    fn external(&mut self, parts: &External) -> Result<()> {
        let direct = parts.direct.map(|oid| self.arcs(oid.arcs())).transpose()?;
        let indirect = parts.indirect.map(|number| self.number(number)).transpose()?;
        let identification = match (direct, indirect) {
            (Some(syntax), Some(context)) => format!(
                "context-negotiation : \
                 {{ presentation-context-id {context}, transfer-syntax {syntax} }}"
            ),
            (Some(syntax), None) => format!("syntax : {syntax}"),
            (None, context) => format!("presentation-context-id : {}", context.unwrap_or_default()),
        };
        let lines = [
            Some(("identification", identification)),
            parts.descriptor.map(|text| ("data-value-descriptor", literal::string(text, false))),
            Some(("data-value", literal::octets(parts.data))),
        ];
        self.lines(lines.into_iter().flatten(), |this, (name, text)| {
            this.write(format_args!("{name} {text}"));
            Ok(())
        })
    }

    fn variant_name(&mut self, base: TypeId, open: &Open, actual: TypeId) -> Result<String> {
        let index = open.variants.iter().position(|variant| variant.ty == actual);
        let names =
            self.variant_names.entry(base).or_insert_with(|| self.schema.variant_names(open));
        let name = index.and_then(|index| names.get(index)).cloned();
        name.ok_or_else(|| self.fault("the open type cannot hold a value of this type"))
    }

    fn part(&mut self, step: Step<'a>, ty: TypeId, value: &Value) -> Result<()> {
        self.path.push(step);
        self.value(ty, value)?;
        self.path.pop();
        Ok(())
    }

    /// Writes `items` in braces, each on a line of its own.
    fn lines<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        mut line: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        let mut is_empty = true;
        self.depth += 1;
        for item in items {
            self.write(if std::mem::take(&mut is_empty) { "{" } else { "," });
            self.new_line();
            line(self, item)?;
        }
        self.depth -= 1;
        if is_empty {
            self.write("{ ");
        } else {
            self.new_line();
        }
        self.write("}");
        Ok(())
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n(INDENT, self.depth));
    }

    fn write(&mut self, text: impl Display) {
        let _ = write!(self.text, "{text}");
    }

    fn fault(&self, reason: impl Display) -> Error {
        let step = |step: &Step| match step {
            Step::Field(name) => format!(".{name}"),
            Step::Item(index) => format!("[{index}]"),
        };
        let path: String = self.path.iter().map(step).collect();
        let path = path.trim_start_matches('.');
        Error::new(ErrorKind::Inexpressible, format_args!("{path}: {reason}"))
    }
}

/// An EXTERNAL as X.680 37.5 has it. It has one reference or both.
struct External<'v> {
    direct: Option<&'v asn1c_rs_runtime::ObjectIdentifier>,
    indirect: Option<&'v Integer>,
    descriptor: Option<&'v str>,
    data: &'v [u8],
}

/// `None` if that form would lose something: it is read as `octet-aligned`, with a reference.
fn external(slots: &[Option<Value>]) -> Option<External<'_>> {
    let [.., Some(Value::Choice(_, encoding))] = slots else { return None };
    let Value::Octets(data) = &**encoding else { return None };
    let mut parts = External { direct: None, indirect: None, descriptor: None, data };
    for value in slots.iter().flatten() {
        match value {
            Value::ObjectIdentifier(oid) => parts.direct = Some(oid),
            Value::Integer(number) => parts.indirect = Some(number),
            Value::Text(text) => parts.descriptor = Some(text.as_str()),
            _ => {}
        }
    }
    (parts.direct.is_some() || parts.indirect.is_some()).then_some(parts)
}
