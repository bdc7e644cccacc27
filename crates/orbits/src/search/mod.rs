//! Orderly generation: search trees with one leaf array for each orbit.
//!
//! Six trees share one walk. Four hold the group as a table: [`dense`] for arrays that fit a
//! machine word, [`sparse`] for dilute ones, [`symmetric`] for those with large stabilisers, and
//! [`prefix`] for the rest. Two serve groups of any order: [`rows`] for binary matrices and graphs,
//! and [`orderly`] for the rest.

pub(crate) mod dense;
pub(crate) mod ground;
pub(crate) mod orderly;
pub(crate) mod prefix;
mod rightmost;
pub(crate) mod rows;
pub(crate) mod sparse;
pub(crate) mod symmetric;
mod tail;
pub(crate) mod tasks;
mod ties;

use std::ops::Range;

use crate::Error;
use crate::list::Sink;

/// A place in a search tree, which moves a step at a time.
pub(crate) trait Tree: Clone + Send + 'static {
    /// The steps that might lead on from here.
    fn steps(&self) -> Range<u64>;
    /// Takes a step, unless it leads to no orbit. A failure leaves the place as it was.
    fn push(&mut self, step: u64) -> Result<bool, Error>;
    /// Takes back the last step.
    fn pop(&mut self);
    fn is_leaf(&self) -> bool;
    /// The arrays below here, symmetry aside. It must come out alike on every machine, because
    /// it decides the shards.
    fn arrays_below(&self) -> f64;
    /// Reports the orbits at a leaf.
    fn emit(&mut self, sink: &mut Sink) -> Result<(), Error>;
}

/// A depth-first walk that can be interrupted between any two steps.
pub(crate) struct Cursor<T> {
    tree: T,
    path: Vec<u64>,
    /// The steps from here below this one have been tried.
    untried: u64,
}

impl<T: Tree> Cursor<T> {
    pub(crate) fn new(tree: T) -> Self {
        Self { tree, path: Vec::new(), untried: 0 }
    }

    fn skip_subtree(&mut self) {
        self.untried = u64::MAX;
    }

    /// Moves to the next node deeper than `floor`, and tells whether there is one.
    fn advance(&mut self, floor: usize) -> Result<bool, Error> {
        loop {
            if self.untried != u64::MAX && !self.tree.is_leaf() {
                let steps = self.tree.steps();
                for step in steps.start.max(self.untried)..steps.end {
                    work::checkpoint()?;
                    if self.tree.push(step)? {
                        self.path.push(step);
                        self.untried = 0;
                        return Ok(true);
                    }
                    self.untried = step + 1;
                }
            }
            let deeper = self.path.len() > floor;
            let Some(step) = self.path.pop_if(|_| deeper) else { return Ok(false) };
            self.tree.pop();
            self.untried = step + 1;
        }
    }

    /// Reports every orbit below the node that `path` leads to.
    pub(crate) fn emit_below(&mut self, path: &[u64], sink: &mut Sink) -> Result<(), Error> {
        let shared = self.path.iter().zip(path).take_while(|(here, there)| here == there).count();
        self.path.drain(shared..).for_each(|_| self.tree.pop());
        for &step in &path[shared..] {
            work::checkpoint()?;
            assert!(self.tree.push(step)?, "a planned path leads to a node");
            self.path.push(step);
        }
        self.untried = 0;
        loop {
            if self.tree.is_leaf() {
                self.tree.emit(sink)?;
            }
            if !self.advance(path.len())? {
                return Ok(());
            }
        }
    }
}
