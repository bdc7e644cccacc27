//! A group, however it was named.

use std::collections::BTreeMap;
use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use perm::PermGroup;
use polya::{BigUint, CycleIndex, Formula};
use work::cached;

use crate::expression::Expression;
use crate::{Error, Notation};

/// Groups whose order has so many bits are tallied in about a second; Co3 has 39.
const TALLIED_BITS: u64 = 40;

/// A permutation group on a stated number of points. Clones are cheap.
///
/// It parses from the notation with `str::parse`; [`Notation`] offers the options.
#[derive(Clone, Debug)]
pub struct Group(Arc<Parsed>);

#[derive(Debug)]
struct Parsed {
    expression: Expression,
    name: String,
    degree: u64,
    shape: Vec<u64>,
    sources: Sources,
    formula: OnceLock<Formula>,
    generators: OnceLock<PermGroup>,
}

/// What was read and assumed on the way to a group.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    pub(crate) files: BTreeMap<String, Arc<str>>,
    pub(crate) notes: Vec<String>,
}

impl FromStr for Group {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Notation::new().parse(text)
    }
}

impl TryFrom<PermGroup> for Group {
    type Error = Error;

    fn try_from(group: PermGroup) -> Result<Self, Error> {
        let name = format!("a group on {} points", group.degree());
        Self::new(Expression::Generated(group), name, Sources::default())
    }
}

impl Group {
    pub(crate) fn new(
        expression: Expression,
        name: String,
        sources: Sources,
    ) -> Result<Self, Error> {
        let (degree, shape) = (expression.degree()?, expression.shape()?);
        let (formula, generators) = Default::default();
        Ok(Self(Arc::new(Parsed { expression, name, degree, shape, sources, formula, generators })))
    }

    /// The notation, tidied.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The number of points.
    pub fn degree(&self) -> u64 {
        self.0.degree
    }

    /// The lengths of the array's axes, the slowest first; one axis if the group has none.
    pub fn shape(&self) -> &[u64] {
        &self.0.shape
    }

    /// What was assumed in reading the group, for the user's eyes.
    pub fn notes(&self) -> &[String] {
        &self.0.sources.notes
    }

    /// The name and text of each file that was read; see [`Notation::file`].
    pub fn files(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.sources.files.iter().map(|(name, text)| (name.as_str(), &**text))
    }

    /// The number of distinct permutations: from a formula, or else at the cost of a stabiliser
    /// chain.
    pub fn order(&self) -> Result<BigUint, Error> {
        if self.0.expression.has_generated_part()
            && self.0.formula.get().is_none()
            && let Ok(generators) = self.generators()
        {
            return Ok(generators.order()?);
        }
        Ok(self.formula()?.order().clone())
    }

    /// The group as permutations. Fails past the limit on points, or if only its index is known.
    pub fn generators(&self) -> Result<&PermGroup, Error> {
        cached(&self.0.generators, || self.0.expression.generators())
    }

    /// The cycle index, under the group's name. It costs about its terms, or for a group without a
    /// closed form a walk through its cosets. Fails at once past the limit on terms.
    pub fn cycle_index(&self) -> Result<CycleIndex, Error> {
        Ok(match &self.0.expression {
            Expression::Stored(index) => index.clone(),
            _ => self.formula()?.index()?.with_name(self.name()),
        })
    }

    /// What a graph's cells were called, in their order; empty for any other group.
    pub fn cell_names(&self) -> Vec<String> {
        let Expression::Shape(shape) = self.expression() else { return Vec::new() };
        let (names, edges) = (&shape.frame.names, &shape.frame.edges);
        let of_part = |&part: &usize| match part {
            crate::shapes::VERTICES => names.clone(),
            _ => edges.iter().map(|&[from, to]| format!("{}-{}", names[from], names[to])).collect(),
        };
        shape.parts.iter().filter(|_| !names.is_empty()).flat_map(of_part).collect()
    }

    /// Whether the cycle index is at hand or in closed form, or the group is small enough to tally.
    pub(crate) fn has_cheap_index(&self) -> Result<bool, Error> {
        let is_known = self.0.formula.get().is_some() || !self.0.expression.has_generated_part();
        Ok(is_known || self.order()?.bits() <= TALLIED_BITS)
    }

    pub(crate) fn formula(&self) -> Result<&Formula, Error> {
        cached(&self.0.formula, || self.0.expression.formula())
    }

    pub(crate) fn expression(&self) -> &Expression {
        &self.0.expression
    }
}
