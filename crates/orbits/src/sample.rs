//! Orbits drawn uniformly at random.

use num_bigint::BigUint;
use polya::{Sampler, Selection};

use crate::{Colour, Error, Orbit, Orbits};

/// Rejection sampling gives up after about this many symmetries have been tried in all.
const PATIENCE: usize = 1_000_000_000;

/// An endless, repeatable sequence of independent orbits, each exactly uniform.
#[derive(Debug)]
pub struct Samples {
    orbits: Orbits,
    sampler: Sampler,
    aperiodic: bool,
}

impl Orbits {
    /// Draws from the `count` orbits that `selection` leaves; see [`Sampler::new`].
    pub fn samples(
        &self,
        selection: &Selection,
        count: &BigUint,
        seed: u64,
    ) -> Result<Samples, Error> {
        Ok(Samples {
            orbits: self.clone(),
            sampler: Sampler::new(self.action(), selection, count, seed)?,
            aperiodic: false,
        })
    }
}

impl Samples {
    /// Whether to draw only arrays that no symmetry but the identity fixes.
    pub fn aperiodic(self, aperiodic: bool) -> Self {
        Self { aperiodic, ..self }
    }

    fn orbit_of(&self, colouring: Vec<usize>) -> Result<Orbit, Error> {
        self.orbits.canon(&Vec::from_iter(colouring.into_iter().map(|colour| colour as Colour)))
    }

    fn draw(&mut self) -> Result<Orbit, Error> {
        work::checkpoint()?;
        if !self.aperiodic {
            let colouring = self.sampler.draw()?;
            return self.orbit_of(colouring);
        }
        // Aperiodic orbits all have the same size, so a uniform array has a uniform orbit.
        let order = self.orbits.0.order();
        let attempts = (PATIENCE / order / self.orbits.0.degree().max(1)).clamp(100, 100_000);
        for _ in 0..attempts {
            let colouring = self.sampler.draw_colouring()?;
            let orbit = self.orbit_of(colouring)?;
            if orbit.size == order as u64 {
                return Ok(orbit);
            }
        }
        Err(Error::NoneAperiodic(attempts as u64))
    }
}

impl Iterator for Samples {
    type Item = Result<Orbit, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.draw())
    }
}
