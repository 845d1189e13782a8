//! Finds the components of a SEQUENCE or SET by their tags, and keeps the unknown ones.

use super::Variant;
use super::disorder::NO_FIELD;
use super::header::peek_tag;
use super::reader::{Frame, Reader};
use crate::descriptor::{Field, Shape, Tag, Ty};
use crate::{Error, Extensions, Result, Unknown};

/// How far a SEQUENCE or SET has been read.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub(super) frame: Frame<'a>,
    /// The address of its tag, which is cheaper to note than its offset.
    pub(super) start: usize,
    /// In a SEQUENCE, the next index; in a SET, the rank where the search for a tag starts.
    pub(super) next: usize,
    /// In a SEQUENCE, the index after the last addition that is required and present.
    pub(super) settled: usize,
    /// In a SET, the tag that put the last component in its place.
    pub(super) last: Tag,
    /// How many of the reader's unknown additions belong to enclosing records.
    pub(super) outer_unknown: usize,
}

impl<'a, V: Variant> Reader<'a, V> {
    /// Keeps the next encoding as an unknown addition.
    #[inline(never)]
    pub(super) fn keep_addition(&mut self) -> Result<()> {
        let encoding = self.untyped()?;
        self.unknown.push(Unknown::new(0, encoding));
        Ok(())
    }

    /// Keeps what stands at the insertion point of a SEQUENCE, up to one of the `later` fields.
    #[inline(never)]
    fn keep_additions(
        &mut self,
        shape: &Shape,
        point: usize,
        start: usize,
        settled: usize,
    ) -> Result<()> {
        let (earlier, later) = shape.fields.split_at(point);
        let reachable = later.iter().position(Field::is_mandatory).map_or(later.len(), |at| at + 1);
        let is_later = |tag| later[..reachable].iter().any(|field| field.ty.starts_with(tag));
        // No first addition has the tag of an optional component just before it (X.680 25.6). A
        // required addition that is absent does not stand between them.
        let mut optional = earlier.iter().skip(settled).rev().take_while(|f| !f.is_mandatory());
        if let Some(tag) = self.peek().filter(|&tag| !is_later(tag))
            && let Some(field) = optional.find(|field| has_tag(field.ty, tag))
        {
            let error = Error::malformed("this component is repeated or out of order");
            return Err(self
                .with_hint(self.here(error), start, shape, NO_FIELD)
                .in_field(field.name));
        }
        while self.peek().is_some_and(|tag| !is_later(tag)) {
            self.keep_addition()?;
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn pass_insertion_point(
        &mut self,
        record: Record<'a>,
        shape: &Shape,
        index: usize,
    ) -> Result<()> {
        if !shape.is_set && shape.insertion_point == Some(index) && self.peek().is_some() {
            self.keep_additions(shape, index, record.start, record.settled)?;
        }
        Ok(())
    }

    /// Gives the additions that were kept from `first` on. The sender's order in a SET is no part of
    /// the value (X.690 8.11).
    #[inline(never)]
    pub(super) fn take_additions(&mut self, first: usize, is_set: bool) -> Result<Extensions> {
        let mut additions = self.unknown.split_off(first);
        if is_set {
            let tag = |addition: &Unknown| peek_tag(addition.as_bytes());
            additions.sort_unstable_by_key(tag);
            if !additions.is_sorted_by(|earlier, later| tag(earlier) < tag(later)) {
                return Err(Error::malformed("two components of a SET have one tag"));
            }
        }
        Ok(Extensions::from_vec(additions))
    }

    /// Whether the next tag can only be that of a later alternative of the optional CHOICE at `index`.
    #[inline(never)]
    pub(super) fn is_at_later_alternative(&self, shape: &Shape, index: usize) -> bool {
        let rest = &shape.fields[index..];
        let last = rest.iter().position(Field::is_mandatory).unwrap_or(rest.len());
        let is_claimed = |tag| rest.iter().take(last + 1).any(|field| field.ty.starts_with(tag));
        rest[0].ty.outer_tag() == Tag::NONE
            && !shape.insertion_point.is_some_and(|point| point > index && point <= index + last)
            && self.peek().is_some_and(|tag| !is_claimed(tag))
    }

    /// The field of a SET that follows the last in canonical order, if that is what comes next.
    #[inline(always)]
    pub(super) fn next_in_order(&self, record: &mut Record<'a>, shape: &Shape) -> Option<usize> {
        let index = shape.index_at(record.next);
        let tag = shape.fields.get(index)?.ty.outer_tag();
        if self.peek() != Some(tag) || (V::IS_CANONICAL && tag <= record.last) {
            return None;
        }
        record.last = tag;
        Some(index)
    }

    /// Finds the field of a SET that comes next, keeping unknown additions on the way.
    #[inline(never)]
    pub(super) fn next_in_set(
        &mut self,
        record: &mut Record<'a>,
        shape: &Shape,
    ) -> Result<Option<usize>> {
        while let Some(tag) = self.peek() {
            let matches = |&rank: &usize| has_tag(shape.fields[shape.index_at(rank)].ty, tag);
            let rank = (record.next..shape.fields.len()).chain(0..record.next).find(matches);
            let index = rank.map(|rank| shape.index_at(rank)).or_else(|| takes_any_tag(shape));
            if V::IS_CANONICAL && (index.is_some() || shape.insertion_point.is_some()) {
                let place = match index.map(|index| shape.fields[index].ty.smallest_tag()) {
                    Some(smallest) if V::IS_CER && smallest != Tag::NONE => smallest,
                    _ => tag,
                };
                if place <= core::mem::replace(&mut record.last, place) {
                    return Err(self.here(Error::not_canonical(
                        "the components of a SET are not in order of tag (X.690 9.3, 10.3)",
                    )));
                }
            }
            if index.is_some() {
                return Ok(index);
            }
            match shape.insertion_point {
                Some(_) => self.keep_addition()?,
                None => self.skip_undeclared(tag)?,
            }
        }
        if self.is_done(record.frame) { Ok(None) } else { Err(self.unexpected("a component")) }
    }
}

/// Whether `ty` starts with `tag`, and not merely with any tag.
#[inline(always)]
pub(crate) fn has_tag(ty: Ty, tag: Tag) -> bool {
    match ty.outer_tag() {
        Tag::NONE => ty.alternatives.contains(&tag),
        outer => outer == tag,
    }
}

/// The field that takes the tags that no other has: an untagged open type or extensible CHOICE.
#[inline]
pub(super) fn takes_any_tag(shape: &Shape) -> Option<usize> {
    let open = shape.fields.iter().position(|field| field.ty.smallest_tag() == Tag::NONE);
    open.or_else(|| shape.fields.iter().position(|field| shape.has_later_tags_in(field)))
}
