//! One coefficient of the inventory: deals the cycles out to the colours, one colour at a time.
//!
//! What is left after a deal is again a cycle type, and equal remainders merge across all terms.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};
use perm::CycleType;
use rustc_hash::FxHashMap;

use crate::Error;
use crate::arithmetic::{Binomials, length_gcd, power};
use crate::error::CONTENT_STATES;
use crate::index::{Terms, merged};

/// The cells that go to one cycle of colours. A cycle of cells can go there if the period divides
/// its length, and then in `period` ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Share {
    pub(crate) cells: u64,
    pub(crate) period: u64,
}

impl Share {
    /// The share that ends a deal with nothing left.
    const NONE: Self = Self { cells: 0, period: 1 };

    fn ways(self, length: u64, cycles: u64) -> Option<BigUint> {
        (cycles == 0 || length.is_multiple_of(self.period))
            .then(|| power(&self.period.into(), cycles))
    }
}

/// The weighted number of colourings that the terms fix. The shares must add up to their degree,
/// and are best sorted: the largest then takes what is left.
pub(crate) fn count(terms: &[(CycleType, BigUint)], shares: &[Share]) -> Result<BigUint, Error> {
    let (early, [first, last]) = match shares {
        [] => (shares, [Share::NONE; 2]),
        [only] => (&[][..], [Share::NONE, *only]),
        [early @ .., first, last] => (early, [*first, *last]),
    };
    let mut binomials = Binomials::default();
    let mut remainders: Option<Terms> = None;
    for (place, &share) in early.iter().enumerate() {
        let common = shares[place..].iter().fold(0, |common, share| share.cells.gcd(&common));
        let possible = remainders
            .as_deref()
            .unwrap_or(terms)
            .iter()
            .filter(|(cycles, _)| common.is_multiple_of(length_gcd(cycles.cycles())));
        remainders = Some(deal_all(possible, share, &mut binomials)?);
    }
    let batches: Vec<_> = remainders.as_deref().unwrap_or(terms).chunks(512).collect();
    let sums = work::fold(&batches, <(BigUint, Binomials)>::default, |(sum, binomials), batch| {
        for (cycles, weight) in *batch {
            for (_, ways) in deal(cycles, first, Some(last), binomials)? {
                *sum += ways * weight;
            }
        }
        Ok::<(), Error>(())
    })?;
    Ok(sums.into_iter().map(|(sum, _)| sum).sum())
}

/// What can be left of the terms after one share, with the weighted number of ways.
pub(crate) fn deal_all<'a>(
    terms: impl Iterator<Item = &'a (CycleType, BigUint)>,
    share: Share,
    binomials: &mut Binomials,
) -> Result<Terms, Error> {
    let mut remainders = FxHashMap::<Vec<(u64, u64)>, BigUint>::default();
    for (cycles, weight) in terms {
        for (rest, ways) in deal(cycles, share, None, binomials)? {
            *remainders.entry(rest).or_default() += ways * weight;
        }
        CONTENT_STATES.check(remainders.len() as u64)?;
    }
    merged(remainders.into_iter().map(|(rest, ways)| Ok((CycleType::new(rest)?, ways))))
}

/// Gives `share` its cells, length by length from the longest, and returns the cycles left.
/// If a `last` share takes those, they are not recorded, and so all ways merge into one number.
fn deal(
    cycles: &CycleType,
    share: Share,
    last: Option<Share>,
    binomials: &mut Binomials,
) -> Result<impl Iterator<Item = (Vec<(u64, u64)>, BigUint)> + use<>, Error> {
    let mut hands = FxHashMap::from_iter([((share.cells, Vec::new()), BigUint::one())]);
    let mut shorter_cells = cycles.degree();
    for (place, &(length, count)) in cycles.cycles().iter().enumerate().rev() {
        shorter_cells -= length * count;
        let step = length_gcd(&cycles.cycles()[..place]);
        // In order, so that neighbouring binomial coefficients are asked for one after another.
        let mut earlier: Vec<_> = hands.drain().collect();
        earlier.sort_unstable_by_key(|((wanted, _), _)| *wanted);
        for ((wanted, rest), ways) in earlier {
            let takes =
                wanted.saturating_sub(shorter_cells).div_ceil(length)..=count.min(wanted / length);
            for taken in takes.filter(|taken| (wanted - taken * length).is_multiple_of(step)) {
                let left =
                    last.map_or(Some(BigUint::one()), |last| last.ways(length, count - taken));
                let Some((own, left)) = share.ways(length, taken).zip(left) else { continue };
                let mut rest = rest.clone();
                rest.extend((last.is_none() && taken < count).then_some((length, count - taken)));
                let more = [own, left]
                    .iter()
                    .filter(|f| !f.is_one())
                    .fold(&ways * binomials.get(count, taken), |a, b| a * b);
                *hands.entry((wanted - taken * length, rest)).or_insert_with(BigUint::zero) += more;
                work::checkpoint()?;
            }
            CONTENT_STATES.check(hands.len() as u64)?;
        }
    }
    Ok(hands
        .into_iter()
        .filter(|((wanted, _), _)| *wanted == 0)
        .map(|((_, rest), ways)| (rest, ways)))
}
