//! Picks the route for every count.
//!
//! 1. A formula, if the rules name no cell: the cycle index, or a weighted one for a condition.
//! 2. A sum over symmetries of what each fixes, counted cut by cut.
//! 3. A listing, where the cut is too wide or the group too large, but the orbits are few.

use num_traits::Zero;
use orbits::Layout;
use polya::statement::{Problem, Report, Tally};
use polya::{BigUint, Counter, Number};
use work::Limit;

use super::Colourings;
use super::options::Palette;
use crate::Error;

/// States of up to so many bytes are counted in about a tenth of a second.
const QUICK_BYTES: u64 = 16 << 20;
/// So many orbits are listed in about the time that a wider cut takes.
const FEW_ORBITS: f64 = 1e6;
const LISTED: Limit = Limit::new("orbits to go through for a count", 1_000_000_000);
/// Where the rules are too tight to estimate the orbits, so many are listed on trial.
const LISTED_ON_TRIAL: Limit = Limit { most: 3_000_000, ..LISTED };
/// No trial is made on more cells than this, unless few are marked: it might not reach the first
/// array.
const CELLS_ON_TRIAL: u64 = 256;
const MARKS_ON_TRIAL: u64 = 10;
/// Past so many cells a refusal stands, since even an estimate would take a while.
const CELLS_TO_LIST: u64 = 100_000;
/// So few marked cells are listed at once under any group.
const FEW_MARKS: u64 = 3;

/// `None` in place of an error that another route might avoid.
fn within_limits<T>(outcome: Result<T, Error>) -> Result<Option<T>, Error> {
    match outcome {
        Err(error) if error.is_limit() => Ok(None),
        other => other.map(Some),
    }
}

impl Colourings {
    /// The first route's counter, which meets the condition and leaves the rules to its caller.
    pub(super) fn counter(&self) -> Result<Option<Counter>, Error> {
        if !self.rules.are_on_contents() {
            return Ok(None);
        }
        match self.closed_form()? {
            None if matches!(self.palette, Palette::Fixed) => Ok(Some(self.problem()?.counter()?)),
            closed => Ok(closed),
        }
    }

    fn by_formula<N: Number>(&self) -> Result<Option<N>, Error> {
        let Some(counter) = self.counter()? else { return Ok(None) };
        Ok(match &self.options.modulus {
            _ if !self.rules.is_empty() => {
                self.count_by_contents(&counter)?.map(|count| self.reduced(count))
            }
            Some(modulus) => Some(counter.count_modulo(&self.selection, modulus)?.into()),
            None => Some(counter.count_as(&self.selection)?),
        })
    }

    /// The number of orbits, by whichever route is cheap.
    pub(super) fn planned_count<N: Number>(&self) -> Result<N, Error> {
        let total = |tally: Tally<BigUint>| self.reduced(tally.into_values().sum());
        if self.has_few_marks()? {
            return self.listed(Report::Total, LISTED).map(total);
        }
        match self.by_formula() {
            Ok(Some(count)) => Ok(count),
            Ok(None) => self.tally(Report::Total).map(total),
            Err(error) => self.or_listed(error, Report::Total).map(total),
        }
    }

    /// The number of orbits from one of the first two routes.
    pub(super) fn summed(&self, bytes: Option<u64>) -> Result<BigUint, Error> {
        match self.by_formula()? {
            Some(count) => Ok(count),
            None => Ok(self.problem()?.tally(Report::Total, bytes)?.into_values().sum()),
        }
    }

    /// The same, if it is cheap.
    pub(super) fn quick_count(&self) -> Result<Option<BigUint>, Error> {
        if self.group.has_cheap_index()? {
            within_limits(self.summed(Some(QUICK_BYTES)))
        } else {
            Ok(None)
        }
    }

    /// The count that a sampler needs; `None` if it had better draw from a listing.
    pub(super) fn count_for_samples(&self) -> Result<Option<BigUint>, Error> {
        let quick = self.quick_count()?;
        if quick.is_some()
            || self.has_few_marks()?
            || !self.rules.is_empty() && self.may_list(&self.problem()?, FEW_ORBITS)?
        {
            return Ok(quick);
        }
        self.summed(None).map(Some).or_else(|error| self.listing_after(error).map(|_| None))
    }

    /// The cells that do not have the commonest colour, if the content is fixed.
    fn marks(&self) -> Option<u64> {
        Some(self.group.degree() - self.selection.content()?.iter().max()?)
    }

    /// Whether a listing ends before the cycle index would be known.
    fn has_few_marks(&self) -> Result<bool, Error> {
        Ok(self.marks().is_some_and(|marks| marks <= FEW_MARKS) && !self.group.has_cheap_index()?)
    }

    /// The orbits by the key of a report, from the second route or the third.
    pub(super) fn tally(&self, report: Report<'_>) -> Result<Tally<BigUint>, Error> {
        let problem = self.problem()?;
        let sum = |bytes| problem.tally(report, bytes).map_err(Error::from);
        if let Some(tally) = within_limits(sum(Some(QUICK_BYTES)))? {
            return Ok(tally);
        }
        if self.may_list(&problem, FEW_ORBITS)?
            && let Some(tally) = within_limits(self.listed(report, LISTED_ON_TRIAL))?
        {
            return Ok(tally);
        }
        sum(None).or_else(|error| self.or_listed(error, report))
    }

    /// Whether the orbits to go through seem to be no more than so many. The estimate is the arrays
    /// over the order, which says little of a long array under a vast group.
    fn may_list(&self, problem: &Problem, most: f64) -> Result<bool, Error> {
        let is_short = self.group.degree() <= CELLS_ON_TRIAL
            || self.marks().is_some_and(|marks| marks <= MARKS_ON_TRIAL);
        if !is_short && problem.whole().group().order()?.bits() > 32 {
            return Ok(false);
        }
        Ok(problem.estimated_orbits()?.map_or(is_short, |orbits| orbits <= most))
    }

    /// The limit of a listing that could stand in after this error.
    pub(super) fn listing_after(&self, error: Error) -> Result<Limit, Error> {
        let is_small = self.group.degree() <= CELLS_TO_LIST;
        let problem = (error.is_limit() && is_small)
            .then(|| self.orbits().and(self.problem()).ok())
            .flatten();
        match problem {
            Some(problem) if self.may_list(&problem, LISTED.most as f64)? => {
                Ok(if problem.estimated_orbits()?.is_some() { LISTED } else { LISTED_ON_TRIAL })
            }
            _ => Err(error),
        }
    }

    pub(super) fn or_listed(
        &self,
        error: Error,
        report: Report<'_>,
    ) -> Result<Tally<BigUint>, Error> {
        self.listed(report, self.listing_after(error)?)
    }

    fn listed(&self, report: Report<'_>, limit: Limit) -> Result<Tally<BigUint>, Error> {
        let listing = self.orbits()?.list_of(&self.problem()?);
        let layout =
            if matches!(report, Report::Total) { Layout::none() } else { listing.raw_layout() };
        let (mut tally, mut met) = (Tally::<u64>::new(), 0);
        for batch in listing.batches(layout.clone(), |batch| batch)? {
            let batch = batch?;
            met += batch.len;
            limit.check(met)?;
            if matches!(report, Report::Total) {
                tally.insert(Vec::new(), met as u64);
                continue;
            }
            for (record, _) in batch.iter() {
                let key = match report {
                    Report::Weight(weights) => {
                        vec![layout.read(record).map(|colour| weights[usize::from(colour)]).sum()]
                    }
                    _ => {
                        let content =
                            self.action()?.least_content(&self.content_of(layout.read(record)))?;
                        content.into_iter().map(|cells| cells as i64).collect()
                    }
                };
                *tally.entry(key).or_default() += 1;
            }
        }
        Ok(tally
            .into_iter()
            .filter(|(_, orbits)| !orbits.is_zero())
            .map(|(key, orbits)| (key, orbits.into()))
            .collect())
    }
}
