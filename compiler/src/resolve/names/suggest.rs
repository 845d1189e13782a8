//! "Did you mean" for misspelt names.

use crate::diagnostic::Diagnostic;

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

/// Adds the closest of `known` as the remedy, if one is close enough to be what `name` meant.
pub(crate) fn with_suggestion<'n>(
    diagnostic: Diagnostic,
    name: &str,
    known: impl IntoIterator<Item = &'n str>,
) -> Diagnostic {
    match closest(name, known) {
        Some(it) => diagnostic.help(format!("Did you mean `{it}`?")),
        None => diagnostic,
    }
}

/// The closest of `known`, if one is close enough to be what `name` meant.
pub(crate) fn closest<'n>(name: &str, known: impl IntoIterator<Item = &'n str>) -> Option<&'n str> {
    /// The comparison is quadratic in the length.
    const MAX_LENGTH: usize = 128;
    let tolerance = (name.len() / 3).min(3);
    let folded = name.to_ascii_lowercase();
    let closest = (known.into_iter())
        .filter(|it| *it != name && it.len() <= MAX_LENGTH)
        .filter(|it| it.len().abs_diff(name.len()) <= tolerance)
        .map(|it| (strsim::osa_distance(&folded, &it.to_ascii_lowercase()), it))
        .min();
    closest.filter(|&(distance, _)| distance <= tolerance).map(|(_, it)| it)
}
