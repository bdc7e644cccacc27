//! The turns and mirrors of the 13 symmorphic plane groups, as integer matrices.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// A linear map of (row, column).
pub(crate) type Matrix = [[i8; 2]; 2];

pub(crate) const IDENTITY: Matrix = [[1, 0], [0, 1]];
pub(crate) const HALF_TURN: Matrix = [[-1, 0], [0, -1]];
pub(crate) const QUARTER_TURN: Matrix = [[0, 1], [-1, 0]];
pub(crate) const LEFT_RIGHT: Matrix = [[1, 0], [0, -1]];
pub(crate) const UP_DOWN: Matrix = [[-1, 0], [0, 1]];
pub(crate) const DIAGONAL: Matrix = [[0, 1], [1, 0]];
pub(crate) const ANTIDIAGONAL: Matrix = [[0, -1], [-1, 0]];
const THIRD_TURN: Matrix = [[0, -1], [1, -1]];

/// The map that applies `first` and then `second`.
pub(crate) fn compose(first: Matrix, second: Matrix) -> Matrix {
    [0, 1].map(|i| [0, 1].map(|j| second[i][0] * first[0][j] + second[i][1] * first[1][j]))
}

/// The group that the matrices generate, in the order of discovery from the identity.
pub(crate) fn closure(generators: &[Matrix]) -> Vec<Matrix> {
    let mut elements = vec![IDENTITY];
    for count in 1..=generators.len() {
        let mut next = 0;
        while let Some(&element) = elements.get(next) {
            for product in generators[..count].iter().map(|&generator| compose(element, generator))
            {
                if !elements.contains(&product) {
                    elements.push(product);
                }
            }
            next += 1;
        }
    }
    elements
}

/// The point symmetries of a plane group. It parses from, and prints as, its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointGroup {
    /// None.
    P1,
    /// The half turn.
    P2,
    /// The left-right mirror.
    Pm,
    /// Both axis mirrors.
    Pmm,
    /// Transposition.
    Cm,
    /// Both diagonal mirrors.
    Cmm,
    /// Quarter turns.
    P4,
    /// Quarter turns and mirrors.
    P4m,
    /// Turns by 120 degrees of the triangular lattice.
    P3,
    /// Those turns, and the mirrors at right angles to the lattice's lines.
    P3m1,
    /// Those turns, and the mirrors along the lattice's lines.
    P31m,
    /// Turns by 60 degrees of the triangular lattice.
    P6,
    /// Those turns and all mirrors.
    P6m,
}

impl PointGroup {
    /// All of them.
    pub const ALL: [Self; 13] = [
        Self::P1,
        Self::P2,
        Self::Pm,
        Self::Pmm,
        Self::Cm,
        Self::Cmm,
        Self::P4,
        Self::P4m,
        Self::P3,
        Self::P3m1,
        Self::P31m,
        Self::P6,
        Self::P6m,
    ];

    pub(crate) fn generators(self) -> &'static [Matrix] {
        match self {
            Self::P1 => &[],
            Self::P2 => &[HALF_TURN],
            Self::Pm => &[LEFT_RIGHT],
            Self::Pmm => &[LEFT_RIGHT, UP_DOWN],
            Self::Cm => &[DIAGONAL],
            Self::Cmm => &[DIAGONAL, ANTIDIAGONAL],
            Self::P4 => &[QUARTER_TURN],
            Self::P4m => &[QUARTER_TURN, LEFT_RIGHT],
            Self::P3 => &[THIRD_TURN],
            Self::P3m1 => &[THIRD_TURN, ANTIDIAGONAL],
            Self::P31m => &[THIRD_TURN, DIAGONAL],
            Self::P6 => &[THIRD_TURN, HALF_TURN],
            Self::P6m => &[THIRD_TURN, HALF_TURN, DIAGONAL],
        }
    }

    pub(crate) fn is_triangular(self) -> bool {
        self.generators().contains(&THIRD_TURN)
    }

    pub(crate) fn mixes_axes(self) -> bool {
        self.generators().iter().any(|matrix| matrix[0][1] != 0)
    }
}

impl fmt::Display for PointGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

impl FromStr for PointGroup {
    type Err = Error;

    /// The full names, such as `p4mm`, are read too.
    fn from_str(name: &str) -> Result<Self, Error> {
        let lower = name.trim().to_lowercase();
        let short = match lower.as_str() {
            "p2mm" => "pmm",
            "c2mm" => "cmm",
            "p4mm" => "p4m",
            "p6mm" => "p6m",
            other => other,
        };
        Self::ALL
            .into_iter()
            .find(|group| group.to_string() == short)
            .ok_or_else(|| Error::UnknownPointGroup(name.into()))
    }
}
