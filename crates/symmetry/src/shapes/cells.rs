//! An ordered partition of a graph's vertices, split until each cell's members have equally many
//! neighbours in every cell. It depends on the places of cells alone, and never on names.

use std::hash::{Hash, Hasher};
use std::ops::Range;

use rustc_hash::FxHasher;

pub(super) struct Cells<'a> {
    neighbours: &'a [Vec<usize>],
    /// The vertices, cell after cell.
    pub(super) order: Vec<usize>,
    place: Vec<usize>,
    /// By vertex: where its cell starts. By such a start: where the cell ends.
    start: Vec<usize>,
    end: Vec<usize>,
    /// The starts that were made, in order.
    pub(super) splits: Vec<usize>,
    counts: Vec<usize>,
    is_waiting: Vec<bool>,
}

impl<'a> Cells<'a> {
    /// There must be a vertex.
    pub(super) fn new(neighbours: &'a [Vec<usize>]) -> Self {
        let (n, splits) = (neighbours.len(), Vec::new());
        let (order, place) = ((0..n).collect(), (0..n).collect());
        let mut cells = Self {
            neighbours,
            order,
            place,
            start: vec![0; n],
            end: vec![n; n],
            splits,
            counts: vec![0; n],
            is_waiting: vec![false; n],
        };
        cells.refine(0);
        cells
    }

    /// The places of the cell at a place.
    pub(super) fn cell_at(&self, place: usize) -> Range<usize> {
        self.cell_of(self.order[place])
    }

    pub(super) fn cell_of(&self, vertex: usize) -> Range<usize> {
        self.start[vertex]..self.end[self.start[vertex]]
    }

    fn put(&mut self, vertex: usize, place: usize) {
        let (from, other) = (self.place[vertex], self.order[place]);
        self.order.swap(from, place);
        (self.place[other], self.place[vertex]) = (from, place);
    }

    /// The end of a cell, from a place on, becomes a cell of its own.
    fn split(&mut self, place: usize) {
        let cell = self.cell_at(place);
        (self.end[cell.start], self.end[place]) = (place, cell.end);
        self.order[place..cell.end].iter().for_each(|&vertex| self.start[vertex] = place);
        self.splits.push(place);
    }

    /// Keeps only the first so many splits.
    pub(super) fn undo(&mut self, splits: usize) {
        for place in self.splits.drain(splits..).rev() {
            let (before, end) = (self.start[self.order[place - 1]], self.end[place]);
            self.order[place..end].iter().for_each(|&vertex| self.start[vertex] = before);
            self.end[before] = end;
        }
    }

    /// Gives a vertex of a larger cell one of its own, and returns a digest of what followed.
    pub(super) fn single_out(&mut self, vertex: usize) -> u64 {
        let last = self.cell_of(vertex).end - 1;
        self.put(vertex, last);
        self.split(last);
        self.refine(last)
    }

    fn refine(&mut self, first: usize) -> u64 {
        let (mut waiting, mut touched, mut digest) = (vec![first], Vec::new(), FxHasher::default());
        while let Some(splitter) = waiting.pop() {
            self.is_waiting[splitter] = false;
            for &other in self.order[splitter..self.end[splitter]]
                .iter()
                .flat_map(|&vertex| &self.neighbours[vertex])
            {
                touched.extend((self.counts[other] == 0).then_some((self.start[other], 0, other)));
                self.counts[other] += 1;
            }
            touched
                .iter_mut()
                .for_each(|(_, count, vertex)| *count = std::mem::take(&mut self.counts[*vertex]));
            touched.sort_unstable();
            for within in touched.chunk_by(|a, b| a.0 == b.0) {
                let (start, earlier) = (within[0].0, self.splits.len());
                let mut place = self.end[start];
                for alike in within.chunk_by(|a, b| a.1 == b.1) {
                    (start, alike[0].1, alike.len()).hash(&mut digest);
                    for &(.., vertex) in alike {
                        place -= 1;
                        self.put(vertex, place);
                    }
                    if place > start {
                        self.split(place);
                    }
                }
                // What the largest part would tell follows from the whole and the other parts.
                let parts = self.splits[earlier..].iter().copied().chain([start]);
                let spared = if self.is_waiting[start] {
                    Some(start)
                } else {
                    parts.clone().max_by_key(|&part| self.end[part] - part)
                };
                for part in parts.filter(|&part| Some(part) != spared) {
                    self.is_waiting[part] = true;
                    waiting.push(part);
                }
            }
            touched.clear();
        }
        digest.finish()
    }
}
