//! The search that marks a few cells on a common ground, so that time follows the number of
//! orbits and not of arrays.
//!
//! Marks are added from left to right, and a set of marks is kept if no symmetry moves it further
//! left. Taking away the last mark of such a set leaves such a set (Read, Faradžev). Only the
//! symmetries that move some mark to the first one's cell can beat it. On a ring of six, `{0,2}` is
//! kept, and `{0,4}` is not: the turn that takes 4 to 0 makes `{0,2}` of it.

use std::ops::Range;
use std::sync::Arc;

use polya::statement::{Problem, Stock, Tracker};

use super::Tree;
use super::ground::Ground;
use super::rightmost::Rightmost;
use crate::list::Sink;
use crate::table::Table;
use crate::{Colour, Error, lanes};

#[derive(Clone)]
struct Mark {
    cell: usize,
    colour: Colour,
    /// How many rivals there were before this mark.
    rivals: usize,
}

#[derive(Clone)]
pub(crate) struct Sparse {
    table: Arc<Table>,
    ground: Arc<Ground>,
    /// The colours that marks can have.
    palette: Vec<Colour>,
    /// Only rules need to hear of every cell. Otherwise the stock hears of the marks alone.
    tracker: Option<Tracker>,
    stock: Stock,
    /// The number of marks, if the content fixes it. If not, a first step ends the array.
    total: Option<usize>,
    is_ended: bool,
    /// By cell: the first cell of its orbit.
    orbit_starts: Arc<Vec<usize>>,
    marks: Vec<Mark>,
    /// By mark and symmetry: where the mark goes.
    images: Vec<u32>,
    cells: Vec<Colour>,
    /// The symmetries that move some mark to the first mark's cell.
    rivals: Vec<u32>,
    /// By cell: a first mark's cell, and the symmetries that move it there.
    rivals_by_cell: Vec<(usize, Vec<u32>)>,
    rightmost: Option<Rightmost>,
}

/// Orders marks by cell and then by colour.
fn key(cell: usize, colour: Colour) -> u64 {
    (cell as u64) << Colour::BITS | u64::from(colour)
}

impl Sparse {
    /// Every symmetry must keep the ground, and there must be a cell.
    pub(crate) fn new(table: Arc<Table>, problem: &Problem, ground: Ground) -> Self {
        let (filter, cells) = (problem.filter(), ground.colours.clone());
        let stock = Stock::new(&filter.selection, table.colours());
        let common =
            cells.iter().all(|&colour| colour == cells[0]).then_some(usize::from(cells[0]));
        let marking = |&colour: &usize| Some(colour) != common && stock.left(colour) != Some(0);
        let mut orbit_starts = vec![0; table.action.group().degree()];
        for orbit in table.action.group().orbits() {
            orbit.iter().for_each(|&cell| orbit_starts[cell] = orbit[0]);
        }
        let total =
            common.and_then(|common| stock.left(common)).map(|plain| cells.len() - plain as usize);
        Self {
            rivals_by_cell: vec![(usize::MAX, Vec::new()); cells.len()],
            rightmost: (common == Some(0)).then(|| Rightmost::new(&table)).flatten(),
            palette: (0..table.colours()).filter(marking).map(|colour| colour as Colour).collect(),
            tracker: (total.is_none() || !filter.rules.is_empty()).then(|| problem.tracker()),
            table,
            ground: Arc::new(ground),
            stock,
            total: total.filter(|_| filter.rules.is_empty()),
            is_ended: false,
            orbit_starts: Arc::new(orbit_starts),
            marks: Vec::new(),
            images: Vec::new(),
            cells,
            rivals: Vec::new(),
        }
    }

    fn next_cell(&self) -> usize {
        self.marks.last().map_or(0, |mark| mark.cell + 1)
    }

    /// Whether the filter lets the ground run up to a cell, and that cell have a colour.
    fn admits(&mut self, cell: usize, colour: Option<Colour>) -> bool {
        let Some(tracker) = &mut self.tracker else {
            return colour.is_some_and(|colour| self.stock.take(colour, usize::MAX));
        };
        (cell..tracker.coloured()).for_each(|_| tracker.pop());
        (tracker.coloured()..cell).all(|cell| tracker.push(self.cells[cell]))
            && colour.is_none_or(|colour| tracker.push(colour))
    }

    /// Whether no rival moves the marks further left.
    fn is_leftmost(&self) -> bool {
        let (table, order) = (&*self.table, self.table.order());
        let beats = |&element: &u32| {
            let images = self.marks.iter().enumerate().map(|(place, mark)| {
                let cell = match table.kept_column(mark.cell) {
                    Some(column) => column[element as usize],
                    None => self.images[place * order + element as usize],
                };
                (cell as usize, table.recolour(element, mark.colour))
            });
            // The image wins if it has every mark that comes before its first new one.
            let new = images.clone().map(|(cell, colour)| {
                if self.cells[cell] == colour { u64::MAX } else { key(cell, colour) }
            });
            let first_new = new.min().unwrap_or(u64::MAX);
            let matched = images.filter(|&(cell, colour)| key(cell, colour) < first_new).count();
            self.marks.get(matched).is_some_and(|mark| key(mark.cell, mark.colour) > first_new)
        };
        match (&self.rightmost, &self.marks[..], &self.palette[..]) {
            // Most rivals are decided by where their second mark is.
            (Some(rightmost), [first, second, ..], [_]) => {
                !self.rivals.iter().rev().any(|element| {
                    let past_first = |cell: usize| cell.wrapping_sub(first.cell + 1);
                    let images = self
                        .marks
                        .iter()
                        .map(|mark| past_first(rightmost.image(*element, mark.cell)));
                    images
                        .min()
                        .cmp(&Some(past_first(second.cell)))
                        .then_with(|| false.cmp(&beats(element)))
                        .is_lt()
                })
            }
            _ => !self.rivals.iter().rev().any(beats),
        }
    }
}

impl Tree for Sparse {
    fn steps(&self) -> Range<u64> {
        let step = |cell: usize| cell as u64 * self.palette.len() as u64;
        match self.total {
            Some(total) => {
                step(self.next_cell()) + 1
                    ..step(self.cells.len() + 1 + self.marks.len() - total) + 1
            }
            None => step(self.next_cell())..step(self.cells.len()) + 1,
        }
    }

    fn push(&mut self, step: u64) -> Result<bool, Error> {
        let choices = self.palette.len() as u64;
        if step == choices * self.next_cell() as u64 {
            self.is_ended = self.admits(self.cells.len(), None);
            return Ok(self.is_ended);
        }
        let (cell, choice) =
            if choices == 1 { (step - 1, 0) } else { ((step - 1) / choices, (step - 1) % choices) };
        let (cell, colour) = (cell as usize, self.palette[choice as usize]);
        let first = self.marks.first().map_or(cell, |mark| mark.cell);
        if self.orbit_starts[cell] < first
            || colour == self.cells[cell]
            || !self.admits(cell, Some(colour))
        {
            return Ok(false);
        }
        let rivals = self.rivals.len();
        if let Some(column) = self.table.kept_column(cell) {
            let (known_first, known) = &mut self.rivals_by_cell[cell];
            if std::mem::replace(known_first, first) != first {
                known.clear();
                lanes::find_all(self.table.level, column, first as u32, known);
            }
            self.rivals.extend_from_slice(known);
        } else {
            let column = self.table.column(cell);
            lanes::find_all(self.table.level, &column, first as u32, &mut self.rivals);
            self.images.extend_from_slice(&column);
        }
        self.marks.push(Mark { cell, colour, rivals });
        self.cells[cell] = colour;
        let possible = self.is_leftmost();
        if !possible {
            self.pop();
        }
        Ok(possible)
    }

    fn pop(&mut self) {
        if std::mem::take(&mut self.is_ended) {
            return;
        }
        let Some(mark) = self.marks.pop() else { return };
        self.cells[mark.cell] = self.ground.colours[mark.cell];
        self.rivals.truncate(mark.rivals);
        self.images.truncate(self.marks.len() * self.table.order());
        match &mut self.tracker {
            Some(tracker) => (mark.cell..tracker.coloured()).for_each(|_| tracker.pop()),
            None => self.stock.give_back(mark.colour),
        }
    }

    fn is_leaf(&self) -> bool {
        self.is_ended || self.total == Some(self.marks.len())
    }

    fn arrays_below(&self) -> f64 {
        if self.is_leaf() {
            return 1.0;
        }
        let cells = self.cells.len() - self.next_cell();
        let marks = (self
            .total
            .unwrap_or(self.ground.marks.round() as usize)
            .saturating_sub(self.marks.len()))
        .min(cells);
        let places = (1..=marks.min(400))
            .map(|mark| (cells - marks + mark) as f64 / mark as f64)
            .product::<f64>();
        let ways = match self.total {
            Some(_) => self.stock.ways(marks, Some(self.ground.colours[0])),
            // Every set of marks may end an array.
            None => (0..marks.min(400)).map(|_| self.palette.len().max(2) as f64).product(),
        };
        (places * ways).min(1e100)
    }

    fn emit(&mut self, sink: &mut Sink) -> Result<(), Error> {
        if let Some(rightmost) =
            self.rightmost.as_mut().filter(|_| !sink.relabels() && !self.marks.is_empty())
        {
            let stabiliser = rightmost.find(self.marks.iter().map(|mark| (mark.cell, mark.colour)));
            if sink.judges_by_order(stabiliser) {
                if sink.admit(1, stabiliser) {
                    let (layout, records) = sink.records();
                    layout.write_marks(rightmost.marks(), records);
                }
                return Ok(());
            }
        }
        sink.any_member(&self.cells)
    }
}
