//! SEQUENCE and SET, and the instructions that reshape them.

use core::mem;

use super::attributes::is_attribute;
use super::place::{Place, reachable};
use super::{Given, Parser};
use crate::codec::Codec;
use crate::descriptor::{Field, Role, Shape, Ty};
use crate::options::Leniency;
use crate::x693::lexical::synthesized;
use crate::x693::spelling::expanded_name;
use crate::xml::read::{Next, trim};
use crate::{Error, Extensions, Result, Unknown};

/// How far a SEQUENCE or SET has been read.
#[derive(Clone, Copy)]
pub(super) struct Record {
    ty: Ty,
    /// How many indexes have been given or passed over.
    next: usize,
    /// How many of the parser's unknown additions belong to enclosing records.
    outer_unknown: usize,
    /// As that, for `Parser::seen` in a SET, and otherwise for `Parser::layouts`.
    outer: usize,
    mode: Mode,
}

/// Where the components are.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// Each where its own role puts it.
    Plain,
    /// As that, but the type has instructions for some.
    Instructed,
    /// Nowhere, but for attributes (X.693 33.3.1).
    Nil,
    /// Those that are elements are where the record's layout says.
    Scattered,
    /// In a qualified name.
    Name,
}

impl<'a, C: Codec> Parser<'a, '_, C> {
    #[inline(always)]
    pub(super) fn begin_record(&mut self, ty: Ty, shape: &'static Shape) -> Result<Record> {
        let outer = if shape.is_set { self.seen.len() } else { self.layouts.len() };
        let (outer_unknown, xml) = (self.unknown.len(), Self::xml(ty));
        let is_instructed = xml.embed_values | xml.use_nil | xml.use_order | xml.use_qname;
        let mode = if is_instructed || xml.default_for_empty.is_some() || !self.is_in_content() {
            self.begin_instructed(ty, shape)?
        } else {
            if self.reader.claim_attributes() {
                self.check_attributes(Some(shape))?;
            }
            Mode::Plain
        };
        Ok(Record { ty, next: 0, outer_unknown, outer, mode })
    }

    #[inline(never)]
    fn begin_instructed(&mut self, ty: Ty, shape: &'static Shape) -> Result<Mode> {
        let xml = ty.xml;
        if xml.use_qname {
            let text = self.characters()?;
            let (uri, local) = match expanded_name(&text) {
                Some(default) => default,
                None => self.reader.resolve_owned(trim(&text))?,
            };
            self.name_parts = [uri, Some(local)];
            return Ok(Mode::Name);
        }
        let is_any_order = matches!(mem::take(&mut self.given), Given::AnyOrder);
        if self.reader.claim_attributes() {
            self.check_attributes(Some(shape))?;
        }
        if xml.use_nil && self.is_nil()? {
            return Ok(Mode::Nil);
        }
        if xml.embed_values {
            self.reader.allow_text();
        }
        if is_any_order || xml.use_order && !xml.use_nil {
            self.find_layout(shape, synthesized(ty.xml))?;
            return Ok(Mode::Scattered);
        }
        Ok(Mode::Instructed)
    }

    #[inline(always)]
    pub(super) fn next_index(
        &mut self,
        record: &mut Record,
        shape: &'static Shape,
    ) -> Result<Option<usize>> {
        if !shape.is_set {
            return Ok(Self::next_in_sequence(record, shape.fields.len()));
        }
        if !Self::IS_EXTENDED {
            if let Some(index) = self.find_field_literally(shape.fields) {
                return Ok(Some(index));
            } else if self.reader.is_literally_at_end() {
                return Ok(None);
            }
        }
        self.next_in_set(record, shape)
    }

    /// Textual order, except that the list of a USE-ORDER is known only at the end.
    #[inline]
    fn next_in_sequence(record: &mut Record, count: usize) -> Option<usize> {
        let (xml, step) = (Self::xml(record.ty), record.next);
        let order = if xml.use_order { usize::from(xml.embed_values) } else { count };
        record.next += 1;
        match step {
            _ if step >= count => None,
            _ if step < order => Some(step),
            _ if step + 1 < count => Some(step + 1),
            _ => Some(order),
        }
    }

    /// Attributes, then elements as they come, then what is UNTAGGED and has no element.
    #[inline(never)]
    fn next_in_set(&mut self, record: &mut Record, shape: &'static Shape) -> Result<Option<usize>> {
        let (fields, role) = (shape.fields, |field: &Field| Self::xml(field.ty).role);
        while let Some(field) = fields.get(record.next) {
            record.next += 1;
            if is_attribute(role(field)) {
                return Ok(Some(record.next - 1));
            }
        }
        let mut found = self.find_field(fields)?;
        while found.is_none() && shape.insertion_point.is_some() && self.is_at_unknown(&[])? {
            self.keep_addition()?;
            found = self.find_field(fields)?;
        }
        if found.is_none() && self.skip_undeclared(record.ty, shape)? {
            found = self.find_field(fields)?;
        }
        let is_untagged = matches!(Self::xml(record.ty).role, Role::Untagged { .. });
        if found.is_none() && !is_untagged && self.reader.peek()? != Next::End {
            return Err(self.reader.unexpected(&"a component of the SET"));
        }
        if !Self::IS_EXTENDED {
            return Ok(found);
        }
        let seen = self.seen.get(record.outer..).unwrap_or_default();
        let is_due = |&index: &usize| {
            matches!(role(&fields[index]), Role::Untagged { may_be_empty: true, .. })
                && fields[index].is_mandatory()
                && !seen.contains(&index)
        };
        // Without tags, a component that comes again starts the next value.
        let found = found.filter(|index| !is_untagged || !seen.contains(index));
        let index = found.or_else(|| (0..fields.len()).find(is_due));
        self.seen.extend(index);
        Ok(index)
    }

    /// Goes to the component at `index`, if it is present.
    #[inline(always)]
    pub(super) fn enter_component(
        &mut self,
        record: &Record,
        shape: &'static Shape,
        index: usize,
    ) -> Result<Option<Place<'a>>> {
        let field = &shape.fields[index];
        if const { Self::IS_EXTENDED }
            && (record.mode != Mode::Plain || !matches!(field.ty.xml.role, Role::Element))
        {
            return self.enter_instructed_component(*record, shape, index);
        }
        self.pass_insertion_point(shape, index)?;
        match self.enter(field, &[]).map_err(|error| error.in_field(field.name))? {
            None if field.is_mandatory() || self.context.options.accept_undeclared_components => {
                self.enter_after_undeclared(record.ty, shape, field)
            }
            place => Ok(place),
        }
    }

    #[inline(never)]
    fn enter_after_undeclared(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        field: &Field,
    ) -> Result<Option<Place<'a>>> {
        if !self.skip_undeclared(ty, shape)? {
            return Ok(None);
        }
        self.enter(field, &[]).map_err(|error| error.in_field(field.name))
    }

    /// Passes over the elements that come next and that a type without an extension marker does not
    /// declare, and tells whether there were any.
    #[inline(never)]
    fn skip_undeclared(&mut self, ty: Ty, shape: &Shape) -> Result<bool> {
        // Without an element of its own, a type cannot know which elements are meant for it.
        let is_untagged = matches!(Self::xml(ty).role, Role::Untagged { .. });
        let may_skip = shape.insertion_point.is_none()
            && !is_untagged
            && !shape.fields.iter().any(Self::is_bare_text);
        let mut has_skipped = false;
        while may_skip && self.is_at_unknown(shape.fields)? {
            let fault = self.reader.unexpected(&"a component that the type declares");
            self.context.tolerate(Leniency::UndeclaredComponents, fault)?;
            self.reader.capture()?;
            has_skipped = true;
        }
        Ok(has_skipped)
    }

    #[inline(never)]
    fn enter_instructed_component(
        &mut self,
        record: Record,
        shape: &'static Shape,
        index: usize,
    ) -> Result<Option<Place<'a>>> {
        if Self::has_additions_in_place(&record) {
            self.pass_insertion_point(shape, index)?;
        }
        let field = &shape.fields[index];
        self.find_component(record, shape, index).map_err(|error| error.in_field(field.name))
    }

    fn find_component(
        &mut self,
        Record { ty, mode, outer, .. }: Record,
        shape: &'static Shape,
        index: usize,
    ) -> Result<Option<Place<'a>>> {
        let (field, offset) = (&shape.fields[index], self.reader.offset());
        if mode == Mode::Name {
            let part = self.name_parts.get_mut(index).and_then(Option::take);
            return Ok(part.map(|part| self.give(Given::Characters(part.into()), offset)));
        }
        if index < synthesized(ty.xml) {
            let items = match mode {
                Mode::Nil => alloc::vec![],
                _ if index == 0 && ty.xml.embed_values => self.embedded_values(ty)?,
                _ => self.order(outer),
            };
            return Ok(Some(self.give(Given::Items(items), offset)));
        }
        if is_attribute(field.ty.xml.role) {
            return self.enter_attribute(shape.fields, field);
        }
        match mode {
            Mode::Nil => return Ok(None),
            Mode::Scattered if !self.seek_component(outer, index) => return Ok(None),
            Mode::Instructed if ty.xml.use_nil || Self::is_bare_text(field) => {
                if ty.xml.use_order {
                    self.given = Given::AnyOrder;
                } else if !ty.xml.embed_values {
                    self.give_default(ty)?;
                }
                return Ok(Some(Place::Bare(offset)));
            }
            _ => {}
        }
        let later = shape.fields.get(index + 1..).unwrap_or_default();
        self.enter(field, if shape.is_set { shape.fields } else { reachable(later) })
    }

    /// Whether unknown elements are to be found at the insertion point.
    #[inline(always)]
    fn has_additions_in_place(record: &Record) -> bool {
        !Self::IS_EXTENDED
            || record.mode == Mode::Plain
            || record.mode == Mode::Instructed && !record.ty.xml.use_nil
    }

    #[inline(always)]
    fn pass_insertion_point(&mut self, shape: &'static Shape, index: usize) -> Result<()> {
        if !shape.is_set
            && shape.insertion_point == Some(index)
            && !self.reader.is_literally_at_end()
        {
            self.keep_additions(shape.fields, index)?;
        }
        Ok(())
    }

    /// Keeps what stands at the insertion point of a SEQUENCE (X.693 8.6.2).
    #[inline(never)]
    fn keep_additions(&mut self, fields: &'static [Field], point: usize) -> Result<()> {
        let (earlier, later) = fields.split_at(point);
        // Looking for an element would pass white space that is data.
        if later.iter().any(Self::is_bare_text) {
            return Ok(());
        }
        while self.is_at_unknown(later)? {
            if let Some(field) = self.find_field(earlier)?.and_then(|index| earlier.get(index)) {
                let error = Error::malformed("this component is repeated or out of order");
                return Err(error.at(self.reader.offset()).in_field(field.name));
            }
            self.keep_addition()?;
        }
        Ok(())
    }

    fn is_bare_text(field: &Field) -> bool {
        let xml = Self::xml(field.ty);
        xml.is_text && matches!(xml.role, Role::Untagged { .. })
    }

    pub(super) fn keep_addition(&mut self) -> Result<()> {
        let element = self.keep_element()?;
        self.unknown.push(Unknown::new(0, element));
        Ok(())
    }

    #[inline(always)]
    pub(super) fn end_record(
        &mut self,
        record: Record,
        shape: &'static Shape,
    ) -> Result<Extensions> {
        if Self::has_additions_in_place(&record) {
            self.pass_insertion_point(shape, shape.fields.len())?;
            if shape.insertion_point.is_none() && !self.reader.is_literally_at_end() {
                self.skip_undeclared(record.ty, shape)?;
            }
        }
        if Self::IS_EXTENDED && shape.is_set {
            self.seen.truncate(record.outer);
        } else if Self::IS_EXTENDED && record.mode != Mode::Plain {
            self.leave_layout(
                record.outer,
                record.mode == Mode::Scattered,
                record.ty.xml.use_order,
            );
        }
        if shape.insertion_point.is_none() || self.unknown.len() <= record.outer_unknown {
            return Ok(Extensions::new());
        }
        Ok(Extensions::from_vec(self.unknown.split_off(record.outer_unknown)))
    }
}
