//! Permutation groups given by generators.

use std::collections::BTreeMap;
use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use crate::chain::{Chain, RandomElements};
use crate::error::{ELEMENTS, checked_degree};
use crate::objects::Objects;
use crate::partition::orbit_numbers;
use crate::{CycleType, Error, Perm, walk};

type Parents<T> = FxHashMap<T, Option<(usize, usize)>>;

/// A group of permutations of `0..degree`. Clones are cheap.
///
/// The first question that needs it builds a stabiliser chain, in time that grows as the square
/// of the degree. Such questions fail only if the chain passes its limit or the job is cancelled.
#[derive(Clone, Debug)]
pub struct PermGroup {
    degree: usize,
    generators: Arc<[Perm]>,
    /// The order, where the group's construction proves it.
    known_order: Option<BigUint>,
    chain: Arc<OnceLock<Chain>>,
    recipe: Option<Arc<Recipe>>,
}

/// How a group was built from others, which serves groups too large to go through.
#[derive(Debug)]
pub enum Recipe {
    /// As by [`PermGroup::sum`].
    Sum(PermGroup, PermGroup),
    /// As by [`PermGroup::product`], with every axis in one list and the axes of a list alike.
    Product(Vec<PermGroup>, Vec<Vec<usize>>),
    /// As by [`PermGroup::wreath`].
    Wreath(PermGroup, PermGroup),
    /// A faithful action on other objects.
    Induced(PermGroup, Objects),
}

impl PermGroup {
    /// The group that `generators` generate. Fails if one of them has another degree.
    pub fn new(degree: usize, generators: impl IntoIterator<Item = Perm>) -> Result<Self, Error> {
        checked_degree(degree as u128, 1)?;
        let mut moving = Vec::new();
        for generator in generators {
            if generator.degree() != degree {
                return Err(Error::DegreeMismatch { expected: degree, found: generator.degree() });
            }
            checked_degree(degree as u128, moving.len() + 1)?;
            moving.extend((!generator.is_identity()).then_some(generator));
        }
        Ok(Self {
            degree,
            generators: moving.into(),
            known_order: None,
            chain: Arc::default(),
            recipe: None,
        })
    }

    /// The same group, with its order taken on trust. That spares the proof of the stabiliser
    /// chain; but if the order is too small, later answers may be wrong.
    pub fn assume_order(self, order: BigUint) -> Self {
        self.with_known_order(Some(order))
    }

    pub(crate) fn with_known_order(self, known_order: Option<BigUint>) -> Self {
        Self {
            known_order: if self.generators.is_empty() { Some(1u32.into()) } else { known_order },
            ..self
        }
    }

    pub(crate) fn with_recipe(self, recipe: impl Into<Option<Recipe>>) -> Self {
        Self { recipe: recipe.into().map(Arc::new), ..self }
    }

    /// How the group was built, if it was.
    #[doc(hidden)]
    pub fn recipe(&self) -> Option<&Recipe> {
        self.recipe.as_deref()
    }

    /// What is left of a permutation after dividing it by the element that agrees with it on a
    /// base. Each base point is the first that some element moves.
    #[doc(hidden)]
    pub fn residue(&self, perm: Perm) -> Result<Perm, Error> {
        Ok(self.chain()?.residue(perm))
    }

    /// The order, if it can be had without a new proof.
    pub(crate) fn known_order(&self) -> Option<BigUint> {
        let of_one = || Some(self.generators.iter().exactly_one().ok()?.order());
        self.known_order.clone().or_else(|| self.chain.get().map(Chain::order)).or_else(of_one)
    }

    /// The number of points, moved or not.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The generators, without any identity.
    pub fn generators(&self) -> &[Perm] {
        &self.generators
    }

    pub(crate) fn chain(&self) -> Result<&Chain, Error> {
        if let Some(chain) = self.chain.get() {
            return Ok(chain);
        }
        let chain = match &self.known_order() {
            Some(order) => {
                let mut random = RandomElements::new(self.generators.iter());
                Chain::from_members(self.degree, order, || random.draw().clone())?
            }
            None => Chain::generate(self.degree, &self.generators)?,
        };
        Ok(self.chain.get_or_init(|| chain))
    }

    /// The number of elements.
    pub fn order(&self) -> Result<BigUint, Error> {
        match self.known_order().or_else(|| self.giant_order()) {
            Some(order) => Ok(order),
            None => Ok(self.chain()?.order()),
        }
    }

    /// Whether `perm` is an element.
    pub fn contains(&self, perm: &Perm) -> Result<bool, Error> {
        Ok(self.chain()?.contains(perm))
    }

    /// The orbits on points, each in rising order, by their least points.
    pub fn orbits(&self) -> Vec<Vec<usize>> {
        let mut orbits: Vec<Vec<usize>> = Vec::new();
        for (point, orbit) in orbit_numbers(self.degree, self.generators()).into_iter().enumerate()
        {
            orbits.resize_with(orbits.len().max(orbit as usize + 1), Vec::new);
            orbits[orbit as usize].push(point);
        }
        orbits
    }

    /// The elements, numbered but not stored. Fails if they cannot be numbered by a `usize`.
    pub fn elements(&self) -> Result<Elements, Error> {
        let chain = self.chain()?.clone();
        ELEMENTS.check(chain.order())?;
        let len = chain.order().to_usize().unwrap_or(usize::MAX);
        Ok(Elements { chain, len })
    }

    /// A uniform element, if `below(n)` is uniform on `0..n`.
    pub fn random_element(&self, mut below: impl FnMut(usize) -> usize) -> Result<Perm, Error> {
        Ok(self.chain()?.element(|size| below(size) % size))
    }

    /// How many elements have each cycle type, without listing the elements.
    pub fn cycle_types(&self) -> Result<BTreeMap<CycleType, BigUint>, Error> {
        Ok(self.classes(Perm::cycle_type)?.into_iter().map(|(key, _, size)| (key, size)).collect())
    }

    /// Sorts the group by `key`: gives each key with an element that has it and a weight.
    ///
    /// Each element is counted under the key of one of its conjugates, so the weights sum to the
    /// order. Where conjugates share a key, the weight is the number of elements with that key.
    pub fn classes<K: Ord + Hash + Send>(
        &self,
        key: impl Fn(&Perm) -> K + Sync,
    ) -> Result<Vec<(K, Perm, BigUint)>, Error> {
        walk::classes(self.chain()?, &key)
    }

    /// The orbit of `start` under an action of the group.
    pub fn orbit<T: Clone + Eq + Hash>(
        &self,
        start: T,
        act: impl Fn(&T, &Perm) -> T,
    ) -> Result<Vec<T>, Error> {
        Ok(self.explore(start, &act)?.0)
    }

    /// An orbit, and for each of its members the earlier member and the generator that led to it.
    fn explore<T: Clone + Eq + Hash>(
        &self,
        start: T,
        act: &impl Fn(&T, &Perm) -> T,
    ) -> Result<(Vec<T>, Parents<T>), Error> {
        let mut orbit = vec![start.clone()];
        let mut parents = Parents::from_iter([(start, None)]);
        let mut next = 0;
        while next < orbit.len() {
            work::checkpoint()?;
            for (number, generator) in self.generators.iter().enumerate() {
                let image = act(&orbit[next], generator);
                parents.entry(image.clone()).or_insert_with(|| {
                    orbit.push(image);
                    Some((next, number))
                });
            }
            next += 1;
        }
        Ok((orbit, parents))
    }

    /// The stabiliser of `start` under an action of the group. It holds the orbit in memory.
    pub fn stabiliser<T: Clone + Eq + Hash>(
        &self,
        start: T,
        act: impl Fn(&T, &Perm) -> T,
    ) -> Result<Self, Error> {
        let (orbit, parents) = self.explore(start, &act)?;
        if orbit.len() == 1 {
            return Ok(self.clone());
        }
        let inverses: Vec<Perm> = self.generators.iter().map(Perm::inverse).collect();
        let order = self.order()? / orbit.len();
        let mut random = RandomElements::new(self.generators.iter());
        let chain = Chain::from_members(self.degree, &order, || {
            let mut perm = random.draw().clone();
            let mut reached = &act(&orbit[0], &perm);
            while let Some(&Some((parent, generator))) = parents.get(reached) {
                perm.append(&inverses[generator]);
                reached = &orbit[parent];
            }
            perm
        })?;
        let generators = chain.generators_from(0).into_iter().map(Arc::unwrap_or_clone);
        Ok(Self::new(self.degree, generators)?.with_known_order(Some(order)))
    }
}

/// The elements of a group, numbered from 0, the identity.
#[derive(Clone, Debug)]
pub struct Elements {
    chain: Chain,
    len: usize,
}

impl Elements {
    /// The number of elements.
    pub fn order(&self) -> usize {
        self.len
    }

    /// The element with this number, taken modulo the order.
    pub fn get(&self, number: usize) -> Perm {
        self.chain.numbered_element(number)
    }

    /// Every element once.
    pub fn iter(&self) -> impl Iterator<Item = Perm> + '_ {
        (0..self.len).map(|number| self.get(number))
    }

    /// Points whose images tell the elements apart.
    pub(crate) fn base(&self) -> Vec<usize> {
        self.chain.trees().map(|tree| tree.root()).collect()
    }

    /// The number of the element that has these images of the base, which are used up.
    pub(crate) fn number_of(&self, images: &mut [u32]) -> usize {
        self.chain.number_of(images).expect("products of elements are elements")
    }

    /// Where one element sends one point, in time that does not grow with the degree.
    #[doc(hidden)]
    pub fn image(&self, mut number: usize, point: usize) -> usize {
        self.chain.trees().rev().fold(point, |point, tree| {
            let node = number % tree.len();
            number /= tree.len();
            tree.descend_point(point, node)
        })
    }

    /// The image of one point under every element, in time proportional to the order.
    pub fn images(&self, point: usize) -> Vec<u32> {
        self.chain.images(point)
    }
}
