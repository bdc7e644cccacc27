//! Colourings whose orbits are uniform, after Dixon and Wilf: choose a symmetry in proportion to
//! the colourings that it fixes, then one of those colourings.

mod fixed;

use num_bigint::BigUint;
use num_traits::Zero;
use perm::Perm;
use rand::rngs::ChaCha8Rng;
use rand::{Rng, RngExt, SeedableRng};

use crate::{Action, Error, Selection};
use fixed::{Kind, Symmetry};

/// Draws colourings so that every orbit is exactly as likely as every other.
///
/// The colouring drawn is some member of its orbit, not the least.
#[derive(Debug)]
pub struct Sampler {
    action: Action,
    selection: Selection,
    /// Burnside's sum.
    total: BigUint,
    identity: Symmetry,
    /// The identity's part of that sum.
    colourings: BigUint,
    /// The other kinds of symmetry with the running sum, once a draw has needed them.
    kinds: Vec<(Kind, BigUint)>,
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
        if !selection.is_possible(action.degree() as u64, action.colours() as u64)?
            || orbits.is_zero()
        {
            return Err(Error::NoColourings);
        }
        let action = selection
            .content()
            .map_or_else(|| Ok(action.clone()), |content| action.keeping(content))?;
        let identity = Symmetry::new(action.parts(&Perm::identity(action.group().degree())));
        let (total, colourings) =
            (orbits * action.group().order()?, identity.kind(selection).count(selection)?);
        if colourings > total {
            return Err(Error::NotAGroup);
        }
        let rng = ChaCha8Rng::seed_from_u64(seed);
        Ok(Self {
            action,
            selection: selection.clone(),
            total,
            identity,
            colourings,
            kinds: Vec::new(),
            rng,
        })
    }

    /// The colour of each cell, from a uniform orbit.
    pub fn draw(&mut self) -> Result<Vec<usize>, Error> {
        let ticket = below(&self.total, &mut self.rng);
        if ticket < self.colourings {
            return self.draw_colouring();
        }
        if self.kinds.is_empty() {
            self.kinds = self.tally_kinds()?;
        }
        let (kind, _) = &self.kinds[self.kinds.partition_point(|(_, running)| *running <= ticket)];
        // Symmetries of one kind fix equally many colourings, but not of the same orbits. So the
        // symmetry must be uniform within its kind.
        loop {
            work::checkpoint()?;
            let element = self
                .action
                .group()
                .random_element(|n| self.rng.random_range(0..n as u64) as usize)?;
            let symmetry = Symmetry::new(self.action.parts(&element));
            if symmetry.kind(&self.selection) == *kind {
                return symmetry.draw(&self.selection, &mut self.rng);
            }
        }
    }

    /// The colour of each cell, uniform over the colourings rather than the orbits.
    pub fn draw_colouring(&mut self) -> Result<Vec<usize>, Error> {
        self.identity.draw(&self.selection, &mut self.rng)
    }

    fn tally_kinds(&self) -> Result<Vec<(Kind, BigUint)>, Error> {
        let kind_of =
            |element: &Perm| Symmetry::new(self.action.parts(element)).kind(&self.selection);
        let (mut kinds, mut running) = (Vec::new(), self.colourings.clone());
        for (kind, element, size) in self.action.group().classes(kind_of)? {
            if !element.is_identity() {
                running += kind.count(&self.selection)? * size;
                kinds.push((kind, running.clone()));
            }
        }
        if running == self.total { Ok(kinds) } else { Err(Error::NotAGroup) }
    }
}

/// A uniform number below a positive bound, by rejection.
fn below(bound: &BigUint, rng: &mut ChaCha8Rng) -> BigUint {
    let words = bound.bits().div_ceil(32);
    loop {
        let number = BigUint::new((0..words).map(|_| rng.next_u32()).collect())
            >> (32 * words - bound.bits());
        if number < *bound {
            return number;
        }
    }
}
