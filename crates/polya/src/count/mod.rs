//! Burnside's lemma: the number of orbits is the mean number of colourings that a symmetry fixes.

mod breakdown;
mod coefficient;
pub(crate) mod colours;
mod contents;
pub(crate) mod deal;
mod dealer;
mod horner;
mod polynomial;
mod series;
mod setup;
mod two_lengths;

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};
use perm::{CycleType, Perm, PermGroup};

pub use breakdown::{Breakdown, Row};

use crate::action::{first_arrangement, first_content, moved_content};
use crate::error::{COLOUR_TYPES, CONTENT_DIGITS, DIGITS, RENAMED_CONTENTS, STEPS};
use crate::formula::substitute::Ring;
use crate::index::exact_quotient;
use crate::number::PowerSum;
use crate::{Error, Formula, Number, Selection};

/// Counts the orbits of a group on the colourings of its points.
///
/// There is one mechanism: a symmetry moves the cells and permutes the colours, and a cycle of
/// length l can take any colour that the l-th power of that permutation fixes. Every method checks
/// its division by the order, and refuses a job past a limit before it starts.
#[derive(Clone, Debug)]
pub struct Counter {
    degree: u64,
    colours: u64,
    /// What the sum over the parts is divided by, apart from any free swaps.
    order: BigUint,
    parts: Vec<Part>,
    palette: Palette,
}

/// Symmetries that all permute the colours in one way.
#[derive(Clone, Debug)]
struct Part {
    cells: Formula,
    /// `None` is the identity, on any number of colours.
    recolouring: Option<Perm>,
    weight: BigInt,
}

/// How the colours can be permuted.
#[derive(Clone, Debug)]
enum Palette {
    Fixed,
    /// Every part goes with every permutation of the colours.
    Swapped,
    /// Every part goes with every element of a group. Only a fixed content needs its generators.
    Independent(Formula, Result<PermGroup, Error>),
    /// The group of the parts' recolourings.
    Moved(PermGroup),
}

impl Counter {
    /// The number of orbits. It costs a power for each term of the index; with a content, a sum of
    /// products of binomial coefficients for each.
    pub fn count(&self, selection: &Selection) -> Result<BigUint, Error> {
        self.count_as(selection)
    }

    /// The number of orbits, as a [`Decimal`](crate::Decimal) if it is only to be printed. The
    /// time grows little faster than the number of digits.
    pub fn count_as<N: Number>(&self, selection: &Selection) -> Result<N, Error> {
        if !selection.is_possible(self.degree, self.colours)? {
            return Ok(BigUint::zero().into());
        }
        if let Some(content) = selection.content() {
            return Ok(self.count_content(content)?.into());
        }
        let (sum, order) = self.burnside_sum(selection.exactly(), None)?;
        sum.quotient(&order)
    }

    /// The number of orbits modulo any `modulus`; 0 leaves it whole. Unless the content is fixed,
    /// no number much longer than the modulus times the order is formed.
    pub fn count_modulo(&self, selection: &Selection, modulus: &BigUint) -> Result<BigUint, Error> {
        if modulus.is_zero() {
            return self.count(selection);
        }
        if selection.content().is_some() || !selection.is_possible(self.degree, self.colours)? {
            return Ok(self.count(selection)? % modulus);
        }
        let (sum, order) = self.burnside_sum(selection.exactly(), Some(modulus))?;
        sum.quotient_modulo(&order, modulus)
    }

    /// Where no colour moves: the weight of each number of cycles, rising, and the divisor.
    #[doc(hidden)]
    pub fn by_cycle_count(&self) -> Result<(Vec<(u64, BigInt)>, BigUint), Error> {
        let mut weights = BTreeMap::<u64, BigInt>::new();
        for part in &self.parts {
            for (cycles, elements) in part.cells.by_cycle_count()? {
                *weights.entry(*cycles).or_default() +=
                    &part.weight * BigInt::from(elements.clone());
            }
        }
        Ok((
            weights.into_iter().filter(|(_, weight)| !weight.is_zero()).collect(),
            self.order.clone(),
        ))
    }

    fn burnside_sum(
        &self,
        exactly: bool,
        modulus: Option<&BigUint>,
    ) -> Result<(PowerSum, BigUint), Error> {
        let exact_bits = self.degree as f64 * (self.colours.max(1) as f64).log2();
        if modulus.is_none() {
            DIGITS.check_estimate(exact_bits * std::f64::consts::LOG10_2)?;
        }
        let mut order = self.order.clone();
        let mut cases = Vec::new();
        for part in &self.parts {
            let types = match &self.palette {
                Palette::Swapped => {
                    let (types, swaps) = colours::swaps(self.colours, self.degree, exactly)?;
                    order = &self.order * swaps;
                    types
                }
                Palette::Independent(group, _) => {
                    order = &self.order * group.order();
                    colours::of_index(&group.index()?, exactly)?
                }
                _ => {
                    let fixed = CycleType::identity(self.colours);
                    colours::of_type(
                        &part.recolouring.as_ref().map_or(fixed, Perm::cycle_type),
                        exactly,
                    )?
                }
            };
            cases.push((part, types));
        }
        let product = modulus.map(|modulus| modulus * &order);
        let bits = product.as_ref().map_or(exact_bits, |product| product.bits() as f64);
        let sums = cases.iter().map(|(_, types)| types.len() as f64).sum::<f64>();
        STEPS.check_estimate(sums * bits * 100.0)?;
        let mut sum = PowerSum::default();
        for (part, types) in cases {
            let constant =
                types.iter().all(|(colours, _)| colours.cycle_count() == colours.degree());
            let route = part.cells.route(constant, bits, sums)?;
            for (colours, weight) in types {
                part.cells.add_sum(
                    &colours,
                    &(weight * &part.weight),
                    route,
                    Ring(product.as_ref()),
                    &mut sum,
                )?;
            }
        }
        Ok((sum, order))
    }

    fn count_content(&self, content: &[u64]) -> Result<BigUint, Error> {
        CONTENT_DIGITS.check_estimate(multinomial_bits(content) * std::f64::consts::LOG10_2)?;
        let mut order = self.order.clone();
        let contents = self.equivalent_contents(content)?;
        let mut total = BigInt::zero();
        for part in &self.parts {
            part.cells.check_size()?;
            let cases: BTreeMap<Vec<deal::Share>, BigUint> =
                match (&self.palette, &part.recolouring) {
                    (Palette::Swapped, _) => {
                        let cases = colours::swaps_keeping(content)?;
                        order = &self.order * cases.values().sum::<BigUint>();
                        cases
                    }
                    (Palette::Independent(_, group), _) => {
                        let cases = colours::keeping(&group.clone()?, content)?;
                        order = &self.order * cases.values().sum::<BigUint>();
                        cases
                    }
                    (_, recolouring) => {
                        let recolouring =
                            recolouring.clone().unwrap_or_else(|| Perm::identity(content.len()));
                        let kept = contents
                            .iter()
                            .filter_map(|content| colours::shares(&recolouring, content));
                        let shares = kept.map(|shares| {
                            shares.into_iter().map(|(_, share)| share).sorted().collect_vec()
                        });
                        shares
                            .counts()
                            .into_iter()
                            .map(|(shares, count)| (shares, count.into()))
                            .collect()
                    }
                };
            for (shares, count) in cases {
                total += BigInt::from(
                    coefficient::count(part.cells.index()?.raw_terms(), &shares)? * count,
                ) * &part.weight;
            }
        }
        exact_quotient(&total.try_into().map_err(|_| Error::NotAGroup)?, &order)
    }

    /// The contents that a colour group makes of one. Free swaps need only the one.
    fn equivalent_contents(&self, content: &[u64]) -> Result<Vec<Vec<u64>>, Error> {
        let group = match &self.palette {
            Palette::Moved(group) => group,
            Palette::Independent(_, group) => group.as_ref().map_err(Error::clone)?,
            Palette::Fixed | Palette::Swapped => return Ok(vec![content.to_vec()]),
        };
        let arrangements = multinomial_bits(
            &content.iter().counts().into_values().map(|n| n as u64).collect_vec(),
        );
        let contents = arrangements.exp2().min(group.order()?.to_f64().unwrap_or(f64::MAX));
        COLOUR_TYPES.check_estimate(contents)?;
        RENAMED_CONTENTS.check_estimate(contents * content.len() as f64)?;
        Ok(group.orbit(content.to_vec(), |content, perm| moved_content(content, perm, 0))?)
    }

    /// The content under which [`breakdown`](Self::breakdown) files this one: the first of those
    /// that the symmetries make of it.
    #[doc(hidden)]
    pub fn least_content(&self, content: &[u64]) -> Result<Vec<u64>, Error> {
        if let Palette::Swapped = self.palette {
            return Ok(first_arrangement(content));
        }
        Ok(first_content(self.equivalent_contents(content)?))
    }
}

/// An upper estimate of the bits in the number of colourings with this content.
pub(crate) fn multinomial_bits(content: &[u64]) -> f64 {
    let all: u64 = content.iter().sum();
    let used = content.iter().filter(|&&cells| cells > 0);
    used.map(|&cells| {
        cells as f64 * ((all - cells) as f64 / cells as f64).ln_1p() * std::f64::consts::LOG2_E
    })
    .sum()
}
