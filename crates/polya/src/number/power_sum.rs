//! Burnside's sum before it is multiplied out: integers times products of powers.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint, Sign};
use num_integer::Integer;
use num_traits::{One, Zero};

use super::{Limbs, Number, Order};
use crate::Error;
use crate::arithmetic::power;
use crate::formula::substitute::Ring;
use crate::index::exact_quotient;

/// Powers of one base that differ by fewer bits than this share one large power.
const NEAR_BITS: u64 = 8192;
/// Powers of fewer bits than this are formed in binary.
const SMALL_BITS: u64 = 256;

/// `(base, exponent)` pairs by rising base, with bases from 2 and exponents from 1.
type Monomial = Vec<(u64, u64)>;

#[derive(Default)]
pub(crate) struct PowerSum(BTreeMap<Monomial, BigInt>);

impl PowerSum {
    pub(crate) fn add(
        &mut self,
        powers: impl IntoIterator<Item = (u64, u64)>,
        coefficient: BigInt,
    ) {
        let powers = powers
            .into_iter()
            .filter(|&(base, exponent)| base != 1 && exponent != 0)
            .sorted_unstable();
        let monomial = powers
            .coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) })
            .collect_vec();
        if !matches!(monomial[..], [(0, _), ..]) {
            *self.0.entry(monomial).or_default() += coefficient;
        }
    }

    /// The sum over `order`, modulo `modulus`: the sum is needed only modulo their product.
    pub(crate) fn quotient_modulo(
        &self,
        order: &BigUint,
        modulus: &BigUint,
    ) -> Result<BigUint, Error> {
        let product = order * modulus;
        let ring = Ring(Some(&product));
        let mut total = BigInt::zero();
        for (monomial, coefficient) in &self.0 {
            work::checkpoint()?;
            let powers =
                monomial.iter().map(|&(base, exponent)| ring.power(&base.into(), exponent));
            total +=
                coefficient * BigInt::from(powers.fold(BigUint::one(), |a, b| ring.reduce(a * b)));
        }
        exact_quotient(total.mod_floor(&product.clone().into()).magnitude(), order)
    }

    /// The sum over `order`.
    pub(crate) fn quotient<N: Number>(self, order: &BigUint) -> Result<N, Error> {
        let factored = Order::new(order);
        if factored.factors.is_some() {
            return self.total::<N>()?.into_quotient(&factored);
        }
        Ok(exact_quotient(&self.total::<BigUint>()?.into_number(), order)?.into())
    }

    fn total<N: Number>(self) -> Result<Limbs<N>, Error> {
        let (mut positive, mut negative) = (Limbs::default(), Limbs::default());
        let mut powers = Powers::default();
        let clusters = self.clusters();
        let meter = work::Meter::start("multiplying out", Some(clusters.len() as u64));
        for (monomial, coefficient) in clusters {
            let mut term = Limbs::from(coefficient.magnitude());
            for (base, exponent) in monomial {
                term = term.times(powers.get(base, exponent)?);
            }
            if coefficient.sign() == Sign::Minus { &mut negative } else { &mut positive }
                .add(&term);
            meter.advance(1);
        }
        positive.subtract(&negative)?;
        Ok(positive)
    }

    /// Folds each run of nearby powers of one base into the coefficient of the lowest.
    fn clusters(self) -> Vec<(Monomial, BigInt)> {
        let mut clusters: Vec<(Monomial, BigInt)> = Vec::new();
        // The exponent last folded in, and the base to the power of its height in the run.
        let mut last = (0, BigUint::one());
        for (monomial, coefficient) in self.0 {
            if let (&[(base, exponent)], Some((lowest, sum))) = (&monomial[..], clusters.last_mut())
                && let &[(same, lowest)] = &lowest[..]
                && same == base
                && (exponent - lowest).saturating_mul(base.ilog2().into()) <= NEAR_BITS
            {
                last = (exponent, last.1 * power(&base.into(), exponent - last.0));
                *sum += coefficient * BigInt::from(last.1.clone());
            } else {
                last = (monomial.first().map_or(0, |&(_, exponent)| exponent), BigUint::one());
                clusters.push((monomial, coefficient));
            }
        }
        clusters
    }
}

/// Powers of one base at a time. The exponents of a cycle index are often halves of one another.
struct Powers<N> {
    base: u64,
    known: BTreeMap<u64, Limbs<N>>,
}

impl<N> Default for Powers<N> {
    fn default() -> Self {
        Self { base: 0, known: BTreeMap::new() }
    }
}

impl<N: Number> Powers<N> {
    /// More limbs than this are not kept for later.
    const REMEMBERED_LIMBS: usize = 1 << 23;

    fn get(&mut self, base: u64, exponent: u64) -> Result<&Limbs<N>, Error> {
        if base != self.base
            || self.known.values().map(|power| power.0.len()).sum::<usize>()
                > Self::REMEMBERED_LIMBS
        {
            *self = Self { base, known: BTreeMap::new() };
        }
        self.compute(exponent)
    }

    fn compute(&mut self, exponent: u64) -> Result<&Limbs<N>, Error> {
        if !self.known.contains_key(&exponent) {
            let base = BigUint::from(self.base);
            let result = if base.bits().saturating_mul(exponent) <= SMALL_BITS {
                Limbs::from(&power(&base, exponent))
            } else {
                let half = self.compute(exponent / 2)?;
                work::checkpoint()?;
                let square = half.times(half);
                if exponent.is_odd() { square.times(&Limbs::from(&base)) } else { square }
            };
            self.known.insert(exponent, result);
        }
        Ok(&self.known[&exponent])
    }
}
