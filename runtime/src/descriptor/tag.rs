//! Tags (X.680 8).

use core::fmt;

use crate::message::Plain;
use crate::value::TextKind;

/// The class of a tag, in canonical order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "the variants are the names of X.680")]
pub enum Class {
    Universal,
    Application,
    Context,
    Private,
}

/// A class and a number, packed so that one comparison gives the canonical order of X.680 8.6.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag(u64);

impl Tag {
    /// No tag. X.680 table 1 keeps this one for the encoding rules, so no type has it.
    pub const NONE: Self = Self::universal(0);

    /// The tag of this class and number.
    #[inline(always)]
    pub const fn new(class: Class, number: u32) -> Self {
        Self::from_class_bits(class as u8, number)
    }

    /// As [`Self::new`], with the class in the two low bits of `class`, as BER and OER number it.
    #[inline(always)]
    pub(crate) const fn from_class_bits(class: u8, number: u32) -> Self {
        Self(((class & 3) as u64) << 32 | number as u64)
    }

    /// `[UNIVERSAL number]`
    pub const fn universal(number: u32) -> Self {
        Self::new(Class::Universal, number)
    }

    /// `[APPLICATION number]`
    pub const fn application(number: u32) -> Self {
        Self::new(Class::Application, number)
    }

    /// `[number]`
    pub const fn context(number: u32) -> Self {
        Self::new(Class::Context, number)
    }

    /// `[PRIVATE number]`
    pub const fn private(number: u32) -> Self {
        Self::new(Class::Private, number)
    }

    /// The tag's class.
    pub const fn class(self) -> Class {
        match self.class_bits() {
            0 => Class::Universal,
            1 => Class::Application,
            2 => Class::Context,
            _ => Class::Private,
        }
    }

    #[inline(always)]
    pub(crate) const fn class_bits(self) -> u8 {
        (self.0 >> 32) as u8
    }

    /// The tag's number.
    #[inline(always)]
    pub const fn number(self) -> u32 {
        self.0 as u32
    }

    /// The built-in type that has this tag (X.680 table 1), or else the tag itself.
    pub fn name(self) -> impl fmt::Display {
        let number = (self.class() == Class::Universal).then(|| self.number());
        let name = number.and_then(|number| match number {
            1 => Some("BOOLEAN"),
            2 => Some("INTEGER"),
            3 => Some("BIT STRING"),
            4 => Some("OCTET STRING"),
            5 => Some("NULL"),
            6 => Some("OBJECT IDENTIFIER"),
            8 => Some("EXTERNAL"),
            9 => Some("REAL"),
            10 => Some("ENUMERATED"),
            11 => Some("EMBEDDED PDV"),
            13 => Some("RELATIVE-OID"),
            16 => Some("SEQUENCE"),
            17 => Some("SET"),
            29 => Some("CHARACTER STRING"),
            _ => TextKind::from_tag_number(number).map(TextKind::name),
        });
        fmt::from_fn(move |f| match name {
            Some(name) => f.write_str(name),
            None => fmt::Display::fmt(&self, f),
        })
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let class = match self.class() {
            Class::Universal => "UNIVERSAL ",
            Class::Application => "APPLICATION ",
            Class::Context => "",
            Class::Private => "PRIVATE ",
        };
        write!(f, "[{}{}]", Plain(class), Plain(self.number() as usize))
    }
}

impl fmt::Debug for Tag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
