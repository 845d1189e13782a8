//! SEQUENCE and SET, and the instructions that give some of their components another job.

use alloc::vec::{self, Vec};

use super::Writer;
use super::place::Value;
use crate::codec::{Codec, Coded, Components, Visitor, defaults_as_in};
use crate::descriptor::{Field, Role, Shape, Ty};
use crate::value::Text;
use crate::x693::lexical::{is_emptiable_group, synthesized};
use crate::xml::write::Sink;
use crate::{Error, Extensions, Result};

/// The texts of an EMBED-VALUES that are yet to be written.
pub(super) struct Embedded {
    texts: vec::IntoIter<Text>,
    /// The depth of the element that they go into.
    depth: usize,
    /// How many have been asked for.
    wanted: usize,
}

/// Is shown each component that has a value, with its index.
type Show<'a, W> = &'a mut dyn FnMut(usize, &dyn Value<W>) -> Result<()>;

/// A record of any type: shows its components in the order of [`Components::visit`].
type Record<'a, W> = &'a dyn Fn(Show<'_, W>) -> Result<()>;

#[inline(always)]
fn is_attribute(field: &Field) -> bool {
    matches!(field.ty.xml.role, Role::Attribute | Role::AnyAttributes(_))
}

impl<C: Codec, S: Sink> Writer<'_, C, S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn write_record(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        components: &impl Components,
        unknown: &Extensions,
    ) -> Result<()> {
        if const { Self::IS_EXTENDED } {
            components.visit(&mut Attributes(self))?;
            if !unknown.is_empty() {
                self.relay_attributes(shape, unknown)?;
            }
            let xml = ty.xml;
            if xml.embed_values | xml.use_order | xml.use_nil | xml.use_qname
                || self.state.order.is_some()
            {
                let record = |show: Show<'_, Self>| components.visit(&mut Erased(show));
                return self.reshaped_record(ty, shape, &record, unknown);
            }
        }
        // A SET is visited in the order of CXER (X.693 9.6). For the textual order, each visit writes
        // one component.
        let is_reordered = !Self::IS_CANONICAL && shape.is_set && !shape.order.is_empty();
        let mut pass = Elements { writer: self, ty, unknown, only: None };
        for index in 0..if is_reordered { shape.fields.len() } else { 1 } {
            pass.only = is_reordered.then_some(index);
            components.visit(&mut pass)?;
        }
        pass.pass_insertion_point(shape, shape.fields.len())?;
        if shape.is_set && matches!(Self::xml(ty).role, Role::Untagged { .. }) {
            self.pass_over(shape.fields.iter().filter(|field| !field.is_mandatory()));
        }
        Ok(())
    }

    /// Whether `field` is left out at its default. A group that is empty could not be written.
    #[inline(always)]
    fn omits_default(field: &Field) -> bool {
        field.default_is_always_absent() || is_emptiable_group(Self::xml(field.ty))
    }

    /// Writes the content of a SEQUENCE with USE-QNAME, EMBED-VALUES, USE-ORDER or USE-NIL.
    #[inline(never)]
    fn reshaped_record(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        record: Record<'_, Self>,
        unknown: &Extensions,
    ) -> Result<()> {
        let xml = ty.xml;
        if xml.use_qname {
            let uri = self.strings_at(shape, record, 0)?.pop();
            let name = self.strings_at(shape, record, 1)?.pop().unwrap_or_default();
            return self.qualified_name(uri.as_ref().map(Text::as_str), name.as_str());
        }
        let first = synthesized(xml);
        let texts = xml.embed_values.then(|| self.strings_at(shape, record, 0)).transpose()?;
        let order = match xml.use_order {
            true => Some(self.strings_at(shape, record, first - 1)?),
            false => self.state.order.take(),
        };
        let mut present = Vec::new();
        record(&mut |index, _| {
            present
                .extend((index >= first && !is_attribute(&shape.fields[index])).then_some(index));
            Ok(())
        })?;
        if xml.use_nil && present.is_empty() {
            if texts.iter().chain(&order).any(|list| !list.is_empty()) {
                return Err(Error::constraint(
                    "a nil value has neither embedded texts nor an order",
                ));
            }
            self.state.is_nil = true;
            self.attribute_text(self.control_name("nil"), b"true")?;
            return self.additions_without_place(ty, unknown);
        }
        let outer = texts.map(|texts| self.begin_embedding(texts));
        if xml.use_nil {
            self.state.order = order;
            self.each_at(shape, record, &present, &mut |writer, index, value| {
                // It has no markup or default of its own (X.693 33.2.3).
                match shape.fields[index].ty {
                    ty if ty.xml.use_union => writer.typed_union(ty, value),
                    ty => value.write(writer, ty),
                }
            })?;
            self.state.order = None;
            self.additions_without_place(ty, unknown)?;
        } else {
            let is_ordered = order.is_none();
            let indexes =
                order.map_or(Ok(present.clone()), |order| arrange(shape, &present, &order))?;
            let point = shape.insertion_point.filter(|_| is_ordered).unwrap_or(usize::MAX);
            let (before, after) = indexes.split_at(indexes.partition_point(|&index| index < point));
            let mut next = first;
            let write = &mut |writer: &mut Self, index, value: &dyn Value<Self>| {
                writer.pass_over(shape.fields.get(next..index).unwrap_or_default());
                next = index + 1;
                writer.instructed_field(shape, index, is_ordered, value)
            };
            self.each_at(shape, record, before, write)?;
            self.relay_additions(ty, shape, unknown)?;
            self.each_at(shape, record, after, write)?;
        }
        outer.map_or(Ok(()), |outer| self.end_embedding(outer))
    }

    /// Runs `write` on the components at `indexes`, in that order.
    #[expect(clippy::type_complexity, reason = "it is a callback, used once")]
    fn each_at(
        &mut self,
        shape: &Shape,
        record: Record<'_, Self>,
        indexes: &[usize],
        write: &mut dyn FnMut(&mut Self, usize, &dyn Value<Self>) -> Result<()>,
    ) -> Result<()> {
        for run in indexes.chunk_by(|a, b| a < b) {
            record(&mut |index, value| match run.binary_search(&index) {
                Ok(_) => {
                    write(self, index, value).map_err(|e| e.in_field(shape.fields[index].name))
                }
                Err(_) => Ok(()),
            })?;
        }
        Ok(())
    }

    fn strings_at(
        &mut self,
        shape: &Shape,
        record: Record<'_, Self>,
        index: usize,
    ) -> Result<Vec<Text>> {
        let mut strings = Vec::new();
        self.each_at(shape, record, &[index], &mut |writer, _, value| {
            strings = writer.strings_of(shape.fields[index].ty, value)?;
            Ok(())
        })?;
        Ok(strings)
    }

    /// Starts to put `texts` around the children of the innermost element (X.693 25.3), and gives
    /// the state to go back to.
    fn begin_embedding(&mut self, texts: Vec<Text>) -> (usize, Option<Embedded>) {
        self.sink.mixed_content();
        let depth = self.state.depth;
        let embedded = Embedded { texts: texts.into_iter(), depth, wanted: 0 };
        (core::mem::replace(&mut self.state.watched, depth), self.state.embedded.replace(embedded))
    }

    /// Writes the next embedded text, if the innermost element has such.
    pub(super) fn write_embedded(&mut self) -> Result<()> {
        let depth = self.state.depth;
        let Some(embedded) = self.state.embedded.as_mut().filter(|e| e.depth == depth) else {
            return Ok(());
        };
        embedded.wanted += 1;
        embedded.texts.next().map_or(Ok(()), |text| self.characters(text.as_bytes()))
    }

    fn end_embedding(&mut self, (watched, outer): (usize, Option<Embedded>)) -> Result<()> {
        let left = self.state.embedded.as_ref().map_or(0, |embedded| embedded.texts.len());
        self.write_embedded()?;
        self.state.watched = watched;
        match core::mem::replace(&mut self.state.embedded, outer) {
            Some(Embedded { wanted, .. }) if left != 1 => Err(Error::constraint(format_args!(
                "EMBED-VALUES needs {wanted} texts here, one more than there are elements"
            ))),
            _ => Ok(()),
        }
    }
}

/// The indexes of the `present` components, in the order of their identifiers in `order`
/// (X.693 35.2.2).
fn arrange(shape: &Shape, present: &[usize], order: &[Text]) -> Result<Vec<usize>> {
    let mut left = present.to_vec();
    let name = |index: usize| shape.fields[index].name;
    let mut indexes = Vec::new();
    for identifier in order {
        let Some(at) = left.iter().position(|&index| name(index) == identifier.as_str()) else {
            return Err(Error::constraint(format_args!(
                "the USE-ORDER list has {identifier} twice, or has it though it is absent"
            )));
        };
        indexes.push(left.remove(at));
    }
    match left.first() {
        Some(&index) => {
            Err(Error::constraint(format_args!("the USE-ORDER list lacks {}", name(index))))
        }
        None => Ok(indexes),
    }
}

/// A visitor that takes a default as any other value: XER writes it out (X.693 9.5).
macro_rules! defaults_are_written {
    () => {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn at_default<T: Coded>(
            &mut self,
            shape: &'static Shape,
            index: usize,
            value: &T,
        ) -> Result<()> {
            if Writer::<C, S>::omits_default(&shape.fields[index]) {
                return self.absent(shape, index);
            }
            self.present(shape, index, value)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn defaulted<T: Coded + PartialEq>(
            &mut self,
            shape: &'static Shape,
            index: usize,
            value: &T,
            default: &T,
        ) -> Result<()> {
            let field = &shape.fields[index];
            if Writer::<C, S>::omits_default(field) && self.is_default(field, value, default)? {
                return self.absent(shape, index);
            }
            self.present(shape, index, value)
        }
    };
}

/// Writes the components that are attributes.
struct Attributes<'w, W>(&'w mut W);

impl<C: Codec, S: Sink> Visitor for Attributes<'_, Writer<'_, C, S>> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, value: &T) -> Result<()> {
        if is_attribute(&shape.fields[index]) {
            self.0.attribute(shape, index, value)
        } else {
            Ok(())
        }
    }

    defaults_are_written!();
}

/// Writes the other components.
struct Elements<'w, W> {
    writer: &'w mut W,
    ty: Ty,
    unknown: &'w Extensions,
    /// The index of the one component to write, if not all.
    only: Option<usize>,
}

impl<C: Codec, S: Sink> Elements<'_, Writer<'_, C, S>> {
    #[inline(always)]
    fn pass_insertion_point(&mut self, shape: &'static Shape, index: usize) -> Result<()> {
        let point = if shape.is_set { Some(shape.fields.len()) } else { shape.insertion_point };
        if point == Some(index) && !self.unknown.is_empty() {
            return self.writer.relay_additions(self.ty, shape, self.unknown);
        }
        Ok(())
    }
}

impl<C: Codec, S: Sink> Visitor for Elements<'_, Writer<'_, C, S>> {
    defaults_as_in!(C);

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, value: &T) -> Result<()> {
        self.pass_insertion_point(shape, index)?;
        if self.only.is_some_and(|only| only != index)
            || Writer::<C, S>::IS_EXTENDED && is_attribute(&shape.fields[index])
        {
            return Ok(());
        }
        self.writer.field(shape, index, !shape.is_set, value)
    }

    #[inline(always)]
    fn absent(&mut self, shape: &'static Shape, index: usize) -> Result<()> {
        self.pass_insertion_point(shape, index)?;
        if !shape.is_set {
            self.writer.pass_over([&shape.fields[index]]);
        }
        Ok(())
    }

    defaults_are_written!();
}

/// Shows each component to a function that does not know its type.
struct Erased<'a, W>(Show<'a, W>);

impl<C: Codec, S: Sink> Visitor for Erased<'_, Writer<'_, C, S>> {
    #[inline]
    fn present<T: Coded>(&mut self, _: &'static Shape, index: usize, value: &T) -> Result<()> {
        (self.0)(index, value)
    }

    defaults_are_written!();
}
