//! Exact random choices.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use num_traits::One;
use perm::CycleType;
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

use crate::Error;
use crate::arithmetic::Binomials;
use crate::count::deal::{self, Share};

/// A uniform number below a positive bound, by rejection.
pub(crate) fn below(bound: &BigUint, rng: &mut ChaCha8Rng) -> BigUint {
    let words = bound.bits().div_ceil(32);
    loop {
        let number = BigUint::new((0..words).map(|_| rng.next_u32()).collect())
            >> (32 * words - bound.bits());
        if number < *bound {
            return number;
        }
    }
}

/// The place of one weight, chosen in proportion to it.
pub(crate) fn choose(weights: &[BigUint], rng: &mut ChaCha8Rng) -> usize {
    let ticket = below(&weights.iter().sum(), rng);
    let mut running = BigUint::default();
    weights
        .iter()
        .take_while(|&weight| {
            running += weight;
            running <= ticket
        })
        .count()
}

pub(crate) fn pick(options: &[usize], rng: &mut ChaCha8Rng) -> usize {
    options[rng.random_range(0..options.len() as u64) as usize]
}

/// Deals items, which come by their sizes, into shares. Each hand is weighed by the ways to deal
/// the others after it, and `give` hears of each item with its share.
pub(crate) fn deal(
    mut items: BTreeMap<u64, Vec<usize>>,
    shares: &[Share],
    rng: &mut ChaCha8Rng,
    mut give: impl FnMut(usize, usize, &mut ChaCha8Rng),
) -> Result<(), Error> {
    items.values_mut().for_each(|items| items.shuffle(rng));
    let sizes = CycleType::new(items.iter().map(|(&size, items)| (size, items.len() as u64)))?;
    let mut left = [(sizes, BigUint::one())];
    for (place, &share) in shares.iter().enumerate() {
        let mut hands = deal::deal_all(left.iter(), share, &mut Binomials::default())?;
        let completions = hands.chunks(1).map(|hand| deal::count(hand, &shares[place + 1..]));
        let hand = match hands.len() {
            1 => 0,
            _ => choose(&completions.collect::<Result<Vec<_>, _>>()?, rng),
        };
        left[0].0 = hands.swap_remove(hand).0;
        for (size, items) in &mut items {
            let kept = left[0]
                .0
                .cycles()
                .iter()
                .find(|(own, _)| own == size)
                .map_or(0, |&(_, count)| count);
            items.drain(kept as usize..).for_each(|item| give(item, place, rng));
        }
    }
    Ok(())
}
