//! Looks at many octets at a step, in safe loops that the compiler turns into vector instructions.

/// Whether `test` holds of any octet. It must have no branch, and this has no early exit.
#[inline(always)]
pub(crate) fn has_any(octets: &[u8], test: impl Fn(u8) -> bool) -> bool {
    octets.iter().fold(false, |any, &octet| any | test(octet))
}

/// Whether text has no control character that XML lacks, and no octet that starts U+FFFE.
#[inline]
pub(crate) fn is_surely_legal(utf8: &[u8]) -> bool {
    let is_suspect = |octet: u8| {
        (octet < b' ') & (octet.wrapping_sub(b'\t') > 1) & (octet != b'\r') | (octet == 0xEF)
    };
    match utf8.last_chunk::<16>() {
        Some(last) => {
            !has_any(last, is_suspect)
                && !utf8.as_chunks::<16>().0.iter().any(|block| has_any(block, is_suspect))
        }
        None => !has_any(utf8, is_suspect),
    }
}

/// `utf8` as text, if it is that and XML 1.0 has all its characters.
pub(crate) fn legal_text(utf8: &[u8]) -> Option<&str> {
    let text = simdutf8::basic::from_utf8(utf8).ok()?;
    (is_plain(utf8) || is_surely_legal(utf8) || text.chars().all(super::write::is_character))
        .then_some(text)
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

/// Whether every octet is from 20 to 7F: ASCII that is allowed everywhere.
#[inline(always)]
pub(crate) fn is_plain(octets: &[u8]) -> bool {
    #[inline(always)]
    fn all<const N: usize>(octets: Option<&[u8; N]>) -> bool {
        // Without an early exit, this takes them all at a step.
        octets.is_some_and(|it| {
            it.iter().fold(true, |all, octet| all & (octet.cast_signed() >= 0x20))
        })
    }
    match octets.len() {
        ..4 => octets.iter().all(|octet| matches!(octet, 0x20..0x80)),
        4..8 => all::<4>(octets.first_chunk()) & all::<4>(octets.last_chunk()),
        8..16 => all::<8>(octets.first_chunk()) & all::<8>(octets.last_chunk()),
        16.. => {
            let mut rest = octets;
            while rest.len() > 16 && all::<16>(rest.first_chunk()) {
                rest = &rest[16..];
            }
            rest.len() <= 16 && all::<16>(octets.last_chunk())
        }
    }
}

/// `==`, without a call for the short strings that most names and values are.
#[inline(always)]
pub(crate) fn is_equal(left: &[u8], right: &[u8]) -> bool {
    #[inline(always)]
    fn ends<const N: usize>(left: &[u8], right: &[u8]) -> bool {
        left.first_chunk::<N>() == right.first_chunk()
            && left.last_chunk::<N>() == right.last_chunk()
    }
    left.len() == right.len()
        && if left.len() > 8 {
            match left.len() {
                ..=16 => ends::<8>(left, right),
                17..=32 => ends::<16>(left, right),
                _ => left == right,
            }
        } else if left.len() >= 4 {
            ends::<4>(left, right)
        } else if left.len() >= 2 {
            ends::<2>(left, right)
        } else {
            ends::<1>(left, right)
        }
}
