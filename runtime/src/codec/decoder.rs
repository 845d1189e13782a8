//! What a set of rules must be able to read.

use super::{Codec, Coded, Context};
use crate::descriptor::{Field, Items, Shape, Ty};
use crate::value::Text;
use crate::{Any, BitString, Error, Extensions, Integer, OctetString, Real, Result, Unknown};

/// Reads values from one input, with one set of rules.
///
/// The methods that take a `T` stand for a place where a value is used. They deal with what
/// belongs to that place, call [`Coded::decode`], and add the offset and the step of the path to
/// an error. The others read a value itself. None of them checks constraints or counts depth.
pub trait Decoder: Sized {
    /// The rules.
    type Codec: Codec;
    /// How far a SEQUENCE or SET has been read. It is copied about so that it stays in registers.
    type Record: Copy;
    /// A place in the input.
    type Mark;

    /// The state that all codecs share.
    fn context(&mut self) -> &mut Context;

    /// Reads a BOOLEAN.
    fn boolean(&mut self, ty: Ty) -> Result<bool>;

    /// Reads a NULL.
    fn null(&mut self, ty: Ty) -> Result<()>;

    /// Reads an INTEGER.
    fn integer(&mut self, ty: Ty) -> Result<Integer>;

    /// Reads an INTEGER whose constraints keep it within `i64`.
    #[inline]
    fn small_integer(&mut self, ty: Ty) -> Result<i64> {
        self.integer(ty).and_then(|value| narrow(&value, ty))
    }

    /// Reads an ENUMERATED value. It is unknown only if `items` has room for that.
    fn enumerated(&mut self, ty: Ty, items: &'static Items) -> Result<Pick>;

    /// Reads a REAL.
    fn real(&mut self, ty: Ty) -> Result<Real>;

    /// Reads a BIT STRING.
    fn bit_string(&mut self, ty: Ty) -> Result<BitString>;

    /// Reads an OCTET STRING.
    fn octet_string(&mut self, ty: Ty) -> Result<OctetString>;

    /// Reads an OBJECT IDENTIFIER or RELATIVE-OID as X.690 contents octets, and checks that they are
    /// valid.
    fn oid(&mut self, ty: Ty) -> Result<OctetString>;

    /// Reads a character string, time or IRI, and checks that it is valid for `kind`.
    fn text(&mut self, ty: Ty, kind: crate::value::TextKind) -> Result<Text>;

    /// Starts on a SEQUENCE or SET.
    ///
    /// Then one of two things happens. Usually [`component`](Self::component) is called for each
    /// field in textual order. Where some rules have another order (a SET, root components after
    /// additions, some XER instructions), it is called for each index that
    /// [`next_component`](Self::next_component) gives. [`end`](Self::end) comes last.
    fn begin(&mut self, ty: Ty, shape: &'static Shape) -> Result<Self::Record>;

    /// The index of a field that may come next, or `None` when no more can.
    fn next_component(
        &mut self,
        record: &mut Self::Record,
        shape: &'static Shape,
    ) -> Result<Option<usize>>;

    /// Whether it is known already that the value has no extension addition.
    #[inline(always)]
    fn lacks_additions(_: &Self::Record) -> bool {
        false
    }

    /// Reads the field at `index`, if it is present.
    fn component<T: Coded>(
        &mut self,
        record: &mut Self::Record,
        shape: &'static Shape,
        index: usize,
    ) -> Result<Option<T>>;

    /// Reads the field at `index`, which every encoding has. Only the textual order calls this.
    #[inline]
    fn mandatory<T: Coded>(
        &mut self,
        record: &mut Self::Record,
        shape: &'static Shape,
        index: usize,
    ) -> Result<T> {
        self.component(record, shape, index)?.ok_or_else(|| missing(&shape.fields[index]))
    }

    /// Finishes a SEQUENCE or SET, and gives the additions that `shape` lacks.
    fn end(&mut self, record: Self::Record, shape: &'static Shape) -> Result<Extensions>;

    /// Reads a CHOICE. `read` calls [`alternative`](Self::alternative) for a known pick; the pick is
    /// unknown only if `shape` is extensible. Rules that cannot tell which alternative is there may
    /// try several.
    fn choice<C>(
        &mut self,
        ty: Ty,
        shape: &'static Shape,
        read: impl FnMut(&mut Self, Pick) -> Result<C>,
    ) -> Result<C>;

    /// Reads the alternative that [`choice`](Self::choice) picked.
    fn alternative<T: Coded>(&mut self, shape: &'static Shape, index: usize) -> Result<T>;

    /// As [`alternative`](Self::alternative), for one that is no extension addition.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn root_alternative<T: Coded>(&mut self, shape: &'static Shape, index: usize) -> Result<T> {
        self.alternative(shape, index)
    }

    /// Reads a SEQUENCE OF or SET OF.
    fn list<T: Coded>(
        &mut self,
        ty: Ty,
        item: &'static Field,
        items: &mut impl Sink<T>,
    ) -> Result<()>;

    /// Whether the open type or CONTAINING string that comes next is given as octets, in rules that
    /// would otherwise spell out its value.
    fn is_opaque(&mut self, _ty: Ty) -> Result<bool> {
        Ok(false)
    }

    /// Reads an open type that holds the type at `index` of `variants`.
    fn open<T: Coded>(&mut self, ty: Ty, variants: &'static Shape, index: usize) -> Result<T>;

    /// Reads an open type without knowing what it holds.
    fn any(&mut self, ty: Ty) -> Result<Any>;

    /// As [`any`](Self::any), for a value that has failed to decode: it checks no more than it must
    /// to find the end.
    fn unchecked_any(&mut self, ty: Ty) -> Result<Any> {
        self.any(ty)
    }

    /// Reads the value that a CONTAINING string spells out. Only textual rules are asked to.
    fn contained<T: Coded>(&mut self, _ty: Ty, contained: &'static Field) -> Result<T> {
        T::decode(self, contained.ty)
    }

    /// Notes the place of the value that comes next.
    fn mark(&mut self) -> Self::Mark;

    /// Goes back to a mark, once the value that followed it has been read or has failed.
    fn rewind(&mut self, mark: Self::Mark);

    /// The octets of the value that followed a mark, in rules where they stand on their own.
    fn read_since(&self, _mark: Self::Mark) -> Option<&[u8]> {
        None
    }
}

/// Which alternative or enumeration item an encoding has.
#[derive(Debug)]
pub enum Pick {
    /// The one at this index of its [`Shape`] or [`Items`].
    Known(usize),
    /// One of a later version.
    Unknown(Unknown),
}

/// Takes the items of a list as they are read.
pub trait Sink<T> {
    /// Says how many more items the input promises, and how many octets they have been seen to take.
    fn expect(&mut self, count: usize, octets: usize);

    /// Adds an item.
    fn add(&mut self, item: T);

    /// Whether [`Self::add_only`] is quicker than [`Self::add`].
    #[inline]
    fn spares_one(&self) -> bool {
        false
    }

    /// Adds an item that is known to have no other beside it, as the last step of reading a list.
    #[inline(always)]
    fn add_only(&mut self, item: T) {
        self.add(item);
    }
}

/// `value`, which the constraints of `ty` say is within `N`.
#[inline]
pub(crate) fn narrow<N: for<'a> TryFrom<&'a Integer>>(value: &Integer, ty: Ty) -> Result<N> {
    N::try_from(value).map_err(|_| super::primitive::out_of_range(value, ty))
}

#[cold]
pub(crate) fn missing(field: &Field) -> Error {
    Error::malformed("this component is missing").in_field(field.name)
}
