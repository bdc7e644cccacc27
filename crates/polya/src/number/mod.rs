//! Large counts, computed in the base that they are wanted in.
//!
//! Converting a binary number of a million digits to decimal costs more than computing it. So the
//! arithmetic is generic in its base: a power of ten for print, and a power of two for `BigUint`.

mod digits;
mod limbs;
mod multiply;
mod power_sum;

use std::fmt;

use num_bigint::BigUint;

pub(crate) use limbs::{Divisor, Limbs, Order};
pub(crate) use power_sum::PowerSum;

/// A type in which counts can be had: [`BigUint`] to compute with, or [`Decimal`] to print.
pub trait Number: sealed::Radix + From<BigUint> + fmt::Display + Send + Sync + 'static {}

pub(crate) mod sealed {
    /// The base that a number type is computed in: above 2^50 and below 2^60.
    pub trait Radix {
        const BASE: u64;
        fn from_limbs(limbs: Vec<u64>) -> Self;
        fn is_nought(&self) -> bool;
    }
}

impl Number for BigUint {}

impl sealed::Radix for BigUint {
    const BASE: u64 = 1 << 56;

    fn from_limbs(limbs: Vec<u64>) -> Self {
        let mut bytes = Vec::with_capacity(7 * limbs.len());
        limbs.iter().for_each(|limb| bytes.extend_from_slice(&limb.to_le_bytes()[..7]));
        Self::from_bytes_le(&bytes)
    }

    fn is_nought(&self) -> bool {
        self.bits() == 0
    }
}

/// A product, by transforms where both factors are long.
pub(crate) fn times(a: &BigUint, b: &BigUint) -> BigUint {
    /// Below so many bits the library's product is the quicker.
    const LONG: u64 = 30_000;
    if a.bits().min(b.bits()) < LONG {
        return a * b;
    }
    let limb = |bytes: &[u8]| bytes.iter().rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte));
    let limbs = |number: &BigUint| {
        Limbs::<BigUint>::new(number.to_bytes_le().chunks(7).map(limb).collect())
    };
    limbs(a).times(&limbs(b)).into_number()
}

/// A natural number held as decimal digits, which prints in linear time.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal(Vec<u64>);

impl Number for Decimal {}

impl sealed::Radix for Decimal {
    const BASE: u64 = 10u64.pow(18);

    fn from_limbs(limbs: Vec<u64>) -> Self {
        Self(limbs)
    }

    fn is_nought(&self) -> bool {
        self.0.is_empty()
    }
}

impl From<BigUint> for Decimal {
    fn from(number: BigUint) -> Self {
        Limbs::<Self>::from(&number).into_number()
    }
}

impl Decimal {
    /// Appends the digits in ASCII.
    pub fn write_to(&self, text: &mut Vec<u8>) {
        digits::append(&self.0, text);
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::new();
        self.write_to(&mut text);
        f.pad_integral(true, "", str::from_utf8(&text).map_err(|_| fmt::Error)?)
    }
}
