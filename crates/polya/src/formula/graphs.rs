//! The permutations of n points, tallied by their number of cycles on pairs of points.
//!
//! A plain count of graphs needs only that number, so the partitions of n are streamed and no
//! cycle type on pairs is ever formed.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::Zero;
use rustc_hash::FxHashMap;

use super::Objects;
use crate::Error;
use crate::arithmetic::factorial;
use crate::index::exact_quotient;

/// How cycles on points make cycles on pairs.
#[derive(Clone, Copy)]
pub(super) struct PairRule {
    /// The cycles on the pairs within one cycle of this length.
    within: fn(u32) -> u32,
    /// An a-cycle and a b-cycle make this many times gcd(a, b) cycles between them.
    between: u32,
}

impl PairRule {
    pub(super) fn of(objects: Objects) -> Option<Self> {
        match objects {
            Objects::Subsets(2) => Some(Self { within: |length| length / 2, between: 1 }),
            Objects::Arcs => Some(Self { within: |length| length - 1, between: 2 }),
            Objects::Tuples(2) => Some(Self { within: |length| length, between: 2 }),
            _ => None,
        }
    }

    /// The cycles that `count` more cycles of one length bring. `shared` is the sum of the gcds
    /// of that length with the cycles so far.
    fn added(self, length: u32, count: u32, shared: u32) -> u32 {
        count * ((self.within)(length) + self.between * shared)
            + self.between * length * (count * count - count) / 2
    }
}

/// Cycles longer than 1, chosen by falling length. The other points are fixed.
#[derive(Clone)]
struct Partial {
    fixed: u32,
    pair_cycles: u32,
    is_even: bool,
    /// n! over the order of the chosen cycles' centraliser.
    weight: BigUint,
    /// For each length below the last one chosen, the sum of its gcds with the chosen cycles.
    shared: Vec<u32>,
}

struct Search {
    rule: PairRule,
    even_only: bool,
    gcds: Vec<Vec<u32>>,
}

/// Weights by pair cycles and fixed points; the division by the latter's factorial comes last.
type Tally = FxHashMap<(u32, u32), BigUint>;

impl Search {
    fn record(&self, partial: &Partial, tally: &mut Tally) {
        if partial.is_even || !self.even_only {
            let cycles = partial.pair_cycles + self.rule.added(1, partial.fixed, partial.shared[1]);
            *tally.entry((cycles, partial.fixed)).or_default() += &partial.weight;
        }
    }

    /// Visits `parent` with each number of cycles of `length` added, reusing `child`.
    fn extend(
        &self,
        parent: &Partial,
        length: u32,
        child: &mut Partial,
        mut visit: impl FnMut(&Partial) -> Result<(), Error>,
    ) -> Result<(), Error> {
        child.weight.clone_from(&parent.weight);
        child.shared.clear();
        child.shared.extend_from_slice(&parent.shared[..length as usize]);
        for count in 1..=parent.fixed / length {
            child.fixed = parent.fixed - count * length;
            child.pair_cycles =
                parent.pair_cycles + self.rule.added(length, count, parent.shared[length as usize]);
            child.is_even = parent.is_even == (count * (length - 1)).is_even();
            child.weight = std::mem::take(&mut child.weight) / u64::from(length * count);
            for (shared, gcd) in child.shared.iter_mut().zip(&self.gcds[length as usize]) {
                *shared = shared.wrapping_add(*gcd);
            }
            visit(child)?;
        }
        Ok(())
    }

    fn descend(
        &self,
        partial: &Partial,
        spare: &mut [Partial],
        tally: &mut Tally,
    ) -> Result<(), Error> {
        self.record(partial, tally);
        if let Some((child, spare)) = spare.split_first_mut() {
            for length in 2..=partial.longest_next() {
                self.extend(partial, length, child, |child| self.descend(child, spare, tally))?;
            }
        }
        if partial.longest_next() > 4 {
            work::checkpoint()?;
        }
        Ok(())
    }
}

impl Partial {
    fn longest_next(&self) -> u32 {
        self.fixed.min(self.shared.len() as u32 - 1)
    }
}

/// Each number of cycles on pairs, with how many permutations of `n >= 2` points have it.
pub(super) fn by_cycle_count(
    n: u32,
    even_only: bool,
    rule: PairRule,
) -> Result<Vec<(u64, BigUint)>, Error> {
    let gcds = (0..=n).map(|a| (0..=n).map(|b| a.gcd(&b)).collect()).collect();
    let search = Search { rule, even_only, gcds };
    let weight = factorial(n.into());
    let root = Partial {
        fixed: n,
        pair_cycles: 0,
        is_even: true,
        weight,
        shared: vec![0; n as usize + 1],
    };
    let longest: Vec<u32> = (2..=n).collect();
    let meter = work::Meter::start("summing over partitions", Some(longest.len() as u64));
    let mut tallies = work::fold(&longest, Tally::default, |tally, &length| {
        // The lengths differ, so fewer than sqrt(2n) of them fit.
        let mut spare = vec![root.clone(); (2 * n).isqrt() as usize];
        search.extend(&root, length, &mut root.clone(), |child| {
            search.descend(child, &mut spare, tally)
        })?;
        meter.advance(1);
        Ok::<(), Error>(())
    })?;
    search.record(&root, &mut tallies[0]);
    let factorials: Vec<BigUint> = (0..=n).map(|fixed| factorial(fixed.into())).collect();
    let mut elements = vec![BigUint::zero(); (n * n + 1) as usize];
    for ((cycles, fixed), weight) in tallies.into_iter().flatten() {
        elements[cycles as usize] += exact_quotient(&weight, &factorials[fixed as usize])?;
    }
    Ok((0..).zip(elements).filter(|(_, elements)| !elements.is_zero()).collect())
}
