//! Colourings whose orbits are uniform, after Dixon and Wilf: choose a symmetry in proportion to
//! the colourings that it fixes, then one of those colourings.

pub(crate) mod chance;
mod fixed;

use num_bigint::BigUint;
use num_traits::Zero;
use perm::Perm;
use rand::SeedableRng;
use rand::rngs::ChaCha8Rng;
use rustc_hash::FxHashMap;

use crate::fixed::Drawer;
use crate::problem::Problem;
use crate::{Action, Error, Selection};
use chance::below;
use fixed::{Kind, Symmetry};

/// Tables for drawing under rules are dropped once they pass this many bytes.
const KEPT_BYTES: usize = 200 << 20;

/// Draws colourings so that every orbit is exactly as likely as every other.
///
/// The colouring drawn is some member of its orbit, not the least.
#[derive(Debug)]
pub struct Sampler {
    problem: Problem,
    /// Burnside's sum.
    total: BigUint,
    /// That sum up to each class, as far as a draw has needed it. The identity's is the first.
    running: Vec<BigUint>,
    by_kind: FxHashMap<Kind, BigUint>,
    drawers: FxHashMap<Vec<Perm>, Drawer>,
    rng: ChaCha8Rng,
}

impl Sampler {
    /// A sampler of the `orbits` orbits of `action` that `selection` leaves.
    ///
    /// Knowing their number spares large arrays the tally of the group: the identity is chosen
    /// nearly always. Fails if there are none; a wrong number is an error when a draw reveals it.
    pub fn new(
        action: &Action,
        selection: &Selection,
        orbits: &BigUint,
        seed: u64,
    ) -> Result<Self, Error> {
        Self::of(&Problem::new(action, selection.clone().into())?, orbits, seed)
    }

    /// As [`new`](Self::new), under rules too. The only condition that it meets is that some
    /// mirror fixes the array: the mirrors then weigh double, and the others nothing.
    #[doc(hidden)]
    pub fn of(problem: &Problem, orbits: &BigUint, seed: u64) -> Result<Self, Error> {
        let action = problem.keeping();
        let is_possible = problem
            .filter()
            .selection
            .is_possible(action.degree() as u64, action.colours() as u64)?;
        if !is_possible || orbits.is_zero() {
            return Err(Error::NoColourings);
        }
        let total = orbits * action.group().order()?;
        let (running, by_kind, drawers) = Default::default();
        let mut sampler = Self {
            problem: problem.clone(),
            total,
            running,
            by_kind,
            drawers,
            rng: ChaCha8Rng::seed_from_u64(seed),
        };
        sampler.add_class(sampler.identity(), 1u32.into())?;
        Ok(sampler)
    }

    fn identity(&self) -> Perm {
        Perm::identity(self.problem.keeping().group().degree())
    }

    fn add_class(&mut self, element: Perm, size: BigUint) -> Result<(), Error> {
        let filter = self.problem.filter();
        let weight = filter.condition.weight(&element)?.unsigned_abs();
        let fixed = if weight == 0 {
            BigUint::zero()
        } else if filter.rules.is_empty() {
            let kind =
                Symmetry::new(self.problem.keeping().parts(&element)).kind(&filter.selection);
            let fixed = self
                .by_kind
                .get(&kind)
                .cloned()
                .map_or_else(|| kind.count(&filter.selection), Ok)?;
            self.by_kind.entry(kind).or_insert(fixed).clone()
        } else {
            self.problem.fixed(&[element], &filter.selection)?
        };
        let running = self.running.last().cloned().unwrap_or_default() + fixed * size * weight;
        if running > self.total {
            return Err(Error::NotAGroup);
        }
        self.running.push(running);
        Ok(())
    }

    /// The colour of each cell, from a uniform orbit.
    pub fn draw(&mut self) -> Result<Vec<usize>, Error> {
        let ticket = below(&self.total, &mut self.rng);
        while self.running.last().is_some_and(|running| *running <= ticket) {
            work::checkpoint()?;
            let classes = self.problem.classes()?;
            let next = Some(self.running.len())
                .filter(|&next| next < classes.count())
                .ok_or(Error::NotAGroup)?;
            let (element, size) = classes.get(next);
            self.add_class(element, size)?;
        }
        match self.running.partition_point(|running| *running <= ticket) {
            0 => self.draw_colouring(),
            class => self.draw_fixed_by(&[self.problem.classes()?.get(class).0]),
        }
    }

    /// The colour of each cell, uniform over the colourings rather than the orbits.
    pub fn draw_colouring(&mut self) -> Result<Vec<usize>, Error> {
        self.draw_fixed_by(&[self.identity()])
    }

    /// A uniform one of the colourings that some symmetries fix. There must be one.
    #[doc(hidden)]
    pub fn draw_fixed_by(&mut self, elements: &[Perm]) -> Result<Vec<usize>, Error> {
        let (action, filter) = (self.problem.keeping(), self.problem.filter());
        if let ([only], true) = (elements, filter.rules.is_empty()) {
            return Symmetry::new(action.parts(only)).draw(&filter.selection, &mut self.rng);
        }
        if !self.drawers.contains_key(elements) {
            if self.drawers.values().map(Drawer::bytes).sum::<usize>() > KEPT_BYTES {
                self.drawers.retain(|elements, _| elements.iter().all(Perm::is_identity));
            }
            self.drawers.insert(elements.to_vec(), Drawer::new(action, elements, filter)?);
        }
        self.drawers[elements].draw(&mut self.rng)
    }
}

/// Exact random choices from a seed, for draws that need no sampler.
#[derive(Debug)]
pub struct Chance(ChaCha8Rng);

impl Chance {
    /// Its choices are independent of those of a sampler with the same seed.
    pub fn new(seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(1);
        Self(rng)
    }

    /// A uniform number below a positive bound.
    pub fn below(&mut self, bound: u64) -> u64 {
        rand::RngExt::random_range(&mut self.0, 0..bound)
    }

    /// The place of one weight, chosen in proportion to it. They must not all be 0.
    pub fn choose(&mut self, weights: &[BigUint]) -> usize {
        chance::choose(weights, &mut self.0)
    }
}
