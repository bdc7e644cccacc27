//! Square tiles, each named for its own symmetry.

use std::fmt;
use std::str::FromStr;

use itertools::Itertools;
use perm::Perm;

use crate::point_group::{
    ANTIDIAGONAL, DIAGONAL, HALF_TURN, LEFT_RIGHT, Matrix, QUARTER_TURN, UP_DOWN, closure, compose,
};
use crate::{Error, PointGroup};

/// A tile, which comes in all of its orientations. It parses from, and prints as, its name in
/// lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tile {
    /// Every symmetry; one orientation.
    Plain,
    /// Both diagonal mirrors; two orientations.
    Diagonal,
    /// Both axis mirrors; two orientations.
    Bar,
    /// Quarter turns; two orientations.
    Pinwheel,
    /// One diagonal mirror; four orientations.
    Truchet,
    /// One axis mirror; four orientations.
    Tee,
    /// The half turn; four orientations.
    Zed,
    /// No symmetry; eight orientations.
    Ell,
}

impl Tile {
    /// All of them.
    pub const ALL: [Self; 8] = [
        Self::Plain,
        Self::Diagonal,
        Self::Bar,
        Self::Pinwheel,
        Self::Truchet,
        Self::Tee,
        Self::Zed,
        Self::Ell,
    ];

    fn symmetries(self) -> Vec<Matrix> {
        closure(match self {
            Self::Plain => PointGroup::P4m.generators(),
            Self::Diagonal => &[DIAGONAL, ANTIDIAGONAL],
            Self::Bar => &[LEFT_RIGHT, UP_DOWN],
            Self::Pinwheel => &[QUARTER_TURN],
            Self::Truchet => &[DIAGONAL],
            Self::Tee => &[LEFT_RIGHT],
            Self::Zed => &[HALF_TURN],
            Self::Ell => &[],
        })
    }

    /// For each orientation, a map of (row, column) that takes the first orientation to it:
    /// clockwise quarter turns first, then their mirror images.
    pub fn orientations(self) -> Vec<[[i8; 2]; 2]> {
        let symmetries = self.symmetries();
        let coset = |&map: &Matrix| symmetries.iter().map(|&own| compose(own, map)).min();
        closure(PointGroup::P4m.generators()).into_iter().unique_by(coset).collect()
    }

    /// How a map of the plane permutes the orientations.
    pub(crate) fn turned_by(self, map: Matrix) -> Result<Perm, Error> {
        let (orientations, symmetries) = (self.orientations(), self.symmetries());
        if orientations.len() == 1 {
            return Ok(Perm::identity(1));
        }
        let image = |&from: &Matrix| {
            let is_image =
                |&to: &Matrix| symmetries.iter().any(|&own| compose(own, to) == compose(from, map));
            orientations.iter().position(is_image).ok_or(Error::SquareTile(self))
        };
        Ok(Perm::from_images(orientations.iter().map(image).collect::<Result<Vec<_>, _>>()?)?)
    }
}

impl fmt::Display for Tile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for Tile {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let is_named = |tile: &Self| tile.to_string().eq_ignore_ascii_case(name.trim());
        Self::ALL.into_iter().find(is_named).ok_or_else(|| Error::UnknownTile(name.into()))
    }
}
