//! What can go wrong.

use itertools::Itertools;

use crate::{PointGroup, Surface, Tile};

/// An error from this crate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Transposition was asked for, but no two axes can trade places.
    #[error("transposing needs two equal axes, as in D4xD4, and no two of these are equal")]
    NoEqualAxes,
    /// The shape lacks the symmetry.
    #[error(
        "a {rows} x {columns} {surface} does not have the symmetry {symmetry}, which needs {needs}; it allows {}",
        .allowed.iter().format(", ")
    )]
    MissingSymmetry {
        /// The surface.
        surface: Surface,
        /// Its rows.
        rows: u64,
        /// Its columns.
        columns: u64,
        /// The symmetry asked for.
        symmetry: PointGroup,
        /// What that symmetry needs.
        needs: &'static str,
        /// The symmetries that the shape has.
        allowed: Vec<PointGroup>,
    },
    /// No plane group has this name.
    #[error("unknown plane group '{0}'; the names are {names}", names = PointGroup::ALL.iter().format(", "))]
    UnknownPointGroup(String),
    /// No tile has this name.
    #[error("unknown tile '{0}'; the tiles are {names}", names = Tile::ALL.iter().format(", "))]
    UnknownTile(String),
    /// The group does not say how its symmetries turn a tile.
    #[error(
        "tiles need a geometry: a torus, cylinder or grid, or a product of two C, D, F or E axes"
    )]
    NoGeometry,
    /// A square tile on the triangular lattice.
    #[error(
        "the tile '{0}' is square and cannot turn by 60 or 120 degrees; the triangular lattice allows only 'plain'"
    )]
    SquareTile(Tile),
    /// The theorems are stated for sides from 1, and formed in full.
    #[error("the theorems take sides from 1 and at most {limit} cells, not {0} x {1}", limit = crate::theorems::MAX_CELLS)]
    TheoremSides(u64, u64),
    /// An error in counting.
    #[error(transparent)]
    Count(#[from] polya::Error),
}

impl From<perm::Error> for Error {
    fn from(error: perm::Error) -> Self {
        Self::Count(error.into())
    }
}
