//! Rules that an array's content decides, such as a range of ones or a total weight. They need no
//! generators: the cycle index gives the orbits of each content or total.

use itertools::Itertools;
use num_traits::Zero;
use polya::statement::Bound;
use polya::{BigUint, Counter, Row};

use super::Colourings;
use super::options::Palette;
use crate::Error;

/// So many contents, and one for so many cells, are counted one by one sooner than all together.
const FEW_CONTENTS: (u64, u64) = (4, 200);
/// Past so many rows, a breakdown is slower than keeping the running totals.
const MOST_ROWS: f64 = 2e5;

impl Colourings {
    pub(super) fn content_of(&self, array: impl Iterator<Item = orbits::Colour>) -> Vec<u64> {
        let mut content = vec![0; self.colours as usize];
        array.for_each(|colour| content[usize::from(colour)] += 1);
        content
    }

    /// Whether the rules admit the content of a row of a breakdown.
    pub(super) fn admits_row(&self, key: &[i64]) -> bool {
        let rest = self.group.degree() as i64 - key.iter().sum::<i64>();
        self.rules.admit(&[rest].iter().chain(key).map(|&cells| cells as u64).collect_vec())
    }

    /// `None` if there are too many contents.
    pub(super) fn count_by_contents(&self, counter: &Counter) -> Result<Option<BigUint>, Error> {
        if let Some(contents) = self.few_contents() {
            let mut total = BigUint::zero();
            for content in contents.into_iter().filter(|content| self.rules.admit(content)) {
                if self.selection.content().is_some() || counter.least_content(&content)? == content
                {
                    total += counter.count(&self.selection.clone().with_content(content))?;
                }
            }
            return Ok(Some(total));
        }
        let sum = |rows: polya::Breakdown<BigUint>, admits: &dyn Fn(&[i64]) -> bool| {
            let admitted =
                rows.filter_ok(|row| admits(&row.key)).map_ok(|Row { orbits, .. }| orbits);
            Ok(Some(admitted.sum::<Result<_, _>>()?))
        };
        let rows = (1..self.colours)
            .map(|colour| (self.group.degree() + colour) as f64 / colour as f64)
            .product::<f64>();
        match self.rules.bounds() {
            [only]
                if matches!(self.palette, Palette::Fixed)
                    && !self.selection.exactly()
                    && self.totals(only) < rows =>
            {
                sum(counter.breakdown_by_weight(&only.weights)?, &|key| only.admits(key[0]))
            }
            _ if rows <= MOST_ROWS || self.colours == 2 || self.group.generators().is_err() => {
                sum(counter.breakdown(self.selection.exactly())?, &|key| self.admits_row(key))
            }
            _ => Ok(None),
        }
    }

    /// At most how many totals a bound's weights can have.
    fn totals(&self, bound: &Bound) -> f64 {
        let span = bound
            .weights
            .iter()
            .minmax()
            .into_option()
            .map_or(0, |(least, most)| most.abs_diff(*least));
        span as f64 * self.group.degree() as f64
    }

    /// The contents within the bounds on single colours, if those leave few.
    fn few_contents(&self) -> Option<Vec<Vec<u64>>> {
        if let Some(content) = self.selection.content() {
            return Some(vec![content.to_vec()]);
        }
        let degree = self.group.degree() as i64;
        let range = |colour: usize| {
            let alone = Bound::on_colour(None, colour, self.colours as usize, (0, degree));
            let own = self
                .rules
                .bounds()
                .iter()
                .find(|bound| bound.weights == alone.weights)
                .unwrap_or(&alone);
            own.range.0.max(0)..own.range.1.min(degree) + 1
        };
        let mut ranges = (0..self.colours as usize).map(range).collect_vec();
        let width = |range: &std::ops::Range<i64>| (range.end - range.start).max(0) as u64;
        // The colour with the widest range takes what the others leave.
        let widest = ranges.iter().position_max_by_key(|range| width(range))?;
        ranges.remove(widest);
        let few = FEW_CONTENTS.0 + self.group.degree().min(1 << 24) / FEW_CONTENTS.1;
        (ranges.iter().map(width).fold(1, u64::saturating_mul) <= few).then_some(())?;
        let completed = |mut content: Vec<i64>| {
            content.insert(
                widest,
                content.iter().fold(degree, |rest, &cells| rest.saturating_sub(cells)),
            );
            content.into_iter().map(|cells| cells.try_into().ok()).collect()
        };
        Some(ranges.into_iter().multi_cartesian_product().filter_map(completed).collect())
    }
}
