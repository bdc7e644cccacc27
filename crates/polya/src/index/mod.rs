//! A cycle index, written out term by term.

pub(crate) mod constructions;
mod json;
mod text;

use std::sync::Arc;

use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Zero;
use perm::CycleType;
use rustc_hash::FxHashMap;

use crate::error::POINTS;
use crate::{Counter, Error, Selection};

/// Cycle types, each with a number of elements.
pub(crate) type Terms = Vec<(CycleType, BigUint)>;

/// Adds up the elements of equal types, and sorts the types.
pub(crate) fn merged(
    terms: impl IntoIterator<Item = Result<(CycleType, BigUint), Error>>,
) -> Result<Terms, Error> {
    let mut tally = FxHashMap::<CycleType, BigUint>::default();
    for term in terms {
        work::checkpoint()?;
        let (cycles, elements) = term?;
        *tally.entry(cycles).or_default() += elements;
    }
    let mut terms: Terms = tally.into_iter().filter(|(_, elements)| !elements.is_zero()).collect();
    terms.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    Ok(terms)
}

/// The mean over a group's elements of x1^c1 x2^c2 ..., where cl counts the cycles of length l.
///
/// It prints in a syntax that GAP, PARI, Sage and SymPy read, and goes to and from JSON by serde.
/// Clones are cheap. Two indices are equal if their terms are, whatever their names.
#[derive(Clone, Debug)]
pub struct CycleIndex {
    degree: u64,
    order: BigUint,
    terms: Arc<Terms>,
    name: Option<String>,
}

/// One term of a [`CycleIndex`].
#[derive(Clone, Copy, Debug)]
pub struct Term<'a> {
    cycle_type: &'a CycleType,
    elements: &'a BigUint,
    order: &'a BigUint,
}

impl<'a> Term<'a> {
    /// The monomial.
    pub fn cycle_type(&self) -> &'a CycleType {
        self.cycle_type
    }

    /// The number of elements of this type.
    pub fn elements(&self) -> &'a BigUint {
        self.elements
    }

    /// The share of the elements that have this type.
    pub fn coefficient(&self) -> BigRational {
        BigRational::new(self.elements.clone().into(), self.order.clone().into())
    }
}

impl CycleIndex {
    /// The index of a group whose elements have these types, in any order and with repeats.
    ///
    /// If several elements act as the identity, every number is divided by theirs. Fails if the
    /// types differ in degree, the identity is missing, or that division is not exact.
    pub fn new(terms: impl IntoIterator<Item = (CycleType, BigUint)>) -> Result<Self, Error> {
        Self::normalised(merged(terms.into_iter().map(Ok))?)
    }

    /// As [`new`](Self::new), for terms that are merged already.
    pub(crate) fn normalised(mut terms: Terms) -> Result<Self, Error> {
        let degree = terms.first().map_or(0, |(cycles, _)| cycles.degree());
        POINTS.check(degree)?;
        if let Some((other, _)) = terms.iter().find(|(cycles, _)| cycles.degree() != degree) {
            return Err(Error::InvalidIndex(format!(
                "it has terms on {degree} and on {} points",
                other.degree()
            )));
        }
        let identity = terms.first().filter(|(cycles, _)| cycles.cycle_count() == degree);
        let kernel = identity
            .ok_or(Error::InvalidIndex("it has no term for the identity".into()))?
            .1
            .clone();
        for (_, elements) in terms.iter_mut().filter(|_| kernel.bits() > 1) {
            *elements = exact_quotient(elements, &kernel)?;
        }
        Ok(Self::part(degree, terms))
    }

    /// Some elements of a group, such as a coset, for use within this crate.
    pub(crate) fn part(degree: u64, terms: Terms) -> Self {
        let order = terms.iter().map(|(_, elements)| elements).sum();
        Self { degree, order, terms: Arc::new(terms), name: None }
    }

    /// The number of points.
    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// The number of distinct permutations.
    pub fn order(&self) -> &BigUint {
        &self.order
    }

    /// The terms, from the identity's on.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term<'_>> {
        self.terms.iter().map(|(cycle_type, elements)| Term {
            cycle_type,
            elements,
            order: &self.order,
        })
    }

    pub(crate) fn raw_terms(&self) -> &Terms {
        &self.terms
    }

    /// The name that the JSON form gives the group.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The same index under a name.
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The orbits on colourings: `colours` is put for every variable. [`Counter`] offers more.
    pub fn count(&self, colours: u64) -> Result<BigUint, Error> {
        Counter::new(self.clone().into(), colours).count(&Selection::all())
    }

    /// The orbits on binary colourings, by number of ones: 1 + t^l is put for each xl.
    pub fn by_ones(&self) -> Result<Vec<BigUint>, Error> {
        Counter::new(self.clone().into(), 2).breakdown(false)?.map(|row| Ok(row?.orbits)).collect()
    }
}

impl PartialEq for CycleIndex {
    fn eq(&self, other: &Self) -> bool {
        self.terms == other.terms
    }
}

impl Eq for CycleIndex {}

/// Burnside's division, checked.
pub(crate) fn exact_quotient(total: &BigUint, order: &BigUint) -> Result<BigUint, Error> {
    let (quotient, remainder) = total.div_rem(order);
    if remainder.is_zero() { Ok(quotient) } else { Err(Error::NotAGroup) }
}
