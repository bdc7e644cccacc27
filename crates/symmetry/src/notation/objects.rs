//! The notation for bodies, graphs, matrix groups and Mathieu's groups.

use std::sync::Arc;

use itertools::Itertools;

use super::grammar::{MAX_NESTING, Parser, Part, SIMPLER_HINT};
use super::source;
use crate::Error;
use crate::classical::{self, MATHIEU_GROUPS, MATRIX_GROUPS};
use crate::expression::Expression;
use crate::shapes::{
    AXIAL, DERIVED, EDGES, FACES, Frame, PARTS, SOLIDS, Shape, VERTICES, read_graph,
};

const BODY_HINT: &str = "a body is a Platonic solid, polygon(n), prism(n), antiprism(n) or pyramid(n); \
    or truncated(B), rectified(B) or dual(B) of another";
const PART_HINT: &str = "write cube.faces, cube.edges or cube.vertices, or several parts, as in \
    cube.faces.vertices; add .full for reflections";
const GRAPH_HINT: &str =
    "write graph(@file) or graph(@file).edges, for graph6 or one edge to a line";
const MATRIX_HINT: &str =
    "write GL(n,q), AGL(n,q), PGL(n,q) or PSL(n,q), with n from 1 and a prime power q";

impl Parser<'_> {
    /// Reads one of these objects, if one stands here.
    pub(super) fn object(&mut self) -> Result<Option<Part>, Error> {
        if let Some((frame, name)) = self.body(0)? {
            let parts = self.parts(FACES, PART_HINT)?;
            if parts.is_empty() {
                self.cursor.expect('.', PART_HINT)?;
                return Err(self.cursor.expected("faces, edges or vertices", PART_HINT));
            }
            let full = self.cursor.eat(".").is_some();
            if full && self.cursor.eat_word(&["full"]).is_none() {
                return Err(self.cursor.expected("'full' or another part", PART_HINT));
            }
            let part = shape(frame, &name, parts, full)?;
            return Ok(Some(Part { name: part.name + if full { ".full" } else { "" }, ..part }));
        }
        if self.cursor.eat_word(&["graph"]).is_some() {
            return self.graph().map(Some);
        }
        if let Some(name) = self.cursor.eat_word(&MATRIX_GROUPS) {
            return self.matrix_group(MATRIX_GROUPS[name]).map(Some);
        }
        let mut after = self.cursor;
        let name = after
            .eat_word(&MATHIEU_GROUPS)
            .filter(|_| !after.peek().is_some_and(|c| c.is_ascii_digit()));
        let Some(name) = name.map(|name| MATHIEU_GROUPS[name]) else { return Ok(None) };
        self.cursor = after;
        Ok(Some(Part {
            expression: Expression::Generated(classical::mathieu_group(name)?),
            name: name.into(),
        }))
    }

    fn body(&mut self, depth: usize) -> Result<Option<(Frame, String)>, Error> {
        if let Some(name) = self.cursor.eat_word(&SOLIDS).map(|name| SOLIDS[name]) {
            return Ok(Some((Frame::solid(name)?, name.into())));
        }
        let words = [&AXIAL[..], &DERIVED].concat();
        let Some(word) = self.cursor.eat_word(&words).map(|word| words[word]) else {
            return Ok(None);
        };
        self.cursor.expect('(', BODY_HINT)?;
        let start = self.cursor;
        let (frame, argument) = if AXIAL.contains(&word) {
            match self.number()? {
                n @ 3.. => (Frame::axial(word, n)?, n.to_string()),
                n => {
                    return Err(
                        start.fault(format!("{word}(n) needs an n from 3, not {n}"), BODY_HINT)
                    );
                }
            }
        } else if depth == MAX_NESTING {
            return Err(start.fault(
                format!("the notation is nested more than {MAX_NESTING} deep"),
                SIMPLER_HINT,
            ));
        } else {
            let (base, name) =
                self.body(depth + 1)?.ok_or_else(|| start.expected("a body", BODY_HINT))?;
            (base.derived(word)?, name)
        };
        self.cursor.expect(')', BODY_HINT)?;
        Ok(Some((frame, format!("{word}({argument})"))))
    }

    /// The parts that follow, each after a dot, up to this dimension.
    fn parts(&mut self, highest: usize, hint: &'static str) -> Result<Vec<usize>, Error> {
        let mut parts = Vec::new();
        loop {
            let mut next = self.cursor;
            let (dot, start) = (next.eat("."), next);
            let Some(part) = dot.and_then(|_| next.eat_word(&PARTS[..=highest])) else {
                return match dot.filter(|_| highest < FACES) {
                    Some(_) => Err(start.expected("vertices or edges", hint)),
                    None => Ok(parts),
                };
            };
            if parts.contains(&part) {
                return Err(start.fault(format!("the {} are named twice", PARTS[part]), hint));
            }
            parts.push(part);
            self.cursor = next;
        }
    }

    pub(super) fn hypercube_parts(&mut self, n: u64, vertices: Part) -> Result<Part, Error> {
        let parts = self.parts(
            EDGES,
            "write hypercube(n) or hypercube(n).edges; both have all the symmetries",
        )?;
        if parts.contains(&EDGES) {
            shape(Frame::hypercube(n)?, &vertices.name, parts, true)
        } else {
            Ok(vertices)
        }
    }

    fn graph(&mut self) -> Result<Part, Error> {
        self.cursor.expect('(', GRAPH_HINT)?;
        self.cursor.expect('@', GRAPH_HINT)?;
        let (name, text) = self.file_text()?;
        self.cursor.expect(')', GRAPH_HINT)?;
        let (parts, shown, mut notes) =
            (self.parts(EDGES, GRAPH_HINT)?, source::shown(name), Vec::new());
        let frame = read_graph(&text, &mut notes)
            .map_err(|error| Error::InFile { name: shown.clone(), source: Box::new(error) })?;
        self.sources.notes.extend(notes.iter().map(|note| format!("{shown}: {note}")));
        shape(frame, &format!("graph(@{name})"), parts, true)
    }

    fn matrix_group(&mut self, name: &str) -> Result<Part, Error> {
        self.cursor.expect('(', MATRIX_HINT)?;
        let (start, n) = (self.cursor, self.number()?);
        if n == 0 {
            return Err(start.fault("the dimension must be 1 or more", MATRIX_HINT));
        }
        self.cursor.expect(',', MATRIX_HINT)?;
        let (start, q) = (self.cursor, self.number()?);
        let prime = classical::characteristic(q)?
            .ok_or_else(|| start.fault(format!("{q} is no prime power"), MATRIX_HINT))?;
        self.cursor.expect(')', MATRIX_HINT)?;
        let group = classical::matrix_group(name, n, q, prime)?;
        Ok(Part { expression: Expression::Generated(group), name: format!("{name}({n},{q})") })
    }
}

/// With no part named, the cells are the vertices.
fn shape(frame: Frame, name: &str, parts: Vec<usize>, full: bool) -> Result<Part, Error> {
    let name = name.to_owned() + &parts.iter().map(|&part| format!(".{}", PARTS[part])).join("");
    let parts = if parts.is_empty() { vec![VERTICES] } else { parts };
    Ok(Part { expression: Expression::Shape(Arc::new(Shape::new(frame, parts, full)?)), name })
}
