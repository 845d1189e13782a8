//! Turns values into the items of an XML infoset (X.693 8, 9 and 17 to 39).
//!
//! A plain element is written by inlined code, in which constant descriptors fold. Where an
//! instruction changes the structure, the value goes on as a [`Value`] to code that exists once.

mod encoder;
mod group;
mod markup;
mod parse;
mod place;
mod record;
mod relay;
mod simple;
mod union;
mod wildcard;

use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;

use self::place::Value;
use self::record::Embedded;
use self::union::Chosen;
use self::wildcard::Slot;
use super::lexical::local_name;
use crate::codec::{Codec, Coded, Context};
use crate::descriptor::{self, Field, Ty, Xml};
use crate::value::Text;
use crate::xml::write::{Name, Namespace, Sink, TextSink};
use crate::{Result, Rules};

/// Appends the document for `value` to `output`, as XML text.
#[inline]
pub(super) fn to_text<C: Codec, T: Coded>(
    value: &T,
    ty: Ty,
    context: &mut Context,
    output: &mut Vec<u8>,
) -> Result<()> {
    let indent = if C::RULES.is_canonical() { 0 } else { context.options.indent };
    let (start, mut reserved) = (output.len(), Vec::new());
    loop {
        let sink = TextSink::new(core::mem::take(output), indent);
        let mut writer = Writer::<C, _>::new(sink, context);
        let stands = writer.document(ty, value, &mut reserved);
        *output = writer.sink.finish();
        if stands? {
            return Ok(());
        }
        output.truncate(start);
    }
}

/// The canonical text of `value` with the names that release 0.1.0 gave to items of NULL, and to
/// types whose names begin with `XML`.
#[cold]
pub(super) fn with_former_names<C: Codec, T: Coded>(
    value: &T,
    ty: Ty,
    context: &mut Context,
) -> Result<Vec<u8>> {
    let mut writer = Writer::<C, _>::new(TextSink::new(Vec::new(), 0), context);
    writer.has_former_names = true;
    writer.typed_value(ty, value)?;
    Ok(writer.sink.finish())
}

/// An encoder with the rules `C`, whose items go to `S`.
pub(crate) struct Writer<'a, C, S> {
    pub(crate) sink: S,
    context: &'a mut Context,
    state: State,
    /// See [`with_former_names`].
    has_former_names: bool,
    codec: PhantomData<C>,
}

/// What EXTENDED-XER carries from one value to another. The other rules never touch it.
#[derive(Default)]
struct State {
    target: Target,
    /// The control namespace of the outermost type, which is that of the document (X.693 26.3.2).
    control: Option<descriptor::Namespace>,
    /// How many elements are open.
    depth: usize,
    /// The depth at which something may be due before the next child, or `usize::MAX`.
    watched: usize,
    /// BEFORE-VALUE markup, which waits until the start tag has all its attributes.
    markup: Vec<&'static str>,
    /// EMBED-VALUES: the texts still to go between the children of the watched element.
    embedded: Option<Embedded>,
    /// USE-ORDER with USE-NIL: the order for the record that comes next.
    order: Option<Vec<Text>>,
    /// Whether the latest USE-NIL value was nil.
    is_nil: bool,
    /// The alternative of the latest USE-UNION value.
    chosen: Option<Chosen>,
    /// The enclosing components that have neither a name nor a fixed position, innermost last.
    slots: Vec<Slot>,
    /// The fields that a decoder looks for in vain between the latest tag and here.
    passed: Vec<&'static Field>,
    /// Whether a decoder drops white space around the latest content.
    is_trimmed: bool,
    /// Whether the outermost type is a string or an open type, whose UNTAGGED is ignored there
    /// (X.693 32.3.1).
    is_string_document: bool,
    /// What looks like a prefix in the XML that has been passed on, and is not declared there.
    undeclared: Vec<String>,
    /// Whether the next element is the first of an UNTAGGED item that follows another.
    is_between_items: bool,
    /// How many elements have begun, modulo the range.
    elements: usize,
}

/// Where the values without components go.
#[derive(Default)]
enum Target {
    /// To the sink, as the content of an element.
    #[default]
    Content,
    /// Into character data without tags, for an attribute, a LIST item or a USE-UNION.
    Characters(Vec<u8>),
    /// Into a list: integers that fit, or booleans as 0 and 1.
    Numbers(Vec<i64>),
    /// Into a list: strings, or the identifiers of enumeration items.
    Strings(Vec<Text>),
}

impl<'a, C: Codec, S: Sink> Writer<'a, C, S> {
    const IS_EXTENDED: bool = matches!(C::RULES.family(), Rules::Exer);
    const IS_CANONICAL: bool = C::RULES.is_canonical();

    /// An encoder for one document, which [`Self::document`] writes.
    #[inline]
    pub(crate) fn new(sink: S, context: &'a mut Context) -> Self {
        let state = State { watched: usize::MAX, ..State::default() };
        Self { sink, context, state, has_former_names: false, codec: PhantomData }
    }

    /// Writes a document without the `reserved` prefixes, and tells whether it stands. It does not
    /// if one of its prefixes would change the meaning of XML that was passed on (X.693 19.3.1).
    /// Then `reserved` is filled, and a second document will stand.
    #[inline]
    pub(crate) fn document<T: Coded>(
        &mut self,
        ty: Ty,
        value: &T,
        reserved: &mut Vec<String>,
    ) -> Result<bool> {
        if Self::IS_EXTENDED && !reserved.is_empty() {
            self.sink.prefixes().reserve(reserved);
        }
        let reports = self.context.reports().map_or(0, |reports| reports.len());
        self.typed_value(ty, value)?;
        Ok(!Self::IS_EXTENDED || self.state.undeclared.is_empty() || self.stands(reserved, reports))
    }

    #[inline(never)]
    fn stands(&mut self, reserved: &mut Vec<String>, reports: usize) -> bool {
        let prefixes = self.sink.prefixes();
        if !reserved.is_empty() || self.state.undeclared.iter().all(|it| prefixes.is_free(it)) {
            return true;
        }
        *reserved = core::mem::take(&mut self.state.undeclared);
        self.context.reports().into_iter().for_each(|all| all.truncate(reports));
        false
    }

    /// Notes that an element begins.
    #[inline(always)]
    fn note_element(&mut self) {
        self.state.passed.clear();
        self.state.is_between_items = false;
        self.state.elements = self.state.elements.wrapping_add(1);
    }

    /// The instructions that these rules heed.
    #[inline(always)]
    fn xml(ty: Ty) -> &'static Xml {
        if Self::IS_EXTENDED { ty.xml } else { &Xml::NONE }
    }

    /// The name of a field's element or attribute (X.693 17.5 to 17.7).
    #[inline(always)]
    fn name(field: &Field) -> Name<'static> {
        let xml = Self::xml(field.ty);
        Name { namespace: xml.namespace.map(Into::into), local: local_name(field, xml) }
    }

    /// The attribute `type` or `nil` (X.693 16.9).
    fn control_name(&self, local: &'static str) -> Name<'static> {
        Name { namespace: self.state.control.map(Into::into), local }
    }

    /// Whether values go to the sink.
    #[inline(always)]
    fn is_in_content(&self) -> bool {
        !Self::IS_EXTENDED || matches!(self.state.target, Target::Content)
    }

    /// Runs `write` with another target, and gives that back.
    fn diverted(
        &mut self,
        target: Target,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Target> {
        let outer = core::mem::replace(&mut self.state.target, target);
        let result = write(self);
        let target = core::mem::replace(&mut self.state.target, outer);
        result.map(|()| target)
    }

    /// The character data of a value, as it is before escaping.
    fn characters_of(&mut self, ty: Ty, value: &dyn Value<Self>) -> Result<Vec<u8>> {
        match self.diverted(Target::Characters(Vec::new()), |writer| value.write(writer, ty))? {
            Target::Characters(characters) => Ok(characters),
            _ => Ok(Vec::new()),
        }
    }

    /// The strings or identifiers that a value consists of.
    fn strings_of(&mut self, ty: Ty, value: &dyn Value<Self>) -> Result<Vec<Text>> {
        match self.diverted(Target::Strings(Vec::new()), |writer| value.write(writer, ty))? {
            Target::Strings(strings) => Ok(strings),
            _ => Ok(Vec::new()),
        }
    }
}

impl From<descriptor::Namespace> for Namespace<'static> {
    #[inline(always)]
    fn from(descriptor::Namespace { uri, prefix }: descriptor::Namespace) -> Self {
        Self { uri, prefix }
    }
}
