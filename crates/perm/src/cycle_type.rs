//! Cycle types, and the types that they induce on products, subsets and tuples.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeSet;

use itertools::Itertools;
use num_integer::Integer;

use crate::Error;

/// How many cycles of each length a permutation has.
///
/// Types are ordered as the terms of a cycle index: most fixed points first, then most 2-cycles,
/// and so on. Each induced type fails with [`Error::InvalidCycleType`] past 2^64 points.
///
/// ```
/// let turn = perm::CycleType::new([(4, 1)])?;
/// assert_eq!(turn.on_subsets(2)?.cycles(), [(2, 1), (4, 1)]);
/// # Ok::<(), perm::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CycleType(Box<[(u64, u64)]>);

impl CycleType {
    /// The type with these `(length, how many)` pairs, in any order.
    pub fn new(cycles: impl IntoIterator<Item = (u64, u64)>) -> Result<Self, Error> {
        let cycles = cycles.into_iter().filter(|&(_, count)| count > 0).collect_vec();
        let add = |sum: u64, &(length, count): &(u64, u64)| {
            sum.checked_add(length.checked_mul(count).filter(|&points| points > 0)?)
        };
        cycles.iter().try_fold(0, add).ok_or(Error::InvalidCycleType)?;
        Ok(Self::trusted(cycles))
    }

    pub(crate) fn trusted(mut cycles: Vec<(u64, u64)>) -> Self {
        cycles.retain(|&(_, count)| count > 0);
        cycles.sort_unstable();
        cycles.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 += if same { next.1 } else { 0 };
            same
        });
        Self(cycles.as_slice().into())
    }

    /// The type of the identity.
    pub fn identity(degree: u64) -> Self {
        Self::trusted(vec![(1, degree)])
    }

    /// The `(length, how many)` pairs, by rising length.
    pub fn cycles(&self) -> &[(u64, u64)] {
        &self.0
    }

    /// The number of points.
    pub fn degree(&self) -> u64 {
        self.0.iter().map(|(length, count)| length * count).sum()
    }

    /// The number of cycles, fixed points too.
    pub fn cycle_count(&self) -> u64 {
        self.0.iter().map(|(_, count)| count).sum()
    }

    /// Whether the permutation is even.
    pub fn is_even(&self) -> bool {
        (self.degree() - self.cycle_count()).is_even()
    }

    /// The number of points that the permutation's `power`-th power fixes.
    pub fn fixed_by_power(&self, power: u64) -> u64 {
        self.0.iter().filter(|(length, _)| power.is_multiple_of(*length)).map(|(l, c)| l * c).sum()
    }

    /// Recovers a type from the fixed points of its powers, by Möbius inversion. `lengths` must
    /// include every length that occurs.
    pub fn from_fixed_points(
        lengths: impl IntoIterator<Item = u64>,
        fixed_by_power: impl Fn(u64) -> Option<u64>,
    ) -> Result<Self, Error> {
        let mut cycles: Vec<(u64, u64)> = Vec::new();
        for length in lengths.into_iter().sorted_unstable().dedup() {
            let shorter = cycles.iter().filter(|(l, _)| length.is_multiple_of(*l));
            let points = fixed_by_power(length)
                .and_then(|fixed| fixed.checked_sub(shorter.map(|(l, c)| l * c).sum()))
                .filter(|&points| length > 0 && points.is_multiple_of(length))
                .ok_or(Error::InvalidCycleType)?;
            if points > 0 {
                cycles.push((length, points / length));
            }
        }
        Self::new(cycles)
    }

    /// The type of two permutations side by side.
    pub fn beside(&self, other: &Self) -> Result<Self, Error> {
        Self::new(self.0.iter().chain(&other.0).copied())
    }

    /// The type on the cells of an array, with one permutation on each axis: an a-cycle and a
    /// b-cycle give gcd(a, b) cycles of length lcm(a, b).
    pub fn product(&self, other: &Self) -> Result<Self, Error> {
        self.degree().checked_mul(other.degree()).ok_or(Error::InvalidCycleType)?;
        let pairs = self.0.iter().cartesian_product(&other.0);
        Ok(Self::trusted(pairs.map(|(&first, &second)| cross(first, second)).collect()))
    }

    /// The type on `r`-tuples of points, repeats allowed.
    pub fn on_tuples(&self, r: u64) -> Result<Self, Error> {
        // Past 64 factors the product either overflows or, on at most one point, has settled.
        (0..r.min(64)).try_fold(Self::identity(1), |tuples, _| tuples.product(self))
    }

    /// The type on ordered pairs of distinct points.
    pub fn on_arcs(&self) -> Result<Self, Error> {
        let mut cycles = self.product(self)?.0.into_vec();
        for (length, count) in &mut cycles {
            *count -= self.0.iter().find(|(l, _)| l == length).map_or(0, |&(_, loops)| loops);
        }
        Ok(Self::trusted(cycles))
    }

    /// The type on subsets of `r` points.
    pub fn on_subsets(&self, r: u64) -> Result<Self, Error> {
        let Some(complement) = self.degree().checked_sub(r) else { return Ok(Self::default()) };
        let r = r.min(complement);
        subsets(self.degree(), r).ok_or(Error::InvalidCycleType)?;
        if r == 2 {
            return Ok(self.on_pairs());
        }
        // A subset that meets an l-cycle in j evenly spread blocks returns to it after l / j steps.
        let periods = self.0.iter().flat_map(|&(length, _)| {
            (1..=r).filter(move |&j| length.is_multiple_of(j)).map(move |j| length / j)
        });
        let lengths = common_multiples(&periods.collect_vec(), r);
        Self::from_fixed_points(lengths, |power| self.fixed_subsets(power, r))
    }

    /// Subsets of two, directly: graphs are common enough to skip the inversion.
    fn on_pairs(&self) -> Self {
        let mut cycles = Vec::with_capacity(self.0.len() * (self.0.len() + 3) / 2);
        for (place, &(length, count)) in self.0.iter().enumerate() {
            let between = (u128::from(count) * u128::from(count - 1) / 2) as u64 * length;
            cycles.push((length, between + count * ((length - 1) / 2)));
            if length.is_even() {
                cycles.push((length / 2, count));
            }
            cycles.extend(self.0[..place].iter().map(|&shorter| cross(shorter, (length, count))));
        }
        Self::trusted(cycles)
    }

    /// The `r`-subsets that are unions of cycles of the `power`-th power, for `2r <= degree`.
    fn fixed_subsets(&self, power: u64, r: u64) -> Option<u64> {
        let r = r as usize;
        let mut ways = vec![0u64; r + 1];
        ways[0] = 1;
        for &(length, count) in &self.0 {
            let pieces = length.gcd(&power);
            let (length, count) = ((length / pieces) as usize, count * pieces);
            for size in (1..=r).rev() {
                for taken in 1..=size / length {
                    let more =
                        ways[size - taken * length].checked_mul(subsets(count, taken as u64)?)?;
                    ways[size] = ways[size].checked_add(more)?;
                }
            }
        }
        Some(ways[r])
    }

    /// The type on the cells of an array whose `axes` axes trade places in one cycle, when a full
    /// round of that cycle moves an axis by this type.
    pub fn on_rotated_axes(&self, axes: u32) -> Result<Self, Error> {
        let own = self.0.iter().map(|&(length, _)| length).collect_vec();
        let rounds = (1..=axes).filter(|&steps| axes.is_multiple_of(steps));
        let lengths = rounds.flat_map(|steps| {
            let multiples = common_multiples(&own, steps.into());
            multiples.into_iter().filter_map(move |length| length.checked_mul(steps.into()))
        });
        Self::from_fixed_points(lengths, |power| {
            let free_axes = power.gcd(&axes.into());
            self.fixed_by_power(power / free_axes).checked_pow(free_axes as u32)
        })
    }
}

fn cross((a, a_count): (u64, u64), (b, b_count): (u64, u64)) -> (u64, u64) {
    let shared = a.gcd(&b);
    (a / shared * b, shared * a_count * b_count)
}

/// The least common multiples of up to `most` of the lengths.
fn common_multiples(lengths: &[u64], most: u64) -> BTreeSet<u64> {
    let mut multiples = BTreeSet::from([1]);
    for _ in 0..most.min(lengths.len() as u64) {
        let pairs = multiples.iter().cartesian_product(lengths);
        let more = pairs.filter_map(|(a, b)| (a / a.gcd(b)).checked_mul(*b)).collect_vec();
        multiples.extend(more);
    }
    multiples
}

/// The binomial coefficient, if it fits 64 bits.
pub(crate) fn subsets(n: u64, r: u64) -> Option<u64> {
    let Some(complement) = n.checked_sub(r) else { return Some(0) };
    (0..r.min(complement)).try_fold(1u64, |ways, taken| {
        u64::try_from(u128::from(ways) * u128::from(n - taken) / u128::from(taken + 1)).ok()
    })
}

impl Ord for CycleType {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |&(length, count): &(u64, u64)| (length, Reverse(count));
        self.0.iter().map(key).cmp(other.0.iter().map(key))
    }
}

impl PartialOrd for CycleType {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
