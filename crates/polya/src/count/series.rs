//! The coefficients of one term under the substitution xl -> W(t^l), one after another.
//!
//! Let P be the product of W(t^l)^cl, and Sl = P / W(t^l). The logarithmic derivative gives
//! t P' = sum of cl t (W(t^l))' Sl. So each coefficient of P comes from a few earlier ones of the
//! Sl with word-sized factors, and then gives the next coefficient of each Sl.

use num_bigint::BigUint;
use perm::CycleType;

use crate::arithmetic::{length_gcd, power};
use crate::number::{Divisor, Limbs};
use crate::{Error, Number};

/// The polynomial W: how many colours have each weight. The least weight is 0.
#[derive(Clone)]
pub(super) struct Weights {
    pub(super) at_zero: u64,
    /// `(weight, colours)` by rising positive weight.
    pub(super) above: Vec<(usize, u64)>,
}

impl Weights {
    /// 1 + t.
    pub(super) fn binary() -> Self {
        Self { at_zero: 1, above: vec![(1, 1)] }
    }

    pub(super) fn span(&self) -> usize {
        self.above.last().map_or(0, |&(weight, _)| weight)
    }
}

/// One Sl.
struct Quotient<N> {
    length: usize,
    cycles: u64,
    /// The latest coefficients, in a ring as long as the degree of W(t^l).
    recent: Vec<Limbs<N>>,
    /// The ring's place for the coming coefficient.
    place: usize,
}

impl<N> Quotient<N> {
    /// The coefficient `weight * length` places back.
    fn back(&self, weight: usize) -> &Limbs<N> {
        let place = self.place + self.recent.len() - weight * self.length;
        &self.recent[place.checked_sub(self.recent.len()).unwrap_or(place)]
    }
}

pub(super) struct Series<N> {
    /// Only every `stride`-th coefficient is nonzero; lengths are divided by it.
    stride: usize,
    /// The number of nonzero places passed.
    done: usize,
    current: Limbs<N>,
    spare: Limbs<N>,
    quotients: Vec<Quotient<N>>,
}

pub(super) fn stride(cycles: &CycleType) -> u64 {
    length_gcd(cycles.cycles()).max(1)
}

impl<N: Number> Series<N> {
    pub(super) fn new(cycles: &CycleType, elements: &BigUint, weights: &Weights) -> Self {
        let stride = stride(cycles);
        let quotient = |&(length, cycles): &(u64, u64)| {
            let length = (length / stride) as usize;
            Quotient {
                length,
                cycles,
                recent: vec![Limbs::default(); length * weights.span()],
                place: 0,
            }
        };
        let current =
            Limbs::from(&(elements * power(&weights.at_zero.into(), cycles.cycle_count())));
        let quotients = cycles.cycles().iter().map(quotient).collect();
        Self { stride: stride as usize, done: 0, current, spare: Limbs::default(), quotients }
    }

    /// Adds the coefficients from t^`first` on to `sums`. Calls must follow on from one another.
    pub(super) fn add_to(
        &mut self,
        weights: &Weights,
        first: usize,
        sums: &mut [Limbs<N>],
    ) -> Result<(), Error> {
        for sum in sums.iter_mut().skip(self.done * self.stride - first).step_by(self.stride) {
            if self.done > 0 {
                self.advance(weights)?;
            }
            sum.add(&self.current);
            self.done += 1;
        }
        Ok(work::checkpoint()?)
    }

    fn advance(&mut self, weights: &Weights) -> Result<(), Error> {
        let divisor =
            |value| Divisor::new(value).expect("the limits on a breakdown keep it below 2^31");
        for quotient in &mut self.quotients {
            self.spare.clone_from(&self.current);
            for &(weight, colours) in &weights.above {
                (0..colours).try_for_each(|_| self.spare.subtract(quotient.back(weight)))?;
            }
            if weights.at_zero > 1 {
                self.spare.divide(divisor(weights.at_zero))?;
            }
            std::mem::swap(&mut self.spare, &mut quotient.recent[quotient.place]);
            quotient.place =
                if quotient.place + 1 == quotient.recent.len() { 0 } else { quotient.place + 1 };
        }
        self.current.set_zero();
        for quotient in &self.quotients {
            for &(weight, colours) in &weights.above {
                let factor = quotient.cycles * (quotient.length * weight) as u64 * colours;
                self.current.add_multiple(quotient.back(weight), factor);
            }
        }
        self.current.divide(divisor(self.done as u64))
    }
}
