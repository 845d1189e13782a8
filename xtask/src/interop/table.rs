//! What is exchanged with whom.

use std::path::PathBuf;

use anyhow::Result;
use asn1c_rs_runtime::Rules::{self, Aper, Ber, Coer, Der, Jer, Uper, Xer};

use super::defects::*;
use super::peer::Peer::{self, Asn1c, Asn1tools, Erlang, Java, Pycrate};
use super::peer::driver;
use crate::project;

/// The sets that are our own, in `xtask/peers`.
const CORNERS: &str = "corners";
const DOUBLES: &str = "doubles";
const FORMS: &str = "forms";

pub(super) struct Row {
    /// A folder of `corpus/modules`, or one of our own sets.
    pub(super) set: &'static str,
    /// The names of the types that share the count, with spaces between them.
    pub(super) types: &'static str,
    /// The rules under test.
    pub(super) rules: Rules,
    /// The rules in which the peer is given a value, and shows what it has read.
    pub(super) pivot: Rules,
    pub(super) peer: Peer,
    pub(super) count: u64,
    /// Where the peer departs from the standard on these values.
    pub(super) defects: &'static [Defect],
    /// How many values in a hundred may be drawn again for those defects.
    pub(super) most_redrawn: u64,
}

impl Row {
    /// Lets this many values in a hundred be drawn again.
    const fn redrawing(self, most_redrawn: u64) -> Self {
        Self { most_redrawn, ..self }
    }

    pub(super) fn name(&self) -> String {
        format!("{} {} {} {}", self.set, self.types, self.rules, self.peer.name())
    }

    /// Whether the peer must write the very octets that we write.
    pub(super) fn compares_octets(&self) -> bool {
        matches!(self.rules, Ber | Der | Uper | Aper | Coer)
    }

    pub(super) fn files(&self) -> Result<Vec<PathBuf>> {
        match self.set {
            CORNERS | DOUBLES | FORMS => Ok(vec![driver(&format!("{}.asn", self.set))]),
            set => project::list(&project::shared().join("corpus/modules").join(set)),
        }
    }
}

const fn row(
    set: &'static str,
    types: &'static str,
    [rules, pivot]: [Rules; 2],
    peer: Peer,
    defects: &'static [Defect],
) -> Row {
    Row { set, types, rules, pivot, peer, count: 1000, defects, most_redrawn: 25 }
}

const fn xer(
    set: &'static str,
    types: &'static str,
    peer: Peer,
    defects: &'static [Defect],
) -> Row {
    row(set, types, [Xer, Ber], peer, defects)
}

/// The peer turns Fast Infoset into XML text and back.
const fn fi(set: &'static str, types: &'static str) -> Row {
    Row { count: 300, ..row(set, types, [Rules::Fi, Rules::Exer], Java, &[]) }
}

const RRC: &str = "DL-DCCH-Message UL-DCCH-Message BCCH-DL-SCH-Message DL-CCCH-Message";
const H323: &str = "H323-UserInformation RasMessage MultimediaSystemControlMessage";
const KERBEROS: &str = "AS-REQ TGS-REP AP-REQ KRB-ERROR EncTicketPart";

pub(super) const ROWS: &[Row] = &[
    row("ietf-ldap", "LDAPMessage", [Ber, Jer], Asn1tools, &[]),
    row(
        "ietf-kerberos",
        KERBEROS,
        [Ber, Xer],
        Asn1tools,
        &[TIME_FORMS, CONTROL_ELEMENTS, LITERAL_CARRIAGE_RETURN],
    )
    .redrawing(85),
    row("gsma-tap3", "DataInterChange CallEventDetail", [Ber, Xer], Asn1tools, &[]),
    row("3gpp-lte-rrc", RRC, [Uper, Ber], Pycrate, &[]),
    row("3gpp-nr-rrc", RRC, [Uper, Ber], Pycrate, &[]),
    row("etsi-its-cam", "CAM", [Uper, Ber], Asn1tools, &[]),
    row("oma-ulp", "ULP-PDU", [Uper, Ber], Pycrate, &[]),
    row("3gpp-s1ap", "S1AP-PDU", [Aper, Ber], Pycrate, &[]),
    row("3gpp-ngap", "NGAP-PDU", [Aper, Ber], Pycrate, &[GAP_IN_ROOT]),
    // In BER, Erlang cannot write a value of an earlier version, which lacks a mandatory addition.
    row("itu-h323", H323, [Aper, Uper], Erlang, &[]),
    row("ieee-1609.2", "Ieee1609Dot2Data Certificate", [Coer, Ber], Pycrate, &[NESTED_PAYLOAD]),
    row("etsi-its-cam", "CAM", [Jer, Ber], Asn1tools, &[]),
    // Each type goes to a peer that can take it. In APER, Erlang gives bits to a single value and
    // aligns two characters (X.691 13.2.1, 30.5.6), and pycrate puts an octet after a bitmap of
    // additions that ends on a boundary. In OER, asn1tools heeds extensible ranges (X.696 8.2.2).
    row(CORNERS, "Integers Sizes Alphabets Versions", [Uper, Ber], Pycrate, &[]),
    row(CORNERS, "Integers Sizes Alphabets", [Uper, Ber], Erlang, &[]),
    row(CORNERS, "Integers Sizes Alphabets", [Aper, Ber], Pycrate, &[PADDED_EMPTY_STRING]),
    row(CORNERS, "OneGroup", [Aper, Uper], Erlang, &[]),
    row(CORNERS, "Integers Alphabets Versions", [Coer, Ber], Pycrate, &[EMPTY_OPEN_TYPE]),
    row(CORNERS, "Sizes Alphabets", [Coer, Ber], Asn1tools, &[]),
    Row { count: 100, ..row(CORNERS, "Fragments", [Uper, Ber], Erlang, &[]) },
    Row { count: 100, ..row(CORNERS, "Fragments", [Aper, Ber], Erlang, &[]) },
    // In DER, asn1tools neither sorts a SET nor trims named bits, and neither peer sorts a SET OF
    // (X.690 10.3, 11.2.2, 11.6).
    row(DOUBLES, "Doubles", [Der, Ber], Asn1tools, &[MINUS_ZERO, PADDED_MANTISSA]).redrawing(30),
    row(DOUBLES, "Doubles", [Uper, Ber], Asn1tools, &[MINUS_ZERO, PADDED_MANTISSA]).redrawing(30),
    row(FORMS, "Times Ordered", [Der, Ber], Pycrate, &[]),
    row(FORMS, "Times", [Der, Uper], Pycrate, &[]),
    row(FORMS, "Reals", [Der, Ber], Pycrate, &[MINUS_ZERO, NOT_A_NUMBER, ZERO_EXPONENT])
        .redrawing(30),
    xer("etsi-its-cam", "CAM", Asn1tools, &[]),
    xer(
        "ietf-kerberos",
        "AS-REQ",
        Asn1tools,
        &[TIME_FORMS, CONTROL_ELEMENTS, LITERAL_CARRIAGE_RETURN],
    )
    .redrawing(95),
    xer("ietf-ldap", "LDAPMessage", Asn1tools, &[RECURSIVE_VALUE_LIST]),
    xer(
        "etsi-its-denm",
        "DENM",
        Asn1tools,
        &[DEFAULT_BY_REFERENCE, CONTROL_ELEMENTS, LITERAL_CARRIAGE_RETURN],
    )
    .redrawing(70),
    xer(
        "itu-h248",
        "MegacoMessage",
        Asn1tools,
        &[LARGE_SECOND_ARC, CONTROL_ELEMENTS, LITERAL_CARRIAGE_RETURN],
    )
    .redrawing(30),
    fi("itu-x1303bis-cap", "Alert"),
    fi("etsi-its-denm", "DENM"),
    fi("ietf-ldap", "LDAPMessage"),
    xer("etsi-its-cam", "CAM", Asn1c, &[]),
    xer("etsi-its-denm", "DENM", Asn1c, &[LITERAL_CARRIAGE_RETURN]),
    xer("ietf-ldap", "LDAPMessage", Asn1c, &[]),
    xer("itu-h248", "MegacoMessage", Asn1c, &[SECOND_ARC_39, WIDE_ARC, LITERAL_CARRIAGE_RETURN])
        .redrawing(60),
];
