//! What a DTD puts in the infoset of its document.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::characters::with_line_feeds;

/// The identifiers of something external. They are only names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct ExternalId {
    pub(crate) system: Option<String>,
    pub(crate) public: Option<String>,
}

impl ExternalId {
    /// From literals as they are written (XML 1.0 4.2.2).
    pub(super) fn new(system: Option<&str>, public: Option<&str>) -> Self {
        Self {
            system: system.map(|system| with_line_feeds(system).into()),
            public: public.map(|it| it.split_ascii_whitespace().collect::<Vec<_>>().join(" ")),
        }
    }
}

/// Whether a public identifier may hold `character`.
pub(crate) fn is_public_character(character: char) -> bool {
    character.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(character)
}

/// The declarations that are information items, in their order.
#[derive(Clone, Default)]
pub(crate) struct Outline {
    /// Of the external subset.
    pub(crate) id: ExternalId,
    pub(crate) notations: Vec<(String, ExternalId)>,
    /// Names, identifiers and notations.
    pub(crate) unparsed_entities: Vec<(String, ExternalId, String)>,
    /// The general entities that would be parsed.
    pub(crate) external_entities: BTreeMap<String, ExternalId>,
    /// Targets and contents.
    pub(crate) instructions: Vec<(String, String)>,
}
