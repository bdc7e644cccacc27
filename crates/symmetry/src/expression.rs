//! A parsed group. Its cycle index and its generators come by separate routes.

use std::sync::Arc;

use itertools::Itertools;
use perm::PermGroup;
use polya::{CycleIndex, Formula};
use toroid::{Axis, Family, Plane};

use crate::Error;
use crate::shapes::Shape;

#[derive(Clone, Debug)]
pub(crate) enum Expression {
    Named(Axis),
    Plane(Plane),
    Generated(PermGroup),
    Stored(CycleIndex),
    /// The axes, and the lists of those that may trade places.
    Product(Vec<Expression>, Vec<Vec<usize>>),
    Sum(Vec<Expression>),
    Wreath(Box<[Expression; 2]>),
    Subsets(Box<Expression>, u64),
    Tuples(Box<Expression>, u64),
    Arcs(Box<Expression>),
    Hypercube(u64),
    Shape(Arc<Shape>),
}

/// A size for `perm`, which refuses any that is too large.
pub(crate) fn size(n: u64) -> usize {
    n.try_into().unwrap_or(usize::MAX)
}

impl Expression {
    /// The n-cube is the array with n interchangeable axes of two points. Past 64 axes it is too
    /// large for either route, which then says so.
    fn hypercube(n: u64) -> Self {
        let axes = n.min(128) as usize;
        Self::Product(
            vec![Self::Named(Axis::new(Family::Symmetric, 2)); axes],
            vec![(0..axes).collect()],
        )
    }

    pub(crate) fn formula(&self) -> Result<Formula, Error> {
        let all = |parts: &[Self]| parts.iter().map(Self::formula).collect::<Result<Vec<_>, _>>();
        Ok(match self {
            Self::Named(axis) => axis.formula()?,
            Self::Plane(plane) => plane.formula()?,
            Self::Generated(group) => Formula::from_group(group)?,
            Self::Shape(shape) => shape.formula()?,
            Self::Stored(index) => index.clone().into(),
            Self::Product(axes, interchangeable) => Formula::product(&all(axes)?, interchangeable)?,
            Self::Sum(parts) => {
                all(parts)?.iter().try_fold(Formula::trivial(0)?, |sum, part| sum.sum(part))?
            }
            Self::Wreath(pair) => pair[0].formula()?.wreath(&pair[1].formula()?)?,
            Self::Subsets(base, r) => base.formula()?.on_subsets(*r)?,
            Self::Tuples(base, r) => base.formula()?.on_tuples(*r)?,
            Self::Arcs(base) => base.formula()?.on_arcs()?,
            Self::Hypercube(n) => Self::hypercube(*n).formula()?,
        })
    }

    pub(crate) fn generators(&self) -> Result<PermGroup, Error> {
        let all =
            |parts: &[Self]| parts.iter().map(Self::generators).collect::<Result<Vec<_>, _>>();
        Ok(match self {
            Self::Named(axis) => axis.group()?,
            Self::Plane(plane) => plane.group()?,
            Self::Generated(group) => group.clone(),
            Self::Shape(shape) => shape.group.clone(),
            Self::Stored(_) => return Err(Error::NoGenerators),
            Self::Product(axes, interchangeable) => {
                PermGroup::product(&all(axes)?, interchangeable)?
            }
            Self::Sum(parts) => {
                all(parts)?.iter().try_fold(PermGroup::trivial(0)?, |sum, part| sum.sum(part))?
            }
            Self::Wreath(pair) => pair[0].generators()?.wreath(&pair[1].generators()?)?,
            Self::Subsets(base, _) | Self::Tuples(base, _) | Self::Arcs(base) => {
                self.induced(&base.generators()?)?
            }
            Self::Hypercube(n) => Self::hypercube(*n).generators()?,
        })
    }

    /// The action on these subsets, tuples or arcs of a group on their points.
    pub(crate) fn induced(&self, base: &PermGroup) -> Result<PermGroup, Error> {
        Ok(match self {
            Self::Subsets(_, r) => base.on_subsets(size(*r))?,
            Self::Tuples(_, r) => base.on_tuples(size(*r))?,
            _ => base.on_arcs()?,
        })
    }

    /// The lengths of the array's axes; one axis if the group has none.
    pub(crate) fn shape(&self) -> Result<Vec<u64>, Error> {
        match self {
            Self::Plane(plane) => Ok(plane.shape().to_vec()),
            Self::Product(axes, _) => axes.iter().map(Self::shape).flatten_ok().collect(),
            other => Ok(vec![other.degree()?]),
        }
    }

    /// The number of points. It is that of the same construction on groups that move nothing,
    /// whose cycle index costs nothing.
    pub(crate) fn degree(&self) -> Result<u64, Error> {
        let points = |degree: u64| Ok::<_, Error>(Formula::trivial(degree)?);
        let still = |part: &Self| points(part.degree()?);
        let formula = match self {
            Self::Named(axis) => points(axis.degree())?,
            Self::Plane(plane) => points(plane.shape().iter().product())?,
            Self::Generated(group) => points(group.degree() as u64)?,
            Self::Shape(shape) => points(shape.group.degree() as u64)?,
            Self::Stored(index) => points(index.degree())?,
            Self::Product(axes, _) => {
                Formula::product(&axes.iter().map(still).collect::<Result<Vec<_>, _>>()?, &[])?
            }
            Self::Sum(parts) => parts
                .iter()
                .try_fold(points(0)?, |sum, part| Ok::<_, Error>(sum.sum(&still(part)?)?))?,
            Self::Wreath(pair) => Formula::product(&[still(&pair[0])?, still(&pair[1])?], &[])?,
            Self::Subsets(base, r) => still(base)?.on_subsets(*r)?,
            Self::Tuples(base, r) => still(base)?.on_tuples(*r)?,
            Self::Arcs(base) => still(base)?.on_arcs()?,
            Self::Hypercube(n) => points(2)?.on_tuples(*n)?,
        };
        Ok(formula.degree())
    }

    /// Whether some part is given by generators, so that its cycle index may take long.
    pub(crate) fn has_generated_part(&self) -> bool {
        match self {
            Self::Generated(_) | Self::Shape(_) => true,
            Self::Product(parts, _) | Self::Sum(parts) => {
                parts.iter().any(Self::has_generated_part)
            }
            Self::Wreath(pair) => pair.iter().any(Self::has_generated_part),
            Self::Subsets(base, _) | Self::Tuples(base, _) | Self::Arcs(base) => {
                base.has_generated_part()
            }
            Self::Named(_) | Self::Plane(_) | Self::Stored(_) | Self::Hypercube(_) => false,
        }
    }

    /// The geometry by which symmetries turn tiles.
    pub(crate) fn plane(&self) -> Result<Plane, Error> {
        match self {
            Self::Plane(plane) => Ok(plane.clone()),
            Self::Product(axes, interchangeable) => match axes[..] {
                [Self::Named(rows), Self::Named(columns)] => {
                    Ok(Plane::from_axes(rows, columns, !interchangeable.is_empty())?)
                }
                _ => Err(toroid::Error::NoGeometry.into()),
            },
            _ => Err(toroid::Error::NoGeometry.into()),
        }
    }

    /// The sides, if the group is the shifts along cyclic axes and nothing more.
    pub(crate) fn cyclic_sides(&self) -> Option<Vec<u64>> {
        match self {
            Self::Named(axis) => (axis.family() == Family::Cyclic).then(|| vec![axis.degree()]),
            Self::Product(axes, interchangeable) if interchangeable.is_empty() => axes
                .iter()
                .map(Self::cyclic_sides)
                .collect::<Option<Vec<_>>>()
                .map(|sides| sides.concat()),
            Self::Plane(plane) => {
                let [rows, columns] = plane.shape().map(|side| Axis::new(Family::Cyclic, side));
                (Plane::from_axes(rows, columns, false).ok()? == *plane)
                    .then(|| plane.shape().to_vec())
            }
            _ => None,
        }
    }
}
