//! The items that make up most of a document, ahead of the general path.
//!
//! Each `quick_` method looks at the octets that have arrived. If they are a sound item of its kind,
//! it takes them. If not, it changes nothing and gives `None`, and the general path reads the item
//! or says what is wrong with it. A stream that gives an octet at a time leaves nothing to look at,
//! which is how the tests hold the two paths to the same results.

use super::parser::{Parser, State};
use crate::Result;
use crate::fi::document::Event;
use crate::fi::document::forms::{self, Form};
use crate::fi::document::layer::Span;
use crate::fi::document::spelled::{Spelled, SpelledNames};
use crate::fi::document::tables::{Role, Table};

impl<S> Parser<'_, S> {
    /// The next event, as `wrap` makes it of its offset and itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step<'s, T>(
        &'s mut self,
        names: &'s SpelledNames,
        wrap: impl Fn(usize, Event<'s>) -> T,
    ) -> Result<Option<T>> {
        // Each kind of event has its own way out, so that the caller's `match` folds into this one.
        macro_rules! give {
            ($event:expr) => {
                return Ok(Some(wrap(self.start, $event)))
            };
        }
        if self.state != State::Children {
            match (self.state, self.input.peek(0)) {
                (State::Attributes, Some(first @ ..0x80)) => {
                    if let Some(name) = self.quick_attribute(names, first) {
                        give!({
                            let value = match self.quick_value() {
                                Some(span) => self.tables.own().of(Table::AttributeValue).at(span),
                                None => self.other_value()?,
                            };
                            Event::Attribute { name: name.name(), value }
                        });
                    }
                }
                (State::Attributes, Some(first)) if self.scope.has_attributes() => {
                    self.quick_terminator(first);
                }
                (State::Terminator, _) => {
                    if let Some(name) = self.innermost(names) {
                        self.state = State::Children;
                        self.scope.leave_plain();
                        give!(Event::End(name.name()));
                    }
                }
                _ => {}
            }
        }
        if self.state == State::Children
            && let Some(first) = self.input.peek(0)
        {
            if first < 0x80 {
                if let Some(name) = self.quick_start(names, first) {
                    give!(Event::Start(name.name()));
                }
            } else if first >= 0xC0 {
                if let Some(name) = self.quick_end(names, first) {
                    give!(Event::End(name.name()));
                }
            } else if first >= 0xA0 {
                if let Some(span) = self.quick_text(first) {
                    give!(Event::Text(self.tables.own().of(Table::Chunk).at(span)));
                }
            } else if first & forms::CHUNK_FORMAT == 0 {
                self.take_item(1);
                give!(Event::Text(self.literal_text(first)?));
            }
        }
        self.general_step(names).map(|next| next.map(|(offset, event)| wrap(offset, event)))
    }

    #[inline(never)]
    fn other_value(&mut self) -> Result<&str> {
        let value = self.value(Table::AttributeValue).map_err(|error| self.fail(error))?;
        Ok(self.text_of(Table::AttributeValue, value))
    }

    #[inline(never)]
    fn literal_text(&mut self, first: u8) -> Result<&str> {
        let value = self.utf8_chunk(first).map_err(|error| self.fail(error))?;
        Ok(self.text_of(Table::Chunk, value))
    }

    #[inline(always)]
    fn take_item(&mut self, size: usize) {
        self.start = self.input.offset();
        self.input.skip(size);
    }

    #[inline(always)]
    fn quick_start<'n>(&mut self, names: &'n SpelledNames, first: u8) -> Option<&'n Spelled> {
        let (index, size) = self.input.peek_index(&forms::INDEX_3, first)?;
        let name = names.get(Role::Element, index)?;
        let credit = self.credit.checked_sub(name.length as u64)?;
        self.scope.try_enter(&name.surrogate)?;
        self.credit = credit;
        self.take_item(size);
        if first & forms::HAS_ATTRIBUTES != 0 {
            self.state = State::Attributes;
        }
        Some(name)
    }

    /// Takes the name of an attribute.
    #[inline(always)]
    fn quick_attribute<'n>(&mut self, names: &'n SpelledNames, first: u8) -> Option<&'n Spelled> {
        let (index, size) = self.input.peek_index(&forms::INDEX_2, first)?;
        let name = names.get(Role::Attribute, index)?;
        let credit = self.credit.checked_sub(name.length as u64)?;
        self.scope.try_attribute(&name.surrogate)?;
        self.credit = credit;
        self.take_item(size);
        Some(name)
    }

    #[inline(always)]
    fn quick_value(&mut self) -> Option<Span> {
        let first = self.input.peek(0).filter(|&first| first >= 0x80)?;
        let (span, size) = self.quick_entry(Table::AttributeValue, &forms::INDEX_2, first)?;
        self.input.skip(size);
        Some(span)
    }

    #[inline(always)]
    fn quick_text(&mut self, first: u8) -> Option<Span> {
        let (span, size) = self.quick_entry(Table::Chunk, &forms::INDEX_4, first)?;
        self.take_item(size);
        Some(span)
    }

    /// Pays for the string whose index is ahead, if it is the document's own. Gives the size of the
    /// index too.
    #[inline(always)]
    fn quick_entry(&mut self, table: Table, form: &Form, first: u8) -> Option<(Span, usize)> {
        let (index, size) = self.input.peek_index(form, first)?;
        let span = self.tables.own().of(table).entry(index)?.span;
        self.credit = self.credit.checked_sub(span.length() as u64)?;
        Some((span, size))
    }

    #[inline(always)]
    fn quick_end<'n>(&mut self, names: &'n SpelledNames, first: u8) -> Option<&'n Spelled> {
        let name = self.innermost(names)?;
        self.quick_terminator(first)?;
        self.scope.leave_plain();
        Some(name)
    }

    #[inline(always)]
    fn quick_terminator(&mut self, first: u8) -> Option<()> {
        let is_terminator = matches!(first, forms::END | forms::TWO_ENDS);
        (is_terminator && self.input.offset() != self.after_padding).then(|| {
            self.take_item(1);
            self.pass_terminator(first);
        })
    }

    #[inline(always)]
    fn innermost<'n>(&self, names: &'n SpelledNames) -> Option<&'n Spelled> {
        names.get(Role::Element, self.scope.plain_innermost()?.index)
    }
}
