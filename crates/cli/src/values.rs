//! The values of options, as people type them. An error is a cause, and then a line with a hint.

use std::num::NonZeroUsize;
use std::ops::Bound;
use std::str::FromStr;

use itertools::Itertools;
use symmetry::{BigUint, Notation, Tile};

use crate::failure::note;

/// The most values in one list or range.
const MAX_VALUES: usize = 1_000_000;

/// Several values that come as one argument.
#[derive(Clone, Debug)]
pub(crate) struct List<T>(pub(crate) Vec<T>);

/// A table's variable with its values.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) name: char,
    pub(crate) values: Vec<u64>,
}

/// An option's text, which in a table may hold variables, and the way to read it once they are
/// gone.
#[derive(Clone, Debug)]
pub(crate) struct Value<T> {
    pub(crate) text: String,
    pub(crate) parse: fn(&str) -> Result<T, String>,
}

/// Checks at once a text that has no variable.
pub(crate) fn value<T>(
    parse: fn(&str) -> Result<T, String>,
) -> impl Fn(&str) -> Result<Value<T>, String> + Clone {
    move |text| {
        if !Notation::has_variable(text) {
            parse(text)?;
        }
        Ok(Value { text: text.to_owned(), parse })
    }
}

/// One number, or a range with both ends included, of which either may be left out.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Span<T> {
    Single(T),
    Range(Option<T>, Option<T>),
}

impl<T: Copy> Span<T> {
    pub(crate) fn single(&self) -> Option<T> {
        if let Self::Single(only) = self { Some(*only) } else { None }
    }

    pub(crate) fn bounds(self) -> (Bound<T>, Bound<T>) {
        let end = |end: Option<T>| end.map_or(Bound::Unbounded, Bound::Included);
        match self {
            Self::Single(only) => (end(Some(only)), end(Some(only))),
            Self::Range(first, last) => (end(first), end(last)),
        }
    }
}

fn span<T: FromStr + PartialOrd>(
    text: &str,
    expected: &str,
    hint: &str,
) -> Result<Span<T>, String> {
    let number = |text: &str| text.trim().parse().map_err(|_| fault(expected, hint));
    let end =
        |text: &str| Some(text).filter(|text| !text.trim().is_empty()).map(number).transpose();
    let ends = text
        .split_once("..=")
        .or_else(|| text.split_once(".."))
        .or((text.trim() == "*").then_some(("", "")));
    let Some((first, last)) = ends else { return number(text).map(Span::Single) };
    match (end(first)?, end(last)?) {
        (Some(first), Some(last)) if first > last => {
            Err(fault(format!("the range {text} is empty"), hint))
        }
        (first, last) => Ok(Span::Range(first, last)),
    }
}

pub(crate) fn ones(text: &str) -> Result<Span<u64>, String> {
    span(
        text,
        "expected a whole number from 0, or a range",
        "write it as in --ones 3 or --ones 2..5",
    )
}

pub(crate) fn total(text: &str) -> Result<Span<i64>, String> {
    span(text, "expected a whole number, or a range", "write it as in --total 0 or --total -2..2")
}

pub(crate) fn colours(text: &str) -> Result<List<u64>, String> {
    numbers(text, "name colours by their numbers from 0, as in --apart 1,2").map(List)
}

pub(crate) fn sector(text: &str) -> Result<List<i64>, String> {
    let hint = "give a whole number for each generator, as in --sector 1,2";
    // A group of order 1 has no generator.
    if text.trim().is_empty() { Ok(List(Vec::new())) } else { numbers(text, hint).map(List) }
}

fn fault(cause: impl std::fmt::Display, hint: &str) -> String {
    format!("{cause}\nhint: {hint}")
}

pub(crate) fn natural(text: &str) -> Result<u64, String> {
    text.trim().parse().map_err(|_| {
        fault("expected a whole number from 0, below 2^64", "write it in digits, as in -k 3")
    })
}

pub(crate) fn threads(text: &str) -> Result<NonZeroUsize, String> {
    text.trim().parse().map_err(|_| {
        fault("expected a whole number from 1", "without --threads every core is used")
    })
}

pub(crate) fn modulus(text: &str) -> Result<BigUint, String> {
    let modulus = text.trim().parse().ok().filter(|modulus: &BigUint| modulus.bits() > 0);
    modulus.ok_or_else(|| {
        fault(
            "the modulus must be a whole number from 1",
            "write it in digits, as in --mod 1000000007",
        )
    })
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    let bare = text.trim().trim_start_matches(['[', '(', '{']).trim_end_matches([']', ')', '}']);
    bare.split([',', ';', ' ', '\t']).filter(|item| !item.is_empty())
}

/// Numbers, and ranges such as `0..5` that include both ends.
fn numbers<T: FromStr + PartialOrd>(text: &str, hint: &str) -> Result<Vec<T>, String>
where
    std::ops::RangeInclusive<T>: Iterator<Item = T>,
{
    let number = |text: &str| {
        text.parse()
            .map_err(|_| fault(format!("'{text}' is not a whole number that fits here"), hint))
    };
    let mut values = Vec::new();
    for item in items(text) {
        let (first, last) =
            item.split_once("..=").or_else(|| item.split_once("..")).unwrap_or((item, item));
        let range = number(first)?..=number(last)?;
        if range.is_empty() {
            return Err(fault(format!("the range {item} is empty"), hint));
        }
        values.extend(range.take(MAX_VALUES + 1));
        if values.len() > MAX_VALUES {
            return Err(fault(format!("that is past the limit of {MAX_VALUES} values"), hint));
        }
    }
    if values.is_empty() { Err(fault("expected numbers", hint)) } else { Ok(values) }
}

/// The cells of each colour.
#[derive(Clone, Debug)]
pub(crate) struct Content {
    pub(crate) cells: Vec<u64>,
    has_range: bool,
}

impl Content {
    /// A range stands for several colours here, but may be meant as a choice for one.
    pub(crate) fn note_ranges(&self) {
        if self.has_range {
            note(format!(
                "read --content as {}, a number for each of {} colours; for a range of one colour's cells, use --quota, as in --quota all=1..2,3",
                self.cells.iter().take(20).format(","),
                self.cells.len()
            ));
        }
    }
}

pub(crate) fn content(text: &str) -> Result<Content, String> {
    let cells = numbers(text, "give the cells of each colour, as in --content 3,5,2")?;
    Ok(Content { cells, has_range: text.contains("..") })
}

pub(crate) fn weights(text: &str) -> Result<List<i64>, String> {
    numbers(text, "give one weight for each colour, as in --weights 0,1,2 or --weights 0..5")
        .map(List)
}

pub(crate) fn tiles(text: &str) -> Result<List<Tile>, String> {
    let hint = "name one tile or several, as in --tiles truchet,plain";
    let tiles: Vec<Tile> =
        items(text).map(str::parse).try_collect().map_err(|error| fault(error, hint))?;
    if tiles.is_empty() { Err(fault("expected a tile", hint)) } else { Ok(List(tiles)) }
}

pub(crate) fn variable(text: &str) -> Result<Variable, String> {
    let hint = "give each variable a letter other than x and a range, as in m=1..8 or k=2,3,5";
    let (name, values) = text
        .split_once('=')
        .ok_or_else(|| fault(format!("the variable {text} has no range"), hint))?;
    let name = name.trim().chars().exactly_one().ok().map(|name| name.to_ascii_lowercase());
    let name = name
        .filter(|&name| name.is_ascii_lowercase() && name != 'x')
        .ok_or_else(|| fault("expected one letter before '='", hint))?;
    Ok(Variable { name, values: numbers(values, hint)? })
}

pub(crate) fn shard(text: &str) -> Result<(u64, u64), String> {
    let parts = text
        .split_once('/')
        .and_then(|(shard, shards)| Some((natural(shard).ok()?, natural(shards).ok()?)));
    let parts = parts.filter(|&(shard, shards)| (1..=shards).contains(&shard));
    parts.ok_or_else(|| {
        fault("expected I/N, with I from 1 to N", "the first of 64 shards is --shard 1/64")
    })
}
