//! The Platonic solids, the bodies with one axis, and what cutting or dualising makes of them.

use itertools::Itertools;
use perm::{Perm, PermGroup};
use work::Limit;

use super::{EDGES, FACES, Frame, sides, undirected};
use crate::Error;

const BODY_EDGES: Limit = Limit::new("edges of a body", 100_000);

pub(crate) const SOLIDS: [&str; 5] =
    ["tetrahedron", "cube", "octahedron", "dodecahedron", "icosahedron"];
pub(crate) const AXIAL: [&str; 4] = ["polygon", "prism", "antiprism", "pyramid"];
pub(crate) const DERIVED: [&str; 3] = ["truncated", "rectified", "dual"];

/// A turn about vertex 0, a turn about the face on the vertices 0, 1 and 2, and a mirror.
type Generators = [&'static [&'static [usize]]; 3];

const TETRAHEDRON: Generators = [&[&[1, 2, 3]], &[&[0, 1, 2]], &[&[2, 3]]];
const OCTAHEDRON: Generators = [&[&[1, 2, 3, 4]], &[&[0, 1, 2], &[3, 4, 5]], &[&[2, 4]]];
const ICOSAHEDRON: Generators = [
    &[&[1, 2, 3, 4, 5], &[6, 7, 8, 9, 10]],
    &[&[0, 1, 2], &[3, 5, 6], &[4, 10, 7], &[8, 9, 11]],
    &[&[2, 5], &[3, 4], &[6, 10], &[7, 9]],
];

impl Frame {
    /// Edges and faces are numbered in the order of their sets of vertices.
    fn body(vertices: usize, mut faces: Vec<Vec<usize>>, symmetries: Vec<(Perm, bool)>) -> Self {
        faces.sort_by_cached_key(|face| face.iter().copied().sorted().collect_vec());
        let edges =
            faces.iter().flat_map(|face| sides(face).map(undirected)).sorted().dedup().collect();
        let dimension = Some(if faces.len() == 1 { 2 } else { 3 });
        Self { vertices, edges, faces, symmetries, dimension, ..Self::default() }
    }

    /// One of [`SOLIDS`]. Three have triangular faces, and the other two are their duals.
    pub(crate) fn solid(name: &str) -> Result<Self, Error> {
        let (vertices, generators) = match name {
            "cube" => return Self::solid("octahedron")?.dual(),
            "dodecahedron" => return Self::solid("icosahedron")?.dual(),
            "tetrahedron" => (4, TETRAHEDRON),
            "octahedron" => (6, OCTAHEDRON),
            _ => (12, ICOSAHEDRON),
        };
        let generators: Vec<Perm> =
            generators.iter().map(|cycles| Perm::from_cycles(vertices, *cycles)).try_collect()?;
        let faces = PermGroup::new(vertices, generators.clone())?
            .orbit(vec![0, 1, 2], |face, g| face.iter().map(|&v| g.image(v)).sorted().collect())?;
        Ok(Self::body(vertices, faces, generators.into_iter().zip([false, false, true]).collect()))
    }

    /// One of [`AXIAL`], for n from 3. The vertices go round one ring, and then any other.
    pub(crate) fn axial(name: &str, n: u64) -> Result<Self, Error> {
        BODY_EDGES.check(4 * u128::from(n))?;
        let n = n as usize;
        let at = |ring: usize, step: usize| {
            if ring == 1 && name == "pyramid" { n } else { ring * n + step % n }
        };
        let ring = |ring: usize| (0..n).map(|step| at(ring, step)).collect_vec();
        let mut faces = vec![ring(0)];
        for step in 0..n {
            let [a, b, c, d] = [at(0, step), at(0, step + 1), at(1, step + 1), at(1, step)];
            match name {
                "prism" => faces.push(vec![a, b, c, d]),
                "antiprism" => faces.extend([vec![a, b, d], vec![b, c, d]]),
                "pyramid" => faces.push(vec![a, b, c]),
                _ => {}
            }
        }
        let has_two_rings = name.ends_with("prism");
        faces.extend(has_two_rings.then(|| ring(1)));
        let vertices = faces.iter().flatten().max().map_or(0, |last| last + 1);
        let map = |image: &dyn Fn(usize, usize) -> usize| {
            Perm::from_images((0..vertices).map(|vertex| image(vertex / n, vertex % n)))
        };
        // An antiprism's second ring is half a step ahead.
        let lead = usize::from(name == "antiprism");
        let mut symmetries = vec![(map(&|ring, step| at(ring, step + 1))?, false)];
        if has_two_rings {
            symmetries.push((map(&|ring, step| at(1 - ring, n - 1 - step))?, false));
        }
        symmetries.push((map(&|ring, step| at(ring, 2 * n - 1 - step - ring * lead))?, true));
        Ok(Self::body(vertices, faces, symmetries))
    }

    /// By one of [`DERIVED`].
    pub(crate) fn derived(&self, name: &str) -> Result<Self, Error> {
        BODY_EDGES.check(self.edges.len() * if name == "dual" { 1 } else { 3 })?;
        match name {
            "truncated" => self.truncated(),
            "dual" if self.faces.len() > 1 => self.dual(),
            _ => self.rectified(),
        }
    }

    /// In order round each vertex, each edge with the face that follows it. A polygon has none.
    fn stars(&self) -> Vec<Vec<(usize, usize)>> {
        let faces = self.faces_by_edge();
        let star = |edges: Vec<usize>| {
            let next = |&(edge, face): &(usize, usize)| {
                let edge = *edges.iter().find(|&&own| own != edge && faces[own].contains(&face))?;
                Some((edge, *faces[edge].iter().find(|&&other| other != face)?))
            };
            std::iter::successors(Some((edges[0], faces[edges[0]][0])), next)
                .take(edges.len())
                .collect()
        };
        self.edges_by_vertex().into_iter().filter(|edges| edges.len() > 2).map(star).collect()
    }

    /// Vertices and faces trade their numbers, and each edge keeps its own.
    fn dual(&self) -> Result<Self, Error> {
        let faces =
            self.stars().into_iter().map(|star| star.into_iter().map(|(_, face)| face).collect());
        Ok(Self {
            vertices: self.faces.len(),
            edges: self.faces_by_edge().into_iter().map(|faces| [faces[0], faces[1]]).collect(),
            faces: faces.collect(),
            symmetries: self.symmetries_on(FACES)?,
            ..self.clone()
        })
    }

    /// Each edge becomes a vertex.
    fn rectified(&self) -> Result<Self, Error> {
        let numbers = self.edge_numbers();
        let old = self
            .faces
            .iter()
            .map(|face| sides(face).map(|side| numbers[&undirected(side)]).collect());
        let new =
            self.stars().into_iter().map(|star| star.into_iter().map(|(edge, _)| edge).collect());
        Ok(Self::body(self.edges.len(), old.chain(new).collect(), self.symmetries_on(EDGES)?))
    }

    /// Each end of an edge becomes a vertex, numbered by the old vertex and then by the far one.
    fn truncated(&self) -> Result<Self, Error> {
        let ends = self.edges.iter().flat_map(|&[a, b]| [[a, b], [b, a]]).sorted().collect_vec();
        let number = |end: [usize; 2]| ends.partition_point(|&other| other < end);
        let old = self
            .faces
            .iter()
            .map(|face| sides(face).flat_map(|[a, b]| [number([a, b]), number([b, a])]).collect());
        let new = self.stars().into_iter().enumerate().map(|(vertex, star)| {
            let far = |edge: usize| self.edges[edge][0] + self.edges[edge][1] - vertex;
            star.into_iter().map(|(edge, _)| number([vertex, far(edge)])).collect()
        });
        let induced = |(g, is_mirror): &(Perm, bool)| {
            let images = ends.iter().map(|end| number(end.map(|vertex| g.image(vertex))));
            Ok::<_, Error>((Perm::from_images(images)?, *is_mirror))
        };
        Ok(Self::body(
            ends.len(),
            old.chain(new).collect(),
            self.symmetries.iter().map(induced).try_collect()?,
        ))
    }
}
