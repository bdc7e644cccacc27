//! A group as weighted classes, each with a representative on demand.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::{One, ToPrimitive};

use crate::error::{CLASS_IMAGES, CLASSES};
use crate::structure::factorial;
use crate::{CyclicSubgroups, Error, Partition, Perm, PermGroup, Recipe};

/// Up to this order, numbering the elements is quicker than following a recipe, and merges more.
const SMALL_ORDER: u32 = 50_000;
/// Up to this order, numbering them leaves far fewer classes than the coset walk does.
const NUMBERED_ORDER: u32 = 300_000;

type Class = (Perm, BigUint);

/// Elements that stand for a whole group, from the identity on.
///
/// A representative of weight w stands for w elements that are conjugate to it, or that generate
/// a conjugate of its cyclic subgroup. So all of them fix equally many colourings, of the same
/// orbits.
#[derive(Clone)]
pub struct Classes {
    len: usize,
    class: Arc<dyn Fn(usize) -> Class + Send + Sync + UnwindSafe + RefUnwindSafe>,
}

impl std::fmt::Debug for Classes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} classes", self.len)
    }
}

impl Classes {
    /// For symmetric groups and constructions on them, the time follows the number of classes.
    pub fn new(group: &PermGroup) -> Result<Self, Error> {
        let order = group.order()?;
        if order > SMALL_ORDER.into()
            && let Some(classes) = Self::by_structure(group)?
        {
            return Ok(classes);
        }
        if order > NUMBERED_ORDER.into() {
            return Self::by_walk(group);
        }
        let cyclic = CyclicSubgroups::new(group)?;
        let mut conjugates = Partition::new(cyclic.generators.len());
        for conjugation in &cyclic.conjugations {
            conjugation
                .iter()
                .enumerate()
                .for_each(|(from, &to)| _ = conjugates.join(from, to as usize));
        }
        let classes = conjugates
            .parts()
            .iter()
            .map(|part| (cyclic.generators[part[0]], cyclic.weights[part[0]] * part.len()))
            .collect_vec();
        Self::of(classes.len(), move |number| {
            (cyclic.elements.get(classes[number].0), classes[number].1.into())
        })
    }

    /// How many there are.
    pub fn count(&self) -> usize {
        self.len
    }

    /// A representative and its weight. Panics if there is no such class.
    pub fn get(&self, number: usize) -> Class {
        (self.class)(number)
    }

    fn of(
        len: usize,
        class: impl Fn(usize) -> Class + Send + Sync + UnwindSafe + RefUnwindSafe + 'static,
    ) -> Result<Self, Error> {
        CLASSES.check(len)?;
        Ok(Self { len, class: Arc::new(class) })
    }

    /// As a part of a construction, a class must hold only conjugates.
    fn of_conjugates(group: &PermGroup) -> Result<Self, Error> {
        Self::by_structure(group)?.map_or_else(|| Self::by_walk(group), Ok)
    }

    fn by_walk(group: &PermGroup) -> Result<Self, Error> {
        // The walk keeps about one element for each orbit of a point's stabiliser.
        if let Some(order) =
            group.order()?.to_usize().filter(|&order| order / group.degree().max(1) < 64)
        {
            CLASS_IMAGES.check(order.min(4 * group.degree()) * group.degree())?;
        }
        let classes = group.classes(Perm::clone)?;
        Self::of(classes.len(), move |number| {
            (classes[number].1.clone(), classes[number].2.clone())
        })
    }

    /// One class of each part, in every way.
    fn joined(
        parts: Vec<Self>,
        join: impl Fn(Vec<Perm>) -> Perm + Send + Sync + UnwindSafe + RefUnwindSafe + 'static,
    ) -> Result<Self, Error> {
        let len = parts.iter().fold(1usize, |len, part| len.saturating_mul(part.len));
        Self::of(len, move |mut number| {
            let choose = |part: &Self| {
                let class = part.get(number % part.len);
                number /= part.len;
                class
            };
            let (perms, weights): (_, Vec<BigUint>) = parts.iter().map(choose).unzip();
            (join(perms), weights.iter().product())
        })
    }

    fn by_structure(group: &PermGroup) -> Result<Option<Self>, Error> {
        let (degree, point) = (group.degree(), PermGroup::trivial(1)?);
        if group.is_young()? {
            let orbits = group.orbits().into_iter().filter(|orbit| orbit.len() > 1).collect_vec();
            let parts =
                orbits.iter().map(|orbit| Self::of_copies(&point, orbit.len())).try_collect()?;
            return Self::joined(parts, move |perms| {
                let mut images = (0..degree).collect_vec();
                for (orbit, perm) in orbits.iter().zip(perms) {
                    orbit.iter().zip(perm.iter()).for_each(|(&from, to)| images[from] = orbit[to]);
                }
                Perm::trusted(images)
            })
            .map(Some);
        }
        let order = group.order()?;
        if order.bits() > degree as u64 && order * 2u32 == factorial(degree) {
            return Self::alternating(degree).map(Some);
        }
        Ok(Some(match group.recipe() {
            Some(Recipe::Sum(left, right)) => Self::joined(
                vec![Self::of_conjugates(left)?, Self::of_conjugates(right)?],
                |perms| perms[0].beside(&perms[1]),
            )?,
            Some(&Recipe::Induced(ref base, objects)) => {
                Self::joined(vec![Self::of_conjugates(base)?], move |perms| {
                    objects.induce(&perms[0])
                })?
            }
            Some(Recipe::Wreath(inner, outer)) if outer.is_symmetric()? => {
                Self::of_copies(inner, outer.degree())?
            }
            Some(Recipe::Product(axes, lists)) => Self::of_product(axes, lists)?,
            _ => return Ok(None),
        }))
    }

    fn of_product(axes: &[PermGroup], lists: &[Vec<usize>]) -> Result<Self, Error> {
        let sides = axes.iter().map(PermGroup::degree).collect_vec();
        // Axes of one point trade places without moving a cell.
        let lists = lists.iter().filter(|list| sides[list[0]] > 1).cloned().collect_vec();
        let parts =
            lists.iter().map(|list| Self::of_copies(&axes[list[0]], list.len())).try_collect()?;
        Self::joined(parts, move |perms| {
            let mut images = vec![0];
            for (axis, &side) in sides.iter().enumerate() {
                let found = lists.iter().zip(&perms).find_map(|(list, perm)| {
                    Some((list, perm, list.iter().position(|&own| own == axis)?))
                });
                let Some((list, perm, copy)) = found else { continue };
                let stride: usize =
                    sides[list[perm.image(copy * side) / side] + 1..].iter().product();
                let steps = (0..side).map(|point| perm.image(copy * side + point) % side * stride);
                images = images
                    .iter()
                    .cartesian_product(steps)
                    .map(|(start, step)| start + step)
                    .collect();
            }
            Perm::trusted(images)
        })
    }

    /// The wreath product of `inner` with all permutations of so many copies. A class is a set of
    /// cycles of copies, each with the class of `inner` that a full round of it applies.
    fn of_copies(inner: &PermGroup, copies: usize) -> Result<Self, Error> {
        let (own, side, order) = (Self::of_conjugates(inner)?, inner.degree(), inner.order()?);
        if copies == 1 {
            return Ok(own);
        }
        // The number of ways to finish, by the copies left and the kinds of cycle allowed.
        let kinds = copies.saturating_mul(own.len);
        CLASSES.check(kinds.saturating_mul(copies))?;
        let mut ways = vec![(0..=copies).map(|left| usize::from(left == 0)).collect_vec()];
        for kind in 0..kinds {
            let mut more = ways[kind].clone();
            for left in 1 + kind / own.len..=copies {
                more[left] = more[left].saturating_add(more[left - 1 - kind / own.len]);
            }
            ways.push(more);
        }
        let all_orders = factorial(copies);
        Self::of(ways[kinds][copies], move |mut number| {
            let (mut images, mut kind, mut left, mut repeats) = (Vec::new(), kinds, copies, 0);
            let (mut weight, mut centraliser) = (all_orders.clone(), BigUint::one());
            while left > 0 {
                if number < ways[kind - 1][left] {
                    (kind, repeats) = (kind - 1, 0);
                    continue;
                }
                number -= ways[kind - 1][left];
                let (length, (round, elements)) =
                    (1 + (kind - 1) / own.len, own.get((kind - 1) % own.len));
                let first = images.len();
                images.extend(
                    (first + side..first + length * side)
                        .chain(round.iter().map(|point| first + point)),
                );
                (left, repeats) = (left - length, repeats + 1);
                weight *= order.pow(length as u32 - 1) * elements;
                centraliser *= length * repeats;
            }
            (Perm::trusted(images), weight / centraliser)
        })
    }

    /// The even classes of the symmetric group. Some split in two, so each is taken by halves.
    fn alternating(degree: usize) -> Result<Self, Error> {
        let all = Self::of_copies(&PermGroup::trivial(1)?, degree)?;
        let swap = Perm::from_cycles(degree, [[0, 1]])?;
        let mut even = Vec::new();
        for number in 0..all.len {
            work::checkpoint()?;
            let cycles = all.get(number).0.cycle_type();
            let splits =
                cycles.cycles().iter().all(|&(length, count)| length % 2 == 1 && count == 1);
            let halves: &[_] = if splits { &[Some(false), Some(true)] } else { &[None] };
            even.extend(halves.iter().filter(|_| cycles.is_even()).map(|&half| (number, half)));
        }
        Self::of(even.len(), move |number| match (all.get(even[number].0), even[number].1) {
            (class, None) => class,
            ((perm, weight), Some(false)) => (perm, weight >> 1),
            ((perm, weight), Some(true)) => (swap.then(&perm).then(&swap), weight >> 1),
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn every_source_gives_each_conjugacy_class_its_size() {
        let symmetric = |n| PermGroup::symmetric(n).unwrap();
        let ring = |n| PermGroup::cyclic(n).unwrap();
        for group in [
            PermGroup::young(7, &[vec![0, 2, 4], vec![1, 6]]).unwrap(),
            PermGroup::alternating(6).unwrap(),
            symmetric(5).on_subsets(2).unwrap().sum(&ring(3)).unwrap(),
            ring(3).wreath(&symmetric(3)).unwrap(),
            PermGroup::product(&[ring(3), symmetric(2), ring(1), ring(3)], &[vec![0, 3]]).unwrap(),
        ] {
            let least = |perm: Perm| {
                group.orbit(perm, |g, by| by.inverse().then(g).then(by)).unwrap().into_iter().min()
            };
            let mut sizes = BTreeMap::<_, BigUint>::new();
            let classes = Classes::by_structure(&group).unwrap().unwrap();
            assert!(classes.get(0).0.is_identity());
            for (perm, weight) in (0..classes.count()).map(|number| classes.get(number)) {
                *sizes.entry(least(perm)).or_default() += weight;
            }
            let plain = group.elements().unwrap().iter().map(least).counts();
            assert_eq!(
                sizes,
                plain.into_iter().map(|(class, size)| (class, size.into())).collect()
            );

            let (classes, mut types) =
                (Classes::new(&group).unwrap(), BTreeMap::<_, BigUint>::new());
            for (perm, weight) in (0..classes.count()).map(|number| classes.get(number)) {
                *types.entry(perm.cycle_type()).or_default() += weight;
            }
            assert_eq!(types, group.cycle_types().unwrap());
        }
    }
}
