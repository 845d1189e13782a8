//! What the user has asked of the output, as it was written.

use crate::Error;

/// The options of `Builder` and of `compile`. Each pair starts with a path or a module.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// The number of a [`Style`].
    pub(crate) style: Option<u32>,
    pub(crate) renames: Vec<(String, String)>,
    pub(crate) words: Vec<String>,
    pub(crate) derives: Vec<(String, String)>,
    pub(crate) attributes: Vec<(String, String)>,
    pub(crate) field_attributes: Vec<(String, String)>,
    pub(crate) serde: Serde,
    pub(crate) extern_modules: Vec<(String, String)>,
    pub(crate) roots: Vec<String>,
    pub(crate) keep_bytes: Vec<String>,
}

/// A set of decisions about generated code. Each stays as it was released.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Style {
    #[default]
    One,
    Two,
}

impl Options {
    pub(crate) fn style(&self) -> Result<Style, Error> {
        match self.style {
            None | Some(1) => Ok(Style::One),
            Some(2) => Ok(Style::Two),
            Some(other) => Err(Error::usage(format!("there is no style {other}: write 1 or 2"))),
        }
    }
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
