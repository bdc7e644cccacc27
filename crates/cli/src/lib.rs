//! The `polya` command: arguments, output formats and progress. The mathematics is in `symmetry`.
//!
//! ```
//! assert_eq!(polya_cli::run(["polya", "count", "D8xD8"]), 0);
//! ```

mod args;
mod commands;
mod failure;
mod help;
mod output;
mod problem;
mod progress;
mod values;

use std::ffi::OsString;
use std::io::Write;

use clap::FromArgMatches;

use args::Arguments;
use failure::Failure;
use output::Output;

/// Runs the command line, whose first word is the program's name, and returns the exit status:
/// 0, or 2 for wrong input or a limit passed, or 1 for a failure of input or output.
pub fn run(words: impl IntoIterator<Item: Into<OsString>>) -> u8 {
    let words: Vec<OsString> = words.into_iter().map(Into::into).collect();
    let outcome = match help::command()
        .try_get_matches_from(&words)
        .and_then(|matches| Arguments::from_arg_matches(&matches))
    {
        Ok(arguments) => execute(&arguments),
        Err(help) if !help.use_stderr() => help.print().map_err(Failure::Write),
        Err(error) => Err(failure::of_arguments(&error, &words)),
    };
    outcome.map_or_else(|failure| failure.report(), |()| 0)
}

fn execute(arguments: &Arguments) -> Result<(), Failure> {
    let job = work::Job::new(arguments.threads);
    let mut out = Output::open(&job);
    let outcome = job.run(|| commands::run(&arguments.command, &mut out));
    // What was written before a failure still goes out.
    let flushed = out.flush();
    outcome.and(flushed.map_err(Failure::Write))
}
