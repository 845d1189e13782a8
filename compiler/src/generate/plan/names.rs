//! Turns ASN.1 names into distinct Rust identifiers.

use std::collections::{HashMap, HashSet};

use heck::{ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use proc_macro2::{Ident, Span};

use super::words;
use crate::generate::options::Style;

/// A Rust naming convention.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Case {
    Type,
    /// As `Type`, for an alternative or an enumeration item.
    Variant,
    Field,
    Constant,
}

/// Words that are keywords in some edition, and can be written as raw identifiers.
const KEYWORDS: &[&str] = &[
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let",
    "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return",
    "static", "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use",
    "virtual", "where", "while", "yield",
];

/// Keywords that cannot.
const PATH_KEYWORDS: &[&str] = &["crate", "self", "Self", "super"];

/// How names are spelled.
#[derive(Clone, Default)]
pub(crate) struct Spelling {
    pub(crate) style: Style,
    /// What the user has said are words.
    pub(crate) words: Vec<String>,
}

impl Spelling {
    /// The name that `name` has unless another wants it too.
    pub(crate) fn apply(&self, case: Case, name: &str) -> String {
        let mut cased = match (case, self.style) {
            // A hyphen before a number is often a minus sign, as in `dB-6`.
            (Case::Variant, Style::Two) => self.join_words(name, |_, after| after.is_ascii_digit()),
            // Digits stay apart, so that `v1-2` does not read as twelve.
            (Case::Type | Case::Variant, _) => self.join_words(name, |before, after| {
                before.is_ascii_digit() && after.is_ascii_digit()
            }),
            (Case::Field, Style::One) => words::set_apart(name, &self.words).to_snake_case(),
            (Case::Constant, Style::One) => {
                words::set_apart(name, &self.words).to_shouty_snake_case()
            }
            (Case::Field, Style::Two) => self.words_of(name).join("_").to_ascii_lowercase(),
            (Case::Constant, Style::Two) => self.words_of(name).join("_").to_ascii_uppercase(),
        };
        cased.retain(|character| character.is_ascii_alphanumeric() || character == '_');
        if !cased.starts_with(|first: char| first.is_ascii_alphabetic()) {
            cased.insert(0, if case == Case::Field { 'n' } else { 'N' });
        }
        if PATH_KEYWORDS.contains(&cased.as_str()) {
            cased.push('_');
        }
        cased
    }

    /// The words that style 2 finds in `name`.
    pub(crate) fn words_of<'n>(&self, name: &'n str) -> Vec<&'n str> {
        let parts = name.split(|it: char| !it.is_ascii_alphanumeric());
        parts.flat_map(|part| words::split(part, &self.words)).collect()
    }

    /// Capitalises the words of `name`, with an underscore for each hyphen that `keeps_apart` picks.
    fn join_words(&self, name: &str, keeps_apart: impl Fn(char, char) -> bool) -> String {
        let capitalised = |word: &str| word.to_ascii_lowercase().to_upper_camel_case();
        let parts = name.split(['-', '_']).map(|part| match self.style {
            Style::One => words::set_apart(part, &self.words).to_upper_camel_case(),
            Style::Two => self.words_of(part).into_iter().map(capitalised).collect(),
        });
        let mut joined = String::new();
        for part in parts {
            if let (Some(before), Some(after)) = (joined.chars().next_back(), part.chars().next())
                && keeps_apart(before, after)
            {
                joined.push('_');
            }
            joined.push_str(&part);
        }
        joined
    }
}

/// Whether generated code can call something `name`.
pub(crate) fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|it| it.is_ascii_alphanumeric() || it == b'_')
        && !PATH_KEYWORDS.contains(&name)
}

/// The identifiers of one Rust namespace.
#[derive(Clone, Default)]
pub(crate) struct Namespace {
    taken: HashSet<String>,
    /// The last number that each stem has been given.
    numbers: HashMap<String, usize>,
}

impl Namespace {
    pub(crate) fn reserving(names: &[&str]) -> Self {
        Self { taken: names.iter().map(|&name| name.to_owned()).collect(), ..Self::default() }
    }

    pub(crate) fn contains(&self, name: &str) -> bool {
        self.taken.contains(name)
    }

    /// Takes `wanted`, or else the first of `wanted_2`, `wanted_3` and so on that is free.
    pub(crate) fn take(&mut self, wanted: String) -> String {
        let mut name = wanted.clone();
        let stem = wanted.trim_end_matches('_');
        while self.taken.contains(&name) {
            let number = self.numbers.entry(stem.to_owned()).and_modify(|it| *it += 1).or_insert(2);
            name = format!("{stem}_{number}");
        }
        self.taken.insert(name.clone());
        name
    }

    /// An identifier for each of `names`, which are in ASN.1, each with any name that the user has
    /// chosen for it.
    ///
    /// Where several want the same one, a chosen name has it, or else that with the fewest hyphens,
    /// whatever their order. The others keep their hyphens as underscores (`dB-6` beside `dB6`), or
    /// else get a number.
    pub(crate) fn take_all(
        &mut self,
        spelling: &Spelling,
        case: Case,
        names: &[(&str, Option<&str>)],
    ) -> Vec<Name> {
        let mut order: Vec<usize> = (0..names.len()).collect();
        order.sort_by_key(|&index| {
            let (name, chosen) = names[index];
            (chosen.is_none(), name.matches('-').count(), name)
        });
        let wanted = |&(name, chosen): &(&str, Option<&str>)| {
            let given = chosen.map_or_else(|| spelling.apply(case, name), str::to_owned);
            Name { given, wanted: None }
        };
        let mut taken: Vec<Name> = names.iter().map(wanted).collect();
        order.retain(|&index| !self.taken.insert(taken[index].given.clone()));
        for index in order {
            let (name, wanted) = (names[index].0, std::mem::take(&mut taken[index].given));
            let spelled_out = matches!(case, Case::Type | Case::Variant)
                && name.contains('-')
                && name.starts_with(|first: char| first.is_ascii_alphabetic());
            let second =
                if spelled_out { spelling.join_words(name, |_, _| true) } else { wanted.clone() };
            taken[index] = Name { given: self.take(second), wanted: Some(wanted) };
        }
        taken
    }

    /// As [`Self::take_all`], where nothing is chosen and no tie is reported.
    pub(crate) fn take_plain<'n>(
        &mut self,
        spelling: &Spelling,
        case: Case,
        names: impl IntoIterator<Item = &'n str>,
    ) -> Vec<String> {
        let names: Vec<_> = names.into_iter().map(|name| (name, None)).collect();
        self.take_all(spelling, case, &names).into_iter().map(|name| name.given).collect()
    }
}

/// What a [`Namespace`] has given.
pub(crate) struct Name {
    pub(crate) given: String,
    /// The name that was wanted, if it was taken.
    pub(crate) wanted: Option<String>,
}

/// The token for a name that a [`Namespace`] gave.
pub(crate) fn ident(name: &str) -> Ident {
    if KEYWORDS.contains(&name) {
        Ident::new_raw(name, Span::call_site())
    } else {
        Ident::new(name, Span::call_site())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_cased_and_distinct_in_any_order() {
        let table: &[(Case, &[&str], &[&str])] = &[
            (Case::Type, &["ECGI-List", "ECGIList"], &["Ecgi_List", "EcgiList"]),
            (Case::Type, &["dB-6", "dB6", "v1-2", "v12"], &["DB_6", "DB6", "V1_2", "V12"]),
            (Case::Type, &["ID", "Id", "Self"], &["Id", "Id_2", "Self_"]),
            (Case::Field, &["a-b", "aB", "self", "type"], &["a_b_2", "a_b", "self_", "type"]),
            (Case::Constant, &["id-ce-keyUsage"], &["ID_CE_KEY_USAGE"]),
        ];
        for (case, names, expected) in table {
            let forwards =
                Namespace::default().take_plain(&Spelling::default(), *case, names.iter().copied());
            let mut backwards = Namespace::default().take_plain(
                &Spelling::default(),
                *case,
                names.iter().rev().copied(),
            );
            backwards.reverse();
            assert_eq!(forwards, *expected);
            assert_eq!(backwards, *expected);
        }
    }

    #[test]
    fn style_2_finds_the_words() {
        let table = [
            ("pLMNIdentity", "plmn_identity", "PlmnIdentity"),
            ("pLMNidentity", "plmn_identity", "PlmnIdentity"),
            ("protocolIEs", "protocol_ies", "ProtocolIes"),
            (
                "iEsCriticalityDiagnostics",
                "ies_criticality_diagnostics",
                "IesCriticalityDiagnostics",
            ),
            ("dNSName", "dns_name", "DnsName"),
            ("id-eNBname", "id_enb_name", "IdEnbName"),
            ("iPAddress", "ip_address", "IpAddress"),
            ("iPv6Address", "ipv6_address", "Ipv6Address"),
            ("mME-UE-S1AP-ID", "mme_ue_s1ap_id", "MmeUeS1apId"),
            ("S1SetupRequest", "s1_setup_request", "S1SetupRequest"),
            ("e-RABlevelQoSParameters", "e_rab_level_qos_parameters", "ERabLevelQosParameters"),
            ("NB-IoT-Type", "nb_iot_type", "NbIotType"),
            ("sha256WithRSAEncryption", "sha256_with_rsa_encryption", "Sha256WithRsaEncryption"),
            ("x509CRL", "x509_crl", "X509Crl"),
            ("X520countryName", "x520_country_name", "X520CountryName"),
            ("sCell", "s_cell", "SCell"),
            ("Grid", "grid", "Grid"),
            ("dB-6", "db_6", "Db_6"),
            ("dBm120", "dbm_120", "Dbm120"),
        ];
        let spelling = Spelling { style: Style::Two, words: Vec::new() };
        for (name, field, variant) in table {
            assert_eq!(spelling.apply(Case::Field, name), field);
            assert_eq!(spelling.apply(Case::Variant, name), variant);
        }
    }

    #[test]
    fn given_words_hold_in_both_styles() {
        let words = ["MME", "UE", "eNodeB", "TA", "PLMN", "timeout"].map(str::to_owned).to_vec();
        let table = [
            ("mMEUEState", "mme_ue_state"),
            ("target-eNodeB", "target_enodeb"),
            ("SupportedTAs", "supported_tas"),
            ("pLMNcode", "plmn_code"),
            ("RRCtimeout", "rrc_timeout"),
            ("userDATA", "user_data"),
        ];
        for style in [Style::One, Style::Two] {
            let spelling = Spelling { style, words: words.clone() };
            for (name, field) in table {
                assert_eq!(spelling.apply(Case::Field, name), field, "{style:?}");
            }
        }
    }
}
