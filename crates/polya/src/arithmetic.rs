//! Divisors, partitions and binomial coefficients.

use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Zero};
use perm::CycleType;
use rustc_hash::FxHashMap;

use crate::Error;
use crate::error::SIDE;

/// Each prime factor with its exponent, by trial division.
pub(crate) fn factorise(mut n: u64) -> Vec<(u64, u32)> {
    let mut factors = Vec::new();
    let mut prime = 2;
    while n > 1 {
        if prime > n / prime {
            prime = n;
        }
        let mut exponent = 0;
        while n.is_multiple_of(prime) {
            (n, exponent) = (n / prime, exponent + 1);
        }
        factors.extend((exponent > 0).then_some((prime, exponent)));
        prime += 1;
    }
    factors
}

/// Each divisor d of `n` with Euler's φ(d), the number of rotations of order d.
///
/// Fails if `n` is past the limit on an axis.
pub fn divisors_with_totients(n: u64) -> Result<Vec<(u64, u64)>, Error> {
    SIDE.check(n)?;
    let mut divisors = vec![(1, 1)];
    for (prime, exponent) in factorise(n) {
        let powers = (0..exponent).map(|e| (prime.pow(e + 1), prime.pow(e) * (prime - 1)));
        let multiples = divisors.iter().cartesian_product(powers);
        divisors.extend(
            multiples.map(|(&(d, phi), (power, totient))| (d * power, phi * totient)).collect_vec(),
        );
    }
    Ok(divisors)
}

/// The greatest common divisor of the lengths in `(length, count)` pairs; 0 if there are none.
pub(crate) fn length_gcd(cycles: &[(u64, u64)]) -> u64 {
    cycles.iter().fold(0, |gcd, (length, _)| length.gcd(&gcd))
}

/// A product taken by halves, so that the factors stay balanced.
fn product(factors: impl Iterator<Item = u64>) -> BigUint {
    let chunks = factors.chunks(16);
    chunks
        .into_iter()
        .map(Iterator::product)
        .tree_reduce(|a: BigUint, b| crate::number::times(&a, &b))
        .unwrap_or_else(BigUint::one)
}

pub(crate) fn factorial(n: u64) -> BigUint {
    product(2..=n)
}

/// The product of some factorials over that of others, in lowest terms, by Legendre's formula.
pub(crate) fn factorial_ratio(above: &[u64], below: &[u64]) -> (BigUint, BigUint) {
    let most = above.iter().chain(below).max().map_or(0, |&most| most as usize);
    let (mut is_composite, mut factors) = (vec![false; most + 1], [Vec::new(), Vec::new()]);
    for prime in 2..=most {
        if is_composite[prime] {
            continue;
        }
        (prime..=most).step_by(prime).for_each(|multiple| is_composite[multiple] = true);
        let exponent = |numbers: &[u64]| -> u64 {
            let quotients = |&n: &u64| {
                itertools::iterate(n, |n| n / prime as u64).skip(1).take_while(|&n| n > 0)
            };
            numbers.iter().flat_map(quotients).sum()
        };
        let (up, down) = (exponent(above), exponent(below));
        factors[usize::from(up < down)]
            .extend(std::iter::repeat_n(prime as u64, up.abs_diff(down) as usize));
    }
    factors.map(|factors| product(factors.into_iter())).into()
}

/// The partitions of `n` whose parts each come in `kinds` kinds; saturates.
pub(crate) fn partition_count(n: u64, kinds: u64) -> u128 {
    // p(n) passes 2^128 before this.
    if n > 1500 {
        return u128::MAX;
    }
    let n = n as usize;
    let mut counts = vec![0u128; n + 1];
    counts[0] = 1;
    for part in 1..=n {
        let choices = (0..=n / part).map(|copies| multisets(kinds, copies as u64)).collect_vec();
        for total in (part..=n).rev() {
            let ways =
                (1..=total / part).map(|c| counts[total - c * part].saturating_mul(choices[c]));
            counts[total] = ways.fold(counts[total], u128::saturating_add);
        }
    }
    counts[n]
}

/// The multisets of `size` items of `kinds` kinds; saturates.
pub(crate) fn multisets(kinds: u64, size: u64) -> u128 {
    let Some(bars) = kinds.checked_sub(1) else { return (size == 0).into() };
    let (steps, other) = (u128::from(bars.min(size)), u128::from(bars.max(size)));
    (1..=steps)
        .try_fold(1u128, |ways, i| Some(ways.checked_mul(other + i)? / i))
        .unwrap_or(u128::MAX)
}

/// Every cycle type on `n` points, with the number of permutations that have it.
pub(crate) fn symmetric_classes(n: u64) -> Result<Vec<(CycleType, BigUint)>, Error> {
    fn extend(
        rest: u64,
        cycles: &mut Vec<(u64, u64)>,
        size: &BigUint,
        classes: &mut Vec<(CycleType, BigUint)>,
    ) -> Result<(), Error> {
        work::checkpoint()?;
        let fixed_orders = factorial(rest);
        classes.push((
            CycleType::new(cycles.iter().copied().chain([(1, rest)]))?,
            size / fixed_orders,
        ));
        for length in cycles.last().map_or(2, |&(shorter, _)| shorter + 1)..=rest {
            let mut size = size.clone();
            for count in 1..=rest / length {
                size /= length * count;
                cycles.push((length, count));
                extend(rest - length * count, cycles, &size, classes)?;
                cycles.pop();
            }
        }
        Ok(())
    }
    let mut classes = Vec::new();
    extend(n, &mut Vec::new(), &factorial(n), &mut classes)?;
    Ok(classes)
}

/// C(n, k) with no long division: the primes of k! are cancelled from the k numerators.
pub(crate) fn binomial(n: u64, k: u64) -> BigUint {
    let Some(complement) = n.checked_sub(k) else { return BigUint::zero() };
    let k = k.min(complement) as usize;
    let mut numerators = (0..k as u64).map(|i| n - i).collect_vec();
    let mut composite = vec![false; k + 1];
    for prime in 2..=k {
        if composite[prime] {
            continue;
        }
        (prime..=k).step_by(prime).for_each(|multiple| composite[multiple] = true);
        for power in
            std::iter::successors(Some(prime), |&p| p.checked_mul(prime).filter(|&p| p <= k))
        {
            let multiples = numerators[(n % power as u64) as usize..].iter_mut().step_by(power);
            multiples.take(k / power).for_each(|numerator| *numerator /= prime as u64);
        }
    }
    product(numerators.into_iter().filter(|&numerator| numerator > 1))
}

/// Binomial coefficients for callers that move along rows of Pascal's triangle.
#[derive(Default)]
pub(crate) struct Binomials {
    short_rows: FxHashMap<u64, Vec<BigUint>>,
    /// The last coefficient asked of each long row.
    cursors: FxHashMap<u64, (u64, BigUint)>,
}

impl Binomials {
    const SHORT: u64 = 512;
    const NEAR: u64 = 64;

    /// C(n, k), for k <= n.
    pub(crate) fn get(&mut self, n: u64, k: u64) -> &BigUint {
        let k = k.min(n - k);
        if n <= Self::SHORT {
            let row = self.short_rows.entry(n).or_insert_with(|| vec![BigUint::one()]);
            for at in row.len() as u64..=k {
                row.push(&row[at as usize - 1] * (n + 1 - at) / at);
            }
            return &row[k as usize];
        }
        if self.cursors.len() > Self::NEAR as usize {
            self.cursors.clear();
        }
        let (at, value) = self.cursors.entry(n).or_insert_with(|| (0, BigUint::one()));
        if at.abs_diff(k) > Self::NEAR {
            (*at, *value) = (k, binomial(n, k));
        }
        while *at != k {
            let (next, up, down) =
                if *at < k { (*at + 1, n - *at, *at + 1) } else { (*at - 1, *at, n + 1 - *at) };
            *value *= up;
            *value = std::mem::take(value) / down;
            *at = next;
        }
        value
    }
}

/// A power by squaring. Exponents past 32 bits only ever meet a base of 0 or 1.
pub(crate) fn power(base: &BigUint, exponent: u64) -> BigUint {
    match u8::try_from(base) {
        Ok(2) => BigUint::one() << exponent,
        _ => num_traits::Pow::pow(base, exponent),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn binomials_equal_the_library_s() {
        let mut rows = Binomials::default();
        for n in (0..40).chain([511, 513, 2000, 10u64.pow(18)]) {
            for k in (0..=n.min(40)).chain([300, 298, 100, 500].into_iter().filter(|&k| k <= n)) {
                let expected = num_integer::binomial(BigUint::from(n), BigUint::from(k));
                assert_eq!(binomial(n, k), expected, "C({n}, {k})");
                assert_eq!(*rows.get(n, k), expected, "C({n}, {k})");
            }
        }
    }

    #[test]
    fn partition_counts() {
        assert_eq!(
            [partition_count(0, 1), partition_count(70, 1), partition_count(12, 2)],
            [1, 4_087_968, 1165]
        );
        assert_eq!(symmetric_classes(20).unwrap().len(), 627);
    }
}
