//! The stabilisers that arrays can have, by classes.
//!
//! A subgroup matters only through its orbits, so the lattice is one of partitions. Under `C4` they
//! are `1|2|3|4`, `13|24` and `1234`, and fix 16, 4 and 2 binary arrays. Going from coarse to fine
//! and subtracting leaves 2, 2 and 12 arrays with just those stabilisers: 2, 1 and 3 orbits.

mod enumerate;
mod points;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;
use perm::{CyclicSubgroups, Perm, PermGroup};

use crate::error::{LATTICE_LINKS, LATTICE_ORDER};
use crate::filter::{Condition, Verdict};
use crate::{Action, Error};
use enumerate::Class;

/// The classes of subgroups that hold every element which keeps their orbits, from the largest.
#[derive(Debug)]
pub struct Lattice {
    cyclic: CyclicSubgroups,
    classes: Vec<Class>,
    /// For each class, the larger classes, each with how many of this one lie in its
    /// representative.
    above: Vec<Vec<(u32, u32)>>,
}

impl Lattice {
    /// The time is about the subgroups, times the generators and the points. Fails past the limits.
    pub fn new(action: &Action) -> Result<Self, Error> {
        LATTICE_ORDER.check(action.group().order()?)?;
        let cyclic = CyclicSubgroups::new(action.group())?;
        let mut classes = enumerate::classes(action, &cyclic)?;
        classes.sort_by_key(|class| std::cmp::Reverse(class.order));
        let words = classes.len().div_ceil(64);
        LATTICE_LINKS.check(words * cyclic.generators.len())?;
        let mut holding = vec![0u64; words * cyclic.generators.len()];
        for (number, class) in classes.iter().enumerate() {
            class.members.iter().for_each(|&atom| {
                holding[atom as usize * words + number / 64] |= 1 << (number % 64)
            });
        }
        let links = std::sync::atomic::AtomicUsize::new(0);
        let above = work::map(&(0..classes.len()).collect_vec(), |&number| {
            work::checkpoint()?;
            let larger = classes.partition_point(|class| class.order > classes[number].order);
            let (mut counts, mut common) =
                (vec![0u32; larger.next_multiple_of(64)], vec![0; larger.div_ceil(64)]);
            for generators in classes[number].conjugates() {
                common.fill(u64::MAX);
                for &atom in generators {
                    common
                        .iter_mut()
                        .zip(&holding[atom as usize * words..])
                        .for_each(|(word, more)| *word &= more);
                }
                for (word, mut bits) in common.iter().copied().enumerate() {
                    while bits != 0 {
                        counts[64 * word + bits.trailing_zeros() as usize] += 1;
                        bits &= bits - 1;
                    }
                }
            }
            let above =
                (0..).zip(counts).take(larger).filter(|&(_, count)| count > 0).collect_vec();
            LATTICE_LINKS
                .check(links.fetch_add(above.len(), std::sync::atomic::Ordering::Relaxed))?;
            Ok::<_, Error>(above)
        })?;
        Ok(Self { cyclic, classes, above })
    }

    /// The number of classes.
    pub fn classes(&self) -> usize {
        self.classes.len()
    }

    /// The order of a class's subgroups.
    pub fn order(&self, class: usize) -> usize {
        self.classes[class].order
    }

    fn element(&self, atom: u32) -> Perm {
        self.cyclic.elements.get(self.cyclic.generators[atom as usize])
    }

    /// A few elements with the orbits of a class's representative. They may generate less than it.
    pub fn spanning(&self, class: usize) -> Vec<Perm> {
        self.classes[class]
            .conjugates()
            .next()
            .into_iter()
            .flatten()
            .map(|&atom| self.element(atom))
            .collect()
    }

    /// Generators of a class's representative.
    pub fn generators(&self, class: usize) -> Result<Vec<Perm>, Error> {
        let mut group = PermGroup::trivial(self.element(0).degree())?;
        let by_order = self.classes[class]
            .members
            .iter()
            .sorted_by_key(|&&atom| std::cmp::Reverse(self.cyclic.orders[atom as usize]));
        for &atom in by_order {
            if group.order()? == self.order(class).into() {
                break;
            }
            let element = self.element(atom);
            if !group.contains(&element)? {
                group = PermGroup::new(
                    group.degree(),
                    group.generators().iter().cloned().chain([element]),
                )?;
            }
        }
        Ok(group.generators().to_vec())
    }

    /// Which classes meet a condition, as stabilisers in a group of this order.
    pub fn meeting(&self, condition: &Condition, order: &BigUint) -> Result<Vec<bool>, Error> {
        let atoms =
            if condition.looks_at_elements() { self.cyclic.generators.len() as u32 } else { 0 };
        let verdicts: Vec<Verdict> =
            (0..atoms).map(|atom| condition.verdict(&self.element(atom))).try_collect()?;
        let meets = |class: &Class| {
            let own = class.members.iter().filter_map(|&atom| verdicts.get(atom as usize).copied());
            condition.holds(&class.order.into(), order, own.fold(Verdict::default(), |a, b| a | b))
        };
        Ok(self.classes.iter().map(meets).collect())
    }

    /// The orbits whose stabilisers are of each class, from the colourings that each fixes. Only
    /// the first classes need be given.
    pub(crate) fn orbits(&self, fixed: Vec<BigUint>) -> Result<Vec<BigUint>, Error> {
        let mut arrays: Vec<BigUint> = Vec::new();
        for (number, fixed) in fixed.into_iter().enumerate() {
            work::checkpoint()?;
            let more_symmetric: BigUint = self.above[number]
                .iter()
                .map(|&(larger, count)| &arrays[larger as usize] * count)
                .sum();
            let own =
                BigInt::from(fixed * self.classes[number].size) - BigInt::from(more_symmetric);
            arrays.push(own.try_into().map_err(|_| Error::NotAGroup)?);
        }
        let order = self.cyclic.elements.order().into();
        arrays
            .into_iter()
            .zip(&self.classes)
            .map(|(arrays, class)| crate::index::exact_quotient(&(arrays * class.order), &order))
            .collect()
    }

    /// Möbius's weights: with them, the colourings that the classes fix add up to the order times
    /// the orbits whose stabilisers are `wanted`.
    pub(crate) fn weights(&self, wanted: &[bool]) -> Vec<BigInt> {
        let own =
            |(class, &wanted): (&Class, &bool)| BigInt::from(if wanted { class.order } else { 0 });
        let mut weights = self.classes.iter().zip(wanted).map(own).collect_vec();
        for number in (0..weights.len()).rev() {
            let (larger, rest) = weights.split_at_mut(number);
            if !rest[0].is_zero() {
                self.above[number]
                    .iter()
                    .for_each(|&(class, count)| larger[class as usize] -= &rest[0] * count);
                rest[0] *= self.classes[number].size;
            }
        }
        weights
    }
}
