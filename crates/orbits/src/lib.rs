//! The orbits themselves: list, canonicalise, sample and lump colourings up to symmetry.
//!
//! An array is a slice of colours, one for each cell. The least array of an orbit is the one that
//! comes first when cells are compared in order.
//!
//! ```
//! use orbits::Orbits;
//! use polya::{Action, Selection};
//!
//! let necklaces = Orbits::new(Action::plain(perm::PermGroup::cyclic(4)?, 2))?;
//! assert_eq!(necklaces.canon(&[1, 0, 0, 1])?.least, [0, 0, 1, 1]);
//! assert_eq!(necklaces.list(Selection::all()).iter()?.count(), 6);
//! # Ok::<(), orbits::Error>(())
//! ```

mod canon;
mod error;
mod lanes;
mod least;
mod list;
mod lump;
mod majority;
mod sample;
mod search;
mod size;
mod strike;
mod table;

use std::sync::{Arc, OnceLock};

use fearless_simd::Level;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use polya::Action;
use work::cached;

pub use error::Error;
pub use list::{Batch, Batches, Layout, Listing};
pub use lump::{Lumping, SparseMatrix};
pub use sample::Samples;
pub use size::Orbit;

use least::Searcher;
use table::Table;

/// The colour of one cell.
pub type Colour = u16;

/// Up to this order a pass over the table is quicker than sorting a matrix.
const TABLED_MATRIX: usize = 1_500;
/// Up to this order it is quicker than a search along a chain.
const TABLED_CHAIN: usize = 60_000;
/// So it is where the order is at most this many times the cells, as on a torus.
const TABLED_PER_CELL: usize = 64;

/// The orbits of an action on colourings. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Orbits(Arc<Shared>);

#[derive(Debug)]
struct Shared {
    action: Action,
    order: BigUint,
    level: Level,
    prefers_table: bool,
    table: OnceLock<Arc<Table>>,
    searcher: OnceLock<Searcher>,
}

impl Orbits {
    /// For a group of any order, at the cost of finding that order. Fails past the limit on
    /// colours.
    pub fn new(action: Action) -> Result<Self, Error> {
        Self::with(action, lanes::chosen_level(), None)
    }

    /// Tests may say whether least arrays come from the table.
    fn with(action: Action, level: Level, by_table: Option<bool>) -> Result<Self, Error> {
        error::COLOURS.check(action.colours())?;
        let (order, searcher) = (action.group().order()?, OnceLock::new());
        let prefers_table = match order.to_usize().filter(|&order| Table::fits(&action, order)) {
            None => false,
            Some(order) if order <= TABLED_MATRIX.max(TABLED_PER_CELL * action.degree()) => true,
            Some(order) => cached(&searcher, || Searcher::new(&action)).map_or(true, |searcher| {
                let variants = searcher.grid().map_or(usize::MAX, |(_, variants)| variants);
                order <= TABLED_CHAIN.min(variants.saturating_mul(TABLED_MATRIX))
            }),
        };
        let prefers_table = by_table.unwrap_or(prefers_table);
        Ok(Self(Arc::new(Shared {
            action,
            order,
            level,
            prefers_table,
            table: OnceLock::new(),
            searcher,
        })))
    }

    /// Every order is accepted, so this never fails.
    pub fn check_order(_order: &BigUint) -> Result<(), Error> {
        Ok(())
    }

    /// The action.
    pub fn action(&self) -> &Action {
        &self.0.action
    }

    fn order(&self) -> &BigUint {
        &self.0.order
    }

    fn prefers_table(&self) -> bool {
        self.0.prefers_table
    }

    fn table(&self) -> Result<&Arc<Table>, Error> {
        cached(&self.0.table, || Table::new(self.action().clone(), self.0.level).map(Arc::new))
    }

    fn searcher(&self) -> Result<&Searcher, Error> {
        cached(&self.0.searcher, || Searcher::new(self.action()))
    }
}
