//! Two-dimensional arrays with shifts, turns and mirrors.

use std::fmt;

use itertools::Itertools;
use num_bigint::BigUint;
use perm::{CycleType, Perm, PermGroup};
use polya::{Action, Counter, CycleIndex, Formula};

use crate::affine::{Side, coset_types};
use crate::point_group::{DIAGONAL, IDENTITY, LEFT_RIGHT, Matrix, UP_DOWN, closure};
use crate::{Axis, Error, Family, PointGroup, Tile};

/// Which axes of an array wrap round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Surface {
    /// Both.
    Torus,
    /// Each row.
    Cylinder,
    /// Neither.
    Grid,
}

impl fmt::Display for Surface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// An array whose symmetries are maps of the plane, so that they also turn tiles.
///
/// Its cycle types come from arithmetic, in time that depends only on the divisors of the sides.
///
/// ```
/// use toroid::{Plane, PointGroup, Surface, Tile};
///
/// let torus = Plane::new(Surface::Torus, 2, 2, PointGroup::P4m)?;
/// let tilings = torus.tile_counter(&[Tile::Truchet])?.count(&polya::Selection::all())?;
/// assert_eq!(tilings, 17u32.into());
/// # Ok::<(), toroid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plane {
    sides: [Side; 2],
    generators: Vec<Matrix>,
    triangular: bool,
}

impl Plane {
    /// Fails if the shape lacks the symmetry, or is past the limits on sides and points.
    pub fn new(
        surface: Surface,
        rows: u64,
        columns: u64,
        symmetry: PointGroup,
    ) -> Result<Self, Error> {
        let lacks = |group: PointGroup| match surface {
            _ if !group.mixes_axes() => None,
            Surface::Cylinder | Surface::Grid if group.is_triangular() => {
                Some("a torus with equal sides")
            }
            Surface::Cylinder => Some("a torus or a grid with equal sides"),
            _ => (rows != columns).then_some("equal sides"),
        };
        if let Some(needs) = lacks(symmetry) {
            let allowed =
                PointGroup::ALL.into_iter().filter(|&group| lacks(group).is_none()).collect();
            return Err(Error::MissingSymmetry {
                surface,
                rows,
                columns,
                symmetry,
                needs,
                allowed,
            });
        }
        let sides = [
            Side { points: rows, wraps: surface == Surface::Torus },
            Side { points: columns, wraps: surface != Surface::Grid },
        ];
        Self {
            sides,
            generators: symmetry.generators().to_vec(),
            triangular: symmetry.is_triangular(),
        }
        .checked()
    }

    /// The geometry of a product of two C, D, F or E axes, which must be equal to be transposed.
    pub fn from_axes(rows: Axis, columns: Axis, transpose: bool) -> Result<Self, Error> {
        if transpose && rows != columns {
            return Err(Error::NoEqualAxes);
        }
        let mut generators = Vec::from_iter(transpose.then_some(DIAGONAL));
        let mut side = |axis: Axis, mirror: Matrix| {
            let (wraps, flips) = match axis.family() {
                Family::Cyclic => (true, false),
                Family::Dihedral => (true, true),
                Family::Reversal => (false, true),
                Family::Trivial => (false, false),
                Family::Symmetric | Family::Alternating => return Err(Error::NoGeometry),
            };
            generators.extend(flips.then_some(mirror));
            Ok(Side { points: axis.degree(), wraps })
        };
        let sides = [side(rows, UP_DOWN)?, side(columns, LEFT_RIGHT)?];
        Self { sides, generators, triangular: false }.checked()
    }

    /// Borrows the limits of a product, so that no later arithmetic overflows.
    fn checked(self) -> Result<Self, Error> {
        Formula::product(
            &[Formula::reversal(self.sides[0].points)?, Formula::reversal(self.sides[1].points)?],
            &[],
        )?;
        Ok(self)
    }

    /// The numbers of rows and columns.
    pub fn shape(&self) -> [u64; 2] {
        self.sides.map(|side| side.points)
    }

    /// Whether the cells are the points of the triangular lattice, with axes at 120 degrees.
    pub fn is_triangular(&self) -> bool {
        self.triangular
    }

    /// The symmetries by their type on the cells and their effect on the tiles, with repeats.
    fn classes(&self, tiles: &[Tile]) -> Result<Vec<(CycleType, Perm, BigUint)>, Error> {
        let mut classes = Vec::new();
        for map in closure(&self.generators) {
            let turned = turned_by(tiles, map)?;
            classes.extend(
                coset_types(self.sides, map)?
                    .into_iter()
                    .map(|(cells, n)| (cells, turned.clone(), n.into())),
            );
        }
        Ok(classes)
    }

    /// The cycle index on the cells.
    pub fn formula(&self) -> Result<Formula, Error> {
        Ok(CycleIndex::new(self.classes(&[])?.into_iter().map(|(cells, _, size)| (cells, size)))?
            .into())
    }

    /// The group on the cells, as generators.
    pub fn group(&self) -> Result<PermGroup, Error> {
        Ok(self.tile_action(&[])?.group().clone())
    }

    /// A counter of tilings. The colours are the orientations of the tiles, in order.
    pub fn tile_counter(&self, tiles: &[Tile]) -> Result<Counter, Error> {
        let turns: Vec<Perm> =
            self.generators.iter().map(|&map| turned_by(tiles, map)).try_collect()?;
        let colour_group = PermGroup::new(turned_by(tiles, IDENTITY)?.degree(), turns)?;
        Ok(Counter::from_classes(&colour_group, self.classes(tiles)?)?)
    }

    /// Whether each axis wraps round.
    #[doc(hidden)]
    pub fn rings(&self) -> [bool; 2] {
        self.sides.map(|side| side.wraps)
    }

    /// The cycle types, each with a number of maps and whether those are mirrors.
    #[doc(hidden)]
    pub fn signed_types(&self) -> Result<Vec<(CycleType, u64, bool)>, Error> {
        let mut types = Vec::new();
        for map in closure(&self.generators) {
            types.extend(
                coset_types(self.sides, map)?
                    .into_iter()
                    .map(|(cycles, shifts)| (cycles, shifts, is_mirror(map))),
            );
        }
        Ok(types)
    }

    /// Generators on the cells and then the tiles, each with whether it is a mirror.
    #[doc(hidden)]
    pub fn signed_generators(&self, tiles: &[Tile]) -> Result<Vec<(Perm, bool)>, Error> {
        let cells = PermGroup::trivial(
            self.shape().iter().product::<u64>().try_into().unwrap_or(usize::MAX),
        )?
        .degree();
        let [rows, columns] = self.shape().map(|side| side as i64);
        let shifts = [0, 1]
            .into_iter()
            .filter(|&axis| self.sides[axis].wraps)
            .map(|axis| (IDENTITY, [1 - axis as i64, axis as i64]));
        let generator = |(map, shift): (Matrix, [i64; 2])| {
            let image = |cell: usize| {
                let from = [cell as i64 / columns, cell as i64 % columns];
                // A reversed coordinate counts from the far end, as it must where nothing wraps.
                let part = |axis: usize, k: usize| {
                    i64::from(map[axis][k]) * from[k] - i64::from(map[axis][k] < 0)
                };
                let to = |axis: usize| part(axis, 0) + part(axis, 1) + shift[axis];
                (to(0).rem_euclid(rows) * columns + to(1).rem_euclid(columns)) as usize
            };
            Ok::<_, Error>((
                Perm::from_images((0..cells).map(image))?.beside(&turned_by(tiles, map)?),
                is_mirror(map),
            ))
        };
        shifts.chain(self.generators.iter().map(|&map| (map, [0, 0]))).map(generator).collect()
    }

    /// The action on tilings, as generators.
    pub fn tile_action(&self, tiles: &[Tile]) -> Result<Action, Error> {
        let signed = self.signed_generators(tiles)?;
        let cells = self.shape().iter().product::<u64>() as usize;
        let generators = signed.iter().filter_map(|(g, _)| g.split(cells));
        let classes = self.classes(tiles)?;
        let idle = classes.iter().filter(|(on_cells, turned, _)| {
            on_cells.cycle_count() == cells as u64 && turned.is_identity()
        });
        let order = classes.iter().map(|(_, _, size)| size).sum::<BigUint>()
            / idle.map(|(_, _, size)| size).sum::<BigUint>();
        Ok(Action::linked(cells, turned_by(tiles, IDENTITY)?.degree(), generators)?
            .assume_order(order))
    }
}

fn turned_by(tiles: &[Tile], map: Matrix) -> Result<Perm, Error> {
    tiles.iter().try_fold(Perm::identity(0), |all, tile| Ok(all.beside(&tile.turned_by(map)?)))
}

fn is_mirror([[a, b], [c, d]]: Matrix) -> bool {
    a * d < b * c
}
