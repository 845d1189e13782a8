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

            /// The check of this kind alone. Where the kind is a constant, no other is linked.
            #[inline(always)]
            pub(crate) const fn checker(self) -> Checker {
                let check: fn(&[u8]) -> Result<(), InvalidValue> = match self {
                    $(Self::$kind => |utf8| Self::$kind.check_utf8(utf8),)*
                };
                Checker { kind: self, check }
            }

            #[inline(always)]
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

/// For each octet, the [`TextKind::bit`] of each part of ASCII that has it.
static ASCII_KINDS: [u8; 256] = {
    let mut table = [0; 256];
    let mut kinds = [TextKind::Numeric, TextKind::Printable, TextKind::Visible].as_slice();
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
    #[inline(always)]
    pub const fn is_time(self) -> bool {
        matches!(self, Self::UtcTime | Self::GeneralizedTime) || self.is_iso8601()
    }

    #[inline(always)]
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
            Self::Visible => 4,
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

    /// Checks that `utf8`, which is UTF-8, is a value of the type.
    #[inline(always)]
    fn check_utf8(self, utf8: &[u8]) -> Result<(), InvalidValue> {
        match self {
            Self::Utf8 | Self::Universal => Ok(()),
            Self::Numeric | Self::Printable | Self::Visible => self.check_ascii(utf8),
            Self::Ia5 => self.check_below(0x80, utf8),
            Self::Teletex
            | Self::Videotex
            | Self::Graphic
            | Self::General
            | Self::ObjectDescriptor => self.check_below(0xC4, utf8),
            Self::Bmp => self.check_below(0xF0, utf8),
            Self::UtcTime => Syntax::Utc.check(utf8),
            Self::GeneralizedTime => Syntax::Generalized.check(utf8),
            Self::Time | Self::Date | Self::TimeOfDay | Self::DateTime | Self::Duration => {
                as_str(utf8)?.parse::<TimeValue>()?.check_kind(self)
            }
            Self::OidIri => iri::check_absolute(as_str(utf8)?),
            Self::RelativeOidIri => iri::check_relative(as_str(utf8)?),
        }
    }

    /// The first octet of a character's UTF-8 grows with its code.
    #[inline(always)]
    fn check_below(self, lead: u8, utf8: &[u8]) -> Result<(), InvalidValue> {
        // Without an early exit, this loop takes many octets at a step.
        ensure(utf8.iter().fold(0, |most, &octet| octet.max(most)) < lead, self.foreign_character())
    }

    #[inline(always)]
    fn check_ascii(self, text: &[u8]) -> Result<(), InvalidValue> {
        let kinds = text.iter().fold(0xFF, |kinds, &octet| kinds & ASCII_KINDS[usize::from(octet)]);
        ensure(kinds & self.bit() != 0, self.foreign_character())
    }

    /// Whether `text` is a value of the type. Only a lenient decoder gives one that is not.
    #[inline(always)]
    pub(crate) fn has(self, text: &Text) -> bool {
        self.checker().check_utf8(text.as_bytes()).is_ok()
    }

    /// Checks that `text` is a value of the type.
    #[inline(always)]
    pub(super) fn check_str(self, text: &str) -> Result<(), InvalidValue> {
        self.checker().check_utf8(text.as_bytes())
    }

    /// Whether a value of the type is as [`Self::canonical`] would write it.
    #[inline(always)]
    pub fn is_canonical(self, text: &Text) -> bool {
        match self {
            Self::UtcTime => Syntax::Utc.is_canonical(text.as_bytes()),
            Self::GeneralizedTime => Syntax::Generalized.is_canonical(text.as_bytes()),
            Self::Time | Self::Duration => canonical_time(text).is_ok_and(|form| form == *text),
            _ => true,
        }
    }

    /// The form that X.690 11.7 to 11.9 give a value of the type. A local GeneralizedTime has none,
    /// nor has a time that the shift to UTC takes out of the type's years.
    #[inline(always)]
    pub fn canonical(self, text: &Text) -> Result<Text, InvalidValue> {
        match self {
            Self::UtcTime => Syntax::Utc.canonical(text.as_bytes()),
            Self::GeneralizedTime => Syntax::Generalized.canonical(text.as_bytes()),
            Self::Time | Self::Duration => canonical_time(text),
            _ => Ok(text.clone()),
        }
    }
}

fn canonical_time(text: &Text) -> Result<Text, InvalidValue> {
    Ok(text.as_str().parse::<TimeValue>()?.canonical().to_string().into())
}

fn as_str(octets: &[u8]) -> Result<&str, InvalidValue> {
    str::from_utf8(octets).map_err(|_| NOT_UTF8)
}

/// A kind with its check, which a function that serves several kinds takes in place of the kind.
#[derive(Clone, Copy)]
pub(crate) struct Checker {
    pub(crate) kind: TextKind,
    check: fn(&[u8]) -> Result<(), InvalidValue>,
}

impl Checker {
    /// Checks that `octets` are UTF-8 and a value of the kind.
    #[inline(always)]
    pub(super) fn check(self, octets: &[u8]) -> Result<(), InvalidValue> {
        use TextKind::{GeneralizedTime, Ia5, Numeric, Printable, UtcTime, Visible};
        match self.kind {
            // Whatever these let pass is ASCII.
            Numeric | Printable | Ia5 | Visible | UtcTime | GeneralizedTime => {}
            _ => _ = as_str(octets)?,
        }
        self.check_utf8(octets)
    }

    /// What is wrong with a long text that has been refused.
    #[cold]
    #[inline(never)]
    pub(super) fn fault_in(self, octets: &[u8]) -> InvalidValue {
        as_str(octets).ok().and_then(|_| self.check_utf8(octets).err()).unwrap_or(NOT_UTF8)
    }

    /// As [`Self::check`], for octets that are known to be UTF-8.
    #[inline(always)]
    pub(super) fn check_utf8(self, utf8: &[u8]) -> Result<(), InvalidValue> {
        (self.check)(utf8)
    }
}
