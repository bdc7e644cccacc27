//! `table`: the formats.

mod cells;

use std::io::Write;

use itertools::Itertools;

use crate::args::TableFormat;
use crate::failure::{Failure, note};
use crate::output::Output;
use crate::problem::Problem;
use crate::values::Variable;
use cells::{Cell, Table};

/// Columns are measured on this many bytes of cells, and on the last row.
const MEASURED_BYTES: usize = 16 << 20;

pub(super) fn run(
    problem: &Problem,
    variables: &[Variable],
    format: TableFormat,
    out: &mut Output,
) -> Result<(), Failure> {
    let table = Table::new(problem, variables)?;
    if format == TableFormat::Bfile {
        return bfile(&table, variables, out);
    }
    let cells = table.count(0..table.len())?;
    let names = variables.iter().map(|variable| variable.name).collect_vec();
    match format {
        TableFormat::Csv => {
            writeln!(out, "{},count", names.iter().format(","))?;
            for cell in cells {
                let Cell { values, count } = cell?;
                writeln!(out, "{},{count}", values.iter().format(","))?;
            }
        }
        TableFormat::Json => {
            let question = problem.json(&problem.group.text, None);
            write!(out, r#"{question}"variables":{},"cells":["#, serde_json::to_string(&names)?)?;
            for (number, cell) in cells.enumerate() {
                let Cell { values, count } = cell?;
                let fields = names
                    .iter()
                    .zip(values)
                    .map(|(name, value)| format!(r#""{name}":{value},"#))
                    .join("");
                write!(
                    out,
                    "{}\n{{{fields}\"count\":\"{count}\"}}",
                    if number > 0 { "," } else { "" }
                )?;
            }
            writeln!(out, "\n]}}")?;
        }
        _ => grid(&table, variables, cells, format, out)?,
    }
    Ok(())
}

/// One variable gives the index itself. Two are read by antidiagonals, from index 1, up to the
/// first cell outside the ranges: any later term would get the wrong index.
fn bfile(table: &Table, variables: &[Variable], out: &mut Output) -> Result<(), Failure> {
    let places = match variables {
        [_] => (0..table.len()).collect_vec(),
        [rows, columns] => {
            let (rows, columns) = (rows.values.len(), columns.values.len());
            let diagonals = (0..rows.min(columns))
                .flat_map(|sum| (0..=sum).map(move |row| row * columns + sum - row));
            diagonals.collect()
        }
        _ => return Err(Failure::Input("--format bfile takes one variable or two".into())),
    };
    let has_gaps = |variable: &&Variable| {
        !variable.values.iter().tuple_windows().all(|(a, b)| a.checked_add(1) == Some(*b))
    };
    for variable in variables.iter().filter(has_gaps) {
        note(format!(
            "the values of {} do not rise by 1, as the indices of a b-file must",
            variable.name
        ));
    }
    for (cell, number) in table.count(places.into_iter())?.zip(1..) {
        let Cell { values, count } = cell?;
        writeln!(out, "{} {count}", if let [value] = values[..] { value } else { number })?;
    }
    Ok(())
}

/// With two variables the second runs along the columns; otherwise each count has its own row.
fn grid(
    table: &Table,
    variables: &[Variable],
    cells: impl Iterator<Item = Result<Cell, Failure>>,
    format: TableFormat,
    out: &mut Output,
) -> Result<(), Failure> {
    let (mut header, labels) = match variables {
        [rows, columns] => {
            let corner = match format {
                TableFormat::Latex => format!("${} \\backslash {}$", rows.name, columns.name),
                TableFormat::Markdown => format!("{} \\ {}", rows.name, columns.name),
                _ => format!("{}\\{}", rows.name, columns.name),
            };
            ([corner].into_iter().chain(columns.values.iter().map(u64::to_string)).collect_vec(), 1)
        }
        _ => {
            (variables.iter().map(|variable| variable.name.to_string()).collect(), variables.len())
        }
    };
    header.extend((variables.len() != 2).then(|| "count".to_owned()));
    let columns = header.len() - labels;
    let row_of = |cells: Vec<Cell>| {
        let labels = cells[0].values[..labels].iter().map(u64::to_string).collect_vec();
        labels.into_iter().chain(cells.into_iter().map(|cell| cell.count)).collect_vec()
    };
    let chunks = cells.chunks(columns);
    let mut rows = chunks.into_iter().map(|cells| cells.try_collect().map(row_of)).peekable();

    let (mut measured, mut bytes) = (Vec::new(), 0);
    while let Some(row) = rows.next_if(|_| bytes < MEASURED_BYTES).transpose()? {
        bytes += row.iter().map(|text| text.len() + size_of::<String>()).sum::<usize>();
        measured.push(row);
    }
    let mut widths = vec![0; header.len()];
    if format == TableFormat::Text {
        let last = rows
            .peek()
            .map(|_| table.count(table.len() - columns..table.len())?.try_collect().map(row_of))
            .transpose()?;
        for row in measured.iter().chain(&last).chain([&header]) {
            widths.iter_mut().zip(row).for_each(|(width, text)| *width = text.len().max(*width));
        }
    }

    let (start, between, end) = match format {
        TableFormat::Markdown => ("| ", " | ", " |"),
        TableFormat::Latex => ("", " & ", " \\\\"),
        _ => ("", "  ", ""),
    };
    let write_row = |row: &[String], out: &mut Output| {
        for (column, (text, width)) in row.iter().zip(&widths).enumerate() {
            write!(
                out,
                "{}{}{text}",
                if column == 0 { start } else { between },
                " ".repeat(width.saturating_sub(text.len()))
            )?;
        }
        writeln!(out, "{end}")
    };
    if format == TableFormat::Latex {
        writeln!(out, "\\begin{{tabular}}{{{}|{}}}", "r".repeat(labels), "r".repeat(columns))?;
    }
    write_row(&header, out)?;
    match format {
        TableFormat::Markdown => writeln!(out, "|{}", "---:|".repeat(header.len()))?,
        TableFormat::Latex => writeln!(out, "\\hline")?,
        _ => {}
    }
    for row in measured.into_iter().map(Ok).chain(rows) {
        write_row(&row?, out)?;
    }
    if format == TableFormat::Latex {
        writeln!(out, "\\end{{tabular}}")?;
    }
    Ok(())
}
