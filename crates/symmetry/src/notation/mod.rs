//! Reads the notation for groups.

pub(crate) mod cursor;
mod grammar;
mod hints;
mod numbers;
mod objects;
mod source;

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::{Error, Group};

/// How to read the notation for a group.
///
/// ```
/// let square = symmetry::Notation::new().transpose(true).parse("F2 x F2")?;
/// assert_eq!(square.order()?, 8u32.into());
/// # Ok::<(), symmetry::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Notation {
    transpose: bool,
    degree: Option<usize>,
    zero_based: bool,
    variables: BTreeMap<char, u64>,
    /// Variables that need not be used.
    spare: Vec<char>,
    files: BTreeMap<String, Arc<str>>,
}

impl Notation {
    /// The notation with no options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether equal axes may also trade places.
    pub fn transpose(self, transpose: bool) -> Self {
        Self { transpose, ..self }
    }

    /// The number of points that any generators in the text act on.
    pub fn degree(self, degree: impl Into<Option<usize>>) -> Self {
        Self { degree: degree.into(), ..self }
    }

    /// Whether generators count from 0 even if they never name it.
    pub fn zero_based(self, zero_based: bool) -> Self {
        Self { zero_based, ..self }
    }

    /// Lets letters stand for numbers, as in `DmxDn`. Each but `k` must be used.
    pub fn variables(self, variables: impl IntoIterator<Item = (char, u64)>) -> Self {
        let lower = variables.into_iter().map(|(name, value)| (name.to_ascii_lowercase(), value));
        Self { variables: lower.collect(), ..self }
    }

    /// These variables are used elsewhere, so the group need not use them.
    #[doc(hidden)]
    pub fn sparing(self, spare: Vec<char>) -> Self {
        Self { spare, ..self }
    }

    /// Supplies the text of `@name`, so that no file is opened for it.
    pub fn file(mut self, name: &str, text: &str) -> Self {
        self.files.insert(name.to_owned(), text.into());
        self
    }

    /// Reads a group, in time about linear in its files; a graph also costs the search for its
    /// automorphisms. An error marks the place, or names the file and line.
    pub fn parse(&self, text: &str) -> Result<Group, Error> {
        grammar::parse(text, self)
    }
}
