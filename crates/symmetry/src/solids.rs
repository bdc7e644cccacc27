//! The symmetries of the Platonic solids.
//!
//! Three solids have triangular faces, and the cube and the dodecahedron are duals of two of them.

use itertools::Itertools;
use perm::{Perm, PermGroup};

use crate::Error;

/// A solid with triangular faces, one of them on the vertices 0, 1 and 2.
struct Deltahedron {
    vertices: usize,
    /// A turn about vertex 0, a turn about that face, and a mirror.
    generators: [&'static [&'static [usize]]; 3],
}

const TETRAHEDRON: Deltahedron =
    Deltahedron { vertices: 4, generators: [&[&[1, 2, 3]], &[&[0, 1, 2]], &[&[2, 3]]] };
const OCTAHEDRON: Deltahedron = Deltahedron {
    vertices: 6,
    generators: [&[&[1, 2, 3, 4]], &[&[0, 1, 2], &[3, 4, 5]], &[&[2, 4]]],
};
const ICOSAHEDRON: Deltahedron = Deltahedron {
    vertices: 12,
    generators: [
        &[&[1, 2, 3, 4, 5], &[6, 7, 8, 9, 10]],
        &[&[0, 1, 2], &[3, 5, 6], &[4, 10, 7], &[8, 9, 11]],
        &[&[2, 5], &[3, 4], &[6, 10], &[7, 9]],
    ],
};

pub(crate) const SOLIDS: [&str; 5] =
    ["tetrahedron", "cube", "octahedron", "dodecahedron", "icosahedron"];
pub(crate) const PARTS: [&str; 3] = ["vertices", "edges", "faces"];

/// The group of one of [`SOLIDS`] on one of its [`PARTS`], by their places in those lists.
pub(crate) fn group(solid: usize, part: usize, mirrors: bool) -> Result<PermGroup, Error> {
    let (shape, is_dual) = [
        (TETRAHEDRON, false),
        (OCTAHEDRON, true),
        (OCTAHEDRON, false),
        (ICOSAHEDRON, true),
        (ICOSAHEDRON, false),
    ]
    .into_iter()
    .nth(solid)
    .expect("there are five solids");
    let generators = shape
        .generators
        .iter()
        .take(2 + usize::from(mirrors))
        .map(|cycles| Perm::from_cycles(shape.vertices, *cycles));
    let on_vertices = PermGroup::new(shape.vertices, generators.collect::<Result<Vec<_>, _>>()?)?;

    let corners = if is_dual { 3 - part } else { 1 + part };
    let moved = |object: &Vec<usize>, g: &Perm| {
        object.iter().map(|&vertex| g.image(vertex)).sorted().collect_vec()
    };
    let objects =
        on_vertices.orbit((0..corners).collect(), moved)?.into_iter().sorted().collect_vec();
    let induced = |g: &Perm| {
        Perm::from_images(
            objects.iter().map(|object| objects.partition_point(|o| *o < moved(object, g))),
        )
    };
    Ok(PermGroup::new(
        objects.len(),
        on_vertices.generators().iter().map(induced).collect::<Result<Vec<_>, _>>()?,
    )?)
}
