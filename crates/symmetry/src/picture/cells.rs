//! How one array is drawn: squares, hexagons or tiles.

use std::fmt::{self, Write};
use std::hash::BuildHasher;

use itertools::Itertools;
use orbits::Colour;
use toroid::Tile;

/// White, near-black, and then the palette of Okabe and Ito, which the colour-blind can tell apart.
pub(super) const FILLS: [&str; 10] = [
    "#fff", "#222", "#e69f00", "#56b4e9", "#009e73", "#f0e442", "#0072b2", "#d55e00", "#cc79a7",
    "#999",
];
/// The side of a square, and the width of a hexagon.
const SIDE: usize = 16;
const SQUARE: &str = "M-8-8h16v16h-16z";
const HEXAGON: &str = "M0-9.3l8 4.6v9.4l-8 4.6l-8-4.6v-9.4z";
/// The distance between rows of hexagons.
const HEXAGON_ROW: usize = 14;

pub(super) struct Cells {
    rows: usize,
    columns: usize,
    layers: usize,
    triangular: bool,
    /// The drawing of each colour, about the origin.
    shapes: Vec<String>,
    /// Makes the ids differ between sheets that look different, since a notebook shows many at
    /// once.
    id: u32,
}

/// A colour for text that stands out on a fill.
pub(super) fn ink_on(colour: usize) -> &'static str {
    if matches!(colour % FILLS.len(), 1 | 6) { "#fff" } else { "#000" }
}

/// The first orientation, with just the symmetry that the tile is named for.
fn figure(tile: Tile) -> &'static str {
    match tile {
        Tile::Diagonal => "M-8-8h3l13 13v3h-3l-13-13z",
        Tile::Bar => "M-8-2.5h16v5h-16z",
        Tile::Pinwheel => "M0 0v-8h6zM0 0h8v6zM0 0v8h-6zM0 0h-8v-6z",
        Tile::Truchet => "M-8-8h16l-16 16z",
        Tile::Tee => "M-8-2h16v4h-6v6h-4v-6h-6z",
        Tile::Zed => "M-7-6h9v8.5h5v3.5h-9v-8.5h-5z",
        Tile::Ell => "M-4-7h4v9h5v4h-9z",
        _ => SQUARE,
    }
}

impl Cells {
    pub(super) fn new(
        shape: &[u64],
        colours: usize,
        tiles: Option<&[Tile]>,
        triangular: bool,
    ) -> Self {
        let mut sides =
            shape.iter().rev().map(|&side| if shape.contains(&0) { 0 } else { side as usize });
        let (columns, rows, layers) =
            (sides.next().unwrap_or(1), sides.next().unwrap_or(1), sides.product());
        let outline = if triangular { HEXAGON } else { SQUARE };
        let cell = |fill: &str| {
            format!(r##"<path d="{outline}" fill="{fill}" stroke="#888" stroke-width="0.6"/>"##)
        };
        // Past the palette, fills come round again and a number tells the colours apart.
        let numbered = |colour: usize| {
            let ink = ink_on(colour);
            let label = format!(
                r#"<text y="3" font-size="9" text-anchor="middle" fill="{ink}">{colour}</text>"#
            );
            cell(FILLS[colour % FILLS.len()]) + if colours > FILLS.len() { &label } else { "" }
        };
        let shapes = match tiles {
            None => (0..colours).map(numbered).collect_vec(),
            Some(tiles) => {
                let oriented = tiles.iter().enumerate().flat_map(|(kind, &tile)| {
                    tile.orientations().into_iter().map(move |map| (kind, tile, map))
                });
                let first_ink = usize::from(tiles.first() != Some(&Tile::Plain));
                let draw = |(kind, tile, [[rr, rc], [cr, cc]]): (usize, Tile, [[i8; 2]; 2])| match (
                    tile,
                    kind + first_ink,
                ) {
                    (Tile::Plain, ink) => cell(FILLS[ink % FILLS.len()]),
                    (_, ink) => {
                        let ink = FILLS[1 + (ink - 1) % (FILLS.len() - 1)];
                        format!(
                            r#"{}<path d="{}" fill="{ink}" transform="matrix({cc} {rc} {cr} {rr} 0 0)"/>"#,
                            cell(FILLS[0]),
                            figure(tile)
                        )
                    }
                };
                oriented.map(draw).collect()
            }
        };
        let id = rustc_hash::FxBuildHasher.hash_one(&shapes) as u32;
        Self { rows, columns, layers, triangular, shapes, id: id % 0x10000 }
    }

    /// The centre of a cell. On the triangular lattice each row lies half a cell left of the last,
    /// which puts the axes at 120 degrees. Layers stand side by side.
    pub(super) fn centre(&self, cell: usize) -> (usize, usize) {
        let (layer, row, column) =
            (cell / self.columns / self.rows, cell / self.columns % self.rows, cell % self.columns);
        let x = layer * (self.layer_width() + SIDE / 3) + column * SIDE + SIDE / 2;
        match self.triangular {
            true => (x + (self.rows - 1 - row) * SIDE / 2, row * HEXAGON_ROW + 9),
            false => (x, row * SIDE + SIDE / 2),
        }
    }

    fn layer_width(&self) -> usize {
        self.columns * SIDE
            + if self.triangular { self.rows.saturating_sub(1) * SIDE / 2 } else { 0 }
    }

    /// The width and height of an array.
    pub(super) fn extent(&self) -> (usize, usize) {
        let width = (self.layers * (self.layer_width() + SIDE / 3)).saturating_sub(SIDE / 3);
        (width, if self.triangular { self.rows * HEXAGON_ROW + 5 } else { self.rows * SIDE })
    }

    pub(super) fn definitions(&self) -> String {
        self.shapes
            .iter()
            .enumerate()
            .map(|(colour, shape)| format!("<g id=\"p{:x}-{colour}\">{shape}</g>\n", self.id))
            .join("")
    }

    pub(super) fn draw(&self, array: &[Colour], svg: &mut String) -> fmt::Result {
        array.iter().enumerate().try_for_each(|(cell, colour)| {
            let (x, y) = self.centre(cell);
            write!(svg, r##"<use href="#p{:x}-{colour}" x="{x}" y="{y}"/>"##, self.id)
        })
    }
}
