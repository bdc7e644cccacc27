//! The orbits by total weight: the series of all terms, summed and divided by the order.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;
use perm::CycleType;

use super::series::{Series, Weights, stride};
use crate::error::BREAKDOWN_MEMORY;
use crate::index::Terms;
use crate::number::{Limbs, Order};
use crate::{Error, Number};

/// A polynomial up to this many bytes is formed whole, a term at a time. A larger one is
/// streamed, with all of its terms under way at once.
const WHOLE_BYTES: f64 = 8e6;
/// A stream hands on its coefficients in blocks of about this many bytes.
const BLOCK_BYTES: f64 = 2e5;

/// The terms to add, and the terms to subtract.
pub(super) type Signed = [Terms; 2];
pub(super) type Blocks<T> = Box<dyn Iterator<Item = Result<Vec<T>, Error>> + Send>;

#[derive(Clone)]
pub(super) struct Polynomial {
    pub(super) terms: Arc<Signed>,
    pub(super) degree: u64,
    pub(super) weights: Weights,
    pub(super) order: Order,
}

impl Polynomial {
    fn len(&self) -> usize {
        self.degree as usize * self.weights.span() + 1
    }

    /// The bytes of a coefficient of a term with so many cycles, with its bookkeeping.
    fn bytes(&self, cycles: u64) -> f64 {
        let colours = self.weights.at_zero
            + self.weights.above.iter().map(|(_, colours)| colours).sum::<u64>();
        48.0 + (cycles as f64 * (colours as f64).log2() + self.order.whole.bits() as f64) / 7.0
    }

    /// Every coefficient.
    pub(super) fn whole<N: Number>(&self) -> Result<Vec<N>, Error> {
        // With weights 0 and 1 the polynomial reads the same backwards.
        let palindromic = self.weights.at_zero == 1 && self.weights.above == [(1, 1)];
        let needed = if palindromic { self.len().div_ceil(2) } else { self.len() };
        let sum = |terms: &Terms| {
            let batches = terms.chunks(64).collect_vec();
            let parts = work::fold(
                &batches,
                || vec![Limbs::default(); needed],
                |sums, batch| {
                    let mut series = batch.iter().map(|(cycles, elements)| {
                        Series::<N>::new(cycles, elements, &self.weights)
                    });
                    series.try_for_each(|mut series| series.add_to(&self.weights, 0, sums))
                },
            )?;
            Ok::<_, Error>(parts.into_iter().reduce(added).unwrap_or_default())
        };
        let mut sums = sum(&self.terms[0])?;
        if !self.terms[1].is_empty() {
            subtract(&mut sums, &sum(&self.terms[1])?)?;
        }
        let mirrored = sums[..self.len() - needed].iter().rev().cloned().collect_vec();
        sums.into_iter().chain(mirrored).map(|sum| sum.into_quotient(&self.order)).collect()
    }

    /// The coefficients in order, in memory that does not grow with their number.
    pub(super) fn blocks<N: Number>(self) -> Result<Blocks<N>, Error> {
        let (len, bytes) = (self.len(), self.bytes(self.degree));
        let remembered = |(cycles, _): &(CycleType, BigUint)| {
            let lengths =
                cycles.cycles().iter().map(|(length, _)| length).sum::<u64>() / stride(cycles);
            (lengths as f64 * self.weights.span() as f64 + 2.0) * self.bytes(cycles.cycle_count())
        };
        let streamed: f64 = self.terms.iter().flatten().map(remembered).sum();
        let whole = len as f64 * bytes;
        if whole <= WHOLE_BYTES.max(streamed / 4.0) {
            BREAKDOWN_MEMORY.check_estimate(4.0 * whole)?;
            return Ok(Box::new(std::iter::once(self.whole())));
        }
        BREAKDOWN_MEMORY.check_estimate(streamed)?;

        let block = (BLOCK_BYTES / bytes) as usize + 1;
        let ranges = (0..len).step_by(block).map(move |first| (first, block.min(len - first)));
        let workers = usize::from(work::threads() > 1);
        let partial_sums = |terms: Terms| {
            work::Stream::new(workers, ranges.clone(), || {
                let weights = self.weights.clone();
                let mut all = terms
                    .iter()
                    .map(|(cycles, elements)| Series::new(cycles, elements, &weights))
                    .collect_vec();
                move |&mut (first, len): &mut (usize, usize)| {
                    let mut sums = vec![Limbs::<N>::default(); len];
                    all.iter_mut()
                        .try_for_each(|series| series.add_to(&weights, first, &mut sums))?;
                    Ok::<_, Error>(sums)
                }
            })
        };
        let [mut plus, mut minus] = [0, 1]
            .map(|sign| share_out(&self.terms[sign]).into_iter().map(&partial_sums).collect_vec());
        let next_sums = |streams: &mut Vec<work::Stream<Vec<Limbs<N>>, Error>>| {
            streams
                .iter_mut()
                .filter_map(Iterator::next)
                .process_results(|blocks| blocks.reduce(added))
        };
        let sums = std::iter::from_fn(move || {
            let mut block = || {
                let Some(mut sums) = next_sums(&mut plus)? else { return Ok(None) };
                subtract(&mut sums, &next_sums(&mut minus)?.unwrap_or_default())?;
                Ok::<_, Error>(Some(sums))
            };
            block().transpose()
        });
        Ok(Box::new(work::Stream::new(workers * work::threads().div_ceil(2), sums, || {
            let order = self.order.clone();
            move |sums: &mut Result<Vec<Limbs<N>>, Error>| {
                std::mem::replace(sums, Ok(Vec::new()))?
                    .into_iter()
                    .map(|sum| sum.into_quotient(&order))
                    .collect()
            }
        })))
    }
}

/// Deals the terms to the threads, the costliest first, each to the thread with the least work.
fn share_out(terms: &Terms) -> Vec<Terms> {
    let cost = |cycles: &CycleType| {
        cycles.cycle_count() * (cycles.cycles().len() as u64 + 1) / stride(cycles)
    };
    let mut shares = vec![(0, Terms::new()); work::threads().min(terms.len())];
    for term in terms.iter().sorted_by_key(|(cycles, _)| std::cmp::Reverse(cost(cycles))) {
        if let Some((load, share)) = shares.iter_mut().min_by_key(|(load, _)| *load) {
            *load += cost(&term.0) + 1;
            share.push(term.clone());
        }
    }
    shares.into_iter().map(|(_, share)| share).collect()
}

fn added<N: Number>(mut sums: Vec<Limbs<N>>, more: Vec<Limbs<N>>) -> Vec<Limbs<N>> {
    sums.iter_mut().zip(&more).for_each(|(sum, more)| sum.add(more));
    sums
}

fn subtract<N: Number>(sums: &mut [Limbs<N>], less: &[Limbs<N>]) -> Result<(), Error> {
    sums.iter_mut().zip(less).try_for_each(|(sum, less)| sum.subtract(less))
}
