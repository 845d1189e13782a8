//! Tags (X.680 8).

use core::fmt;

use crate::message::Plain;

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
        fmt::from_fn(move |f| {
            // The number of a universal tag is the whole word.
            let mut names = UNIVERSAL_NAMES.as_bytes().split(|&octet| octet == b',');
            match usize::try_from(self.0).ok().and_then(|number| names.nth(number)) {
                None | Some([]) => fmt::Display::fmt(&self, f),
                Some(name) => f.write_str(str::from_utf8(name).unwrap_or_default()),
            }
        })
    }
}

/// By tag number. A table of strings would take three times the room in every program.
const UNIVERSAL_NAMES: &str = ",BOOLEAN,INTEGER,BIT STRING,OCTET STRING,NULL,OBJECT IDENTIFIER,\
    ObjectDescriptor,EXTERNAL,REAL,ENUMERATED,EMBEDDED PDV,UTF8String,RELATIVE-OID,TIME,,SEQUENCE,\
    SET,NumericString,PrintableString,TeletexString,VideotexString,IA5String,UTCTime,\
    GeneralizedTime,GraphicString,VisibleString,GeneralString,UniversalString,CHARACTER STRING,\
    BMPString,DATE,TIME-OF-DAY,DATE-TIME,DURATION,OID-IRI,RELATIVE-OID-IRI";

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

#[cfg(test)]
mod tests {
    use alloc::string::ToString;

    use super::*;
    use crate::value::TextKind;

    #[test]
    fn a_universal_tag_has_the_name_of_its_type() {
        let name = |tag: Tag| tag.name().to_string();
        for kind in (0..40).filter_map(TextKind::from_tag_number) {
            assert_eq!(name(Tag::universal(kind.tag_number())), kind.name());
        }
        assert_eq!(name(Tag::universal(1)), "BOOLEAN");
        assert_eq!(name(Tag::universal(16)), "SEQUENCE");
        assert_eq!(name(Tag::universal(15)), "[UNIVERSAL 15]");
        assert_eq!(name(Tag::universal(37)), "[UNIVERSAL 37]");
        assert_eq!(name(Tag::application(1)), "[APPLICATION 1]");
    }
}
