//! Picks the method for one coefficient of the inventory.

use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use perm::CycleType;

use super::deal::{self, Share};
use super::{horner, two_lengths};
use crate::Error;
use crate::arithmetic::length_gcd;

/// From so many terms on, sharing their work beats dealing each: `pairs(S16)` has about 200.
const MANY_TERMS: usize = 200;
/// That is about ten minutes.
const MOST_STEPS: f64 = 2e12;
/// From so many cells on, dealing to three colours is slowed by its large numbers.
const MANY_CELLS: u64 = 5_000;

/// The weighted number of colourings that the terms fix, with the shares in rising order.
pub(super) fn count(terms: &[(CycleType, BigUint)], shares: &[Share]) -> Result<BigUint, Error> {
    let content = shares.iter().map(|share| share.cells).collect_vec();
    if shares.iter().any(|share| share.period > 1) {
        return deal::count(terms, shares);
    }
    let steps = || horner::steps(terms, &content).filter(|&steps| steps <= MOST_STEPS);
    let degree = content.iter().sum::<u64>();
    // Dealing takes all cycles of one length in a step, which suits few colours on many cells.
    let is_dense = degree <= 4 * terms.len() as u64;
    if terms.len() >= MANY_TERMS && is_dense && steps().is_some() {
        return horner::count(terms, &content);
    }
    if content.len() < 3 || degree < MANY_CELLS || content[content.len() - 1] > degree / 100 * 99 {
        return deal::count(terms, shares).or_else(|error| {
            if error.is_limit() && steps().is_some() {
                horner::count(terms, &content)
            } else {
                Err(error)
            }
        });
    }
    let common = content.iter().fold(0, |common, cells| cells.gcd(&common));
    let possible =
        terms.iter().filter(|(cycles, _)| common.is_multiple_of(length_gcd(cycles.cycles())));
    let fixed =
        work::map(&possible.collect_vec(), |&term| match two_lengths::count(&term.0, &content)? {
            Some(fixed) => Ok(fixed * &term.1),
            None => deal::count(std::slice::from_ref(term), shares),
        })?;
    Ok(fixed.into_iter().sum())
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::Formula;

    fn random_content(degree: u64, random: &mut Xoshiro256PlusPlus) -> (Vec<u64>, Vec<Share>) {
        let cuts = (0..random.random_range(1..4)).map(|_| random.random_range(0..=degree));
        let ends = cuts.chain([0, degree]).sorted().tuple_windows();
        let content = ends.map(|(start, end)| end - start).sorted().collect_vec();
        let shares = content.iter().map(|&cells| Share { cells, period: 1 }).collect();
        (content, shares)
    }

    #[test]
    fn horner_s_rule_equals_dealing() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        let symmetric = |n| Formula::symmetric(n).unwrap();
        let groups = (2..9).map(|n| symmetric(n).on_subsets(2).unwrap());
        for group in
            groups.chain([Formula::dihedral(60).unwrap(), symmetric(5).on_tuples(2).unwrap()])
        {
            let index = group.index().unwrap();
            let terms = index
                .raw_terms()
                .iter()
                .map(|(cycles, elements)| (cycles.clone(), elements << 300u32))
                .collect_vec();
            for _ in 0..25 {
                let (content, shares) = random_content(group.degree(), &mut random);
                assert_eq!(
                    horner::count(&terms, &content),
                    deal::count(&terms, &shares),
                    "{content:?}"
                );
            }
        }
    }

    #[test]
    fn two_lengths_equal_dealing() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..2000 {
            let short = random.random_range(1..4);
            let lengths = [short, short + random.random_range(1..5)];
            let cycles =
                CycleType::new(lengths.map(|length| (length, random.random_range(1..14)))).unwrap();
            let (content, shares) = random_content(cycles.degree(), &mut random);
            let dealt = deal::count(&[(cycles.clone(), 1u32.into())], &shares).unwrap();
            assert_eq!(
                two_lengths::count(&cycles, &content),
                Ok(Some(dealt)),
                "{cycles:?} {content:?}"
            );
        }
    }
}
