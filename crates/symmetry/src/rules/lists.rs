//! The lists in a rule: ranges, sets of cells and colours.

use itertools::Itertools;

use crate::Error;
use crate::notation::cursor::Cursor;

const CELLS_HINT: &str = "cells count from 1, as in 1,2,7 or 1..4; or write all, rows or columns";

/// Both ends are included, and either may be open.
pub(super) type Range = (Option<u64>, Option<u64>);

fn number(cursor: &mut Cursor<'_>, hint: &'static str) -> Result<Option<u64>, Error> {
    let start = *cursor;
    let digits =
        Some(cursor.take_while(|c| c.is_ascii_digit())).filter(|digits| !digits.is_empty());
    digits
        .map(|digits| digits.parse().map_err(|_| start.fault("this number is too large", hint)))
        .transpose()
}

/// Ranges such as `3`, `2..5`, `2..` and `*`, between commas, each with its place.
pub(super) fn ranges<'a>(
    cursor: &mut Cursor<'a>,
    hint: &'static str,
) -> Result<Vec<(Range, Cursor<'a>)>, Error> {
    let mut ranges = Vec::new();
    loop {
        let start = *cursor;
        let range = match number(cursor, hint)? {
            None if cursor.eat("*").is_some() => (None, None),
            first if cursor.eat_word(&[".."]).is_some() => (first, number(cursor, hint)?),
            None => return Err(start.expected("a number, a range or *", hint)),
            only => (only, only),
        };
        if matches!(range, (Some(first), Some(last)) if first > last) {
            return Err(start.fault("this range is empty", hint));
        }
        ranges.push((range, start));
        if cursor.eat(",;").is_none() && !cursor.peek().is_some_and(|c| c.is_ascii_digit()) {
            return Ok(ranges);
        }
    }
}

pub(super) fn no_such_colour(
    at: Cursor<'_>,
    colour: impl std::fmt::Display,
    colours: usize,
) -> Error {
    let hint =
        "colours count from 0, and `colours` says how many there are; a rule does not imply it";
    at.fault(format!("there is no colour {colour} among the {colours}"), hint)
}

/// For each colour, whether the list names it.
pub(super) fn colours(
    cursor: &mut Cursor<'_>,
    count: usize,
    hint: &'static str,
) -> Result<Vec<bool>, Error> {
    let mut named = vec![false; count];
    for ((first, last), at) in ranges(cursor, hint)? {
        if let Some(colour) = last.or(first).filter(|&colour| colour >= count as u64) {
            return Err(no_such_colour(at, colour, count));
        }
        named[first.unwrap_or(0) as usize..last.map_or(count, |last| last as usize + 1)].fill(true);
    }
    Ok(named)
}

/// The sets that the text before an `=` names, with cells from 0 and in the order typed. `None` is
/// all of them, however many.
pub(super) fn cell_sets(
    cursor: &mut Cursor<'_>,
    shape: &[u64],
    check_size: impl Fn() -> Result<(), Error>,
) -> Result<Option<Vec<Vec<u32>>>, Error> {
    let (start, degree) = (*cursor, shape.iter().product::<u64>());
    let word = cursor.eat_word(&["all", "rows", "columns", "cols"]);
    if word != Some(0) {
        check_size()?;
    }
    let sets = match (word, shape) {
        (Some(0), _) => None,
        (Some(word), &[rows, columns]) => {
            let (lines, length, steps) = if word == 1 {
                (rows, columns, (columns, 1))
            } else {
                (columns, rows, (1, columns))
            };
            let line = |line: u64| {
                (0..length).map(|place| (line * steps.0 + place * steps.1) as u32).collect()
            };
            Some((0..lines).map(line).collect())
        }
        (Some(_), _) => {
            let cause =
                format!("rows and columns need two axes, and this array has {}", shape.len());
            return Err(start.fault(cause, CELLS_HINT));
        }
        (None, _) => {
            let (mut cells, mut is_named) = (Vec::new(), vec![false; degree as usize]);
            for ((first, last), at) in ranges(cursor, CELLS_HINT)? {
                if let Some(cell) =
                    first.into_iter().chain(last).find(|cell| !(1..=degree).contains(cell))
                {
                    return Err(
                        at.fault(format!("there is no cell {cell} among the {degree}"), CELLS_HINT)
                    );
                }
                let own =
                    (first.unwrap_or(1) as u32 - 1..last.unwrap_or(degree) as u32).collect_vec();
                if let Some(cell) =
                    own.iter().find(|&&cell| std::mem::replace(&mut is_named[cell as usize], true))
                {
                    return Err(at.fault(format!("cell {} is named twice", cell + 1), CELLS_HINT));
                }
                cells.extend(own);
            }
            Some(vec![cells])
        }
    };
    cursor.expect('=', CELLS_HINT)?;
    Ok(sets)
}
