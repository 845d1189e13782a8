//! Finds the words in an ASN.1 name. Style 2 is released with these rules and lists, so they stay.

/// Words that have a capital in them, or that start with a small letter.
const MIXED_CASE: &[&str] = &["dBm", "GHz", "IoT", "kHz", "MHz", "QoE", "QoS", "VoIP", "WiFi"];

/// Words that modules write in small letters straight after an acronym, as in `eNBname`.
const AFTER_ACRONYM: &[&str] = &[
    "address",
    "aggregate",
    "based",
    "capability",
    "context",
    "data",
    "encryption",
    "for",
    "group",
    "id",
    "identifier",
    "identity",
    "index",
    "indicator",
    "info",
    "information",
    "integrity",
    "key",
    "level",
    "list",
    "mode",
    "model",
    "name",
    "node",
    "number",
    "only",
    "parameters",
    "positioning",
    "sequence",
    "session",
    "set",
    "size",
    "status",
    "timer",
    "to",
    "type",
    "uri",
    "user",
    "value",
    "version",
    "with",
    "without",
    "wrap",
];

/// The words of `part`, which is ASCII and has no hyphen. `given` are the user's own words.
pub(super) fn split<'p>(part: &'p str, given: &[String]) -> Vec<&'p str> {
    let letters = with_initial_capital(part);
    cut(part, |at, is_start| {
        let ends_acronym = || given_word_at(&letters, at + 1, false, given).is_some();
        let is_start = is_start || starts_word(&letters, at) && !ends_acronym();
        let built_in = || {
            let is_whole = |word: &&&str| small_letters(&letters, at + word.len()).is_empty();
            let mut mixed =
                MIXED_CASE.iter().filter(|word| is_start && stands_at(&letters, at, word));
            mixed.find(is_whole).map(|word| word.len())
        };
        (given_word_at(&letters, at, is_start, given).or_else(built_in))
            .map(Cut::Word)
            .or_else(|| word_after_acronym(&letters, at).map(Cut::Word))
            .unwrap_or(if is_start { Cut::Before } else { Cut::No })
    })
}

/// `name` with hyphens around each of the `given` words, for style 1 to find.
pub(super) fn set_apart(name: &str, given: &[String]) -> String {
    let parts = name.split('-').flat_map(|part| {
        let letters = with_initial_capital(part);
        let pieces = cut(part, |at, is_start| {
            let is_start = is_start || starts_word(&letters, at);
            given_word_at(&letters, at, is_start, given).map_or(Cut::No, Cut::Word)
        });
        let is_given = |piece: &str| {
            let mut forms = [piece, piece.strip_suffix('s').unwrap_or(piece)].into_iter();
            forms.any(|form| given.iter().any(|word| word.eq_ignore_ascii_case(form)))
        };
        let plain = |it: &str| if is_given(it) { it.to_ascii_lowercase() } else { it.to_owned() };
        pieces.into_iter().map(plain).collect::<Vec<_>>()
    });
    parts.collect::<Vec<_>>().join("-")
}

/// What happens at one letter.
enum Cut {
    No,
    /// A word starts here.
    Before,
    /// A word of this many letters starts here.
    Word(usize),
}

/// Cuts `part` where `decide` says. That is given an offset, and whether a word has just ended.
fn cut(part: &str, decide: impl Fn(usize, bool) -> Cut) -> Vec<&str> {
    let (mut ends, mut at) = (vec![0], 0);
    while at < part.len() {
        match decide(at, ends.last() == Some(&at)) {
            Cut::No => at += 1,
            Cut::Before => {
                ends.push(at);
                at += 1;
            }
            Cut::Word(length) => {
                ends.extend([at, at + length]);
                at += length;
            }
        }
    }
    ends.push(part.len());
    let words = ends.windows(2).filter_map(|pair| part.get(pair[0]..pair[1]));
    words.filter(|word| !word.is_empty()).collect()
}

/// An identifier must start with a small letter, so `PLMN` is written `pLMN`, and `S1AP` `s1AP`.
fn with_initial_capital(part: &str) -> Vec<u8> {
    let mut letters = part.as_bytes().to_vec();
    let second = if letters.get(1).is_some_and(u8::is_ascii_digit) { 2 } else { 1 };
    if letters.get(second).is_some_and(u8::is_ascii_uppercase) && !is_capitalised(&letters, second)
    {
        letters[0].make_ascii_uppercase();
    }
    letters
}

fn small_letters(letters: &[u8], at: usize) -> &[u8] {
    let rest = letters.get(at..).unwrap_or_default();
    &rest[..rest.iter().take_while(|letter| letter.is_ascii_lowercase()).count()]
}

/// Whether the capital at `at` goes with the small letters after it, and not with an acronym
/// before it as in `IEs`, `IPv6` and `ENBname`.
fn is_capitalised(letters: &[u8], at: usize) -> bool {
    match small_letters(letters, at + 1) {
        [] | b"s" => false,
        b"v" if letters.get(at + 2).is_some_and(u8::is_ascii_digit) => false,
        _ => word_after_acronym(letters, at + 1).is_none(),
    }
}

fn follows_acronym(letters: &[u8], at: usize) -> bool {
    matches!(letters.get(..at), Some([.., b'A'..=b'Z', b'A'..=b'Z']))
}

fn word_after_acronym(letters: &[u8], at: usize) -> Option<usize> {
    let word = small_letters(letters, at);
    let is_listed = AFTER_ACRONYM.iter().any(|listed| listed.as_bytes() == word);
    (is_listed && follows_acronym(letters, at)).then_some(word.len())
}

fn starts_word(letters: &[u8], at: usize) -> bool {
    // The number of a standard ends a word, as in `X520name`.
    if let [.., b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'] = letters[..at]
        && small_letters(letters, at).len() > 3
    {
        return true;
    }
    letters[at].is_ascii_uppercase()
        && match letters[..at] {
            // One digit stays inside an acronym, as in `S1AP`.
            [.., b'A'..=b'Z'] | [.., b'A'..=b'Z', b'0'..=b'9'] => is_capitalised(letters, at),
            _ => true,
        }
}

/// Whether `word` is at `at`, with its first letter in either case.
fn stands_at(letters: &[u8], at: usize, word: &str) -> bool {
    match (letters.get(at..at + word.len()), word.as_bytes()) {
        (Some([first, rest @ ..]), [initial, tail @ ..]) => {
            first.eq_ignore_ascii_case(initial) && rest == tail
        }
        _ => false,
    }
}

/// The length of the longest of the `given` words at `at`, with the `s` of a plural.
fn given_word_at(letters: &[u8], at: usize, is_start: bool, given: &[String]) -> Option<usize> {
    let may_start =
        is_start || follows_acronym(letters, at) && !small_letters(letters, at).is_empty();
    let lengths = given.iter().filter(|word| may_start && stands_at(letters, at, word));
    let lengths = lengths.filter_map(|word| match small_letters(letters, at + word.len()) {
        b"s" => Some(word.len() + 1),
        [_, ..] if word.ends_with(|last: char| last.is_ascii_lowercase()) => None,
        _ => Some(word.len()),
    });
    lengths.max()
}
