//! One reader for generators, as people and programs write them.
//!
//! Text becomes tokens, tokens become nested brackets, brackets become cycles or lists of images,
//! and only then are the first point and the degree settled. Every number is accounted for or
//! reported, and whatever the text states is checked against the group.

mod decode;
mod doubts;
mod dreadnaut;
mod facts;
mod forms;
mod named;
mod reading;
mod rows;
mod tokens;
mod wrapping;
mod written;

use itertools::Itertools;

pub use decode::decode;
pub use reading::Generators;

use crate::Error;
use reading::{Given, listed};

/// Reads generators written as cycles or as lists of images, or a group such as `Sym(4)`.
///
/// Cycles count from 1 unless `zero_based` is set, a 0 occurs, or the text is SymPy's or
/// dreadnaut's. The number of points is `degree`, else what the text states, else the largest
/// point named. The time is linear in the text, unless a stated order has to be checked.
///
/// An error names the line at fault.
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
    let text = decode(text.as_bytes());
    let read = |joined: &[usize]| {
        let (tokens, comments) = tokens::read(&text, joined)?;
        reading::read(tokens, comments, Given { degree, zero_based })
    };
    let breaks = wrapping::breaks(&text);
    let all = breaks.iter().map(|gap| gap.line).collect_vec();
    let (likely, unlikely): (Vec<_>, Vec<_>) = breaks.iter().partition(|gap| gap.likely);
    let [likely, unlikely] =
        [likely, unlikely].map(|gaps| gaps.iter().map(|gap| gap.line).collect_vec());
    let mut generators = match read(&likely) {
        Ok(generators) => generators,
        // A stated order can show that another reading is the right one.
        Err(error) => {
            let others = [all, Vec::new()].into_iter().filter(|joined| *joined != likely);
            let mut readings = others.filter_map(|joined| read(&joined).ok());
            return readings.find(|reading| reading.is_confirmed).ok_or(error);
        }
    };
    if !generators.is_confirmed && !likely.is_empty() {
        generators.notes.push(format!(
            "{}: read as the rest of a generator that GAP wrapped; for a new generator, end the line before with a comma",
            listed(likely)
        ));
    }
    if !generators.is_confirmed && !unlikely.is_empty() {
        generators.notes.push(format!(
            "{}: read as a new generator; if GAP wrapped the one before, join the lines",
            listed(unlikely)
        ));
    }
    Ok(generators)
}
