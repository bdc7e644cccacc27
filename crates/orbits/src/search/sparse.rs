//! The search that marks a few cells on a common ground, so that time follows the number of
//! orbits and not of arrays.
//!
//! Marks are added from left to right, and a set of marks is kept if no symmetry moves it further
//! left. Taking away the last mark of such a set leaves such a set (Read, Faradžev). Only the
//! symmetries that move some mark to the first one's cell can beat it.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use super::quota::product;
use super::{Quota, Tree};
use crate::list::Sink;
use crate::table::Table;
use crate::{Colour, Error, lanes};

#[derive(Clone)]
struct Mark {
    cell: usize,
    colour: Colour,
    /// The cell's column, if the table does not keep it.
    column: Vec<u32>,
    /// How many rivals there were before this mark.
    rivals: usize,
}

#[derive(Clone)]
pub(crate) struct Sparse {
    table: Arc<Table>,
    quota: Quota,
    ground: Colour,
    /// The colours that marks can have.
    palette: Vec<Colour>,
    /// The first step chooses the number of marks from these.
    totals: RangeInclusive<usize>,
    total: Option<usize>,
    /// By cell: the first cell of its orbit.
    orbit_starts: Arc<Vec<usize>>,
    marks: Vec<Mark>,
    cells: Vec<Colour>,
    /// The symmetries that move some mark to the first mark's cell.
    rivals: Vec<u32>,
}

/// Orders marks by cell and then by colour.
fn key(cell: usize, colour: Colour) -> u64 {
    (cell as u64) << Colour::BITS | u64::from(colour)
}

impl Sparse {
    /// Every symmetry must fix the colour `ground`.
    pub(crate) fn new(table: Arc<Table>, quota: Quota, ground: Colour) -> Self {
        let degree = table.degree();
        let marking =
            |&colour: &usize| colour != usize::from(ground) && quota.left(colour) != Some(0);
        let palette: Vec<Colour> =
            (0..table.colours()).filter(marking).map(|colour| colour as Colour).collect();
        let totals = match quota.left(ground.into()) {
            Some(plain) => degree - plain as usize..=degree - plain as usize,
            None if quota.is_missing(ground.into()) => palette.len()..=degree - 1,
            None => 0..=if palette.is_empty() { 0 } else { degree },
        };
        let mut orbit_starts = vec![0; table.action.group().degree()];
        for orbit in table.action.group().orbits() {
            orbit.iter().for_each(|&cell| orbit_starts[cell] = orbit[0]);
        }
        let (orbit_starts, cells) = (Arc::new(orbit_starts), vec![ground; degree]);
        Self {
            table,
            quota,
            ground,
            palette,
            totals,
            total: None,
            orbit_starts,
            marks: Vec::new(),
            cells,
            rivals: Vec::new(),
        }
    }

    fn unplaced(&self) -> usize {
        self.total.unwrap_or(0) - self.marks.len()
    }

    fn next_cell(&self) -> usize {
        self.marks.last().map_or(0, |mark| mark.cell + 1)
    }

    /// Whether no rival moves the marks further left.
    fn is_leftmost(&self) -> bool {
        let kept: Vec<_> = self
            .marks
            .iter()
            .filter(|_| self.table.keeps_columns())
            .map(|mark| self.table.column(mark.cell))
            .collect();
        let columns: Vec<&[u32]> = self
            .marks
            .iter()
            .enumerate()
            .map(|(i, mark)| kept.get(i).map_or(&mark.column[..], |c| c))
            .collect();
        let beats = |&element: &u32| {
            let images = self.marks.iter().zip(&columns).map(|(mark, column)| {
                (column[element as usize] as usize, self.table.recolour(element, mark.colour))
            });
            // The image wins if it has every mark that comes before its first new one.
            let new = images.clone().map(|(cell, colour)| {
                if self.cells[cell] == colour { u64::MAX } else { key(cell, colour) }
            });
            let first_new = new.min().unwrap_or(u64::MAX);
            let matched = images.filter(|&(cell, colour)| key(cell, colour) < first_new).count();
            self.marks.get(matched).is_some_and(|mark| key(mark.cell, mark.colour) > first_new)
        };
        !self.rivals.iter().rev().any(beats)
    }
}

impl Tree for Sparse {
    fn steps(&self) -> Range<u64> {
        if self.total.is_none() {
            return *self.totals.start() as u64..*self.totals.end() as u64 + 1;
        }
        let step = |cell: usize| cell as u64 * self.palette.len() as u64;
        step(self.next_cell())..step(self.cells.len() + 1 - self.unplaced())
    }

    fn push(&mut self, step: u64) -> bool {
        if self.total.is_none() {
            self.total = Some(step as usize);
            return true;
        }
        let choices = self.palette.len() as u64;
        let (cell, colour) = ((step / choices) as usize, self.palette[(step % choices) as usize]);
        let first = self.marks.first().map_or(cell, |mark| mark.cell);
        // The ground is never taken from the quota, so it counts as one more cell to come.
        let remaining =
            self.unplaced() - 1 + usize::from(self.quota.is_missing(self.ground.into()));
        if self.orbit_starts[cell] < first || !self.quota.take(colour, remaining) {
            return false;
        }
        let (column, rivals) = (self.table.column(cell), self.rivals.len());
        lanes::find_all(self.table.level, &column, first as u32, &mut self.rivals);
        let column = if self.table.keeps_columns() { Vec::new() } else { column.into_owned() };
        self.marks.push(Mark { cell, colour, column, rivals });
        self.cells[cell] = colour;
        let possible = self.is_leftmost();
        if !possible {
            self.pop();
        }
        possible
    }

    fn pop(&mut self) {
        let Some(mark) = self.marks.pop() else { return self.total = None };
        self.cells[mark.cell] = self.ground;
        self.rivals.truncate(mark.rivals);
        self.quota.give_back(mark.colour);
    }

    fn is_leaf(&self) -> bool {
        self.total == Some(self.marks.len())
    }

    fn arrays_below(&self) -> f64 {
        if self.total.is_none() {
            return self.quota.ways(self.cells.len(), None);
        }
        let (marks, spare) =
            (self.unplaced(), self.cells.len() - self.next_cell() - self.unplaced());
        product((1..=marks).map(|mark| (spare + mark) as f64 / mark as f64))
            * self.quota.ways(marks, Some(self.ground))
    }

    fn emit(&mut self, sink: &mut Sink) -> Result<(), Error> {
        sink.any_member(&self.cells)
    }
}
