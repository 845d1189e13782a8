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
    /// How deep values may nest. The default is 100.
    pub max_depth: usize,
    /// How many list items and characters that take no room in PER or OER, such as NULLs, one
    /// encoding may have. The default is 262,144.
    pub max_empty_items: usize,
    /// How many bytes the entities and attribute defaults of a DTD may add to an XML document.
    /// Copies of its namespace names may add as many, and 16 more for each byte of the input. The
    /// default is 4 MiB.
    pub max_expansion: usize,
    /// If not 0, `xer`, `exer` and `jer` start each element, member or item on a new line, this many
    /// spaces further in than its parent, wherever white space is not data. The default is 0.
    pub indent: u8,
    /// How deep the elements of a Fast Infoset document may nest. They take no stack. The default
    /// is 10,000.
    pub max_element_depth: usize,
    /// How many bytes the tables of a Fast Infoset document may take, not counting an external
    /// vocabulary. One string from a stream may take as many. The default is 128 MiB.
    pub max_table_memory: usize,
    /// How many bytes of text the indexes of a Fast Infoset document may stand for, for each byte
    /// read, on top of `max_expansion`. The default is 256.
    pub max_index_expansion: usize,
    /// The vocabularies, algorithms and indexing policy of Fast Infoset.
    #[cfg(feature = "fi")]
    pub fi: crate::fi::document::Settings,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self {
            max_depth: 100,
            max_empty_items: 1 << 18,
            max_expansion: 4 << 20,
            indent: 0,
            max_element_depth: 10_000,
            max_table_memory: 128 << 20,
            max_index_expansion: 256,
            #[cfg(feature = "fi")]
            fi: crate::fi::document::Settings::new(),
        }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
