//! One tolerant reader for generators, as people and programs write them.
//!
//! Text becomes tokens, tokens become nested brackets, brackets become cycles or lists of images,
//! and only then are the first point and the degree settled.

mod decode;
mod forms;
mod rows;
mod tokens;

pub use decode::decode;

use crate::error::checked_degree;
use crate::{Error, Perm, PermGroup};
use forms::{Form, Written};

/// A group that was read from text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generators {
    /// The group.
    pub group: PermGroup,
    /// The degree is only the largest point named, and some lower point is never named.
    pub degree_is_a_guess: bool,
}

/// Reads generators written as cycles or as lists of images.
///
/// Cycles count from 1 unless `zero_based` is set, a 0 occurs, or the text is SymPy's or
/// dreadnaut's. The number of points is `degree`, else what the text states, else the largest
/// point named. An error names the line at fault.
///
/// ```
/// let sympy = perm::read_generators("Permutation(5)(0, 1)", None, false)?;
/// assert_eq!(sympy.group.degree(), 6);
/// # Ok::<(), perm::Error>(())
/// ```
pub fn read_generators(
    text: &str,
    degree: Option<usize>,
    zero_based: bool,
) -> Result<Generators, Error> {
    let document = forms::read(&tokens::read(text)?)?;
    let written = &document.generators;
    if written.is_empty() && document.degree.is_none() {
        return Err(fault(
            1,
            "found no generators; write cycles such as (1,2,3)(4,5), or one row of images for each",
        ));
    }
    let has_zero = written.iter().any(|generator| generator.points().any(|point| point == 0));
    let first_of = |generator: &Written| {
        let by_dialect = document.zero_based && matches!(generator.form, Form::Cycles(_));
        u64::from(!(zero_based || has_zero || by_dialect))
    };
    let needs = |generator: &Written| match &generator.form {
        Form::Images(images) => images.len() as u64,
        Form::Cycles(_) => {
            generator.points().max().map_or(0, |p| p.saturating_add(1) - first_of(generator))
        }
    };
    let row_length = if document.ragged { None } else { common_row_length(written)? };
    let stated = degree.map(|degree| degree as u64).or(document.degree).or(row_length);
    let widest = written.iter().max_by_key(|generator| needs(generator));
    let points = stated.unwrap_or(widest.map_or(0, needs));
    let line = widest.map_or(1, |generator| generator.line);
    let degree =
        checked_degree(points.into(), written.len()).map_err(|limit| fault(line, limit))?;

    let mut named = vec![false; degree];
    let mut generators = Vec::new();
    for generator in written {
        let first = first_of(generator);
        generators.push(
            permutation(generator, first, degree).map_err(|cause| fault(generator.line, cause))?,
        );
        generator.points().for_each(|point| named[(point - first) as usize] = true);
    }
    let degree_is_a_guess =
        stated.is_none() && !document.names_its_last_point && named.contains(&false);
    Ok(Generators { group: PermGroup::new(degree, generators)?, degree_is_a_guess })
}

fn fault(line: usize, cause: impl ToString) -> Error {
    Error::Text { line, cause: cause.to_string() }
}

fn common_row_length(written: &[Written]) -> Result<Option<u64>, Error> {
    let mut rows = written.iter().filter(|generator| matches!(generator.form, Form::Images(_)));
    let Some(first) = rows.next() else { return Ok(None) };
    let expected = first.points().count();
    match rows.find(|row| row.points().count() != expected) {
        None => Ok(Some(expected as u64)),
        Some(row) => {
            let found = row.points().count();
            Err(fault(
                row.line,
                format!(
                    "this row has {found} images, but the row on line {} has {expected}",
                    first.line
                ),
            ))
        }
    }
}

/// Builds one generator. A fault names points as the text numbers them.
fn permutation(written: &Written, first: u64, degree: usize) -> Result<Perm, String> {
    let from_zero = |points: &[u64]| -> Vec<usize> {
        points.iter().map(|point| usize::try_from(point - first).unwrap_or(usize::MAX)).collect()
    };
    let built = match &written.form {
        Form::Cycles(cycles) => {
            Perm::from_cycles(degree, cycles.iter().map(|cycle| from_zero(cycle)))
        }
        Form::Images(images) if images.len() > degree => {
            return Err(format!(
                "this row has {} images, but the degree is {degree}",
                images.len()
            ));
        }
        Form::Images(images) => Perm::from_images(from_zero(images))
            .map(|perm| perm.beside(&Perm::identity(degree - images.len()))),
    };
    built.map_err(|error| match (error, &written.form) {
        (Error::RepeatedPoint(point), _) => Error::RepeatedPoint(point + first).to_string(),
        (Error::PointOutOfRange { point, degree }, Form::Cycles(_)) => {
            format!(
                "point {} is past the degree, {degree} (points count from {first})",
                point + first
            )
        }
        (Error::PointOutOfRange { point, degree }, Form::Images(_)) => format!(
            "this is no permutation: {degree} images that count from {first} cannot include {}",
            point + first
        ),
        (other, _) => other.to_string(),
    })
}
