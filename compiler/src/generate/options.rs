//! What the user has asked of the output, as it was written.

/// The options of `Builder` and of `compile`. Each pair starts with a path or a module.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) derives: Vec<(String, String)>,
    pub(crate) attributes: Vec<(String, String)>,
    pub(crate) field_attributes: Vec<(String, String)>,
    pub(crate) serde: Serde,
    pub(crate) extern_modules: Vec<(String, String)>,
    pub(crate) roots: Vec<String>,
    pub(crate) keep_bytes: Vec<String>,
}

/// Whether types derive serde's traits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Serde {
    #[default]
    Off,
    On,
    /// Under the feature `serde` of the crate that holds the output.
    #[cfg(test)]
    Feature,
}

impl From<bool> for Serde {
    fn from(on: bool) -> Self {
        if on { Self::On } else { Self::Off }
    }
}
