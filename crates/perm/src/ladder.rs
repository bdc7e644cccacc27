//! A stabiliser chain whose base is the points in order, for searches that settle one point after
//! another.

use itertools::Itertools;

use crate::chain::Chain;
use crate::partition::orbit_numbers;
use crate::schreier_tree::SchreierTree;
use crate::{Error, Perm, PermGroup};

/// Transversals are written out if a level's come to no more images than this.
const WRITTEN_IMAGES: usize = 1 << 20;

/// One level. Its group fixes every point before its root, and each *step* is an element that takes
/// the root to one point of its orbit.
#[derive(Debug)]
pub struct Rung {
    tree: SchreierTree,
    /// Each step with its inverse, if there is room.
    written: Vec<[Perm; 2]>,
    /// For each point, the number of its orbit under the stabiliser of the root.
    pub orbits_below: Vec<u32>,
}

/// The levels of a group, by rising root.
pub fn ladder(group: &PermGroup) -> Result<Vec<Rung>, Error> {
    let chain: Chain = group.chain()?.in_order()?;
    let mut room = 16 * WRITTEN_IMAGES;
    let rung = |(level, tree): (usize, &SchreierTree)| {
        let images = tree.len() * chain.degree();
        let written = if images <= WRITTEN_IMAGES.min(room) { tree.len() } else { 0 };
        room -= written * chain.degree();
        let steps = (0..written).map(|node| tree.transversal(node));
        Rung {
            tree: tree.clone(),
            written: steps.map(|step| [step.inverse(), step]).collect(),
            orbits_below: orbit_numbers(chain.degree(), &chain.generators_from(level + 1)),
        }
    };
    Ok(chain.trees().enumerate().map(rung).collect_vec())
}

impl Rung {
    /// The base point.
    pub fn root(&self) -> usize {
        self.tree.root()
    }

    /// The number of steps. Step 0 is the identity.
    pub fn steps(&self) -> usize {
        self.tree.len()
    }

    /// Where a step sends the root.
    #[inline]
    pub fn point(&self, step: usize) -> usize {
        self.tree.point(step)
    }

    /// Where a step sends a point.
    #[inline]
    pub fn image(&self, step: usize, point: usize) -> usize {
        self.written
            .get(step)
            .map_or_else(|| self.tree.descend_point(point, step), |[_, step]| step.image(point))
    }

    /// Moves points by the inverse of a step.
    #[inline]
    pub fn pull_back(&self, step: usize, points: &mut [u32]) {
        match self.written.get(step) {
            Some([inverse, _]) => inverse.map_points(points),
            None => self.tree.ascend_points(points, step),
        }
    }

    /// Multiplies a permutation by a step.
    pub fn append(&self, step: usize, perm: &mut Perm) {
        match self.written.get(step) {
            Some([_, step]) => perm.append(step),
            None => self.tree.descend(perm, step),
        }
    }
}
