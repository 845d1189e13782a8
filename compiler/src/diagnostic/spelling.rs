//! Finds the name that a misspelt one was meant to be.

/// The closest of `known`, if one is close enough to be what `name` meant.
pub(crate) fn closest<'n>(name: &str, known: impl IntoIterator<Item = &'n str>) -> Option<&'n str> {
    /// The comparison is quadratic in the length.
    const MAX_LENGTH: usize = 128;
    /// How many names of about the same length and letters are compared.
    const MAX_COMPARED: usize = 256;

    let tolerance = (name.len() / 3).min(3);
    let folded = name.to_ascii_lowercase();
    let closest = (known.into_iter())
        .filter(|it| *it != name && it.len() <= MAX_LENGTH)
        .filter(|it| it.len().abs_diff(name.len()) <= tolerance)
        .filter(|it| letters_apart(name, it) <= 2 * tolerance)
        .take(MAX_COMPARED)
        .map(|it| (strsim::osa_distance(&folded, &it.to_ascii_lowercase()), it))
        .min();
    closest.filter(|&(distance, _)| distance <= tolerance).map(|(_, it)| it)
}

/// How many letters one name has and the other lacks. An edit changes that by two at most.
fn letters_apart(a: &str, b: &str) -> usize {
    let mut surplus = [0_isize; 32];
    a.chars().for_each(|letter| surplus[letter as usize % 32] += 1);
    b.chars().for_each(|letter| surplus[letter as usize % 32] -= 1);
    surplus.iter().map(|count| count.unsigned_abs()).sum()
}
