//! One coefficient for a long term of two cycle lengths, such as a mirror's `x1^2000 x2^499000`.
//!
//! A colour that takes i short and j long cycles brings the factor 1 / (i! j!). Over a common
//! denominator those are numbers of modest size, and the sum over all ways to deal is a product of
//! one polynomial for each colour. The large factorials come in once, at the end.

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{One, Zero};
use perm::CycleType;

use crate::Error;
use crate::arithmetic::factorial_ratio;
use crate::index::exact_quotient;
use crate::number::times;

/// Past so many bits in one polynomial, dealing is left to do it.
const MOST_BITS: f64 = 1.6e9;

/// The colourings of a content that one permutation fixes; `None` if it is not of this kind.
pub(super) fn count(cycles: &CycleType, content: &[u64]) -> Result<Option<BigUint>, Error> {
    let &[first, second] = cycles.cycles() else { return Ok(None) };
    let ((few_length, few), (many_length, many)) =
        if first.1 <= second.1 { (first, second) } else { (second, first) };
    let step = many_length / num_integer::gcd(few_length, many_length);
    let places = few / step + 1;
    if (places * content.len() as u64) as f64
        * (few * (1 + few_length)) as f64
        * (cycles.degree() as f64).log2()
        > MOST_BITS
    {
        return Ok(None);
    }
    let (mut polynomials, mut denominators, mut spare) = (Vec::new(), Vec::new(), few as i64);
    for &cells in content {
        let takes = (0..=few.min(cells / few_length))
            .filter(|taken| (cells - taken * few_length).is_multiple_of(many_length));
        let takes =
            takes.map(|taken| (taken, (cells - taken * few_length) / many_length)).collect_vec();
        let (Some(&(least, most_others)), Some(&(most, _))) = (takes.first(), takes.last()) else {
            return Ok(Some(BigUint::zero()));
        };
        let mut factor = factorial_ratio(&[most], &[least]).0;
        let mut polynomial = vec![factor.clone()];
        for (before, own) in takes.iter().tuple_windows() {
            work::checkpoint()?;
            factor = (own.1 + 1..=before.1).fold(factor, |factor, other| factor * other);
            factor = (before.0 + 1..=own.0).fold(factor, |factor, taken| factor / taken);
            polynomial.push(factor.clone());
        }
        polynomials.push(polynomial);
        denominators.extend([most, most_others]);
        spare -= least as i64;
    }
    let (Some(last), Ok(spare)) = (polynomials.pop(), u64::try_from(spare)) else {
        return Ok(Some(BigUint::zero()));
    };
    let place = (spare / step) as usize;
    let rest = polynomials
        .into_iter()
        .try_fold(vec![BigUint::one()], |a, b| product(&a, &b, place + 1))?;
    let pairs = rest.iter().enumerate().filter_map(|(own, a)| Some(a * last.get(place - own)?));
    let sum: BigUint = pairs.filter(|_| spare.is_multiple_of(step)).sum();
    let (above, below) = factorial_ratio(&[few, many], &denominators);
    Ok(Some(times(&exact_quotient(&sum, &below)?, &above)))
}

/// The first coefficients of a product, by Kronecker's substitution.
fn product(a: &[BigUint], b: &[BigUint], len: usize) -> Result<Vec<BigUint>, Error> {
    work::checkpoint()?;
    let bits = |polynomial: &[BigUint]| polynomial.iter().map(BigUint::bits).max().unwrap_or(0);
    let width = (bits(a) + bits(b) + 64).div_ceil(32) as usize;
    let packed = |polynomial: &[BigUint]| {
        BigUint::new(
            polynomial
                .iter()
                .take(len)
                .flat_map(|own| own.iter_u32_digits().pad_using(width, |_| 0))
                .collect(),
        )
    };
    let whole = if a.len() == 1 { &a[0] * packed(b) } else { times(&packed(a), &packed(b)) };
    Ok(whole.to_u32_digits().chunks(width).take(len).map(BigUint::from_slice).collect())
}
