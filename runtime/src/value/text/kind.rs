//! What sets the text types apart: tags, repertoires, syntax and canonical forms.

use crate::value::inline::{Inline, each};
use alloc::string::ToString;

use super::{NOT_UTF8, Text, iri};
use crate::value::InvalidValue;
use crate::value::invalid::ensure;
use crate::value::iso8601::TimeValue;
use crate::value::timestamp::Syntax;

macro_rules! text_kinds {
    ($($kind:ident = $tag:literal $name:literal,)*) => {
        /// A built-in type whose values are text.
        #[doc(hidden)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum TextKind {
            $(#[doc = $name] $kind,)*
        }

        impl TextKind {
            /// The type whose UNIVERSAL tag has this number.
            pub const fn from_tag_number(number: u32) -> Option<Self> {
                match number {
                    $($tag => Some(Self::$kind),)*
                    _ => None,
                }
            }

            /// The number of the type's UNIVERSAL tag.
            #[inline]
            pub const fn tag_number(self) -> u32 {
                match self {
                    $(Self::$kind => $tag,)*
                }
            }

            /// The type's name in ASN.1.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$kind => $name,)*
                }
            }

            const fn foreign_character(self) -> &'static str {
                match self {
                    $(Self::$kind => concat!("a character is not allowed in ", $name),)*
                }
            }
        }
    };
}

text_kinds! {
    Utf8 = 12 "UTF8String",
    Numeric = 18 "NumericString",
    Printable = 19 "PrintableString",
    Teletex = 20 "TeletexString",
    Videotex = 21 "VideotexString",
    Ia5 = 22 "IA5String",
    Graphic = 25 "GraphicString",
    Visible = 26 "VisibleString",
    General = 27 "GeneralString",
    Universal = 28 "UniversalString",
    Bmp = 30 "BMPString",
    ObjectDescriptor = 7 "ObjectDescriptor",
    UtcTime = 23 "UTCTime",
    GeneralizedTime = 24 "GeneralizedTime",
    Time = 14 "TIME",
    Date = 31 "DATE",
    TimeOfDay = 32 "TIME-OF-DAY",
    DateTime = 33 "DATE-TIME",
    Duration = 34 "DURATION",
    OidIri = 35 "OID-IRI",
    RelativeOidIri = 36 "RELATIVE-OID-IRI",
}

/// For each octet, the [`TextKind::bit`] of each ASCII kind that has it.
static ASCII_KINDS: [u8; 256] = {
    let mut table = [0; 256];
    let mut kinds =
        [TextKind::Numeric, TextKind::Printable, TextKind::Ia5, TextKind::Visible].as_slice();
    while let [kind, other_kinds @ ..] = kinds {
        let mut ranges = kind.alphabet();
        while let [(first, last), other_ranges @ ..] = ranges {
            let mut code = *first;
            while code <= *last {
                table[code as usize] |= kind.bit();
                code += 1;
            }
            ranges = other_ranges;
        }
        kinds = other_kinds;
    }
    table
};

impl TextKind {
    /// Whether the values are times, dates or durations.
    #[inline]
    pub const fn is_time(self) -> bool {
        matches!(self, Self::UtcTime | Self::GeneralizedTime) || self.is_iso8601()
    }

    #[inline]
    const fn is_iso8601(self) -> bool {
        matches!(self, Self::Time | Self::Date | Self::TimeOfDay | Self::DateTime | Self::Duration)
    }

    /// The type's characters, as ascending inclusive ranges (X.680 41). BMPString and
    /// UniversalString have all their cells, as X.691 counts them, though values hold only `char`s.
    pub const fn alphabet(self) -> &'static [(u32, u32)] {
        match self {
            Self::Numeric => &[(0x20, 0x20), (0x30, 0x39)],
            Self::Printable => &[
                (0x20, 0x20),
                (0x27, 0x29),
                (0x2B, 0x3A),
                (0x3D, 0x3D),
                (0x3F, 0x3F),
                (0x41, 0x5A),
                (0x61, 0x7A),
            ],
            Self::Ia5 => &[(0, 0x7F)],
            Self::Visible
            | Self::UtcTime
            | Self::GeneralizedTime
            | Self::Time
            | Self::Date
            | Self::TimeOfDay
            | Self::DateTime
            | Self::Duration => &[(0x20, 0x7E)],
            Self::Teletex
            | Self::Videotex
            | Self::Graphic
            | Self::General
            | Self::ObjectDescriptor => &[(0, 0xFF)],
            Self::Bmp => &[(0, 0xFFFF)],
            Self::Utf8 | Self::OidIri | Self::RelativeOidIri => &[(0, 0x10_FFFF)],
            Self::Universal => &[(0, u32::MAX)],
        }
    }

    /// The kind's bit in [`ASCII_KINDS`], or zero.
    #[inline]
    const fn bit(self) -> u8 {
        match self {
            Self::Numeric => 1,
            Self::Printable => 2,
            Self::Ia5 => 4,
            Self::Visible => 8,
            _ => 0,
        }
    }

    /// Whether a glance shows `text` to be a value of the type.
    #[inline(always)]
    pub(super) fn surely_has(self, text: &Inline) -> bool {
        match self {
            Self::Utf8 | Self::Ia5 => text.has_none(|word| word & each(0x80)),
            Self::Visible => text.has_none(|word| {
                (word | word.wrapping_sub(each(0x20)) | word.wrapping_add(each(1))) & each(0x80)
            }),
            _ => false,
        }
    }

    /// Checks that `utf8` is UTF-8 and a value of the type.
    #[inline]
    pub(super) fn check(self, utf8: &[u8]) -> Result<(), InvalidValue> {
        match self {
            Self::Numeric | Self::Printable | Self::Ia5 | Self::Visible => self.check_ascii(utf8),
            Self::UtcTime => Syntax::Utc.check(utf8),
            Self::GeneralizedTime => Syntax::Generalized.check(utf8),
            _ => self.check_str(str::from_utf8(utf8).map_err(|_| NOT_UTF8)?),
        }
    }

    #[inline]
    fn check_ascii(self, text: &[u8]) -> Result<(), InvalidValue> {
        let kinds = text.iter().fold(0xFF, |kinds, &octet| kinds & ASCII_KINDS[usize::from(octet)]);
        ensure(kinds & self.bit() != 0, self.foreign_character())
    }

    /// Whether `text` is a value of the type. Only a lenient decoder gives one that is not.
    #[inline(never)]
    pub(crate) fn has(self, text: &Text) -> bool {
        self.check_str(text.as_str()).is_ok()
    }

    /// Checks that `text` is a value of the type.
    pub(super) fn check_str(self, text: &str) -> Result<(), InvalidValue> {
        let utf8 = text.as_bytes();
        // The first octet of a character's UTF-8 grows with its code.
        let all_below = |lead| ensure(utf8.iter().all(|&o| o < lead), self.foreign_character());
        match self {
            Self::Utf8 | Self::Universal => Ok(()),
            Self::Numeric | Self::Printable | Self::Ia5 | Self::Visible => self.check_ascii(utf8),
            Self::Teletex
            | Self::Videotex
            | Self::Graphic
            | Self::General
            | Self::ObjectDescriptor => all_below(0xC4),
            Self::Bmp => all_below(0xF0),
            Self::UtcTime => Syntax::Utc.check(utf8),
            Self::GeneralizedTime => Syntax::Generalized.check(utf8),
            Self::Time | Self::Date | Self::TimeOfDay | Self::DateTime | Self::Duration => {
                text.parse::<TimeValue>()?.check_kind(self)
            }
            Self::OidIri => iri::check_absolute(text),
            Self::RelativeOidIri => iri::check_relative(text),
        }
    }

    /// Whether a value of the type is as [`Self::canonical`] would write it.
    #[inline]
    pub fn is_canonical(self, text: &Text) -> bool {
        match self {
            Self::UtcTime => Syntax::Utc.is_canonical(text.as_bytes()),
            Self::GeneralizedTime => Syntax::Generalized.is_canonical(text.as_bytes()),
            Self::Time | Self::Duration => self.canonical(text).is_ok_and(|form| form == *text),
            _ => true,
        }
    }

    /// The form that X.690 11.7 to 11.9 give a value of the type. A local GeneralizedTime has none,
    /// nor has a time that the shift to UTC takes out of the type's years.
    pub fn canonical(self, text: &Text) -> Result<Text, InvalidValue> {
        match self {
            Self::UtcTime => Syntax::Utc.canonical(text.as_bytes()),
            Self::GeneralizedTime => Syntax::Generalized.canonical(text.as_bytes()),
            Self::Time | Self::Duration => {
                Ok(text.as_str().parse::<TimeValue>()?.canonical().to_string().into())
            }
            _ => Ok(text.clone()),
        }
    }
}
