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
    /// How many bytes the entities and attribute defaults of a DTD may add to an XML document.
    /// Copies of its namespace names may add as many, and 16 more for each byte of the input. The
    /// default is 4 MiB.
    pub max_expansion: usize,
    /// If not 0, `xer` and `exer` start each element on a new line, this many spaces further in than
    /// its parent, wherever white space is not data. The default is 0.
    pub indent: u8,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self { max_depth: 100, max_expansion: 4 << 20, indent: 0 }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
