//! Edits of BER that keep the lengths around them right.

use fastrand::Rng;

use crate::tokens::Dictionary;

const CONSTRUCTED: u8 = 0x20;

#[derive(Clone)]
struct Element {
    tag: Vec<u8>,
    length: Length,
    /// The contents are `octets` and then `children`. One of the two is empty.
    octets: Vec<u8>,
    children: Vec<Element>,
}

#[derive(Clone, Copy, PartialEq)]
enum Length {
    Shortest,
    Padded,
    Indefinite,
}

/// `encoding` with one element changed, unless it is not made of elements.
pub fn edit(mut encoding: &[u8], dictionary: &Dictionary, rng: &mut Rng) -> Option<Vec<u8>> {
    let mut elements = vec![read(&mut encoding, 0)?];
    change(&mut elements, dictionary, rng);
    Some(elements.iter().flat_map(write).collect())
}

fn change(siblings: &mut Vec<Element>, dictionary: &Dictionary, rng: &mut Rng) {
    let primitive = |tag, octets| Element {
        tag: vec![tag],
        length: Length::Shortest,
        octets,
        children: vec![],
    };
    if siblings.is_empty() {
        return siblings.push(primitive(0x80 + rng.u8(..3), dictionary.word(rng).to_vec()));
    }
    let (at, other) = (rng.usize(..siblings.len()), rng.usize(..siblings.len()));
    let element = &mut siblings[at];
    let is_constructed = element.tag[0] & CONSTRUCTED != 0;
    if is_constructed && rng.u8(..6) > 0 {
        return change(&mut element.children, dictionary, rng);
    }
    match rng.u8(..12) {
        0 => drop(siblings.remove(at)),
        1 => siblings.insert(other, siblings[at].clone()),
        2 => siblings.swap(at, other),
        3 => element.tag[0] ^= 1 << rng.u8(..8),
        4 => element.length = Length::Padded,
        _ if is_constructed => {
            element.length = if rng.bool() { Length::Indefinite } else { Length::Shortest };
        }
        // A string in two segments (X.690 8.7.3).
        5 => {
            let second = element.octets.split_off(rng.usize(..=element.octets.len()));
            let segments = [std::mem::take(&mut element.octets), second];
            element.children = segments.map(|octets| primitive(4, octets)).into();
            element.tag[0] |= CONSTRUCTED;
        }
        6 => element.octets.truncate(rng.usize(..=element.octets.len())),
        7 | 8 => element.octets = dictionary.word(rng).to_vec(),
        _ => element.octets = dictionary.edit_octets(&element.octets, rng),
    }
}

fn read(input: &mut &[u8], depth: usize) -> Option<Element> {
    let tag_size = match input.first().filter(|_| depth < 100)? & 0x1F {
        0x1F => 2 + input[1..].iter().position(|it| it & 0x80 == 0)?,
        _ => 1,
    };
    let tag = input.split_off(..tag_size)?.to_vec();
    let mut element = Element { tag, length: Length::Shortest, octets: vec![], children: vec![] };
    let size = match *input.split_off_first()? {
        0x80 => {
            while !input.starts_with(&[0, 0]) {
                element.children.push(read(input, depth + 1)?);
            }
            *input = &input[2..];
            return Some(Element { length: Length::Indefinite, ..element });
        }
        short @ ..0x80 => short.into(),
        long => {
            let octets = input.split_off(..usize::from(long & 0x7F))?;
            octets.iter().fold(0, |size, &octet| size << 8 | usize::from(octet))
        }
    };
    let mut contents = input.split_off(..size)?;
    while element.tag[0] & CONSTRUCTED != 0 && !contents.is_empty() {
        element.children.push(read(&mut contents, depth + 1)?);
    }
    Some(Element { octets: contents.to_vec(), ..element })
}

fn write(element: &Element) -> Vec<u8> {
    let mut contents = element.octets.clone();
    contents.extend(element.children.iter().flat_map(write));
    let [high, low] = (contents.len() as u16).to_be_bytes();
    let (length, end): (&[u8], &[u8]) = match (element.length, contents.len()) {
        (Length::Indefinite, _) => (&[0x80], &[0, 0]),
        (Length::Shortest, ..0x80) => (&[low], &[]),
        (Length::Shortest, ..0x100) => (&[0x81, low], &[]),
        _ => (&[0x82, high, low], &[]),
    };
    [&element.tag, length, &contents, end].concat()
}
