//! One file for each command with more than a few lines to it.

mod arrays;
mod breakdown;
mod canon;
mod table;

use std::io::Write;

use clap::CommandFactory;
use symmetry::Decimal;

use crate::args::{Arguments, Command, CountFormat, GroupFormat, IndexFormat};
use crate::failure::{Failure, note};
use crate::output::Output;
use crate::problem::{GroupArgs, Problem};

pub(crate) fn run(command: &Command, out: &mut Output) -> Result<(), Failure> {
    match command {
        Command::Count { problem, format } => count(problem, *format, out),
        Command::Breakdown { problem, by, format } => breakdown::run(problem, *by, *format, out),
        Command::Index { group, format } => index(group, *format, out),
        Command::Table { problem, variables, format } => {
            table::run(problem, variables, *format, out)
        }
        Command::Group { group, format: GroupFormat::Text } => describe(group, out),
        Command::Group { group, format: GroupFormat::Svg } => {
            Ok(write!(out, "{}", group.read()?.picture()?)?)
        }
        Command::Help { topic } => Ok(write!(out, "{}", crate::help::text(topic.as_deref())?)?),
        Command::List(arguments) => arrays::list(arguments, out),
        Command::Canon(arguments) => canon::run(arguments, out),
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

fn count(problem: &Problem, format: CountFormat, out: &mut Output) -> Result<(), Failure> {
    let is_symbolic = problem
        .colours
        .as_ref()
        .is_some_and(|colours| colours.text.trim().eq_ignore_ascii_case("k"));
    let mut numeric = problem.clone();
    numeric.colours.take_if(|_| is_symbolic);
    let colourings = numeric.read()?;
    let count: Box<dyn std::fmt::Display> = match is_symbolic {
        true => Box::new(colourings.polynomial()?),
        false => Box::new(colourings.count_as::<Decimal>()?),
    };
    if format == CountFormat::Text {
        return Ok(writeln!(out, "{count}")?);
    }
    let question =
        problem.json(colourings.group().name(), (!is_symbolic).then(|| colourings.colours()));
    Ok(writeln!(out, r#"{question}"count":"{count}"}}"#)?)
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
    let names = group.cell_names();
    if names.iter().zip(1..).any(|(name, number): (_, usize)| *name != number.to_string()) {
        note(format!("the cells, from 1, are {}", names.join(", ")));
    }
    writeln!(out, "points: {degree}\norder: {order}\ngenerators:")?;
    Ok(generators.generators().iter().try_for_each(|generator| writeln!(out, "{generator}"))?)
}
