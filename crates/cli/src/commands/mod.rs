//! One file for each command with more than a few lines to it.

mod arrays;
mod canon;
mod counts;
mod table;

use std::io::Write;

use clap::CommandFactory;

use crate::args::{Arguments, Command, GroupArgs, IndexFormat};
use crate::failure::Failure;
use crate::output::Output;

pub(crate) fn run(command: &Command, out: &mut Output) -> Result<(), Failure> {
    match command {
        Command::Count { problem, format } => counts::count(problem, *format, out),
        Command::Breakdown { problem, format } => counts::breakdown(problem, *format, out),
        Command::Index { group, format } => index(group, *format, out),
        Command::Table { problem, variables, format } => {
            table::run(problem, variables, *format, out)
        }
        Command::Group(group) => describe(group, out),
        Command::List(arguments) => arrays::list(arguments, out),
        Command::Canon { problem, arrays, sizes } => canon::run(problem, arrays, *sizes, out),
        Command::Sample { problem, number, seed, style } => {
            arrays::sample(problem, *number, *seed, *style, out)
        }
        Command::Completions { shell } => {
            // The generator panics if its writer fails, so it gets one that cannot.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "polya", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}

fn index(group: &GroupArgs, format: IndexFormat, out: &mut Output) -> Result<(), Failure> {
    let index = group.read()?.cycle_index()?;
    match format {
        IndexFormat::Text => write!(out, "{index}")?,
        IndexFormat::Latex => write!(out, "{}", index.to_latex())?,
        IndexFormat::Json => serde_json::to_writer(&mut *out, &index)?,
    }
    Ok(writeln!(out)?)
}

/// What this prints can be read back as a file of generators.
fn describe(group: &GroupArgs, out: &mut Output) -> Result<(), Failure> {
    let group = group.read()?;
    let (degree, order) = (group.degree(), group.order()?);
    let generators = group.generators().map_err(|error| {
        Failure::Input(format!("the group has {degree} points and order {order}, but no generators can be shown: {error}"))
    })?;
    writeln!(out, "points: {degree}\norder: {order}\ngenerators:")?;
    Ok(generators.generators().iter().try_for_each(|generator| writeln!(out, "{generator}"))?)
}
