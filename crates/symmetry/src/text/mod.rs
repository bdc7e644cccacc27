//! Arrays as text: written one way, and read as people type them.

mod forms;
mod reader;

use itertools::Itertools;
use orbits::{Colour, Layout};

pub use reader::{Reader, Typed};

use crate::{Colourings, Error};
use forms::{Form, Square};

/// Reads and writes the arrays of one shape and number of colours.
///
/// An array is one digit a cell, with `/` between rows and `//` between layers. Past ten colours,
/// commas separate the cells.
#[derive(Clone, Debug)]
pub struct ArrayText {
    shape: Vec<usize>,
    colours: usize,
    /// What comes before each cell.
    gaps: Vec<Gap>,
    form: Form,
    square: Option<Square>,
    is_truth_table: bool,
}

/// How many axes start afresh between two cells.
type Gap = u8;

impl Colourings {
    /// The text form of these arrays. Fails past the limits on working with single orbits.
    pub fn array_text(&self) -> Result<ArrayText, Error> {
        let action = self.orbits()?.action();
        let shape = self.group().shape().iter().map(|&side| side as usize).collect_vec();
        let expression = self.group().expression();
        Ok(ArrayText {
            square: Square::of(expression)?,
            is_truth_table: matches!(expression, crate::expression::Expression::Hypercube(_)),
            ..ArrayText::new(shape, action.colours())
        })
    }
}

impl ArrayText {
    fn new(shape: Vec<usize>, colours: usize) -> Self {
        let mut gaps = vec![0 as Gap; shape.iter().product()];
        for axis in (1..shape.len()).filter(|_| !shape.contains(&0)) {
            gaps.iter_mut()
                .step_by(shape[axis..].iter().product())
                .for_each(|gap| *gap = gap.saturating_add(1));
        }
        Self { shape, colours, gaps, form: Form::Digits, square: None, is_truth_table: false }
    }

    /// The same arrays, written as nested JSON lists.
    pub fn json(self) -> Self {
        Self { form: Form::Json, ..self }
    }

    /// Writes the punctuation, and has `cell` write each cell.
    fn write_with(&self, text: &mut Vec<u8>, mut cell: impl FnMut(usize, &mut Vec<u8>)) {
        let repeat = |text: &mut Vec<u8>, sign: u8, count: usize| {
            text.extend(std::iter::repeat_n(sign, count))
        };
        let is_json = self.form == Form::Json;
        let depth =
            if is_json { self.gaps.first().map_or(1, |&gap| usize::from(gap) + 1) } else { 0 };
        repeat(text, b'[', depth);
        for (place, &gap) in self.gaps.iter().enumerate() {
            if is_json && place > 0 {
                repeat(text, b']', gap.into());
                text.push(b',');
                repeat(text, b'[', gap.into());
            } else if place > 0 {
                repeat(text, b'/', gap.into());
                repeat(
                    text,
                    b',',
                    (gap == 0 && self.colours > 10 && self.form == Form::Digits).into(),
                );
            }
            cell(place, text);
        }
        repeat(text, b']', depth);
    }

    /// Appends an array. Missing cells are written as 0.
    pub fn write(&self, array: &[Colour], text: &mut Vec<u8>) {
        let (mut digits, colour) =
            (itoa::Buffer::new(), |cell: usize| array.get(cell).copied().unwrap_or(0));
        match &self.form {
            Form::Digits | Form::Json => {
                self.write_with(text, |cell, text| text.extend(digits.format(colour(cell)).bytes()))
            }
            Form::Letters(letters) => self.write_with(text, |cell, text| {
                text.push(letters.get(usize::from(colour(cell))).copied().unwrap_or(b'?'))
            }),
            Form::Graph6(square) => square.write_graph6(colour, text),
            Form::Matrix(square) => square.text(self.colours).write(&square.entries(colour), text),
            Form::Hex => forms::write_hex(self.gaps.len(), colour, text),
        }
    }

    /// An array as a string.
    pub fn to_text(&self, array: &[Colour]) -> String {
        let mut text = Vec::new();
        self.write(array, &mut text);
        String::from_utf8_lossy(&text).into_owned()
    }

    /// The layout that writes each array between two texts, if every colour is one digit.
    pub fn layout(&self, before: &str, after: &str) -> Option<Layout> {
        let (mut template, mut places) = (before.as_bytes().to_vec(), Vec::new());
        self.write_with(&mut template, |_, template| {
            places.push(template.len());
            template.push(b'0');
        });
        template.extend(after.bytes());
        Layout::new(template, places)
            .ok()
            .filter(|_| self.colours <= 10 && matches!(self.form, Form::Digits | Form::Json))
    }

    /// Reads an array such as `110/000`, `1 1 0 / 0 0 0`, `[[1,1,0],[0,0,0]]` or `110000`.
    ///
    /// Fails if it has another shape, or a colour that does not exist.
    pub fn read(&self, text: &str) -> Result<Vec<Colour>, Error> {
        let words = words(text)?;
        let degree = self.gaps.len();
        // Runs of digits are single cells if there are as many as cells, or colours need them.
        let whole = self.colours > 10 && words.len() > 1 || words.len() == degree;
        let (mut array, mut breaks) = (Vec::with_capacity(degree), Vec::new());
        let spaced_rows = !whole && words.iter().all(|(gap, _)| *gap == 0);
        for (place, &(gap, digits)) in words.iter().enumerate() {
            breaks.extend(
                (place > 0 && (gap > 0 || spaced_rows && digits.len() > 1))
                    .then_some((array.len(), gap)),
            );
            for cell in digits.as_bytes().chunks(if whole { digits.len() } else { 1 }) {
                let colour = cell.iter().fold(0u64, |n, digit| {
                    n.saturating_mul(10).saturating_add((digit - b'0').into())
                });
                if colour >= self.colours as u64 {
                    return Err(
                        orbits::Error::NoSuchColour { colour, colours: self.colours }.into()
                    );
                }
                array.push(colour as Colour);
            }
        }
        let shape = || {
            if let [cells] = self.shape[..] {
                format!("one row of {cells}")
            } else {
                self.shape.iter().join(" x ")
            }
        };
        if array.len() != degree {
            return Err(Error::Array(format!(
                "expected {degree} cells ({}), found {}",
                shape(),
                array.len()
            )));
        }
        // Breaks may be left out altogether, or between every two cells as in a CSV row.
        let rows = self.gaps.iter().skip(1).filter(|&&gap| gap > 0).count();
        let misplaced = breaks.iter().any(|&(cell, gap)| self.gaps[cell] < gap.max(1));
        let every_cell = breaks.len() + 1 == degree && !text.contains(['/', '[']);
        if !breaks.is_empty() && !every_cell && (misplaced || breaks.len() != rows) {
            let starts =
                [0].into_iter().chain(breaks.iter().map(|&(cell, _)| cell)).chain([degree]);
            let lengths =
                starts.tuple_windows().map(|(start, end)| end - start).take(20).join(", ");
            return Err(Error::Array(format!(
                "expected {} cells, found rows of {lengths}",
                shape()
            )));
        }
        Ok(array)
    }
}

/// Each run of digits, with the number of row ends before it.
fn words(text: &str) -> Result<Vec<(Gap, &str)>, Error> {
    let (mut words, mut gap) = (Vec::new(), 0 as Gap);
    let mut rest = text.trim().trim_end_matches([',', ';']);
    while let Some(c) = rest.chars().next() {
        let mut length = c.len_utf8();
        match c {
            '0'..='9' => {
                length = rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len());
                words.push((std::mem::take(&mut gap), &rest[..length]));
                // NumPy prints whole numbers as `1.`, `1.0` or `1.0e+00`.
                let zeros = rest[length..]
                    .strip_prefix('.')
                    .map(|fraction| fraction.trim_start_matches('0'));
                length = zeros
                    .filter(|after| !after.starts_with(|c: char| c.is_ascii_digit()))
                    .map_or(length, |after| rest.len() - after.len());
                let exponent =
                    rest.get(length..length + 4).filter(|e| e.eq_ignore_ascii_case("e+00"));
                length += exponent.map_or(0, str::len);
            }
            '/' | ';' | '|' | ']' | ')' | '}' => gap = gap.saturating_add(1),
            ',' | '[' | '(' | '{' | '"' | '\'' => {}
            _ if c.is_whitespace() => {}
            _ => {
                return Err(Error::Array(format!(
                    "expected a colour, which is a whole number from 0, found '{}'",
                    c.escape_debug()
                )));
            }
        }
        rest = &rest[length..];
    }
    Ok(words)
}
