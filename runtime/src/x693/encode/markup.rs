//! PI-OR-COMMENT (X.693 30.3).

use super::Writer;
use crate::codec::Codec;
use crate::xml::write::Sink;
use crate::{Error, Result};

const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];

impl<C: Codec, S: Sink> Writer<'_, C, S> {
    /// Writes comments and processing instructions, whose syntax the compiler has checked.
    pub(super) fn markup(&mut self, mut markup: &str) -> Result<()> {
        while !markup.is_empty() {
            let between = |open, close| markup.strip_prefix(open)?.split_once(close);
            let rest = if let Some((comment, rest)) = between("<!--", "-->") {
                self.sink.comment(comment);
                rest
            } else if let Some((instruction, rest)) = between("<?", "?>") {
                let (target, content) = instruction.split_once(SPACE).unwrap_or((instruction, ""));
                self.sink.instruction(target, content.trim_start_matches(SPACE));
                rest
            } else {
                markup
                    .strip_prefix(SPACE)
                    .ok_or_else(|| Error::inexpressible("PI-OR-COMMENT has text that is neither"))?
            };
            markup = rest;
        }
        Ok(())
    }

    /// Writes the markup that waits for the content of the innermost element to begin.
    #[inline(never)]
    pub(super) fn write_due_markup(&mut self) -> Result<()> {
        let due = core::mem::take(&mut self.state.markup);
        due.into_iter().try_for_each(|markup| self.markup(markup))
    }
}
