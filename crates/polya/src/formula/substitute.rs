//! Burnside's sum for a formula: the order times the index, with a number put for each variable.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Zero};
use perm::CycleType;
use rustc_hash::FxHashMap;

use super::graphs::{self, PairRule};
use super::{Formula, Shape};
use crate::Error;
use crate::arithmetic::power;
use crate::error::{INDEX_BYTES, STEPS};
use crate::number::PowerSum;

/// Up to this many terms, writing out the index is quicker than following the formula.
const FEW_TERMS: u128 = 2_000;
/// From this many bits, powers are best left to the fast multiplication, term by term.
const MANY_BITS: f64 = 200_000.0;

/// The integers, or the integers modulo something.
#[derive(Clone, Copy)]
pub(crate) struct Ring<'a>(pub(crate) Option<&'a BigUint>);

impl Ring<'_> {
    pub(crate) fn reduce(self, value: BigUint) -> BigUint {
        match self.0 {
            Some(modulus) if value >= *modulus => value % modulus,
            _ => value,
        }
    }

    pub(crate) fn power(self, base: &BigUint, exponent: u64) -> BigUint {
        if self.0.is_none() || base.bits().saturating_mul(exponent) <= 256 {
            return self.reduce(power(base, exponent));
        }
        let bits = (0..=exponent.ilog2()).rev();
        bits.fold(BigUint::one(), |result, bit| {
            let square = &result * &result;
            self.reduce(if exponent >> bit & 1 == 1 { square * base } else { square })
        })
    }
}

/// The number to put for the variable of each length.
#[derive(Clone, Copy)]
enum Values<'a> {
    Constant(&'a BigUint),
    ByLength(&'a (dyn Fn(u64) -> Result<BigUint, Error> + Sync)),
}

impl Values<'_> {
    fn at(self, length: u64) -> Result<BigUint, Error> {
        match self {
            Self::Constant(value) => Ok(value.clone()),
            Self::ByLength(value) => value(length),
        }
    }
}

/// How a sum will be formed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Route {
    /// As powers, one product of them for each term or for each number of cycles.
    Powers,
    /// By following the formula.
    Recursion,
}

impl Formula {
    /// Chooses the route for `sums` sums of numbers of so many bits, or refuses the job.
    pub(crate) fn route(&self, constant: bool, bits: f64, sums: f64) -> Result<Route, Error> {
        if !self.follows()
            || self.check_size().is_ok() && (self.0.terms <= FEW_TERMS || bits >= MANY_BITS)
        {
            STEPS.check_estimate(self.steps_as_powers(constant)? * sums * 500.0)?;
            return Ok(Route::Powers);
        }
        let words = (bits + self.order().bits() as f64) / 64.0;
        STEPS.check_estimate(
            self.steps(constant)? * sums * (200.0 + words * words.min(10.0 * words.sqrt())),
        )?;
        Ok(Route::Recursion)
    }

    /// Whether a sum can follow the formula, with no need of its terms.
    fn follows(&self) -> bool {
        matches!(
            self.0.shape,
            Shape::Symmetric { .. } | Shape::Sum(..) | Shape::Product(..) | Shape::Wreath(..)
        )
    }

    fn steps_as_powers(&self, constant: bool) -> Result<f64, Error> {
        if !constant || self.as_graphs().is_none() {
            self.check_size()?;
        }
        Ok(self.0.terms as f64)
    }

    /// Roughly the multiplications that [`total`](Self::total) makes.
    fn steps(&self, constant: bool) -> Result<f64, Error> {
        let n = self.degree() as f64;
        Ok(match &self.0.shape {
            Shape::Symmetric { .. } => n * if constant { 1.0 } else { n / 2.0 },
            Shape::Sum(a, b) => a.steps(constant)? + b.steps(constant)?,
            Shape::Product(a, b) => {
                let (listed, followed) = by_terms(a, b);
                listed.steps_as_powers(false)? * followed.steps(false)?
            }
            Shape::Wreath(inner, outer) => {
                let lengths = (outer.degree() as f64).min(outer.0.terms as f64 * 4.0);
                outer.steps(false)? + lengths * inner.steps(constant)?
            }
            _ => self.steps_as_powers(constant)?,
        })
    }

    /// Adds `weight` times the sum, where the colours are permuted with type `colours`: a cycle of
    /// length l can take any colour that the l-th power of that permutation fixes.
    pub(crate) fn add_sum(
        &self,
        colours: &CycleType,
        weight: &BigInt,
        route: Route,
        ring: Ring<'_>,
        sum: &mut PowerSum,
    ) -> Result<(), Error> {
        let count = colours.degree();
        let constant = colours.cycle_count() == count;
        let scaled = |elements: &BigUint| weight * BigInt::from(elements.clone());
        if route == Route::Recursion {
            let (same, fixed) = (count.into(), |length| Ok(colours.fixed_by_power(length).into()));
            let values = if constant { Values::Constant(&same) } else { Values::ByLength(&fixed) };
            sum.add([], scaled(&self.total(values, ring)?));
        } else if constant {
            for (cycles, elements) in self.by_cycle_count()? {
                sum.add([(count, *cycles)], scaled(elements));
            }
        } else {
            for (cycles, elements) in self.index()?.raw_terms() {
                sum.add(
                    cycles.cycles().iter().map(|&(l, c)| (colours.fixed_by_power(l), c)),
                    scaled(elements),
                );
            }
        }
        Ok(work::checkpoint()?)
    }

    /// The points, the parity and the rule, if this is Sn or An on pairs.
    fn as_graphs(&self) -> Option<(u32, bool, PairRule)> {
        let Shape::Induced(base, objects) = &self.0.shape else { return None };
        let Shape::Symmetric { even_only } = base.0.shape else { return None };
        Some((base.degree() as u32, even_only, PairRule::of(*objects)?))
    }

    /// Each number of cycles, with how many elements have it.
    pub(crate) fn by_cycle_count(&self) -> Result<&[(u64, BigUint)], Error> {
        if let Some(tally) = self.0.by_cycle_count.get() {
            return Ok(tally);
        }
        let tally = match self.as_graphs() {
            Some((n, even_only, rule)) => {
                STEPS.check_estimate(self.0.terms as f64 * 500.0)?;
                graphs::by_cycle_count(n, even_only, rule)?
            }
            // At a power of two above the order, the sum's digits are the numbers of elements.
            None if self.follows() && self.check_size().is_err() => {
                let width = self.order().bits().div_ceil(32) as usize;
                let bits = 32.0 * width as f64 * self.degree() as f64;
                INDEX_BYTES.check_estimate(bits / 8.0)?;
                self.route(true, bits, 1.0)?;
                let digits = self
                    .total(Values::Constant(&(BigUint::one() << (32 * width))), Ring(None))?
                    .to_u32_digits();
                (0..)
                    .zip(digits.chunks(width).map(BigUint::from_slice))
                    .filter(|(_, elements)| !elements.is_zero())
                    .collect()
            }
            None => {
                let mut tally = BTreeMap::<u64, BigUint>::new();
                for (cycles, elements) in self.index()?.raw_terms() {
                    *tally.entry(cycles.cycle_count()).or_default() += elements;
                }
                tally.into_iter().collect()
            }
        };
        Ok(self.0.by_cycle_count.get_or_init(|| tally))
    }

    /// The order times the index at `values`. No step divides, so any ring will do.
    fn total(&self, values: Values<'_>, ring: Ring<'_>) -> Result<BigUint, Error> {
        work::checkpoint()?;
        let total = match (&self.0.shape, values) {
            (Shape::Symmetric { even_only }, _) => {
                symmetric_total(self.degree(), *even_only, values, ring)?
            }
            (Shape::Sum(a, b), _) => a.total(values, ring)? * b.total(values, ring)?,
            (Shape::Product(a, b), _) => product_total(by_terms(a, b), values, ring)?,
            (Shape::Wreath(inner, outer), _) => {
                let copy = |length: u64| {
                    let stretched = |own: u64| values.at(own * length);
                    let constant = matches!(values, Values::Constant(_));
                    let total = inner.total(
                        if constant { values } else { Values::ByLength(&stretched) },
                        ring,
                    )?;
                    Ok(ring.reduce(total * ring.power(inner.order(), length - 1)))
                };
                outer.total(Values::ByLength(&copy), ring)?
            }
            (_, Values::Constant(value)) => self
                .by_cycle_count()?
                .iter()
                .map(|(cycles, elements)| ring.power(value, *cycles) * elements)
                .sum(),
            (_, Values::ByLength(value)) => total_by_terms(self.index()?.raw_terms(), value, ring)?,
        };
        Ok(ring.reduce(total))
    }
}

/// The factor with fewer terms, then the other.
fn by_terms<'a>(a: &'a Formula, b: &'a Formula) -> (&'a Formula, &'a Formula) {
    if a.0.terms <= b.0.terms { (a, b) } else { (b, a) }
}

fn total_by_terms(
    terms: &[(CycleType, BigUint)],
    value: &dyn Fn(u64) -> Result<BigUint, Error>,
    ring: Ring<'_>,
) -> Result<BigUint, Error> {
    let lengths =
        terms.iter().flat_map(|(cycles, _)| cycles.cycles()).map(|&(length, _)| length).unique();
    let values: FxHashMap<u64, BigUint> =
        lengths.map(|l| Ok::<_, Error>((l, value(l)?))).try_collect()?;
    let term = |(cycles, elements): &(CycleType, BigUint)| {
        work::checkpoint()?;
        let times =
            |product, &(length, count)| ring.reduce(product * ring.power(&values[&length], count));
        Ok(cycles.cycles().iter().fold(elements.clone(), times))
    };
    terms.iter().map(term).sum()
}

/// Each element of the listed factor turns the other factor's variables into products of them.
fn product_total(
    (listed, followed): (&Formula, &Formula),
    values: Values<'_>,
    ring: Ring<'_>,
) -> Result<BigUint, Error> {
    let index = listed.index()?;
    let meter = work::Meter::start("summing over cycle types", Some(index.terms().len() as u64));
    let parts = work::fold(index.raw_terms(), BigUint::zero, |sum, (cycles, elements)| {
        let strip = |length: u64| {
            let mut crossings = cycles.cycles().iter().map(|&(own, count)| {
                let shared = own.gcd(&length);
                (own / shared * length, shared * count)
            });
            match values {
                Values::Constant(value) => {
                    Ok(ring.power(value, crossings.map(|(_, count)| count).sum()))
                }
                Values::ByLength(value) => {
                    crossings.try_fold(BigUint::one(), |product, (length, count)| {
                        Ok(ring.reduce(product * ring.power(&value(length)?, count)))
                    })
                }
            }
        };
        *sum += followed.total(Values::ByLength(&strip), ring)? * elements;
        meter.advance(1);
        Ok::<(), Error>(())
    })?;
    Ok(parts.into_iter().sum())
}

/// By the length of the last point's cycle, keeping even and odd permutations apart if need be.
fn symmetric_total(
    n: u64,
    even_only: bool,
    values: Values<'_>,
    ring: Ring<'_>,
) -> Result<BigUint, Error> {
    let parities = 1 + usize::from(even_only);
    let mut totals = vec![[BigUint::one(), BigUint::zero()]];
    if let Values::Constant(value) = values {
        // The last point is either fixed, or put after one of the others, which changes the parity.
        let step = |last: [BigUint; 2], others: u64| {
            [0, 1].map(|p| {
                if p < parities {
                    ring.reduce(&last[p] * value + &last[(p + 1) % parities] * others)
                } else {
                    BigUint::zero()
                }
            })
        };
        let [even, _] = (0..n).fold(totals.remove(0), step);
        return Ok(even);
    }
    let values: Vec<BigUint> = (1..=n).map(|length| values.at(length)).try_collect()?;
    if let Some(index) =
        (ring.0.is_none() && !even_only).then(|| super::multisets::index_at(&values)).flatten()
    {
        return Ok(index * crate::arithmetic::factorial(n));
    }
    for points in 1..=n as usize {
        work::checkpoint()?;
        let mut next = [BigUint::zero(), BigUint::zero()];
        for (parity, sum) in next.iter_mut().enumerate().take(parities) {
            for length in (1..=points).rev() {
                *sum *= points - length;
                *sum += &values[length - 1]
                    * &totals[points - length][(parity + length - 1) % parities];
            }
            *sum = ring.reduce(std::mem::take(sum));
        }
        totals.push(next);
    }
    Ok(std::mem::take(&mut totals[n as usize][0]))
}
