//! Rings, bodies and graphs, drawn as themselves: cells are beads, lines and regions.

use std::fmt::{self, Write};

use itertools::Itertools;
use orbits::Colour;

use super::cells::{FILLS, ink_on};
use super::escaped;
use super::layout::{self, Point, distance, mean};
use crate::Error;
use crate::expression::{Expression, size};
use crate::shapes::{EDGES, FACES, Shape, VERTICES};

/// In the order in which they are painted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Outside,
    Region,
    Line,
    Bead,
}

struct Piece {
    kind: Kind,
    /// The element, without its paint and its end.
    element: String,
    /// `None` for what only holds the cells together.
    cell: Option<usize>,
    label: Point,
}

pub(super) struct Figure {
    /// Of the unit disc, in pixels.
    radius: f64,
    bead: f64,
    /// Between the unit disc and the edge of the picture.
    rim: f64,
    colours: usize,
    pieces: Vec<Piece>,
    names: Vec<(Point, String)>,
}

impl Figure {
    /// `None` for cells that are best drawn in rows.
    pub(super) fn of(
        expression: &Expression,
        colours: usize,
        scale: f64,
    ) -> Result<Option<Self>, Error> {
        let blank = |radius: f64, bead: f64| {
            let (radius, bead) = (radius * scale, bead * scale.sqrt());
            Self { radius, bead, rim: bead + 1.0, colours, pieces: Vec::new(), names: Vec::new() }
        };
        let mut figure = match expression {
            Expression::Named(axis) if expression.rings()[0] => {
                let beads = size(axis.degree());
                blank((2.6 * beads as f64).max(15.0) / scale.sqrt(), 6.5).ring(beads)
            }
            Expression::Subsets(base, 2) | Expression::Arcs(base) => {
                let (points, has_arrows) =
                    (size(base.degree()?), matches!(expression, Expression::Arcs(_)));
                super::CELLS.check(points)?;
                let room = if scale > 1.0 { 1.0 + points as f64 / 8.0 } else { 1.0 };
                blank((12.0 + 4.0 * points as f64) * room, 2.5).complete(points, has_arrows)
            }
            &Expression::Hypercube(axes @ 0..=10) => {
                let shape =
                    Shape::new(crate::shapes::Frame::hypercube(axes)?, vec![VERTICES], true)?;
                return Self::of(&Expression::Shape(shape.into()), colours, scale);
            }
            Expression::Shape(shape) => {
                let frame = &shape.frame;
                let crowd = (frame.edges.len().max(frame.vertices) as f64).sqrt()
                    * (shape.parts.len() as f64).powf(0.4);
                blank(8.0 + 9.0 * crowd, 5.0).shape(shape)
            }
            _ => return Ok(None),
        };
        figure.pieces.sort_by_key(|piece| piece.kind);
        Ok(Some(figure))
    }

    pub(super) fn side(&self) -> usize {
        (2.0 * (self.radius + self.rim)).ceil() as usize
    }

    fn pixel(&self, point: Point) -> Point {
        point.map(|x| (1.0 + x) * self.radius + self.rim)
    }

    fn disc(&mut self, kind: Kind, cell: Option<usize>, centre: Point, radius: f64) {
        let label @ [x, y] = self.pixel(centre);
        let element = format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}""#);
        self.pieces.push(Piece { kind, element, cell, label });
    }

    fn path(&mut self, kind: Kind, cell: Option<usize>, points: &[Point], label: Point) {
        let corners = points
            .iter()
            .map(|&point| self.pixel(point))
            .format_with("L", |[x, y], f| f(&format_args!("{x:.1} {y:.1}")));
        let element =
            format!(r#"<path d="M{corners}{}""#, if kind == Kind::Region { "z" } else { "" });
        self.pieces.push(Piece { kind, element, cell, label: self.pixel(label) });
    }

    fn ring(mut self, beads: usize) -> Self {
        self.disc(Kind::Line, None, [0.0; 2], self.radius);
        layout::circle(beads)
            .into_iter()
            .enumerate()
            .for_each(|(cell, at)| self.disc(Kind::Bead, Some(cell), at, self.bead));
        self
    }

    /// Every pair of points on a circle, or every arrow between them.
    fn complete(mut self, points: usize, has_arrows: bool) -> Self {
        let places = layout::circle(points);
        let pairs = (0..points)
            .cartesian_product(0..points)
            .filter(|(from, to)| from < to || has_arrows && from > to);
        for (cell, (from, to)) in pairs.enumerate() {
            let (a, b) = (places[from], places[to]);
            // So many pixels along the line, and to its right.
            let unit = distance(a, b) * self.radius;
            let at = |along: f64, aside: f64| {
                let (x, y) = ((b[0] - a[0]) / unit, (b[1] - a[1]) / unit);
                [a[0] + x * along - y * aside, a[1] + y * along + x * aside]
            };
            let (gap, tip) = (self.bead * 0.6, unit - 2.0 * self.bead);
            // Labels stand off the middle, where several diagonals may cross.
            match has_arrows {
                true => self.path(
                    Kind::Line,
                    Some(cell),
                    &[at(2.0 * self.bead, gap), at(tip, gap), at(tip - 6.0, gap + 3.5)],
                    at(0.72 * unit, gap),
                ),
                false => self.path(Kind::Line, Some(cell), &[a, b], at(0.27 * unit, 0.0)),
            }
        }
        places.into_iter().for_each(|at| self.disc(Kind::Bead, None, at, self.bead));
        self
    }

    fn shape(mut self, shape: &Shape) -> Self {
        let frame = &shape.frame;
        let first_of = |part| shape.starts().find(|&(own, _)| own == part).map(|(_, start)| start);
        let outer = frame.faces.iter().position_min_by_key(|face| std::cmp::Reverse(face.len()));
        let points = match (outer, frame.dimension) {
            (Some(outer), _) => layout::schlegel(frame, outer),
            (_, Some(axes)) => layout::hypercube(axes),
            _ => layout::spread(frame),
        };
        let centre = |corners: &[usize]| mean(corners.iter().map(|&corner| (points[corner], 1.0)));
        if let Some(start) = first_of(FACES) {
            self.rim += self.bead;
            for (number, face) in frame.faces.iter().enumerate() {
                if Some(number) != outer || frame.faces.len() == 1 {
                    self.path(
                        Kind::Region,
                        Some(start + number),
                        &face.iter().map(|&corner| points[corner]).collect_vec(),
                        centre(face),
                    );
                    continue;
                }
                // The face that the diagram looks through lies all round it.
                self.disc(
                    Kind::Outside,
                    Some(start + number),
                    [0.0; 2],
                    self.radius + self.rim - 1.0,
                );
                let side = centre(&face[..2]);
                let inner = distance(side, [0.0; 2]);
                let label = self
                    .pixel(side.map(|x| x * (inner + 1.0 + self.rim / self.radius) / 2.0 / inner));
                self.pieces.last_mut().into_iter().for_each(|piece| piece.label = label);
            }
        }
        for (number, ends) in frame.edges.iter().enumerate() {
            let [a, b] = ends.map(|end| points[end]);
            let label = if outer.is_some() {
                centre(ends)
            } else {
                mean([(a, 0.58), (b, 0.42)].into_iter())
            };
            self.path(Kind::Line, first_of(EDGES).map(|start| start + number), &[a, b], label);
        }
        for (number, &at) in points.iter().enumerate() {
            match first_of(VERTICES) {
                Some(start) => self.disc(Kind::Bead, Some(start + number), at, self.bead),
                None if outer.is_none() => self.disc(Kind::Bead, None, at, self.bead / 2.0),
                None => {}
            }
        }
        self.names =
            points.iter().map(|&at| self.pixel(at)).zip(frame.names.iter().cloned()).collect();
        self
    }

    pub(super) fn draw(&self, array: &[Colour], svg: &mut String) -> fmt::Result {
        let colour = |piece: &Piece| piece.cell.map(|cell| usize::from(array[cell]));
        // Faint lines go beneath the others.
        for piece in self.pieces.iter().sorted_by_key(|piece| (piece.kind, colour(piece) > Some(0)))
        {
            let (fill, stroke, width) = match (piece.kind, colour(piece)) {
                (Kind::Line, None) => ("none", "#888", 0.8),
                (Kind::Line, Some(0)) => ("none", "#ccc", 0.8),
                (Kind::Line, Some(colour)) => {
                    ("none", FILLS[1 + (colour - 1) % (FILLS.len() - 1)], 2.0)
                }
                (_, None) => ("#555", "none", 0.0),
                (_, Some(colour)) => (FILLS[colour % FILLS.len()], "#888", 0.8),
            };
            write!(
                svg,
                r#"{} fill="{fill}" stroke="{stroke}" stroke-width="{width}"/>"#,
                piece.element
            )?;
        }
        // Past the palette, fills come round again and a number tells the colours apart.
        for piece in self.pieces.iter().filter(|_| self.colours > FILLS.len()) {
            colour(piece).map_or(Ok(()), |colour| label(piece, colour, colour, svg))?;
        }
        Ok(())
    }

    /// Writes each cell's number, and each vertex's name beside it.
    pub(super) fn number(&self, svg: &mut String) -> fmt::Result {
        for piece in &self.pieces {
            piece.cell.map_or(Ok(()), |cell| label(piece, cell + 1, 0, svg))?;
        }
        self.names.iter().try_for_each(|([x, y], name)| {
            write!(svg, r##"<text x="{x:.1}" y="{:.1}" font-size="10" text-anchor="middle" fill="#0072b2">{}</text>"##, y - self.bead - 3.0, escaped(name))
        })
    }
}

fn label(piece: &Piece, number: usize, colour: usize, svg: &mut String) -> fmt::Result {
    let [x, y] = piece.label;
    if piece.kind == Kind::Line {
        write!(svg, r##"<circle cx="{x:.1}" cy="{y:.1}" r="6" fill="#fff"/>"##)?;
    }
    let ink = ink_on(if piece.kind == Kind::Line { 0 } else { colour });
    write!(
        svg,
        r#"<text x="{x:.1}" y="{:.1}" font-size="9" text-anchor="middle" fill="{ink}">{number}</text>"#,
        y + 3.2
    )
}
