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
mod list;
mod lump;
mod sample;
mod search;
mod table;

use std::sync::Arc;

use num_bigint::BigUint;
use polya::Action;

pub use error::Error;
pub use list::{Batch, Batches, Layout, Listing};
pub use lump::{Lumping, SparseMatrix};
pub use sample::Samples;

/// The colour of one cell.
pub type Colour = u16;

/// One orbit.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Orbit {
    /// Its least array.
    pub least: Vec<Colour>,
    /// How many arrays it has.
    pub size: u64,
}

/// The orbits of an action on colourings. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Orbits(Arc<table::Table>);

impl Orbits {
    /// Fails past the limits on the order and on the number of colours.
    pub fn new(action: Action) -> Result<Self, Error> {
        Ok(Self(Arc::new(table::Table::new(action, lanes::chosen_level())?)))
    }

    /// Fails as [`new`](Self::new) would for a group of this order, before it is written out.
    pub fn check_order(order: &BigUint) -> Result<(), Error> {
        if *order > error::MAX_ORDER.into() {
            Err(Error::GroupTooLarge(order.clone()))
        } else {
            Ok(())
        }
    }

    /// The action.
    pub fn action(&self) -> &Action {
        &self.0.action
    }
}
