//! Suggestions for a name that is mistyped in an argument.

use std::collections::BTreeSet;

use crate::diagnostic::closest;

const MAX_SUGGESTIONS: usize = 3;

/// As ``; did you mean `A` or `B`?``, to end a message; empty if none of `known` is like `name`.
///
/// A near miss comes first, then the shortest names of which `name` is a part.
pub(crate) fn did_you_mean<'n>(name: &str, known: impl IntoIterator<Item = &'n str>) -> String {
    let known = BTreeSet::from_iter(known);
    let nearest = closest(name, known.iter().copied());
    let part = name.to_ascii_lowercase();
    let mut longer: Vec<_> = (known.into_iter())
        .filter(|&it| Some(it) != nearest && it.to_ascii_lowercase().contains(&part))
        .collect();
    longer.sort_by_key(|it| it.len());
    let names: Vec<_> = nearest.into_iter().chain(longer).take(MAX_SUGGESTIONS).collect();
    match names.as_slice() {
        [] => String::new(),
        _ => format!("; did you mean `{}`?", names.join("` or `")),
    }
}
