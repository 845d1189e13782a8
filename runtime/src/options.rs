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
}

impl Options {
    /// The defaults.
    pub const fn new() -> Self {
        Self { max_depth: 100 }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
