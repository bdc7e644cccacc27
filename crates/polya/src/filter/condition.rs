//! The one condition on an array's stabiliser.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::One;
use perm::Perm;
use rustc_hash::FxHashSet;

use super::Character;
use crate::Error;

/// What the stabiliser must be like. The default is anything.
#[derive(Clone, Debug, Default)]
pub struct Condition {
    /// It is trivial.
    pub aperiodic: bool,
    /// Its index is at most this.
    pub max_size: Option<u64>,
    /// It has none of these, which are closed under conjugation.
    pub avoided: Arc<FxHashSet<Perm>>,
    /// Each of these is 1 on all of it.
    pub within: Vec<Character>,
    /// This is not 1 on all of it.
    pub not_within: Option<Character>,
}

/// What some elements of a stabiliser mean for the condition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Verdict {
    /// One of them must not fix the array.
    pub forbidden: bool,
    /// One of them is of the kind that must fix it.
    pub required: bool,
}

impl std::ops::BitOr for Verdict {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            forbidden: self.forbidden | other.forbidden,
            required: self.required | other.required,
        }
    }
}

impl Condition {
    /// Whether every stabiliser meets it.
    pub fn is_empty(&self) -> bool {
        !self.aperiodic && self.max_size.is_none() && !self.looks_at_elements()
    }

    /// Whether more than the stabiliser's order matters.
    pub fn looks_at_elements(&self) -> bool {
        !self.avoided.is_empty() || self.has_characters()
    }

    /// Whether a character has a say.
    pub fn has_characters(&self) -> bool {
        !self.within.is_empty() || self.not_within.is_some()
    }

    /// Whether it is met by an array that only the identity fixes, as most arrays are.
    pub fn admits_the_trivial(&self, degree: usize, order: &BigUint) -> Result<bool, Error> {
        Ok(self.holds(&BigUint::one(), order, self.verdict(&Perm::identity(degree))?))
    }

    /// Whether a weighted sum over the elements counts the orbits, with no need of subgroups.
    pub fn is_by_elements(&self) -> bool {
        let characters = self.within.len() + usize::from(self.not_within.is_some());
        !self.aperiodic && self.max_size.is_none() && self.avoided.is_empty() && characters <= 1
    }

    /// An element's weight in that sum, times [`scale`](Self::scale).
    pub fn weight(&self, element: &Perm) -> Result<i64, Error> {
        match (self.within.first(), &self.not_within) {
            (Some(character), _) => character.weight(element),
            (_, Some(character)) => Ok(character.scale() as i64 - character.weight(element)?),
            _ => Ok(1),
        }
    }

    /// What that sum is divided by, besides the order.
    pub fn scale(&self) -> u64 {
        self.within.first().or(self.not_within.as_ref()).map_or(1, Character::scale)
    }

    /// What it means that this element fixes the array. For the characters, the identity and some
    /// generators of the stabiliser are enough to ask about.
    pub fn verdict(&self, element: &Perm) -> Result<Verdict, Error> {
        let mut forbidden = self.avoided.contains(element);
        for character in &self.within {
            forbidden = forbidden || !character.is_one_at(element)?;
        }
        let required =
            self.not_within.as_ref().map_or(Ok(true), |character| character.is_one_at(element))?;
        Ok(Verdict { forbidden, required: !required })
    }

    /// Whether a stabiliser of this order meets it, in a group of that order.
    pub fn holds(&self, stabiliser: &BigUint, order: &BigUint, verdict: Verdict) -> bool {
        self.allows(verdict)
            && (!self.aperiodic || stabiliser.is_one())
            && self.max_size.is_none_or(|size| *order <= stabiliser * size)
    }

    /// Whether it is met as far as the stabiliser's elements go.
    #[inline]
    fn allows(&self, verdict: Verdict) -> bool {
        !verdict.forbidden && (verdict.required || self.not_within.is_none())
    }
}
