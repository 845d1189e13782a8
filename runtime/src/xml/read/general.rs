//! The general way through a document: each tag is taken from the tokenizer.

use super::markup::{self, Kind, Markup};
use super::scope::Space;
use super::{Attribute, Element, Excerpt, Held, Next, Reader, Source, Tag, characters};
use crate::{Error, Result};

impl<'a> Reader<'a> {
    #[inline(never)]
    pub(super) fn tokenize_next(&mut self) -> Result<Next> {
        if let Source::Recording(recording) = self.source {
            return self.next_recorded(recording);
        }
        let start = markup::after_space(self.input, self.offset());
        let (text, end) = characters::read(self.input, start, self.keeps_returns)?;
        if self.is_data(&text) {
            self.go_to(start);
            return Ok(Next::Text);
        }
        self.go_to(end);
        if self.input.get(end + 1) == Some(&b'/') {
            return Ok(Next::End);
        }
        self.tokenize_start(Markup::at(self.input, end)?)?;
        Ok(Next::Start)
    }

    fn tokenize_start(&mut self, markup: Markup<'a>) -> Result<()> {
        self.written.clear();
        let tag = markup.start_tag(|prefix, local, value, offset| {
            let value = characters::attribute_value(value).map_err(|error| error.at(offset))?;
            self.written.push(Attribute { prefix, space: Space::None, local, value, offset });
            Ok(())
        })?;
        let space =
            self.space_of_tag(tag.prefix.as_bytes()).map_err(|error| error.at(markup.start))?;
        let (name, local) = (tag.name.as_bytes(), tag.local.as_bytes());
        let (start, end) = (markup.start, markup.end());
        self.tag = Tag { name, local, space, start, end, is_empty: tag.is_empty };
        self.hold(Held::Start);
        Ok(())
    }

    #[inline(never)]
    pub(super) fn tokenize_end(&mut self, element: Element<'a>) -> Result<()> {
        if let Source::Recording(_) = self.source {
            self.go_to(self.offset() + 1);
            return Ok(());
        }
        let markup = Markup::at(self.input, self.offset())?;
        let name = markup.end_tag()?;
        if markup.kind != Kind::End || name.as_bytes() != element.0 {
            let (expected, found) = (Excerpt(element.0), Excerpt(name.as_bytes()));
            let message = format_args!("expected </{expected}>, found </{found}>");
            return Err(Error::malformed(message).at(markup.start));
        }
        self.go_to(markup.end());
        Ok(())
    }
}
