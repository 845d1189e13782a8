//! Where types meet codecs.
//!
//! A type has one body for encoding and one for decoding, generic over an [`Encoder`] or a
//! [`Decoder`]. A codec knows only how its rules spell a value. All that the rules share is done
//! once, between the two: constraints, defaults, nesting, open types and contained values.

mod choice;
mod contents;
mod context;
mod decoder;
mod default;
mod derives;
mod encoder;
mod entry;
#[cfg(any(feature = "jer", feature = "xer"))]
mod entry_text;
mod enumerated;
mod faults;
mod form;
mod hint;
mod input;
mod lenient;
mod limits;
mod list;
mod open;
mod outline;
mod placeholder;
pub(crate) mod predefined;
mod primitive;
mod record;
#[cfg(any(feature = "per", feature = "oer"))]
pub(crate) mod time;
mod variants;
mod walk;

pub use self::choice::decode_choice;
pub use self::contents::{Embedding, Enclosing, decode_contents, encode_contents};
pub use self::context::Context;
#[cfg(any(feature = "per", feature = "oer", feature = "xer"))]
pub(crate) use self::decoder::narrow;
pub use self::decoder::{Decoder, Pick, Sink};
pub(crate) use self::default::{defaults_as_in, is_default};
pub use self::derives::{debug_item, debug_record, hash_record};
pub use self::encoder::{Components, Encoder, Visitor};
pub use self::entry::{Codec, Lossy, decode_prefix, decode_whole, encode_lossy, encode_whole};
pub(crate) use self::entry::{append_whole, outermost, rules_functions, trailing_data};
#[cfg(any(feature = "jer", feature = "xer"))]
pub(crate) use self::entry_text::{decode_str, into_string, text_functions};
pub use self::enumerated::{
    Enumerated, decode_enumerated, decode_item, encode_enumerated, encode_item, item_numbered,
};
pub use self::faults::{Faults, decode_with_faults};
pub use self::form::{AsBoxed, AsField, AsItem, Form, Formed};
pub(crate) use self::input::Input;
pub use self::list::{List, decode_list, encode_list};
pub use self::open::{Row, Site, Variants, decode_open, decode_open_or_raw, preview};
pub use self::outline::{Outline, Outliner, outline, simple_outline};
pub use self::placeholder::Untyped;
#[cfg(any(feature = "jer", feature = "xer"))]
pub(crate) use self::placeholder::{PLACEHOLDER, placeholder_in_input};
#[cfg(feature = "per")]
pub(crate) use self::primitive::check_text;
pub(crate) use self::primitive::octets_out_of_range;
pub use self::primitive::{decode_text, encode_text, set_aside};
pub use self::record::{NO_EXTENSIONS, Reader, begin_record, check_groups, last};
pub(crate) use self::variants::variants;
pub use self::walk::Walk;
use crate::Result;
use crate::descriptor::{Ty, Type};

/// A Rust type that stands for an ASN.1 type, and so can be read and written with every set of
/// rules.
///
/// Generated types implement it, as do `bool`, `()`, the native integers, this crate's value types,
/// and a `Vec` or `Box` of any of these. It is sealed, and has no items: use it as a bound.
#[diagnostic::on_unimplemented(
    note = "only generated types and the built-in types are ASN.1 types"
)]
pub trait Asn1Type: Coded {}

#[diagnostic::do_not_recommend]
impl<T: Coded> Asn1Type for T {}

/// All that there is to an [`Asn1Type`]. It is apart so that its names stay out of users' scopes.
pub trait Coded: core::fmt::Debug + core::hash::Hash + Sized + 'static {
    /// The type as it is assigned, before a use adds tags or constraints.
    const TYPE: Type;

    /// Writes the value, less what belongs to the place where it stands: explicit tags, the name of
    /// an element.
    fn encode(&self, encoder: &mut impl Encoder, ty: Ty) -> Result<()>;

    /// Reads what [`encode`](Self::encode) writes.
    fn decode(decoder: &mut impl Decoder, ty: Ty) -> Result<Self>;

    /// Whether the value equals `default`. One Rust type that stands for many needs `ty` to tell.
    #[inline(always)]
    fn is_same_as(&self, default: &Self, _: Ty) -> bool
    where
        Self: PartialEq,
    {
        self == default
    }

    /// What is directly inside the type.
    fn outline(_: Ty) -> Outline {
        Outline::Simple
    }

    /// For an open type: whether the schema gives its value no type at this place.
    fn stays_raw(context: &Context, ty: Ty) -> bool {
        matches!(Self::outline(ty), Outline::Simple) || context.selects_no_type(Site::of::<Self>())
    }

    /// For an open type: fails unless the value is of the type that its identifier selects.
    fn check_selection(&self, _: &Context, _: Ty) -> Result<()> {
        Ok(())
    }
}
