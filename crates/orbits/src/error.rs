//! What can go wrong, and the limits of working with the orbits themselves.

use num_bigint::BigUint;
use work::{Exceeded, Limit};

/// The most elements in a table.
pub(crate) const MAX_ORDER: usize = 4_000_000;
/// The most images, of 4 bytes each, that are kept in one table.
pub(crate) const MAX_TABLE: u64 = 1 << 25;
pub(crate) const COLOURS: Limit = Limit::new("colours in a listed array", 1 << 16);
pub(crate) const VARIANT_IMAGES: Limit =
    Limit::new("order of a colour group that is not symmetric, times the points", 50_000_000);
pub(crate) const SORTED_BYTES: Limit =
    Limit::new("bytes to hold for a sorted listing", 400_000_000);
pub(crate) const NUMBERED_BYTES: Limit =
    Limit::new("bytes to hold for numbering the orbits", 400_000_000);

/// An error from this crate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No function returns this, since groups of every order are served.
    #[error("the group has order {}, which is too large", shortened(.0))]
    GroupTooLarge(BigUint),
    /// Another size is past a limit.
    #[error("{what}: {} is past the limit of {limit}", shortened(.asked))]
    Limit {
        /// What was measured.
        what: &'static str,
        /// The size asked for.
        asked: BigUint,
        /// The largest size accepted.
        limit: u64,
    },
    /// An array has the wrong number of cells.
    #[error("expected {expected} cells, found {found}")]
    CellCount {
        /// The degree of the action.
        expected: usize,
        /// The length of the array.
        found: usize,
    },
    /// An array has a colour that does not exist.
    #[error("colour {colour} is past the {colours} colours, which count from 0")]
    NoSuchColour {
        /// The colour found.
        colour: u64,
        /// The number of colours.
        colours: usize,
    },
    /// An array is not among those that a selection leaves.
    #[error("the array does not meet the conditions on its colours or its symmetry")]
    NotSelected,
    /// A shard that does not exist.
    #[error("there is no shard {0} of {1}; they count from 1")]
    NoSuchShard(u64, u64),
    /// A layout does not give each cell a place of its own.
    #[error("the layout must give each cell a place, in rising order and within the record")]
    InvalidLayout,
    /// Rejection sampling gave up after so many draws.
    #[error(
        "no array in {0} draws had the symmetry asked for, as aperiodic ones may not; there may be none, and there are too many orbits to list"
    )]
    NoneAperiodic(u64),
    /// A complete listing disagrees with Burnside's lemma.
    #[error("the listing found {listed} orbits, but Burnside's lemma counts {counted}")]
    Tally {
        /// The orbits found.
        listed: u64,
        /// The orbits expected.
        counted: BigUint,
    },
    /// An error in counting or in the group.
    #[error(transparent)]
    Count(#[from] polya::Error),
}

impl From<perm::Error> for Error {
    fn from(error: perm::Error) -> Self {
        Self::Count(error.into())
    }
}

impl From<work::Interrupted> for Error {
    fn from(stop: work::Interrupted) -> Self {
        Self::Count(stop.into())
    }
}

fn shortened(number: &BigUint) -> String {
    let digits = polya::Decimal::from(number.clone()).to_string();
    if digits.len() <= 60 {
        digits
    } else {
        format!("{}.{}e{}", &digits[..1], &digits[1..3], digits.len() - 1)
    }
}

impl From<Exceeded> for Error {
    fn from(Exceeded { limit, asked }: Exceeded) -> Self {
        Self::Limit { what: limit.what, asked: asked.into(), limit: limit.most }
    }
}
