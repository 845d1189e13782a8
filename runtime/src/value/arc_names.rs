//! The arcs of an object identifier that can be written by name alone.

/// The number of an arc that X.660 annexes A to C let `name` stand for below `parent`.
pub fn well_known_arc(parent: &[i64], name: &str) -> Option<u8> {
    Some(match (parent, name) {
        ([], "itu-t" | "ccitt" | "itu-r") | ([0], "recommendation") | ([1], "standard") => 0,
        ([], "iso") | ([0], "question") | ([1], "registration-authority") => 1,
        ([], "joint-iso-itu-t" | "joint-iso-ccitt")
        | ([0], "administration")
        | ([1], "member-body") => 2,
        ([0], "network-operator") | ([1], "identified-organization") => 3,
        ([0], "identified-organization") => 4,
        ([0], "r-recommendation") => 5,
        ([0], "data") => 9,
        ([0, 0], _) if let [letter @ b'a'..=b'z'] = name.as_bytes() => letter - b'a' + 1,
        _ => return None,
    })
}
