//! Object identifiers, relative ones, and those of modules and encoding rules (X.680 32 and 33).

use asn1c_rs_grammar::Span;
use asn1c_rs_grammar::ast::{self, OidComponent, ValueKind};
use asn1c_rs_runtime::{Integer, ObjectIdentifier, RelativeOid, Rules};

use super::Plain;
use crate::diagnostic::{Code, Diagnostic};
use crate::model::{Kind, TypeId, Value};
use crate::resolve::lower::context::{Context, Entity, ValueId};
use crate::resolve::lower::names::Lookup;
use crate::resolve::lower::resolver::Resolver;

/// The number of an arc that X.660 annexes A to C let a name stand for below `parent`.
fn well_known_arc(parent: &[Integer], name: &str) -> Option<Integer> {
    let parent: Vec<_> = parent.iter().take(3).map(Integer::to_i64).collect::<Option<_>>()?;
    asn1c_rs_runtime::__private::well_known_arc(&parent, &name.replace('_', "-")).map(Integer::from)
}

/// The arcs of a module's own identifier, in which no reference can stand (X.680 13.8), or the
/// span of the component that is unknown.
pub(crate) fn definitive_arcs(module: &ast::Module) -> Result<Option<Vec<Integer>>, Span> {
    let Some(components) = &module.oid else { return Ok(None) };
    let mut arcs = Vec::new();
    for OidComponent::Value(value) | OidComponent::Named(_, value) in components {
        let arc = match &value.kind {
            ValueKind::Integer(digits) if digits.len() <= super::simple::MAX_DIGITS => {
                digits.parse().ok()
            }
            _ => value.as_name().and_then(|name| well_known_arc(&arcs, &name.text)),
        };
        arcs.push(arc.ok_or(value.span)?);
    }
    Ok(Some(arcs))
}

impl<'a> Resolver<'a> {
    pub(super) fn oid_value(
        &mut self,
        block: ast::Block,
        is_relative: bool,
        at: Context,
    ) -> Option<Value> {
        let components = self.parse(block.span, |fragments| fragments.oid(block))?;
        let value = match (self.arcs(components, is_relative, at)?, is_relative) {
            (arcs, true) => RelativeOid::from_arcs(arcs).map(Value::RelativeOid),
            (arcs, false) => ObjectIdentifier::from_arcs(arcs).map(Value::ObjectIdentifier),
        };
        value.map_or_else(|fault| self.invalid(block.span, fault), Some)
    }

    /// The meaning of `{ iso }` and the like, if `written` is that and `ty` is OBJECT IDENTIFIER.
    /// Such a value has no encoding, but published modules assign it to begin others with.
    pub(crate) fn root_arc(
        &mut self,
        written: &ast::Value,
        ty: TypeId,
        at: Context,
    ) -> Option<Entity> {
        let (ValueKind::Block(block), base) = (&written.kind, self.known_base(ty)?) else {
            return None;
        };
        if !matches!(self.schema[base].kind, Kind::ObjectIdentifier) {
            return None;
        }
        let components =
            self.parse(block.span, |fragments| fragments.oid(*block)).filter(|it| it.len() == 1)?;
        let [arc] = <[_; 1]>::try_from(self.arcs(components, false, at)?).ok()?;
        let message = "an object identifier has only one arc";
        self.report(Diagnostic::new(
            Code::SingleArc,
            message,
            block.span,
            "it can only begin others",
        ));
        let integer = self.plain_type(Plain::Integer);
        Some(self.value_entity(integer, Value::Integer(arc)))
    }

    pub(crate) fn is_root_arc(&mut self, value: ValueId) -> bool {
        self.typed_value(value).0 == self.plain_type(Plain::Integer)
    }

    fn arcs(
        &mut self,
        components: Vec<OidComponent>,
        is_relative: bool,
        at: Context,
    ) -> Option<Vec<Integer>> {
        let (mut arcs, mut is_whole) = (Vec::new(), true);
        for (index, component) in components.into_iter().enumerate() {
            let (name, value) = match component {
                OidComponent::Value(value) => (None, value),
                OidComponent::Named(name, value) => (Some(name), value),
            };
            let value = self.arenas.values.alloc(value);
            // After a fault the parent is unknown, and with it the names that could follow.
            if !is_whole && index < 3 && value.as_name().is_some() {
                continue;
            }
            match self.component_arcs(value, (!is_relative).then_some(&arcs[..]), at) {
                Some(more) => {
                    match (name, &more[..]) {
                        (Some(name), [arc]) if is_whole && !is_relative => {
                            self.check_arc_name(&arcs, &name, arc);
                        }
                        (Some(_), [_, _, ..]) => {
                            let message = "the number of an arc must be an integer (X.680 32.4)";
                            self.irregular_value(value.span, message, "stands for several arcs");
                        }
                        _ => {}
                    }
                    arcs.extend(more);
                }
                None => is_whole = false,
            }
        }
        is_whole.then_some(arcs)
    }

    /// Warns if `name` is that of a well-known arc below `parent`, and `arc` is another.
    fn check_arc_name(&mut self, parent: &[Integer], name: &ast::Name, arc: &Integer) {
        if let Some(known) = well_known_arc(parent, &name.text).filter(|known| known != arc)
            && !self.is_fresh(name.span)
        {
            let message = format!("`{}` is the name of arc {known}, not of {arc}", name.text);
            self.report(Diagnostic::new(
                Code::MisnamedArc,
                message,
                name.span,
                "the number is used",
            ));
        }
    }

    /// Checks the identifier of `module`, which has these `arcs` (X.680 13.8).
    pub(crate) fn check_definitive_arcs(&mut self, module: &ast::Module, arcs: &[Integer]) {
        for (index, (component, arc)) in module.oid.iter().flatten().zip(arcs).enumerate() {
            if let OidComponent::Named(name, _) = component {
                self.check_arc_name(&arcs[..index], name, arc);
            }
        }
        if let Some(Err(fault)) = arcs.get(..2).map(|top| ObjectIdentifier::from_arcs(top.to_vec()))
        {
            let message = format!("this module's object identifier is not valid: {fault}");
            self.irregular_module(module.name.span, message, "used as it is written");
        }
    }

    /// The arcs that `written` adds below `parent`, which a relative identifier has none of.
    fn component_arcs(
        &mut self,
        written: &'a ast::Value,
        parent: Option<&[Integer]>,
        at: Context,
    ) -> Option<Vec<Integer>> {
        let span = written.span;
        let value = match &written.kind {
            ValueKind::Reference(reference) => {
                let known = written.as_name().and_then(|name| well_known_arc(parent?, &name.text));
                // In its place the name of an arc means that arc, whatever else has the name.
                if let Some(arc) = known {
                    return Some(vec![arc]);
                }
                match self.reference(reference, at) {
                    Entity::Value(value) => self.typed_value(value).1.clone(),
                    other => return self.wrong_kind(other, "a value", span),
                }
            }
            _ => Value::Integer(self.integer(written, at)?),
        };
        self.expand(value.own_size() - 1, span)?;
        let arcs: Vec<_> = match value {
            Value::Integer(arc) if !arc.is_negative() => vec![arc],
            Value::RelativeOid(oid) => {
                if parent.is_some_and(|parent| parent.len() < 2) {
                    let message = "two arcs must precede a relative identifier (X.680 32.6)";
                    self.irregular_value(span, message, "write its arcs out");
                }
                oid.arcs().collect()
            }
            Value::ObjectIdentifier(oid) if parent.is_some_and(<[_]>::is_empty) => {
                oid.arcs().collect()
            }
            Value::ObjectIdentifier(_) => {
                return self.invalid(span, "an object identifier can only begin another");
            }
            _ => return self.invalid(span, "an arc is a number that is not negative"),
        };
        self.expand(arcs.len(), span).map(|()| arcs)
    }

    /// The arcs by which an import identifies a module.
    pub(crate) fn module_arcs(
        &mut self,
        written: &'a ast::Value,
        at: Context,
    ) -> Option<Vec<Integer>> {
        let ValueKind::Block(block) = written.kind else {
            return self.object_identifier(written, at).map(|oid| oid.arcs().collect());
        };
        let components = self.parse(block.span, |fragments| fragments.oid(block))?;
        if let Some(OidComponent::Value(first)) = components.first()
            && let ValueKind::Reference(reference) = &first.kind
            && well_known_arc(&[], &reference.name.text).is_none()
            && self.lookup(reference, at) == Lookup::Undefined
        {
            return self.unknown_module_arc(first.span);
        }
        self.arcs(components, false, at)
    }

    fn object_identifier(
        &mut self,
        written: &'a ast::Value,
        at: Context,
    ) -> Option<ObjectIdentifier> {
        let ty = self.plain_type(Plain::ObjectIdentifier);
        match self.value(written, ty, at)? {
            Value::ObjectIdentifier(oid) => Some(oid),
            _ => None,
        }
    }

    /// The rules that the value after ENCODED BY names, if the runtime has them.
    pub(crate) fn encoding_rules(&mut self, written: &'a ast::Value, at: Context) -> Option<Rules> {
        Some(match self.object_identifier(written, at)?.to_string().as_str() {
            "2.1.1" => Rules::Ber,
            "2.1.2.0" => Rules::Cer,
            "2.1.2.1" => Rules::Der,
            "2.1.3.0.0" | "2.1.3.1.0" => Rules::Aper,
            "2.1.3.0.1" | "2.1.3.1.1" => Rules::Uper,
            "2.1.5.0" => Rules::Xer,
            "2.1.5.1" => Rules::Cxer,
            "2.1.5.2" => Rules::Exer,
            "2.1.6.0" => Rules::Oer,
            "2.1.6.1" => Rules::Coer,
            "2.1.7" => Rules::Jer,
            _ => return None,
        })
    }
}
