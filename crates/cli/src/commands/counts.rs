//! `count` and `breakdown`.

use std::io::Write;

use itertools::Itertools;
use serde_json::{Map, Value, json};
use symmetry::Decimal;

use crate::args::{BreakdownFormat, CountFormat, Problem};
use crate::failure::Failure;
use crate::output::Output;

/// The start of a JSON object that says what was asked, ready for one more field.
pub(super) fn json_question(problem: &Problem, group: &str, colours: Option<u64>) -> String {
    let fields = [
        ("group", json!(group)),
        ("colours", json!(colours)),
        ("exactly", json!(problem.exactly)),
        ("ones", json!(problem.ones)),
        ("content", json!(problem.content.as_ref().map(|content| &content.cells))),
        ("weights", json!(problem.weights.as_ref().map(|list| &list.0))),
        ("swap", json!(problem.swap)),
        ("colour_group", json!(problem.colour_group)),
        (
            "tiles",
            json!(
                problem.tiles.as_ref().map(|list| list
                    .0
                    .iter()
                    .map(ToString::to_string)
                    .collect_vec())
            ),
        ),
        ("aperiodic", json!(problem.aperiodic)),
        ("mod", json!(problem.modulus.as_ref().map(ToString::to_string))),
    ];
    let given =
        fields.into_iter().filter(|(_, value)| !matches!(value, Value::Null | Value::Bool(false)));
    let mut text =
        Value::Object(Map::from_iter(given.map(|(name, value)| (name.to_owned(), value))))
            .to_string();
    text.pop();
    text + ","
}

pub(super) fn count(
    problem: &Problem,
    format: CountFormat,
    out: &mut Output,
) -> Result<(), Failure> {
    let colourings = problem.read()?;
    let count: Decimal = colourings.count_as()?;
    match format {
        CountFormat::Text => writeln!(out, "{count}")?,
        CountFormat::Json => {
            let question =
                json_question(problem, colourings.group().name(), Some(colourings.colours()));
            writeln!(out, r#"{question}"count":"{count}"}}"#)?;
        }
    }
    Ok(())
}

pub(super) fn breakdown(
    problem: &Problem,
    format: BreakdownFormat,
    out: &mut Output,
) -> Result<(), Failure> {
    let colourings = problem.read()?;
    let rows = colourings.breakdown::<Decimal>()?;
    let (by_weight, colours) = (problem.weights.is_some(), colourings.colours());
    match format {
        BreakdownFormat::Text => {}
        BreakdownFormat::Csv if by_weight => writeln!(out, "weight,count")?,
        BreakdownFormat::Csv if colours == 2 => writeln!(out, "ones,count")?,
        BreakdownFormat::Csv => writeln!(
            out,
            "{}count",
            (1..colours).map(|colour| format!("colour{colour},")).join("")
        )?,
        BreakdownFormat::Json => write!(
            out,
            r#"{}"rows":["#,
            json_question(problem, colourings.group().name(), Some(colours))
        )?,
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
