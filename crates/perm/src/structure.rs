//! Recognises the groups whose cycle index has a closed form, which the coset walk would crawl
//! through.

use itertools::Itertools;
use num_bigint::BigUint;

use crate::chain::RandomElements;
use crate::partition::Partition;
use crate::{Error, Perm, PermGroup};

/// Below this order the walk is quicker than a search for structure.
const WORTH_SEARCHING: u32 = 100_000;

/// With so few generators a stabiliser chain is cheap, and tells more than their form.
const FEW_GENERATORS: usize = 3;

/// What a group is, after its points are renumbered.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Structure {
    /// All permutations of the points.
    Symmetric,
    /// All even permutations of the points.
    Alternating,
    /// Independent groups on separate points.
    Sum(Vec<PermGroup>),
    /// A copy of the first group for each point of the second, which permutes the copies.
    Wreath(PermGroup, PermGroup),
    /// None of these was found.
    Other,
}

impl PermGroup {
    /// Looks for a way to build the group from smaller ones. Whatever it reports is proved.
    pub fn structure(&self) -> Result<Structure, Error> {
        if self.generators().is_empty() {
            return Ok(Structure::Other);
        }
        let supports = self.supports();
        if supports.len() > 1 {
            return supports
                .iter()
                .map(|points| self.on_points(points))
                .try_collect()
                .map(Structure::Sum);
        }
        match (self.generators().len() > FEW_GENERATORS)
            .then(|| self.as_copies())
            .transpose()?
            .flatten()
        {
            Some((inner, _)) if inner.degree() == 1 => return Ok(Structure::Symmetric),
            Some((inner, copies)) => return Ok(Structure::Wreath(inner, Self::symmetric(copies)?)),
            None => {}
        }
        let (order, orbits) = (self.order()?, self.orbits());
        if order < WORTH_SEARCHING.into() {
            return Ok(Structure::Other);
        }
        if orbits.len() > 1 {
            return self.split_off_an_orbit(&orbits, &order);
        }
        if order.bits() > self.degree() as u64 && order.clone() * 2u32 >= factorial(self.degree()) {
            return Ok(if self.is_even() { Structure::Alternating } else { Structure::Symmetric });
        }
        self.as_wreath(&order)
    }

    /// Whether the group holds every permutation that keeps its orbits.
    #[doc(hidden)]
    pub fn is_young(&self) -> Result<bool, Error> {
        let (order, orbits) = (self.order()?, self.orbits());
        let moved = (self.degree() - orbits.len()) as u64;
        Ok(order.bits() > moved
            && order == orbits.iter().map(|orbit| factorial(orbit.len())).product())
    }

    /// Whether the group holds every permutation of its points.
    #[doc(hidden)]
    pub fn is_symmetric(&self) -> Result<bool, Error> {
        Ok(self.orbits().len() <= 1 && self.is_young()?)
    }

    pub(crate) fn is_even(&self) -> bool {
        self.generators().iter().all(|generator| generator.cycle_type().is_even())
    }

    /// The order, if Jordan's theorem shows that the group holds every even permutation: it is
    /// transitive and has a cycle of prime length p, with n/2 < p < n - 2.
    pub(crate) fn giant_order(&self) -> Option<BigUint> {
        let n = self.degree() as u64;
        if n < 8 || self.orbits().len() > 1 {
            return None;
        }
        let is_witness =
            |p: u64| 2 * p > n && p < n - 2 && (2..=p.isqrt()).all(|d| !p.is_multiple_of(d));
        let mut random = RandomElements::new(self.generators().iter());
        // In a giant about one element in log2(n) has such a cycle.
        let mut tries = (0..12 * n.ilog2()).map(|_| random.draw().cycle_type());
        let found =
            tries.any(|cycles| cycles.cycles().iter().any(|&(length, _)| is_witness(length)));
        found.then(|| factorial(self.degree()) >> u8::from(self.is_even()))
    }

    /// The smallest sets of points that each generator keeps within, and then the fixed points.
    fn supports(&self) -> Vec<Vec<usize>> {
        let mut parts = Partition::new(self.degree());
        let mut moved = vec![false; self.degree()];
        for generator in self.generators() {
            for (a, b) in generator.moved_points().tuple_windows() {
                parts.join(a, b);
                (moved[a], moved[b]) = (true, true);
            }
        }
        for (a, b) in (0..self.degree()).filter(|&point| !moved[point]).tuple_windows() {
            parts.join(a, b);
        }
        parts.parts()
    }

    /// The action on a union of orbits, whose points come in rising order.
    fn on_points(&self, points: &[usize]) -> Result<Self, Error> {
        let place = |point| points.partition_point(|&p| p < point);
        let restrict = |g: &Perm| Perm::trusted(points.iter().map(|&point| place(g.image(point))));
        Self::new(points.len(), self.generators().iter().map(restrict))
    }

    fn split_off_an_orbit(
        &self,
        orbits: &[Vec<usize>],
        order: &BigUint,
    ) -> Result<Structure, Error> {
        for orbit in orbits {
            let rest = (0..self.degree()).filter(|p| orbit.binary_search(p).is_err()).collect_vec();
            let own = self.on_points(orbit)?;
            // The orbit is independent if the group can move it while all else stays still.
            let mut independent = true;
            for generator in self.generators() {
                let mut images = generator.iter().collect_vec();
                rest.iter().for_each(|&point| images[point] = point);
                independent = independent && self.contains(&Perm::trusted(images))?;
            }
            if independent {
                let rest = self.on_points(&rest)?.with_known_order(Some(order / own.order()?));
                return Ok(Structure::Sum(vec![own, rest]));
            }
        }
        Ok(Structure::Other)
    }

    /// An imprimitive group lies in the wreath product of its actions within and on the blocks,
    /// and equals it if the orders agree.
    fn as_wreath(&self, order: &BigUint) -> Result<Structure, Error> {
        let chain = self.chain()?;
        let root = chain.first_tree().root();
        let stabiliser = chain.generators_from(1).into_iter().map(|g| Perm::clone(&g));
        let stabiliser = Self::new(self.degree(), stabiliser)?;
        for partner in stabiliser.orbits().iter().map(|orbit| orbit[0]).filter(|&p| p != root) {
            work::checkpoint()?;
            let blocks = self.blocks(root, partner);
            if blocks.len() == 1 || blocks.len() as u64 >= order.bits() {
                continue;
            }
            let mut block_of = vec![0; self.degree()];
            for (number, block) in blocks.iter().enumerate() {
                block.iter().for_each(|&point| block_of[point] = number);
            }
            let on_blocks =
                |g: &Perm| Perm::trusted(blocks.iter().map(|b| block_of[g.image(b[0])]));
            let outer = Self::new(blocks.len(), self.generators().iter().map(on_blocks))?;
            let (block, tree) = (&blocks[block_of[root]], chain.first_tree());
            let movers =
                block.iter().filter_map(|&point| Some(tree.transversal(tree.node(point)?)));
            let inner =
                Self::new(self.degree(), movers.chain(stabiliser.generators().iter().cloned()))?
                    .on_points(block)?;
            if inner.order()?.pow(blocks.len() as u32) * outer.order()? == *order {
                return Ok(Structure::Wreath(inner, outer));
            }
        }
        Ok(Structure::Other)
    }

    /// The finest system of blocks that has `a` and `b` in one block.
    fn blocks(&self, a: usize, b: usize) -> Vec<Vec<usize>> {
        let mut parts = Partition::new(self.degree());
        let mut pending = vec![(a, b)];
        while let Some((a, b)) = pending.pop() {
            if parts.join(a, b) {
                pending.extend(self.generators().iter().map(|g| (g.image(a), g.image(b))));
            }
        }
        parts.parts()
    }
}

/// n!, by halves so that the factors stay balanced.
pub(crate) fn factorial(n: usize) -> BigUint {
    (2..=n).map(BigUint::from).tree_reduce(|a, b| a * b).unwrap_or(1u32.into())
}
