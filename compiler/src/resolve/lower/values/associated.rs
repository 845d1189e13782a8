//! Types whose values and inner constraints are written against an associated type: REAL,
//! durations and EXTERNAL.

use asn1c_rs_grammar::{Span, ast};
use asn1c_rs_runtime::Real;

use crate::model::{
    ComponentSubtype, Elements, ElementsKind, Kind, ModuleId, PresenceConstraint, Subtype, TypeId,
    Value,
};
use crate::resolve::lower::context::Context;
use crate::resolve::lower::resolver::Resolver;

/// The alternatives of `Identification` that EXTERNAL permits (X.680 37.5).
const SYNTAX: usize = 1;
const PRESENTATION_CONTEXT_ID: usize = 2;
const CONTEXT_NEGOTIATION: usize = 3;

/// The components of `ExternalNotation`.
const IDENTIFICATION: usize = 0;
const NOTATION_DESCRIPTOR: usize = 1;

/// The components of `External`, and the alternative of its `encoding` that holds octets.
const DIRECT_REFERENCE: usize = 0;
const INDIRECT_REFERENCE: usize = 1;
const ENCODED_DESCRIPTOR: usize = 2;
const OCTET_ALIGNED: usize = 1;

impl<'a> Resolver<'a> {
    fn is_built_in(&self, ty: TypeId, name: &str) -> bool {
        let ty = &self.schema[ty];
        ty.module == ModuleId::BUILT_IN && ty.definition.as_ref().is_some_and(|it| it.name == name)
    }

    /// The type that has the components `names` of `base`. Modules from before 1994 write EXTERNAL
    /// as it is encoded, and the names tell which form is meant.
    pub(crate) fn notation_type<'n>(
        &mut self,
        base: TypeId,
        mut names: impl Iterator<Item = &'n ast::Name>,
    ) -> Option<TypeId> {
        let name = match self.schema[base].kind {
            Kind::Real => "RealNotation",
            Kind::Text(kind) if kind.is_time() => "DurationNotation",
            _ if self.is_built_in(base, "External")
                && names.any(|it| self.find_component(base, &it.text).is_none()) =>
            {
                "ExternalNotation"
            }
            _ => return Some(base),
        };
        let ty = self.built_in_type(name)?;
        self.known_base(ty)
    }

    /// Whether `name` is in the associated type of `record` only to be absent (X.680 36.5, 44.5).
    pub(crate) fn is_never_encoded(&self, record: TypeId, name: &ast::Name) -> bool {
        name.text == "data-value-descriptor"
            && (self.is_built_in(record, "EmbeddedPdv")
                || self.is_built_in(record, "CharacterString"))
    }

    /// Reads `{ mantissa m, base b, exponent e }`, or X.208's `{ m, b, e }`.
    pub(super) fn real_value(
        &mut self,
        block: ast::Block,
        base: TypeId,
        at: Context,
    ) -> Option<Value> {
        let (items, span) = (self.items(block)?, block.span);
        let parts = if items.len() == 3 && items.iter().all(|item| item.values.len() == 1) {
            let values = items.iter().flat_map(|item| &item.values);
            values
                .map(|value| self.integer(value, at).map(|it| Some(Value::Integer(it))))
                .collect::<Option<_>>()?
        } else {
            let record = self.notation_type(base, std::iter::empty())?;
            self.component_values(items, record, span, at)?
        };
        let [
            Some(Value::Integer(mantissa)),
            Some(Value::Integer(base)),
            Some(Value::Integer(exponent)),
        ] = &parts[..]
        else {
            return None;
        };
        if mantissa.to_i64() == Some(0) {
            self.irregular_value(span, "a mantissa cannot be 0 (X.680 21.3)", "write 0");
        }
        let real = match (base.to_i64(), exponent.to_i64()) {
            (Some(2), Some(exponent)) => Real::binary(mantissa.clone(), exponent),
            (Some(10), Some(exponent)) => Real::decimal(mantissa.clone(), exponent),
            (Some(2 | 10), None) => return self.invalid(span, "the exponent does not fit 64 bits"),
            _ => return self.invalid(span, "the base of a REAL is 2 or 10"),
        };
        real.map_or_else(|fault| self.invalid(span, fault), |real| Some(Value::Real(real)))
    }

    /// The components of `External` for those of `ExternalNotation` (X.690 8.18.2 to 8.18.8).
    pub(super) fn encoded_external(
        &mut self,
        places: Vec<Option<Value>>,
        span: Span,
    ) -> Option<Vec<Option<Value>>> {
        let [Some(Value::Choice(alternative, chosen)), descriptor, Some(data)] =
            <[_; 3]>::try_from(places).ok()?
        else {
            return None;
        };
        let (direct, indirect) = match (alternative, *chosen) {
            (SYNTAX, syntax) => (Some(syntax), None),
            (PRESENTATION_CONTEXT_ID, context) => (None, Some(context)),
            (CONTEXT_NEGOTIATION, Value::Record(mut parts, _)) => (parts.pop()?, parts.pop()?),
            _ => {
                let reason = "EXTERNAL is identified by syntax, presentation-context-id or context-negotiation";
                return self.invalid(span, reason);
            }
        };
        Some(vec![direct, indirect, descriptor, Some(Value::Choice(OCTET_ALIGNED, Box::new(data)))])
    }

    /// WITH COMPONENTS, written against `record`, as it holds of the type that is encoded.
    pub(crate) fn encoded_constraint(
        &self,
        record: TypeId,
        partial: bool,
        components: Vec<ComponentSubtype>,
    ) -> ElementsKind {
        let Some(span) = components.first().map(|it| it.span) else {
            return ElementsKind::Unchecked;
        };
        if !self.is_built_in(record, "ExternalNotation") {
            return ElementsKind::Components { partial, components };
        }
        let mut parts = Vec::new();
        if !partial && components.iter().all(|it| it.index != NOTATION_DESCRIPTOR) {
            parts.push(partially(vec![presence(ENCODED_DESCRIPTOR, false, span)], span));
        }
        parts.extend(components.into_iter().filter_map(|component| match component.index {
            NOTATION_DESCRIPTOR => Some(partially(
                vec![ComponentSubtype { index: ENCODED_DESCRIPTOR, ..component }],
                span,
            )),
            IDENTIFICATION => component.subtype.map(encoded_identification),
            // The octets are in whichever alternative the sender chooses.
            _ => component.subtype.map(|_| Elements { kind: ElementsKind::Unchecked, span }),
        }));
        if parts.is_empty() { ElementsKind::All } else { ElementsKind::Intersection(parts) }
    }
}

fn partially(components: Vec<ComponentSubtype>, span: Span) -> Elements {
    Elements { kind: ElementsKind::Components { partial: true, components }, span }
}

fn presence(index: usize, is_present: bool, span: Span) -> ComponentSubtype {
    let presence =
        if is_present { PresenceConstraint::Present } else { PresenceConstraint::Absent };
    ComponentSubtype { index, subtype: None, presence: Some(presence), span }
}

/// A constraint on the alternatives of `identification`, as one on the two references.
fn encoded_identification(subtype: Subtype) -> Elements {
    let Elements { kind, span } = subtype.root;
    let (ElementsKind::Components { partial, components }, false) = (kind, subtype.extensible)
    else {
        return Elements { kind: ElementsKind::Unchecked, span };
    };
    let chosen = components.iter().find(|it| it.presence == Some(PresenceConstraint::Present));
    let permitted =
        [SYNTAX, PRESENTATION_CONTEXT_ID, CONTEXT_NEGOTIATION].into_iter().filter_map(|index| {
            let named = components.iter().find(|it| it.index == index);
            let is_absent =
                named.map_or(!partial, |it| it.presence == Some(PresenceConstraint::Absent));
            if is_absent || chosen.is_some_and(|it| it.index != index) {
                return None;
            }
            let mut direct = presence(DIRECT_REFERENCE, index != PRESENTATION_CONTEXT_ID, span);
            let mut indirect = presence(INDIRECT_REFERENCE, index != SYNTAX, span);
            match (index, named.and_then(|it| it.subtype.clone())) {
                (SYNTAX, subtype) => direct.subtype = subtype,
                (PRESENTATION_CONTEXT_ID, subtype) => indirect.subtype = subtype,
                (_, subtype) => {
                    direct.subtype = subtype.map(|_| {
                        crate::resolve::lower::subtypes::only(ElementsKind::Unchecked, span)
                    })
                }
            }
            Some(partially(vec![direct, indirect], span))
        });
    Elements { kind: ElementsKind::Union(permitted.collect()), span }
}
