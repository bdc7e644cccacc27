//! `list` and `sample`.

use std::hash::BuildHasher;
use std::io::Write;

use symmetry::{ArrayText, Batch, BigUint, Colour, Colourings, Layout, Orbit};

use crate::args::{ArrayFormat, ListArgs, Style};
use crate::failure::{Failure, library};
use crate::output::Output;
use crate::problem::Problem;

/// How an orbit becomes a line: its array between two texts, then perhaps its size.
#[derive(Clone)]
struct Lines {
    text: ArrayText,
    sizes: bool,
    before: &'static str,
    before_size: &'static str,
    end: &'static str,
}

impl Lines {
    fn new(colourings: &Colourings, Style { sizes, format }: Style) -> Result<Self, Failure> {
        let text = match format {
            ArrayFormat::Graph6 => colourings.array_text()?.graph6()?,
            ArrayFormat::Hex => colourings.array_text()?.hex()?,
            _ => colourings.array_text()?,
        };
        Ok(match format {
            ArrayFormat::Jsonl => Self {
                text: text.json(),
                sizes,
                before: r#"{"array":"#,
                before_size: r#","size":"#,
                end: "}\n",
            },
            _ => Self { text, sizes, before: "", before_size: " ", end: "\n" },
        })
    }

    fn after_array(&self) -> &'static str {
        if self.sizes { self.before_size } else { self.end }
    }

    /// The exact size is asked for only if the other does not fit.
    fn write_size(
        &self,
        size: Option<u64>,
        exact: impl FnOnce() -> Option<BigUint>,
        line: &mut Vec<u8>,
    ) {
        match size.filter(|_| self.sizes) {
            None => return,
            Some(u64::MAX) => line.extend(exact().unwrap_or_default().to_string().bytes()),
            Some(size) => line.extend_from_slice(itoa::Buffer::new().format(size).as_bytes()),
        }
        line.extend_from_slice(self.end.as_bytes());
    }

    fn write_array(&self, array: &[Colour], line: &mut Vec<u8>) {
        line.extend_from_slice(self.before.as_bytes());
        self.text.write(array, line);
        line.extend_from_slice(self.after_array().as_bytes());
    }

    fn write(&self, orbit: &Orbit, out: &mut Output) -> Result<(), Failure> {
        let mut line = Vec::new();
        self.write_array(&orbit.least, &mut line);
        self.write_size(Some(orbit.size), || Some(orbit.exact_size()), &mut line);
        Ok(out.write_all(&line)?)
    }

    /// The lines of a batch, whose records are already text unless they have a `raw` layout.
    fn of_batch(&self, batch: Batch, raw: Option<&Layout>) -> Vec<u8> {
        if raw.is_none() && !self.sizes {
            return batch.records;
        }
        let (mut lines, mut array) =
            (Vec::with_capacity(batch.records.len() + 8 * batch.len), Vec::new());
        for (place, (record, size)) in batch.iter().enumerate() {
            if let Some(raw) = raw {
                array.clear();
                array.extend(raw.read(record));
                self.write_array(&array, &mut lines);
            } else {
                lines.extend_from_slice(record);
            }
            self.write_size(size, || batch.exact_size(place), &mut lines);
        }
        lines
    }
}

pub(super) fn list(arguments: &ListArgs, out: &mut Output) -> Result<(), Failure> {
    let (colourings, style) = (arguments.problem.read()?, arguments.style);
    let (shard, shards) = arguments.shard.unwrap_or((1, 1));
    let listing =
        colourings.list()?.sizes(style.sizes).sorted(arguments.sorted).shard(shard, shards);
    if style.format == ArrayFormat::Svg {
        let mut sheet = colourings.sheet(style.sizes)?;
        sheet.add_listing(&listing)?;
        return Ok(write!(out, "{sheet}")?);
    }
    let lines = Lines::new(&colourings, style)?;
    let digits = lines.text.layout(lines.before, lines.after_array());
    let raw = digits.is_none().then(|| listing.raw_layout());
    let layout = digits.unwrap_or_else(|| listing.raw_layout());
    // Lines that need no more work are written by the thread that found them.
    if raw.is_none() && !style.sizes && !out.is_terminal() {
        let write = |batch: Batch| std::io::stdout().write_all(&batch.records);
        let mut written = listing.in_turn(true).batches(layout, write).map_err(library)?;
        return written.try_for_each(|written| Ok(written.map_err(library)??));
    }
    for text in listing
        .batches(layout, move |batch| lines.of_batch(batch, raw.as_ref()))
        .map_err(library)?
    {
        out.write_all(&text.map_err(library)?)?;
        out.flush()?;
    }
    Ok(())
}

pub(super) fn sample(
    problem: &Problem,
    number: u64,
    seed: Option<u64>,
    style: Style,
    out: &mut Output,
) -> Result<(), Failure> {
    let colourings = problem.read()?;
    let samples =
        colourings.samples(seed.unwrap_or_else(|| std::hash::RandomState::new().hash_one(())))?;
    let meter = work::Meter::start("orbits", Some(number));
    let mut samples = (0..number)
        .zip(samples)
        .map(|(_, orbit)| orbit.map_err(library))
        .inspect(|_| meter.advance(1));
    if style.format == ArrayFormat::Svg {
        let mut sheet = colourings.sheet(style.sizes)?;
        sheet.check_room(number)?;
        samples.try_for_each(|orbit| sheet.add(orbit?).map_err(library))?;
        return Ok(write!(out, "{sheet}")?);
    }
    let lines = Lines::new(&colourings, style)?;
    samples.try_for_each(|orbit| lines.write(&orbit?, out))
}
