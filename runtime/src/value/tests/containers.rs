use alloc::string::ToString;
use alloc::vec::Vec;
use alloc::{format, vec};

use super::Random;
use crate::value::{
    BitString, Integer, NamedBits, ObjectIdentifier, OctetString, SetOf, Text, Utf8String,
};

#[test]
#[cfg(target_pointer_width = "64")]
fn values_take_five_words() {
    assert_eq!(size_of::<Option<OctetString>>(), 40);
    assert_eq!(size_of::<Option<Integer>>(), 40);
    assert_eq!(size_of::<Option<ObjectIdentifier>>(), 40);
    assert_eq!(size_of::<Option<Text>>(), 40);
    assert_eq!(size_of::<Option<Utf8String>>(), 40);
}

#[test]
fn octets_past_a_prefix_never_show() {
    let input: Vec<u8> = (1..=40).collect();
    for available in 0..=input.len() {
        for len in 0..=available {
            let mut string = OctetString::from_prefix(&input[..available], len);
            assert_eq!(string, OctetString::from(input[..len].to_vec()));
            let mut out = vec![0xFF];
            string.append_to(&mut out);
            assert_eq!(out[1..], input[..len]);
            string.resize(len + 2);
            assert_eq!(string, [&input[..len], &[0, 0]].concat());
        }
    }
}

#[test]
fn bit_string_behaves_as_a_list_of_bits() {
    let mut random = Random::new();
    for _ in 0..200 {
        let (mut bits, mut model) = (BitString::from_static(&[0xA0], 3), vec![true, false, true]);
        for _ in 0..6 {
            let (index, bit) = (random.below(300) as usize, random.below(3) != 0);
            if random.below(3) == 0 {
                bits.resize(index);
                model.resize(index, false);
            } else {
                bits.set(index, bit);
                model.resize(model.len().max(index + 1), false);
                model[index] = bit;
            }
            assert_eq!(bits.iter().collect::<Vec<_>>(), model);
            assert_eq!(bits, model.iter().copied().collect());
            assert_eq!(bits.get(model.len()), None);
            assert_eq!(bits.trimmed_len(), model.iter().rposition(|&b| b).map_or(0, |i| i + 1));
        }
    }
}

#[test]
fn unused_bits_are_cleared() {
    let bits = BitString::from_bytes_with_len([0xFF, 0xFF], 11).unwrap();
    assert_eq!((bits.as_bytes(), bits.unused_bits()), (&[0xFF, 0xE0][..], 5));
    assert_eq!(format!("{bits:?}"), "'11111111111'B");
    assert_eq!(bits.to_string().parse(), Ok(bits));
    assert!(BitString::from_bytes_with_len([0xFF], 9).is_err());
    assert!(BitString::from_bytes_with_len([0xFF], 0).is_err());
}

#[test]
fn named_bits_keep_no_trailing_zeros() {
    let mut bits = NamedBits::from_iter([1, 20]);
    assert_eq!(format!("{bits:?}"), "{1, 20}");
    bits.set(20, false);
    bits.set(usize::MAX, false);
    assert_eq!(bits.as_bit_string().len(), 2);
    assert_eq!(bits, NamedBits::from_static(&[0x40, 0], 16));
    assert_eq!(bits, BitString::from_bytes([0x40, 0, 0]).into());
}

#[test]
fn sets_are_equal_when_their_sorted_elements_are() {
    let mut random = Random::new();
    for _ in 0..3000 {
        let [mut left, mut right]: [SetOf<u64>; 2] =
            [(); 2].map(|()| (0..random.below(5)).map(|_| random.below(3)).collect());
        let are_equal = left == right;
        left.sort_unstable();
        right.sort_unstable();
        assert_eq!(are_equal, left.into_vec() == right.into_vec());
    }
    assert_eq!(SetOf::one(1), SetOf::from(vec![1]));
    assert_eq!(SetOf::from([3, 1, 2]).into_vec(), [3, 1, 2]);
}

#[test]
fn comparing_with_a_small_set_looks_at_no_element_of_a_large_one() {
    struct Untouchable;

    impl PartialEq for Untouchable {
        fn eq(&self, _: &Self) -> bool {
            panic!("an element was compared")
        }
    }

    let set = |size| (0..size).map(|_| Untouchable).collect::<SetOf<_>>();
    assert!(set(1000) != set(3));
    assert!(SetOf::one(set(3)) != SetOf::one(set(1000)));
}

#[test]
fn bits_convert_to_and_from_a_number_of_each_width() {
    for width in 0..=64 {
        let largest = u64::MAX.unbounded_shr(64 - width as u32);
        for value in [0, largest / 3, largest] {
            let bits = BitString::from_u64(value, width).unwrap();
            assert_eq!(bits, (0..width).rev().map(|at| value >> at & 1 == 1).collect());
            assert_eq!(bits.to_u64(), Some(value));
        }
        assert!(largest.checked_add(1).is_none_or(|it| BitString::from_u64(it, width).is_err()));
    }
    assert!(BitString::from_u64(0, 65).is_err());
    assert_eq!(BitString::from_bytes([0; 9]).to_u64(), None);
}
