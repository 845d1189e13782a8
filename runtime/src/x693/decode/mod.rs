//! Reads values from the XML infoset: one decoder for BASIC-XER and EXTENDED-XER, and a comparison
//! with the encoder for CXER.

mod attributes;
mod canonical;
mod choice;
mod decoder;
mod layout;
mod list;
mod place;
mod record;
mod simple;
mod spelling;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

pub(super) use self::canonical::check_untyped;
use self::choice::TypeAttribute;
use self::layout::Layout;
use super::lexical::{former_name, local_name};
use super::{Exer, Xer, encode};
use crate::codec::{Codec, Coded, Context};
use crate::descriptor::{Field, Ty, Xml};
use crate::xml::read::{Name, Path, Reader, read_document};
use crate::{Any, Error, Result, Rules, Unknown};

/// Reads the document at the start of `input` with the rules `C`, and gives its length too.
#[inline]
pub(super) fn from_text<C: Codec, T: Coded>(
    input: &[u8],
    ty: Ty,
    context: &mut Context,
) -> Result<(T, usize)> {
    if const { matches!(C::RULES, Rules::Exer) } {
        return document::<Exer, T>(input, ty, context, C::RULES, Path::Literal);
    }
    let (value, length) = document::<Xer, T>(input, ty, context, C::RULES, Path::Literal)?;
    if const { !matches!(C::RULES, Rules::Cxer) } {
        return Ok((value, length));
    }
    let mut written = Vec::with_capacity(length);
    let faults = context.fault_count();
    let written = C::encode(&value, ty, context, &mut written).map(|()| written);
    let compared = canonical::compare(input, written).or_else(|error| {
        canonical::compare(input, encode::with_former_names::<C, T>(&value, ty, context))
            .or(Err(error))
    });
    context.forget_faults_after(faults);
    compared.map(|length| (value, length))
}

/// Reads a document with the decoder for `C`. What is kept as XML is marked as being in `rules`.
pub(crate) fn document<C: Codec, T: Coded>(
    input: &[u8],
    ty: Ty,
    context: &mut Context,
    rules: Rules,
    path: Path,
) -> Result<(T, usize)> {
    let (options, checkpoint) = (context.options.clone(), context.checkpoint());
    let (mut value, mut budget, faults) = (None, context.budget, context.fault_count());
    let length = read_document(input, &options, &mut budget, path, &mut |reader| {
        context.restore(checkpoint);
        context.forget_faults_after(faults);
        let mut parser = Parser::<C>::new(reader, context, rules);
        value = Some(parser.outermost_value(ty)?);
        Ok(parser.reader.offset())
    });
    context.budget.added = context.budget.added.max(budget.added);
    let length = length?;
    value.map(|value| (value, length)).ok_or_else(|| Error::malformed("there is no element"))
}

/// Reads the element that `reader` is before, with EXTENDED-XER. What is kept of it is XML text
/// whatever the source, and so is marked as being in those rules.
#[cfg(feature = "fi")]
pub(crate) fn extended<T: Coded>(reader: Reader<'_>, ty: Ty, context: &mut Context) -> Result<T> {
    Parser::<Exer>::new(reader, context, Rules::Exer).outermost_value(ty)
}

/// The decoder. `C` says only whether encoding instructions apply.
struct Parser<'a, 'c, C> {
    reader: Reader<'a>,
    context: &'c mut Context,
    rules: Rules,
    given: Given<'a>,
    /// The unknown additions of the open records.
    unknown: Vec<Unknown>,
    /// The indexes of the components that the open SETs have had, where that must be known.
    seen: Vec<usize>,
    /// For each open UNTAGGED type, the depth of its elements and the fields that may follow it.
    followers: Vec<(usize, &'static [Field])>,
    /// One for each open USE-ORDER whose elements have been found.
    layouts: Vec<Layout>,
    /// The namespace name and local name of the USE-QNAME that is being read (X.693 36.3).
    name_parts: [Option<String>; 2],
    type_attribute: TypeAttribute,
    /// The control namespace of the outermost type, which is that of the document (X.693 26.3.2).
    control: &'static str,
    codec: PhantomData<C>,
}

/// What the next value is read from, in place of the content of an element.
#[derive(Clone, Default)]
enum Given<'a> {
    #[default]
    Nothing,
    /// Character data, in which there can be no element.
    Characters(Cow<'a, str>),
    /// For DEFAULT-FOR-EMPTY on a USE-UNION: the index of an alternative, and its character data.
    Alternative(usize, &'static str),
    /// The items of a list that is not written as one.
    Items(Vec<Given<'a>>),
    /// The number of an enumeration item.
    Number(usize),
    /// The value, such as the alternative of a USE-TYPE, is the content of the current element.
    Content,
    /// For USE-ORDER with USE-NIL: the components of the sequence are in any order.
    AnyOrder,
}

impl<'a, 'c, C: Codec> Parser<'a, 'c, C> {
    const IS_EXTENDED: bool = matches!(C::RULES, Rules::Exer);

    #[inline]
    fn new(mut reader: Reader<'a>, context: &'c mut Context, rules: Rules) -> Self {
        reader.keeps_returns = rules == Rules::Cxer;
        Self {
            reader,
            context,
            rules,
            given: Given::Nothing,
            unknown: Vec::new(),
            seen: Vec::new(),
            followers: Vec::new(),
            layouts: Vec::new(),
            name_parts: [None, None],
            type_attribute: TypeAttribute::Unused,
            control: Xml::NONE.control.uri,
            codec: PhantomData,
        }
    }

    #[inline]
    fn outermost_value<T: Coded>(&mut self, ty: Ty) -> Result<T> {
        self.control = ty.xml.control.uri;
        // The documents inside this one spend from the context, and this one from its reader.
        let before = self.reader.budget;
        self.context.budget = before;
        self.context.budget.is_in_document = true;
        let value = self.typed_value(ty);
        self.context.budget.is_in_document = before.is_in_document;
        let copied = self.reader.budget.copied - before.copied;
        match (self.context.budget.copy(copied, &self.context.options), value) {
            (Err(limit), Ok(_)) => Err(limit),
            (_, value) => value,
        }
    }

    /// The instructions in force on `ty`.
    #[inline(always)]
    fn xml(ty: Ty) -> &'static Xml {
        if Self::IS_EXTENDED { ty.xml } else { &Xml::NONE }
    }

    /// The name of the element or attribute for `field`.
    #[inline(always)]
    fn name(field: &Field) -> Name<'static> {
        let xml = Self::xml(field.ty);
        Name::new(xml.namespace.map(|namespace| namespace.uri), local_name(field, xml))
    }

    /// Another name that the element for `field` may have.
    #[inline(always)]
    fn former_name(field: &Field) -> Option<Name<'static>> {
        former_name(field, Self::xml(field.ty)).map(|local| Name::new(None, local))
    }

    /// Whether the next value is read from the content of an element.
    #[inline(always)]
    fn is_in_content(&self) -> bool {
        !Self::IS_EXTENDED || matches!(self.given, Given::Nothing)
    }

    /// Reads the character data of the next value, up to any element in it.
    fn characters(&mut self) -> Result<Cow<'a, str>> {
        match core::mem::take(&mut self.given) {
            Given::Characters(text) => Ok(text),
            _ => self.reader.characters(),
        }
    }

    /// Keeps the element that comes next as XML.
    #[inline(never)]
    fn keep_element(&mut self) -> Result<Any> {
        let offset = self.reader.offset();
        let xml = self.reader.capture()?;
        if xml.strip_prefix('<').is_some_and(|it| it.starts_with(crate::codec::PLACEHOLDER)) {
            return Err(crate::codec::placeholder_in_input().at(offset));
        }
        if self.rules == Rules::Cxer {
            canonical::check_untyped(&xml).map_err(|error| error.moved(|at| offset + at))?;
        }
        Ok(Any::decoded(self.rules, xml.into_bytes().into()))
    }

    /// Keeps an unknown value that is not an element.
    fn keep_text(&self, text: &str) -> Unknown {
        Unknown::new(0, Any::decoded(self.rules, text.as_bytes().into()))
    }
}
