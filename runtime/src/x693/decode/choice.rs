//! CHOICE, with USE-TYPE and USE-UNION (X.693 17.5, 37, 38).

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::place::Place;
use super::{Given, Parser};
use crate::codec::{Codec, Pick};
use crate::descriptor::{Field, Role, Shape, Ty};
use crate::xml::read::{Excerpt, trim};
use crate::{Error, ErrorKind, Result, Unknown};

/// What a USE-TYPE has made of its type identification attribute, for a USE-UNION in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TypeAttribute {
    Unused,
    /// The one at this offset has named an alternative of the USE-TYPE (X.693 38.2.5).
    Spent(usize),
    /// It has not, and the union is asked whether it names one of its own (X.693 37.3.8).
    Offered,
}

/// Reads the value for a pick, and keeps it.
type Attempt<'r, P> = &'r mut dyn FnMut(&mut P, Pick) -> Result<()>;

impl<'a, C: Codec> Parser<'a, '_, C> {
    /// The alternative that the next element belongs to.
    #[inline(never)]
    pub(super) fn pick(&mut self, shape: &'static Shape) -> Result<Pick> {
        if let Some(index) = self.find_field(shape.fields)? {
            return Ok(Pick::Known(index));
        }
        if shape.insertion_point.is_some() && self.is_at_unknown(&[])? {
            return Ok(Pick::Unknown(Unknown::new(0, self.keep_element()?)));
        }
        let may_be_empty = |field: &Field| {
            matches!(Self::xml(field.ty).role, Role::Untagged { may_be_empty: true, .. })
        };
        let empty = shape.fields.iter().position(may_be_empty);
        empty.map(Pick::Known).ok_or_else(|| self.no_alternative(shape))
    }

    #[cold]
    fn no_alternative(&mut self, shape: &Shape) -> Error {
        let is_element = |field: &Field| matches!(Self::xml(field.ty).role, Role::Element);
        if !(1..=8).contains(&shape.fields.len()) || !shape.fields.iter().all(is_element) {
            return self.reader.unexpected(&"the element of an alternative");
        }
        let names: Vec<String> = shape.fields.iter().map(|it| Self::name(it).to_string()).collect();
        self.reader.unexpected(&names.join(" or "))
    }

    /// Goes to the alternative that has been picked.
    #[inline(always)]
    pub(super) fn enter_alternative(&mut self, field: &Field) -> Result<Place<'a>> {
        if !self.is_in_content() {
            return self.enter_bare_alternative(field.ty);
        }
        // A required addition is not mandatory in a record, but a pick is always there.
        match self.enter(&Field::new(field.name, field.ty), &[])? {
            Some(place) => Ok(place),
            None => Err(self.not_found(field.ty, Self::name(field))),
        }
    }

    #[inline(never)]
    fn enter_bare_alternative(&mut self, ty: Ty) -> Result<Place<'a>> {
        if let Given::Content = self.given {
            self.given = Given::Nothing;
            self.start_content(ty)?;
        }
        Ok(Place::Bare(self.reader.offset()))
    }

    /// The offset of the type identification attribute, and the alternative that it names.
    fn identified(&self, shape: &Shape) -> Option<(usize, Option<usize>)> {
        let attribute = self.control("type")?;
        let index = self
            .reader
            .resolve(trim(&attribute.value))
            .ok()
            .and_then(|name| shape.fields.iter().position(|field| Self::name(field) == name));
        Some((attribute.offset, index))
    }

    /// X.693 37.3.
    #[inline(never)]
    pub(super) fn use_type(&mut self, shape: &Shape, read: Attempt<'_, Self>) -> Result<()> {
        let mut read = |parser: &mut Self, index| {
            parser.given = Given::Content;
            read(parser, Pick::Known(index))
        };
        let Some((offset, index)) = self.identified(shape) else { return read(self, 0) };
        if index.is_none() {
            let (position, checkpoint) = (self.reader.position(), self.context.checkpoint());
            let unions = shape.fields.iter().enumerate().filter(|(_, it)| it.ty.xml.use_union);
            for (index, _) in unions {
                self.type_attribute = TypeAttribute::Offered;
                let result = read(self, index);
                if self.type_attribute != TypeAttribute::Offered {
                    return result;
                }
                self.reader.seek(position);
                self.context.restore(checkpoint);
            }
        }
        self.type_attribute = TypeAttribute::Spent(offset);
        read(self, index.unwrap_or(0))
    }

    /// X.693 38.3.
    #[inline(never)]
    pub(super) fn use_union(
        &mut self,
        ty: Ty,
        shape: &Shape,
        read: Attempt<'_, Self>,
    ) -> Result<()> {
        if let Given::Alternative(index, text) = self.given
            && self.type_attribute != TypeAttribute::Offered
        {
            self.given = Given::Characters(text.into());
            return read(self, Pick::Known(index));
        }
        let is_untagged =
            matches!(ty.xml.role, Role::Untagged { .. }) && !matches!(self.given, Given::Content);
        let is_given = matches!(self.given, Given::Characters(_) | Given::Alternative(..));
        // The items of a LIST may be as many as the attributes, and must not each search those.
        let identified = if is_given || is_untagged { None } else { self.identified(shape) };
        let named = match identified {
            Some((offset, _)) if self.type_attribute == TypeAttribute::Spent(offset) => None,
            identified => identified.and_then(|(_, index)| index),
        };
        if self.type_attribute == TypeAttribute::Offered {
            named.ok_or_else(|| Error::malformed("the type attribute names no alternative"))?;
            self.type_attribute = TypeAttribute::Unused;
        }
        let text = self.characters()?;
        if let Some(index) = named {
            self.given = Given::Characters(text);
            return read(self, Pick::Known(index));
        }
        let (checkpoint, faults) = (self.context.checkpoint(), self.context.fault_count());
        let (was_strict, mut may_be_let_pass) = (self.context.is_strict, false);
        // An alternative that the text suits goes before one in which it has an accepted fault.
        for is_strict in [true, was_strict] {
            for index in 0..shape.fields.len() {
                self.given = Given::Characters(text.clone());
                self.context.is_strict = is_strict;
                let result = read(self, Pick::Known(index));
                self.context.is_strict = was_strict;
                match result {
                    Err(error) if error.kind() != ErrorKind::Limit => {
                        may_be_let_pass |= error.option().is_some();
                    }
                    result => return result,
                }
                self.context.restore(checkpoint);
                self.context.forget_faults_after(faults);
            }
            if was_strict || !may_be_let_pass {
                break;
            }
        }
        self.given = Given::Nothing;
        if shape.insertion_point.is_some() {
            let unknown = self.keep_text(&text);
            return read(self, Pick::Unknown(unknown));
        }
        let found = Excerpt(text.as_bytes());
        Err(Error::malformed(format_args!("\"{found}\" is a value of no alternative of the union")))
    }
}
