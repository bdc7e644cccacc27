//! Graphs with their automorphisms.

use std::cell::RefCell;

use canonaut::structs::{CanonautManager, DenseGraph};
use itertools::Itertools;
use perm::Perm;
use polya::BigUint;
use work::Limit;

use super::{Frame, undirected};
use crate::Error;
use crate::expression::Expression;

pub(super) const GRAPH_VERTICES: Limit = Limit::new("vertices of a graph", 10_000);
pub(super) const GRAPH_EDGES: Limit = Limit::new("edges of a graph", 1_000_000);

/// The search recurses once for each vertex that it fixes.
const STACK_BYTES: usize = 64 << 20;

/// A generator, the vertex whose stabiliser it leaves, and that vertex's orbit so far.
struct Found {
    images: Vec<u32>,
    vertex: u32,
    orbit: usize,
}

thread_local! {
    /// The library reports to a plain function, which can hold no state of its own.
    static FOUND: RefCell<Vec<Found>> = const { RefCell::new(Vec::new()) };
}

fn record(_: u32, images: &mut [u32], orbits: &mut [u32], _: u32, vertex: u32, vertices: u32) {
    let (images, orbits) = (images[..vertices as usize].to_vec(), &orbits[..vertices as usize]);
    let orbit = orbits.iter().filter(|&&orbit| orbit == orbits[vertex as usize]).count();
    FOUND.with_borrow_mut(|found| found.push(Found { images, vertex, orbit }));
}

fn search(vertices: usize, edges: &[[usize; 2]]) -> Vec<Found> {
    let mut graph = DenseGraph::new(vertices);
    edges.iter().for_each(|&[from, to]| graph.add_edge(from, to));
    // Without the canonical form, canonaut 1.0 misses automorphisms.
    CanonautManager::new(vertices)
        .with_canonization()
        .with_automorphism_callback(record)
        .canonize_graph(&graph);
    FOUND.take()
}

impl Frame {
    /// The edges, which must be distinct and no loops, are numbered in the order of their ends.
    pub(super) fn graph(names: Vec<String>, edges: Vec<[usize; 2]>) -> Result<Self, Error> {
        let (vertices, edges) =
            (names.len(), edges.into_iter().map(undirected).sorted().collect_vec());
        let run = || if vertices < 2 { Vec::new() } else { search(vertices, &edges) };
        let found = std::thread::scope(|scope| {
            match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run) {
                Ok(thread) => {
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                }
                Err(_) => run(),
            }
        });
        let levels = found.chunk_by(|a, b| a.vertex == b.vertex);
        let order: BigUint =
            levels.filter_map(|level| Some(BigUint::from(level.last()?.orbit))).product();
        let symmetry = |found: &Found| {
            Ok::<_, Error>((Perm::from_images(found.images.iter().map(|&to| to as usize))?, false))
        };
        let symmetries = found.iter().map(symmetry).try_collect()?;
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
        let cube = Expression::Hypercube(n);
        let (group, n) = (cube.generators()?, n as usize);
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
