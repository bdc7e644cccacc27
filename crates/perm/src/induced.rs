//! The named families of groups, and groups built from others, as generators.
//!
//! Each fails at once if it would pass the limit on points. An order that follows from the
//! construction is passed on, which spares the proof of the stabiliser chain.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::error::checked_degree;
use crate::structure::factorial;
use crate::{Error, Objects, Perm, PermGroup, Recipe};

/// Larger orders are not worth forming: no chain for them is within the limits.
const MAX_KNOWN_ORDER_BITS: u64 = 200_000;

impl PermGroup {
    fn from_maps(n: usize, maps: &[&dyn Fn(usize) -> usize], order: usize) -> Result<Self, Error> {
        let n = checked_degree(n as u128, maps.len())?;
        let generators = maps.iter().map(|map| Perm::trusted((0..n).map(map)));
        Ok(Self::new(n, generators.dedup())?.with_known_order(Some(order.into())))
    }

    /// No symmetry of `n` points.
    pub fn trivial(n: usize) -> Result<Self, Error> {
        Self::from_maps(n, &[], 1)
    }

    /// The reversal of a row of `n` points.
    pub fn reversal(n: usize) -> Result<Self, Error> {
        Self::from_maps(n, &[&|p| n - 1 - p], 2)
    }

    /// The rotations of a ring of `n` points.
    pub fn cyclic(n: usize) -> Result<Self, Error> {
        Self::from_maps(n, &[&|p| (p + 1) % n], n)
    }

    /// The rotations and reflections of a ring of `n` points.
    pub fn dihedral(n: usize) -> Result<Self, Error> {
        let order = if n > 2 { n.saturating_mul(2) } else { n };
        Self::from_maps(n, &[&|p| (p + 1) % n, &|p| n - 1 - p], order)
    }

    /// All permutations of `n` points.
    pub fn symmetric(n: usize) -> Result<Self, Error> {
        let swap = |p| if n > 1 && p < 2 { 1 - p } else { p };
        Ok(Self::from_maps(n, &[&|p| (p + 1) % n, &swap], 1)?.with_known_order(giant(n, 0)))
    }

    /// The even permutations of `n` points.
    pub fn alternating(n: usize) -> Result<Self, Error> {
        if n < 3 {
            return Self::trivial(n);
        }
        let first = 1 - n % 2;
        let odd_cycle = |p| {
            if p < first {
                p
            } else if p + 1 < n {
                p + 1
            } else {
                first
            }
        };
        let three_cycle = |p| if p < 3 { (p + 1) % 3 } else { p };
        Ok(Self::from_maps(n, &[&odd_cycle, &three_cycle], 1)?.with_known_order(giant(n, 1)))
    }

    /// This group and `other` side by side, on separate points.
    pub fn sum(&self, other: &Self) -> Result<Self, Error> {
        let (left, right) = (Perm::identity(self.degree()), Perm::identity(other.degree()));
        let own = self.generators().iter().map(|g| g.beside(&right));
        let generators = own.chain(other.generators().iter().map(|g| left.beside(g)));
        let order = self.known_order().zip(other.known_order()).map(|(a, b)| a * b);
        let group = Self::new(self.degree() + other.degree(), generators)?.with_known_order(order);
        Ok(group.with_recipe(Recipe::Sum(self.clone(), other.clone())))
    }

    /// One group per axis, on the cells of an array numbered row by row. The axes in each list
    /// of `interchangeable` may also trade places.
    ///
    /// Fails if such a list names an axis that is missing, repeated or of another length.
    pub fn product(axes: &[Self], interchangeable: &[Vec<usize>]) -> Result<Self, Error> {
        let cells =
            axes.iter().fold(1u128, |cells, axis| cells.saturating_mul(axis.degree() as u128));
        let cells = checked_degree(cells, 1)?;
        let lists = Perm::from_cycles(axes.len(), interchangeable)?.cycles();
        if cells == 0 {
            return Self::trivial(0);
        }
        let stride = |axis: usize| axes[axis + 1..].iter().map(Self::degree).product::<usize>();
        let mut generators = Vec::new();
        let mut order: Option<BigUint> = axes.iter().map(Self::known_order).product();
        for (place, axis) in axes.iter().enumerate() {
            let (side, step) = (axis.degree(), stride(place));
            checked_degree(cells as u128, generators.len() + axis.generators().len())?;
            generators.extend(axis.generators().iter().map(|g| {
                let at = |cell: usize| cell / step % side;
                Perm::trusted(
                    (0..cells).map(|cell| cell - at(cell) * step + g.image(at(cell)) * step),
                )
            }));
        }
        for class in interchangeable {
            for (count, (&a, &b)) in (2usize..).zip(class.iter().tuple_windows()) {
                let (side, a_step, b_step) = (axes[a].degree(), stride(a), stride(b));
                if axes[b].degree() != side {
                    return Err(Error::DegreeMismatch { expected: side, found: axes[b].degree() });
                }
                let alike = axes[a].generators() == axes[b].generators();
                order =
                    order.filter(|_| alike).map(|order| order * if side > 1 { count } else { 1 });
                generators.extend((side > 1).then(|| {
                    Perm::trusted((0..cells).map(|cell| {
                        let (i, j) = (cell / a_step % side, cell / b_step % side);
                        cell + j * a_step + i * b_step - i * a_step - j * b_step
                    }))
                }));
            }
        }
        let alike =
            lists.iter().all(|list| list.iter().map(|&axis| axes[axis].generators()).all_equal());
        let recipe = alike.then(|| Recipe::Product(axes.to_vec(), lists));
        Ok(Self::new(cells, generators)?.with_known_order(order).with_recipe(recipe))
    }

    /// A copy of this group for each point of `outer`, which permutes the copies. Each copy's
    /// points are numbered together.
    pub fn wreath(&self, outer: &Self) -> Result<Self, Error> {
        let (size, orbits) = (self.degree(), outer.orbits());
        let count = orbits.len() * self.generators().len() + outer.generators().len();
        let degree = checked_degree(size as u128 * outer.degree() as u128, count)?;
        let within = orbits.iter().cartesian_product(self.generators()).map(|(orbit, g)| {
            let image = |p| if p / size == orbit[0] { p - p % size + g.image(p % size) } else { p };
            Perm::trusted((0..degree).map(image))
        });
        let across = outer
            .generators()
            .iter()
            .map(|h| Perm::trusted((0..degree).map(|p| h.image(p / size) * size + p % size)));
        let copies = outer.degree() as u32;
        let inner = self
            .known_order()
            .filter(|o| (o.bits() - 1) * u64::from(copies) < MAX_KNOWN_ORDER_BITS);
        let order = inner.zip(outer.known_order()).map(|(inner, outer)| inner.pow(copies) * outer);
        let recipe = (size > 0).then(|| Recipe::Wreath(self.clone(), outer.clone()));
        Ok(Self::new(degree, within.chain(across))?.with_known_order(order).with_recipe(recipe))
    }

    /// The action on subsets of `r` points, in lexicographic order.
    pub fn on_subsets(&self, r: usize) -> Result<Self, Error> {
        self.induce(Objects::Subsets(r as u64))
    }

    /// The action on `r`-tuples of points, repeats allowed, in lexicographic order.
    pub fn on_tuples(&self, r: usize) -> Result<Self, Error> {
        self.induce(Objects::Tuples(r as u64))
    }

    /// The action on ordered pairs of distinct points, in lexicographic order.
    pub fn on_arcs(&self) -> Result<Self, Error> {
        self.induce(Objects::Arcs)
    }

    /// The action is faithful whenever it has two points or more.
    fn induce(&self, objects: Objects) -> Result<Self, Error> {
        let degree = checked_degree(objects.count(self.degree()), self.generators().len())?;
        if degree < 2 {
            return Self::trivial(degree);
        }
        let group = Self::new(degree, self.generators().iter().map(|g| objects.induce(g)))?;
        Ok(group
            .with_known_order(self.known_order())
            .with_recipe(Recipe::Induced(self.clone(), objects)))
    }

    /// All permutations that keep each of some disjoint sets of points.
    #[doc(hidden)]
    pub fn young(degree: usize, sets: &[Vec<usize>]) -> Result<Self, Error> {
        let sets = sets.iter().filter(|set| set.len() > 1);
        checked_degree(degree as u128, 2 * sets.clone().count())?;
        let cycles = sets.clone().flat_map(|set| [&set[..], &set[..2]]).dedup();
        let generators: Vec<_> =
            cycles.map(|cycle| Perm::from_cycles(degree, [cycle])).try_collect()?;
        let order = sets.map(|set| giant(set.len(), 0)).product();
        Ok(Self::new(degree, generators)?.with_known_order(order))
    }
}

fn giant(n: usize, halvings: u8) -> Option<BigUint> {
    (n as u64 * u64::from(n.max(1).ilog2()) < MAX_KNOWN_ORDER_BITS)
        .then(|| factorial(n) >> halvings)
}
