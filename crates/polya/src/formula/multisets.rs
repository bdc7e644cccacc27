//! The symmetric group's index at given numbers, with no allocation in its inner loop.
//!
//! Where the numbers count the points that the powers of some permutation fix, the index of `Sn`
//! counts the multisets of n points that it fixes. Newton's identity, n h(n) = p(1) h(n-1) + ... +
//! p(n) h(0), then divides exactly at every step.

use itertools::Itertools;
use num_bigint::BigUint;

/// Longer factors are better left to the library's multiplication.
const MOST_WORDS: usize = 32;

/// The index at these values of x1, x2 and so on; `None` if they are long or a step leaves a rest.
pub(super) fn index_at(values: &[BigUint]) -> Option<BigUint> {
    let factors = values.iter().map(BigUint::to_u64_digits).collect_vec();
    let longest = factors.iter().map(Vec::len).max().filter(|&words| words <= MOST_WORDS)?;
    // The results so far, end to end. Small buffers would be moved as they grow, and might come to
    // share a cache line with another thread's.
    let (mut words, mut sum) = (Vec::<u64>::with_capacity(1024), Vec::<u128>::with_capacity(128));
    let (mut starts, mut widest) = (Vec::with_capacity(values.len().max(200) + 2), 1);
    words.push(1);
    starts.extend([0, 1]);
    for n in 1..=values.len() {
        // Each word of the sum has room for the carries of all its terms.
        sum.clear();
        sum.resize(widest + longest + 1, 0);
        for (factor, ends) in factors.iter().zip(starts.windows(2).rev()) {
            for (shift, &digit) in factor.iter().enumerate().filter(|(_, digit)| **digit != 0) {
                let (earlier, mut carry) = (&words[ends[0]..ends[1]], 0);
                let own = &mut sum[shift..=shift + earlier.len()];
                for (place, &word) in own.iter_mut().zip(earlier) {
                    let product = u128::from(word).wrapping_mul(digit.into()).wrapping_add(carry);
                    (*place, carry) =
                        (place.wrapping_add(u128::from(product as u64)), product >> 64);
                }
                own[earlier.len()] += carry;
            }
        }
        let mut carry = 0;
        words.extend(sum.iter().map(|&place| {
            carry = (carry >> 64) + place;
            carry as u64
        }));
        let (start, mut rest) = (starts[n], 0u64);
        for word in words[start..].iter_mut().rev() {
            let (high, divisor) = (rest << 32 | *word >> 32, n as u64);
            let low = (high % divisor) << 32 | *word & 0xFFFF_FFFF;
            (*word, rest) = ((high / divisor) << 32 | (low / divisor), low % divisor);
        }
        (rest == 0).then_some(())?;
        while words.len() > start && words.pop_if(|word| *word == 0).is_some() {}
        widest = widest.max(words.len() - start);
        starts.push(words.len());
    }
    Some(BigUint::new(
        words[starts[values.len()]..]
            .iter()
            .flat_map(|&word| [word as u32, (word >> 32) as u32])
            .collect(),
    ))
}

#[cfg(test)]
mod tests {
    use num_traits::Pow;

    use super::*;
    use crate::arithmetic::{factorial, symmetric_classes};

    #[test]
    fn it_equals_the_sum_over_classes() {
        for (n, base) in itertools::iproduct!(1..12u64, [0, 1, 2, 3, u64::MAX]) {
            let value = |length: u64| BigUint::from(base).pow(num_integer::gcd(length, 6) + 1);
            let term = |(cycles, size): (perm::CycleType, BigUint)| {
                cycles
                    .cycles()
                    .iter()
                    .fold(size, |product, &(length, count)| product * value(length).pow(count))
            };
            let sum: BigUint = symmetric_classes(n).unwrap().into_iter().map(term).sum();
            assert_eq!(index_at(&(1..=n).map(value).collect_vec()), Some(sum / factorial(n)));
        }
        assert_eq!(index_at(&[1u32.into(), 2u32.into()]), None);
    }
}
