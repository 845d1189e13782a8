//! "Did you mean" for misspelt names.

use crate::diagnostic::{Diagnostic, closest};
use crate::resolve::lower::resolver::Resolver;

/// The built-in types whose misspellings read as references.
pub(super) const BUILT_IN_TYPES: [&str; 15] = [
    "BMPString",
    "BOOLEAN",
    "GeneralString",
    "GeneralizedTime",
    "GraphicString",
    "IA5String",
    "INTEGER",
    "NULL",
    "NumericString",
    "PrintableString",
    "REAL",
    "TeletexString",
    "UTCTime",
    "UTF8String",
    "VisibleString",
];

/// How many names get a suggestion. Each search reads all the names that it could have been.
pub(super) const MAX_SEARCHES: usize = 200;

impl Resolver<'_> {
    /// Adds the closest of `known` as the remedy, if one is close enough to be what `name` meant.
    pub(crate) fn with_suggestion<'n>(
        &self,
        diagnostic: Diagnostic,
        name: &str,
        known: impl IntoIterator<Item = &'n str>,
    ) -> Diagnostic {
        match self.names.searches.spend(1).and_then(|()| closest(name, known)) {
            Some(it) => diagnostic.help(format!("Did you mean `{it}`?")),
            None => diagnostic,
        }
    }
}
