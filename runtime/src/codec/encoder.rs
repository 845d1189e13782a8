//! What a set of rules must be able to write.

use super::default::is_default_for;
use super::{Codec, Coded, Context};
use crate::descriptor::{Field, Items, Shape, Ty};
use crate::value::{Text, TextKind};
use crate::{Any, BitString, Extensions, Integer, OctetString, Real, Result, Unknown};

/// Writes values to one output, with one set of rules.
///
/// The methods that take a `T` stand for a place where a value is used. They deal with what
/// belongs to that place, call [`Coded::encode`], and add the step of the path to an error. A
/// value's constraints have been checked by the time that it gets here.
pub trait Encoder: Sized {
    /// The rules.
    type Codec: Codec;

    /// The state that all codecs share.
    fn context(&mut self) -> &mut Context;

    /// Writes a BOOLEAN.
    fn boolean(&mut self, ty: Ty, value: bool) -> Result<()>;

    /// Writes a NULL.
    fn null(&mut self, ty: Ty) -> Result<()>;

    /// Writes an INTEGER.
    fn integer(&mut self, ty: Ty, value: &Integer) -> Result<()>;

    /// Writes an INTEGER that is within `i64`.
    #[inline]
    fn small_integer(&mut self, ty: Ty, value: i64) -> Result<()> {
        self.integer(ty, &Integer::from_i64(value))
    }

    /// Writes the enumeration item at `index`.
    fn enumerated(&mut self, ty: Ty, items: &'static Items, index: usize) -> Result<()>;

    /// Writes an enumeration item of a later version.
    fn unknown_item(&mut self, ty: Ty, items: &'static Items, item: &Unknown) -> Result<()>;

    /// Writes a REAL.
    fn real(&mut self, ty: Ty, value: &Real) -> Result<()>;

    /// Writes a BIT STRING. One with named bits has trailing zeros only to reach its least size.
    fn bit_string(&mut self, ty: Ty, value: &BitString) -> Result<()>;

    /// Writes an OCTET STRING.
    fn octet_string(&mut self, ty: Ty, value: &OctetString) -> Result<()>;

    /// Writes the OBJECT IDENTIFIER or RELATIVE-OID that has these X.690 contents octets.
    fn oid(&mut self, ty: Ty, contents: &OctetString) -> Result<()>;

    /// Writes a character string, time or IRI. For canonical rules, a time is in canonical form.
    fn text(&mut self, ty: Ty, kind: TextKind, value: &Text) -> Result<()>;

    /// Writes a SEQUENCE or SET, visiting its components as often as the rules need.
    fn record(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        components: &impl Components,
        unknown: &Extensions,
    ) -> Result<()>;

    /// As [`record`](Self::record), for a type that has no extension addition of its own. Rules with
    /// much code for additions then need not compile it for this type.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn root_record(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        components: &impl Components,
        unknown: &Extensions,
    ) -> Result<()> {
        self.record(ty, shape, components, unknown)
    }

    /// As [`choice`](Self::choice), for an alternative that is no extension addition.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn root_choice<T: Coded>(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()> {
        self.choice(ty, shape, index, value)
    }

    /// Writes a CHOICE with the alternative at `index`.
    fn choice<T: Coded>(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()>;

    /// Writes a CHOICE with an alternative of a later version.
    fn unknown_alternative(&mut self, ty: Ty, shape: &'static Shape, value: &Unknown)
    -> Result<()>;

    /// Writes a SEQUENCE OF or SET OF.
    fn list<T: Coded>(&mut self, ty: Ty, item: &'static Field, items: &[T]) -> Result<()>;

    /// Writes an open type that holds the type at `index` of `variants`.
    fn open<T: Coded>(
        &mut self,
        ty: Ty,
        variants: &'static Shape,
        index: usize,
        value: &T,
    ) -> Result<()>;

    /// Writes an open type whose value is encoded already.
    fn any(&mut self, ty: Ty, value: &Any) -> Result<()>;

    /// Spells out the value in a CONTAINING string. Only textual rules are asked to.
    fn contained<T: Coded>(&mut self, _ty: Ty, contained: &'static Field, value: &T) -> Result<()> {
        value.encode(self, contained.ty)
    }

    /// Writes what [`read_since`](super::Decoder::read_since) gave with the same rules, if it can.
    fn verbatim(&mut self, _encoding: &[u8]) -> bool {
        false
    }
}

/// The components of a SEQUENCE or SET value.
pub trait Components {
    /// Shows `visitor` each known component: a SEQUENCE's in textual order, a SET's in
    /// [`Shape::order`]. With constant descriptors, a visitor that skips most of them costs nothing
    /// for those.
    fn visit(&self, visitor: &mut impl Visitor) -> Result<()>;
}

/// One pass over the components of a SEQUENCE or SET.
pub trait Visitor {
    /// Whether a default is still that when its times are spelled in another way.
    const RESPELLS_TIMES: bool = false;
    /// Whether it has any use for the components of the root. It may be shown them all the same.
    const SEES_ROOT: bool = true;
    /// Likewise for extension additions.
    const SEES_ADDITIONS: bool = true;
    /// Whether it looks at values, or only notes which are present.
    const SEES_VALUES: bool = true;

    /// The field at `index` has `value`, which is not its default.
    fn present<T: Coded>(&mut self, shape: &'static Shape, index: usize, value: &T) -> Result<()>;

    /// The field at `index` has no value.
    #[inline(always)]
    fn absent(&mut self, _shape: &'static Shape, _index: usize) -> Result<()> {
        Ok(())
    }

    /// The field at `index` has its default value, which most rules leave out.
    #[inline(always)]
    fn at_default<T: Coded>(&mut self, shape: &'static Shape, index: usize, _: &T) -> Result<()> {
        self.absent(shape, index)
    }

    /// Visits a field that may have no value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn optional<T: Coded>(
        &mut self,
        shape: &'static Shape,
        index: usize,
        value: &Option<T>,
    ) -> Result<()> {
        match value {
            Some(value) => self.present(shape, index, value),
            None => self.absent(shape, index),
        }
    }

    /// Whether `value` counts as the default of `field`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_default<T: Coded + PartialEq>(
        &mut self,
        field: &Field,
        value: &T,
        default: &T,
    ) -> Result<bool> {
        Ok(is_default_for::<Self, T>(field, value, default))
    }

    /// Visits a field that has a default.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn defaulted<T: Coded + PartialEq>(
        &mut self,
        shape: &'static Shape,
        index: usize,
        value: &T,
        default: &T,
    ) -> Result<()> {
        if self.is_default(&shape.fields[index], value, default)? {
            self.at_default(shape, index, value)
        } else {
            self.present(shape, index, value)
        }
    }
}
