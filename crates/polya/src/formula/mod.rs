//! A cycle index as an expression, written out only when its terms are needed.

mod build;
mod graphs;
mod multisets;
pub(crate) mod substitute;

use std::sync::{Arc, OnceLock};

use num_bigint::BigUint;
use perm::{CycleType, Objects};

use crate::arithmetic::symmetric_classes;
use crate::error::{INDEX_BYTES, TERMS};
use crate::index::{Terms, constructions};
use crate::{CycleIndex, Error};

/// A group's cycle index in closed form. Clones are cheap.
///
/// Building one never visits the group's elements, and fails at once if the points or the order
/// pass their limits. Counting works even where [`index`](Self::index) has too many terms.
///
/// ```
/// use polya::{Counter, Formula, Selection};
///
/// let graphs = Formula::symmetric(5)?.on_subsets(2)?;
/// assert_eq!(Counter::new(graphs, 2).count(&Selection::all())?, 34u32.into());
/// # Ok::<(), polya::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula(Arc<Node>);

#[derive(Debug)]
struct Node {
    shape: Shape,
    degree: u64,
    order: BigUint,
    /// How many terms are formed on the way to the index, at most.
    terms: u128,
    index: OnceLock<CycleIndex>,
    by_cycle_count: OnceLock<Vec<(u64, BigUint)>>,
}

#[derive(Debug)]
enum Shape {
    Written(CycleIndex),
    Symmetric { even_only: bool },
    Sum(Formula, Formula),
    Product(Formula, Formula),
    InterchangeableAxes(Formula, u32),
    Wreath(Formula, Formula),
    Induced(Formula, Objects),
}

impl From<CycleIndex> for Formula {
    fn from(index: CycleIndex) -> Self {
        let (degree, order, terms) = (index.degree(), index.order().clone(), index.terms().len());
        Self::node(Shape::Written(index), degree, order, terms as u128)
    }
}

impl Formula {
    fn node(shape: Shape, degree: u64, order: BigUint, terms: u128) -> Self {
        Self(Arc::new(Node {
            shape,
            degree,
            order,
            terms,
            index: OnceLock::new(),
            by_cycle_count: OnceLock::new(),
        }))
    }

    /// The number of points.
    pub fn degree(&self) -> u64 {
        self.0.degree
    }

    /// The number of distinct permutations.
    pub fn order(&self) -> &BigUint {
        &self.0.order
    }

    fn coefficient_bytes(&self) -> u128 {
        self.0.terms.saturating_mul(u128::from(self.order().bits() / 8))
    }

    /// Fails if the index is too large to write out.
    pub(crate) fn check_size(&self) -> Result<(), Error> {
        if let Shape::Written(_) = self.0.shape {
            return Ok(());
        }
        TERMS.check(self.0.terms)?;
        Ok(INDEX_BYTES.check(self.coefficient_bytes())?)
    }

    /// The index, in time and memory about linear in its terms. Fails at once if that could pass
    /// the limit on terms.
    pub fn index(&self) -> Result<CycleIndex, Error> {
        if let Some(index) = self.0.index.get() {
            return Ok(index.clone());
        }
        self.check_size()?;
        let pairwise = |a: &Self, b: &Self, join| {
            constructions::pairwise(a.index()?.raw_terms(), b.index()?.raw_terms(), join)
        };
        let terms: Terms = match &self.0.shape {
            Shape::Written(index) => return Ok(index.clone()),
            Shape::Symmetric { even_only } => {
                let mut classes = symmetric_classes(self.degree())?;
                classes.retain(|(cycles, _)| !even_only || cycles.is_even());
                classes.sort_unstable_by(|a, b| a.0.cmp(&b.0));
                classes
            }
            Shape::Sum(a, b) => pairwise(a, b, CycleType::beside)?,
            Shape::Product(a, b) => pairwise(a, b, CycleType::product)?,
            Shape::InterchangeableAxes(axis, axes) => {
                constructions::interchangeable_axes(&axis.index()?, *axes)?
            }
            Shape::Wreath(inner, outer) => constructions::wreath(&inner.index()?, &outer.index()?)?,
            Shape::Induced(base, objects) => {
                constructions::induced(base.index()?.raw_terms(), |cycles| {
                    objects.cycle_type(cycles)
                })?
            }
        };
        let index = CycleIndex::normalised(terms)?;
        if index.order() != self.order() || index.degree() != self.degree() {
            return Err(Error::NotAGroup);
        }
        Ok(self.0.index.get_or_init(|| index).clone())
    }
}
