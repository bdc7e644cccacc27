//! The search cell by cell for a group of any order, with one backtrack search for each test.
//!
//! Cells not yet coloured hold a blank that ranks above every colour. If an array is least, so is
//! each of its beginnings padded in that way (Read, Faradžev). One colour may count as blank too,
//! and then costs no test. Under `S3`, `01_` is kept, and `10_` is dropped with all below it. A
//! dilute array has its ground as the blank, and is made least afterwards.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use polya::statement::{Problem, Tracker};

use super::Tree;
use super::ground::Ground;
use crate::least::{Buffers, Shade};
use crate::list::Sink;
use crate::{Colour, Error, Orbits};

/// Past so many cells, a matrix's chain costs more than its floors save.
const MOST_CELLS_FOR_FLOORS: usize = 150;

/// What a cell's orbit under the stabiliser of all earlier cells implies: none of it ranks lower.
#[derive(Clone, Copy, Default)]
struct Floor {
    /// The latest earlier cell whose orbit holds this one.
    below: Option<usize>,
    /// The other cells of its own orbit.
    above: u64,
}

#[derive(Clone)]
pub(crate) struct Orderly {
    orbits: Orbits,
    tracker: Tracker,
    /// By cell: the colour that counts as blank there.
    blanks: Arc<Vec<Option<Colour>>>,
    /// Whether that is the last colour everywhere, so that the order of arrays is the true one.
    keeps_order: bool,
    floors: Arc<Vec<Floor>>,
    shares: Arc<Vec<f64>>,
    padded: Vec<Shade>,
    /// In a dilute array, before the first mark and after each: the cells that may take the next.
    /// They lead their orbits under the stabiliser of the marks so far.
    leading: Vec<Option<Vec<bool>>>,
    buffers: Buffers,
}

impl Orderly {
    pub(crate) fn new(orbits: &Orbits, problem: &Problem, ground: &Ground) -> Result<Self, Error> {
        let (action, searcher, tracker) = (orbits.action(), orbits.searcher()?, problem.tracker());
        let last = action.colours().checked_sub(1).map(|last| last as Colour);
        let blanks = match ground.is_dilute() {
            true => ground.colours.iter().copied().map(Some).collect(),
            false => vec![last.filter(|_| !action.moves_colours()); action.degree()],
        };
        let mut floors = vec![Floor::default(); action.degree()];
        if searcher.grid().is_none() || action.degree() <= MOST_CELLS_FOR_FLOORS {
            for rung in searcher.rungs()? {
                floors[rung.root()].above = rung.steps() as u64 - 1;
                (1..rung.steps())
                    .for_each(|step| floors[rung.point(step)].below = Some(rung.root()));
            }
        }
        let mut first = vec![false; action.group().degree()];
        action.group().orbits().iter().for_each(|orbit| first[orbit[0]] = true);
        Ok(Self {
            leading: Vec::from_iter(ground.is_dilute().then_some(Some(first))),
            orbits: orbits.clone(),
            keeps_order: blanks.iter().all(|blank| blank.is_none() || *blank == last),
            blanks: Arc::new(blanks),
            floors: Arc::new(floors),
            shares: Arc::new(tracker.shares_that_keep_the_rules()),
            tracker,
            padded: vec![action.colours() as Shade; action.degree()],
            buffers: Buffers::default(),
        })
    }

    /// The colour that a step gives the next cell. The blank one comes last.
    fn colour(&self, step: usize) -> Colour {
        match self.blanks[self.tracker.coloured()] {
            Some(blank) if step + 1 == self.orbits.action().colours() => blank,
            Some(blank) if step >= blank.into() => step as Colour + 1,
            _ => step as Colour,
        }
    }
}

impl Tree for Orderly {
    fn steps(&self) -> Range<u64> {
        0..self.orbits.action().colours() as u64
    }

    fn push(&mut self, step: u64) -> Result<bool, Error> {
        let (cell, colour, colours) =
            (self.tracker.coloured(), self.colour(step as usize), self.orbits.action().colours());
        let (floor, is_blank) = (self.floors[cell], self.blanks[cell] == Some(colour));
        let shade = if is_blank { colours as Shade } else { colour.into() };
        let no_lower = (step as usize..colours)
            .map(|step| self.tracker.stock().left(self.colour(step).into()));
        let is_short = floor.above > 0
            && no_lower.while_some().sum1().is_some_and(|cells: u64| cells <= floor.above);
        let leading = self.leading.last().and_then(Option::as_ref).filter(|_| !is_blank);
        if is_short
            || leading.is_some_and(|leading| !leading[cell])
            || floor.below.is_some_and(|below| shade < self.padded[below])
            || !self.tracker.push(colour)
        {
            return Ok(false);
        }
        self.padded[cell] = shade;
        let is_least = if is_blank {
            Ok(true)
        } else {
            self.orbits
                .searcher()
                .and_then(|searcher| searcher.is_least(&self.padded, &mut self.buffers))
        };
        if !is_blank && !self.leading.is_empty() {
            let searcher = self.orbits.searcher().ok().filter(|_| is_least == Ok(true));
            self.leading.push(searcher.and_then(|searcher| searcher.leading_cells(&self.buffers)));
        }
        if is_least != Ok(true) {
            self.pop();
        }
        is_least
    }

    fn pop(&mut self) {
        self.tracker.pop();
        let blank = self.orbits.action().colours() as Shade;
        if std::mem::replace(&mut self.padded[self.tracker.coloured()], blank) != blank {
            self.leading.pop();
        }
    }

    fn is_leaf(&self) -> bool {
        self.tracker.coloured() == self.padded.len()
    }

    fn arrays_below(&self) -> f64 {
        self.tracker.ways(&self.shares)
    }

    fn emit(&mut self, sink: &mut Sink) -> Result<(), Error> {
        match (self.keeps_order || sink.records().0.width() == 0) && !sink.needs_stabilisers() {
            true => sink.least_member(self.tracker.cells(), 1),
            false => sink.any_member(self.tracker.cells()),
        }
    }
}
