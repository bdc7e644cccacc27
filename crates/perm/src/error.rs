//! What can go wrong, and the limits of groups given by generators.

/// The most points that generators are written out on.
const MAX_DEGREE: u64 = 1_000_000;
/// The most images that the generators of one group hold between them.
const MAX_IMAGES: u64 = 50_000_000;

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

pub(crate) fn within(what: &'static str, asked: u128, limit: u64) -> Result<(), Error> {
    if asked > limit.into() { Err(Error::Limit { what, asked, limit }) } else { Ok(()) }
}

/// Checks that so many generators of this degree may be written out.
pub(crate) fn checked_degree(degree: u128, generators: usize) -> Result<usize, Error> {
    within("points of a group written out as permutations", degree, MAX_DEGREE)?;
    within("generators times points", degree * generators as u128, MAX_IMAGES)?;
    Ok(degree as usize)
}
