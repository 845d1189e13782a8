//! Looks at many octets at a step, in safe loops that the compiler turns into vector instructions.

/// Whether `test` holds of any octet. It must have no branch, and this has no early exit.
#[inline(always)]
pub(crate) fn has_any(octets: &[u8], test: impl Fn(u8) -> bool) -> bool {
    octets.iter().fold(false, |any, &octet| any | test(octet))
}

/// Equality, which needs no call if `constant` is one, however long.
#[inline(always)]
pub(super) fn is_same(octets: &[u8], constant: &[u8]) -> bool {
    if octets.len() != constant.len() {
        return false;
    }
    let ((blocks, _), (known, _)) = (octets.as_chunks::<16>(), constant.as_chunks::<16>());
    match constant.last_chunk::<16>() {
        Some(last) => {
            octets.last_chunk() == Some(last) && known.iter().zip(blocks).all(|(a, b)| a == b)
        }
        None => octets == constant,
    }
}
