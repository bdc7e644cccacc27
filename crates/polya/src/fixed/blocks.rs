//! The colourings that some symmetries fix, as one choice for each of their orbits on the cells.

use itertools::Itertools;
use perm::{Partition, Perm, orbit_numbers};

use crate::Action;

/// A fixed colouring is settled by the colour of each block's first cell, its *start*.
#[derive(Clone, Debug)]
pub struct Blocks {
    /// Each block's cells, in rising order. The blocks come by their first cells.
    pub cells: Vec<Vec<u32>>,
    /// The block of each cell.
    pub block_of: Vec<u32>,
    colours: usize,
    /// By cell and colour, the start that gives the cell that colour. Empty if no colour moves.
    starts: Vec<Option<u32>>,
}

impl Blocks {
    /// For elements of the action's group, in time linear in the cells, times any colours that
    /// move.
    pub fn new(action: &Action, generators: &[Perm]) -> Self {
        let (degree, colours) = (action.degree(), action.colours());
        let mut block_of = orbit_numbers(action.group().degree(), generators);
        block_of.truncate(degree);
        let mut cells =
            vec![Vec::new(); block_of.iter().max().map_or(0, |&last| last as usize + 1)];
        (0..).zip(&block_of).for_each(|(cell, &block)| cells[block as usize].push(cell));
        let mut blocks = Self { cells, block_of, colours, starts: Vec::new() };
        if generators.iter().any(|g| (degree..g.degree()).any(|point| g.image(point) != point)) {
            let mut marks = Partition::new(degree * colours);
            for generator in generators {
                action
                    .on_marks(generator)
                    .enumerate()
                    .for_each(|(from, to)| _ = marks.join(from, to));
            }
            let leaders = (0..degree * colours).map(|mark| marks.leader(mark)).collect_vec();
            let sizes = leaders.iter().counts();
            // A start is possible if it gives no cell a second colour.
            let start = |leader: &usize| {
                let block = blocks.block_of[leader / colours] as usize;
                (sizes[leader] == blocks.cells[block].len()).then_some((leader % colours) as u32)
            };
            blocks.starts = leaders.iter().map(start).collect();
        }
        blocks
    }

    /// The start that gives a cell a colour, if any does.
    #[inline]
    pub fn start(&self, cell: u32, colour: u32) -> Option<u32> {
        self.starts
            .get(cell as usize * self.colours + colour as usize)
            .copied()
            .unwrap_or(Some(colour))
    }

    /// The possible starts of a block.
    pub fn starts(&self, block: usize) -> impl Iterator<Item = u32> + '_ {
        (0..self.colours as u32).filter_map(move |colour| self.start(self.cells[block][0], colour))
    }

    /// The colour that a possible start gives a cell.
    pub fn colour(&self, cell: u32, start: u32) -> u32 {
        match self.starts.is_empty() {
            true => start,
            false => (0..self.colours as u32)
                .find(|&colour| self.start(cell, colour) == Some(start))
                .unwrap_or(start),
        }
    }
}
