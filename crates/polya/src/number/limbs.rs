//! Natural numbers in a chosen base, with the operations that take linear time.
//!
//! The loops use wrapping arithmetic where the bounds in their comments rule out overflow.

use std::marker::PhantomData;

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use super::Number;
use crate::Error;
use crate::index::exact_quotient;

/// Limbs below `N::BASE`, least first, with no leading zero.
#[derive(Debug)]
pub(crate) struct Limbs<N>(pub(super) Vec<u64>, PhantomData<N>);

impl<N> Default for Limbs<N> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<N> Clone for Limbs<N> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }

    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

pub(super) fn high_product(a: u64, b: u64) -> u64 {
    (u128::from(a).wrapping_mul(u128::from(b)) >> 64) as u64
}

/// A divisor from 1 to 2^31, with its reciprocal.
#[derive(Clone, Copy)]
pub(crate) struct Divisor {
    value: u64,
    reciprocal: u64,
    shift: u32,
}

impl Divisor {
    pub(crate) fn new(value: u64) -> Option<Self> {
        let shift = value.checked_next_power_of_two()?.ilog2();
        let reciprocal = (1..=1 << 31)
            .contains(&value)
            .then(|| (1u128 << (63 + shift)).div_ceil(value.into()))?;
        Some(Self { value, reciprocal: reciprocal as u64, shift: shift.saturating_sub(1) })
    }

    /// Exact for a divisor above 1 and a dividend below 2^63 (Granlund and Montgomery).
    #[inline]
    fn quotient(self, dividend: u64) -> u64 {
        high_product(dividend, self.reciprocal) >> self.shift
    }
}

/// A group's order, to divide by.
#[derive(Clone)]
pub(crate) struct Order {
    pub(crate) whole: BigUint,
    /// Each takes one pass in linear time. There are none if they would be many, or are hard to
    /// find.
    pub(super) factors: Option<Vec<Divisor>>,
}

impl Order {
    pub(crate) fn new(whole: &BigUint) -> Self {
        const MOST_BITS: u64 = 1024;
        const LARGEST_TRIAL: u64 = 1 << 21;
        let factors = || {
            let (mut rest, mut factors, mut trial) = (whole.clone(), Vec::<u64>::new(), 2);
            while rest.bits() > 31 {
                (trial < LARGEST_TRIAL && whole.bits() <= MOST_BITS).then_some(())?;
                if !(&rest % trial).is_zero() {
                    trial += 1;
                    continue;
                }
                rest /= trial;
                match factors.last_mut().filter(|last| **last * trial <= 1 << 31) {
                    Some(last) => *last *= trial,
                    None => factors.push(trial),
                }
            }
            factors.into_iter().chain(rest.to_u64()).map(Divisor::new).collect()
        };
        Self { whole: whole.clone(), factors: factors() }
    }
}

impl<N: Number> Limbs<N> {
    pub(super) fn new(limbs: Vec<u64>) -> Self {
        let mut number = Self(limbs, PhantomData);
        number.trim();
        number
    }

    pub(crate) fn into_number(self) -> N {
        N::from_limbs(self.0)
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn set_zero(&mut self) {
        self.0.clear();
    }

    fn trim(&mut self) {
        while self.0.pop_if(|limb| *limb == 0).is_some() {}
    }

    /// Adds `carry`, which is below 2^62, from limb `from` on.
    fn carry_into(&mut self, from: usize, mut carry: u64) {
        for place in from.. {
            if carry == 0 {
                return;
            }
            self.0.resize(self.0.len().max(place + 1), 0);
            (carry, self.0[place]) = (self.0[place] + carry).div_rem(&N::BASE);
        }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        if self.is_zero() {
            return self.clone_from(other);
        }
        self.add_shifted(other, 0);
    }

    /// Adds `other` times the base to the power `shift`.
    pub(super) fn add_shifted(&mut self, other: &Self, shift: usize) {
        if other.is_zero() {
            return;
        }
        self.0.resize(self.0.len().max(shift + other.0.len()), 0);
        let mut carry = 0;
        for (limb, &added) in self.0[shift..].iter_mut().zip(&other.0) {
            let sum = limb.wrapping_add(added).wrapping_add(carry);
            carry = u64::from(sum >= N::BASE);
            *limb = sum.min(sum.wrapping_sub(N::BASE));
        }
        self.carry_into(shift + other.0.len(), carry);
    }

    /// Fails if the result would be negative, which the sums of a real group never are.
    pub(crate) fn subtract(&mut self, other: &Self) -> Result<(), Error> {
        let (low, high) = self.0.split_at_mut_checked(other.0.len()).ok_or(Error::NotAGroup)?;
        let mut borrow = 0;
        let mut step = |limb: &mut u64, taken: u64| {
            let difference = limb.wrapping_sub(taken).wrapping_sub(borrow);
            borrow = difference >> 63;
            *limb = difference.min(difference.wrapping_add(N::BASE));
        };
        low.iter_mut().zip(&other.0).for_each(|(limb, &taken)| step(limb, taken));
        high.iter_mut().for_each(|limb| step(limb, 0));
        self.trim();
        if borrow == 0 { Ok(()) } else { Err(Error::NotAGroup) }
    }

    /// Adds `factor` times `other`, for a factor from 1 to below the base.
    pub(crate) fn add_multiple(&mut self, other: &Self, factor: u64) {
        assert!((1..N::BASE).contains(&factor));
        // Shoup's estimate of a product's upper limb is at most one too small.
        let scaled = ((u128::from(factor) << 64) / u128::from(N::BASE)) as u64;
        self.0.resize(self.0.len().max(other.0.len()), 0);
        let mut carry = 0u64;
        for (limb, &source) in self.0.iter_mut().zip(&other.0) {
            let upper = high_product(source, scaled);
            let lower = source.wrapping_mul(factor).wrapping_sub(upper.wrapping_mul(N::BASE));
            // Below five times the base.
            let sum = limb.wrapping_add(lower).wrapping_add(carry);
            let excess = sum / N::BASE;
            *limb = sum.wrapping_sub(excess.wrapping_mul(N::BASE));
            carry = upper.wrapping_add(excess);
        }
        self.carry_into(other.0.len(), carry);
    }

    /// Fails unless the division is exact.
    pub(crate) fn divide(&mut self, divisor: Divisor) -> Result<(), Error> {
        if divisor.value == 1 {
            return Ok(());
        }
        let (base_quotient, base_remainder) = N::BASE.div_rem(&divisor.value);
        let mut remainder = 0u64;
        for limb in self.0.iter_mut().rev() {
            // Below 2^62 + 2^60.
            let dividend = remainder.wrapping_mul(base_remainder).wrapping_add(*limb);
            let quotient = divisor.quotient(dividend);
            *limb = remainder.wrapping_mul(base_quotient).wrapping_add(quotient);
            remainder = dividend.wrapping_sub(quotient.wrapping_mul(divisor.value));
        }
        self.trim();
        if remainder == 0 { Ok(()) } else { Err(Error::NotAGroup) }
    }

    /// Burnside's division, checked.
    pub(crate) fn into_quotient(mut self, order: &Order) -> Result<N, Error> {
        match &order.factors {
            Some(factors) => factors
                .iter()
                .try_for_each(|&factor| self.divide(factor))
                .map(|()| self.into_number()),
            None => Ok(exact_quotient(&self.to_biguint(), &order.whole)?.into()),
        }
    }

    pub(crate) fn to_biguint(&self) -> BigUint {
        self.0.iter().rev().fold(BigUint::zero(), |high, &limb| high * N::BASE + limb)
    }
}

impl<N: Number> From<&BigUint> for Limbs<N> {
    /// By halves, over the fast multiplication.
    fn from(number: &BigUint) -> Self {
        /// Pieces of this many 32-bit words are converted word by word.
        const PIECE: usize = 64;
        let horner = |words: &[u32]| {
            let (mut high, mut next) = (Self::default(), Self::default());
            for &word in words.iter().rev() {
                next.set_zero();
                next.carry_into(0, word.into());
                next.add_multiple(&high, 1 << 32);
                std::mem::swap(&mut high, &mut next);
            }
            high
        };
        if let Some(small) = number.to_u64() {
            return Self::new(vec![small % N::BASE, small / N::BASE]);
        }
        let mut pieces: Vec<Self> = number.to_u32_digits().chunks(PIECE).map(horner).collect();
        let mut shift: Option<Self> = None;
        while pieces.len() > 1 {
            let first =
                || horner(&Vec::from_iter((0..=PIECE).map(|word| u32::from(word == PIECE))));
            let next = shift.map_or_else(first, |shift| shift.times(&shift));
            let join = |pair: &[Self]| {
                let mut joined = pair.get(1).map_or_else(Self::default, |high| high.times(&next));
                joined.add(&pair[0]);
                joined
            };
            pieces = pieces.chunks(2).map(join).collect();
            shift = Some(next);
        }
        pieces.pop().unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::Decimal;

    /// Random limbs, with runs of the largest and the smallest to provoke long carries.
    fn random<N: Number>(rng: &mut Xoshiro256PlusPlus, len: usize) -> Limbs<N> {
        let kind = rng.random_range(0..4);
        let mut limb = || {
            [N::BASE - 1, 0, rng.random_range(0..N::BASE)]
                [if kind == 0 { 0 } else { rng.random_range(0..3) }]
        };
        Limbs::new((0..len).map(|_| limb()).collect())
    }

    fn agrees_with_biguint<N: Number>() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let lengths = [0, 1, 2, 3, 17, 90, 129, 300, 700, 2500];
        for (m, n) in itertools::iproduct!(lengths, lengths) {
            let (a, b) = (random::<N>(&mut rng, m), random::<N>(&mut rng, n));
            let (x, y) = (a.to_biguint(), b.to_biguint());
            assert_eq!(Limbs::<N>::from(&x).0, a.0);
            assert_eq!(a.clone().into_number().to_string(), x.to_string());
            assert_eq!(a.times(&b).to_biguint(), &x * &y);
            assert_eq!(a.times(&a).to_biguint(), &x * &x);

            let mut sum = a.clone();
            sum.add(&b);
            assert_eq!(sum.to_biguint(), &x + &y);
            assert_eq!(sum.subtract(&b).map(|()| sum.0), Ok(a.0.clone()));
            assert_eq!(a.clone().subtract(&b).is_ok(), x >= y);

            for factor in [1, 2, 3, 1 << 31, rng.random_range(1..1 << 31), N::BASE - 1] {
                let mut sum = a.clone();
                sum.add_multiple(&b, factor);
                let expected = &x + &y * factor;
                assert_eq!(sum.to_biguint(), expected);
                assert_eq!(
                    sum.into_quotient(&Order::new(&factor.into())).is_ok(),
                    (expected % factor).is_zero()
                );
                let multiple = Limbs::<N>::from(&(&x * factor));
                assert_eq!(
                    multiple.into_quotient(&Order::new(&factor.into())).unwrap().to_string(),
                    x.to_string()
                );
            }
        }
    }

    #[test]
    fn decimal_limbs_agree_with_biguint() {
        agrees_with_biguint::<Decimal>();
    }

    #[test]
    fn binary_limbs_agree_with_biguint() {
        agrees_with_biguint::<BigUint>();
    }
}
