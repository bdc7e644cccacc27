//! The named families and the constructions, with the size of each.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::One;
use perm::{CycleType, Perm, PermGroup, Structure};

use super::{Formula, Objects, Shape};
use crate::arithmetic::{divisors_with_totients, factorial, multisets, partition_count, power};
use crate::error::{ORDER_DIGITS, POINTS, SIDE, SYMMETRIC_DEGREE};
use crate::{CycleIndex, Error};

/// Up to this many terms a construction is written out at once. Equal terms then merge, which
/// keeps the bound on later constructions tight.
const FEW_TERMS: u128 = 20_000;

impl Formula {
    fn of_types(types: impl IntoIterator<Item = (Vec<(u64, u64)>, u64)>) -> Result<Self, Error> {
        let term = |(cycles, elements): (_, u64)| Ok((CycleType::new(cycles)?, elements.into()));
        Ok(CycleIndex::new(types.into_iter().map(term).collect::<Result<Vec<_>, Error>>()?)?.into())
    }

    /// No symmetry of `n` points.
    pub fn trivial(n: u64) -> Result<Self, Error> {
        Self::of_types([(vec![(1, n)], 1)])
    }

    /// The reversal of a row of `n` points.
    pub fn reversal(n: u64) -> Result<Self, Error> {
        SIDE.check(n)?;
        Self::of_types([(vec![(1, n)], 1), (vec![(1, n % 2), (2, n / 2)], 1)])
    }

    /// The rotations of a ring of `n` points: φ(d) of them have n/d cycles of length d.
    pub fn cyclic(n: u64) -> Result<Self, Error> {
        Self::of_types(rotations(n)?)
    }

    /// The rotations and reflections of a ring of `n` points.
    pub fn dihedral(n: u64) -> Result<Self, Error> {
        let reflections = [(n % 2, n.div_ceil(2)), (2 - n % 2, n / 2)].map(|(fixed, elements)| {
            (vec![(1, fixed), (2, n.saturating_sub(fixed) / 2)], elements)
        });
        Self::of_types(rotations(n)?.chain(reflections))
    }

    /// All permutations of `n` points.
    pub fn symmetric(n: u64) -> Result<Self, Error> {
        Self::giant(n, false)
    }

    /// The even permutations of `n` points.
    pub fn alternating(n: u64) -> Result<Self, Error> {
        Self::giant(n, n >= 2)
    }

    fn giant(n: u64, even_only: bool) -> Result<Self, Error> {
        SYMMETRIC_DEGREE.check(n)?;
        let order = factorial(n) >> u8::from(even_only);
        Ok(Self::node(Shape::Symmetric { even_only }, n, order, partition_count(n, 1)))
    }

    /// The index of a group given by generators.
    ///
    /// Cyclic, symmetric and alternating groups, sums and wreath products are recognised and take
    /// their closed forms. The rest is tallied by [`PermGroup::cycle_types`].
    pub fn from_group(group: &PermGroup) -> Result<Self, Error> {
        let degree = group.degree() as u64;
        if let [only] = group.generators()
            && let Ok(order) = u64::try_from(only.order())
            && let Ok(divisors) = divisors_with_totients(order)
        {
            // The powers of order d split each cycle as the (order / d)-th power does.
            let cycles = only.cycle_type();
            let split = |power: u64| {
                cycles.cycles().iter().map(move |&(l, c)| (l / l.gcd(&power), c * l.gcd(&power)))
            };
            return Self::of_types(
                divisors.into_iter().map(|(d, phi)| (split(order / d).collect(), phi)),
            );
        }
        match group.structure()? {
            Structure::Symmetric => Self::symmetric(degree),
            Structure::Alternating => Self::alternating(degree),
            Structure::Sum(parts) => Self::sum_of_groups(&parts),
            Structure::Wreath(inner, outer) => {
                Self::from_group(&inner)?.wreath(&Self::from_group(&outer)?)
            }
            _ => Ok(CycleIndex::new(group.cycle_types()?)?.into()),
        }
    }

    /// By halves, so that many parts do not nest deeply.
    fn sum_of_groups(parts: &[PermGroup]) -> Result<Self, Error> {
        match parts.split_at(parts.len() / 2) {
            (_, []) => Self::trivial(0),
            ([], [part]) => Self::from_group(part),
            (left, right) => Self::sum_of_groups(left)?.sum(&Self::sum_of_groups(right)?),
        }
    }

    /// On fewer than two points every construction is trivial; on more, each is faithful.
    fn construct(
        shape: Shape,
        degree: u128,
        order: impl FnOnce() -> Result<BigUint, Error>,
        terms: u128,
    ) -> Result<Self, Error> {
        POINTS.check(degree)?;
        if degree < 2 {
            return Self::trivial(degree as u64);
        }
        let order = order()?;
        ORDER_DIGITS.check(order.bits() * 3 / 10)?;
        // An induced action has no more terms than its base, and may never need them.
        let merges = !matches!(shape, Shape::Induced(..));
        let formula = Self::node(shape, degree as u64, order, terms);
        if merges && terms <= FEW_TERMS && formula.coefficient_bytes() <= 16 * FEW_TERMS {
            return Ok(formula.index()?.into());
        }
        Ok(formula)
    }

    /// This group and `other` side by side, on separate points.
    pub fn sum(&self, other: &Self) -> Result<Self, Error> {
        let degree = u128::from(self.degree()) + u128::from(other.degree());
        self.pair(other, Shape::Sum(self.clone(), other.clone()), degree)
    }

    /// One group per axis, on the cells of an array. The axes in each list of `interchangeable`
    /// may also trade places, and the first of them stands for all.
    ///
    /// Fails if such a list names an axis that is missing or repeated.
    pub fn product(axes: &[Self], interchangeable: &[Vec<usize>]) -> Result<Self, Error> {
        if axes.iter().any(|axis| axis.degree() == 0) {
            return Self::trivial(0);
        }
        POINTS.check(
            axes.iter().fold(1u128, |cells, axis| cells.saturating_mul(axis.degree().into())),
        )?;
        let classes = Perm::from_cycles(axes.len(), interchangeable)?.cycles();
        let mut factors =
            classes.iter().map(|class| axes[class[0]].interchangeable_axes(class.len() as u32));
        let first = factors.next().unwrap_or_else(|| Self::trivial(1))?;
        factors.try_fold(first, |product, factor| product.times(&factor?))
    }

    fn times(&self, other: &Self) -> Result<Self, Error> {
        let degree = u128::from(self.degree()) * u128::from(other.degree());
        self.pair(other, Shape::Product(self.clone(), other.clone()), degree)
    }

    fn pair(&self, other: &Self, shape: Shape, degree: u128) -> Result<Self, Error> {
        Self::construct(
            shape,
            degree,
            || Ok(self.order() * other.order()),
            self.0.terms.saturating_mul(other.0.terms),
        )
    }

    /// This group on each of `axes` axes of an array, which may also trade places.
    fn interchangeable_axes(&self, axes: u32) -> Result<Self, Error> {
        if axes == 1 {
            return Ok(self.clone());
        }
        let degree = u128::from(self.degree()).saturating_pow(axes);
        let order = || Ok(self.order_to_the(axes.into())? * factorial(axes.into()));
        let terms = partition_count(axes.into(), self.kinds());
        Self::construct(Shape::InterchangeableAxes(self.clone(), axes), degree, order, terms)
    }

    /// A copy of this group for each point of `outer`, which permutes the copies.
    pub fn wreath(&self, outer: &Self) -> Result<Self, Error> {
        let degree = u128::from(self.degree()) * u128::from(outer.degree());
        let terms = match outer.0.shape {
            Shape::Symmetric { .. } => partition_count(outer.degree(), self.kinds()),
            _ if outer.0.terms > FEW_TERMS => u128::MAX,
            _ => {
                let choices = |cycles: &CycleType| {
                    cycles
                        .cycles()
                        .iter()
                        .map(|&(_, count)| multisets(self.kinds(), count))
                        .fold(1, u128::saturating_mul)
                };
                outer
                    .index()?
                    .terms()
                    .map(|term| choices(term.cycle_type()))
                    .fold(0, u128::saturating_add)
            }
        };
        let order = || Ok(self.order_to_the(outer.degree())? * outer.order());
        Self::construct(Shape::Wreath(self.clone(), outer.clone()), degree, order, terms)
    }

    fn kinds(&self) -> u64 {
        self.0.terms.try_into().unwrap_or(u64::MAX)
    }

    fn order_to_the(&self, exponent: u64) -> Result<BigUint, Error> {
        if !self.order().is_one() {
            ORDER_DIGITS
                .check(u128::from(self.order().bits() - 1) * u128::from(exponent) * 3 / 10)?;
        }
        Ok(power(self.order(), exponent))
    }

    /// The action on subsets of `r` points.
    pub fn on_subsets(&self, r: u64) -> Result<Self, Error> {
        let Some(complement) = self.degree().checked_sub(r) else { return Self::trivial(0) };
        self.induce(Objects::Subsets(r.min(complement)), multisets(complement + 1, r))
    }

    /// The action on `r`-tuples of points, repeats allowed.
    pub fn on_tuples(&self, r: u64) -> Result<Self, Error> {
        self.induce(Objects::Tuples(r), u128::from(self.degree()).saturating_pow(r.min(128) as u32))
    }

    /// The action on ordered pairs of distinct points.
    pub fn on_arcs(&self) -> Result<Self, Error> {
        self.induce(
            Objects::Arcs,
            u128::from(self.degree()) * u128::from(self.degree().saturating_sub(1)),
        )
    }

    fn induce(&self, objects: Objects, degree: u128) -> Result<Self, Error> {
        Self::construct(
            Shape::Induced(self.clone(), objects),
            degree,
            || Ok(self.order().clone()),
            self.0.terms,
        )
    }
}

fn rotations(n: u64) -> Result<impl Iterator<Item = (Vec<(u64, u64)>, u64)>, Error> {
    Ok(divisors_with_totients(n)?.into_iter().map(move |(d, phi)| (vec![(d, n / d)], phi)))
}
