//! Orbits drawn uniformly at random.
//!
//! Most are drawn with no regard to their stabilisers, and drawn again if those will not do. Where
//! that would take too long, a class of stabiliser is drawn first, or the orbits are listed.

use num_bigint::BigUint;
use num_traits::{ToPrimitive, Zero};
use polya::statement::{Chance, Condition, Problem};
use polya::{Sampler, Selection};

use crate::{Colour, Error, Lumping, Orbit, Orbits};

/// So many draws are tried before another way is taken.
const PATIENCE: u64 = 2_000;
/// Up to so many orbits are sifted for those that will do.
const MOST_TO_SIFT: u64 = 2_000_000_000;

/// An endless, repeatable sequence of independent orbits, each exactly uniform.
#[derive(Debug)]
pub struct Samples {
    orbits: Orbits,
    problem: Problem,
    /// The orbits whatever their stabilisers, and a sampler of them, if a sum counts them.
    plain: Option<(BigUint, Sampler)>,
    way: Way,
    chance: Chance,
}

#[derive(Debug)]
enum Way {
    Rejection,
    /// From this sampler, which draws only arrays that a mirror fixes.
    Mirrored(Box<Sampler>),
    /// With the orbits of each class of stabiliser.
    ByClass(Vec<BigUint>),
    Listed(Box<Lumping>),
}

impl Orbits {
    /// Draws from the `count` orbits that `selection` leaves; see [`Sampler::new`]. Each draw costs
    /// about one [`canon`](Self::canon).
    pub fn samples(
        &self,
        selection: &Selection,
        count: &BigUint,
        seed: u64,
    ) -> Result<Samples, Error> {
        self.samples_of(
            &Problem::new(self.action(), selection.clone().into())?,
            Some(count.clone()),
            None,
            seed,
        )
    }

    /// Draws from a problem with this action, given its orbits whatever their stabilisers and those
    /// that a mirror fixes, where a sum counts them.
    #[doc(hidden)]
    pub fn samples_of(
        &self,
        problem: &Problem,
        all: Option<BigUint>,
        mirrored: Option<BigUint>,
        seed: u64,
    ) -> Result<Samples, Error> {
        let condition = &problem.filter().condition;
        let sampler = |condition, count: &BigUint| {
            Sampler::of(&problem.with_condition(condition), count, seed)
        };
        let plain = all
            .map(|all| sampler(Condition::default(), &all).map(|sampler| (all, sampler)))
            .transpose()?;
        let way = match mirrored {
            Some(count) => Way::Mirrored(Box::new(sampler(
                Condition { not_within: condition.not_within.clone(), ..Condition::default() },
                &count,
            )?)),
            None => Way::Rejection,
        };
        let mut samples = Samples {
            orbits: self.clone(),
            problem: problem.clone(),
            plain,
            way,
            chance: Chance::new(seed),
        };
        if samples.plain.is_none()
            || condition.max_size.is_some_and(|size| *self.order() > size.into())
        {
            samples.change_way()?;
        }
        Ok(samples)
    }
}

fn narrowed(colouring: Vec<usize>) -> Vec<Colour> {
    colouring.into_iter().map(|colour| colour as Colour).collect()
}

impl Samples {
    /// Whether to draw only arrays that no symmetry but the identity fixes.
    pub fn aperiodic(self, aperiodic: bool) -> Self {
        let problem = self
            .problem
            .with_condition(Condition { aperiodic, ..self.problem.filter().condition.clone() });
        let way = if matches!(self.way, Way::Mirrored(_)) { self.way } else { Way::Rejection };
        Self { problem, way, ..self }
    }

    /// Takes a way that never fails, if there is one.
    fn change_way(&mut self) -> Result<(), Error> {
        let all = self.plain.as_ref().map(|(all, _)| all.to_u64().unwrap_or(u64::MAX));
        if all.is_some_and(|all| all > PATIENCE * 100) {
            match self
                .problem
                .lattice()
                .and_then(|lattice| self.problem.orbits_by_class(lattice, false))
            {
                Err(error) if error.is_limit() => {}
                Ok(counts) if counts.iter().all(Zero::is_zero) => {
                    return Err(polya::Error::NoColourings.into());
                }
                counts => {
                    return counts
                        .map(|counts| self.way = Way::ByClass(counts))
                        .map_err(Error::from);
                }
            }
        }
        if all.is_some_and(|all| all > MOST_TO_SIFT)
            && self.problem.filter().condition.max_size.is_none()
        {
            return Err(Error::NoneAperiodic(PATIENCE));
        }
        let listed = Lumping::new(&self.orbits.list_of(&self.problem))?;
        if listed.is_empty() {
            return Err(polya::Error::NoColourings.into());
        }
        self.way = Way::Listed(Box::new(listed));
        Ok(())
    }

    fn draw(&mut self) -> Result<Orbit, Error> {
        let condition = &self.problem.filter().condition;
        for _ in 0..PATIENCE {
            work::checkpoint()?;
            let colouring = match (&mut self.way, &mut self.plain) {
                (Way::Listed(listed), _) => {
                    return Ok(listed.orbit(self.chance.below(listed.len() as u64) as usize));
                }
                (_, None) => break,
                (Way::Mirrored(sampler), _) => sampler.draw()?,
                // Aperiodic orbits all have the same size, so a uniform array has a uniform orbit.
                (Way::Rejection, Some((_, sampler))) if condition.aperiodic => {
                    sampler.draw_colouring()?
                }
                (Way::Rejection, Some((_, sampler))) => sampler.draw()?,
                (Way::ByClass(counts), Some((_, sampler))) => {
                    let (lattice, class) = (self.problem.lattice()?, self.chance.choose(counts));
                    let (elements, size) =
                        (lattice.spanning(class), self.orbits.order() / lattice.order(class));
                    loop {
                        work::checkpoint()?;
                        let orbit =
                            self.orbits.canon(&narrowed(sampler.draw_fixed_by(&elements)?))?;
                        if orbit.exact_size() == size {
                            return Ok(orbit);
                        }
                    }
                }
            };
            if let (orbit, true) = self.orbits.judge(&narrowed(colouring), condition)? {
                return Ok(orbit);
            }
        }
        self.change_way()?;
        self.draw()
    }
}

impl Iterator for Samples {
    type Item = Result<Orbit, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.draw())
    }
}
