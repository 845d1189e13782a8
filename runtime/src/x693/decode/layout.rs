//! EMBED-VALUES and USE-ORDER (X.693 25, 35): what a look over the children of an element tells.
//!
//! Looking ahead leaves the components to be read as any others are. That matters under USE-NIL,
//! where they belong to a type that knows nothing of these instructions.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::attributes::is_attribute;
use super::{Given, Parser};
use crate::codec::Codec;
use crate::descriptor::{Shape, Ty};
use crate::xml::read::{Next, Position};
use crate::{Error, Result};

/// Where the elements of a sequence are.
pub(super) struct Layout {
    /// In the order of the document.
    children: Vec<Child>,
    end: Position,
}

struct Child {
    index: usize,
    /// How many components that are not attributes come before it in the type.
    rank: usize,
    position: Position,
}

impl<'a, C: Codec> Parser<'a, '_, C> {
    /// The text before, between and after the children of the element.
    pub(super) fn embedded_values(&mut self, ty: Ty) -> Result<Vec<Given<'a>>> {
        if let Some(default) = ty.xml.default_for_empty
            && self.reader.is_exhausted()?
        {
            return Ok(alloc::vec![Given::Characters(Cow::Borrowed(default))]);
        }
        let (start, mut strings) = (self.reader.position(), Vec::new());
        loop {
            strings.push(Given::Characters(self.reader.characters()?));
            if self.reader.peek()? != Next::Start {
                self.reader.seek(start);
                return Ok(strings);
            }
            self.reader.skip_element()?;
        }
    }

    /// Finds the elements of the fields of `shape` from `first` on, and notes their layout.
    pub(super) fn find_layout(&mut self, shape: &Shape, first: usize) -> Result<()> {
        let fields = shape.fields.get(first..).unwrap_or_default();
        let (start, mut children) = (self.reader.position(), Vec::<Child>::new());
        while self.reader.peek()? != Next::End {
            let Some(at) = self.find_field(fields)? else {
                if shape.insertion_point.is_none() || self.reader.peek()? != Next::Start {
                    return Err(self.reader.unexpected(&"a component of the SEQUENCE"));
                }
                self.keep_addition()?;
                continue;
            };
            if children.iter().any(|child| child.index == first + at) {
                let error = Error::malformed("this component occurs twice");
                return Err(error.at(self.reader.offset()).in_field(fields[at].name));
            }
            let rank = fields[..at].iter().filter(|it| !is_attribute(it.ty.xml.role)).count();
            children.push(Child { index: first + at, rank, position: self.reader.position() });
            self.reader.skip_element()?;
        }
        self.layouts.push(Layout { children, end: self.reader.position() });
        self.reader.seek(start);
        Ok(())
    }

    /// Goes to the element of the field at `index` if there is one, and else to the end.
    pub(super) fn seek_component(&mut self, layout: usize, index: usize) -> bool {
        let Some(layout) = self.layouts.get(layout) else { return false };
        let child = layout.children.iter().find(|child| child.index == index);
        self.reader.seek(child.map_or(layout.end, |child| child.position));
        child.is_some()
    }

    /// The items of the list of a USE-ORDER.
    pub(super) fn order(&self, layout: usize) -> Vec<Given<'a>> {
        let children = self.layouts.get(layout).map_or(&[][..], |layout| &layout.children);
        children.iter().map(|child| Given::Number(child.rank)).collect()
    }

    /// Finishes a record that has read from `layout`, or is the USE-ORDER that owns it, or both.
    #[inline(never)]
    pub(super) fn leave_layout(&mut self, layout: usize, has_read: bool, is_owner: bool) {
        if let Some(layout) = self.layouts.get(layout).filter(|_| has_read) {
            self.reader.seek(layout.end);
        }
        if is_owner {
            self.layouts.truncate(layout);
        }
    }
}
