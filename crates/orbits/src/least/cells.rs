//! Any group, along a stabiliser chain whose base is the cells in order.
//!
//! Each rung settles the cells up to the next one's root. Where colours may be swapped, they are
//! numbered as they first occur, so `2021` spells `0102` with no branching.

use super::backtrack::{Child, Space, Word};
use super::descent::Descent;
use crate::Error;

/// Hands out the names of colours. A colour takes the least free name of its set.
pub(super) struct Names<'a> {
    /// The sets of interchangeable colours, and the set of each colour. Others keep their names.
    sets: &'a [Vec<usize>],
    set_of: &'a [u32],
    names: Vec<Option<u32>>,
    taken: Vec<usize>,
    named: Vec<u32>,
}

impl<'a> Names<'a> {
    pub(super) fn new(sets: &'a [Vec<usize>], set_of: &'a [u32]) -> Self {
        Self {
            sets,
            set_of,
            names: vec![None; set_of.len()],
            taken: vec![0; sets.len()],
            named: Vec::new(),
        }
    }

    #[inline]
    fn peek(&self, colour: u32) -> u32 {
        let Some(&set) = self.set_of.get(colour as usize) else { return colour };
        self.names[colour as usize]
            .unwrap_or_else(|| self.sets[set as usize][self.taken[set as usize]] as u32)
    }

    #[inline]
    pub(super) fn name(&mut self, colour: u32) -> u32 {
        let name = self.peek(colour);
        if let Some(free @ None) = self.names.get_mut(colour as usize) {
            *free = Some(name);
            self.taken[self.set_of[colour as usize] as usize] += 1;
            self.named.push(colour);
        }
        name
    }

    fn keep(&mut self, named: usize) {
        for colour in self.named.drain(named..) {
            self.names[colour as usize] = None;
            self.taken[self.set_of[colour as usize] as usize] -= 1;
        }
    }
}

pub(super) struct Cells<'a> {
    pub(super) descent: Descent<'a>,
    pub(super) array: &'a [u32],
    pub(super) names: Names<'a>,
    /// For each depth, how many colours had names.
    pub(super) named: Vec<usize>,
}

impl Cells<'_> {
    fn spell_from(&mut self, first: usize, word: &mut Word) -> bool {
        let cells = first..self.descent.rung().map_or(self.array.len(), |rung| rung.root());
        word.extend(cells.map(|cell| self.names.name(self.array[self.descent.source(cell)]).into()))
    }
}

impl Space for Cells<'_> {
    fn start(&mut self, word: &mut Word) -> bool {
        self.spell_from(0, word)
    }

    fn children(&mut self, _: &Word, children: &mut Vec<Child>) -> Result<bool, Error> {
        let Some(rung) = self.descent.rung() else { return Ok(false) };
        let (first, mut least) = (children.len(), u32::MAX);
        for step in 0..rung.steps() {
            let source = self.descent.source(rung.point(step));
            let colour = self.names.peek(self.array[source]);
            if colour < least {
                least = colour;
                children.truncate(first);
            }
            children.extend((colour == least).then_some((source as u32, step as u32)));
        }
        Ok(true)
    }

    fn enter(&mut self, (_, step): Child, word: &mut Word) -> bool {
        let root = self.descent.rungs[self.descent.depth()].root();
        self.named.push(self.names.named.len());
        self.descent.enter(step);
        self.spell_from(root, word)
    }

    fn leave(&mut self) {
        self.descent.leave();
        self.names.keep(self.named.pop().unwrap_or(0));
    }

    fn sources(&self, sources: &mut Vec<u32>) {
        self.descent.sources(sources);
    }
}
