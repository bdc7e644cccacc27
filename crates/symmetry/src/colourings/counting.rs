//! Counts and breakdowns.

use itertools::Itertools;
use orbits::Layout;
use polya::{BigUint, Counter, Number, Row, Selection};

use super::Colourings;
use super::options::Palette;
use crate::Error;

/// Aperiodic orbits with no closed form are counted by going through at most this many orbits.
const MAX_ORBITS_TO_SIFT: u64 = 1_000_000_000;

/// The rows of a breakdown, by rising key.
pub type Rows<N> = Box<dyn Iterator<Item = Result<Row<N>, Error>> + Send>;

impl Colourings {
    /// Counts every orbit, aperiodic or not.
    pub(super) fn counter(&self) -> Result<Counter, Error> {
        let cells = || self.group.formula().cloned();
        Ok(match &self.palette {
            Palette::Fixed => Counter::new(cells()?, self.colours),
            Palette::Swapped => Counter::with_swaps(cells()?, self.colours),
            Palette::Group(colours) => {
                let generators =
                    colours.generators().cloned().map_err(|_| polya::Error::NoColourGenerators);
                Counter::with_colour_formula(cells()?, colours.formula()?.clone(), generators)
            }
            Palette::Tiles(tiles) => self.group.expression().plane()?.tile_counter(tiles)?,
        })
    }

    /// Counts the orbits wanted, if there is a formula for them.
    pub(super) fn closed_form(&self) -> Result<Option<Counter>, Error> {
        if !self.options.aperiodic {
            return self.counter().map(Some);
        }
        // Shifts turn no tile.
        let plain = matches!(self.palette, Palette::Fixed | Palette::Tiles(_));
        let sides = self.group.expression().cyclic_sides().filter(|_| plain);
        Ok(sides.map(|sides| Counter::aperiodic(&sides, self.colours)).transpose()?)
    }

    /// The number of orbits.
    pub fn count(&self) -> Result<BigUint, Error> {
        self.count_as()
    }

    /// The number of orbits, as a [`Decimal`](crate::Decimal) if it is only to be printed.
    pub fn count_as<N: Number>(&self) -> Result<N, Error> {
        Self::refuse("a count, but to a breakdown", self.weights_option())?;
        Ok(match (self.closed_form()?, &self.options.modulus) {
            (Some(counter), None) => counter.count_as(&self.selection)?,
            (Some(counter), Some(modulus)) => {
                counter.count_modulo(&self.selection, modulus)?.into()
            }
            (None, _) => self.reduced(self.sift(&self.selection)?),
        })
    }

    fn reduced<N: Number>(&self, count: BigUint) -> N {
        self.options.modulus.iter().fold(count, |count, modulus| count % modulus).into()
    }

    fn orbits_to_sift(&self, selection: &Selection) -> Result<BigUint, Error> {
        self.orbits()?;
        let orbits = self.counter()?.count(selection)?;
        if orbits <= MAX_ORBITS_TO_SIFT.into() {
            return Ok(orbits);
        }
        Err(Error::Options(format!(
            "`aperiodic` has a closed form only for products of cyclic axes, without `swap` or `colour_group`; \
             otherwise it goes through the orbits, and here they pass the limit of {MAX_ORBITS_TO_SIFT}"
        )))
    }

    /// Counts the aperiodic orbits one by one.
    fn sift(&self, selection: &Selection) -> Result<BigUint, Error> {
        let listing = self
            .orbits()?
            .list(selection.clone())
            .expecting(self.orbits_to_sift(selection)?)
            .aperiodic(true);
        Ok(listing.batches(Layout::none(), |batch| batch.len)?.sum::<Result<usize, _>>()?.into())
    }

    /// The orbits of each content, or with weights of each total weight. It streams.
    pub fn breakdown<N: Number>(&self) -> Result<Rows<N>, Error> {
        Self::refuse(
            "a breakdown, which has a row for every content",
            self.options.content_option(),
        )?;
        if self.options.modulus.is_none() {
            return self.exact_breakdown();
        }
        let own = self.clone();
        Ok(Box::new(
            self.exact_breakdown()?.map_ok(move |row| Row::new(row.key, own.reduced(row.orbits))),
        ))
    }

    fn exact_breakdown<N: Number>(&self) -> Result<Rows<N>, Error> {
        let exactly = self.selection.exactly();
        let rows = match (self.closed_form()?, &self.options.weights) {
            (Some(counter), None) => counter.breakdown(exactly)?,
            (Some(counter), Some(weights)) => counter.breakdown_by_weight(weights)?,
            (None, Some(_)) => {
                return Err(Error::Options(
                    "`weights` and `aperiodic` combine only on products of cyclic axes".into(),
                ));
            }
            (None, None) => {
                self.orbits_to_sift(&self.selection)?;
                let own = self.clone();
                return Ok(Box::new(self.counter()?.contents(exactly)?.map(move |content| {
                    let content = content?;
                    Ok(Row::of_content(
                        &content,
                        own.sift(&Selection::all().with_content(content.clone()))?.into(),
                    ))
                })));
            }
        };
        Ok(Box::new(rows.map(|row| Ok(row?))))
    }
}
