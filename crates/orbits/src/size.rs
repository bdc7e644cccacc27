//! Orbits with their sizes, which may pass 64 bits.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::Colour;

/// One orbit.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Orbit {
    /// Its least array.
    pub least: Vec<Colour>,
    /// How many arrays it has, or `u64::MAX` if there are more; see
    /// [`exact_size`](Self::exact_size).
    pub size: u64,
    large: Option<BigUint>,
}

impl Orbit {
    pub(crate) fn new(least: Vec<Colour>, size: BigUint) -> Self {
        Self {
            least,
            size: size.to_u64().unwrap_or(u64::MAX),
            large: (size.bits() > 64).then_some(size),
        }
    }

    /// The orbit at one place among sizes.
    pub(crate) fn at(least: Vec<Colour>, sizes: &[u64], large: &Large, place: usize) -> Self {
        Self { least, size: sizes[place], large: large.get(place).cloned() }
    }

    /// How many arrays it has, however many.
    pub fn exact_size(&self) -> BigUint {
        self.large.clone().unwrap_or_else(|| self.size.into())
    }
}

/// The sizes that pass 64 bits, by their rising places among all sizes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Large(Vec<(usize, BigUint)>);

impl Large {
    /// Appends a size to `sizes`, and keeps it here too if it does not fit.
    pub(crate) fn push(&mut self, sizes: &mut Vec<u64>, size: BigUint) {
        sizes.push(size.to_u64().unwrap_or(u64::MAX));
        self.0.extend((size.bits() > 64).then(|| (sizes.len() - 1, size)));
    }

    pub(crate) fn get(&self, place: usize) -> Option<&BigUint> {
        self.0.binary_search_by_key(&place, |&(own, _)| own).ok().map(|found| &self.0[found].1)
    }

    /// Takes in those of some more sizes, which start at a place.
    pub(crate) fn append(&mut self, more: Self, first: usize) {
        self.0.extend(more.0.into_iter().map(|(place, size)| (first + place, size)));
    }
}
