//! Arrays in whichever form they come, so that each can be answered in its own.

use std::collections::BTreeMap;

use itertools::Itertools;
use orbits::Colour;

use super::ArrayText;
use super::forms::{self, Form};
use crate::{Colourings, Error};

/// An array that was read.
pub struct Typed {
    /// Those of the reader, unless letters brought more colours.
    pub colourings: Colourings,
    /// Its cells.
    pub array: Vec<Colour>,
    /// How to write an answer, unless it came as digits.
    pub text: Option<ArrayText>,
}

impl Typed {
    /// Whether it came as letters, which a word of a title may look like.
    pub fn has_letters(&self) -> bool {
        self.text.as_ref().is_some_and(|text| matches!(text.form, Form::Letters(_)))
    }
}

/// Reads digits, letters, graph6, square matrices and truth tables.
pub struct Reader {
    colourings: Colourings,
    text: ArrayText,
    /// Whether a truth table has been seen, so that `0110` may be one too.
    expects_hex: bool,
    by_letters: BTreeMap<usize, Colourings>,
}

impl Reader {
    /// Fails past the limits on working with single orbits.
    pub fn new(colourings: &Colourings, expects_hex: bool) -> Result<Self, Error> {
        Ok(Self {
            colourings: colourings.clone(),
            text: colourings.array_text()?,
            expects_hex,
            by_letters: BTreeMap::new(),
        })
    }

    /// If the text is one row of a matrix, how many rows there are.
    pub fn rows_of(&self, text: &str) -> Option<usize> {
        let (rows, columns) = match (self.text.square, &self.text.shape[..]) {
            (Some(square), _) => (square.side, square.side),
            (_, &[rows, columns]) => (rows, columns),
            _ => return None,
        };
        ArrayText::new(vec![columns], self.text.colours).read(text).ok().map(|_| rows)
    }

    /// Fails with the cause for the form that the text is nearest to.
    pub fn read(&mut self, text: &str) -> Result<Typed, Error> {
        let (plain, word) = (&self.text, text.trim().trim_matches(['"', ',', ';']));
        let typed = |array, text| Ok(Typed { colourings: self.colourings.clone(), array, text });
        let error = match plain.read(text) {
            Ok(array) => return typed(array, None),
            Err(error) => error,
        };
        let cells = plain.gaps.len();
        if plain.is_truth_table {
            let is_bare = word.len() == cells.div_ceil(4)
                && cells > 1
                && word.chars().all(|c| c.is_ascii_hexdigit());
            let is_plain_hex =
                is_bare && (self.expects_hex || !word.chars().all(|c| "01".contains(c)));
            if let Some(digits) =
                word.strip_prefix("0x").or(word.strip_prefix("0X")).or(is_plain_hex.then_some(word))
            {
                let typed = typed(forms::read_hex(cells, digits)?, Some(plain.clone().hex()?));
                self.expects_hex = true;
                return typed;
            }
            if is_bare {
                return Err(Error::Array(format!(
                    "{error}; for a hexadecimal truth table, write 0x{word}"
                )));
            }
        }
        let letters = text.bytes().filter(u8::is_ascii_alphabetic).collect_vec();
        if let Some(square) = plain.square {
            if let Some(array) =
                square.read_graph6(word).filter(|array| array.is_ok() || letters.len() != cells)
            {
                return typed(array?, Some(plain.clone().graph6()?));
            }
            if let Ok(entries) = square.text(plain.colours).read(text) {
                return typed(
                    square.array(&entries, cells)?,
                    Some(ArrayText { form: Form::Matrix(square), ..plain.clone() }),
                );
            }
        }
        if letters.is_empty() || text.contains(|c: char| c.is_ascii_digit()) {
            return Err(error);
        }
        self.read_letters(text, letters.into_iter().sorted().dedup().collect())
    }

    /// The letters are the colours, in alphabetical order.
    fn read_letters(&mut self, text: &str, letters: Vec<u8>) -> Result<Typed, Error> {
        let number = |c: char| {
            letters
                .iter()
                .position(|&own| char::from(own) == c)
                .map_or(c.to_string(), |colour| format!(" {colour} "))
        };
        let array = ArrayText::new(self.text.shape.clone(), 1 << 16)
            .read(&text.chars().map(number).join(""))?;
        let (used, mut colourings) = (letters.len(), self.colourings.clone());
        if used > self.text.colours {
            let more = self
                .by_letters
                .get(&used)
                .cloned()
                .map_or_else(|| colourings.with_colours(used as u64), |known| Ok(Some(known)))?;
            colourings = more.ok_or_else(|| {
                Error::Array(format!(
                    "the array has {used} letters, but there are {} colours",
                    self.text.colours
                ))
            })?;
            self.by_letters.insert(used, colourings.clone());
        } else if used < self.text.colours && !colourings.names_no_colour() {
            return Err(Error::Array(format!(
                "the options tell the {} colours apart, but the array has only {used} letters to match them with; write it in digits",
                self.text.colours
            )));
        }
        Ok(Typed {
            colourings,
            array,
            text: Some(ArrayText { form: Form::Letters(letters), ..self.text.clone() }),
        })
    }
}
