//! Graphs with their automorphisms.

use itertools::Itertools;
use perm::PermGroup;
use work::Limit;

use super::automorphisms::automorphisms;
use super::{Frame, undirected};
use crate::Error;

pub(super) const GRAPH_VERTICES: Limit = Limit::new("vertices of a graph", 10_000);
pub(super) const GRAPH_EDGES: Limit = Limit::new("edges of a graph", 1_000_000);

impl Frame {
    /// The edges, which must be distinct and no loops, are numbered in the order of their ends.
    pub(super) fn graph(names: Vec<String>, edges: Vec<[usize; 2]>) -> Result<Self, Error> {
        let (vertices, edges) =
            (names.len(), edges.into_iter().map(undirected).sorted().collect_vec());
        let (generators, order) = automorphisms(vertices, &edges)?;
        let symmetries = generators.into_iter().map(|generator| (generator, false)).collect();
        let frame = Self { vertices, edges, names, symmetries, ..Self::default() };
        // Lone vertices, and the ends of a lone edge, can move while every edge stays.
        let degrees = frame.edges_by_vertex().iter().map(Vec::len).collect_vec();
        let hides = degrees.iter().filter(|&&degree| degree == 0).count() > 1
            || frame.edges.iter().any(|edge| edge.iter().all(|&end| degrees[end] == 1));
        Ok(Self { order: Some(order), edges_hide_symmetry: hides, ..frame })
    }

    /// The vertices are numbered by their coordinates, as binary digits.
    pub(crate) fn hypercube(n: u64) -> Result<Self, Error> {
        GRAPH_EDGES.check((u128::from(n) << n.min(64)) / 2)?;
        let n = n as usize;
        let group = PermGroup::product(&vec![PermGroup::symmetric(2)?; n], &[(0..n).collect()])?;
        let edges = (0..1usize << n).flat_map(|vertex| {
            (0..n).map(move |axis| [vertex, vertex | 1 << axis]).filter(|[from, to]| from != to)
        });
        Ok(Self {
            vertices: 1 << n,
            edges: edges.collect(),
            symmetries: group.generators().iter().map(|g| (g.clone(), true)).collect(),
            dimension: Some(n),
            order: Some(group.order()?),
            edges_hide_symmetry: n == 1,
            ..Self::default()
        })
    }
}
