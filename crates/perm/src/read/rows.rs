//! Rows of images that stand in no brackets, as in a CSV file.

use super::tokens::{Kind, Token};
use super::written::{Form, Written, fault};
use crate::Error;

/// The numbers and words of one line.
struct Row<'a> {
    line: usize,
    cells: Vec<&'a Token>,
    /// How many cells at the start are a label, as in `g1:` or `generator 2 =`.
    label: usize,
    /// How many fields its commas and semicolons make.
    fields: usize,
}

impl Row<'_> {
    fn numbers(&self) -> Vec<u64> {
        self.cells[self.label..].iter().filter_map(|token| token.number()).collect()
    }

    fn stray(&self) -> Option<&Token> {
        self.cells[self.label..]
            .iter()
            .copied()
            .find(|token| !matches!(token.kind, Kind::Number(_)))
    }

    fn is_bare(&self) -> bool {
        self.label == 0 && !self.cells.is_empty() && self.stray().is_none()
    }
}

fn rows(tokens: &[Token]) -> Vec<Row<'_>> {
    let lines = tokens.split(|token| matches!(token.kind, Kind::Line(_)));
    // A line that states a fact, such as the order, is no row.
    let lines =
        lines.filter(|l| !l.is_empty() && !l.iter().any(|t| t.is_numeric() && t.used.get()));
    let is_cell =
        |token: &&Token| !matches!(token.kind, Kind::Separator(',' | ';' | '|' | ':' | '='));
    lines
        .map(|tokens| {
            let colon =
                tokens.iter().position(|token| matches!(token.kind, Kind::Separator(':' | '=')));
            let words =
                tokens.iter().take_while(|token| matches!(token.kind, Kind::Word(_))).count();
            let label = tokens[..colon.filter(|_| words > 0).unwrap_or(words)]
                .iter()
                .filter(is_cell)
                .count();
            let fields =
                tokens.split(|token| matches!(token.kind, Kind::Separator(',' | ';'))).count();
            Row {
                line: tokens[0].line,
                cells: tokens.iter().filter(is_cell).collect(),
                label,
                fields,
            }
        })
        .collect()
}

/// The first line that holds several numbers and nothing else.
pub(super) fn first_bare_row(tokens: &[Token]) -> Option<usize> {
    rows(tokens).iter().find(|row| row.is_bare() && row.cells.len() > 1).map(|row| row.line)
}

/// Reads a row from each line. Titles and headers are skipped, but a damaged row is an error.
pub(super) fn read(tokens: &[Token]) -> Result<Vec<Written>, Error> {
    let rows = rows(tokens);
    let clean = rows.iter().filter(|row| row.stray().is_none());
    let width = clean.map(|row| row.numbers().len()).max().unwrap_or(0).max(2);
    let mut written = Vec::new();
    for row in &rows {
        let numbers = row.numbers();
        let mostly_numbers = 2 * numbers.len() >= row.cells.len() && 2 * numbers.len() >= width;
        let no_words =
            !row.cells.iter().any(|token| matches!(token.kind, Kind::Word(_) | Kind::Bracket(_)));
        let one_bad_field = row.fields == width && numbers.len() + 1 == width;
        match row.stray() {
            Some(stray) if stray.is_sign("…") && no_words => return Err(stray.not_a_point()),
            Some(stray)
                if mostly_numbers || one_bad_field || no_words && row.cells.len() == width =>
            {
                return Err(stray.not_a_point());
            }
            None if row.is_bare() || numbers.len() == width => {
                row.cells.iter().for_each(|cell| cell.account());
                written.push(Written::new(Form::Images(numbers), row.line));
            }
            None if numbers.len() > 1 && 2 * numbers.len() > width => {
                return Err(fault(
                    row.line,
                    format!("this row has {} images, but others have {width}", numbers.len()),
                ));
            }
            _ => {}
        }
    }
    Ok(written)
}
