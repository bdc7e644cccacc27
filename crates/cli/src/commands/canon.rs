//! `canon`.

use std::io::{BufRead, BufReader, Read, Write};

use itertools::Itertools;
use perm::Perm;
use symmetry::{ArrayText, Reader, Typed};

use crate::args::{CanonArgs, CanonFormat};
use crate::failure::{Failure, note};
use crate::output::Output;

/// The longest line, and the longest input that is not in UTF-8 and so is read whole.
const MAX_BYTES: u64 = 256 << 20;

struct Canon<'a> {
    arguments: &'a CanonArgs,
    reader: Reader,
    /// For arrays that came as digits, or for all if a format is given.
    text: ArrayText,
    lines_read: usize,
    /// Whether the arrays so far came as letters.
    has_letters: Option<bool>,
    /// A first line of letters is a title if the next array has none.
    doubtful: Option<(usize, Typed)>,
    /// The rows so far of a matrix with one to a line, and why the first is no array.
    rows: Vec<String>,
    row_fault: String,
}

/// Generators as the notation reads them.
pub(super) fn in_cycles(generators: &[Perm]) -> String {
    if generators.is_empty() { "()".into() } else { generators.iter().join(",") }
}

pub(super) fn run(arguments: &CanonArgs, out: &mut Output) -> Result<(), Failure> {
    let (colourings, arrays) = (arguments.problem.read()?, &arguments.arrays);
    colourings.check_canon()?;
    let text = match arguments.format {
        Some(CanonFormat::Graph6) => colourings.array_text()?.graph6()?,
        Some(CanonFormat::Hex) => colourings.array_text()?.hex()?,
        _ => colourings.array_text()?,
    };
    let reader = Reader::new(&colourings, arguments.format == Some(CanonFormat::Hex))?;
    let (lines_read, has_letters, doubtful, rows, row_fault) = Default::default();
    let mut canon =
        Canon { arguments, reader, text, lines_read, has_letters, doubtful, rows, row_fault };
    if arrays.is_empty() {
        if colourings.group().files().any(|(name, _)| name == "-") {
            return Err(Failure::Input(
                "standard input holds the group, so give the arrays as arguments".into(),
            ));
        }
        canon.read_standard_input(out)?;
        return canon.check_rows();
    }
    // An array typed with spaces and no quotes arrives as many arguments.
    if arrays.len() > 1
        && canon.reader.read(&arrays[0]).is_err()
        && let Ok(typed) = canon.reader.read(&arrays.join(" "))
    {
        return canon.answer(&typed, ("array", 1), out);
    }
    arrays.iter().zip(1..).try_for_each(|(text, number)| {
        let typed = canon.reader.read(text).map_err(|error| fault(("array", number), error))?;
        canon.answer(&typed, ("array", number), out)
    })
}

fn fault((unit, number): (&str, usize), cause: impl std::fmt::Display) -> Failure {
    Failure::Input(format!("{unit} {number}: {cause}"))
}

impl Canon<'_> {
    fn answer(&self, typed: &Typed, place: (&str, usize), out: &mut Output) -> Result<(), Failure> {
        let orbit = typed.colourings.canon(&typed.array).map_err(|error| fault(place, error))?;
        let mut line = Vec::new();
        let own = typed.text.as_ref().filter(|_| self.arguments.format.is_none());
        own.unwrap_or(&self.text).write(&orbit.least, &mut line);
        if self.arguments.sizes {
            write!(line, " {}", orbit.exact_size())?;
        }
        if self.arguments.stabiliser {
            write!(
                line,
                " {}",
                in_cycles(typed.colourings.stabiliser(&typed.array)?.generators())
            )?;
        }
        line.push(b'\n');
        Ok(out.write_all(&line)?)
    }

    /// Takes a doubtful first line for an array.
    fn settle(&mut self, out: &mut Output) -> Result<(), Failure> {
        let Some((line, typed)) = self.doubtful.take() else { return Ok(()) };
        self.has_letters = Some(true);
        self.answer(&typed, ("line", line), out)
    }

    /// Fails if some rows made no whole matrix.
    fn check_rows(&self) -> Result<(), Failure> {
        if self.rows.is_empty() { Ok(()) } else { Err(Failure::Input(self.row_fault.clone())) }
    }

    fn read_standard_input(&mut self, out: &mut Output) -> Result<(), Failure> {
        let (mut input, mut bytes) =
            (BufReader::with_capacity(1 << 16, std::io::stdin().lock()), Vec::new());
        let is_wide = input
            .fill_buf()
            .map_err(Failure::Read)?
            .iter()
            .take(4)
            .any(|byte| matches!(byte, 0 | 0xFF));
        loop {
            bytes.clear();
            let mut limited = input.by_ref().take(MAX_BYTES);
            let read = if is_wide {
                limited.read_to_end(&mut bytes)
            } else {
                limited.read_until(b'\n', &mut bytes)
            };
            match read.map_err(Failure::Read)? as u64 {
                0 => return self.settle(out),
                MAX_BYTES => {
                    return Err(Failure::Input(format!(
                        "line {}: past the limit of {MAX_BYTES} bytes",
                        self.lines_read + 1
                    )));
                }
                _ => perm::decode(&bytes).lines().try_for_each(|line| self.read_line(line, out))?,
            }
            // Someone who types, or a program in dialogue, waits for each answer.
            if input.buffer().is_empty() {
                self.settle(out)?;
                out.flush()?;
            }
        }
    }

    fn read_line(&mut self, line: &str, out: &mut Output) -> Result<(), Failure> {
        self.lines_read += 1;
        let text = line.split('#').next().unwrap_or_default();
        if text.chars().all(|c| c.is_whitespace() || ",;\"`".contains(c)) {
            return Ok(());
        }
        let (line, mut read) = (self.lines_read, self.reader.read(text));
        if let Err(error) = &read
            && let Some(rows) = self.reader.rows_of(text)
        {
            if self.rows.is_empty() {
                self.row_fault = format!("line {line}: {error}");
            }
            self.rows.push(text.trim().trim_end_matches([',', ';', ']']).to_owned());
            if self.rows.len() < rows {
                return Ok(());
            }
            read = self.reader.read(&std::mem::take(&mut self.rows).join("/"));
        }
        self.check_rows()?;
        let skip = |line: usize| note(format!("line {line} is skipped as a title"));
        let typed = match read {
            Ok(typed) => typed,
            Err(_) if self.has_letters.is_none() && self.doubtful.is_none() && is_title(text) => {
                skip(line);
                return Ok(());
            }
            Err(error) => return self.settle(out).and(Err(fault(("line", line), error))),
        };
        match (typed.has_letters(), self.has_letters) {
            (true, None) if self.doubtful.is_none() => {
                self.doubtful = Some((line, typed));
                return Ok(());
            }
            (true, Some(false)) => {
                return Err(fault(
                    ("line", line),
                    "expected digits, as on the lines before, found letters",
                ));
            }
            (true, _) => self.settle(out)?,
            (false, _) => self.doubtful.take().into_iter().for_each(|(title, _)| skip(title)),
        }
        self.has_letters = self.has_letters.or(Some(false));
        self.answer(&typed, ("line", line), out)
    }
}

/// A title is mostly words, unlike an array with one damaged cell.
fn is_title(line: &str) -> bool {
    let fields = line.split(|c: char| !c.is_alphanumeric()).filter(|field| !field.is_empty());
    let (numbers, words): (Vec<_>, Vec<_>) =
        fields.partition(|field| field.starts_with(|c: char| c.is_ascii_digit()));
    words.len() >= numbers.len() && line.chars().filter(|c| c.is_alphabetic()).count() >= 3
}
