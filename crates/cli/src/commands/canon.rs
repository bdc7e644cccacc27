//! `canon`.

use std::io::{BufRead, BufReader, Read, Write};

use symmetry::{Colourings, Orbit};

use super::arrays::Lines;
use crate::args::{ArrayFormat, Problem, Style};
use crate::failure::{Failure, note};
use crate::output::Output;

/// The longest line, and the longest input that is not in UTF-8 and so is read whole.
const MAX_BYTES: u64 = 256 << 20;

struct Canon {
    colourings: Colourings,
    lines: Lines,
    lines_read: usize,
    has_begun: bool,
}

pub(super) fn run(
    problem: &Problem,
    arrays: &[String],
    sizes: bool,
    out: &mut Output,
) -> Result<(), Failure> {
    let colourings = problem.read()?;
    colourings.check_canon()?;
    let lines = Lines::new(&colourings, Style { sizes, format: ArrayFormat::Text })?;
    let mut canon = Canon { colourings, lines, lines_read: 0, has_begun: false };
    if arrays.is_empty() {
        if canon.colourings.group().files().any(|(name, _)| name == "-") {
            return Err(Failure::Input(
                "standard input holds the group, so give the arrays as arguments".into(),
            ));
        }
        return canon.read_standard_input(out);
    }
    // An array typed with spaces and no quotes arrives as many arguments.
    if arrays.len() > 1
        && canon.orbit(&arrays[0]).is_err()
        && let Ok(orbit) = canon.orbit(&arrays.join(" "))
    {
        return canon.lines.write(&orbit, out);
    }
    arrays.iter().zip(1..).try_for_each(|(text, number)| {
        let orbit = canon
            .orbit(text)
            .map_err(|error| Failure::Input(format!("array {number}: {error}")))?;
        canon.lines.write(&orbit, out)
    })
}

impl Canon {
    fn orbit(&self, text: &str) -> Result<Orbit, symmetry::Error> {
        self.colourings.canon(&self.lines.text.read(text)?)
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
                0 => return Ok(()),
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
        match self.orbit(text) {
            Ok(orbit) => {
                self.has_begun = true;
                self.lines.write(&orbit, out)
            }
            Err(_) if !self.has_begun && is_title(text) => {
                note(format!("line {} is skipped as a title", self.lines_read));
                Ok(())
            }
            Err(error) => Err(Failure::Input(format!("line {}: {error}", self.lines_read))),
        }
    }
}

/// A title is mostly words, unlike an array with one damaged cell.
fn is_title(line: &str) -> bool {
    let fields = line.split(|c: char| !c.is_alphanumeric()).filter(|field| !field.is_empty());
    let (numbers, words): (Vec<_>, Vec<_>) =
        fields.partition(|field| field.starts_with(|c: char| c.is_ascii_digit()));
    words.len() >= numbers.len() && line.chars().filter(|c| c.is_alphabetic()).count() >= 3
}
