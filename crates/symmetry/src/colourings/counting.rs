//! Counts, as numbers and as polynomials in the number of colours.

use std::fmt;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};
use polya::{BigUint, Number};

use super::Colourings;
use super::options::Palette;
use crate::Error;

/// SymPy and PARI give up on a longer sum, so it is bracketed in runs of this many terms.
const LONGEST_SUM: usize = 1000;

/// A count as a polynomial in k, the number of colours. It prints as other programs read it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Polynomial {
    /// Falling exponents, each with a coefficient other than 0.
    pub terms: Vec<(u64, BigInt)>,
    /// What their sum is divided by, in lowest terms.
    pub denominator: BigUint,
}

impl Colourings {
    /// The number of orbits. Without rules on cells it costs about the cycle index; with them, the
    /// time and memory follow the widest cut through the rules.
    ///
    /// Fails past a limit, or if an option means nothing to a count.
    pub fn count(&self) -> Result<BigUint, Error> {
        self.count_as()
    }

    /// The number of orbits, as a [`Decimal`](crate::Decimal) if it is only to be printed.
    pub fn count_as<N: Number>(&self) -> Result<N, Error> {
        Self::refuse("a count without `total`, but to a breakdown", self.weights_option())?;
        self.planned_count()
    }

    pub(super) fn reduced<N: Number>(&self, count: BigUint) -> N {
        self.options.modulus.iter().fold(count, |count, modulus| count % modulus).into()
    }

    /// The number of orbits for every number of colours at once, at the cost of the cycle index.
    ///
    /// Fails if an option names colours, moves them, or states their number.
    ///
    /// ```
    /// let cube: symmetry::Group = "cube.faces".parse()?;
    /// let count = cube.colourings(&symmetry::Options::new())?.polynomial()?;
    /// assert_eq!(count.to_string(), "(k^6 + 3*k^4 + 12*k^3 + 8*k^2)/24");
    /// # Ok::<(), symmetry::Error>(())
    /// ```
    pub fn polynomial(&self) -> Result<Polynomial, Error> {
        let obstacles = [
            (matches!(self.palette, Palette::Swapped), "`swap`"),
            (self.selection.exactly(), "`exactly`"),
            (self.options.modulus.is_some(), "`modulus`"),
            (!self.options.rules.is_empty(), "a rule"),
            (self.options.colour_count()?.is_some(), "an option that sets the number of colours"),
        ];
        let obstacle =
            obstacles.into_iter().find(|&(is_given, _)| is_given).map(|(_, option)| option);
        Self::refuse("a polynomial in k, which the cycle index alone must decide", obstacle)?;
        let counter = self.counter()?.ok_or(Error::NoGenerators)?;
        let (mut terms, order) = counter.by_cycle_count()?;
        let common = terms
            .iter()
            .fold(BigInt::from(order.clone()), |common, (_, weight)| common.gcd(weight));
        terms.iter_mut().for_each(|(_, weight)| *weight /= &common);
        terms.reverse();
        Ok(Polynomial { terms, denominator: order / common.magnitude() })
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (is_whole, has_runs) = (self.denominator.is_one(), self.terms.len() > LONGEST_SUM);
        f.write_str(if self.terms.is_empty() {
            "0"
        } else if is_whole {
            ""
        } else {
            "("
        })?;
        for (number, run) in self.terms.chunks(LONGEST_SUM).enumerate() {
            f.write_str(if number > 0 {
                " + ("
            } else if has_runs {
                "("
            } else {
                ""
            })?;
            for (place, (exponent, coefficient)) in run.iter().enumerate() {
                f.write_str(
                    [["", "-"], [" + ", " - "]][place.min(1)]
                        [usize::from(coefficient.is_negative())],
                )?;
                match (exponent, coefficient.magnitude()) {
                    (0, size) => write!(f, "{size}")?,
                    (_, size) if size.is_one() => f.write_str("k")?,
                    (_, size) => write!(f, "{size}*k")?,
                }
                if *exponent > 1 {
                    write!(f, "^{exponent}")?;
                }
            }
            f.write_str(if has_runs { ")" } else { "" })?;
        }
        if is_whole { Ok(()) } else { write!(f, ")/{}", self.denominator) }
    }
}
