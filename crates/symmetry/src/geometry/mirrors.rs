//! Which symmetries reverse orientation.

use itertools::Itertools;
use perm::{Perm, PermGroup};
use toroid::Family;

use crate::Error;
use crate::expression::{Expression, size};

/// Generators, each with whether it is a mirror. A mirror may move no cell, as on `F1`.
pub(crate) type Signed = Vec<(Perm, bool)>;

impl Expression {
    /// The dimension of the space that the cells lie in, if orientation means something there.
    fn dimension(&self) -> Option<usize> {
        match self {
            Self::Named(axis) => {
                (!matches!(axis.family(), Family::Symmetric | Family::Alternating)).then_some(1)
            }
            Self::Plane(_) => Some(2),
            Self::Product(axes, _) => axes.iter().map(Self::dimension).sum(),
            Self::Subsets(base, _) | Self::Tuples(base, _) | Self::Arcs(base) => base.dimension(),
            Self::Hypercube(n) => Some(size(*n)),
            Self::Shape(shape) => shape.frame.dimension,
            _ => None,
        }
    }

    /// `None` if orientation means nothing here.
    pub(crate) fn signed_generators(&self) -> Result<Option<Signed>, Error> {
        self.dimension().map(|_| self.signed()).transpose()
    }

    fn signed(&self) -> Result<Signed, Error> {
        let degree = size(self.degree()?);
        let only = |group: PermGroup| {
            group.generators().first().cloned().unwrap_or(Perm::identity(degree))
        };
        let alone = |g: Perm| PermGroup::new(g.degree(), [g]);
        Ok(match self {
            Self::Named(axis) => {
                let turn = self.rings()[0].then(|| PermGroup::cyclic(degree)).transpose()?;
                let flips = matches!(axis.family(), Family::Dihedral | Family::Reversal);
                let flip = flips.then(|| PermGroup::reversal(degree)).transpose()?;
                turn.map(|g| (only(g), false))
                    .into_iter()
                    .chain(flip.map(|g| (only(g), true)))
                    .collect()
            }
            Self::Plane(plane) => plane.signed_generators(&[])?,
            Self::Product(axes, interchangeable) => {
                let still: Vec<PermGroup> = axes
                    .iter()
                    .map(|axis| Ok::<_, Error>(PermGroup::trivial(size(axis.degree()?))?))
                    .try_collect()?;
                let mut signed = Signed::new();
                for (place, axis) in axes.iter().enumerate() {
                    for (g, is_mirror) in axis.signed()? {
                        let mut groups = still.clone();
                        groups[place] = alone(g)?;
                        signed.push((only(PermGroup::product(&groups, &[])?), is_mirror));
                    }
                }
                for (&a, &b) in interchangeable.iter().flat_map(|list| list.iter().tuple_windows())
                {
                    let is_mirror = axes[a].dimension().is_some_and(|dimension| dimension % 2 == 1);
                    signed.push((only(PermGroup::product(&still, &[vec![a, b]])?), is_mirror));
                }
                signed
            }
            Self::Subsets(base, _) | Self::Tuples(base, _) | Self::Arcs(base) => {
                let induced =
                    |(g, is_mirror)| Ok::<_, Error>((only(self.induced(&alone(g)?)?), is_mirror));
                base.signed()?.into_iter().map(induced).try_collect()?
            }
            Self::Shape(shape) => shape.symmetries.clone(),
            // Each of a hypercube's generators reverses one axis or trades two.
            _ => self.generators()?.generators().iter().map(|g| (g.clone(), true)).collect(),
        })
    }
}
