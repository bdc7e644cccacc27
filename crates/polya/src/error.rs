//! What can go wrong, and the limits of counting.

use work::{Exceeded, Limit};

/// An error from this crate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A size is past a limit.
    #[error("{what}: {} is past the limit of {limit}{advice}", rounded(*.asked))]
    Limit {
        /// What was measured.
        what: &'static str,
        /// The size asked for, or an estimate of it.
        asked: u128,
        /// The largest size accepted.
        limit: u64,
        /// What to do instead, with its punctuation; may be empty.
        advice: &'static str,
    },
    /// A content does not fill the points.
    #[error("the content sums to {sum}, but there are {degree} points")]
    ContentSum {
        /// The cells that the content colours.
        sum: u128,
        /// The number of points.
        degree: u64,
    },
    /// A content, a list of weights or a colour group is for another number of colours.
    #[error("expected {expected} colours, found {found}")]
    ColourCount {
        /// The number of colours in use.
        expected: u64,
        /// The number given.
        found: u64,
    },
    /// Weights mean nothing when symmetries change the colours.
    #[error("weights cannot be combined with symmetries that permute the colours")]
    WeightsOfMovingColours,
    /// The terms are not those of a cycle index.
    #[error("invalid cycle index: {0}")]
    InvalidIndex(String),
    /// Burnside's sum is not a multiple of the order.
    #[error(
        "Burnside's sum is not a multiple of the order, so these are not the cycle types of a group"
    )]
    NotAGroup,
    /// A colour group is known only by its cycle index.
    #[error("a fixed content needs the colour group's generators, and they cannot be had")]
    NoColourGenerators,
    /// There is nothing to draw from.
    #[error("no array meets these conditions")]
    NoColourings,
    /// An error in a permutation or a group.
    #[error(transparent)]
    Perm(perm::Error),
    /// The job was cancelled.
    #[error(transparent)]
    Interrupted(#[from] work::Interrupted),
}

impl Error {
    /// Whether a size is past a limit, so that another route might do.
    #[doc(hidden)]
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::Limit { .. } | Self::Perm(perm::Error::Limit { .. }))
    }
}

impl From<perm::Error> for Error {
    fn from(error: perm::Error) -> Self {
        match error {
            perm::Error::Interrupted(stop) => Self::Interrupted(stop),
            other => Self::Perm(other),
        }
    }
}

fn rounded(size: u128) -> String {
    match size {
        u128::MAX => "more than 1e38".to_owned(),
        size if size > u64::MAX.into() => format!("{size:.1e}"),
        size => size.to_string(),
    }
}

impl From<Exceeded> for Error {
    fn from(Exceeded { limit, asked }: Exceeded) -> Self {
        Self::Limit { what: limit.what, asked, limit: limit.most, advice: limit.advice }
    }
}

pub(crate) const SIDE: Limit = Limit::new("points on one axis", 10u64.pow(12));
pub(crate) const POINTS: Limit = Limit::new("points", 10u64.pow(18));
pub(crate) const SYMMETRIC_DEGREE: Limit =
    Limit::new("points of a symmetric or alternating group", 10_000);
pub(crate) const ORDER_DIGITS: Limit = Limit::new("digits in the group's order", 100_000);
pub(crate) const TERMS: Limit = Limit::new("terms needed for this cycle index", 1_000_000);
pub(crate) const INDEX_BYTES: Limit =
    Limit::new("bytes of coefficients in this cycle index", 100_000_000);
pub(crate) const DIGITS: Limit = Limit::new("digits in the count", 100_000_000)
    .advising("; ask for its remainder with `modulus`");
pub(crate) const CONTENT_DIGITS: Limit =
    Limit::new("digits in a count of fixed content", 1_000_000);
pub(crate) const CONTENT_STATES: Limit =
    Limit::new("partial colourings to remember for this content", 1_000_000);
pub(crate) const STEPS: Limit = Limit::new("estimated steps of arithmetic", 10u64.pow(13));
pub(crate) const REQUIRED_COLOURS: Limit = Limit::new("colours that must all be used", 10_000);
pub(crate) const MOVING_COLOURS: Limit = Limit::new("colours that may be swapped freely", 50);
pub(crate) const COLOUR_TYPES: Limit = Limit::new("cases of the colour symmetry", 1_000_000);
pub(crate) const ROW_LENGTH: Limit = Limit::new("colours in a breakdown", 10_000);
pub(crate) const TOTALS: Limit = Limit::new("distinct totals in a breakdown", 10_000_000);
pub(crate) const BREAKDOWN_BYTES: Limit = Limit::new("bytes in the breakdown", 10u64.pow(11))
    .advising("; count one content with `ones` or `content`");
pub(crate) const BREAKDOWN_MEMORY: Limit =
    Limit::new("bytes of memory for the breakdown", 600_000_000);
pub(crate) const TOTAL_WEIGHT: Limit = Limit::new("total weight", 10u64.pow(18));
pub(crate) const COLOUR_GROUP_ORDER: Limit = Limit::new(
    "renamings that keep the content, in a colour group that is not symmetric",
    10u64.pow(9),
);
pub(crate) const RENAMED_CONTENTS: Limit =
    Limit::new("renamings of the content, times the colours", 30_000_000);
pub(crate) const RULE_SIZE: Limit =
    Limit::new("cells named by the rules and their images, and 4 for each rule", 30_000_000);
pub(crate) const MARKS: Limit = Limit::new("cells times colours, under rules", 20_000_000);
pub(crate) const STATE_MEMORY: Limit =
    Limit::new("bytes of states at the widest cut of the rules", 600_000_000);
pub(crate) const DRAW_MEMORY: Limit =
    Limit::new("bytes of states to hold for drawing under the rules", 1_000_000_000);
pub(crate) const CHARACTER_ORDER: Limit = Limit::new("order of a sector's character", 100_000);
pub(crate) const LATTICE_ORDER: Limit =
    Limit::new("order of a group whose stabilisers are found", 1_000_000);
pub(crate) const LATTICE_POINTS: Limit =
    Limit::new("cells, times any colours that move, where stabilisers are found", 65_535);
pub(crate) const LATTICE_BYTES: Limit =
    Limit::new("bytes for the lattice of stabilisers", 500_000_000);
pub(crate) const LATTICE_STEPS: Limit =
    Limit::new("steps to find the lattice of stabilisers", 5_000_000_000);
pub(crate) const LATTICE_LINKS: Limit =
    Limit::new("inclusions in the lattice of stabilisers", 30_000_000);
