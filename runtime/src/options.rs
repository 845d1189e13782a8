//! What a caller can adjust.

/// Limits and choices for decoding and encoding, in every set of rules.
///
/// ```
/// let mut options = asn1c_rs_runtime::Options::new();
/// options.max_depth = 20;
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether a NumericString, PrintableString, VisibleString or IA5String that is read may hold
    /// any characters in UTF-8, such as `*` or `@` in a certificate's name. They are written back as
    /// they are. The default is `false`.
    pub accept_foreign_characters: bool,
    /// Whether an INTEGER or ENUMERATED value in BER, CER or DER may have needless leading octets.
    /// It is written back without them. The default is `false`.
    pub accept_padded_integers: bool,
    /// Whether a value that is read or written may break its subtype constraints, such as SIZE, as
    /// far as its Rust type and the rules can hold it. The default is `false`.
    pub accept_constraint_violations: bool,
    /// Whether bits or octets may follow a value in PER, at the top and in a CONTAINING string.
    /// 3GPP TS 38.331 8.1 requires this of RRC decoders. The default is `false`.
    pub accept_trailing_bits: bool,
    /// Whether an open type field or an extension addition in PER or OER may be longer than its
    /// value. It is written back without the rest. The default is `false`.
    pub accept_long_open_types: bool,
    /// Whether an open type may hold what is no value of the type that its identifier selects. The
    /// value is then `Raw`, has a [fault](crate::Any::fault), and is written back as it came. The
    /// default is `false`.
    pub accept_mismatched_open_types: bool,
    /// Whether only the tags and lengths are checked in a value that is kept raw in BER, CER or
    /// DER: an [`Any`](crate::Any) or an unknown extension. The default is `false`.
    pub accept_malformed_raw_values: bool,
    /// Whether a SEQUENCE or SET without an extension marker may have a component that its type
    /// does not declare. The component is left out of the value. The default is `false`.
    pub accept_undeclared_components: bool,
    /// Whether an enumeration without an extension marker may have an item that it does not
    /// declare. A generated enum has no room for one, so this has an effect only in the compiler's
    /// `convert`. The default is `false`.
    pub accept_undeclared_items: bool,
    /// Whether the components of a SEQUENCE in BER, CER or DER may be out of order, if their tags
    /// tell them apart. They are written back in order. The default is `false`.
    pub accept_reordered_components: bool,
    /// Whether a string may have octets that are no characters in its encoding, such as 8-bit text
    /// in an IA5String. Its text has U+FFFD for them, and binary rules write the octets back as
    /// they came, or else fail. The default is `false`.
    pub accept_undecodable_strings: bool,
    /// Whether an INTEGER in BER, CER or DER may have no contents, which reads as 0.
    /// The default is `false`.
    pub accept_empty_integers: bool,
    /// Whether an INTEGER in BER, CER or DER may lack its leading zero octet, if its type has no
    /// negative values. It is written back with it. The default is `false`.
    pub accept_unsigned_integers: bool,
    /// Whether an arc of an object identifier may have needless leading octets. It is written back
    /// without them. The default is `false`.
    pub accept_padded_arcs: bool,
    /// Whether a tag in BER, CER or DER may take more octets than it needs, as a number under 31
    /// does in the long form. It is written back in the fewest. The default is `false`.
    pub accept_padded_tags: bool,
    /// Whether a time may be malformed. It is kept as its text, and written back as it came. The
    /// default is `false`.
    pub accept_malformed_times: bool,
    /// How many faults of each kind [`Faults`](crate::Faults) lists with their places. The
    /// input is read once more for each. The default is 10.
    pub max_listed_faults: usize,
    /// How deep values may nest. The default is 100.
    pub max_depth: usize,
    /// How many bytes of stack nested values may take to decode, past their first eight levels. The
    /// default is 1 MiB.
    pub max_stack: usize,
    /// How many bytes the list items, boxes and defaults of a decoded value may take, beyond 32 for
    /// each byte of the input; and how many bits an encoder may add to bring named bits to their
    /// size. The default is 128 MiB.
    pub max_item_memory: usize,
    /// How many octets an INTEGER, or the mantissa of a REAL, may take in binary. The default is
    /// 65,536, which is about 157,000 digits.
    pub max_integer_size: usize,
    /// How many octets an arc of an object identifier may take in BER. Identifiers of up to 32
    /// octets always pass. The default is 1,024.
    pub max_arc_size: usize,
    /// How far from zero the exponent of a REAL may be. The default is 2<sup>32</sup> - 1.
    pub max_real_exponent: usize,
    /// How many digits the REALs whose exponents are beyond those of `f64` may stand for together,
    /// where they are text or meet a constraint. The default is 1,048,576.
    pub max_real_digits: usize,
    /// How many list items and characters that take no room in PER or OER, such as NULLs, one
    /// encoding may have. The default is 262,144.
    pub max_empty_items: usize,
    /// How many bytes the entities and attribute defaults of a DTD may add to an XML document.
    /// Copies of its namespace names may add as many, and 16 more for each byte of the input. The
    /// default is 4 MiB.
    pub max_expansion: usize,
    /// How many bytes one record of a stream may take. The default is 64 MiB.
    pub max_record_size: usize,
    /// If not 0, `xer`, `exer` and `jer` start each element, member or item on a new line, this many
    /// spaces further in than its parent, wherever white space is not data. The default is 0.
    pub indent: u8,
    /// Whether `to_vec_lossy` in JSON and XML writes a placeholder for an unknown alternative or
    /// item, or a raw open type, that it cannot express. No decoder takes one. The default is `false`.
    pub write_placeholders: bool,
    /// How deep the elements of a Fast Infoset document may nest. They take no stack. The default
    /// is 10,000.
    pub max_element_depth: usize,
    /// How many bytes the tables of a Fast Infoset document may take, not counting an external
    /// vocabulary. One string from a stream may take as many. The default is 128 MiB.
    pub max_table_memory: usize,
    /// How many bytes of text the indexes of a Fast Infoset document may stand for, for each byte
    /// read, on top of `max_expansion`. The default is 64.
    pub max_index_expansion: usize,
    /// The vocabularies, algorithms and indexing policy of Fast Infoset.
    #[cfg(feature = "fi")]
    pub fi: crate::fi::document::Settings,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            accept_foreign_characters: false,
            accept_padded_integers: false,
            accept_constraint_violations: false,
            accept_trailing_bits: false,
            accept_long_open_types: false,
            accept_mismatched_open_types: false,
            accept_malformed_raw_values: false,
            accept_undeclared_components: false,
            accept_undeclared_items: false,
            accept_reordered_components: false,
            accept_undecodable_strings: false,
            accept_empty_integers: false,
            accept_unsigned_integers: false,
            accept_padded_arcs: false,
            accept_padded_tags: false,
            accept_malformed_times: false,
            max_listed_faults: 10,
            max_depth: 100,
            max_stack: 1 << 20,
            max_item_memory: 128 << 20,
            max_integer_size: 1 << 16,
            max_arc_size: 1 << 10,
            max_real_exponent: u32::MAX as usize,
            max_real_digits: 1 << 20,
            max_empty_items: 1 << 18,
            max_expansion: 4 << 20,
            max_record_size: 64 << 20,
            indent: 0,
            write_placeholders: false,
            max_element_depth: 10_000,
            max_table_memory: 128 << 20,
            max_index_expansion: 64,
            #[cfg(feature = "fi")]
            fi: crate::fi::document::Settings::new(),
        }
    }

    /// One copy of the defaults takes less room than the code that builds them at each call.
    pub(crate) const DEFAULT: &Self = &Self::new();

    /// The defaults, with every `accept_` option and `write_placeholders` on.
    pub const fn lenient() -> Self {
        let mut options = Self::new();
        options.write_placeholders = true;
        options.accept_every_fault();
        options
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

macro_rules! leniencies {
    ($($name:ident $field:ident,)*) => {
        /// A kind of fault that one `accept_` field of [`Options`] lets pass.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(dead_code, reason = "some are faults of rules whose feature may be off")]
        pub(crate) enum Leniency {
            $($name,)*
        }

        impl Leniency {
            /// The name of the field.
            pub(crate) const fn option(self) -> &'static str {
                match self {
                    $(Self::$name => stringify!($field),)*
                }
            }
        }

        impl Options {
            pub(crate) const fn accepts(&self, fault: Leniency) -> bool {
                match fault {
                    $(Leniency::$name => self.$field,)*
                }
            }

            const fn accept_every_fault(&mut self) {
                $(self.$field = true;)*
            }
        }
    };
}

leniencies! {
    ForeignCharacters accept_foreign_characters,
    PaddedIntegers accept_padded_integers,
    ConstraintViolations accept_constraint_violations,
    TrailingBits accept_trailing_bits,
    LongOpenTypes accept_long_open_types,
    MismatchedOpenTypes accept_mismatched_open_types,
    MalformedRawValues accept_malformed_raw_values,
    UndeclaredComponents accept_undeclared_components,
    UndeclaredItems accept_undeclared_items,
    ReorderedComponents accept_reordered_components,
    UndecodableStrings accept_undecodable_strings,
    EmptyIntegers accept_empty_integers,
    UnsignedIntegers accept_unsigned_integers,
    PaddedArcs accept_padded_arcs,
    PaddedTags accept_padded_tags,
    MalformedTimes accept_malformed_times,
}
