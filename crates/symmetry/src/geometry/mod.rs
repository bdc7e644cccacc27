//! Where a group's cells lie: which axes wrap round, which cells are neighbours, and which
//! symmetries are mirrors. Rules, chirality and pictures only ask.

mod mirrors;
mod twisted;

use itertools::Itertools;
use toroid::Family;

pub(crate) use twisted::Twist;

use crate::Error;
use crate::expression::{Expression, size};

/// Pairs of cells.
type Pairs = Vec<[usize; 2]>;

impl Expression {
    /// For each axis of the array, whether it is a ring.
    pub(crate) fn rings(&self) -> Vec<bool> {
        match self {
            Self::Named(axis) => vec![matches!(axis.family(), Family::Cyclic | Family::Dihedral)],
            Self::Plane(plane) => plane.rings().to_vec(),
            Self::Product(axes, _) => axes.iter().flat_map(Self::rings).collect(),
            _ => vec![false],
        }
    }

    /// Whether the cells lie in rows as they are numbered.
    pub(crate) fn is_array(&self) -> bool {
        match self {
            Self::Named(_) | Self::Plane(_) => true,
            Self::Product(axes, _) => axes.iter().all(Self::is_array),
            _ => false,
        }
    }

    /// Enough pairs of neighbours that the symmetries make all others of them, if the cells have
    /// neighbours at all. The group must be within the limit on points.
    pub(crate) fn neighbours(&self) -> Result<Option<Pairs>, Error> {
        let degree = size(self.degree()?);
        let along = |side: usize, is_ring: bool| match is_ring && side > 0 {
            true => vec![[0, 1 % side]],
            false => (1..side).map(|cell| [cell - 1, cell]).collect(),
        };
        Ok(match self {
            _ if degree == 0 && self.is_array() => Some(Vec::new()),
            Self::Named(_) => Some(along(degree, self.rings()[0])),
            // On the triangular lattice a turn makes the third direction of these two.
            Self::Plane(plane) => {
                let sides = plane.shape().map(size).into_iter().zip(plane.rings());
                Some(crossed(sides.map(|(side, is_ring)| (side, along(side, is_ring))).collect()))
            }
            Self::Product(axes, _) => {
                let axis = |axis: &Self| {
                    Ok::<_, Error>(Some(size(axis.degree()?)).zip(axis.neighbours()?))
                };
                axes.iter().map(axis).collect::<Result<Option<_>, _>>()?.map(crossed)
            }
            Self::Hypercube(n) => Some(Vec::from_iter((*n > 0).then_some([0, 1]))),
            Self::Shape(shape) => Some(shape.neighbours().take(MOST_PAIRS).collect()),
            Self::Subsets(base, 2) => {
                let (n, orbits) = (size(base.degree()?), base.generators()?.orbits());
                let star = |point: usize| {
                    (0..n)
                        .filter(|&other| other != point)
                        .map(|other| pair_number(n, [point, other]))
                        .collect()
                };
                let stars = orbits.iter().map(|orbit| star(orbit[0])).collect();
                Some(crate::shapes::sharing(stars).take(MOST_PAIRS).collect())
            }
            _ => None,
        })
    }
}

/// More pairs than this are past the limit on rules, which then says so.
const MOST_PAIRS: usize = 8_000_000;

/// The place of two different points among the pairs of n.
pub(crate) fn pair_number(n: usize, [a, b]: [usize; 2]) -> usize {
    let (low, high) = (a.min(b), a.max(b));
    low * (2 * n - low - 3) / 2 + high - 1
}

/// The cells of an array that differ along one axis, and are neighbours there.
fn crossed(axes: Vec<(usize, Pairs)>) -> Pairs {
    let cells = |axes: &[(usize, Pairs)]| axes.iter().map(|(side, _)| side).product::<usize>();
    let along = |(place, (side, pairs)): (usize, &(usize, Pairs))| {
        let (before, after, side) = (cells(&axes[..place]), cells(&axes[place + 1..]), *side);
        itertools::iproduct!(0..before, pairs.clone(), 0..after)
            .map(move |(outer, pair, inner)| pair.map(|own| (outer * side + own) * after + inner))
    };
    axes.iter().enumerate().flat_map(along).take(MOST_PAIRS).collect_vec()
}
