//! Objects made of vertices, edges and faces: bodies and graphs.
//!
//! One description gives the group on any of the parts, the neighbours, the mirrors and the
//! drawing.

mod automorphisms;
mod bodies;
mod cells;
mod graph;
pub(crate) mod graph6;
mod graph_text;

use itertools::Itertools;
use perm::{Partition, Perm, PermGroup};
use polya::Formula;
use rustc_hash::FxHashMap;

pub(crate) use bodies::{AXIAL, DERIVED, SOLIDS};
pub(crate) use graph_text::read_graph;

use crate::Error;

/// With up to so many, a stabiliser chain is cheap.
const MANY_GENERATORS: usize = 8;

pub(crate) const PARTS: [&str; 3] = ["vertices", "edges", "faces"];

/// By its place in [`PARTS`], which is its dimension.
pub(crate) type Part = usize;
pub(crate) const VERTICES: Part = 0;
pub(crate) const EDGES: Part = 1;
pub(crate) const FACES: Part = 2;

#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    pub(crate) vertices: usize,
    pub(crate) edges: Vec<[usize; 2]>,
    /// Each with its corners in order round it. A polygon has one, and a graph none.
    pub(crate) faces: Vec<Vec<usize>>,
    /// What the vertices of a graph were called.
    pub(crate) names: Vec<String>,
    /// Generators on the vertices, each with whether it is a mirror.
    symmetries: Vec<(Perm, bool)>,
    /// Of the space that it lies in; a graph lies in none.
    pub(crate) dimension: Option<usize>,
    /// Of the symmetries on the vertices, where that is known.
    order: Option<polya::BigUint>,
    /// Whether some of them move no edge.
    edges_hide_symmetry: bool,
}

/// Some parts of a frame, as cells.
#[derive(Debug)]
pub(crate) struct Shape {
    pub(crate) frame: Frame,
    pub(crate) parts: Vec<Part>,
    /// Generators on the cells, each with whether it is a mirror.
    pub(crate) symmetries: Vec<(Perm, bool)>,
    pub(crate) group: PermGroup,
}

/// The sides of a face, each from a corner to the next.
pub(crate) fn sides(face: &[usize]) -> impl Iterator<Item = [usize; 2]> + '_ {
    face.iter().copied().circular_tuple_windows().map(|(from, to)| [from, to])
}

fn undirected([from, to]: [usize; 2]) -> [usize; 2] {
    [from.min(to), from.max(to)]
}

/// Every two cells that lie in one of the lists.
pub(crate) fn sharing(lists: Vec<Vec<usize>>) -> impl Iterator<Item = [usize; 2]> {
    lists.into_iter().flat_map(|list| list.into_iter().tuple_combinations().map(|(a, b)| [a, b]))
}

impl Frame {
    /// The corners of each of a part's members, in rising order.
    fn members(&self, part: Part) -> Vec<Vec<usize>> {
        match part {
            VERTICES => (0..self.vertices).map(|vertex| vec![vertex]).collect(),
            EDGES => self.edges.iter().map(|&edge| undirected(edge).to_vec()).collect(),
            _ => self.faces.iter().map(|face| face.iter().copied().sorted().collect()).collect(),
        }
    }

    pub(crate) fn count(&self, part: Part) -> usize {
        [self.vertices, self.edges.len(), self.faces.len()][part]
    }

    /// What the symmetries do to a part.
    fn symmetries_on(&self, part: Part) -> Result<Vec<(Perm, bool)>, Error> {
        let members = self.members(part);
        let numbers: FxHashMap<&[usize], usize> =
            members.iter().map(Vec::as_slice).zip(0..).collect();
        let mut moved = Vec::new();
        let induced = |(g, is_mirror): &(Perm, bool)| {
            let images = members.iter().map(|corners| {
                moved.clear();
                moved.extend(corners.iter().map(|&corner| g.image(corner)));
                moved.sort_unstable();
                numbers[&moved[..]]
            });
            Ok((Perm::from_images(images)?, *is_mirror))
        };
        self.symmetries.iter().map(induced).collect()
    }

    fn is_faithful_on(&self, parts: &[Part]) -> bool {
        parts.contains(&VERTICES) || !self.edges_hide_symmetry
    }

    fn edge_numbers(&self) -> FxHashMap<[usize; 2], usize> {
        self.edges.iter().copied().map(undirected).zip(0..).collect()
    }

    /// The faces on each edge.
    pub(crate) fn faces_by_edge(&self) -> Vec<Vec<usize>> {
        let (numbers, mut faces) = (self.edge_numbers(), vec![Vec::new(); self.edges.len()]);
        for (number, face) in self.faces.iter().enumerate() {
            sides(face).for_each(|side| faces[numbers[&undirected(side)]].push(number));
        }
        faces
    }

    /// The edges at each vertex.
    pub(crate) fn edges_by_vertex(&self) -> Vec<Vec<usize>> {
        let mut edges = vec![Vec::new(); self.vertices];
        for (number, edge) in self.edges.iter().enumerate() {
            edge.iter().for_each(|&end| edges[end].push(number));
        }
        edges
    }
}

impl Shape {
    /// The parts in this order, under the rotations, or with `full` under the mirrors too.
    pub(crate) fn new(mut frame: Frame, parts: Vec<Part>, full: bool) -> Result<Self, Error> {
        frame.symmetries.retain(|(_, is_mirror)| full || !is_mirror);
        let mut symmetries = frame
            .symmetries
            .iter()
            .map(|&(_, is_mirror)| (Perm::identity(0), is_mirror))
            .collect_vec();
        for &part in &parts {
            for ((all, _), (own, _)) in symmetries.iter_mut().zip(frame.symmetries_on(part)?) {
                *all = all.beside(&own);
            }
        }
        let cells = parts.iter().map(|&part| frame.count(part)).sum();
        let group = PermGroup::new(cells, symmetries.iter().map(|(g, _)| g.clone()))?;
        let order = frame.order.iter().filter(|_| frame.is_faithful_on(&parts)).cloned();
        let group = order.fold(group, PermGroup::assume_order);
        Ok(Self { frame, parts, symmetries, group })
    }

    /// A graph has generators within every one of its alike branches, which hides their form. So
    /// those that join no new orbits are left out, if the order shows that nothing is lost.
    pub(crate) fn formula(&self) -> Result<Formula, Error> {
        if self.group.generators().len() > MANY_GENERATORS && self.frame.is_faithful_on(&self.parts)
        {
            let mut orbits = Partition::new(self.group.degree());
            let joins = |g: &&Perm| {
                g.iter().enumerate().filter(|&(from, to)| orbits.join(from, to)).count() > 0
            };
            let few = PermGroup::new(
                self.group.degree(),
                self.group.generators().iter().rev().filter(joins).cloned(),
            )?;
            let formula = Formula::from_group(&few)?;
            if *formula.order() == self.group.order()? {
                return Ok(formula);
            }
        }
        Ok(Formula::from_group(&self.group)?)
    }

    /// Each part, with the number of its first cell.
    pub(crate) fn starts(&self) -> impl Iterator<Item = (Part, usize)> + '_ {
        self.parts.iter().scan(0, |next, &part| {
            Some((part, std::mem::replace(next, *next + self.frame.count(part))))
        })
    }

    /// Vertices that an edge joins, edges that share a vertex, and faces that share an edge.
    pub(crate) fn neighbours(&self) -> impl Iterator<Item = [usize; 2]> + '_ {
        self.starts().flat_map(|(part, start)| {
            let lists = match part {
                VERTICES => self.frame.members(EDGES),
                EDGES => self.frame.edges_by_vertex(),
                _ => self.frame.faces_by_edge(),
            };
            sharing(lists).map(move |pair| pair.map(|member| start + member))
        })
    }
}
