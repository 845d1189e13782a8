//! A SEQUENCE whose components are not where its type has them: some are out of order, or not
//! declared, or have padded tags.
//!
//! A type asks for its components in textual order, and does not go back. So if options allow such
//! faults, the components are all found beforehand, and then handed out as they are asked for.

use alloc::vec::Vec;

use super::Variant;
use super::header::{self, END_OF_CONTENTS};
use super::reader::{Frame, Reader};
use super::record::has_tag;
use crate::descriptor::{Field, Presence, Shape, Tag};
use crate::options::Leniency;
use crate::{Error, Options, Result};

/// For [`Reader::with_hint`], an error that comes from no component.
pub(super) const NO_FIELD: usize = usize::MAX;

/// A component that has been found, and not yet asked for.
pub(super) struct Pending<'a> {
    /// The `start` of its record.
    record: usize,
    index: usize,
    encoding: &'a [u8],
}

/// [`Reader::put_in_order`]. As a pointer, it is not linked where the options are the defaults.
pub(super) type PutInOrder<'a, V> =
    fn(&mut Reader<'a, V>, usize, Frame<'a>, &Shape) -> Result<Frame<'a>>;

/// One encoding in the contents of a SEQUENCE.
struct Part<'a> {
    encoding: &'a [u8],
    tag: Tag,
    has_padded_tag: bool,
    /// The index of its field, if the type has one for it.
    index: Option<usize>,
    fault: Option<Leniency>,
}

#[inline(always)]
pub(super) fn is_allowed(options: &Options) -> bool {
    options.accept_reordered_components
        | options.accept_undeclared_components
        | options.accept_padded_tags
}

/// The parts of the contents at the start of `rest` and what follows those, if some part has a
/// fault and there is no doubt about which field each belongs to.
fn survey<'a>(mut rest: &'a [u8], shape: &Shape) -> Option<(Vec<Part<'a>>, &'a [u8])> {
    let fields = shape.fields;
    let (mut parts, mut is_taken, mut next) = (Vec::new(), alloc::vec![false; fields.len()], 0);
    let is_taken = is_taken.as_mut_slice();
    let mut is_among_additions = false;
    while !rest.is_empty() && !rest.starts_with(&END_OF_CONTENTS) {
        let ((header, _), after) = (header::read(rest).ok()?, header::skip(rest).ok()?);
        let tag = Some(header.tag).filter(|&tag| tag != Tag::NONE)?;
        let is_due = |index: &usize| !is_taken[*index] && fields[*index].is_mandatory();
        let due = (next..fields.len()).find(is_due);
        let mut reachable =
            (next..due.map_or(fields.len(), |due| due + 1)).filter(|&i| !is_taken[i]);
        let declared = fields.iter().position(|field| declares(field, tag));
        let point =
            shape.insertion_point.filter(|&at| next <= at && due.is_none_or(|due| at <= due));
        // As in strict reading, the first addition of a later version may repeat a tag, but not one
        // that could come here too. The others may have any.
        let is_addition = |point: usize| {
            let is_settled = |i: usize| fields[i].presence == Presence::Required && is_taken[i];
            let is_open = |i: &usize| !fields[*i].is_mandatory() && !is_settled(*i);
            is_among_additions
                || (0..point).rev().take_while(is_open).all(|i| !declares(&fields[i], tag))
        };
        let is_later_alternative = |index: &usize| shape.has_later_tags_in(&fields[*index]);
        let (index, fault) = match reachable.clone().find(|&i| takes(&fields[i], tag)) {
            Some(index) => (Some(index), None),
            None if let Some(point) = point.filter(|&point| is_addition(point))
                && declared.is_none_or(|index| index < point || !fields[index].is_mandatory()) =>
            {
                (next, is_among_additions) = (point, true);
                (None, None)
            }
            None if declared.is_some() => (declared, Some(Leniency::ReorderedComponents)),
            None if let Some(index) = reachable.find(is_later_alternative) => (Some(index), None),
            None if shape.insertion_point.is_some() => (None, Some(Leniency::ReorderedComponents)),
            None => (None, Some(Leniency::UndeclaredComponents)),
        };
        if let Some(index) = index {
            if core::mem::replace(&mut is_taken[index], true) {
                return None;
            }
            next = if fault.is_none() { index + 1 } else { next };
        }
        let encoding = &rest[..rest.len() - after.len()];
        parts.push(Part { encoding, tag, has_padded_tag: header.has_padded_tag, index, fault });
        rest = after;
    }
    let is_whole =
        fields.iter().zip(is_taken).all(|(field, taken)| *taken || !field.is_mandatory());
    let has_fault = parts.iter().any(|part| part.fault.is_some() || part.has_padded_tag);
    (is_whole && has_fault && is_beyond_doubt(&parts, fields)).then_some((parts, rest))
}

/// Whether `field` has `tag`. Every program has the survey, so it is kept small rather than fast.
#[inline(never)]
fn declares(field: &Field, tag: Tag) -> bool {
    has_tag(field.ty, tag)
}

/// Whether `field` has `tag`, or can start with any.
#[inline(never)]
fn takes(field: &Field, tag: Tag) -> bool {
    declares(field, tag) || field.ty.smallest_tag() == Tag::NONE
}

/// Once order counts for nothing, only the tags can tell the components apart.
fn is_beyond_doubt(parts: &[Part<'_>], fields: &[Field]) -> bool {
    let takers = |part: &Part<'_>| fields.iter().filter(|it| takes(it, part.tag)).count();
    parts.iter().all(|part| part.fault != Some(Leniency::ReorderedComponents))
        || parts.iter().all(|part| takers(part) <= 1)
}

impl<'a, V: Variant> Reader<'a, V> {
    /// Finds the components of the SEQUENCE that has just been entered. If they are in disorder, it
    /// leaves nothing to read but what is pending, and gives the frame to go on with.
    #[inline(never)]
    pub(super) fn put_in_order(
        &mut self,
        record: usize,
        frame: Frame<'a>,
        shape: &Shape,
    ) -> Result<Frame<'a>> {
        let Some((parts, rest)) = survey(self.rest, shape) else { return Ok(frame) };
        // Reading in order may yet succeed, and otherwise names the option that is missing.
        if !parts.iter().filter_map(|part| part.fault).all(|fault| self.context.accepts(fault)) {
            return Ok(frame);
        }
        let first = self.pending.len();
        for part in parts {
            self.rest = part.encoding;
            if let Some(leniency) = part.fault {
                let name = part.index.map_or("", |index| shape.fields[index].name);
                let fault = self.here(misplaced(leniency, part.tag)).in_field(name);
                self.context.tolerate(leniency, fault)?;
            }
            match part.index {
                Some(index) => {
                    let place =
                        first + self.pending[first..].partition_point(|it| it.index > index);
                    self.pending.insert(place, Pending { record, index, encoding: part.encoding });
                }
                None if shape.insertion_point.is_some() => self.keep_addition()?,
                None => {}
            }
        }
        self.rest = rest;
        self.leave(frame)?;
        let after = self.rest;
        self.rest = &after[..0];
        Ok(Frame(Some(after)))
    }

    /// Whether a record that has nothing left to read may be in disorder.
    #[inline(always)]
    pub(super) fn may_have_pending(&self) -> bool {
        self.rest.is_empty() && !self.pending.is_empty()
    }

    /// Goes to the component at `index` of the record that starts at `record`, if that is pending.
    #[inline(never)]
    pub(super) fn take_pending(&mut self, record: usize, index: usize) -> bool {
        let pending = self.pending.pop_if(|it| (it.record, it.index) == (record, index));
        pending.map(|it| self.rest = it.encoding).is_some()
    }

    /// Passes over a component of a SET that its type does not declare.
    #[cold]
    pub(super) fn skip_undeclared(&mut self, tag: Tag) -> Result<()> {
        let fault = self.unexpected("a component of the SET");
        let Ok(after) = header::skip(self.rest) else { return Err(fault) };
        let leniency = Leniency::UndeclaredComponents;
        self.context.tolerate(leniency, self.here(misplaced(leniency, tag)))?;
        self.rest = after;
        Ok(())
    }

    /// Gives `error`, from the component at `index` or from the end of `record`, the option that
    /// would have found the components.
    #[cold]
    #[inline(never)]
    pub(super) fn with_hint(
        &self,
        error: Error,
        record: usize,
        shape: &Shape,
        index: usize,
    ) -> Error {
        let hint = || {
            let (parts, _) = survey(self.contents_at(record)?, shape)?;
            let part =
                parts.iter().find(|it| Some(self.input.offset_of(it.encoding)) == error.offset());
            let part = part.filter(|part| part.index != Some(index))?;
            // The components are put in order only if all their faults are accepted.
            let is_refused = |fault: &Leniency| !self.context.options.accepts(*fault);
            let refused = |part: &Part<'_>| part.fault.filter(is_refused);
            let padded = parts.iter().any(|it| it.has_padded_tag).then_some(Leniency::PaddedTags);
            refused(part).or_else(|| parts.iter().find_map(refused)).or(padded.filter(is_refused))
        };
        let is_own = !shape.is_set && error.is_innermost() && error.option().is_none();
        let error = match is_own.then(hint).flatten() {
            Some(leniency) => error.accepted_by(leniency.option()),
            None => error,
        };
        error.in_field(shape.fields.get(index).map_or("", |field| field.name))
    }

    /// The input from the contents of the constructed encoding at `address` to their end, if that
    /// is definite.
    fn contents_at(&self, address: usize) -> Option<&'a [u8]> {
        let offset = address.checked_sub(self.input.0.as_ptr().addr())?;
        let (header, rest) = header::read(self.input.0.get(offset..)?).ok()?;
        header.length.map_or(Some(rest), |length| rest.get(..length))
    }
}

#[cold]
fn misplaced(leniency: Leniency, tag: Tag) -> Error {
    match leniency {
        Leniency::UndeclaredComponents => Error::malformed(format_args!(
            "the type has no component with the tag {}, and no extension marker",
            tag.name()
        )),
        _ => Error::malformed(format_args!(
            "the component with the tag {} is out of order",
            tag.name()
        )),
    }
}
