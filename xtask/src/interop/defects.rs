//! Where peers depart from the standards.

use asn1c_rs::workbench::Part;
use asn1c_rs_runtime::__private::{Kind, TextKind};
use asn1c_rs_runtime::Real;

pub(super) struct Defect {
    /// The values concerned, and what the peer does with them.
    pub(super) what: &'static str,
    /// What says otherwise.
    pub(super) clause: &'static str,
    /// Whether this part of a value may set it off.
    pub(super) affects: fn(&Part) -> bool,
}

pub(super) const CONTROL_ELEMENTS: Defect = Defect {
    what: "a control character, whose element asn1tools neither reads nor writes",
    clause: "X.680 12.15.5",
    affects: |part| has_character(part, |it| it < ' ' && !matches!(it, '\t' | '\n' | '\r')),
};

pub(super) const LITERAL_CARRIAGE_RETURN: Defect = Defect {
    what: "a carriage return, which the peer writes as it is, so that it reads as a line feed",
    clause: "XML 1.0 2.11",
    affects: |part| has_character(part, |it| it == '\r'),
};

pub(super) const TIME_FORMS: Defect = Defect {
    what: "a GeneralizedTime that asn1tools refuses or respells: any but YYYYMMDDhhmmssZ, with a \
           year from 1000 and seconds from 1",
    clause: "X.680 46.3",
    affects: |part| {
        let is_plain = |time: &str| {
            time.len() == 15
                && time.trim_start_matches(|it: char| it.is_ascii_digit()) == "Z"
                && !time.starts_with('0')
                && !time.ends_with("00Z")
        };
        part.kind() == Kind::Text(TextKind::GeneralizedTime) && !part.text().is_some_and(is_plain)
    },
};

pub(super) const LARGE_SECOND_ARC: Defect = Defect {
    what: "a second arc above 39, part of which asn1tools reads from BER into the first",
    clause: "X.690 8.19.4",
    affects: |part| {
        part.kind() == Kind::ObjectIdentifier && part.numbers().get(1) > Some(&39.into())
    },
};

pub(super) const DEFAULT_BY_REFERENCE: Defect = Defect {
    what: "validityDuration at its default, for which asn1tools writes the name `defaultValidity`",
    clause: "X.680 19.9",
    affects: |part| part.lacks("validityDuration"),
};

pub(super) const RECURSIVE_VALUE_LIST: Defect = Defect {
    what: "a Filter `and` or `or`: where a CHOICE recurs in a list, asn1tools wraps each item",
    clause: "X.680 26.5, table 5",
    affects: |part| {
        part.type_name() == "Filter" && matches!(part.alternative(), Some("and" | "or"))
    },
};

pub(super) const SECOND_ARC_39: Defect = Defect {
    what: "an identifier under 0.39 or 1.39, which asn1c refuses",
    clause: "X.690 8.19.4",
    affects: |part| matches!(&part.numbers()[..], [first, second, ..] if *first < 2.into() && *second == 39.into()),
};

pub(super) const WIDE_ARC: Defect = Defect {
    what: "an arc that does not fit a C long, which asn1c refuses in XER",
    clause: "X.680 32.3",
    affects: |part| {
        part.kind() == Kind::ObjectIdentifier
            && part.numbers().iter().any(|it| it.to_i64().is_none())
    },
};

pub(super) const NESTED_PAYLOAD: Defect = Defect {
    what: "signed data within signed data, whose inner components pycrate gives to the outer value",
    clause: "X.696 16",
    affects: |part| part.type_name() == "SignedDataPayload" && part.has("data"),
};

/// Erlang reads the clause as pycrate does, and asn1c as we do. We read both forms.
pub(super) const GAP_IN_ROOT: Defect = Defect {
    what: "a number in a gap of the root, which pycrate sends as an extension though it is \
           \"within the range of the extension root\"",
    clause: "X.691 13.1",
    affects: |part| {
        let is_in_gap =
            |it| (31..180).contains(&it) && ![40, 50, 60, 80, 100, 120, 150].contains(&it);
        matches!(part.type_name(), "ExpectedActivityPeriod" | "ExpectedIdlePeriod")
            && part.numbers().iter().any(|it| it.to_i64().is_some_and(is_in_gap))
    },
};

/// Erlang pads too, and so does asn1tools except in character strings. Wireshark does not.
pub(super) const PADDED_EMPTY_STRING: Defect = Defect {
    what: "an empty string of bounded size, after whose length the peer pads to an octet",
    clause: "X.691 11.9.3.3",
    affects: |part| {
        matches!(part.kind(), Kind::BitString | Kind::OctetString) && part.size() == Some(0)
    },
};

pub(super) const EMPTY_OPEN_TYPE: Defect = Defect {
    what: "an addition that is NULL, for which pycrate writes a zero octet in OER as in PER",
    clause: "X.696 15 and 30",
    affects: |part| part.has("empty") || part.alternative() == Some("void"),
};

pub(super) const MINUS_ZERO: Defect = Defect {
    what: "minus zero, which the peer turns into zero",
    clause: "X.690 8.5.3",
    affects: |part| part.real() == Some(&Real::MINUS_ZERO),
};

pub(super) const NOT_A_NUMBER: Defect = Defect {
    what: "NOT-A-NUMBER, which pycrate turns into zero",
    clause: "X.690 8.5.9",
    affects: |part| part.real() == Some(&Real::NAN),
};

pub(super) const ZERO_EXPONENT: Defect = Defect {
    what: "a decimal REAL with the exponent 0, which pycrate writes as `b'+0'`",
    clause: "X.690 11.3.2",
    affects: |part| matches!(part.real().and_then(Real::parts), Some((_, 10, 0))),
};

pub(super) const PADDED_MANTISSA: Defect = Defect {
    what: "a mantissa that fills its first octet, before which asn1tools writes a zero octet",
    clause: "X.690 11.3.1",
    affects: |part| {
        let mantissa = part.real().and_then(|real| real.parts()?.0.to_i64());
        mantissa.and_then(|it| it.unsigned_abs().checked_ilog2()).is_some_and(|top| top % 8 == 7)
    },
};

fn has_character(part: &Part, test: fn(char) -> bool) -> bool {
    part.text().is_some_and(|text| text.chars().any(test))
}
