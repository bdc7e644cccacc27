//! The search cell by cell, for any action whose columns are kept.
//!
//! Each symmetry's image is compared with the array as far as both are known. The symmetry then
//! waits at the cell that the comparison needs next, and drops out once its image is greater.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use super::{Quota, Tree};
use crate::list::Sink;
use crate::table::Table;
use crate::{Colour, Error};

/// What to restore when a cell is taken back.
#[derive(Clone)]
struct Mark {
    trail: usize,
    unbroken: usize,
}

#[derive(Clone)]
pub(crate) struct Prefix {
    table: Arc<Table>,
    quota: Quota,
    cells: Vec<Colour>,
    /// By cell: symmetries, each with the place where its comparison stands. After the last cell
    /// come those that fix the whole array.
    waiting: Vec<Vec<(u32, u32)>>,
    /// The lists that were added to, in order.
    trail: Vec<u32>,
    marks: Vec<Mark>,
    symmetric: Option<Symmetric>,
    /// How many symmetries, at the front of their list, may yet fix the array.
    unbroken: usize,
}

/// Prunes arrays that cannot end up with a large enough stabiliser.
#[derive(Clone)]
struct Symmetric {
    least_stabiliser: usize,
    elements: Vec<u32>,
    /// By cell and element: the cell that the element sends there.
    sources: Arc<Vec<Vec<u32>>>,
}

impl Prefix {
    pub(crate) fn new(table: Arc<Table>, quota: Quota, least_stabiliser: usize) -> Self {
        let (degree, order) = (table.degree(), table.order());
        let mut waiting = vec![Vec::new(); degree + 1];
        for (element, &cell) in (0..).zip(table.column(0).iter()) {
            waiting[cell as usize].push((element, 0));
        }
        let symmetric = (least_stabiliser > 1).then(|| {
            let mut sources = vec![vec![0; order]; degree];
            for cell in 0..degree {
                table
                    .column(cell)
                    .iter()
                    .enumerate()
                    .for_each(|(element, &to)| sources[to as usize][element] = cell as u32);
            }
            Symmetric {
                least_stabiliser,
                elements: (0..order as u32).collect(),
                sources: Arc::new(sources),
            }
        });
        Self {
            table,
            quota,
            cells: Vec::new(),
            waiting,
            trail: Vec::new(),
            marks: Vec::new(),
            symmetric,
            unbroken: order,
        }
    }

    /// Whether enough symmetries still agree with the newest cell.
    fn stays_symmetric(&mut self) -> bool {
        let Some(Symmetric { least_stabiliser, elements, sources }) = &mut self.symmetric else {
            return true;
        };
        let (table, cells, newest) = (&self.table, &self.cells, self.cells.len() - 1);
        let images = table.column(newest);
        let agrees = |element: u32, from: u32, to: u32| match (
            cells.get(from as usize),
            cells.get(to as usize),
        ) {
            (Some(&from), Some(&to)) => table.recolour(element, from) == to,
            _ => true,
        };
        self.unbroken = itertools::partition(&mut elements[..self.unbroken], |&element| {
            agrees(element, newest as u32, images[element as usize])
                && agrees(element, sources[newest][element as usize], newest as u32)
        });
        self.unbroken >= *least_stabiliser
    }

    /// Whether no symmetry that waited for the newest cell gives a smaller array.
    fn stays_least(&mut self) -> bool {
        let (table, cells) = (&*self.table, &self.cells);
        let (woken, later) = self.waiting.split_at_mut(cells.len());
        'symmetries: for &(element, place) in &woken[cells.len() - 1] {
            let mut place = place as usize;
            let needed = loop {
                let from = if place < table.degree() {
                    table.column(place)[element as usize] as usize
                } else {
                    place
                };
                if from.max(place) >= cells.len() {
                    break from.max(place);
                }
                match table.restore(element, cells[from]).cmp(&cells[place]) {
                    Ordering::Less => return false,
                    Ordering::Greater => continue 'symmetries,
                    Ordering::Equal => place += 1,
                }
            };
            later[needed - cells.len()].push((element, place as u32));
            self.trail.push(needed as u32);
        }
        true
    }
}

impl Tree for Prefix {
    fn steps(&self) -> Range<u64> {
        0..self.table.colours() as u64
    }

    fn push(&mut self, colour: u64) -> bool {
        if !self.quota.take(colour as Colour, self.table.degree() - self.cells.len() - 1) {
            return false;
        }
        self.cells.push(colour as Colour);
        self.marks.push(Mark { trail: self.trail.len(), unbroken: self.unbroken });
        let possible = self.stays_symmetric() && self.stays_least();
        if !possible {
            self.pop();
        }
        possible
    }

    fn pop(&mut self) {
        if let Some((colour, mark)) = self.cells.pop().zip(self.marks.pop()) {
            self.quota.give_back(colour);
            self.trail.drain(mark.trail..).for_each(|cell| _ = self.waiting[cell as usize].pop());
            self.unbroken = mark.unbroken;
        }
    }

    fn is_leaf(&self) -> bool {
        self.cells.len() == self.table.degree()
    }

    fn arrays_below(&self) -> f64 {
        self.quota.ways(self.table.degree() - self.cells.len(), None)
    }

    fn emit(&mut self, sink: &mut Sink) -> Result<(), Error> {
        if sink.relabels() {
            return sink.any_member(&self.cells);
        }
        sink.least_member(&self.cells, self.waiting[self.cells.len()].len() as u32);
        Ok(())
    }
}
