//! Schema-driven SEQUENCE and SET values.

use asn1c_rs_runtime::__private::{
    self as rt, Components, Context, Decoder, Encoder, Reader, Result, Site, Ty, Visitor,
};
use asn1c_rs_runtime::{Error, ErrorKind, Extensions};

use super::link::{Body, Node, Record, Table};
use super::value::mismatch;
use crate::model::Value;

type Slots = Vec<Option<Value>>;

impl Record {
    pub(super) fn encode(
        &'static self,
        encoder: &mut impl Encoder,
        ty: Ty,
        slots: &[Option<Value>],
        unknown: &Extensions,
    ) -> Result<()> {
        if slots.len() != self.shape.fields.len() {
            return Err(mismatch(ty));
        }
        let components = Filled { record: self, slots };
        rt::check_groups(&components)?;
        let scope = encoder.context().checkpoint();
        self.select_all(slots, encoder.context());
        encoder.record(ty, self.shape, &components, unknown)?;
        encoder.context().restore(scope);
        Ok(())
    }

    pub(super) fn decode(&'static self, decoder: &mut impl Decoder, ty: Ty) -> Result<Value> {
        let scope = decoder.context().checkpoint();
        if self.needs_preview {
            self.select_all(&[], decoder.context());
            if let Some((draft, _)) = rt::preview(decoder, |decoder| self.read(decoder, ty))? {
                self.select_all(&draft, decoder.context());
            }
        }
        let (slots, unknown) = self.read(decoder, ty)?;
        decoder.context().restore(scope);
        rt::check_groups(&Filled { record: self, slots: &slots })?;
        Ok(Value::Record(slots, unknown))
    }

    fn read(&'static self, decoder: &mut impl Decoder, ty: Ty) -> Result<(Slots, Extensions)> {
        decoder.context().count_memory(self.shape.fields.len() * size_of::<Option<Value>>())?;
        let mut slots: Slots = self.shape.fields.iter().map(|_| None).collect();
        let mut reader = Reader::begin(decoder, ty, self.shape)?;
        while !self.is_read_in_order
            && let Some(index) = reader.pending()?
        {
            reader.fill(index, &mut slots[index])?;
        }
        for (index, field) in self.shape.fields.iter().enumerate() {
            for table in &self.relations {
                if table.relation.holder == index && !self.needs_preview {
                    self.select(table, &slots, reader.context());
                }
            }
            let slot = match (self.is_read_in_order, field.is_mandatory()) {
                (true, true) => Some(reader.required(index)?),
                (true, false) => reader.optional(index)?,
                (false, true) => Some(reader.filled(index, slots[index].take())?),
                (false, false) => slots[index].take(),
            };
            slots[index] = match self.default(index) {
                Some(default) => {
                    reader.check_default(index, slot.as_ref(), default)?;
                    // Another form of the default is kept as it came, as in generated code.
                    slot.filter(|value| value != default)
                }
                None => slot,
            };
        }
        Ok((slots, reader.end()?))
    }

    fn select_all(&'static self, slots: &[Option<Value>], context: &mut Context) {
        self.relations.iter().for_each(|table| self.select(table, slots, context));
    }

    fn select(&'static self, table: &Table, slots: &[Option<Value>], context: &mut Context) {
        let Table { relation, rows } = table;
        let keys: Vec<_> = relation.keys.iter().map(|path| self.key(slots, path)).collect();
        let row = relation.rows.iter().zip(rows).find_map(|(row, linked)| {
            linked.filter(|_| row.keys.iter().map(Some).eq(keys.iter().copied()))
        });
        context.select_row(Site::Index(relation.open.0), row);
    }

    /// The value at the end of `path`, if each step of it is present.
    fn key<'v>(&'static self, slots: &'v [Option<Value>], path: &[usize]) -> Option<&'v Value> {
        let (&first, rest) = path.split_first()?;
        let mut value = self.component(slots, first)?;
        let mut ty = self.shape.fields[first].ty;
        for &index in rest {
            (value, ty) = match (Node::of(ty).body(), value) {
                (Body::Record(record), Value::Record(slots, _)) => {
                    (record.component(slots, index)?, record.shape.fields[index].ty)
                }
                (Body::Choice(shape), Value::Choice(chosen, value)) if *chosen == index => {
                    (&**value, shape.fields[index].ty)
                }
                _ => return None,
            };
        }
        Some(value)
    }

    fn component<'v>(&'static self, slots: &'v [Option<Value>], index: usize) -> Option<&'v Value> {
        slots.get(index)?.as_ref().or(self.default(index))
    }
}

struct Filled<'a> {
    record: &'static Record,
    slots: &'a [Option<Value>],
}

impl Components for Filled<'_> {
    fn visit(&self, visitor: &mut impl Visitor) -> Result<()> {
        let shape = self.record.shape;
        for &index in &self.record.visiting_order {
            let field = &shape.fields[index];
            match (&self.slots[index], self.record.default(index)) {
                (Some(value), Some(default)) => visitor.defaulted(shape, index, value, default)?,
                (None, Some(default)) => visitor.at_default(shape, index, default)?,
                (None, None) if field.is_mandatory() => {
                    let message = format_args!("the component {} is missing", field.name);
                    return Err(Error::new(ErrorKind::Constraint, message));
                }
                (slot, None) => visitor.optional(shape, index, slot)?,
            }
        }
        Ok(())
    }
}
