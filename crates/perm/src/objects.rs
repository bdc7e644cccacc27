//! What a group may act on in place of its points.

use itertools::Itertools;

use crate::cycle_type::subsets;
use crate::{CycleType, Error, Perm};

/// Objects made of points, in lexicographic order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Objects {
    /// Sets of so many points.
    Subsets(u64),
    /// Sequences of so many points, with repeats.
    Tuples(u64),
    /// Ordered pairs of distinct points.
    Arcs,
}

impl Objects {
    /// How many there are on `n` points; saturates.
    pub(crate) fn count(self, n: usize) -> u128 {
        match self {
            Self::Subsets(r) => subsets(n as u64, r).map_or(u128::MAX, u128::from),
            Self::Tuples(r) => (n as u128).saturating_pow(r.min(128) as u32),
            Self::Arcs => n as u128 * n.saturating_sub(1) as u128,
        }
    }

    /// The type on the objects of a permutation that has this type on the points.
    pub fn cycle_type(self, on_points: &CycleType) -> Result<CycleType, Error> {
        match self {
            Self::Subsets(r) => on_points.on_subsets(r),
            Self::Tuples(r) => on_points.on_tuples(r),
            Self::Arcs => on_points.on_arcs(),
        }
    }

    /// What a permutation of the points does to the objects, of which there must be two or more.
    pub fn induce(self, g: &Perm) -> Perm {
        let n = g.degree();
        match self {
            Self::Subsets(r) => {
                let (r, last) = (r as usize, self.count(n) as usize - 1);
                // Complements are shorter to write, and come in the reverse order.
                let (size, reversed) = if n - r < r { (n - r, true) } else { (r, false) };
                let rank = |subset: Vec<usize>| {
                    let images =
                        subset.iter().map(|&point| n - 1 - g.image(point)).sorted_unstable();
                    let later = images.zip(1..).filter_map(|(point, k)| subsets(point as u64, k));
                    later.sum::<u64>() as usize
                };
                let from_end = (0..n).combinations(size).map(rank).collect_vec();
                match reversed {
                    true => Perm::trusted(from_end.into_iter().rev()),
                    false => Perm::trusted(from_end.into_iter().map(|later| last - later)),
                }
            }
            Self::Tuples(r) => Perm::trusted((0..r).fold(vec![0], |tuples, _| {
                tuples
                    .iter()
                    .flat_map(|&start| g.iter().map(move |last| start * n + last))
                    .collect()
            })),
            Self::Arcs => {
                let arcs = g.iter().cartesian_product(g.iter()).filter(|(from, to)| from != to);
                Perm::trusted(arcs.map(|(from, to)| from * (n - 1) + to - usize::from(to > from)))
            }
        }
    }
}
