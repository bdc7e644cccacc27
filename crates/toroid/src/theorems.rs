//! The two theorems of S. N. Ethier, "Counting toroidal binary arrays", as they are stated.
//!
//! They share no code with the cycle indices but Euler's φ, so each checks the other.

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use polya::divisors_with_totients;

use crate::Error;

pub(crate) const MAX_CELLS: u64 = 100_000;

/// The four parts of b(m,n): what each kind of symmetry contributes to Burnside's mean.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Parts {
    /// b1, from the symmetries that reflect nothing.
    pub rotations: BigRational,
    /// b2, from those that reflect the rows.
    pub row_reflections: BigRational,
    /// b3, from those that reflect the columns.
    pub column_reflections: BigRational,
    /// b4, from those that reflect both.
    pub double_reflections: BigRational,
}

impl Parts {
    /// b(m,n). Fails unless the parts sum to a natural number.
    pub fn total(&self) -> Result<BigUint, Error> {
        whole(
            &self.rotations
                + &self.row_reflections
                + &self.column_reflections
                + &self.double_reflections,
        )
    }
}

fn whole(number: BigRational) -> Result<BigUint, Error> {
    Ok(number
        .to_integer()
        .to_biguint()
        .filter(|_| number.is_integer())
        .ok_or(polya::Error::NotAGroup)?)
}

fn two_to(exponent: u64) -> BigInt {
    BigInt::from(1) << exponent
}

fn over(numerator: BigInt, denominator: u64) -> BigRational {
    BigRational::new(numerator, denominator.into())
}

/// a(m,n), the m x n binary arrays up to rotation of the rows and of the columns:
/// 1/(mn) times the sum over c|m and d|n of φ(c) φ(d) 2^(mn/lcm(c,d)).
///
/// Fails on a side of 0 or more than 100,000 cells.
///
/// ```
/// assert_eq!(toroid::theorem_1(3, 3)?, 64u32.into());
/// # Ok::<(), toroid::Error>(())
/// ```
pub fn theorem_1(m: u64, n: u64) -> Result<BigUint, Error> {
    if !(1..=MAX_CELLS).contains(&m.saturating_mul(n)) {
        return Err(Error::TheoremSides(m, n));
    }
    let pairs =
        divisors_with_totients(m)?.into_iter().cartesian_product(divisors_with_totients(n)?);
    whole(over(
        pairs.map(|((c, phi_c), (d, phi_d))| two_to(m * n / c.lcm(&d)) * phi_c * phi_d).sum(),
        m * n,
    ))
}

/// The parts of b(m,n), the arrays up to rotation and reflection of the rows and of the columns.
///
/// Fails as [`theorem_1`] does.
pub fn theorem_2(m: u64, n: u64) -> Result<Parts, Error> {
    let rotations = over(theorem_1(m, n)?.into(), 4);
    let double_reflections = match (m.is_odd(), n.is_odd()) {
        (true, true) => over(two_to((m * n).div_ceil(2)), 4),
        (false, false) => over(two_to(m * n / 2) * 7, 16),
        _ => over(two_to(m * n / 2) * 3, 8),
    };
    Ok(Parts {
        rotations,
        row_reflections: b2(m, n)?,
        column_reflections: b2(n, m)?,
        double_reflections,
    })
}

fn b2(m: u64, n: u64) -> Result<BigRational, Error> {
    let turned = divisors_with_totients(n)?.into_iter().filter(|&(d, _)| d >= 2);
    let turned: BigInt = turned.map(|(d, phi)| two_to(m * n / d) * phi).sum();
    let odd_orders = (1..n).map(|j| j.gcd(&n)).filter(|g| (n / g).is_odd());
    Ok(if m.is_odd() {
        let rest: BigInt = odd_orders.map(|g| two_to((m + 1) * g / 2) - two_to(m * g)).sum();
        over(turned + two_to((m + 1) * n / 2) + rest, 4 * n)
    } else {
        let rest: BigInt = odd_orders
            .map(|g| two_to(m * g / 2) + two_to((m + 2) * g / 2) - two_to(m * g + 1))
            .sum();
        over(turned * 2 + two_to(m * n / 2) + two_to((m + 2) * n / 2) + rest, 8 * n)
    })
}
