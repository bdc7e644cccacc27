//! Stabiliser chains by the Schreier-Sims method.
//!
//! Random elements build the chain. It is accepted only once its order equals a known order, or
//! it has been proved complete, so chance affects the time and never the result.

mod proof;

use std::sync::Arc;

use num_bigint::BigUint;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use crate::error::CHAIN;
use crate::schreier_tree::SchreierTree;
use crate::{Error, Perm};

/// So many random elements in a row must be members before the proof is attempted.
const QUIET_ROUNDS: usize = 8;

#[derive(Clone, Debug)]
struct Level {
    tree: SchreierTree,
    /// The strong generators that fix the earlier base points and move this one.
    generators: Vec<Arc<Perm>>,
}

/// A group as a product of transversals, one for each point of a base.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    degree: usize,
    levels: Vec<Arc<Level>>,
    /// Each base point is the least that its level moves.
    ordered: bool,
}

impl Chain {
    /// The chain of the group that `generators` generate.
    pub(crate) fn generate(degree: usize, generators: &[Perm]) -> Result<Self, Error> {
        let mut chain = Self { degree, levels: Vec::new(), ordered: false };
        let mut needed = Vec::new();
        for generator in generators {
            if chain.absorb(generator.clone(), 0)?.is_some() {
                needed.push(Arc::new(generator.clone()));
                chain.absorb_random_elements(&needed)?;
            }
        }
        chain.prove(&needed)?;
        Ok(chain)
    }

    fn absorb_random_elements(&mut self, generators: &[Arc<Perm>]) -> Result<(), Error> {
        let mut random = RandomElements::new(generators.iter().map(|g| &**g));
        let mut quiet = 0;
        while quiet < QUIET_ROUNDS {
            quiet = if self.absorb(random.draw().clone(), 0)?.is_some() { 0 } else { quiet + 1 };
        }
        Ok(())
    }

    /// The same group with `point` first in its base.
    pub(crate) fn with_first_point(&self, point: usize) -> Result<Self, Error> {
        let tree = SchreierTree::new(point, self.degree);
        let first = Arc::new(Level { tree, generators: Vec::new() });
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(point as u64);
        let member = || self.element(|size| rng.random_range(0..size));
        Self { degree: self.degree, levels: vec![first], ordered: false }
            .filled(&self.order(), member)
    }

    /// The same group, with each base point the least that its level moves.
    pub(crate) fn in_order(&self) -> Result<Self, Error> {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let member = || self.element(|size| rng.random_range(0..size));
        Self { degree: self.degree, levels: Vec::new(), ordered: true }
            .filled(&self.order(), member)
    }

    /// The chain of a group of known order, from a source of its random elements.
    pub(crate) fn from_members(
        degree: usize,
        order: &BigUint,
        member: impl FnMut() -> Perm,
    ) -> Result<Self, Error> {
        Self { degree, levels: Vec::new(), ordered: false }.filled(order, member)
    }

    fn filled(mut self, order: &BigUint, mut member: impl FnMut() -> Perm) -> Result<Self, Error> {
        // While the chain is short, each uniform member lengthens it with probability a half or
        // more.
        const HOPELESS: usize = 10_000;
        let mut quiet = 0;
        while self.order() < *order && quiet < HOPELESS {
            quiet = if self.absorb(member(), 0)?.is_some() { 0 } else { quiet + 1 };
        }
        if self.order() == *order { Ok(self) } else { Err(Error::WrongOrder) }
    }

    /// Divides `perm` by transversals, and returns the level where it proves to be no member.
    fn sift(&self, perm: &mut Perm, from: usize) -> Option<usize> {
        for (level, Level { tree, .. }) in self.levels.iter().map(|l| &**l).enumerate().skip(from) {
            if self.ordered && (0..tree.root()).any(|point| perm.image(point) != point) {
                return Some(level);
            }
            match tree.node(perm.image(tree.root())) {
                Some(node) => tree.ascend(perm, node),
                None => return Some(level),
            }
        }
        (!perm.is_identity()).then_some(self.levels.len())
    }

    /// Makes `perm` a member, and returns the deepest level that had to change.
    fn absorb(&mut self, mut perm: Perm, from: usize) -> Result<Option<usize>, Error> {
        work::checkpoint()?;
        let Some(changed) = self.sift(&mut perm, from) else { return Ok(None) };
        let is_new = |&root: &usize| {
            self.levels.get(changed).is_none_or(|level| self.ordered && root < level.tree.root())
        };
        if let Some(root) = perm.moved_points().next().filter(is_new) {
            let size = (self.levels.len() as u128 + 1) * self.degree as u128;
            CHAIN.check(size)?;
            let tree = SchreierTree::new(root, self.degree);
            self.levels.insert(changed, Arc::new(Level { tree, generators: Vec::new() }));
        }
        let perm = Arc::new(perm);
        for level in &mut self.levels[..=changed] {
            if !level.tree.is_closed_under(&perm) {
                Arc::make_mut(level).tree.extend(&perm);
            }
        }
        Arc::make_mut(&mut self.levels[changed]).generators.push(perm);
        Ok(Some(changed))
    }

    /// Generators of the stabiliser of the base points before `level`.
    pub(crate) fn generators_from(&self, level: usize) -> Vec<Arc<Perm>> {
        self.levels[level..].iter().flat_map(|level| level.generators.iter().cloned()).collect()
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    pub(crate) fn order(&self) -> BigUint {
        self.levels.iter().map(|level| level.tree.len()).product()
    }

    pub(crate) fn contains(&self, perm: &Perm) -> bool {
        perm.degree() == self.degree && self.sift(&mut perm.clone(), 0).is_none()
    }

    /// The orbit of the first base point. Panics if the group is trivial.
    pub(crate) fn first_tree(&self) -> &SchreierTree {
        &self.levels[0].tree
    }

    /// The stabiliser of the first base point.
    pub(crate) fn stabiliser(&self) -> Self {
        self.below(1)
    }

    /// The stabiliser of the base points before `level`.
    fn below(&self, level: usize) -> Self {
        Self { levels: self.levels[level..].to_vec(), ..*self }
    }

    pub(crate) fn trees(
        &self,
    ) -> impl DoubleEndedIterator<Item = &SchreierTree> + ExactSizeIterator {
        self.levels.iter().map(|level| &level.tree)
    }

    /// What is left of a permutation after dividing it by transversals.
    pub(crate) fn residue(&self, mut perm: Perm) -> Perm {
        self.sift(&mut perm, 0);
        perm
    }

    /// The number of the element that has these images of the base, which are used up.
    pub(crate) fn number_of(&self, images: &mut [u32]) -> Option<usize> {
        self.trees().enumerate().try_fold(0, |number, (level, tree)| {
            let node = tree.node(images[level] as usize)?;
            tree.ascend_points(&mut images[level + 1..], node);
            Some(number * tree.len() + node)
        })
    }

    /// The element for which `choose` picks a node of each tree, given its size, deepest first.
    pub(crate) fn element(&self, mut choose: impl FnMut(usize) -> usize) -> Perm {
        let mut perm = Perm::identity(self.degree);
        for level in self.levels.iter().rev() {
            level.tree.descend(&mut perm, choose(level.tree.len()));
        }
        perm
    }

    /// The element whose choices are the digits of `number`, the deepest level's lowest.
    pub(crate) fn numbered_element(&self, mut number: usize) -> Perm {
        self.element(|size| {
            let digit = number % size;
            number /= size;
            digit
        })
    }

    /// The image of `point` under each numbered element.
    pub(crate) fn images(&self, point: usize) -> Vec<u32> {
        let mut images = vec![point as u32];
        self.levels.iter().rev().for_each(|level| level.tree.spread(&mut images));
        images
    }
}

/// Nearly uniform elements of a group, by product replacement from a fixed seed.
pub(crate) struct RandomElements {
    slots: Vec<Perm>,
    product: Perm,
    rng: Xoshiro256PlusPlus,
}

impl RandomElements {
    pub(crate) fn new<'a>(generators: impl ExactSizeIterator<Item = &'a Perm> + Clone) -> Self {
        let count = generators.len().max(6);
        let slots: Vec<Perm> = generators.cycle().take(count).cloned().collect();
        let product = Perm::identity(slots.first().map_or(0, Perm::degree));
        let mut random = Self { slots, product, rng: Xoshiro256PlusPlus::seed_from_u64(0) };
        for _ in 0..4 * count {
            random.draw();
        }
        random
    }

    pub(crate) fn draw(&mut self) -> &Perm {
        let count = self.slots.len();
        if count > 0 {
            let target = self.rng.random_range(0..count);
            let source = (target + self.rng.random_range(1..count)) % count;
            self.slots[target] = self.slots[target].then(&self.slots[source]);
            self.product.append(&self.slots[target]);
        }
        &self.product
    }
}
