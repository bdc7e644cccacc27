//! How a run ends badly: the message and the exit status.

use std::ffi::OsString;
use std::io::{self, ErrorKind, Write};

use clap::error::{ContextKind, ErrorKind as Usage};
use itertools::Itertools;
use symmetry::Spelling;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("error: {}", Spelling::Command.of(.0))]
    Input(String),
    #[error("error: {}", Spelling::Command.of(.0))]
    Library(#[from] symmetry::Error),
    /// Worded by the argument parser.
    #[error("{0}")]
    Usage(String),
    #[error("error: cannot read standard input: {0}")]
    Read(io::Error),
    #[error("error: cannot write the output: {0}")]
    Write(#[from] io::Error),
}

impl From<work::Interrupted> for Failure {
    fn from(stop: work::Interrupted) -> Self {
        Self::Library(stop.into())
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::Write(error.into())
    }
}

/// For errors of the crates beneath `symmetry`.
pub(crate) fn library(error: impl Into<symmetry::Error>) -> Failure {
    Failure::Library(error.into())
}

/// A line for the user. If standard error is closed there is no one to tell.
fn tell(message: impl std::fmt::Display) {
    _ = writeln!(io::stderr(), "{message}");
}

/// Says what was assumed or skipped.
pub(crate) fn note(message: impl std::fmt::Display) {
    tell(format!("note: {}", Spelling::Command.of(message)));
}

impl Failure {
    pub(crate) fn report(&self) -> u8 {
        let status = match self {
            Self::Write(error) if error.kind() == ErrorKind::BrokenPipe => return 0,
            Self::Read(_) | Self::Write(_) => 1,
            Self::Library(error) if error.is_io_failure() => 1,
            Self::Input(_) | Self::Library(_) | Self::Usage(_) => 2,
        };
        tell(self);
        status
    }
}

/// Marks a bad or missing value on the command line, as the notation marks its own faults.
pub(crate) fn of_arguments(error: &clap::Error, words: &[OsString]) -> Failure {
    let message = error.to_string();
    let value = error.get(ContextKind::InvalidValue).map(ToString::to_string);
    let words = words.iter().skip(1).map(|word| word.to_string_lossy()).collect_vec();
    let place = value
        .filter(|_| matches!(error.kind(), Usage::InvalidValue | Usage::ValueValidation))
        .and_then(|value| {
            let option = error.get(ContextKind::InvalidArg)?.to_string();
            let names = |word: &str| {
                word.len() > 1
                    && word.starts_with('-')
                    && (option.starts_with(word) || word == "-k" && option.contains("<K>"))
            };
            let after_option = words.iter().position(|word| names(word)).map(|place| place + 1);
            after_option.or_else(|| words.iter().rposition(|word| word.ends_with(&value)))
        });
    let (Some(place), Some((cause, rest))) = (place, message.split_once('\n')) else {
        return Failure::Usage(message.trim_end().to_owned());
    };
    let indent: usize = words[..place].iter().map(|word| word.chars().count() + 1).sum();
    let rest = rest
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.contains("--help"))
        .join(" ");
    let hint = if rest.is_empty() {
        "hint: each option's value follows it, as in -k 3; --help has examples"
    } else {
        &rest
    };
    let hint = if hint.starts_with("hint:") { hint.to_owned() } else { format!("hint: {hint}") };
    Failure::Usage(format!("{cause}\n  {}\n  {:indent$}^\n{hint}", words.join(" "), ""))
}
