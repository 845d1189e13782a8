//! The ASN.1 within a 3GPP specification: what lies between `-- ASN1START` and `-- ASN1STOP`.

use std::borrow::Cow;

use asn1c_rs_grammar::{FileId, opens_with_keyword};

#[derive(PartialEq)]
enum Marker {
    Start,
    /// As `-- /example/ ASN1START`, which opens text that is no part of a module.
    Example,
    Stop,
}

/// A text with the prose taken out.
pub(super) struct Extract<'t> {
    /// Every line is where it was.
    pub(super) text: Cow<'t, str>,
    pub(super) omissions: Omissions,
}

/// Where the markers may have cost some ASN.1. Lines count from 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Omissions {
    /// The lines with an `-- ASN1STOP` that ends nothing.
    pub(super) stray_stops: Vec<usize>,
    /// The lines with an `-- ASN1STOP` that is followed by more than comments.
    pub(super) stops: Vec<usize>,
    /// Of each stretch of prose, the first line that looks like ASN.1.
    pub(super) notation: Vec<(usize, String)>,
}

/// Empties the lines outside the markers. A module that only has markers within it is kept whole.
pub(super) fn extract(text: &str) -> Extract<'_> {
    let within = is_specification(text).then(|| within_markers(text));
    within
        .filter(|within| !reads_better_whole(text, within))
        .unwrap_or_else(|| Extract { text: text.into(), omissions: Omissions::default() })
}

fn within_markers(text: &str) -> Extract<'static> {
    let (mut kept, mut last) = (String::new(), Marker::Stop);
    let (mut omissions, mut place) = (Omissions::default(), Place::default());
    let (mut stop, mut notation) = (None, None);
    for (number, line) in text.lines().enumerate() {
        match marker(line) {
            Some(Marker::Stop) if last == Marker::Stop => {
                omissions.stray_stops.push(number);
                // The warning about the marker says it all.
                notation = None;
                kept.push_str(line);
            }
            Some(marker) => {
                stop = (last == Marker::Start && marker == Marker::Stop).then_some(number);
                omissions.notation.extend(notation.take());
                last = marker;
            }
            None if last == Marker::Start => {
                place.pass(line);
                kept.push_str(line);
            }
            None if last == Marker::Stop && !code(line).is_empty() => {
                let is_first = stop.is_some();
                omissions.stops.extend(stop.take());
                if notation.is_none() && place.could_hold(code(line), is_first) {
                    notation =
                        Some((number, code(line).split_whitespace().collect::<Vec<_>>().join(" ")));
                }
            }
            None => {}
        }
        kept.push('\n');
    }
    omissions.notation.extend(notation);
    Extract { text: kept.into(), omissions }
}

/// Whether `text` is valid as it stands, or has fewer errors than the part `within` its markers.
fn reads_better_whole(text: &str, within: &Extract) -> bool {
    // A document opens with prose, and is spared the parse.
    let opening =
        text.lines().take_while(|&line| marker(line).is_none()).map(code).find(|it| !it.is_empty());
    if opening.is_some_and(|line| !line.starts_with("/*")) {
        return false;
    }
    let parse = |text| asn1c_rs_grammar::parse(FileId(0), text);
    let whole = parse(text);
    whole.errors.is_empty() && whole.repairs.is_empty()
        || !whole.modules.is_empty() && whole.errors.len() < parse(&within.text).errors.len()
}

/// Where the text within the markers has got to.
#[derive(Default)]
struct Place {
    in_module: bool,
    open_brackets: usize,
}

impl Place {
    fn pass(&mut self, line: &str) {
        let line = code(line);
        // No assignment begins within brackets, so a bracket in a string misleads only up to here.
        let (open, rest) =
            line.rsplit_once("::=").map_or((self.open_brackets, line), |(_, rest)| (0, rest));
        self.open_brackets = (open + rest.matches(['{', '(']).count())
            .saturating_sub(rest.matches(['}', ')']).count());
        for word in line.split_whitespace() {
            match word.trim_start_matches("::=") {
                "DEFINITIONS" | "BEGIN" => self.in_module = true,
                "END" => *self = Self::default(),
                _ => {}
            }
        }
    }

    /// Whether `line` looks like ASN.1 that belongs here. Outside a module only a header does, since
    /// the annexes of a specification show templates. `is_first` says that no prose precedes the line.
    fn could_hold(&self, line: &str, is_first: bool) -> bool {
        let is_name = |word: &str| {
            word.starts_with(|it: char| it.is_ascii_alphabetic())
                && word.chars().all(|it| it.is_ascii_alphanumeric() || "-_".contains(it))
        };
        if let Some((head, _)) = line.split_once("::=") {
            let head: Vec<_> =
                head.split(['{', '(']).next().unwrap_or(head).split_whitespace().collect();
            let is_type = |word: &&str| !word.starts_with(char::is_lowercase);
            return head.contains(&"DEFINITIONS")
                || self.in_module
                    && head.split_first().is_none_or(|(name, governor)| {
                        is_name(name) && governor.len() <= 2 && governor.iter().all(is_type)
                    });
        }
        if self.open_brackets == 0 {
            // The tables that describe fields have cells such as `TRUE`, but open with a title.
            return self.in_module
                && (line == "END"
                    || line.split_whitespace().next() == Some("IMPORTS")
                    || is_first && continues_definition(line));
        }
        let mut parts = line.split(|it: char| it.is_whitespace() || it == ',' || it == '(');
        let is_identifier = |word: &str| is_name(word) && word.starts_with(char::is_lowercase);
        line.starts_with(['{', '}', '[', ']', ')', '|', '^', ','])
            || line.starts_with("..")
            || continues_definition(line)
            || parts.next().is_some_and(is_identifier)
                && (line.ends_with(',')
                    || !parts.find(|it| !it.is_empty()).is_some_and(is_identifier))
    }
}

/// Whether `line` opens with a keyword, a constraint or a tag, and is no sentence.
fn continues_definition(line: &str) -> bool {
    let is_plain = |word: &str| word.chars().all(char::is_lowercase);
    let words = line.split_whitespace();
    let is_sentence = words.clone().zip(words.skip(1)).any(|(a, b)| is_plain(a) && is_plain(b));
    (line.starts_with(['(', '{', '[']) || opens_with_keyword(line)) && !is_sentence
}

/// A line without its comment.
fn code(line: &str) -> &str {
    line.split("--").next().unwrap_or(line).trim()
}

/// Whether a start marker comes before the header of any module.
fn is_specification(text: &str) -> bool {
    let is_start = |line| marker(line) == Some(Marker::Start);
    if !text.contains("ASN1") || !text.lines().any(is_start) {
        return false;
    }
    let preamble: String = (text.lines().take_while(|&line| !is_start(line)))
        .flat_map(|line| line.split("--").next())
        .collect();
    // Between DEFINITIONS and its `::=` there are only reserved words (X.680 13.1).
    !preamble.split("::=").zip(preamble.split("::=").skip(1)).any(|(before, after)| {
        let capitals = before.rsplit(char::is_lowercase).next().unwrap_or(before);
        capitals.contains("DEFINITIONS") && after.trim_start().starts_with("BEGIN")
    })
}

fn marker(line: &str) -> Option<Marker> {
    // A word processor may have made a dash of the hyphens, and a typist one too many or too few.
    const DASHES: [char; 4] = ['-', '\u{2011}', '–', '—'];
    let words = line.trim().strip_prefix(DASHES)?;
    match words.trim_matches(|it: char| it.is_whitespace() || DASHES.contains(&it)) {
        "ASN1START" | "ASN1-START" => Some(Marker::Start),
        "ASN1STOP" | "ASN1-STOP" => Some(Marker::Stop),
        words if words.starts_with('/') && words.ends_with("ASN1START") => Some(Marker::Example),
        _ => None,
    }
}
