//! Multiplication of limbs: by columns when one factor is short, else by number-theoretic
//! transforms modulo three primes.
//!
//! Long factors are cut into a few blocks that are multiplied pairwise in the transform domain.
//! That keeps each transform in the cache and its tables small, and pads less than a power of two.

use std::convert::Infallible;
use std::sync::OnceLock;

use tfhe_ntt::prime64::Plan;

use super::limbs::high_product;
use super::{Limbs, Number};

/// The largest primes k 2^24 + 1 below 2^50. Their product exceeds 2^29 squares of a limb.
const PRIMES: [u64; 3] = [1_125_899_437_080_577, 1_125_899_302_862_849, 1_125_899_286_085_633];
/// A column of this many products fits 128 bits. Transforms are as fast from about here.
const SHORT: usize = 96;
/// The longer factor is cut into at most this many blocks.
const BLOCKS: usize = 16;
/// From this many limbs a product is worth several threads.
const WORTH_THREADS: usize = 1 << 13;

fn plans(size: usize) -> [&'static Plan; 3] {
    static PLANS: [[OnceLock<Plan>; 3]; 24] = [const { [const { OnceLock::new() }; 3] }; 24];
    [0, 1, 2].map(|prime| {
        let plan = || {
            Plan::try_new(size, PRIMES[prime])
                .expect("the primes have roots of unity of every size in use")
        };
        PLANS[size.ilog2() as usize][prime].get_or_init(plan)
    })
}

impl<N: Number> Limbs<N> {
    pub(crate) fn times(&self, other: &Self) -> Self {
        let (long, short) =
            if self.0.len() >= other.0.len() { (&self.0, &other.0) } else { (&other.0, &self.0) };
        match short.len() {
            0 => Self::default(),
            1..=SHORT => by_columns(long, short),
            _ => by_transforms(long, short),
        }
    }
}

/// The quotient and remainder by the base.
#[inline]
fn split<N: Number>(value: u128) -> (u128, u64) {
    let quotient = value / u128::from(N::BASE);
    (quotient, (value as u64).wrapping_sub((quotient as u64).wrapping_mul(N::BASE)))
}

fn by_columns<N: Number>(long: &[u64], short: &[u64]) -> Limbs<N> {
    let mut carry = 0u128;
    let column = |place: usize| {
        let (from, to) = ((place + 1).saturating_sub(long.len()), short.len().min(place + 1));
        let pairs = short[from..to].iter().zip(long[place + 1 - to..place + 1 - from].iter().rev());
        let limb;
        (carry, limb) = split::<N>(
            pairs.fold(carry, |sum, (&a, &b)| sum.wrapping_add(u128::from(a) * u128::from(b))),
        );
        limb
    };
    Limbs::new((0..long.len() + short.len()).map(column).collect())
}

/// Maps in parallel if the work is large.
fn each<T: Sync, U: Send>(limbs: usize, items: &[T], apply: impl Fn(&T) -> U + Sync) -> Vec<U> {
    if limbs < WORTH_THREADS {
        return items.iter().map(apply).collect();
    }
    let Ok(results) = work::map(items, |item| Ok::<U, Infallible>(apply(item)));
    results
}

fn by_transforms<N: Number>(long: &[u64], short: &[u64]) -> Limbs<N> {
    let block = long.len().isqrt().max(short.len().div_ceil(BLOCKS)).max(SHORT).next_power_of_two();
    let plans = plans(2 * block);
    let spectra = |limbs: &[u64]| {
        each(long.len(), &Vec::from_iter(limbs.chunks(block)), |limbs| {
            [0, 1, 2].map(|prime| {
                let mut spectrum = Vec::with_capacity(2 * block);
                spectrum.extend(limbs.iter().map(|limb| limb % PRIMES[prime]));
                spectrum.resize(2 * block, 0);
                plans[prime].fwd(&mut spectrum);
                spectrum
            })
        })
    };
    let first = spectra(long);
    let distinct = (!std::ptr::eq(long, short)).then(|| spectra(short));
    let second = distinct.as_ref().unwrap_or(&first);

    let diagonal = |&sum: &usize| {
        let residues = [0, 1, 2].map(|prime| {
            let (plan, mut total) = (plans[prime], vec![0; 2 * block]);
            let add = |total: &mut [u64], i: usize| {
                plan.mul_accumulate(total, &first[i][prime], &second[sum - i][prime])
            };
            let pairs = (sum + 1).saturating_sub(second.len())..first.len().min(sum + 1);
            if distinct.is_some() {
                pairs.for_each(|i| add(&mut total, i));
            } else {
                // In a square each product of two different blocks comes twice.
                pairs.clone().filter(|i| 2 * i < sum).for_each(|i| add(&mut total, i));
                total
                    .iter_mut()
                    .for_each(|x| *x = (*x << 1).min((*x << 1).wrapping_sub(PRIMES[prime])));
                pairs.filter(|i| 2 * i == sum).for_each(|i| add(&mut total, i));
            }
            plan.normalize(&mut total);
            plan.inv(&mut total);
            total
        });
        recombine::<N>(residues)
    };
    let diagonals = each(long.len(), &Vec::from_iter(0..first.len() + second.len() - 1), diagonal);
    drop((first, distinct));

    let mut product = Limbs::default();
    product.0.reserve(long.len() + short.len() + 2 * block);
    for (number, diagonal) in diagonals.into_iter().enumerate() {
        product.add_shifted(&diagonal, number * block);
    }
    product
}

/// Multiplication by the inverse of `of` modulo `prime`, by Shoup's method.
struct Inverse {
    value: u64,
    scaled: u64,
    prime: u64,
}

impl Inverse {
    const fn new(of: u64, prime: u64) -> Self {
        let (mut value, mut square, mut exponent) = (1, of as u128, prime - 2);
        while exponent > 0 {
            if exponent & 1 == 1 {
                value = value * square % prime as u128;
            }
            (square, exponent) = (square * square % prime as u128, exponent >> 1);
        }
        Self { value: value as u64, scaled: ((value << 64) / prime as u128) as u64, prime }
    }

    /// (a - b) / of, for a and b below twice the prime.
    #[inline]
    fn of_difference(&self, a: u64, b: u64) -> u64 {
        let x = a.wrapping_add(2 * self.prime).wrapping_sub(b);
        let lazy = x
            .wrapping_mul(self.value)
            .wrapping_sub(high_product(x, self.scaled).wrapping_mul(self.prime));
        lazy.min(lazy.wrapping_sub(self.prime))
    }
}

/// Garner's form of the Chinese remainder theorem, with the carries between coefficients.
fn recombine<N: Number>([mut limbs, second, third]: [Vec<u64>; 3]) -> Limbs<N> {
    const INVERSES: [Inverse; 3] = [
        Inverse::new(PRIMES[0], PRIMES[1]),
        Inverse::new(PRIMES[0], PRIMES[2]),
        Inverse::new(PRIMES[1], PRIMES[2]),
    ];
    let (upper, lower) = split::<N>(u128::from(PRIMES[0]) * u128::from(PRIMES[1]));
    let mut carry = 0u128;
    for ((limb, &second), &third) in limbs.iter_mut().zip(&second).zip(&third) {
        let b = INVERSES[0].of_difference(second, *limb);
        let c = INVERSES[2].of_difference(INVERSES[1].of_difference(third, *limb), b);
        // The coefficient is limb + b p0 + c p0 p1.
        let low = u128::from(*limb)
            + u128::from(b) * u128::from(PRIMES[0])
            + u128::from(c) * u128::from(lower);
        (carry, *limb) = split::<N>(low + carry);
        carry += u128::from(c) * u128::from(upper as u64);
    }
    while carry > 0 {
        let limb;
        (carry, limb) = split::<N>(carry);
        limbs.push(limb);
    }
    Limbs::new(limbs)
}
