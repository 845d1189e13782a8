//! What is exchanged with whom.

use asn1c_rs_runtime::Rules;

use super::defects::*;
use super::peer::Peer::{self, Asn1c, Asn1tools, Java};

pub(super) struct Row {
    /// A folder of `corpus/modules`.
    pub(super) set: &'static str,
    pub(super) type_name: &'static str,
    /// The rules under test.
    pub(super) rules: Rules,
    /// The rules in which the peer is given a value, and shows what it has read.
    pub(super) pivot: Rules,
    pub(super) peer: Peer,
    pub(super) count: u64,
    /// Where the peer departs from the standard on these values.
    pub(super) defects: &'static [Defect],
}

impl Row {
    pub(super) fn name(&self) -> String {
        format!("{} {} {} {}", self.set, self.type_name, self.rules, self.peer.name())
    }
}

const fn xer(
    set: &'static str,
    type_name: &'static str,
    peer: Peer,
    defects: &'static [Defect],
) -> Row {
    Row { set, type_name, rules: Rules::Xer, pivot: Rules::Ber, peer, count: 1000, defects }
}

/// The peer turns Fast Infoset into XML text and back.
const fn fi(set: &'static str, type_name: &'static str) -> Row {
    Row {
        set,
        type_name,
        rules: Rules::Fi,
        pivot: Rules::Exer,
        peer: Java,
        count: 300,
        defects: &[],
    }
}

pub(super) const ROWS: &[Row] = &[
    xer("etsi-its-cam", "CAM", Asn1tools, &[]),
    xer(
        "ietf-kerberos",
        "AS-REQ",
        Asn1tools,
        &[TIME_FORMS, CONTROL_ELEMENTS, LITERAL_CARRIAGE_RETURN],
    ),
    xer("ietf-ldap", "LDAPMessage", Asn1tools, &[RECURSIVE_VALUE_LIST]),
    xer(
        "etsi-its-denm",
        "DENM",
        Asn1tools,
        &[DEFAULT_BY_REFERENCE, CONTROL_ELEMENTS, LITERAL_CARRIAGE_RETURN],
    ),
    xer(
        "itu-h248",
        "MegacoMessage",
        Asn1tools,
        &[LARGE_SECOND_ARC, CONTROL_ELEMENTS, LITERAL_CARRIAGE_RETURN],
    ),
    fi("itu-x1303bis-cap", "Alert"),
    fi("etsi-its-denm", "DENM"),
    fi("ietf-ldap", "LDAPMessage"),
    xer("etsi-its-cam", "CAM", Asn1c, &[]),
    xer("etsi-its-denm", "DENM", Asn1c, &[LITERAL_CARRIAGE_RETURN]),
    xer("ietf-ldap", "LDAPMessage", Asn1c, &[]),
    xer("itu-h248", "MegacoMessage", Asn1c, &[SECOND_ARC_39, WIDE_ARC, LITERAL_CARRIAGE_RETURN]),
];
