//! Other programs' ways to write an array: graph6, square matrices and hexadecimal truth tables.

use itertools::Itertools;
use orbits::Colour;

use super::ArrayText;
use crate::Error;
use crate::expression::{Expression, size};
use crate::geometry::pair_number;
use crate::shapes::graph6;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Form {
    Digits,
    Json,
    /// One for each colour.
    Letters(Vec<u8>),
    Graph6(Square),
    Matrix(Square),
    Hex,
}

/// Cells that are the entries of a square matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Square {
    pub(super) side: usize,
    is_symmetric: bool,
    has_diagonal: bool,
}

impl Square {
    pub(super) fn of(expression: &Expression) -> Result<Option<Self>, Error> {
        let (base, is_symmetric, has_diagonal) = match expression {
            Expression::Subsets(base, 2) => (base, true, false),
            Expression::Arcs(base) => (base, false, false),
            Expression::Tuples(base, 2) => (base, false, true),
            _ => return Ok(None),
        };
        Ok(Some(Self { side: size(base.degree()?), is_symmetric, has_diagonal }))
    }

    fn cell(self, [row, column]: [usize; 2]) -> Option<usize> {
        match (self.has_diagonal, self.is_symmetric) {
            (true, _) => Some(row * self.side + column),
            _ if row == column => None,
            (_, true) => Some(pair_number(self.side, [row, column])),
            _ => Some(row * (self.side - 1) + column - usize::from(column > row)),
        }
    }

    fn places(self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.side).cartesian_product(0..self.side).map(Into::into)
    }

    pub(super) fn text(self, colours: usize) -> ArrayText {
        ArrayText::new(vec![self.side; 2], colours)
    }

    pub(super) fn entries(self, colour: impl Fn(usize) -> Colour) -> Vec<Colour> {
        self.places().map(|place| self.cell(place).map_or(0, &colour)).collect()
    }

    /// Fails on an entry that no cell could hold.
    pub(super) fn array(self, entries: &[Colour], cells: usize) -> Result<Vec<Colour>, Error> {
        let mut array = vec![0; cells];
        for (place @ [row, column], &entry) in self.places().zip(entries) {
            let fault = |cause: &str| {
                Err(Error::Array(format!("row {}, column {}: {cause}", row + 1, column + 1)))
            };
            match self.cell(place) {
                None if entry != 0 => {
                    return fault("the diagonal must be 0; tuples(G,2) has loops");
                }
                _ if self.is_symmetric && entries[column * self.side + row] != entry => {
                    return fault("the matrix must be symmetric; arcs(G) has directions");
                }
                cell => cell.into_iter().for_each(|cell| array[cell] = entry),
            }
        }
        Ok(array)
    }

    pub(super) fn write_graph6(self, colour: impl Fn(usize) -> Colour, text: &mut Vec<u8>) {
        graph6::write(self.side, |pair| colour(pair_number(self.side, pair)) != 0, text);
    }

    /// `None` if the text is no graph6; an error if it has another number of vertices.
    pub(super) fn read_graph6(self, text: &str) -> Option<Result<Vec<Colour>, Error>> {
        let (vertices, bits) = graph6::read(text).filter(|_| self.is_symmetric)?;
        if vertices != self.side {
            return Some(Err(Error::Array(format!(
                "expected a graph on {} vertices, found graph6 for {vertices}",
                self.side
            ))));
        }
        let mut array = vec![0; vertices * vertices.saturating_sub(1) / 2];
        graph6::pairs(vertices)
            .zip(bits)
            .for_each(|(pair, bit)| array[pair_number(vertices, pair)] = bit.into());
        Some(Ok(array))
    }
}

/// The first cell is the highest bit, so the least array is the least number. Reversing every axis
/// is a central symmetry, so the other order of the bits has the same orbits and stabilisers.
pub(super) fn write_hex(cells: usize, colour: impl Fn(usize) -> Colour, text: &mut Vec<u8>) {
    let digit = |first: usize| {
        (first..cells.min(first + 4))
            .fold(0, |digit, cell| digit << 1 | usize::from(colour(cell) != 0))
    };
    text.extend(b"0x");
    text.extend((0..cells).step_by(4).map(|first| b"0123456789abcdef"[digit(first)]));
}

pub(super) fn read_hex(cells: usize, digits: &str) -> Result<Vec<Colour>, Error> {
    let value = |c: char| {
        c.to_digit(16).ok_or_else(|| {
            Error::Array(format!("expected a hexadecimal digit, found '{}'", c.escape_debug()))
        })
    };
    let values: Vec<u32> = digits.chars().map(value).try_collect()?;
    let mut bits =
        values.iter().rev().flat_map(|value| (0..4).map(move |bit| (value >> bit & 1) as Colour));
    let mut array = (0..cells).map(|_| bits.next().unwrap_or(0)).collect_vec();
    if values.is_empty() || values.len() > cells.div_ceil(4) || bits.any(|bit| bit == 1) {
        return Err(Error::Array(format!(
            "expected a truth table of {cells} bits, found {} hexadecimal digits",
            values.len()
        )));
    }
    array.reverse();
    Ok(array)
}

impl ArrayText {
    /// The same arrays, written in graph6. Fails unless they are two colours on `pairs(G)`.
    pub fn graph6(self) -> Result<Self, Error> {
        let square = self.square.filter(|square| square.is_symmetric && self.colours == 2);
        let square = square.ok_or_else(|| {
            Error::Options("graph6 is for two colours on pairs(G), as in 'pairs(S5)'".into())
        })?;
        Ok(Self { form: Form::Graph6(square), ..self })
    }

    /// The same arrays, written as hexadecimal numbers whose highest bit is the first cell. Fails
    /// unless they are two colours on `hypercube(n)`.
    pub fn hex(self) -> Result<Self, Error> {
        if !self.is_truth_table || self.colours != 2 {
            return Err(Error::Options(
                "hexadecimal truth tables are for two colours on hypercube(n)".into(),
            ));
        }
        Ok(Self { form: Form::Hex, ..self })
    }
}
