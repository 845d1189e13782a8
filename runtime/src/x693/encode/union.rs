//! The CHOICE types whose alternatives have no element: USE-TYPE and USE-UNION (X.693 37.3, 38.3).

use alloc::vec;
use alloc::vec::Vec;

use super::Writer;
use super::place::Value;
use crate::codec::{Codec, Context};
use crate::descriptor::{Field, Kind, Shape, Ty};
use crate::xml::read::{is_ncname, is_space};
use crate::xml::write::{Name, Sink, TextSink};
use crate::{Error, Result};

/// An alternative of a CHOICE.
#[derive(Clone, Copy)]
pub(super) struct Chosen {
    shape: &'static Shape,
    index: usize,
}

impl Chosen {
    fn field(self) -> &'static Field {
        &self.shape.fields[self.index]
    }

    fn earlier(self) -> &'static [Field] {
        &self.shape.fields[..self.index]
    }

    /// Whether some decoder might take `text` for an earlier alternative.
    fn is_in_doubt(self, text: &[u8]) -> bool {
        self.earlier().iter().any(|field| might_take(field.ty, text))
    }
}

/// False only where `text` is plainly no value of `ty`, whatever its constraints.
fn might_take(ty: Ty, text: &[u8]) -> bool {
    let word = text.trim_ascii();
    let has_only = |allowed: &[u8]| word.iter().all(|o| o.is_ascii_digit() || allowed.contains(o));
    let is_named = || {
        let identifiers = ty.names.iter().map(|named| named.0);
        identifiers
            .chain(ty.xml.texts.iter().map(|text| text.1))
            .any(|n| n.as_bytes().trim_ascii() == word)
    };
    match ty.kind {
        Kind::Null => word.is_empty(),
        Kind::Boolean => matches!(word, b"true" | b"false" | b"1" | b"0") || is_named(),
        Kind::Integer => !word.is_empty() && has_only(b"+-") || is_named(),
        Kind::Real => matches!(word, b"INF" | b"+INF" | b"-INF" | b"NaN") || has_only(b"+-.eE"),
        Kind::OctetString if !ty.xml.base64 => {
            word.iter().all(|&octet| octet.is_ascii_hexdigit() || is_space(octet))
        }
        _ => true,
    }
}

/// Other texts for the value of `ty` that is written as `text` (X.693 10.2.7, 17.8, 17.9).
fn respelled(ty: Ty, text: &[u8]) -> Vec<Vec<u8>> {
    let padded = match text {
        [b'0'..=b'9', ..] => [b"+0", text].concat(),
        [b'-', digits @ ..] if digits != b"INF" => [b"-0", digits].concat(),
        _ => text.into(),
    };
    let is_whole = text.iter().all(|&octet| octet.is_ascii_digit() || octet == b'-');
    match ty.kind {
        Kind::OctetString if !ty.xml.base64 => vec![text.to_ascii_lowercase()],
        _ if !ty.xml.modified || !ty.xml.texts.is_empty() => vec![],
        Kind::Boolean => vec![if text == b"true" { b"1" } else { b"0" }.into()],
        Kind::Real if is_whole => vec![[text, b".0"].concat(), padded],
        Kind::Integer | Kind::Real => vec![padded],
        _ => vec![],
    }
}

impl<C: Codec, S: Sink> Writer<'_, C, S> {
    #[inline(never)]
    pub(super) fn nameless_alternative(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        index: usize,
        value: &dyn Value<Self>,
    ) -> Result<()> {
        let chosen = Chosen { shape, index };
        let field = chosen.field();
        let result = if ty.xml.use_union {
            // Whoever asked for the characters sees to it that they can be told apart.
            value.write(self, field.ty).map(|()| self.state.chosen = Some(chosen))
        } else if field.ty.xml.use_union {
            self.content(field.ty, value, |writer, _, value| {
                writer.union_in_typed_choice(chosen, value)
            })
        } else {
            self.identify(chosen).and_then(|()| self.content(field.ty, value, Self::typed_union))
        };
        result.map_err(|error| error.in_field(field.name))
    }

    /// Adds the type attribute, which a first alternative does without.
    fn identify(&mut self, chosen: Chosen) -> Result<()> {
        if chosen.index == 0 {
            return Ok(());
        }
        let Name { namespace, local } = Self::name(chosen.field());
        let mut name = Vec::new();
        if let Some(namespace) = namespace {
            name.extend_from_slice(self.sink.prefix(namespace).as_bytes());
            name.push(b':');
        }
        name.extend_from_slice(local.as_bytes());
        self.attribute_text(self.control_name("type"), &name)
    }

    /// The characters of a value and, if it is a USE-UNION that they may not settle, its alternative.
    fn characters_in_doubt(
        &mut self,
        ty: Ty,
        value: &dyn Value<Self>,
    ) -> Result<(Vec<u8>, Option<Chosen>)> {
        let text = self.characters_of(ty, value)?;
        let chosen = self.state.chosen.take();
        let doubt = chosen.filter(|chosen| ty.xml.use_union && chosen.is_in_doubt(&text));
        Ok((text, doubt))
    }

    /// The characters of a value that has no element for a type attribute.
    pub(super) fn bare_characters(&mut self, ty: Ty, value: &dyn Value<Self>) -> Result<Vec<u8>> {
        let (text, doubt) = self.characters_in_doubt(ty, value)?;
        match doubt {
            Some(chosen) => self.unmistakable(chosen, ty, value, text),
            None => Ok(text),
        }
    }

    /// `text`, or else another spelling of its value that is read as `chosen` (X.693 38.2.3).
    fn unmistakable(
        &mut self,
        chosen: Chosen,
        ty: Ty,
        value: &dyn Value<Self>,
        text: Vec<u8>,
    ) -> Result<Vec<u8>> {
        let Err(error) = self.require_read_as(chosen, ty, value, &text) else { return Ok(text) };
        let mut others = respelled(chosen.field().ty, &text).into_iter();
        others.find(|other| self.require_read_as(chosen, ty, value, other).is_ok()).ok_or(error)
    }

    /// Writes a USE-UNION as the content of the element just started.
    pub(super) fn typed_union(&mut self, ty: Ty, value: &dyn Value<Self>) -> Result<()> {
        let (mut text, doubt) = self.characters_in_doubt(ty, value)?;
        match doubt {
            // X.693 38.3.8.
            Some(chosen) if Self::name(chosen.field()).local.is_empty() => {
                text = self.unmistakable(chosen, ty, value, text)?;
            }
            Some(chosen) => self.identify(chosen)?,
            None => {}
        }
        self.characters(&text)
    }

    /// Writes a USE-UNION that is the alternative `outer` of a USE-TYPE. The one type attribute names
    /// the union, or where that is not enough, its alternative (X.693 37.3.8).
    fn union_in_typed_choice(&mut self, outer: Chosen, value: &dyn Value<Self>) -> Result<()> {
        let union = outer.field().ty;
        let (text, doubt) = self.characters_in_doubt(union, value)?;
        let unsettled = doubt.and_then(|inner| {
            Some((inner, self.require_read_as(inner, union, value, &text).err()?))
        });
        match unsettled {
            None => self.identify(outer)?,
            Some((inner, error)) => {
                let name = Self::name(inner.field());
                let has_name = |field: &Field| {
                    let other = Self::name(field);
                    (other.uri(), other.local) == (name.uri(), name.local)
                };
                // X.693 38.2.5 and 38.2.6.
                if name.local.is_empty() || outer.shape.fields.iter().any(has_name) {
                    return Err(error);
                }
                self.identify(inner)?;
            }
        }
        self.characters(&text)
    }

    /// Fails if the decoder takes `text` for an alternative before `chosen` (X.693 38.3.3).
    fn require_read_as(
        &mut self,
        chosen: Chosen,
        ty: Ty,
        value: &dyn Value<Self>,
        text: &[u8],
    ) -> Result<()> {
        let (mut sink, name) = (TextSink::new(Vec::new(), 0), Self::name(&Field::new("", ty)));
        sink.start(name);
        sink.characters(text).map_err(|_| super::simple::foreign_character(text))?;
        sink.end(name);
        // This document lacks the prefixes of the real one, with which the text may be a name.
        let parts = str::from_utf8(text.trim_ascii()).ok().and_then(|text| text.split_once(':'));
        let is_prefixed =
            parts.is_some_and(|(prefix, local)| is_ncname(prefix) && is_ncname(local));
        let mut taker = chosen.earlier().iter().find(|field| is_prefixed && field.ty.xml.use_qname);
        let mut context = Context::new(&self.context.options);
        value.read_back(&sink.finish(), ty, &mut context, &mut |read| {
            if self.characters_of(ty, read).is_ok()
                && let Some(other) = self.state.chosen.take()
            {
                taker = taker.or(chosen.earlier().get(other.index));
            }
        });
        taker.map_or(Ok(()), |taker| {
            Err(Error::inexpressible(format_args!(
                "this value of {} would be read as {}, and no type attribute can say otherwise",
                chosen.field().name,
                taker.name
            )))
        })
    }
}
