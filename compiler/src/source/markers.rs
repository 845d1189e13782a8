//! The ASN.1 within a 3GPP specification: what lies between `-- ASN1START` and `-- ASN1STOP`.

use std::borrow::Cow;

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
    /// The lines, from 0, with an `-- ASN1STOP` that ends nothing.
    pub(super) stray_stops: Vec<usize>,
}

/// Empties the lines outside the markers. A module that only has markers within it is kept whole.
pub(super) fn extract(text: &str) -> Extract<'_> {
    let mut stray_stops = Vec::new();
    if !is_specification(text) {
        return Extract { text: text.into(), stray_stops };
    }
    let (mut kept, mut last) = (String::new(), Marker::Stop);
    for (number, line) in text.lines().enumerate() {
        match marker(line) {
            Some(Marker::Stop) if last == Marker::Stop => {
                stray_stops.push(number);
                kept.push_str(line);
            }
            Some(marker) => last = marker,
            None if last == Marker::Start => kept.push_str(line),
            None => {}
        }
        kept.push('\n');
    }
    Extract { text: kept.into(), stray_stops }
}

/// Whether a start marker comes before the header of any module.
fn is_specification(text: &str) -> bool {
    let is_start = |line| marker(line) == Some(Marker::Start);
    if !text.contains("ASN1START") || !text.lines().any(is_start) {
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
    // A word processor may have made a dash of the hyphens.
    let line = line.trim();
    let words = ["--", "–", "—"].iter().find_map(|dash| line.strip_prefix(dash))?;
    match words.trim_end_matches('-').trim() {
        "ASN1START" => Some(Marker::Start),
        "ASN1STOP" => Some(Marker::Stop),
        words if words.starts_with('/') && words.ends_with("ASN1START") => Some(Marker::Example),
        _ => None,
    }
}
