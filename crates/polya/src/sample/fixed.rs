//! The colourings that one symmetry fixes where there is no rule: how many there are, and a uniform
//! one.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::One;
use perm::{CycleType, Perm};
use rand::rngs::ChaCha8Rng;

use super::chance::{self, choose, pick};
use crate::arithmetic::power;
use crate::count::colours::{covering, shares};
use crate::count::deal::{self, Share};
use crate::{Error, Selection};

/// Colourings are drawn freely this often, in the hope that one uses every colour.
const FREE_ATTEMPTS: usize = 32;

#[derive(Debug)]
pub(super) struct Symmetry {
    cells: Perm,
    colours: Perm,
}

/// What decides how many colourings a symmetry fixes. Conjugates are of one kind.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Kind {
    cells: CycleType,
    colours: CycleType,
    shares: Vec<Share>,
}

impl Kind {
    pub(super) fn count(&self, selection: &Selection) -> Result<BigUint, Error> {
        match selection.content() {
            Some(_) => deal::count(&[(self.cells.clone(), BigUint::one())], &self.shares),
            None if selection.exactly() => {
                count_covering(&self.cells, &self.colours, &self.colours)
            }
            None => count_covering(&self.cells, &self.colours, &CycleType::default()),
        }
    }
}

/// The fixed colourings that use each `required` cycle of colours.
fn count_covering(
    cells: &CycleType,
    colours: &CycleType,
    required: &CycleType,
) -> Result<BigUint, Error> {
    let mut total = BigInt::default();
    for (allowed, weight) in covering(colours, required)? {
        work::checkpoint()?;
        let choices = cells
            .cycles()
            .iter()
            .map(|&(length, count)| power(&allowed.fixed_by_power(length).into(), count));
        total += weight * BigInt::from(choices.product::<BigUint>());
    }
    total.try_into().map_err(|_| Error::NotAGroup)
}

/// A colour for the first cell of each cycle.
type Starts = Vec<(usize, usize)>;

impl Symmetry {
    pub(super) fn new((cells, colours): (Perm, Perm)) -> Self {
        Self { cells, colours }
    }

    /// The cycles of colours with their shares, smallest first.
    fn shares(&self, content: &[u64]) -> Vec<(Vec<usize>, Share)> {
        let mut shares = shares(&self.colours, content).unwrap_or_default();
        shares.sort_by_key(|&(_, share)| share);
        shares
    }

    pub(super) fn kind(&self, selection: &Selection) -> Kind {
        let shares = selection.content().into_iter().flat_map(|content| self.shares(content));
        let shares = shares.map(|(_, share)| share).collect();
        Kind { cells: self.cells.cycle_type(), colours: self.colours.cycle_type(), shares }
    }

    /// A uniform fixed colouring. There must be one.
    pub(super) fn draw(
        &self,
        selection: &Selection,
        rng: &mut ChaCha8Rng,
    ) -> Result<Vec<usize>, Error> {
        let mut firsts = BTreeMap::<u64, Vec<usize>>::new();
        for cycle in self.cells.cycles() {
            firsts.entry(cycle.len() as u64).or_default().push(cycle[0]);
        }
        let starts = match selection.content() {
            Some(content) => self.start_content(firsts, content, rng)?,
            None => self.start_any(&firsts, selection.exactly(), rng)?,
        };
        let mut colouring = vec![usize::MAX; self.cells.degree()];
        for (mut cell, mut colour) in starts {
            while colouring[cell] == usize::MAX {
                colouring[cell] = colour;
                (cell, colour) = (self.cells.image(cell), self.colours.image(colour));
            }
        }
        Ok(colouring)
    }

    fn start_content(
        &self,
        firsts: BTreeMap<u64, Vec<usize>>,
        content: &[u64],
        rng: &mut ChaCha8Rng,
    ) -> Result<Starts, Error> {
        let (colours, shares): (Vec<_>, Vec<_>) = self.shares(content).into_iter().unzip();
        let mut starts = Starts::new();
        chance::deal(firsts, &shares, rng, |first, share, rng| {
            starts.push((first, pick(&colours[share], rng)))
        })?;
        Ok(starts)
    }

    fn start_any(
        &self,
        firsts: &BTreeMap<u64, Vec<usize>>,
        exactly: bool,
        rng: &mut ChaCha8Rng,
    ) -> Result<Starts, Error> {
        let cycles = self.colours.cycles();
        let mut cycle_of = vec![0; self.colours.degree()];
        for (number, cycle) in cycles.iter().enumerate() {
            cycle.iter().for_each(|&colour| cycle_of[colour] = number);
        }
        let period = |colour: usize| cycles[cycle_of[colour]].len() as u64;
        let allowed = |length: u64| {
            (0..cycle_of.len())
                .filter(|&colour| length.is_multiple_of(period(colour)))
                .collect_vec()
        };
        for _ in 0..FREE_ATTEMPTS {
            let mut starts = Starts::new();
            for (&length, firsts) in firsts {
                let allowed = allowed(length);
                starts.extend(firsts.iter().map(|&first| (first, pick(&allowed, rng))));
            }
            if !exactly
                || starts.iter().map(|&(_, colour)| cycle_of[colour]).unique().count()
                    == cycles.len()
            {
                return Ok(starts);
            }
        }

        // Cycle by cycle, weighing each choice by the ways left to use the missing colours.
        let all = self.colours.cycle_type();
        let (mut cells, mut missing) = (self.cells.cycle_type(), all.clone());
        let (mut used, mut starts) = (vec![false; cycles.len()], Starts::new());
        for (&length, &first) in firsts
            .iter()
            .flat_map(|(length, firsts)| firsts.iter().map(move |first| (length, first)))
        {
            cells = without(&cells, length)?;
            // Colours in use are alike, and so are missing colours of one period.
            let options = allowed(length).into_iter().into_group_map_by(|&colour| {
                if used[cycle_of[colour]] { 0 } else { period(colour) }
            });
            let options = options.into_iter().sorted().collect_vec();
            let weigh = |(period, colours): &(u64, Vec<usize>)| {
                Ok(count_covering(&cells, &all, &without(&missing, *period)?)? * colours.len())
            };
            let (period, colours) = &options
                [choose(&options.iter().map(weigh).collect::<Result<Vec<_>, Error>>()?, rng)];
            let colour = pick(colours, rng);
            (used[cycle_of[colour]], missing) = (true, without(&missing, *period)?);
            starts.push((first, colour));
        }
        Ok(starts)
    }
}

/// The type with one cycle of this length fewer, if it has one.
fn without(cycles: &CycleType, length: u64) -> Result<CycleType, Error> {
    Ok(CycleType::new(
        cycles.cycles().iter().map(|&(l, count)| (l, count - u64::from(l == length))),
    )?)
}
