//! Value notation, read under the type that governs it (X.680 17.7).

mod associated;
mod convert;
mod fresh;
mod mappings;
mod oid;
mod simple;
mod strings;
mod structured;
mod without_colon;
mod xml;

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use asn1c_rs_grammar::ast::{self, ValueKind};
use asn1c_rs_grammar::{FileId, Span};
use asn1c_rs_runtime::__private::TextKind;
use asn1c_rs_runtime::{Containing, Integer};

pub(crate) use self::oid::definitive_arcs;
pub(crate) use self::strings::{CHARACTER_MODULE, named_character};
use super::context::{Context, Entity, ValueId};
use super::names::Lookup;
use super::resolver::{Interner, Resolver};
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, ModuleId, TypeId, Value, WrittenValue};

/// The values that names stand for.
#[derive(Default)]
pub(crate) struct Values {
    known: Interner<(TypeId, Value)>,
    plain_types: HashMap<Plain, TypeId>,
    /// The file of a value that is in no module.
    pub(crate) fresh_file: Option<FileId>,
    /// Whether the values of that file may have the faults that lenient decoders let pass.
    pub(crate) is_lenient: bool,
    /// The variants of open types, by what that file calls them.
    variants: HashMap<TypeId, HashMap<String, TypeId>>,
    /// Each reference that names a value of one type for another: its place, and the two types.
    mappings: BTreeSet<(Span, TypeId, TypeId)>,
}

/// The types that govern values where the notation implies the type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Plain {
    Integer,
    ObjectIdentifier,
    Text,
}

impl<'a> Resolver<'a> {
    pub(crate) fn value_entity(&mut self, ty: TypeId, value: Value) -> Entity {
        Entity::Value(ValueId(self.values.known.intern((ty, value))))
    }

    pub(crate) fn typed_value(&self, value: ValueId) -> Rc<(TypeId, Value)> {
        self.values.known.get(value.0)
    }

    pub(crate) fn plain_type(&mut self, plain: Plain) -> TypeId {
        if let Some(&ty) = self.values.plain_types.get(&plain) {
            return ty;
        }
        let kind = match plain {
            Plain::Integer => Kind::Integer(Vec::new()),
            Plain::ObjectIdentifier => Kind::ObjectIdentifier,
            Plain::Text => Kind::Text(TextKind::Utf8),
        };
        let span = self.schema[ModuleId::BUILT_IN].span;
        let ty = self.derived_node(kind, span, Context::of_module(ModuleId::BUILT_IN));
        self.values.plain_types.insert(plain, ty);
        ty
    }

    pub(crate) fn integer(&mut self, written: &'a ast::Value, at: Context) -> Option<Integer> {
        let ty = self.plain_type(Plain::Integer);
        match self.value(written, ty, at)? {
            Value::Integer(integer) => Some(integer),
            _ => None,
        }
    }

    /// As [`Self::value`], for a value that the model has no other place for.
    pub(crate) fn checked_value(
        &mut self,
        written: &'a ast::Value,
        ty: TypeId,
        at: Context,
    ) -> Option<Value> {
        let value = self.value(written, ty, at)?;
        let kept = WrittenValue { value: value.clone(), span: written.span };
        self.schema.other_values.push((ty, kept));
        Some(value)
    }

    /// Reads a value of `ty`. Its constraints are checked by a later pass.
    pub(crate) fn value(
        &mut self,
        written: &'a ast::Value,
        ty: TypeId,
        at: Context,
    ) -> Option<Value> {
        self.nested(written.span, |this| {
            this.require_sound(ty, written.span)?;
            let base = this.known_base(ty)?;
            match &written.kind {
                ValueKind::WithoutColon(inner) => this.without_colon(inner, ty, at),
                ValueKind::Reference(reference)
                    if let Some(choice) = this.as_choice(reference, base, at) =>
                {
                    this.without_colon(choice, ty, at)
                }
                ValueKind::Reference(reference) => match written
                    .as_name()
                    .and_then(|name| this.search(this.identifiers(base), &name.text))
                {
                    Some(index) => this.identified_value(index, base),
                    None => this.referenced_value(reference, ty, base, at),
                },
                ValueKind::Typed(governor, value) => this.value_with_type(governor, value, ty, at),
                ValueKind::Containing(inner) => match this.contained_type(ty) {
                    Some(contained) => {
                        Some(Value::Containing(Containing::new(this.value(inner, contained, at)?)))
                    }
                    None => this.mismatch(ty, written.span),
                },
                ValueKind::Choice(name, inner)
                    if matches!(this.schema[base].kind, Kind::Choice(_)) =>
                {
                    let (index, alternative) = this.component(base, name)?;
                    Some(Value::Choice(index, Box::new(this.value(inner, alternative, at)?)))
                }
                _ if let Some(only) = this.only_variant(base) => {
                    Some(Value::Open(only, Box::new(this.value(written, only, at)?)))
                }
                _ if this.is_raw(written, base) => this.raw_value(written, at),
                ValueKind::Block(block) => {
                    let value = this.block_value(*block, ty, base, at)?;
                    this.as_contents(value, ty, written.span)
                }
                _ => {
                    let value = this.literal(written, ty, base)?;
                    this.as_contents(value, ty, written.span)
                }
            }
        })
    }

    fn block_value(
        &mut self,
        block: ast::Block,
        ty: TypeId,
        base: TypeId,
        at: Context,
    ) -> Option<Value> {
        match &self.schema[base].kind {
            Kind::ObjectIdentifier => self.oid_value(block, false, at),
            Kind::RelativeOid => self.oid_value(block, true, at),
            Kind::BitString(_) => self.named_bits_value(block, base),
            Kind::Real => self.real_value(block, base, at),
            &Kind::Text(kind) => self.string_value(block, kind, at),
            Kind::Sequence(_) | Kind::Set(_) => self.record_value(block, base, at),
            Kind::SequenceOf(list) | Kind::SetOf(list) => self.list_value(block, list.clone(), at),
            _ => self.mismatch(ty, block.span),
        }
    }

    /// The type of all values of `base`, if that is an open type with a type constraint.
    fn only_variant(&self, base: TypeId) -> Option<TypeId> {
        match &self.schema[base].kind {
            Kind::Open(open) if open.fixed => open.variants.first().map(|variant| variant.ty),
            _ => None,
        }
    }

    /// The identifiers that are values of `base`: its named numbers or its items.
    fn identifiers(&self, base: TypeId) -> impl Iterator<Item = &str> {
        let items = match &self.schema[base].kind {
            Kind::Enumerated(enumeration) => &enumeration.items[..],
            _ => &[],
        };
        let numbers = self.written_numbers(base).iter().map(|it| it.name.text.as_str());
        numbers.chain(items.iter().map(|it| it.name.as_str()))
    }

    /// The value of the `index`th of the [`Self::identifiers`] of `base`.
    fn identified_value(&mut self, index: usize, base: TypeId) -> Option<Value> {
        match self.written_numbers(base).get(index) {
            Some(named) => {
                self.integer(&named.value, self.nodes[base.0].context).map(Value::Integer)
            }
            None => Some(Value::Enumerated(index)),
        }
    }

    fn referenced_value(
        &mut self,
        reference: &'a ast::Reference,
        ty: TypeId,
        base: TypeId,
        at: Context,
    ) -> Option<Value> {
        self.note_place(reference, false);
        if matches!(self.schema[base].kind, Kind::Boolean)
            && let Some(keyword) = self.respelled_keyword(reference, &["TRUE", "FALSE"], at)
        {
            return Some(Value::Boolean(keyword == "TRUE"));
        }
        let lookup = self.lookup(reference, at);
        if let (Lookup::Undefined | Lookup::Lost, Some(name)) = (lookup, reference.as_name()) {
            if let (&Kind::Text(kind), Some(character)) =
                (&self.schema[base].kind, named_character(&name.text))
            {
                return self.text_value(kind, &character.to_string(), name.span);
            }
            if lookup == Lookup::Undefined && self.identifiers(base).next().is_some() {
                let mut alike = (self.identifiers(base).enumerate())
                    .filter(|(_, it)| it.eq_ignore_ascii_case(&name.text))
                    .map(|(index, it)| (index, it.to_owned()));
                let identifier = alike.next().filter(|_| !self.is_fresh(name.span));
                let is_alone = alike.count() == 0;
                let has_value = self.respelled(reference, at).is_some();
                if has_value && identifier.is_none() {
                    return self.value_by_reference(reference, ty, at);
                }
                let message = format!(
                    "`{}` is neither an identifier of {} nor a value",
                    name.text,
                    self.type_phrase(ty)
                );
                let error = Diagnostic::new(Code::UndefinedName, message, name.span, "not defined")
                    .help("Use an identifier that the type lists.");
                let error = self.with_suggestion(error, &name.text, self.identifiers(base));
                let Some((index, meant)) = identifier.filter(|_| is_alone && !has_value) else {
                    self.report(error);
                    return None;
                };
                self.report(error.repaired(format!("`{meant}` is used")));
                return self.identified_value(index, base);
            }
        }
        self.value_by_reference(reference, ty, at)
    }

    fn value_by_reference(
        &mut self,
        reference: &'a ast::Reference,
        ty: TypeId,
        at: Context,
    ) -> Option<Value> {
        match self.reference(reference, at) {
            Entity::Value(value) => {
                let converted = self.converted(value, ty, reference.span)?;
                self.note_mapping(value, ty, reference.span);
                Some(converted)
            }
            other => self.wrong_kind(other, "a value", reference.span),
        }
    }

    /// Reads `governor : written` as a value of `ty`, an open type as a rule (X.681 14.6).
    fn value_with_type(
        &mut self,
        governor: &'a ast::Type,
        written: &'a ast::Value,
        ty: TypeId,
        at: Context,
    ) -> Option<Value> {
        if let Some(variant) = self.variant_called(governor, ty) {
            return Some(Value::Open(variant, Box::new(self.value(written, variant, at)?)));
        }
        let own = self.shared_type(governor, at)?;
        let value = self.value(written, own, at)?;
        let value = self.convert(&value, own, ty, governor.span.to(written.span))?;
        if !self.is_open(ty) {
            let message = "only a value of an open type begins with a type (X.681 14.7)";
            self.irregular_value(governor.span, message, "leave out the type and the colon");
        }
        Some(value)
    }

    /// The type after CONTAINING, if `ty` has one.
    pub(crate) fn contained_type(&mut self, ty: TypeId) -> Option<TypeId> {
        self.known_chain(ty)?.into_iter().find_map(|id| match &self.schema[id].kind {
            Kind::Containing(containing) => Some(containing.contained),
            _ => None,
        })
    }

    /// `value` as a value of `ty`: a string that has CONTAINING holds it as an encoding.
    fn as_contents(&mut self, value: Value, ty: TypeId, span: Span) -> Option<Value> {
        let octets = match value {
            Value::Octets(octets) if self.contained_type(ty).is_some() => octets,
            Value::Bits(bits) if self.contained_type(ty).is_some() => match bits.unused_bits() {
                0 => bits.as_bytes().into(),
                // Data may have such a string, and its notation must be read back.
                _ if self.is_fresh(span) => {
                    return Some(Value::Containing(Containing::undecoded(bits)));
                }
                _ => return self.invalid(span, "a contained encoding must have whole octets"),
            },
            value => return Some(value),
        };
        Some(Value::Containing(Containing::from_octets(octets)))
    }

    /// How a message refers to `ty`.
    pub(crate) fn type_phrase(&self, ty: TypeId) -> String {
        let mut chain = self.schema.reference_chain(ty).take(super::resolver::MAX_DEPTH);
        match chain.find_map(|id| self.schema[id].definition.as_ref()) {
            Some(definition) => format!("`{}`", definition.name.trim_end_matches("Notation")),
            None => format!("this {}", self.kind_name(ty)),
        }
    }

    fn kind_name(&self, ty: TypeId) -> &'static str {
        let base =
            self.schema.reference_chain(ty).take(super::resolver::MAX_DEPTH).last().unwrap_or(ty);
        self.schema[base].kind.name()
    }

    /// Reports that the value at `span` is not of the kind that `ty` takes.
    fn mismatch<T>(&mut self, ty: TypeId, span: Span) -> Option<T> {
        let error = self.mismatch_error(ty, span)?;
        self.report(error);
        None
    }

    fn mismatch_error(&mut self, ty: TypeId, span: Span) -> Option<Diagnostic> {
        let message =
            format!("`{}` is not a value of {}", self.excerpt(span), self.type_phrase(ty));
        let base = self.known_base(ty)?;
        let notation = match &self.schema[base].kind {
            Kind::Boolean => "TRUE or FALSE",
            Kind::Null => "NULL",
            Kind::Integer(_) => "an integer",
            Kind::Enumerated(_) => "one of its items",
            Kind::Real => "a real number",
            Kind::BitString(_) => "'0101'B, '0A'H or { named bits }",
            Kind::OctetString => "'0A'H or '00001010'B",
            Kind::ObjectIdentifier | Kind::RelativeOid => "{ arcs }",
            Kind::Text(_) => "a quoted string",
            Kind::Sequence(_) | Kind::Set(_) => "{ identifier value, ... }",
            Kind::Choice(_) => "identifier : value",
            Kind::SequenceOf(_) | Kind::SetOf(_) => "{ value, ... }",
            _ => "Type : value",
        };
        Some(Diagnostic::new(Code::InvalidValue, message, span, format!("expected {notation}")))
    }

    fn invalid<T>(&mut self, span: Span, reason: impl std::fmt::Display) -> Option<T> {
        self.fail(Code::InvalidValue, reason.to_string(), span, "not a valid value")
    }

    /// Reports a value whose form is not allowed, though its meaning is plain. Data may have it.
    fn irregular_value(&mut self, span: Span, message: impl Into<String>, label: &str) {
        if !self.is_fresh(span) {
            self.report(Diagnostic::new(Code::IrregularValue, message, span, label));
        }
    }

    /// The comma-separated items of `block`.
    fn items(&mut self, block: ast::Block) -> Option<&'a [ast::ListItem]> {
        let items = self.parse(block.span, |fragments| fragments.list(block))?;
        Some(self.arenas.items.alloc_extend(items))
    }

    /// The one value that `values`, which stand side by side, are together.
    fn joined(&mut self, values: &'a [ast::Value]) -> Option<&'a ast::Value> {
        if let [only] = values {
            return Some(only);
        }
        let span = values.first()?.span.to(values.last()?.span);
        let value = self.parse(span, |fragments| fragments.value(span))?;
        Some(self.arenas.values.alloc(value))
    }
}
