//! SET OF.

use alloc::collections::VecDeque;
use alloc::vec::{self, Vec};
use core::hash::{Hash, Hasher};
use core::iter::Chain;
use core::ops::{Deref, DerefMut};
use core::{fmt, mem, option, slice};

/// A SET OF: a list whose order has no meaning, and which may hold an element more than once.
/// A single element needs no allocation.
///
/// It keeps the order that it was given, but `==` ignores it. Comparison takes linear time when
/// the orders agree, and up to quadratic time when they do not. Sets of different sizes are unequal
/// at once, so the codecs, which compare a set only with a value in the schema, never pay that.
///
/// ```
/// # use asn1c_rs_runtime::SetOf;
/// assert_eq!(SetOf::from([1, 2, 2]), SetOf::from([2, 1, 2]));
/// assert_ne!(SetOf::from([1, 2, 2]), SetOf::from([2, 1, 1]));
/// ```
#[derive(Clone)]
pub struct SetOf<T>(Storage<T>);

#[derive(Clone)]
enum Storage<T> {
    One(T),
    Many(Vec<T>),
}

impl<T> SetOf<T> {
    /// The empty set.
    #[inline]
    pub const fn new() -> Self {
        Self(Storage::Many(Vec::new()))
    }

    /// The set of one element.
    #[inline]
    pub const fn one(element: T) -> Self {
        Self(Storage::One(element))
    }

    /// Adds an element.
    #[inline(always)]
    pub fn push(&mut self, element: T) {
        // Nothing gets the address of `self`, so a set of one can be built in registers.
        let grown = match mem::take(self).0 {
            Storage::Many(elements) if elements.capacity() == 0 => Self::one(element),
            storage => Self(Storage::Many(Self(storage).into_vec_with(element))),
        };
        // What `take` left owns nothing, but dropping it would be a call.
        mem::forget(mem::replace(self, grown));
    }

    #[inline(never)]
    fn into_vec_with(self, element: T) -> Vec<T> {
        let mut elements = self.into_vec();
        elements.push(element);
        elements
    }

    /// Removes the elements that `keep` is false of.
    pub fn retain(&mut self, keep: impl FnMut(&T) -> bool) {
        *self = mem::take(self).into_iter().filter(keep).collect();
    }

    /// The elements, in the order that they were given.
    pub fn into_vec(self) -> Vec<T> {
        match self.0 {
            Storage::One(element) => alloc::vec![element],
            Storage::Many(elements) => elements,
        }
    }
}

impl<T> Default for SetOf<T> {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Deref for SetOf<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Storage::One(element) => slice::from_ref(element),
            Storage::Many(elements) => elements,
        }
    }
}

impl<T> DerefMut for SetOf<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Storage::One(element) => slice::from_mut(element),
            Storage::Many(elements) => elements,
        }
    }
}

impl<T> AsRef<[T]> for SetOf<T> {
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T> From<Vec<T>> for SetOf<T> {
    #[inline]
    fn from(elements: Vec<T>) -> Self {
        Self(Storage::Many(elements))
    }
}

impl<T, const N: usize> From<[T; N]> for SetOf<T> {
    fn from(elements: [T; N]) -> Self {
        Self::from_iter(elements)
    }
}

impl<T> From<SetOf<T>> for Vec<T> {
    fn from(set: SetOf<T>) -> Self {
        set.into_vec()
    }
}

impl<T> FromIterator<T> for SetOf<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        let mut set = Self::new();
        set.extend(elements);
        set
    }
}

impl<T> Extend<T> for SetOf<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, elements: I) {
        elements.into_iter().for_each(|element| self.push(element));
    }
}

impl<T> IntoIterator for SetOf<T> {
    type Item = T;
    type IntoIter = Chain<option::IntoIter<T>, vec::IntoIter<T>>;

    fn into_iter(self) -> Self::IntoIter {
        match self.0 {
            Storage::One(element) => Some(element).into_iter().chain(Vec::new()),
            Storage::Many(elements) => None.into_iter().chain(elements),
        }
    }
}

impl<'a, T> IntoIterator for &'a SetOf<T> {
    type Item = &'a T;
    type IntoIter = slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T> IntoIterator for &'a mut SetOf<T> {
    type Item = &'a mut T;
    type IntoIter = slice::IterMut<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter_mut()
    }
}

impl<T: PartialEq> PartialEq for SetOf<T> {
    fn eq(&self, other: &Self) -> bool {
        if self.len() != other.len() {
            return false;
        }
        let Some(start) = self.iter().zip(other).position(|(left, right)| left != right) else {
            return true;
        };
        let mut unmatched: VecDeque<&T> = other.iter().skip(start).collect();
        self.iter().skip(start).enumerate().all(|(index, element)| {
            // Comparing the first pair again would double the work at each level of nested sets.
            let known = usize::from(index == 0);
            let found = unmatched.iter().skip(known).position(|&candidate| candidate == element);
            found.and_then(|position| unmatched.remove(known + position)).is_some()
        })
    }
}

impl<T: Eq> Eq for SetOf<T> {}

/// A hasher cannot take elements in no order, so of a larger set only the length is hashed.
impl<T: Hash> Hash for SetOf<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        if let [element] = &**self {
            element.hash(state);
        }
    }
}

impl<T: fmt::Debug> fmt::Debug for SetOf<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}
