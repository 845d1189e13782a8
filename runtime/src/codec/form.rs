//! The bodies that are the same for all generated types of a kind.
//!
//! Each function that generated code has costs build time, however short it is. So a type names its
//! form, and one impl gives it [`Coded`].

use alloc::boxed::Box;
use core::fmt::Debug;
use core::hash::Hash;
use core::ops::Deref;

use super::{Coded, Context, Decoder, Encoder, Enumerated, Outline, decode_item, encode_item};
use crate::Result;
use crate::descriptor::{Ty, Type};

/// A type that has the bodies of its [`Form`].
pub trait Formed: Debug + Hash + Sized + 'static {
    /// Its kind.
    type Form: Form<Self>;
    /// Its [`Coded::TYPE`].
    const DESCRIPTOR: Type;
}

/// The methods of [`Coded`], for a `T`.
pub trait Form<T> {
    /// [`Coded::encode`]
    fn encode(value: &T, encoder: &mut impl Encoder, ty: Ty) -> Result<()>;

    /// [`Coded::decode`]
    fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<T>;

    /// [`Coded::outline`]
    fn outline(ty: Ty) -> Outline;

    /// [`Coded::check_selection`]
    #[inline]
    fn check_selection(_: &T, _: &Context, _: Ty) -> Result<()> {
        Ok(())
    }
}

#[diagnostic::do_not_recommend]
impl<T: Formed> Coded for T {
    const TYPE: Type = T::DESCRIPTOR;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode(&self, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
        T::Form::encode(self, encoder, ty)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<Self> {
        T::Form::decode(decoder, ty)
    }

    fn outline(ty: Ty) -> Outline {
        T::Form::outline(ty)
    }

    #[inline]
    fn check_selection(&self, context: &Context, ty: Ty) -> Result<()> {
        T::Form::check_selection(self, context, ty)
    }
}

/// An ENUMERATED type.
#[derive(Debug)]
pub enum AsItem {}

impl<T: Enumerated> Form<T> for AsItem {
    #[inline]
    fn encode(value: &T, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
        encode_item(encoder, ty, value)
    }

    #[inline]
    fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<T> {
        decode_item(decoder, ty)
    }

    fn outline(_: Ty) -> Outline {
        Outline::Enumeration(T::ITEMS)
    }
}

/// A newtype that is written as its field is.
#[derive(Debug)]
pub enum AsField {}

impl<T: Deref<Target: Coded> + From<T::Target>> Form<T> for AsField {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn encode(value: &T, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
        T::Target::encode(value, encoder, ty)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<T> {
        T::Target::decode(decoder, ty).map(T::from)
    }

    fn outline(ty: Ty) -> Outline {
        T::Target::outline(ty)
    }
}

/// A value on the heap.
#[derive(Debug)]
pub enum AsBoxed {}

impl<T: Coded> Formed for Box<T> {
    type Form = AsBoxed;
    const DESCRIPTOR: Type = T::TYPE;
}

impl<T: Coded> Form<Box<T>> for AsBoxed {
    #[inline]
    fn encode(value: &Box<T>, encoder: &mut impl Encoder, ty: Ty) -> Result<()> {
        T::encode(value, encoder, ty)
    }

    fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<Box<T>> {
        decoder.context().count_memory(size_of::<T>())?;
        T::decode(decoder, ty).map(Box::new)
    }

    fn outline(ty: Ty) -> Outline {
        T::outline(ty)
    }

    fn check_selection(value: &Box<T>, context: &Context, ty: Ty) -> Result<()> {
        T::check_selection(value, context, ty)
    }
}
