//! One coefficient of the inventory, for an index of many terms on few cells.
//!
//! Terms that begin alike share their work, by Horner's rule: with w for 1 + t and v for 1 + t^2,
//! `a w^4 + b w^2 v + c v^2` is `(a w^2 + b v) w^2 + c v^2`. Multiplying by w or v only shifts and
//! adds, so the sum is formed modulo several words at once, in vector lanes.

use std::ops::Range;

use fearless_simd::{Level, dispatch};
use itertools::Itertools;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use perm::CycleType;

use super::multinomial_bits;
use crate::Error;

type Term = (CycleType, BigUint);
type Lanes = [u32; 8];

/// Each modulus is just under 2^31.
const BITS_PER_PASS: f64 = 8.0 * 30.9;
/// With one table for each length in a term, and each thread, that is some hundred megabytes.
const MOST_ENTRIES: f64 = 5e5;

/// A table has an entry for each number of cells of each colour but the last, which has the rest.
struct Pass {
    /// The cells of the colour that runs along a row, and of those that tell the rows apart.
    along: usize,
    across: Vec<usize>,
    degree: usize,
    moduli: Lanes,
    level: Level,
}

/// The passes for a content.
fn passes(terms: &[Term], content: &[u64]) -> usize {
    let order: BigUint = terms.iter().map(|(_, elements)| elements).sum();
    ((multinomial_bits(content) + order.bits() as f64 + 2.0) / BITS_PER_PASS) as usize + 1
}

/// Roughly the additions that [`count`] makes; `None` if its tables would be too large.
pub(super) fn steps(terms: &[Term], content: &[u64]) -> Option<f64> {
    let entries: f64 = content.iter().rev().skip(1).map(|&cells| cells as f64 + 1.0).product();
    let unshared = |((before, _), (own, _)): (&Term, &Term)| {
        let shared = before.cycles().iter().zip(own.cycles()).take_while(|(a, b)| a == b).count();
        own.cycles().iter().skip(shared + 1).map(|&(_, count)| count as f64 + 1.0).sum::<f64>()
    };
    let cycles = terms.iter().tuple_windows().map(unshared).sum::<f64>()
        + content.iter().sum::<u64>() as f64;
    (content.len() > 1 && entries <= MOST_ENTRIES)
        .then(|| cycles * entries * ((content.len() - 1) * passes(terms, content)) as f64)
}

/// The weighted colourings of a rising content that the terms fix. They must be in order.
pub(super) fn count(terms: &[Term], content: &[u64]) -> Result<BigUint, Error> {
    let mut moduli: Vec<u32> = Vec::new();
    let (mut candidates, wanted) = ((1..1u32 << 31).rev(), 8 * passes(terms, content));
    while moduli.len() < wanted {
        moduli.extend(
            candidates.find(|candidate| moduli.iter().all(|modulus| modulus.gcd(candidate) == 1)),
        );
    }
    let cells = content.iter().map(|&cells| cells as usize).collect_vec();
    let shares = terms.chunks(terms.len().div_ceil(2 * work::threads()).max(1)).collect_vec();
    let tasks = moduli.as_chunks().0.iter().copied().cartesian_product(&shares).collect_vec();
    let meter = work::Meter::start("summing over cycle types", Some(tasks.len() as u64));
    let residues = work::map(&tasks, |&(moduli, terms)| {
        let (along, across) = (cells[cells.len() - 2], cells[..cells.len() - 2].to_vec());
        let pass = Pass { along, across, degree: cells.iter().sum(), moduli, level: Level::new() };
        let sum = pass.sum(terms, 0, pass.degree, &mut Vec::new())?;
        meter.advance(1);
        Ok::<_, Error>(sum[sum.len() - 1])
    })?;
    // Garner's form of the Chinese remainder theorem.
    let (mut total, mut product) = (BigUint::zero(), BigUint::from(1u32));
    for (place, &modulus) in moduli.iter().enumerate() {
        let parts = residues[place / 8 * shares.len()..].iter().take(shares.len());
        let lacking = parts.map(|lanes| i64::from(lanes[place % 8])).sum::<i64>()
            - i64::from(residue(&total, modulus));
        let (modulus, inverse) = (
            i64::from(modulus),
            i64::from(residue(&product, modulus)).extended_gcd(&modulus.into()).x,
        );
        total += &product * (lacking % modulus * inverse).rem_euclid(modulus) as u64;
        product *= modulus as u64;
    }
    Ok(total)
}

fn residue(number: &BigUint, modulus: u32) -> u32 {
    (number % modulus).to_u32().unwrap_or(0)
}

impl Pass {
    /// The terms from their `depth`-th length on, which cover so many cells.
    fn sum(
        &self,
        terms: &[Term],
        depth: usize,
        cells: usize,
        spare: &mut Vec<Vec<Lanes>>,
    ) -> Result<Vec<Lanes>, Error> {
        work::checkpoint()?;
        if cells == 0 {
            let mut table = spare.pop().unwrap_or_default();
            table.clear();
            table.resize(
                self.across.iter().fold(self.along + 1, |entries, cells| entries * (cells + 1)),
                Lanes::default(),
            );
            let elements: BigUint = terms.iter().map(|(_, elements)| elements).sum();
            table[0] = self.moduli.map(|modulus| residue(&elements, modulus));
            return Ok(table);
        }
        let own = |term: &Term| term.0.cycles()[depth];
        let join = |sum: Option<Vec<Lanes>>, more: Vec<Lanes>, spare: &mut Vec<_>| {
            let Some(mut sum) = sum else { return more };
            dispatch!(self.level, _ => sum.iter_mut().zip(&more).for_each(|(a, b)| *a = self.add(a, b)));
            spare.push(more);
            sum
        };
        let mut total = None;
        for of_length in terms.chunk_by(|a, b| own(a).0 == own(b).0) {
            let (mut runs, mut sum) =
                (of_length.chunk_by(|a, b| own(a) == own(b)).peekable(), None);
            while let Some(run) = runs.next() {
                let (length, count) = (own(&run[0]).0 as usize, own(&run[0]).1 as usize);
                let more = self.sum(run, depth + 1, cells - length * count, spare)?;
                let mut table = join(sum, more, spare);
                for left in (runs.peek().map_or(0, |next| own(&next[0]).1 as usize)..count).rev() {
                    work::checkpoint()?;
                    dispatch!(self.level, _ => self.multiply(&mut table, length, cells - length * left));
                }
                sum = Some(table);
            }
            total = sum.map(|sum| join(total, sum, spare));
        }
        total.ok_or(Error::NotAGroup)
    }

    #[inline(always)]
    fn add(&self, a: &Lanes, b: &Lanes) -> Lanes {
        std::array::from_fn(|lane| {
            let sum = a[lane].wrapping_add(b[lane]);
            sum.min(sum.wrapping_sub(self.moduli[lane]))
        })
    }

    /// Among so many cells, the numbers of a colour that can still lead to all of its own.
    #[inline(always)]
    fn window(&self, wanted: usize, cells: usize) -> Range<usize> {
        wanted.saturating_sub(self.degree - cells)..wanted.min(cells) + 1
    }

    /// Takes in one more cycle, which makes so many cells. Entries outside the windows go stale.
    #[inline(always)]
    fn multiply(&self, table: &mut [Lanes], length: usize, cells: usize) {
        let (width, along) = (self.along + 1, self.window(self.along, cells));
        'rows: for row in (0..table.len() / width).rev() {
            let (mut rest, mut used) = (row, 0);
            for &wanted in &self.across {
                if !self.window(wanted, cells).contains(&(rest % (wanted + 1))) {
                    continue 'rows;
                }
                (rest, used) = (rest / (wanted + 1), used + rest % (wanted + 1));
            }
            let along =
                along.start..along.end.min((cells + 1).saturating_sub(used)).max(along.start);
            let (earlier, own) = table.split_at_mut(row * width);
            let own = &mut own[..along.end];
            for place in (along.start.max(length)..own.len()).rev() {
                own[place] = self.add(&own[place], &own[place.wrapping_sub(length)]);
            }
            let mut step = 1;
            for &wanted in &self.across {
                if row / step % (wanted + 1) >= length {
                    let source = &earlier[(row - step * length) * width..][along.clone()];
                    own[along.clone()]
                        .iter_mut()
                        .zip(source)
                        .for_each(|(a, b)| *a = self.add(a, b));
                }
                step *= wanted + 1;
            }
        }
    }
}
