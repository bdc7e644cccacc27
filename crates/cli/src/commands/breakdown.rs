//! `breakdown`.

use std::io::Write;

use itertools::Itertools;
use symmetry::{BigUint, Colourings, Decimal};

use super::canon::in_cycles;
use crate::args::{BreakdownFormat, By};
use crate::failure::Failure;
use crate::output::Output;
use crate::problem::Problem;

pub(super) fn run(
    problem: &Problem,
    by: Option<By>,
    format: BreakdownFormat,
    out: &mut Output,
) -> Result<(), Failure> {
    let colourings = problem.read()?;
    match by {
        Some(by) => by_stabiliser(problem, &colourings, by, format, out),
        None if format == BreakdownFormat::Svg => Ok(write!(out, "{}", colourings.chart()?)?),
        None => by_content(problem, &colourings, format, out),
    }
}

fn by_stabiliser(
    problem: &Problem,
    colourings: &Colourings,
    by: By,
    format: BreakdownFormat,
    out: &mut Output,
) -> Result<(), Failure> {
    let (name, key, rows): (_, _, Vec<(BigUint, BigUint, Option<String>)>) = match by {
        By::Size => (
            "size",
            "size",
            colourings
                .breakdown_by_size()?
                .into_iter()
                .map(|(size, orbits)| (size, orbits, None))
                .collect(),
        ),
        By::Symmetry => {
            let types = colourings.breakdown_by_symmetry()?.into_iter();
            (
                "symmetry",
                "order",
                types
                    .map(|row| (row.order, row.orbits, Some(in_cycles(&row.generators))))
                    .collect(),
            )
        }
    };
    let group = colourings.group().name();
    match format {
        BreakdownFormat::Text => {}
        BreakdownFormat::Csv => {
            writeln!(out, "{key},count{}", if by == By::Size { "" } else { ",generators" })?
        }
        BreakdownFormat::Json => write!(
            out,
            r#"{}"by":"{name}","rows":["#,
            problem.json(group, Some(colourings.colours()))
        )?,
        BreakdownFormat::Svg => {
            let bars = rows.into_iter().map(|(key, orbits, _)| Ok((key.to_string(), orbits)));
            return Ok(write!(out, "{}", symmetry::bar_chart(group, key, bars)?)?);
        }
    }
    for (number, (value, orbits, generators)) in rows.iter().enumerate() {
        let last = |before: &str, after: &str| {
            generators.as_ref().map_or(String::new(), |text| format!("{before}{text}{after}"))
        };
        match format {
            BreakdownFormat::Csv => writeln!(out, "{value},{orbits}{}", last(",\"", "\""))?,
            BreakdownFormat::Json => {
                let (comma, last) =
                    (if number > 0 { "," } else { "" }, last(r#","generators":""#, "\""));
                write!(out, "{comma}\n{{\"{key}\":{value},\"count\":\"{orbits}\"{last}}}")?;
            }
            _ => writeln!(out, "{value} {orbits}{}", last(" ", ""))?,
        }
    }
    if format == BreakdownFormat::Json {
        writeln!(out, "\n]}}")?;
    }
    Ok(())
}

fn by_content(
    problem: &Problem,
    colourings: &Colourings,
    format: BreakdownFormat,
    out: &mut Output,
) -> Result<(), Failure> {
    let rows = colourings.breakdown::<Decimal>()?;
    let (by_weight, colours) = (problem.weights.is_some(), colourings.colours());
    match format {
        BreakdownFormat::Text | BreakdownFormat::Svg => {}
        BreakdownFormat::Csv if by_weight => writeln!(out, "weight,count")?,
        BreakdownFormat::Csv if colours == 2 => writeln!(out, "ones,count")?,
        BreakdownFormat::Csv => writeln!(
            out,
            "{}count",
            (1..colours).map(|colour| format!("colour{colour},")).join("")
        )?,
        BreakdownFormat::Json => {
            write!(out, r#"{}"rows":["#, problem.json(colourings.group().name(), Some(colours)))?
        }
    }
    let (mut line, mut digits) = (Vec::new(), itoa::Buffer::new());
    for (number, row) in rows.enumerate() {
        let row = row?;
        line.clear();
        if format == BreakdownFormat::Json {
            let key = if by_weight {
                format!(r#""weight":{}"#, row.key[0])
            } else {
                let rest = colourings.group().degree() as i64 - row.key.iter().sum::<i64>();
                let content = [&rest].into_iter().chain(&row.key).take(colours as usize);
                format!(r#""content":[{}]"#, content.format(","))
            };
            write!(
                line,
                "{}\n{{{key},\"count\":\"{}\"}}",
                if number > 0 { "," } else { "" },
                row.orbits
            )?;
        } else {
            for &part in &row.key {
                line.extend(digits.format(part).bytes());
                line.push(if format == BreakdownFormat::Csv { b',' } else { b' ' });
            }
            row.orbits.write_to(&mut line);
            line.push(b'\n');
        }
        out.write_all(&line)?;
    }
    if format == BreakdownFormat::Json {
        writeln!(out, "\n]}}")?;
    }
    Ok(())
}
