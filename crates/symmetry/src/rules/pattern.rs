//! Patterns: array text with `.` for any colour, and letters for colours that repeat.

use itertools::Itertools;
use polya::statement::Mark;

use super::lists::no_such_colour;
use crate::Error;
use crate::notation::cursor::Cursor;

pub(super) const HINT: &str = "a pattern is array text, with . for any colour and a letter for any one colour, \
    as in 11, 1./.1 or aa/aa; or it follows its cells, as in 1,2,7=111";

#[derive(Clone, Copy, PartialEq)]
enum Entry {
    Any,
    Colour(u32),
    Letter(char),
}

pub(super) struct Pattern {
    entries: Vec<Entry>,
    /// The slowest axis first.
    shape: Vec<usize>,
    /// Digits that were read as one cell each, though they could be one colour.
    pub(super) doubt: Option<String>,
}

impl Pattern {
    /// Past ten colours, commas separate the cells; and a pattern of a `lone` cell needs none.
    pub(super) fn read(cursor: &mut Cursor<'_>, colours: usize, lone: bool) -> Result<Self, Error> {
        let has_numbers = colours > 10 && (lone || cursor.rest().contains(','));
        let mut runs = cursor.rest().split(|c: char| !c.is_ascii_digit());
        let doubt = runs.find(|run| {
            !has_numbers
                && run.len() > 1
                && !run.starts_with('0')
                && run.parse().is_ok_and(|n: usize| n < colours)
        });
        let (mut entries, mut gaps, mut gap) = (Vec::new(), Vec::new(), 0);
        while let Some(c) = cursor.peek() {
            let at = *cursor;
            let text = if has_numbers && c.is_ascii_digit() {
                cursor.take_while(|c| c.is_ascii_digit())
            } else {
                cursor.take(c.len_utf8())
            };
            entries.push(match c {
                ',' if !entries.is_empty() => continue,
                '/' if !entries.is_empty() && cursor.peek().is_some() => {
                    gap += 1;
                    continue;
                }
                '.' => Entry::Any,
                '0'..='9' => Entry::Colour(
                    text.parse()
                        .ok()
                        .filter(|&colour| (colour as usize) < colours)
                        .ok_or_else(|| no_such_colour(at, text, colours))?,
                ),
                _ if c.is_ascii_alphabetic() => Entry::Letter(c),
                _ => return Err(at.expected("a colour, a letter or a dot", HINT)),
            });
            gaps.push((std::mem::take(&mut gap), at));
        }
        if entries.is_empty() {
            return Err(cursor.expected("a pattern", HINT));
        }
        // The first row, layer and so on set the lengths that all others must have.
        let depth = gaps.iter().map(|&(gap, _)| gap).max().unwrap_or(0);
        let strides = (1..=depth + 1)
            .map(|level| gaps.iter().position(|&(gap, _)| gap >= level).unwrap_or(gaps.len()))
            .collect_vec();
        gaps.push((depth + 1, *cursor));
        let expected = |place: usize| {
            strides.iter().take_while(|&&stride| place.is_multiple_of(stride)).count()
        };
        if let Some((_, (_, at))) =
            gaps.iter().enumerate().skip(1).find(|&(place, &(gap, _))| gap != expected(place))
        {
            return Err(at.fault("the rows or layers of the pattern differ in length", HINT));
        }
        let shape = [1]
            .iter()
            .chain(&strides)
            .tuple_windows()
            .map(|(inner, outer)| outer / inner)
            .collect_vec();
        Ok(Self {
            entries,
            shape: shape.into_iter().rev().collect(),
            doubt: doubt.map(str::to_owned),
        })
    }

    /// Two cells of one colour, whichever.
    pub(super) fn equal_pair() -> Self {
        Self { entries: vec![Entry::Letter('a'); 2], shape: vec![2], doubt: None }
    }

    pub(super) fn cells(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn axes(&self) -> usize {
        self.shape.len()
    }

    /// The cells under the pattern wherever it fits, but for what shifts round a ring make of
    /// those.
    pub(super) fn places(
        &self,
        sides: &[u64],
        rings: &[bool],
    ) -> impl Iterator<Item = Vec<u32>> + use<> {
        let sides = sides.iter().map(|&side| side as usize).collect_vec();
        let own = [vec![1; sides.len() - self.shape.len()], self.shape.clone()].concat();
        let starts = itertools::izip!(&sides, &own, rings).map(|(&side, &length, &is_ring)| {
            if is_ring { 0..side.min(1) } else { 0..(side + 1).saturating_sub(length) }
        });
        starts.collect_vec().into_iter().multi_cartesian_product().map(move |corner| {
            itertools::izip!(&sides, &own, corner).fold(
                vec![0],
                |cells, (&side, &length, start)| {
                    let along = (start..start + length).map(|place| (place % side) as u32);
                    cells
                        .into_iter()
                        .cartesian_product(along)
                        .map(|(cell, place)| cell * side as u32 + place)
                        .collect()
                },
            )
        })
    }

    /// The pattern on these cells, once for each choice of colours for its letters.
    pub(super) fn on(
        &self,
        cells: Vec<u32>,
        colours: usize,
    ) -> impl Iterator<Item = Vec<Mark>> + '_ {
        let letters = self.entries.iter().filter_map(|entry| {
            if let Entry::Letter(letter) = entry { Some(*letter) } else { None }
        });
        let letters = letters.duplicates().collect_vec();
        let choices =
            std::iter::repeat_n(0..colours as u32, letters.len()).multi_cartesian_product();
        choices.map(move |choice| {
            let colour = |entry: &Entry| match *entry {
                Entry::Any => None,
                Entry::Colour(colour) => Some(colour),
                Entry::Letter(letter) => {
                    letters.iter().position(|&own| own == letter).map(|place| choice[place])
                }
            };
            cells
                .iter()
                .zip(&self.entries)
                .filter_map(|(&cell, entry)| Some((cell, colour(entry)?)))
                .collect()
        })
    }
}
