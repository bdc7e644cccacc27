//! The colourings within a filter that some symmetries fix: how many there are, and a uniform one.
//!
//! The filter is restated on the symmetries' blocks, and falls into pieces. A free block has its
//! number of colours, a content is dealt out, and any other piece runs through a machine.

mod blocks;
mod draw;
mod first_cut;
mod machine;
mod order;
mod puzzle;
mod transfer;

use std::collections::BTreeMap;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::One;
use perm::Perm;
use rand::RngExt;
use rand::rngs::ChaCha8Rng;
use work::Limit;

pub use blocks::Blocks;

use crate::arithmetic::power;
use crate::count::deal::{self, Share};
use crate::filter::Filter;
use crate::sample::chance;
use crate::{Action, Error};
use draw::Walks;
use machine::Machine;
use puzzle::Puzzle;
use transfer::Layer;

/// Numbers by a key, which is empty if only their sum is wanted.
pub type Tally<N> = BTreeMap<Vec<i64>, N>;

/// From this estimate of the states on, the first cut's symmetry is worth finding.
const WORTH_DIVIDING: f64 = 1e6;
/// No cut's symmetry saves more than this factor.
const MOST_GAIN: f64 = 100.0;

/// How many the elements fix, by the sums whose weights are in `report`. The content is taken as it
/// is, with no renaming. If there is a report, only the tally's sums over renamings are right.
pub(crate) fn count(
    action: &Action,
    elements: &[Perm],
    filter: &Filter,
    report: &[Vec<i64>],
    memory: Limit,
) -> Result<Tally<BigUint>, Error> {
    let blocks = Blocks::new(action, elements);
    let Some((pieces, key)) = puzzle::pieces(&blocks, filter, action.colours(), report) else {
        return Ok(Tally::new());
    };
    let free = pieces
        .iter()
        .filter(|piece| piece.is_free())
        .map(|piece| piece.variables[0].starts.len())
        .counts();
    let mut factor: BigUint =
        free.into_iter().map(|(ways, blocks)| power(&ways.into(), blocks as u64)).product();
    let mut tally = Tally::from([(key, BigUint::one())]);
    let keeps_content =
        filter.selection.content().is_none_or(|content| {
            action.group().generators().iter().all(|g| {
                action.parts(g).1.iter().zip(content).all(|(to, cells)| content[to] == *cells)
            })
        });
    for piece in pieces.iter().filter(|piece| !piece.is_free()) {
        work::checkpoint()?;
        if let Some((shares, _)) = piece.as_content() {
            factor *= deal::count(&[(piece.cycle_type()?, BigUint::one())], &shares)?;
            continue;
        }
        let is_alone = pieces.len() == 1 || report.is_empty();
        let divides = keeps_content && is_alone && elements.iter().all(Perm::is_identity);
        let (machine, done, layer) = prepared(piece, divides.then_some(action))?;
        let own = transfer::count(&machine, done, layer, report.len(), memory)?;
        let mut product = Tally::<BigUint>::new();
        for ((key, ways), (more, own_ways)) in tally.iter().cartesian_product(&own) {
            *product.entry(key.iter().zip(more).map(|(a, b)| a + b).collect()).or_default() +=
                ways * own_ways;
        }
        tally = product;
        if tally.is_empty() {
            break;
        }
    }
    tally.values_mut().for_each(|ways| *ways *= &factor);
    Ok(tally)
}

/// A machine, the steps that are done, and the states after them. `action` may divide the first
/// cut.
fn prepared(piece: &Puzzle, action: Option<&Action>) -> Result<(Machine, usize, Layer), Error> {
    let choice = order::choose(piece);
    // A row has more symmetry than a narrower cut is likely to have, which may outweigh its width.
    let rows = (0..choice.order.len() as u32).collect_vec();
    let orders = [(&rows, choice.own_states / choice.states), (&choice.order, 1.0)];
    for (order, excess) in orders.into_iter().dedup() {
        let Some(action) = action.filter(|_| choice.states > WORTH_DIVIDING && excess < MOST_GAIN)
        else {
            continue;
        };
        let machine = Machine::new(piece, order);
        if let Some(cut) =
            first_cut::start(&machine, piece, action)?.filter(|cut| cut.gain >= excess)
        {
            return Ok((machine, cut.done, cut.layer));
        }
    }
    let machine = Machine::new(piece, &choice.order);
    let mut layer = Layer::new(machine.words);
    layer.add(&vec![0; machine.words], &[1], 1);
    Ok((machine, 0, layer))
}

#[derive(Debug)]
enum Source {
    Free,
    Content(Vec<Share>, Vec<Vec<usize>>),
    Walks(Walks),
}

/// Draws uniformly from the colourings that [`count`] counts.
#[derive(Debug)]
pub(crate) struct Drawer {
    blocks: Blocks,
    pieces: Vec<(Puzzle, Source)>,
}

impl Drawer {
    /// There must be a fixed colouring.
    pub(crate) fn new(action: &Action, elements: &[Perm], filter: &Filter) -> Result<Self, Error> {
        let blocks = Blocks::new(action, elements);
        let (pieces, _) =
            puzzle::pieces(&blocks, filter, action.colours(), &[]).ok_or(Error::NoColourings)?;
        let with_source = |piece: Puzzle| {
            let source = match (piece.is_free(), piece.as_content()) {
                (true, _) => Source::Free,
                (_, Some((shares, options))) => Source::Content(shares, options),
                _ => Source::Walks(Walks::new(Machine::new(&piece, &order::choose(&piece).order))?),
            };
            Ok::<_, Error>((piece, source))
        };
        Ok(Self { blocks, pieces: pieces.into_iter().map(with_source).try_collect()? })
    }

    pub(crate) fn bytes(&self) -> usize {
        let walks = self
            .pieces
            .iter()
            .map(|(_, source)| if let Source::Walks(walks) = source { walks.bytes } else { 0 });
        200 * self.blocks.block_of.len() + walks.sum::<usize>()
    }

    pub(crate) fn draw(&self, rng: &mut ChaCha8Rng) -> Result<Vec<usize>, Error> {
        let mut colouring = vec![0; self.blocks.block_of.len()];
        for (piece, source) in &self.pieces {
            let options = match source {
                Source::Free => {
                    vec![rng.random_range(0..piece.variables[0].starts.len() as u64) as usize]
                }
                Source::Walks(walks) => walks.draw(rng),
                Source::Content(shares, options) => {
                    let by_size = (0..options.len())
                        .into_group_map_by(|&variable| piece.variables[variable].size);
                    let mut chosen = vec![0; options.len()];
                    chance::deal(
                        by_size.into_iter().collect(),
                        shares,
                        rng,
                        |variable, share, _| chosen[variable] = options[variable][share],
                    )?;
                    chosen
                }
            };
            for (variable, option) in piece.variables.iter().zip(options) {
                for &cell in &self.blocks.cells[variable.block] {
                    colouring[cell as usize] =
                        self.blocks.colour(cell, variable.starts[option]) as usize;
                }
            }
        }
        Ok(colouring)
    }
}
