//! A graph's automorphisms, by singling out vertices and refining (McKay).
//!
//! A first path singles out vertices until each has its own cell. Then, from its last step back,
//! each other vertex of that step's cell is tried in its place. On the path a-b-c the cells are
//! `ac|b`; singling out a gives `c|a|b` and c gives `a|c|b`, and reading one onto the other swaps a
//! and c. Every generator is checked edge by edge, and the orbits met multiply up to the order.
//!
//! The crate canonaut 1.0 would do this job, but it finds only 24 of the 48 automorphisms of a
//! triangle beside a square.

use std::ops::Range;

use itertools::Itertools;
use perm::{Partition, Perm};
use polya::BigUint;
use work::Limit;

use super::cells::Cells;
use crate::Error;

const GENERATOR_IMAGES: Limit =
    Limit::new("vertices times generators of a graph's automorphisms", 30_000_000);

/// One step of the first path.
struct Step {
    cell: Range<usize>,
    vertex: usize,
    /// The splits before it, and the digest of those that it made.
    splits: usize,
    digest: u64,
}

struct Search<'a> {
    neighbours: &'a [Vec<usize>],
    cells: Cells<'a>,
    steps: Vec<Step>,
    /// The order of the vertices at the path's end, which fits the cells of each step.
    leaf: Vec<usize>,
    generators: Vec<Perm>,
}

/// Generators and the order. A sparse graph takes about its vertices times its generators; one that
/// refinement cannot see into may take exponential time.
pub(super) fn automorphisms(
    vertices: usize,
    edges: &[[usize; 2]],
) -> Result<(Vec<Perm>, BigUint), Error> {
    let mut order = BigUint::from(1u32);
    if vertices == 0 {
        return Ok((Vec::new(), order));
    }
    let mut neighbours = vec![Vec::new(); vertices];
    edges
        .iter()
        .flat_map(|&[a, b]| [[a, b], [b, a]])
        .sorted_unstable()
        .for_each(|[from, to]| neighbours[from].push(to));
    let (mut search, mut orbits) = (Search::new(&neighbours), Partition::new(vertices));
    for level in (0..search.steps.len()).rev() {
        let Step { ref cell, vertex, .. } = search.steps[level];
        let (others, mut failed) = (search.leaf[cell.clone()].to_vec(), Vec::new());
        for &other in others.iter().rev() {
            if failed
                .iter()
                .chain([&vertex])
                .any(|&known| orbits.leader(known) == orbits.leader(other))
            {
                continue;
            }
            match search.find(level, other)? {
                Some(generator) => {
                    generator.iter().enumerate().for_each(|(from, to)| _ = orbits.join(from, to));
                    search.generators.push(generator);
                    GENERATOR_IMAGES.check(search.generators.len() * vertices)?;
                }
                None => failed.push(other),
            }
        }
        order *=
            others.iter().filter(|&&other| orbits.leader(other) == orbits.leader(vertex)).count();
    }
    Ok((search.generators, order))
}

impl<'a> Search<'a> {
    fn new(neighbours: &'a [Vec<usize>]) -> Self {
        let (mut cells, mut steps) = (Cells::new(neighbours), Vec::new());
        loop {
            // The latest cells first, so that a wrong choice shows before unrelated ones are made.
            let latest = cells.splits.iter().rev().flat_map(|&start| [start, start - 1]).chain([0]);
            let Some(cell) = latest.map(|place| cells.cell_at(place)).find(|cell| cell.len() > 1)
            else {
                break;
            };
            let (vertex, splits) = (cells.order[cell.end - 1], cells.splits.len());
            steps.push(Step { cell, vertex, splits, digest: cells.single_out(vertex) });
        }
        Self { neighbours, leaf: cells.order.clone(), cells, steps, generators: Vec::new() }
    }

    /// An automorphism that fixes the path before a level, and takes that level's vertex to
    /// another.
    fn find(&mut self, level: usize, other: usize) -> Result<Option<Perm>, Error> {
        // For each level from this one on: the vertex tried last, and those still to try.
        let mut choices = vec![(None, vec![other])];
        while let Some(((tried, untried), above)) = choices.split_last_mut() {
            work::checkpoint()?;
            if let Some(failed) = *tried {
                let fixes_path = |g: &&Perm| {
                    above
                        .iter()
                        .filter_map(|(vertex, _)| *vertex)
                        .all(|vertex| g.image(vertex) == vertex)
                };
                let (generators, mut alike) =
                    (self.generators.iter().filter(fixes_path).collect_vec(), vec![failed]);
                while let Some(vertex) = alike.pop().filter(|_| !untried.is_empty()) {
                    let places = generators
                        .iter()
                        .filter_map(|g| untried.iter().position(|&own| own == g.image(vertex)));
                    let places = places.sorted().dedup().collect_vec();
                    alike.extend(places.into_iter().rev().map(|place| untried.swap_remove(place)));
                }
            }
            let (depth, Some(vertex)) = (level + above.len(), untried.pop()) else {
                choices.pop();
                continue;
            };
            *tried = Some(vertex);
            self.cells.undo(self.steps[depth].splits);
            let splits = self.steps.get(depth + 1).map_or(self.leaf.len() - 1, |next| next.splits);
            if self.cells.single_out(vertex) != self.steps[depth].digest
                || self.cells.splits.len() != splits
            {
                continue;
            }
            if let Some(generator) =
                self.guess().filter(|g| g.image(self.steps[level].vertex) == other)
            {
                return Ok(Some(
                    self.plain_swap(&generator, self.steps[level].vertex).unwrap_or(generator),
                ));
            }
            if let Some(next) = self
                .steps
                .get(depth + 1)
                .filter(|next| self.cells.cell_at(next.cell.start) == next.cell)
            {
                // A vertex that can stay, or trade places with one on the path, keeps the generator
                // short.
                let is_on_path = |member: usize| {
                    self.steps[level..=depth].iter().any(|step| step.vertex == member)
                };
                let members = self.cells.order[next.cell.clone()].iter().copied();
                choices.push((
                    None,
                    members
                        .sorted_by_cached_key(|&member| (member == next.vertex, is_on_path(member)))
                        .collect(),
                ));
            }
        }
        Ok(None)
    }

    /// The map from the first path's cells to these that moves fewest vertices, if it keeps the
    /// edges.
    fn guess(&self) -> Option<Perm> {
        let (mut images, mut is_taken) =
            (vec![usize::MAX; self.leaf.len()], vec![false; self.leaf.len()]);
        for (_, &vertex) in self
            .leaf
            .iter()
            .enumerate()
            .filter(|&(place, &vertex)| self.cells.cell_of(vertex).contains(&place))
        {
            (images[vertex], is_taken[vertex]) = (vertex, true);
        }
        let moved = self.leaf.iter().copied().filter(|&vertex| !is_taken[vertex]);
        // Small cells say most about the map. It swaps where it can, so that copies show as such.
        let mut wanted = vec![0; self.leaf.len()];
        self.leaf.iter().enumerate().for_each(|(place, &vertex)| wanted[vertex] = place);
        let (moved, mut next) = (moved.collect_vec(), (0..self.leaf.len()).collect_vec());
        for &from in moved.iter().sorted_by_key(|&&from| self.cells.cell_at(wanted[from]).len()) {
            if images[from] != usize::MAX {
                continue;
            }
            let next = &mut next[self.cells.cell_at(wanted[from]).start];
            *next += self.cells.order[*next..].iter().position(|&to| !is_taken[to])?;
            let to = self.cells.order[*next];
            (images[from], is_taken[to]) = (to, true);
            if images[to] == usize::MAX
                && !is_taken[from]
                && self.cells.cell_of(from).contains(&wanted[to])
            {
                (images[to], is_taken[from]) = (from, true);
            }
        }
        self.checked(&images, &moved)
    }

    /// Only the moved branch that holds a vertex trades places with its image, if that will do.
    fn plain_swap(&self, generator: &Perm, vertex: usize) -> Option<Perm> {
        let (mut images, mut unseen, mut moved) =
            ((0..self.leaf.len()).collect_vec(), vec![vertex], Vec::new());
        while let Some(own) = unseen.pop() {
            let image = generator.image(own);
            if images[own] == own && images[image] == image && image != own {
                images.swap(own, image);
                moved.extend([own, image]);
                unseen.extend(&self.neighbours[own]);
            }
        }
        self.checked(&images, &moved)
    }

    /// The permutation, if it keeps the edges of the vertices that it moves.
    fn checked(&self, images: &[usize], moved: &[usize]) -> Option<Perm> {
        let keeps_edges = |&vertex: &usize| {
            self.neighbours[vertex]
                .iter()
                .all(|&other| self.neighbours[images[vertex]].binary_search(&images[other]).is_ok())
        };
        moved.iter().all(keeps_edges).then(|| Perm::from_images(images.iter().copied()).ok())?
    }
}
