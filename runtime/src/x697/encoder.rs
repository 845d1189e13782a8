//! Writes each type as JSON (X.697 20 to 41).

use alloc::string::ToString;
use alloc::vec::Vec;

use super::printer::Printer;
use super::real::bare_value;
use super::tape::{Sort, Tape};
use super::{BASE_10, BITS_LENGTH, BITS_VALUE, CONTAINING, Jer};
use super::{escape, fixed_size, is_hexadecimal, parser};
use crate::codec::{Coded, Components, Context, Encoder, PLACEHOLDER, Untyped, Visitor};
use crate::descriptor::{Field, Items, Kind, RealForm, Shape, Ty};
use crate::value::{Text, TextKind};
use crate::{Any, BitString, Error, Extensions, Integer, ObjectIdentifier, OctetString};
use crate::{Real, RelativeOid, Result, Rules, Unknown, x690};

pub(super) struct Writer<'c> {
    json: Printer,
    context: &'c mut Context,
}

impl<'c> Writer<'c> {
    #[inline]
    pub(super) fn new(output: Vec<u8>, context: &'c mut Context) -> Self {
        Self { json: Printer::new(output, context.options.indent), context }
    }

    #[inline]
    pub(super) fn finish(self) -> Vec<u8> {
        self.json.output
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn member<T: Coded>(&mut self, field: &'static Field, value: &T) -> Result<()> {
        self.json.member(field.name);
        value.encode(self, field.ty).map_err(|error| error.in_field(field.name))
    }

    fn characters(&mut self, text: &Text) {
        if text.as_bytes().iter().fold(false, |any, &octet| any | escape::is_needed(octet)) {
            self.json.string(text.as_bytes());
        } else {
            self.json.quoted(|output| text.append_to(output));
        }
    }

    /// Checks text that is to be written as it is: anyone can make an [`Any`].
    fn parse<'a>(&self, json: &'a [u8]) -> Result<Tape<'a>> {
        let mut tape = Tape::new(json);
        let checked = parser::parse(&mut tape, &self.context.options).and_then(|length| {
            if length < json.len() {
                return Err(Error::malformed("a value left encoded is more than one JSON value"));
            }
            tape.require_distinct_names(0..tape.tokens.len())
        });
        checked.map_err(|error| error.relocated(None).in_whole_input())?;
        Ok(tape)
    }

    /// Writes a member that `shape` lacks, which is kept as an object of its own.
    fn unknown_member(&mut self, shape: &Shape, member: &Unknown) -> Result<()> {
        let tape = self.parse(member.as_bytes())?;
        let name = tape.string(tape.token(1));
        if tape.token(0).sort != Sort::Object
            || tape.names(0).count() != 1
            || shape.fields.iter().any(|field| field.name.as_bytes() == &*name)
        {
            return Err(Error::inexpressible("an unknown extension belongs to another type"));
        }
        self.json.copy(&tape, 1..tape.after(2));
        Ok(())
    }

    #[cold]
    fn placeholder(&mut self, ty: Ty, value: Untyped<'_>, refusal: Error) -> Result<()> {
        self.context.allow_placeholder(ty, refusal)?;
        self.json.open(b'{');
        self.json.member(PLACEHOLDER);
        self.json.string(value.describe().as_bytes());
        self.json.close(b'}');
        Ok(())
    }

    #[inline(never)]
    fn additions(&mut self, ty: Ty, shape: &Shape, unknown: &Extensions) -> Result<()> {
        for addition in unknown.as_slice() {
            if self.context.keeps(addition, ty, Rules::Jer)? {
                self.unknown_member(shape, addition)?;
            }
        }
        Ok(())
    }
}

/// Writes the members of one SEQUENCE or SET.
struct Members<'w, 'c> {
    writer: &'w mut Writer<'c>,
    ty: Ty,
    unknown: &'w Extensions,
}

impl Members<'_, '_> {
    /// Unknown additions go where their version has them in a SEQUENCE, and last in a SET.
    #[inline(always)]
    fn reach(&mut self, shape: &Shape, index: usize) -> Result<()> {
        let point = shape.insertion_point.filter(|_| !shape.is_set).unwrap_or(shape.fields.len());
        if index == point && !self.unknown.is_empty() {
            self.writer.additions(self.ty, shape, self.unknown)?;
        }
        Ok(())
    }
}

impl Visitor for Members<'_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, value: &T) -> Result<()> {
        self.reach(shape, index)?;
        self.writer.member(&shape.fields[index], value)
    }

    #[inline(always)]
    fn absent(&mut self, shape: &'static Shape, index: usize) -> Result<()> {
        self.reach(shape, index)
    }
}

impl Encoder for Writer<'_> {
    type Codec = Jer;

    #[inline(always)]
    fn context(&mut self) -> &mut Context {
        self.context
    }

    fn boolean(&mut self, _: Ty, value: bool) -> Result<()> {
        self.json.raw(if value { b"true" } else { b"false" });
        Ok(())
    }

    fn null(&mut self, _: Ty) -> Result<()> {
        self.json.raw(b"null");
        Ok(())
    }

    fn integer(&mut self, _: Ty, value: &Integer) -> Result<()> {
        match value.to_i64() {
            Some(small) => self.json.integer(small),
            None => self.json.raw(value.to_string().as_bytes()),
        }
        Ok(())
    }

    #[inline]
    fn small_integer(&mut self, _: Ty, value: i64) -> Result<()> {
        self.json.integer(value);
        Ok(())
    }

    fn enumerated(&mut self, _: Ty, items: &'static Items, index: usize) -> Result<()> {
        self.json.identifier(items.items[index].0);
        Ok(())
    }

    fn unknown_item(&mut self, ty: Ty, _: &'static Items, item: &Unknown) -> Result<()> {
        if let Err(refusal) = item.require_family_of(Rules::Jer) {
            return self.placeholder(ty, Untyped::Item(item), refusal);
        }
        self.json.string(item.as_bytes());
        Ok(())
    }

    fn real(&mut self, ty: Ty, value: &Real) -> Result<()> {
        let form = ty.constraints.real;
        let shortest = value.shortest_numeral(form, |numeral| bare_value(numeral, ty));
        let text = shortest
            .as_ref()
            .unwrap_or(value)
            .to_decimal()
            .map_err(|invalid| Error::inexpressible(invalid.reason()))?;
        let base = value.scale().map(|(base, _)| base);
        if base.is_none() && *value != Real::ZERO {
            self.json.identifier(&text);
            return Ok(());
        }
        let is_wrapped = base == Some(10)
            && form == RealForm::Any
            && bare_value(value, ty).as_ref() != Some(value);
        if is_wrapped {
            self.json.open(b'{');
            self.json.member(BASE_10);
        }
        self.json.raw(text.as_bytes());
        // Without a point, many readers take the number for an integer.
        if !text.contains('.') {
            self.json.raw(b".0");
        }
        if is_wrapped {
            self.json.close(b'}');
        }
        Ok(())
    }

    fn bit_string(&mut self, ty: Ty, value: &BitString) -> Result<()> {
        if let Some(size) = fixed_size(ty) {
            if size != value.len() {
                return Err(crate::Error::inexpressible(
                    "JER cannot show that a size is not the fixed one",
                ));
            }
            self.json.hex(value.as_bytes());
            return Ok(());
        }
        self.json.open(b'{');
        self.json.member(BITS_VALUE);
        self.json.hex(value.as_bytes());
        self.json.member(BITS_LENGTH);
        self.integer(ty, &Integer::from(value.len() as u64))?;
        self.json.close(b'}');
        Ok(())
    }

    fn octet_string(&mut self, _: Ty, value: &OctetString) -> Result<()> {
        self.json.hex(value);
        Ok(())
    }

    fn oid(&mut self, ty: Ty, contents: &OctetString) -> Result<()> {
        self.json.identifier(&match ty.kind {
            Kind::RelativeOid => RelativeOid::from_checked(contents.clone()).to_string(),
            _ => ObjectIdentifier::from_checked(contents.clone()).to_string(),
        });
        Ok(())
    }

    #[inline]
    fn text(&mut self, _: Ty, kind: TextKind, value: &Text) -> Result<()> {
        match is_hexadecimal(kind) {
            true => self.json.hex(&x690::text::contents(kind, value)),
            false => self.characters(value),
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        components: &impl Components,
        unknown: &Extensions,
    ) -> Result<()> {
        self.json.open(b'{');
        let mut members = Members { writer: self, ty, unknown };
        components.visit(&mut members)?;
        members.reach(shape, shape.fields.len())?;
        self.json.close(b'}');
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn choice<T: Coded>(
        &mut self,
        _: Ty,
        shape: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        self.json.open(b'{');
        self.member(&shape.fields[index], value)?;
        self.json.close(b'}');
        Ok(())
    }

    fn unknown_alternative(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        value: &Unknown,
    ) -> Result<()> {
        if let Err(refusal) = value.require_family_of(Rules::Jer) {
            return self.placeholder(ty, Untyped::Alternative(value), refusal);
        }
        self.json.open(b'{');
        self.unknown_member(shape, value)?;
        self.json.close(b'}');
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn list<T: Coded>(&mut self, _: Ty, item: &'static Field, items: &[T]) -> Result<()> {
        self.json.open(b'[');
        for (index, value) in items.iter().enumerate() {
            self.json.separate();
            value.encode(self, item.ty).map_err(|error| error.in_item(index))?;
        }
        self.json.close(b']');
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open<T: Coded>(
        &mut self,
        _: Ty,
        variants: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        value.encode(self, variants.fields[index].ty)
    }

    fn any(&mut self, ty: Ty, value: &Any) -> Result<()> {
        if value.rules().is_some_and(Rules::is_textual) {
            if let Err(refusal) = value.require_family_of(Rules::Jer) {
                return self.placeholder(ty, Untyped::Value(value), refusal);
            }
            let tape = self.parse(value.as_bytes())?;
            self.json.copy(&tape, 0..tape.tokens.len());
        } else {
            self.json.hex(value.as_bytes());
        }
        Ok(())
    }

    fn contained<T: Coded>(&mut self, _: Ty, contained: &'static Field, value: &T) -> Result<()> {
        self.json.open(b'{');
        self.json.member(CONTAINING);
        value.encode(self, contained.ty)?;
        self.json.close(b'}');
        Ok(())
    }
}
