//! The least array of an orbit, found by striking out the symmetries of a table cell by cell.

use std::cmp::{Ordering, Reverse};

use crate::majority::majority;
use crate::table::Table;
use crate::{Colour, Error, lanes};

/// Writing out one element costs about this many passes over the cells.
const ELEMENT_PASSES: usize = 16;
/// Where each column costs a pass over the group, ties that outlast so many are left to a search.
const PATIENCE: usize = 64;

/// The result of a search, and buffers for the next.
#[derive(Clone, Default)]
pub(crate) struct Strike {
    pub(crate) least: Vec<Colour>,
    /// The elements that give the least array: a coset of its stabiliser.
    pub(crate) ties: Vec<u32>,
    /// It is their inverses that give it.
    pub(crate) by_inverse: bool,
    lanes: Vec<u32>,
    marked: Vec<usize>,
}

impl Strike {
    /// Returns false if the array is so symmetric or so dilute that a search is quicker.
    pub(crate) fn find(&mut self, table: &Table, array: &[Colour]) -> Result<bool, Error> {
        self.by_inverse = !self.find_sparse(table, array);
        if self.by_inverse { self.find_dense(table, array) } else { Ok(true) }
    }

    /// For an array that is mostly its lowest colour, the least image puts the first other cell
    /// last. That takes one pass over the lanes for each other cell. Returns false if it cannot
    /// tell.
    fn find_sparse(&mut self, table: &Table, array: &[Colour]) -> bool {
        let few = (2 * array.len()).isqrt().min(array.len().saturating_sub(1) / 2);
        // Of any 2 few + 1 cells most have the common colour, so a majority vote finds it.
        let common = majority(&array[..array.len().min(2 * few + 1)]).unwrap_or(0);
        self.marked.clear();
        self.marked.extend((0..array.len()).filter(|&cell| array[cell] != common).take(few + 1));
        let ground = table.lowest(common);
        // With no cells there is no common colour, and every recolouring ties.
        if array.is_empty()
            || self.marked.len() > few
            || self.marked.iter().any(|&cell| table.lowest(array[cell]) < ground)
        {
            return false;
        }
        if !table.keeps_columns()
            && self.marked.len() * table.order() > crate::error::MAX_TABLE as usize
        {
            return false;
        }

        let columns: Vec<_> = self.marked.iter().map(|&cell| table.column(cell)).collect();
        self.lanes.clear();
        self.lanes.resize(table.order(), u32::MAX);
        if table.moves_colours() {
            (0..)
                .zip(&mut self.lanes)
                .filter(|(e, _)| table.recolour(*e, common) != ground)
                .for_each(|(_, lane)| *lane = 0);
        }
        let latest = columns
            .iter()
            .fold(u32::MAX, |_, column| lanes::lower_to(table.level, &mut self.lanes, column));
        // An image with another common colour could start with as many lowest cells as are marked.
        if table.moves_colours() && latest as usize <= self.marked.len() {
            return false;
        }
        self.ties.clear();
        lanes::find_all(table.level, &self.lanes, latest, &mut self.ties);

        let mut best = Vec::new();
        keep_least(&mut self.ties, &mut best, |element, image| {
            let cells = self.marked.iter().zip(&columns);
            image.extend(cells.map(|(&cell, column)| {
                (Reverse(column[element as usize]), table.recolour(element, array[cell]))
            }));
            image.sort_unstable_by(|a, b| b.cmp(a));
        });
        self.least.clear();
        self.least.resize(array.len(), ground);
        best.into_iter().for_each(|(Reverse(cell), colour)| self.least[cell as usize] = colour);
        true
    }

    fn find_dense(&mut self, table: &Table, array: &[Colour]) -> Result<bool, Error> {
        self.least.clear();
        self.ties.clear();
        self.ties.extend(0..table.order() as u32);
        for cell in 0..array.len() {
            // Columns that are not kept cost a pass over the group each. Once those have cost as
            // much as writing out the remaining elements would, do that.
            if !table.keeps_columns()
                && self.ties.len() * ELEMENT_PASSES * array.len() <= cell * table.order()
            {
                keep_least(&mut self.ties, &mut self.least, |element, image| {
                    let cells = table.elements.get(element as usize);
                    image.extend(
                        cells
                            .iter()
                            .take(array.len())
                            .map(|from| table.restore(element, array[from])),
                    );
                });
                break;
            }
            if !table.keeps_columns() && cell == PATIENCE && self.ties.len() > PATIENCE {
                return Ok(false);
            }
            let column = table.column(cell);
            let colour_under =
                |element: u32| table.restore(element, array[column[element as usize] as usize]);
            if let [only] = self.ties[..] {
                self.least.push(colour_under(only));
                continue;
            }
            work::checkpoint()?;
            self.lanes.clear();
            self.lanes.extend(self.ties.iter().map(|&element| u32::from(colour_under(element))));
            let least = self.lanes.iter().copied().min().unwrap_or(0);
            let mut kept = 0;
            for (place, &colour) in self.lanes.iter().enumerate() {
                self.ties[kept] = self.ties[place];
                kept += usize::from(colour == least);
            }
            self.ties.truncate(kept);
            self.least.push(least as Colour);
        }
        Ok(true)
    }
}

/// Keeps the elements whose image is least, and leaves that image in `best`.
fn keep_least<T: Ord>(
    elements: &mut Vec<u32>,
    best: &mut Vec<T>,
    write_image: impl Fn(u32, &mut Vec<T>),
) {
    let (mut image, mut kept) = (Vec::new(), 0);
    for place in 0..elements.len() {
        image.clear();
        write_image(elements[place], &mut image);
        match if place == 0 { Ordering::Less } else { image.cmp(best) } {
            Ordering::Greater => continue,
            Ordering::Equal => {}
            Ordering::Less => {
                std::mem::swap(best, &mut image);
                kept = 0;
            }
        }
        elements[kept] = elements[place];
        kept += 1;
    }
    elements.truncate(kept);
}
