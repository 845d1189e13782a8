//! The sink that writes XML text.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::buffer::Buffer;
use super::escape::{self, Place};
use super::prefixes::Prefixes;
use super::recent::Recent;
use super::{ForeignCharacter, Name, Namespace, Sink};

/// Writes a document in UTF-8, without a prolog.
///
/// A start tag is written whole at once, and opened again for an attribute or to become an
/// empty-element tag. So there is no state to look at before most items.
#[derive(Debug)]
pub(crate) struct TextSink {
    output: Buffer,
    /// Where the latest start tag ends.
    tag_end: usize,
    /// Whether `depth` is counted, which is needed once there is layout or a namespace.
    is_tracking: bool,
    /// How many elements are open, from the one in which counting began, less `uncounted`.
    depth: usize,
    /// Set only where there is no layout.
    recent: Recent,
    /// How many of the innermost elements are in the `recent` namespace and declare nothing, so
    /// that to end them is only to write a tag.
    uncounted: usize,
    /// Most documents have no namespace.
    prefixes: Option<Box<Prefixes>>,
    /// Spaces for each level; 0 for no layout.
    indent: usize,
    /// The depth of the outermost element with mixed content, within which there is no layout.
    mixed_from: Option<usize>,
    /// Whether the innermost element has a child on a line of its own.
    has_lines: bool,
}

impl TextSink {
    /// Appends to `output`. With an `indent`, each element starts a line.
    #[inline]
    pub(crate) fn new(output: Vec<u8>, indent: u8) -> Self {
        Self {
            output: Buffer::new(output),
            tag_end: usize::MAX,
            is_tracking: indent > 0,
            depth: 0,
            recent: Recent::default(),
            uncounted: 0,
            prefixes: None,
            indent: indent.into(),
            mixed_from: None,
            has_lines: false,
        }
    }

    /// Gives back the output. A document with layout ends its last line.
    #[inline]
    pub(crate) fn finish(mut self) -> Vec<u8> {
        if self.indent > 0 {
            self.output.put(b"\n");
        }
        self.output.into_vec()
    }

    /// Where the next item will start.
    pub(crate) fn position(&self) -> usize {
        self.output.len()
    }

    /// Puts the pieces that start at these ascending positions into the order of their characters.
    pub(crate) fn sort(&mut self, starts: &[usize]) {
        let Some(&first) = starts.first() else { return };
        let written = self.output.since(first).to_vec();
        let ends = starts.iter().skip(1).map(|end| end - first).chain([written.len()]);
        let mut pieces: Vec<_> =
            starts.iter().zip(ends).map(|(start, end)| &written[start - first..end]).collect();
        pieces.sort_unstable();
        self.output.truncate(first);
        pieces.iter().for_each(|piece| self.output.put(piece));
    }

    /// Adds a carriage return as itself, which other XML readers take for a line feed.
    pub(crate) fn carriage_return(&mut self) {
        self.output.put(b"\r");
    }

    fn has_layout(&self) -> bool {
        self.indent > 0 && self.mixed_from.is_none()
    }

    fn new_line(&mut self) {
        self.output.put(b"\n");
        self.output.room(self.depth * self.indent).fill(b' ');
    }

    /// Goes to the line of a child, if there is layout.
    fn place_child(&mut self) {
        if self.has_layout() && self.output.has_grown() {
            self.new_line();
        }
    }

    /// Makes `depth` that of the innermost element.
    fn count_all(&mut self) {
        self.depth += core::mem::take(&mut self.uncounted);
    }

    /// Writes a name whose namespace is in scope.
    fn name(&mut self, before: &[u8], name: Name<'_>) {
        self.output.put(before);
        if let Some(namespace) = name.namespace {
            let (prefix, _) = self.prefixes.get_or_insert_default().bind(namespace, self.depth);
            self.output.enclose(b"", prefix, b":");
        }
        self.output.put(name.local.as_bytes());
    }

    fn declare(&mut self, namespace: Namespace<'_>) {
        self.output.enclose(
            b" xmlns:",
            self.prefixes.get_or_insert_default().bind(namespace, self.depth).0,
            b"=\"",
        );
        let written = escape::write(&mut self.output, namespace.uri.as_bytes(), Place::Attribute);
        debug_assert!(written.is_ok(), "a namespace name is checked where it comes from");
        self.output.put(b"\"");
    }

    /// Takes the `>` off the start tag just written.
    #[inline(always)]
    fn reopen_tag(&mut self) {
        debug_assert!(self.is_empty());
        self.output.truncate(self.output.len() - 1);
    }

    #[inline(always)]
    fn close_tag(&mut self) {
        self.output.put(b">");
        self.tag_end = self.output.len();
    }

    /// The name comes in parts. Given whole it would need an address, and the caller's would stop
    /// being a constant.
    #[inline(never)]
    fn start_tracked(&mut self, local: &str, uri: Option<&str>, prefix: Option<&str>) {
        self.count_all();
        self.place_child();
        (self.is_tracking, self.has_lines) = (true, false);
        self.depth += 1;
        if let Some(namespace) = uri.map(|uri| Namespace { uri, prefix }) {
            let (prefix, is_new) =
                self.prefixes.get_or_insert_default().bind(namespace, self.depth);
            if self.indent == 0 {
                self.recent.set(namespace.uri, prefix);
            }
            self.output.enclose(b"<", prefix, b":");
            self.output.put(local.as_bytes());
            if is_new {
                self.declare(namespace);
            }
        } else {
            self.output.enclose(b"<", local, b"");
        }
        self.close_tag();
    }

    #[inline(never)]
    fn end_fully(&mut self, local: &str, uri: Option<&str>) {
        self.count_all();
        if self.is_empty() {
            self.reopen_tag();
            self.output.put(b"/>");
        } else {
            if self.has_lines && self.has_layout() {
                self.depth -= 1;
                self.new_line();
                self.depth += 1;
            }
            let namespace = uri.map(|uri| Namespace { uri, prefix: None });
            self.name(b"</", Name { namespace, local });
            self.output.put(b">");
        }
        if self.is_tracking {
            if self.prefixes.as_mut().is_some_and(|it| it.leave(self.depth)) || self.depth == 1 {
                self.recent.clear();
            }
            self.mixed_from.take_if(|from| *from == self.depth);
            self.depth -= 1;
            (self.is_tracking, self.has_lines) = (self.depth > 0 || self.indent > 0, true);
        }
    }
}

impl Sink for TextSink {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start(&mut self, name: Name<'static>) {
        match name.namespace {
            None if !self.is_tracking => self.output.enclose(b"<", name.local, b">"),
            None => self.start_tracked(name.local, None, None),
            Some(Namespace { uri, .. }) if self.recent.is(uri) => {
                self.uncounted += 1;
                self.recent.write_tag(&mut self.output, b"<", name.local);
            }
            Some(Namespace { uri, prefix }) => self.start_tracked(name.local, Some(uri), prefix),
        }
        self.tag_end = self.output.len();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn end(&mut self, name: Name<'_>) {
        match name.uri() {
            None if !self.is_tracking && !self.is_empty() => {
                self.output.enclose(b"</", name.local, b">")
            }
            Some(_) if self.uncounted > 0 && !self.is_empty() => {
                self.uncounted -= 1;
                self.recent.write_tag(&mut self.output, b"</", name.local);
            }
            uri => self.end_fully(name.local, uri),
        }
    }

    fn attribute(&mut self, name: Name<'_>, utf8: &[u8]) -> Result<(), ForeignCharacter> {
        if let Some(namespace) = name.namespace {
            self.prefix(namespace);
        }
        self.reopen_tag();
        self.name(b" ", name);
        self.output.put(b"=\"");
        escape::write(&mut self.output, utf8, Place::Attribute)?;
        self.output.put(b"\"");
        self.close_tag();
        Ok(())
    }

    fn prefix(&mut self, namespace: Namespace<'_>) -> &str {
        self.count_all();
        if !self.is_tracking {
            (self.is_tracking, self.depth) = (true, 1);
        }
        if self.prefixes.get_or_insert_default().bind(namespace, self.depth).1 {
            self.reopen_tag();
            self.declare(namespace);
            self.close_tag();
        }
        self.prefixes.get_or_insert_default().bind(namespace, self.depth).0
    }

    fn prefixes(&mut self) -> &mut Prefixes {
        self.prefixes.get_or_insert_default()
    }

    #[inline]
    fn characters(&mut self, utf8: &[u8]) -> Result<(), ForeignCharacter> {
        escape::write(&mut self.output, utf8, Place::Content)
    }

    fn comment(&mut self, content: &str) {
        self.output.enclose(b"<!--", content, b"-->");
    }

    fn instruction(&mut self, target: &str, content: &str) {
        self.output.enclose(b"<?", target, if content.is_empty() { b"" } else { b" " });
        self.output.enclose(b"", content, b"?>");
    }

    fn relay(&mut self, xml: &str) {
        self.place_child();
        self.output.put(xml.as_bytes());
        self.has_lines = true;
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.tag_end == self.output.len()
    }

    #[inline(always)]
    fn token(&mut self, ascii: &[u8]) {
        self.output.put(ascii);
    }

    #[inline(always)]
    fn symbol(&mut self, local: &str) {
        self.output.enclose(b"<", local, b"/>");
    }

    fn mixed_content(&mut self) {
        if self.indent > 0 {
            self.mixed_from.get_or_insert(self.depth);
        }
    }

    #[inline(always)]
    fn as_text(&mut self) -> Option<&mut TextSink> {
        Some(self)
    }
}
