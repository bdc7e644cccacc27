//! The cases that a sum must go through on the side of the colours.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, ToPrimitive};
use perm::{CycleType, Perm, PermGroup};

use super::deal::Share;
use crate::action::moved_content;
use crate::arithmetic::{Binomials, factorial, partition_count, symmetric_classes};
use crate::error::{COLOUR_GROUP_ORDER, COLOUR_TYPES, MOVING_COLOURS, REQUIRED_COLOURS};
use crate::{CycleIndex, Error};

/// Types of permutations of colours, each with a signed weight.
pub(crate) type Cases = Vec<(CycleType, BigInt)>;

/// Inclusion and exclusion for the colourings that use each `required` cycle of `all` the colours.
/// A fixed colouring uses either all colours of such a cycle or none.
pub(crate) fn covering(all: &CycleType, required: &CycleType) -> Result<Cases, Error> {
    REQUIRED_COLOURS.check(required.degree())?;
    COLOUR_TYPES.check(
        required
            .cycles()
            .iter()
            .map(|&(_, count)| u128::from(count) + 1)
            .fold(1, u128::saturating_mul),
    )?;
    let mut binomials = Binomials::default();
    let mut cases = vec![(all.clone(), BigInt::one())];
    for &(length, count) in required.cycles() {
        let mut next = Cases::new();
        for ((colours, weight), left_out) in cases.iter().cartesian_product(0..=count) {
            let rest = colours
                .cycles()
                .iter()
                .map(|&(l, c)| (l, if l == length { c - left_out } else { c }));
            let weight = weight * BigInt::from(binomials.get(count, left_out).clone());
            next.push((CycleType::new(rest)?, if left_out % 2 == 1 { -weight } else { weight }));
        }
        cases = next;
    }
    Ok(cases)
}

/// The cases for one permutation of the colours.
pub(crate) fn of_type(colours: &CycleType, exactly: bool) -> Result<Cases, Error> {
    covering(colours, &if exactly { colours.clone() } else { CycleType::default() })
}

/// The cases for every element of a colour group.
pub(super) fn of_index(group: &CycleIndex, exactly: bool) -> Result<Cases, Error> {
    let mut cases = BTreeMap::<CycleType, BigInt>::new();
    for (colours, elements) in group.raw_terms() {
        for (allowed, weight) in of_type(colours, exactly)? {
            *cases.entry(allowed).or_default() += weight * BigInt::from(elements.clone());
        }
        COLOUR_TYPES.check(cases.len() as u64)?;
    }
    Ok(cases.into_iter().collect())
}

/// The elements of a colour group that keep a content, by their shares.
pub(super) fn keeping(
    group: &PermGroup,
    content: &[u64],
) -> Result<BTreeMap<Vec<Share>, BigUint>, Error> {
    let keeping = group.stabiliser(content.to_vec(), |content, g| moved_content(content, g, 0))?;
    COLOUR_GROUP_ORDER.check(keeping.order()?.to_u128().unwrap_or(u128::MAX))?;
    let key = |g: &Perm| {
        shares(g, content).into_iter().flatten().map(|(_, share)| share).sorted().collect_vec()
    };
    Ok(keeping.classes(key)?.into_iter().map(|(shares, _, size)| (shares, size)).collect())
}

/// The cases for colours that may be swapped freely, and the number of swaps.
pub(super) fn swaps(colours: u64, degree: u64, exactly: bool) -> Result<(Cases, BigUint), Error> {
    // Colours beyond one for each point are never used, and so make no difference.
    let colours = colours.min(degree);
    MOVING_COLOURS.check(colours)?;
    let mut cases: Cases =
        symmetric_classes(colours)?.into_iter().map(|(c, size)| (c, size.into())).collect();
    if exactly && colours > 0 {
        // The orbits that miss a colour are the orbits on one colour fewer.
        cases.extend(
            symmetric_classes(colours - 1)?
                .into_iter()
                .map(|(c, size)| (c, -BigInt::from(size * colours))),
        );
    }
    Ok((cases, factorial(colours)))
}

/// The swaps that keep a content, which permute the colours of equal count, by their shares.
pub(super) fn swaps_keeping(content: &[u64]) -> Result<BTreeMap<Vec<Share>, BigUint>, Error> {
    let equal = content.iter().filter(|&&cells| cells > 0).counts();
    COLOUR_TYPES.check(
        equal
            .values()
            .map(|&colours| partition_count(colours as u64, 1))
            .fold(1, u128::saturating_mul),
    )?;
    let mut cases = BTreeMap::from([(Vec::new(), BigUint::one())]);
    for (&cells, colours) in equal {
        let classes = symmetric_classes(colours as u64)?;
        let joined =
            cases.iter().cartesian_product(&classes).map(|((shares, count), (cycles, size))| {
                let more = cycles.cycles().iter().flat_map(|&(period, copies)| {
                    std::iter::repeat_n(Share { cells: cells * period, period }, copies as usize)
                });
                (shares.iter().copied().chain(more).sorted().collect(), count * size)
            });
        cases = joined.collect();
    }
    Ok(cases)
}

/// Each cycle of used colours with its share of the cells, if `recolouring` keeps the content.
pub(crate) fn shares(recolouring: &Perm, content: &[u64]) -> Option<Vec<(Vec<usize>, Share)>> {
    if (0..content.len()).any(|colour| content[colour] != content[recolouring.image(colour)]) {
        return None;
    }
    let with_share = |cycle: Vec<usize>| {
        let period = cycle.len() as u64;
        let share = Share { cells: content[cycle[0]] * period, period };
        (share.cells > 0).then_some((cycle, share))
    };
    Some(recolouring.cycles().into_iter().filter_map(with_share).collect())
}
