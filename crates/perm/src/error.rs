//! What can go wrong, and the limits of groups given by generators.

use work::{Exceeded, Limit};

const DEGREE: Limit = Limit::new("points of a group written out as permutations", 1_000_000);
const IMAGES: Limit = Limit::new("generators times points", 50_000_000);
pub(crate) const CHAIN: Limit =
    Limit::new("base points times points of a stabiliser chain", 20_000_000);
pub(crate) const ELEMENTS: Limit = Limit::new("elements to number", usize::MAX as u64);
pub(crate) const CLASSES: Limit = Limit::new("classes of symmetries to go through", 2_000_000);
pub(crate) const CLASS_IMAGES: Limit =
    Limit::new("classes of symmetries times points", 100_000_000);

/// An error from this crate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Images or cycles name a point twice.
    #[error("point {0} is repeated, so this is no permutation")]
    RepeatedPoint(u64),
    /// Images or cycles name a point that does not exist.
    #[error("point {point} is outside the {degree} points, which count from 0")]
    PointOutOfRange {
        /// The point named.
        point: u64,
        /// The number of points.
        degree: usize,
    },
    /// Permutations of different degrees were combined.
    #[error("expected a permutation of {expected} points, found one of {found}")]
    DegreeMismatch {
        /// The degree of the group.
        expected: usize,
        /// The degree of the permutation.
        found: usize,
    },
    /// A cycle of length zero, or more points than 64 bits can count.
    #[error("cycles must have positive lengths that total less than 2^64")]
    InvalidCycleType,
    /// The order that was taken on trust is not the group's.
    #[error("the generators do not make a group of the order assumed")]
    WrongOrder,
    /// Text that does not describe generators.
    #[error("line {line}: {cause}")]
    Text {
        /// The line at fault, from 1.
        line: usize,
        /// What is wrong there.
        cause: String,
    },
    /// A size is past a limit.
    #[error("{what}: {asked} is past the limit of {limit}")]
    Limit {
        /// What was measured.
        what: &'static str,
        /// The size asked for.
        asked: u128,
        /// The largest size accepted.
        limit: u64,
    },
    /// The job was cancelled.
    #[error(transparent)]
    Interrupted(#[from] work::Interrupted),
}

impl From<Exceeded> for Error {
    fn from(Exceeded { limit, asked }: Exceeded) -> Self {
        Self::Limit { what: limit.what, asked, limit: limit.most }
    }
}

/// Checks that so many generators of this degree may be written out.
pub(crate) fn checked_degree(degree: u128, generators: usize) -> Result<usize, Error> {
    DEGREE.check(degree)?;
    IMAGES.check(degree * generators as u128)?;
    Ok(degree as usize)
}
