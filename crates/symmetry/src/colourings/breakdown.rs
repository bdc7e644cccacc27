//! The orbits by content, by total weight, by size and by type of symmetry.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_traits::Zero;
use orbits::Layout;
use perm::Perm;
use polya::statement::{Lattice, Report, Tally};
use polya::{BigUint, Number, Row};

use super::Colourings;
use super::options::Palette;
use crate::Error;

/// The rows of a breakdown, by rising key.
pub type Rows<N> = Box<dyn Iterator<Item = Result<Row<N>, Error>> + Send>;

/// The orbits whose stabilisers are conjugate to one subgroup.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SymmetryType {
    /// The order of the subgroup.
    pub order: BigUint,
    /// The number of orbits.
    pub orbits: BigUint,
    /// Generators of the subgroup. If colours move, they are further points after the cells.
    pub generators: Vec<Perm>,
}

impl Colourings {
    /// The orbits of each content, or with weights of each total weight. Under rules, rows of no
    /// orbits are left out. Without rules on cells it streams, at about the cost of its output.
    pub fn breakdown<N: Number>(&self) -> Result<Rows<N>, Error> {
        if self.options.weights.is_none() {
            Self::refuse(
                "a breakdown, which has a row for every content",
                self.options.content_option(),
            )?;
        }
        if self.options.modulus.is_none() {
            return self.exact_breakdown();
        }
        let own = self.clone();
        Ok(Box::new(
            self.exact_breakdown()?.map_ok(move |row| Row::new(row.key, own.reduced(row.orbits))),
        ))
    }

    pub(crate) fn is_by_weight(&self) -> bool {
        self.options.weights.is_some()
    }

    fn exact_breakdown<N: Number>(&self) -> Result<Rows<N>, Error> {
        let report = match &self.options.weights {
            None => Report::Content,
            Some(weights) if matches!(self.palette, Palette::Fixed) => Report::Weight(weights),
            Some(_) => return Err(polya::Error::WeightsOfMovingColours.into()),
        };
        let tally = match self.formula_rows(report) {
            Ok(Some(rows)) => return Ok(rows),
            Ok(None) => self.tally(report)?,
            Err(error) => self.or_listed(error, report)?,
        };
        self.tallied_rows(report, tally)
    }

    fn formula_rows<N: Number>(&self, report: Report<'_>) -> Result<Option<Rows<N>>, Error> {
        let (Some(counter), own) = (self.counter()?, self.clone()) else { return Ok(None) };
        let is_shown = |row: &Row<N>, own: &Self| own.rules.is_empty() || !row.orbits.is_nought();
        let rows: Rows<N> = match report {
            Report::Weight(weights) => {
                let is_total = |bound: &polya::statement::Bound| bound.weights == weights;
                if self.selection != polya::Selection::all()
                    || !self.rules.bounds().iter().all(is_total)
                {
                    return Ok(None);
                }
                let admits = move |row: &Row<N>| {
                    own.rules.bounds().iter().all(|bound| bound.admits(row.key[0]))
                        && is_shown(row, &own)
                };
                Box::new(
                    counter.breakdown_by_weight(weights)?.filter_ok(admits).map(|row| Ok(row?)),
                )
            }
            _ => {
                let admits = move |row: &Row<N>| {
                    own.rules.is_empty() || own.admits_row(&row.key) && is_shown(row, &own)
                };
                Box::new(
                    counter
                        .breakdown(self.selection.exactly())?
                        .filter_ok(admits)
                        .map(|row| Ok(row?)),
                )
            }
        };
        Ok(Some(rows))
    }

    fn tallied_rows<N: Number>(
        &self,
        report: Report<'_>,
        mut tally: Tally<BigUint>,
    ) -> Result<Rows<N>, Error> {
        let by_content = matches!(report, Report::Content);
        let plain = (by_content && self.rules.is_empty())
            .then(|| self.wanting(Default::default()).closed_form())
            .transpose()?;
        if let Some(counter) = plain.flatten() {
            return Ok(Box::new(counter.contents(self.selection.exactly())?.map(move |content| {
                let content = content?;
                let orbits = tally.remove(&content.iter().map(|&cells| cells as i64).collect_vec());
                Ok(Row::of_content(&content, orbits.unwrap_or_default().into()))
            })));
        }
        let rows = tally
            .into_iter()
            .map(|(key, orbits)| (key.into_iter().skip(by_content.into()).collect_vec(), orbits));
        Ok(Box::new(rows.sorted().map(|(key, orbits)| Ok(Row::new(key, orbits.into())))))
    }

    /// Each size of orbit that occurs, rising, with the number of orbits. It costs the lattice of
    /// stabilisers and one count for each class in it, however many the orbits are.
    ///
    /// Fails if the lattice is past its limits and the orbits are too many to list.
    pub fn breakdown_by_size(&self) -> Result<Vec<(BigUint, BigUint)>, Error> {
        let mut sizes = BTreeMap::<BigUint, BigUint>::new();
        match self.by_class(|lattice, class, orbits| Ok((lattice.order(class), orbits))) {
            Ok(classes) => {
                let order = self.action()?.group().order()?;
                classes
                    .into_iter()
                    .for_each(|(own, orbits)| *sizes.entry(&order / own).or_default() += orbits);
            }
            Err(error) => {
                let (limit, mut met) = (self.listing_after(error)?, 0);
                let listing = self.orbits()?.list_of(&self.problem()?).sizes(true);
                let counts = |batch: orbits::Batch| {
                    (0..batch.len).filter_map(|place| batch.exact_size(place)).counts()
                };
                for counts in listing.batches(Layout::none(), counts)? {
                    for (size, orbits) in counts? {
                        *sizes.entry(size).or_default() += orbits;
                        met += orbits;
                    }
                    limit.check(met)?;
                }
            }
        }
        Ok(sizes.into_iter().map(|(size, orbits)| (size, self.reduced(orbits))).collect())
    }

    /// Each class of stabiliser that occurs, from the largest. It costs as
    /// [`breakdown_by_size`](Self::breakdown_by_size), and fails past the limits of the lattice.
    pub fn breakdown_by_symmetry(&self) -> Result<Vec<SymmetryType>, Error> {
        self.by_class(|lattice, class, orbits| {
            Ok(SymmetryType {
                order: lattice.order(class).into(),
                orbits: self.reduced(orbits),
                generators: lattice.generators(class)?,
            })
        })
    }

    fn by_class<T>(
        &self,
        row: impl Fn(&Lattice, usize, BigUint) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        Self::refuse("a breakdown by size or by symmetry, without `total`", self.weights_option())?;
        let problem = self.problem()?;
        let renames = problem.keeping().group().order()? < problem.whole().group().order()?;
        let whole = renames.then(|| Lattice::new(problem.whole())).transpose()?;
        let lattice = whole.as_ref().map_or_else(|| problem.lattice(), Ok)?;
        let classes = problem.orbits_by_class(lattice, renames)?.into_iter().enumerate();
        classes
            .filter(|(_, orbits)| !orbits.is_zero())
            .map(|(class, orbits)| row(lattice, class, orbits))
            .collect()
    }
}
