//! What can go wrong. The messages name options as `Spelling` expects.

use work::Exceeded;

/// An error from this crate or one beneath it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The notation cannot be read.
    #[error("{cause}\n{}\nhint: {hint}", marked(text, *.position))]
    Notation {
        /// The whole notation.
        text: String,
        /// The place at fault, in characters from 0.
        position: usize,
        /// What is wrong there.
        cause: String,
        /// What would be right.
        hint: &'static str,
    },
    /// A file cannot be read.
    #[error("cannot read {name}: {source}")]
    Unreadable {
        /// The file.
        name: String,
        /// The system's error.
        source: std::io::Error,
    },
    /// A file's contents are wrong.
    #[error("{name}: {source}")]
    InFile {
        /// The file.
        name: String,
        /// What is wrong with it.
        source: Box<Error>,
    },
    /// Options that contradict each other, or that have no meaning here.
    #[error("{0}")]
    Options(String),
    /// An array that is malformed or that the options rule out.
    #[error("{0}")]
    Array(String),
    /// A size is past a limit.
    #[error("{what}: {asked} is past the limit of {limit}")]
    Limit {
        /// What was measured.
        what: &'static str,
        /// The size asked for.
        asked: polya::BigUint,
        /// The largest size accepted.
        limit: u64,
    },
    /// The group was read from a cycle index.
    #[error(
        "a cycle index does not hold the group's generators, and this needs them; name the group itself"
    )]
    NoGenerators,
    /// An error in a group or in counting.
    #[error(transparent)]
    Count(#[from] polya::Error),
    /// An error in the geometry.
    #[error(transparent)]
    Geometry(toroid::Error),
    /// An error in working with single orbits.
    #[error(transparent)]
    Orbits(orbits::Error),
    /// The text of a graph is malformed.
    #[error("{0}")]
    Graph(String),
}

impl Error {
    /// Whether a size is past a limit, so that another route might do.
    pub(crate) fn is_limit(&self) -> bool {
        matches!(self, Self::Limit { .. }) || matches!(self, Self::Count(error) if error.is_limit())
    }

    /// Whether the system failed, rather than the input being wrong.
    pub fn is_io_failure(&self) -> bool {
        use std::io::ErrorKind::{
            InvalidFilename, InvalidInput, IsADirectory, NotADirectory, NotFound,
        };
        matches!(self, Self::Unreadable { source, .. }
            if !matches!(source.kind(), NotFound | IsADirectory | NotADirectory | InvalidFilename | InvalidInput))
    }
}

impl From<perm::Error> for Error {
    fn from(error: perm::Error) -> Self {
        Self::Count(error.into())
    }
}

impl From<work::Interrupted> for Error {
    fn from(stop: work::Interrupted) -> Self {
        Self::Count(stop.into())
    }
}

impl From<toroid::Error> for Error {
    fn from(error: toroid::Error) -> Self {
        if let toroid::Error::Count(error) = error {
            Self::Count(error)
        } else {
            Self::Geometry(error)
        }
    }
}

impl From<orbits::Error> for Error {
    fn from(error: orbits::Error) -> Self {
        if let orbits::Error::Count(error) = error {
            Self::Count(error)
        } else {
            Self::Orbits(error)
        }
    }
}

/// The text near a place, with a caret beneath it.
fn marked(text: &str, position: usize) -> String {
    const CONTEXT: usize = 36;
    let skipped = position.saturating_sub(CONTEXT);
    let shown =
        text.chars().skip(skipped).take(2 * CONTEXT).map(|c| if c.is_control() { ' ' } else { c });
    let before = if skipped > 0 { "..." } else { "" };
    let after = if text.chars().count() > skipped + 2 * CONTEXT { "..." } else { "" };
    format!(
        "  {before}{}{after}\n  {:>2$}",
        shown.collect::<String>(),
        "^",
        before.len() + position - skipped + 1
    )
}

impl From<Exceeded> for Error {
    fn from(Exceeded { limit, asked }: Exceeded) -> Self {
        match limit.advice {
            "" => Self::Limit { what: limit.what, asked: asked.into(), limit: limit.most },
            _ => Self::Count(Exceeded { limit, asked }.into()),
        }
    }
}
