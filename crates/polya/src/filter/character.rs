//! A homomorphism from a group to the roots of unity, given on generators.

use itertools::Itertools;
use num_integer::Integer;
use perm::{Perm, PermGroup};

use crate::Error;
use crate::arithmetic::factorise;
use crate::error::CHARACTER_ORDER;

/// A fraction of a full turn.
type Turn = (u64, u64);

/// Each generator also turns a ring of extra points by its value. So an element's value is what is
/// left of it after sifting, and the values agree if the ring makes the group no larger.
#[derive(Clone, Debug)]
pub struct Character {
    with_ring: PermGroup,
    ring: usize,
    is_consistent: bool,
}

impl Character {
    /// The values on some generators of `group`. It costs one stabiliser chain.
    pub fn new(group: &PermGroup, values: &[(Perm, Turn)]) -> Result<Self, Error> {
        let mut ring = 1u64;
        for &(_, (above, below)) in values {
            CHARACTER_ORDER.check(below / above.gcd(&below))?;
            ring = ring.lcm(&(below / above.gcd(&below)));
            CHARACTER_ORDER.check(ring)?;
        }
        let turning = |(generator, (above, below)): &(Perm, Turn)| {
            let steps = u128::from(*above) * u128::from(ring) / u128::from(*below);
            let images =
                (0..u128::from(ring)).map(|point| ((point + steps) % u128::from(ring)) as usize);
            Ok::<_, Error>(generator.beside(&Perm::from_images(images)?))
        };
        let generators: Vec<Perm> = values.iter().map(turning).try_collect()?;
        let with_ring = PermGroup::new(group.degree() + ring as usize, generators)?;
        let is_consistent = with_ring.order()? == group.order()?;
        Ok(Self { with_ring, ring: ring as usize, is_consistent })
    }

    /// The places of as few of the values as still contradict each other.
    pub fn at_odds(degree: usize, values: &[(Perm, Turn)]) -> Result<Vec<usize>, Error> {
        let mut kept = (0..values.len()).collect_vec();
        for spared in (0..values.len()).rev() {
            let rest = kept
                .iter()
                .filter(|&&place| place != spared)
                .map(|&place| values[place].clone())
                .collect_vec();
            let group =
                PermGroup::new(degree, rest.iter().map(|(generator, _)| generator.clone()))?;
            if !Self::new(&group, &rest)?.is_consistent {
                kept.retain(|&place| place != spared);
            }
        }
        Ok(kept)
    }

    /// If not, the identity has several values, as when a mirror moves no cell.
    pub fn is_consistent(&self) -> bool {
        self.is_consistent
    }

    /// The order of an element's value.
    fn order_of(&self, element: &Perm) -> Result<u64, Error> {
        let left = self.with_ring.residue(element.beside(&Perm::identity(self.ring)))?;
        Ok((self.ring / self.ring.gcd(&(left.image(element.degree()) - element.degree()))) as u64)
    }

    /// Whether an element's only value is 1.
    pub fn is_one_at(&self, element: &Perm) -> Result<bool, Error> {
        Ok(self.is_consistent && self.order_of(element)? == 1)
    }

    /// What the weights are multiplied by, to make them whole.
    pub fn scale(&self) -> u64 {
        totient(self.ring as u64)
    }

    /// The mean value over the generators of an element's cyclic group, which all fix the same
    /// colourings: μ(d)/φ(d) for a value of order d. It is scaled.
    pub fn weight(&self, element: &Perm) -> Result<i64, Error> {
        if !self.is_consistent {
            return Ok(0);
        }
        let order = self.order_of(element)?;
        let moebius: i64 = factorise(order)
            .iter()
            .map(|&(_, exponent)| if exponent > 1 { 0 } else { -1 })
            .product();
        Ok(moebius * (self.scale() / totient(order)) as i64)
    }
}

fn totient(n: u64) -> u64 {
    factorise(n).iter().fold(n, |count, &(prime, _)| count / prime * (prime - 1))
}
