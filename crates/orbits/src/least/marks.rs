//! Any group, on an array that is a few marks on a common ground.
//!
//! No element of a coset does better than sorting each orbit of its group. So a mark of 1 on a
//! ground of 0, in an orbit `{2,5,7}`, gets no further than cell 7. Cosets are tried in the order
//! of that bound, and dropped once it passes the best image. Any base will do.

use itertools::Itertools;
use perm::{Objects, Perm, PermGroup, Recipe, Rung, ladder};
use rustc_hash::FxHashMap;

use super::backtrack::{Child, Space, Word};
use super::descent::Descent;
use crate::Error;

/// A chain, with the orbits below each rung.
#[derive(Debug)]
pub(super) struct Chain {
    pub(super) rungs: Vec<Rung>,
    /// So many points come before the cells.
    pub(super) offset: usize,
    /// By rung: the points by their orbits, and where each orbit starts among them.
    orbits: Vec<(Vec<u32>, Vec<u32>)>,
}

/// Sets of cells that the group permutes, the one that weighs most in the order first.
fn slices(group: &PermGroup) -> Vec<Vec<usize>> {
    let degree = group.degree();
    let along = |side: usize, step: usize| {
        (0..side).map(move |at| (0..degree).filter(|cell| cell / step % side == at).collect())
    };
    match group.recipe() {
        Some(Recipe::Product(axes, _)) => {
            let step = |axis: usize| axes[axis + 1..].iter().map(PermGroup::degree).product();
            (0..axes.len()).flat_map(|axis| along(axes[axis].degree(), step(axis))).collect()
        }
        Some(&Recipe::Induced(ref base, Objects::Subsets(r))) => {
            let subsets = (0..base.degree()).combinations(r as usize);
            let incidences = subsets
                .enumerate()
                .flat_map(|(cell, subset)| subset.into_iter().map(move |point| (point, cell)));
            incidences.into_group_map().into_iter().sorted().map(|(_, cells)| cells).collect()
        }
        Some(Recipe::Induced(base, _)) => along(base.degree(), degree / base.degree()).collect(),
        _ => Vec::new(),
    }
}

impl Chain {
    /// With the cells in order as its base, which suits marks that go as early as they can.
    pub(super) fn of_cells(group: &PermGroup) -> Result<Self, Error> {
        Self::new(group, 0)
    }

    /// With rows, layers or vertices as its base, which suits marks that go as late as they can.
    pub(super) fn of_slices(group: &PermGroup) -> Result<Self, Error> {
        const MOST_CELLS: usize = 1 << 15;
        let slices = if group.degree() <= MOST_CELLS { slices(group) } else { Vec::new() };
        let slices = slices.into_iter().unique().collect_vec();
        let numbers: FxHashMap<&Vec<usize>, usize> = slices.iter().zip(0..).collect();
        let widened = |g: &Perm| {
            let image = |slice: &Vec<usize>| {
                numbers[&slice.iter().map(|&cell| g.image(cell)).sorted_unstable().collect_vec()]
            };
            Ok::<_, Error>(Perm::from_images(slices.iter().map(image))?.beside(g))
        };
        let generators: Vec<Perm> = group.generators().iter().map(widened).try_collect()?;
        Self::new(
            &PermGroup::new(slices.len() + group.degree(), generators)?
                .assume_order(group.order()?),
            slices.len(),
        )
    }

    fn new(group: &PermGroup, offset: usize) -> Result<Self, Error> {
        let rungs = ladder(group)?;
        let by_orbit = |rung: &Rung| {
            let orbit = |&point: &u32| rung.orbits_below[point as usize];
            let points = (0..group.degree() as u32).sorted_by_key(orbit).collect_vec();
            let ends = points.chunk_by(|a, b| orbit(a) == orbit(b)).scan(0, |end, orbit| {
                *end += orbit.len() as u32;
                Some(*end)
            });
            let starts = [0].into_iter().chain(ends).collect();
            (points, starts)
        };
        Ok(Self { orbits: rungs.iter().map(by_orbit).collect(), rungs, offset })
    }
}

/// Turns marks, by rising cell and each above its colour, into letters that sort as the arrays do.
fn spell(marks: &mut Vec<u64>, ground: u32) {
    let is_late = |mark: &&mut u64| **mark as u32 > ground;
    marks.iter_mut().filter(is_late).for_each(|mark| *mark ^= u64::MAX << 32);
    marks.push(1 << 63);
}

/// The word of a whole array.
pub(super) fn word_of(array: &[u32], ground: u32, offset: usize, word: &mut Vec<u64>) {
    let marks = (offset as u64..).zip(array).filter(|&(_, &colour)| colour != ground);
    word.extend(marks.map(|(cell, &colour)| cell << 32 | u64::from(colour)));
    spell(word, ground);
}

pub(super) struct Marks<'a> {
    chain: &'a Chain,
    descent: Descent<'a>,
    ground: u32,
    /// Those below the ground rising, and then those above it falling.
    colours: Vec<u32>,
    /// For each depth, the point of each mark.
    points: Vec<u32>,
    /// By orbit: the marks at its start and at its end.
    placed: Vec<[u32; 2]>,
    bound: Vec<u64>,
}

impl<'a> Marks<'a> {
    /// The group must not be trivial.
    pub(super) fn new(chain: &'a Chain, array: &[u32], ground: u32) -> Self {
        let marks = (chain.offset as u32..)
            .zip(array.iter().copied())
            .filter(|&(_, colour)| colour != ground);
        let (points, colours) = marks
            .sorted_by_key(|&(_, colour)| if colour < ground { colour } else { !colour })
            .unzip();
        let degree = chain.offset + array.len();
        Self {
            chain,
            descent: Descent::new(&chain.rungs, degree),
            ground,
            colours,
            points,
            placed: vec![[0; 2]; degree],
            bound: Vec::new(),
        }
    }

    /// Adds the marks' points after a step of the next rung, and forms their bound.
    fn step(&mut self, step: usize) {
        let (depth, first) = (self.descent.depth(), self.points.len());
        let (rung, (members, starts)) = (&self.chain.rungs[depth], &self.chain.orbits[depth]);
        self.points.extend_from_within(first - self.colours.len()..);
        rung.pull_back(step, &mut self.points[first..]);
        let orbits =
            self.points[first..].iter().map(|&point| rung.orbits_below[point as usize] as usize);
        self.bound.clear();
        self.bound.extend(orbits.clone().zip(&self.colours).map(|(orbit, &colour)| {
            let placed = &mut self.placed[orbit][usize::from(colour > self.ground)];
            *placed += 1;
            let place = if colour > self.ground {
                starts[orbit + 1] - *placed
            } else {
                starts[orbit] + *placed - 1
            };
            u64::from(members[place as usize]) << 32 | u64::from(colour)
        }));
        orbits.for_each(|orbit| self.placed[orbit] = [0; 2]);
        self.bound.sort_unstable();
        spell(&mut self.bound, self.ground);
    }

    fn step_back(&mut self) {
        self.points.truncate(self.points.len() - self.colours.len());
    }
}

impl Space for Marks<'_> {
    fn start(&mut self, _: &mut Word) -> bool {
        true
    }

    fn children(&mut self, word: &Word, children: &mut Vec<Child>) -> Result<bool, Error> {
        /// So many letters of each bound put the children in order.
        const LETTERS: usize = 8;
        let Some(rung) = self.descent.rung() else { return Ok(false) };
        let mut open = Vec::new();
        for step in 0..rung.steps() {
            work::checkpoint()?;
            self.step(step);
            self.step_back();
            if word.admits(&self.bound) {
                let start: [u64; LETTERS] =
                    std::array::from_fn(|letter| self.bound.get(letter).copied().unwrap_or(0));
                open.push((start, step));
            }
        }
        open.sort_unstable();
        children.extend(
            open.into_iter()
                .map(|(_, step)| (self.descent.source(rung.point(step)) as u32, step as u32)),
        );
        Ok(true)
    }

    fn enter(&mut self, (_, step): Child, word: &mut Word) -> bool {
        self.step(step as usize);
        self.descent.enter(step);
        match self.descent.rung() {
            Some(_) => word.admits(&self.bound),
            None => word.extend(self.bound.iter().copied()),
        }
    }

    fn leave(&mut self) {
        self.descent.leave();
        self.step_back();
    }

    fn sources(&self, sources: &mut Vec<u32>) {
        self.descent.sources(sources);
    }
}
