//! The terms of a constructed group, from the terms of its parts.

use std::collections::hash_map::Entry;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::One;
use perm::CycleType;

use super::{CycleIndex, Terms, merged};
use crate::Error;
use crate::arithmetic::{Binomials, power};

type Join = fn(&CycleType, &CycleType) -> Result<CycleType, perm::Error>;

/// Every element of one list with every element of the other.
pub(crate) fn pairwise(first: &Terms, second: &Terms, join: Join) -> Result<Terms, Error> {
    merged(first.iter().cartesian_product(second).map(|((a, x), (b, y))| Ok((join(a, b)?, x * y))))
}

/// The same elements, acting on something else.
pub(crate) fn induced(
    terms: &Terms,
    induce: impl Fn(&CycleType) -> Result<CycleType, perm::Error> + Sync,
) -> Result<Terms, Error> {
    let batches = terms.chunks(256).collect_vec();
    let induce_all = |batch: &&[(CycleType, BigUint)]| {
        merged(batch.iter().map(|(cycles, elements)| Ok((induce(cycles)?, elements.clone()))))
    };
    merged(work::map(&batches, induce_all)?.into_iter().flatten().map(Ok))
}

/// `axes` equal axes that may trade places. The first axis lies in a cycle of some number of
/// axes, which can be chosen and ordered in a falling factorial of ways.
pub(crate) fn interchangeable_axes(axis: &CycleIndex, axes: u32) -> Result<Terms, Error> {
    let rotated =
        (1..=axes).map(|length| induced(axis.raw_terms(), |cycles| cycles.on_rotated_axes(length)));
    let rotated: Vec<Terms> = rotated.try_collect()?;
    let mut by_axes = vec![vec![(CycleType::identity(1), BigUint::one())]];
    for count in 1..=axes as usize {
        let (mut terms, mut ways) = (Terms::new(), BigUint::one());
        for length in 1..=count {
            let joined =
                pairwise(&rotated[length - 1], &by_axes[count - length], CycleType::product)?;
            terms.extend(joined.into_iter().map(|(cycles, elements)| (cycles, elements * &ways)));
            ways *= axis.order() * (count - length);
        }
        by_axes.push(merged(terms.into_iter().map(Ok))?);
    }
    Ok(by_axes.pop().unwrap_or_default())
}

/// Pólya's composition: each cycle of `outer` stretches the cycles of one element of `inner`.
pub(crate) fn wreath(inner: &CycleIndex, outer: &CycleIndex) -> Result<Terms, Error> {
    let mut stretched_powers = rustc_hash::FxHashMap::default();
    let mut all = Terms::new();
    for (cycles, elements) in outer.raw_terms() {
        let free_copies = cycles.degree() - cycles.cycle_count();
        let mut terms = vec![(CycleType::default(), elements * power(inner.order(), free_copies))];
        for &(length, count) in cycles.cycles() {
            if let Entry::Vacant(entry) = stretched_powers.entry((length, count)) {
                let stretch = |c: &CycleType| {
                    CycleType::new(c.cycles().iter().map(|&(l, n)| (l * length, n)))
                };
                entry.insert(copies(&induced(inner.raw_terms(), stretch)?, count)?);
            }
            terms = pairwise(&terms, &stretched_powers[&(length, count)], CycleType::beside)?;
        }
        all.extend(terms);
    }
    merged(all.into_iter().map(Ok))
}

/// `count` independent copies side by side, by the multinomial theorem.
fn copies(terms: &Terms, count: u64) -> Result<Terms, Error> {
    let mut binomials = Binomials::default();
    let mut unfinished = vec![(CycleType::default(), BigUint::one(), count)];
    let mut finished = Terms::new();
    for (place, (cycles, elements)) in terms.iter().enumerate() {
        for (start, ways, left) in std::mem::take(&mut unfinished) {
            let least = if place + 1 == terms.len() { left } else { 0 };
            for taken in least..=left {
                work::checkpoint()?;
                let more = cycles.cycles().iter().map(|&(length, number)| (length, number * taken));
                let joined = CycleType::new(start.cycles().iter().copied().chain(more))?;
                let ways = &ways * binomials.get(left, taken) * power(elements, taken);
                if taken == left {
                    finished.push((joined, ways))
                } else {
                    unfinished.push((joined, ways, left - taken))
                }
            }
        }
    }
    merged(finished.into_iter().map(Ok))
}
