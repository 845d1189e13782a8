//! UNTAGGED groups that can be empty. X.693 32.2.4 keeps them from where their presence or number
//! would be in doubt, but X.694 puts them there. The values that a decoder would mistake are refused.

use super::Writer;
use crate::codec::Codec;
use crate::descriptor::{Field, Presence, Shape};
use crate::x693::lexical::is_emptiable_group;
use crate::xml::write::{Name, Sink};
use crate::{Error, Result};

impl<C: Codec, S: Sink> Writer<'_, C, S> {
    /// Whether `field` is such a group, and no element has begun since there were `before`.
    #[inline(always)]
    fn has_vanished(&self, field: &Field, before: usize) -> bool {
        is_emptiable_group(Self::xml(field.ty)) && self.state.elements == before
    }

    /// Fails if a decoder would not see that the component just written is present.
    #[inline(always)]
    pub(super) fn end_component(&self, field: &Field, before: usize) -> Result<()> {
        if self.has_vanished(field, before) && !matches!(field.presence, Presence::Required) {
            return Err(Error::inexpressible(
                "UNTAGGED leaves nothing of this component, so it would be read as absent",
            ));
        }
        Ok(())
    }

    /// Fails if a decoder would take the alternative just written for an earlier one.
    #[inline(always)]
    pub(super) fn end_alternative(
        &mut self,
        shape: &'static Shape,
        index: usize,
        before: usize,
    ) -> Result<()> {
        let field = &shape.fields[index];
        if !self.has_vanished(field, before) {
            return Ok(());
        }
        self.pass_over(shape.fields);
        let taker = shape.fields[..index].iter().find(|it| is_emptiable_group(it.ty.xml));
        taker.map_or(Ok(()), |taker| {
            Err(Error::inexpressible(format_args!(
                "UNTAGGED leaves nothing of this alternative, so it would be read as {}",
                taker.name
            ))
            .in_field(field.name))
        })
    }

    /// Fails if the element `name` starts an item, and a decoder would add it to the one before.
    #[inline(always)]
    pub(super) fn require_new_item(&self, name: Name<'_>) -> Result<()> {
        if self.state.is_between_items
            && Self::rival_for((name.uri(), name.local), self.state.passed.iter().copied())
                .is_some()
        {
            return Err(Error::inexpressible(format_args!(
                "the element <{}> would be read as a part of the item before it",
                name.local
            )));
        }
        Ok(())
    }
}
