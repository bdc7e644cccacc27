//! The orbits by content or by total weight, row by row.

use std::sync::Arc;

use itertools::Itertools;
use num_bigint::Sign;
use num_integer::Integer;

use super::contents::Contents;
use super::dealer::Dealer;
use super::polynomial::{Blocks, Polynomial, Signed};
use super::series::Weights;
use super::{Counter, Palette};
use crate::arithmetic::multisets;
use crate::error::{BREAKDOWN_BYTES, MOVING_COLOURS, ROW_LENGTH, TOTAL_WEIGHT, TOTALS};
use crate::{Error, Number, Selection};

/// Small tasks are handed to the threads in batches of about this many bytes of output.
const BATCH_BYTES: f64 = 2e4;

/// One row of a breakdown.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row<N> {
    /// The cells of each colour but colour 0; or the total weight alone.
    pub key: Vec<i64>,
    /// The number of orbits.
    pub orbits: N,
}

impl<N> Row<N> {
    /// The row with this key.
    pub fn new(key: Vec<i64>, orbits: N) -> Self {
        Self { key, orbits }
    }

    /// The row for a content.
    pub fn of_content(content: &[u64], orbits: N) -> Self {
        Self::new(content.iter().skip(1).map(|&cells| cells as i64).collect(), orbits)
    }
}

/// The rows of a breakdown, by rising key. It ends after an error.
pub struct Breakdown<N> {
    rows: std::vec::IntoIter<Row<N>>,
    blocks: Option<Blocks<Row<N>>>,
    meter: work::Meter,
}

impl<N> Breakdown<N> {
    fn new(blocks: Blocks<Row<N>>, rows: Option<u64>) -> Self {
        Self {
            rows: Vec::new().into_iter(),
            blocks: Some(blocks),
            meter: work::Meter::start("rows", rows),
        }
    }
}

impl<N> Iterator for Breakdown<N> {
    type Item = Result<Row<N>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.rows.len() == 0 {
            match self.blocks.as_mut()?.next()? {
                Ok(rows) => self.rows = rows.into_iter(),
                Err(error) => {
                    self.blocks = None;
                    return Some(Err(error));
                }
            }
            self.meter.advance(self.rows.len() as u64);
        }
        self.rows.next().map(Ok)
    }
}

impl Counter {
    /// The orbits of each content, streamed; with `exactly`, of each that uses every colour.
    /// Contents that symmetries interchange share the row of the first. The time is about the
    /// digits of the output times the terms of the index.
    pub fn breakdown<N: Number>(&self, exactly: bool) -> Result<Breakdown<N>, Error> {
        ROW_LENGTH.check(self.colours)?;
        let least = u64::from(exactly);
        let rows = self
            .degree
            .checked_sub(least * self.colours)
            .map_or(0, |free| multisets(self.colours, free));
        let row_bytes = self.row_bytes(self.colours);
        match (&self.palette, self.colours) {
            (Palette::Swapped, 2) if rows > 0 => return self.two_swapped(exactly),
            (Palette::Fixed, 2..) if rows > 0 => {}
            _ => return self.content_by_content(exactly, rows, row_bytes),
        }
        BREAKDOWN_BYTES.check_estimate(rows as f64 * row_bytes)?;
        let (polynomial, degree) = (self.polynomial(Weights::binary())?, self.degree);
        let blocks = if self.colours == 2 {
            keyed(polynomial.blocks()?, move |ones, _| {
                (least..=degree - least).contains(&ones).then(|| vec![ones as i64])
            })
        } else if let Some(blocks) = self.three_packed(&polynomial, least) {
            blocks
        } else {
            let batch = BATCH_BYTES / (row_bytes * (degree as f64 / self.colours as f64 + 1.0));
            let contents = Contents::new(degree - least, self.colours as usize - 1, least, false);
            let workers = workers(rows as f64 * row_bytes);
            Box::new(work::Stream::new(
                workers,
                work::batches(contents, batch as usize + 1),
                || {
                    let mut dealer = Dealer::new(polynomial.clone(), least);
                    move |contents: &mut Vec<Vec<u64>>| {
                        contents
                            .iter()
                            .map(|content| dealer.rows(&content[1..]))
                            .flatten_ok()
                            .collect()
                    }
                },
            ))
        };
        Ok(Breakdown::new(blocks, rows.try_into().ok()))
    }

    /// The swap can keep only the even split, so every other row is a plain one.
    fn two_swapped<N: Number>(&self, exactly: bool) -> Result<Breakdown<N>, Error> {
        let plain = Self { palette: Palette::Fixed, ..self.clone() }.breakdown(exactly)?;
        let uneven = plain.take(self.degree.div_ceil(2) as usize - usize::from(exactly));
        let counter = self.clone();
        let halves = self.degree.is_multiple_of(2).then(|| vec![self.degree / 2; 2]);
        let even = halves.into_iter().map(move |content| counter.row(content));
        Ok(Breakdown::new(Box::new(uneven.chain(even).map_ok(|row| vec![row])), None))
    }

    /// Three colours as one polynomial, whose exponents have the cells of colours 1 and 2 as
    /// digits. Unlike dealing, this does not slow down when terms have many cycle lengths:
    /// `pairs(S20)` takes 4 s, where dealing wrote an eighth of it in 8 s. With four colours
    /// dealing won on `pairs(S10)`.
    fn three_packed<N: Number>(&self, binary: &Polynomial, least: u64) -> Option<Blocks<Row<N>>> {
        let (degree, base) = (self.degree, self.degree + 1);
        if self.colours != 3 || degree == 0 || TOTALS.check(u128::from(base).pow(2)).is_err() {
            return None;
        }
        let weights = Weights { at_zero: 1, above: vec![(1, 1), (base as usize, 1)] };
        // Past the limit on memory, dealing may still do it.
        let blocks = Polynomial { weights, ..binary.clone() }.blocks().ok()?;
        Some(keyed(blocks, move |exponent, _| {
            let (ones, twos) = exponent.div_rem(&base);
            (ones.min(twos) >= least && ones + twos + least <= degree)
                .then(|| vec![ones as i64, twos as i64])
        }))
    }

    fn row<N: Number>(&self, content: Vec<u64>) -> Result<Row<N>, Error> {
        let orbits = self.count_as(&Selection::all().with_content(content.clone()))?;
        Ok(Row::of_content(&content, orbits))
    }

    /// The orbits of each total weight that occurs, given one weight for each colour. The time is
    /// about the digits of the output times the terms and the distinct weights.
    pub fn breakdown_by_weight<N: Number>(&self, weights: &[i64]) -> Result<Breakdown<N>, Error> {
        if !matches!(self.palette, Palette::Fixed) {
            return Err(Error::WeightsOfMovingColours);
        }
        if weights.len() as u64 != self.colours {
            return Err(Error::ColourCount { expected: self.colours, found: weights.len() as u64 });
        }
        ROW_LENGTH.check(self.colours)?;
        let lowest = weights.iter().copied().min().unwrap_or(0);
        let heaviest = weights.iter().map(|weight| weight.unsigned_abs()).max().unwrap_or(0);
        TOTAL_WEIGHT.check(u128::from(heaviest) * u128::from(self.degree))?;
        let first_total = lowest * self.degree as i64;
        let step = weights.iter().fold(0, |step, weight| weight.abs_diff(lowest).gcd(&step));
        if step == 0 || self.degree == 0 {
            let some = Selection::all().is_possible(self.degree, self.colours)?;
            let row = Row { key: vec![first_total], orbits: self.count_as(&Selection::all())? };
            return Ok(Breakdown::new(
                Box::new(std::iter::once(Ok(Vec::from_iter(some.then_some(row))))),
                None,
            ));
        }
        let mut counts =
            weights.iter().map(|weight| weight.abs_diff(lowest) / step).sorted().dedup_with_count();
        let at_zero = counts.next().map_or(0, |(colours, _)| colours as u64);
        let above = counts.map(|(colours, weight)| (weight as usize, colours as u64)).collect();
        let weights = Weights { at_zero, above };
        let rows = weights.span() as u128 * u128::from(self.degree) + 1;
        TOTALS.check(rows)?;
        BREAKDOWN_BYTES.check_estimate(rows as f64 * self.row_bytes(2))?;
        let total = move |place: u64, is_zero: bool| {
            (!is_zero).then(|| vec![first_total + (place * step) as i64])
        };
        Ok(Breakdown::new(keyed(self.polynomial(weights)?.blocks()?, total), Some(rows as u64)))
    }

    /// Roughly the bytes that a row with so many columns prints as.
    fn row_bytes(&self, columns: u64) -> f64 {
        2.0 * columns as f64 + 0.7 * self.degree as f64 * (self.colours.max(1) as f64).log10()
    }

    fn polynomial(&self, weights: Weights) -> Result<Polynomial, Error> {
        let mut terms = Signed::default();
        for part in &self.parts {
            let index = part.cells.index()?;
            let scaled = index
                .raw_terms()
                .iter()
                .map(|(cycles, elements)| (cycles.clone(), elements * part.weight.magnitude()));
            terms[usize::from(part.weight.sign() == Sign::Minus)].extend(scaled);
        }
        Ok(Polynomial {
            terms: Arc::new(terms),
            degree: self.degree,
            weights,
            order: crate::number::Order::new(&self.order),
        })
    }

    /// The contents that head the rows of [`breakdown`](Self::breakdown), in its order.
    pub fn contents(
        &self,
        exactly: bool,
    ) -> Result<impl Iterator<Item = Result<Vec<u64>, Error>> + Send + use<>, Error> {
        ROW_LENGTH.check(self.colours)?;
        let rising = matches!(self.palette, Palette::Swapped);
        let contents = Contents::new(self.degree, self.colours as usize, exactly.into(), rising);
        let counter = self.clone();
        Ok(contents.filter_map(move |content| match counter.least_content(&content) {
            Ok(least) => (least == content).then_some(Ok(content)),
            Err(error) => Some(Err(error)),
        }))
    }

    fn content_by_content<N: Number>(
        &self,
        exactly: bool,
        contents: u128,
        row_bytes: f64,
    ) -> Result<Breakdown<N>, Error> {
        let mut contents = contents as f64;
        if let Palette::Swapped = self.palette {
            MOVING_COLOURS.check(self.colours.min(self.degree))?;
            contents /=
                (1..=self.colours.min(self.degree)).map(|colours| colours as f64).product::<f64>();
        }
        BREAKDOWN_BYTES.check_estimate(contents * row_bytes)?;
        self.parts.iter().try_for_each(|part| part.cells.check_size())?;
        let batch = (BATCH_BYTES / 16.0 / row_bytes.max(1.0)) as usize + 1;
        let tasks = work::batches(self.contents(exactly)?, batch);
        let rows = work::Stream::new(workers(contents * row_bytes), tasks, || {
            let counter = self.clone();
            move |contents: &mut Vec<Result<Vec<u64>, Error>>| {
                contents.iter().map(|content| counter.row(content.clone()?)).collect()
            }
        });
        Ok(Breakdown::new(Box::new(rows), None))
    }
}

fn workers(bytes: f64) -> usize {
    if bytes > BATCH_BYTES { work::workers() } else { 0 }
}

/// Gives each coefficient the key of its place, or leaves it out.
fn keyed<N: Number>(
    blocks: Blocks<N>,
    key: impl Fn(u64, bool) -> Option<Vec<i64>> + Send + 'static,
) -> Blocks<Row<N>> {
    let mut places = 0..;
    Box::new(blocks.map_ok(move |block| {
        let row =
            |(orbits, place): (N, u64)| Some(Row { key: key(place, orbits.is_nought())?, orbits });
        block.into_iter().zip(places.by_ref()).filter_map(row).collect()
    }))
}
