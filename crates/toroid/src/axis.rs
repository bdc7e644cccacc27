//! Arrays with one named group on each axis.

use itertools::Itertools;
use perm::PermGroup;
use polya::Formula;

use crate::Error;

/// A family of groups on a row or ring of points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// `C`: the rotations of a ring.
    Cyclic,
    /// `D`: the rotations and reflections of a ring.
    Dihedral,
    /// `F`: the reversal of a row.
    Reversal,
    /// `E`: no symmetry.
    Trivial,
    /// `S`: all permutations.
    Symmetric,
    /// `A`: the even permutations.
    Alternating,
}

/// One member of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Axis {
    family: Family,
    points: u64,
}

impl Axis {
    /// The family's group on so many points.
    pub fn new(family: Family, points: u64) -> Self {
        Self { family, points }
    }

    /// The family.
    pub fn family(self) -> Family {
        self.family
    }

    /// The number of points.
    pub fn degree(self) -> u64 {
        self.points
    }

    /// The cycle index, in closed form.
    pub fn formula(self) -> Result<Formula, Error> {
        let build = match self.family {
            Family::Cyclic => Formula::cyclic,
            Family::Dihedral => Formula::dihedral,
            Family::Reversal => Formula::reversal,
            Family::Trivial => Formula::trivial,
            Family::Symmetric => Formula::symmetric,
            Family::Alternating => Formula::alternating,
        };
        Ok(build(self.points)?)
    }

    /// The group, as generators.
    pub fn group(self) -> Result<PermGroup, Error> {
        let build = match self.family {
            Family::Cyclic => PermGroup::cyclic,
            Family::Dihedral => PermGroup::dihedral,
            Family::Reversal => PermGroup::reversal,
            Family::Trivial => PermGroup::trivial,
            Family::Symmetric => PermGroup::symmetric,
            Family::Alternating => PermGroup::alternating,
        };
        Ok(build(self.points.try_into().unwrap_or(usize::MAX))?)
    }
}

/// The places of the axes that can trade places, in lists of equal ones. Fails if there are none.
pub fn equal_axes<T: PartialEq>(axes: &[T]) -> Result<Vec<Vec<usize>>, Error> {
    let like = |axis: &T| axes.iter().positions(|other| other == axis).collect_vec();
    let classes = axes.iter().map(like).filter(|class| class.len() > 1).unique().collect_vec();
    if classes.is_empty() { Err(Error::NoEqualAxes) } else { Ok(classes) }
}

/// An array of any dimension, with one group on each axis.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Product {
    axes: Vec<Axis>,
    interchangeable: Vec<Vec<usize>>,
}

impl Product {
    /// The array with these axes, the slowest first.
    pub fn new(axes: impl IntoIterator<Item = Axis>) -> Self {
        Self { axes: axes.into_iter().collect(), interchangeable: Vec::new() }
    }

    /// The same array, whose equal axes may also trade places. Fails if no two are equal.
    pub fn transposed(self) -> Result<Self, Error> {
        Ok(Self { interchangeable: equal_axes(&self.axes)?, ..self })
    }

    /// The cycle index, in closed form.
    pub fn formula(&self) -> Result<Formula, Error> {
        let axes: Vec<Formula> = self.axes.iter().map(|axis| axis.formula()).try_collect()?;
        Ok(Formula::product(&axes, &self.interchangeable)?)
    }

    /// The group, as generators.
    pub fn group(&self) -> Result<PermGroup, Error> {
        let axes: Vec<PermGroup> = self.axes.iter().map(|axis| axis.group()).try_collect()?;
        Ok(PermGroup::product(&axes, &self.interchangeable)?)
    }
}
