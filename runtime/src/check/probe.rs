//! Rules on components and items (X.680 51.8), checked by an encoder that writes nothing.

use alloc::vec::Vec;

use super::domain::write_any_rule;
use super::logic::{Candidate, Mode};
use super::notation::Notation;
use super::subject::{Simple, Subject};
use super::{Domain, Rule};
use crate::codec::{Codec, Coded, Components, Context, Encoder, Visitor};
use crate::descriptor::{Field, Items, Kind, Shape, Ty};
use crate::value::{Text, TextKind};
use crate::{
    Any, BitString, Error, Extensions, Integer, OctetString, Real, Result, Rules, Unknown,
};

/// Fails unless `rule` holds of `value`. It visits only the parts that the rule is about.
///
/// A type's `encode` may call this on itself: within the walk, calls do nothing.
pub fn verify<T: Coded>(
    value: &T,
    ty: Ty,
    rule: &'static Rule,
    context: &mut Context,
) -> Result<()> {
    if core::mem::replace(&mut context.verifying, true) {
        return Ok(());
    }
    let checkpoint = context.checkpoint();
    let verdict = probe(value, ty, rule, Mode::Required, context);
    context.restore(checkpoint);
    context.verifying = false;
    verdict.map(drop).or_else(|violation| context.violated(violation))
}

fn probe<T: Coded>(
    value: &T,
    ty: Ty,
    rule: &Rule,
    mode: Mode,
    context: &mut Context,
) -> Result<bool> {
    let mut probe = Probe { rule, mode, context, holds: mode.benefit_of_doubt() };
    value.encode(&mut probe, ty)?;
    Ok(probe.holds)
}

/// Tests one rule on the one value that it is given.
struct Probe<'a> {
    rule: &'a Rule,
    mode: Mode,
    context: &'a mut Context,
    holds: bool,
}

impl Probe<'_> {
    fn simple(&mut self, ty: Ty, subject: Subject<'_>) -> Result<()> {
        self.simple_in(&Domain::PLAIN, ty, subject)
    }

    fn simple_in(&mut self, domain: &'static Domain, ty: Ty, subject: Subject<'_>) -> Result<()> {
        self.holds = Simple { ty, domain, subject }.satisfies(self.rule, self.mode)?;
        Ok(())
    }

    fn structured(
        &mut self,
        ty: Ty,
        shape: Option<&Shape>,
        meets: &mut dyn FnMut(&Rule, Mode, &mut Context) -> Result<bool>,
    ) -> Result<()> {
        let mut value = Structured { ty, shape, meets, context: self.context };
        self.holds = value.satisfies(self.rule, self.mode)?;
        Ok(())
    }
}

/// A value with components or items.
struct Structured<'a> {
    ty: Ty,
    shape: Option<&'a Shape>,
    meets: &'a mut dyn FnMut(&Rule, Mode, &mut Context) -> Result<bool>,
    context: &'a mut Context,
}

impl Candidate for Structured<'_> {
    fn meets(&mut self, rule: &Rule, mode: Mode) -> Result<bool> {
        (self.meets)(rule, mode, self.context)
    }

    #[cold]
    fn violation(&self, rule: &Rule) -> Error {
        let notation = Notation::new(rule, self.ty, write_any_rule);
        let notation = self.shape.map_or(notation, |shape| notation.with_shape(shape));
        let error = Error::constraint(format_args!("expected {notation}"));
        let (&Rule::Present(index) | &Rule::Not(&Rule::Present(index))) = rule else {
            return error;
        };
        let field = self.shape.and_then(|shape| shape.fields.get(index));
        error.in_field(field.map_or("", |field| field.name))
    }
}

/// Tests a rule about one component, on whichever components it is shown.
struct Finder<'a> {
    rule: &'a Rule,
    mode: Mode,
    context: &'a mut Context,
    holds: bool,
}

impl<'a> Finder<'a> {
    fn new(rule: &'a Rule, mode: Mode, context: &'a mut Context) -> Self {
        Self { rule, mode, context, holds: matches!(rule, Rule::Component(..)) }
    }
}

impl Visitor for Finder<'_> {
    const RESPELLS_TIMES: bool = true;

    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, value: &T) -> Result<()> {
        match (*self.rule, shape.fields.get(index)) {
            (Rule::Present(wanted), _) if wanted == index => self.holds = true,
            (Rule::Component(wanted, rule), Some(field)) if wanted == index => {
                self.holds = probe(value, field.ty, rule, self.mode, self.context)
                    .map_err(|error| error.in_field(field.name))?;
            }
            _ => {}
        }
        Ok(())
    }
}

/// Textual rules keep the value in a CONTAINING string from being encoded.
enum Unwritten {}

impl Codec for Unwritten {
    const RULES: Rules = Rules::Xer;

    fn decode<T: Coded>(_: &[u8], _: Ty, _: &mut Context) -> Result<(T, usize)> {
        Err(Error::inexpressible("a check of constraints reads no encoding"))
    }

    fn encode<T: Coded>(_: &T, _: Ty, _: &mut Context, _: &mut Vec<u8>) -> Result<()> {
        Err(Error::inexpressible("a check of constraints writes no encoding"))
    }
}

impl Encoder for Probe<'_> {
    type Codec = Unwritten;

    fn context(&mut self) -> &mut Context {
        self.context
    }

    fn boolean(&mut self, ty: Ty, value: bool) -> Result<()> {
        self.simple(ty, Subject::Boolean(value))
    }

    fn null(&mut self, ty: Ty) -> Result<()> {
        self.simple(ty, Subject::Null)
    }

    fn integer(&mut self, ty: Ty, value: &Integer) -> Result<()> {
        self.simple(ty, Subject::Integer(value))
    }

    fn enumerated(&mut self, ty: Ty, items: &'static Items, index: usize) -> Result<()> {
        let item = items.items.get(index);
        self.simple(ty, item.map_or(Subject::Unknown, |&(_, number)| Subject::Enumerated(number)))
    }

    fn unknown_item(&mut self, ty: Ty, _: &'static Items, _: &Unknown) -> Result<()> {
        self.simple(ty, Subject::Unknown)
    }

    fn real(&mut self, ty: Ty, value: &Real) -> Result<()> {
        self.simple_in(&Domain::REAL, ty, Subject::Real(value))
    }

    fn bit_string(&mut self, ty: Ty, value: &BitString) -> Result<()> {
        self.simple(ty, Subject::Bits(value))
    }

    fn octet_string(&mut self, ty: Ty, value: &OctetString) -> Result<()> {
        self.simple(ty, Subject::Octets(value))
    }

    fn oid(&mut self, ty: Ty, contents: &OctetString) -> Result<()> {
        self.simple(ty, Subject::Octets(contents))
    }

    #[inline(always)]
    fn text(&mut self, ty: Ty, kind: TextKind, value: &Text) -> Result<()> {
        self.simple_in(Domain::of(Kind::Text(kind)), ty, Subject::Text(value))
    }

    fn record(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        components: &impl Components,
        _: &Extensions,
    ) -> Result<()> {
        self.structured(ty, Some(shape), &mut |rule, mode, context| {
            let mut finder = Finder::new(rule, mode, context);
            components.visit(&mut finder).map(|()| finder.holds)
        })
    }

    fn choice<T: Coded>(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        self.structured(ty, Some(shape), &mut |rule, mode, context| {
            let mut finder = Finder::new(rule, mode, context);
            finder.present(shape, index, value).map(|()| finder.holds)
        })
    }

    fn unknown_alternative(&mut self, ty: Ty, shape: &'static Shape, _: &Unknown) -> Result<()> {
        self.structured(ty, Some(shape), &mut |rule, _, _| Ok(matches!(rule, Rule::Component(..))))
    }

    fn list<T: Coded>(&mut self, ty: Ty, item: &'static Field, items: &[T]) -> Result<()> {
        self.structured(ty, None, &mut |rule, mode, context| {
            let mut test = |index, rule, mode| match items.get(index) {
                Some(value) => {
                    probe(value, item.ty, rule, mode, context).map_err(|error| error.in_item(index))
                }
                None => Ok(false),
            };
            match *rule {
                Rule::Item(index, rule) => test(index, rule, mode),
                Rule::Each(rule) => (0..items.len())
                    .try_fold(true, |all, index| Ok(all && test(index, rule, mode)?)),
                Rule::Count(least, rule) => (0..items.len())
                    .map(|index| test(index, rule, mode.tentative()).map(usize::from))
                    .sum::<Result<usize>>()
                    .map(|count| count >= least),
                _ => Simple { ty, domain: &Domain::PLAIN, subject: Subject::Size(items.len()) }
                    .satisfies(rule, mode),
            }
        })
    }

    // What is left of the value depends on its encoding, so it has the benefit of the doubt.

    fn open<T: Coded>(&mut self, _: Ty, _: &'static Shape, _: usize, _: &T) -> Result<()> {
        Ok(())
    }

    fn any(&mut self, _: Ty, _: &Any) -> Result<()> {
        Ok(())
    }

    fn contained<T: Coded>(&mut self, _: Ty, _: &'static Field, _: &T) -> Result<()> {
        Ok(())
    }
}
