//! One statement of the problem: a symmetry and a filter.
//!
//! Every count is a weighted sum of "how many does this fix". Burnside's weights give the orbits, a
//! character's give a sector, and Möbius's give any other condition on the stabiliser.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;
use perm::{Classes, CycleType, Perm, orbit_numbers};
use rustc_hash::FxHashMap;
use work::Limit;

use crate::error::{MARKS, STATE_MEMORY};
use crate::filter::{Filter, Tracker};
use crate::fixed::{self, Tally};
use crate::index::exact_quotient;
use crate::lattice::Lattice;
use crate::{Action, Counter, Error, Formula, Selection};

/// What a tally is keyed by.
#[derive(Clone, Copy, Debug)]
pub enum Report<'a> {
    /// Nothing: there is one entry, unless it is 0.
    Total,
    /// The first of the contents that renamings make of an array's.
    Content,
    /// The sum of these weights of the colours, which must not move.
    Weight(&'a [i64]),
}

/// The colourings within a filter, up to a symmetry. Clones are cheap, and share what is found.
#[derive(Clone, Debug)]
pub struct Problem {
    whole: Action,
    /// The symmetries that keep the content. Their orbits on it match the whole group's.
    keeping: Action,
    filter: Filter,
    classes: Arc<OnceLock<Classes>>,
    lattice: Arc<OnceLock<Result<Lattice, Error>>>,
}

/// One term of a sum: a weight, and symmetries.
type Term = (BigInt, Vec<Perm>);

impl Problem {
    /// Fails if the content does not fit.
    pub fn new(action: &Action, filter: Filter) -> Result<Self, Error> {
        filter.selection.is_possible(action.degree() as u64, action.colours() as u64)?;
        let keeping = filter
            .selection
            .content()
            .map_or(Ok(action.clone()), |content| action.keeping(content))?;
        Ok(Self {
            whole: action.clone(),
            keeping,
            filter,
            classes: Arc::default(),
            lattice: Arc::default(),
        })
    }

    /// The same problem with another condition on the stabiliser.
    pub fn with_condition(&self, condition: crate::filter::Condition) -> Self {
        Self { filter: Filter { condition, ..self.filter.clone() }, ..self.clone() }
    }

    /// The symmetry.
    pub fn whole(&self) -> &Action {
        &self.whole
    }

    /// The part of it that keeps the content.
    pub fn keeping(&self) -> &Action {
        &self.keeping
    }

    /// The filter.
    pub fn filter(&self) -> &Filter {
        &self.filter
    }

    pub(crate) fn classes(&self) -> Result<&Classes, Error> {
        Ok(work::cached(&self.classes, || Classes::new(self.keeping.group()))?)
    }

    /// The stabilisers within [`keeping`](Self::keeping). A refusal is remembered too.
    pub fn lattice(&self) -> Result<&Lattice, Error> {
        if self.lattice.get().is_none() {
            let lattice = Lattice::new(&self.keeping);
            work::checkpoint()?;
            _ = self.lattice.set(lattice);
        }
        self.lattice
            .get()
            .map_or(Err(Error::NotAGroup), |lattice| lattice.as_ref().map_err(Error::clone))
    }

    /// A tracker for the cells in their own order.
    pub fn tracker(&self) -> Tracker {
        Tracker::new(&self.filter, self.whole.colours(), (0..self.whole.degree() as u32).collect())
    }

    /// Roughly the arrays that keep the content and the rules, over the order; `None` if the rules
    /// are too tight to tell.
    pub fn estimated_orbits(&self) -> Result<Option<f64>, Error> {
        let tracker = self.tracker();
        let share = tracker.shares_that_keep_the_rules()[0];
        let arrays = match self.filter.selection.content() {
            Some(content) => {
                let copies = content.iter().flat_map(|&cells| 1..=cells);
                copies.zip(1u64..).map(|(copy, cell)| (cell as f64 / copy as f64).log2()).sum()
            }
            None => self.whole.degree() as f64 * (self.whole.colours().max(1) as f64).log2(),
        };
        Ok((share > 0.0).then_some(
            (arrays + share.log2() - self.keeping.group().order()?.bits() as f64 + 1.0).exp2(),
        ))
    }

    /// Calls `visit` with each term, on several threads, and returns what the sum is divided by.
    fn each_term<S: Default + Send>(
        &self,
        visit: impl Fn(&mut S, Term) -> Result<(), Error> + Sync,
    ) -> Result<(Vec<S>, BigUint), Error> {
        let (condition, order) = (&self.filter.condition, self.keeping.group().order()?);
        let run = |len: usize, term: &(dyn Fn(usize) -> Result<Term, Error> + Sync)| {
            let meter = work::Meter::start("summing over symmetries", Some(len as u64));
            let step = |state: &mut S, &number: &usize| {
                work::checkpoint()?;
                let term = term(number)?;
                meter.advance(1);
                if term.0.is_zero() { Ok(()) } else { visit(state, term) }
            };
            // The first term costs most, so it has all threads, and a hopeless job ends with it.
            let mut first = S::default();
            (0..len.min(1)).try_for_each(|number| step(&mut first, &number))?;
            let mut states = work::fold(&(1..len).collect_vec(), S::default, step)?;
            states.push(first);
            Ok::<_, Error>(states)
        };
        if condition.is_by_elements() {
            let classes = self.classes()?;
            let term = |number| {
                let (element, size) = classes.get(number);
                Ok((BigInt::from(size) * condition.weight(&element)?, vec![element]))
            };
            return Ok((run(classes.count(), &term)?, order * condition.scale()));
        }
        let lattice = self.lattice()?;
        let weights = lattice.weights(&lattice.meeting(condition, &self.whole.group().order()?)?);
        // From the finest, which costs most.
        let term = |number: usize| {
            let class = weights.len() - 1 - number;
            Ok((
                weights[class].clone(),
                if weights[class].is_zero() { Vec::new() } else { lattice.spanning(class) },
            ))
        };
        Ok((run(weights.len(), &term)?, order))
    }

    /// The sum as a counter, for when no colour moves. It knows of no rule.
    pub fn counter(&self) -> Result<Counter, Error> {
        let (parts, order) =
            self.each_term(|terms: &mut FxHashMap<CycleType, BigInt>, (weight, elements)| {
                *terms.entry(self.block_type(&elements)?).or_default() += weight;
                Ok(())
            })?;
        self.counter_of(parts.into_iter().flatten(), order)
    }

    fn counter_of(
        &self,
        terms: impl IntoIterator<Item = (CycleType, BigInt)>,
        order: BigUint,
    ) -> Result<Counter, Error> {
        let plain = Formula::trivial(self.whole.degree() as u64)?;
        Counter::new(plain, self.whole.colours() as u64).with_cell_terms(terms, order)
    }

    fn block_type(&self, elements: &[Perm]) -> Result<CycleType, Error> {
        let blocks = orbit_numbers(self.whole.group().degree(), elements);
        Ok(CycleType::new(
            blocks[..self.whole.degree()]
                .iter()
                .counts()
                .into_values()
                .map(|size| (size as u64, 1)),
        )?)
    }

    /// The orbits, by the key of a report. Each term's states take at most `bytes`, or else the
    /// stated limit.
    pub fn tally(&self, report: Report<'_>, bytes: Option<u64>) -> Result<Tally<BigUint>, Error> {
        let (action, colours) = (&self.keeping, self.whole.colours());
        MARKS.check(action.degree() as u128 * colours as u128)?;
        let memory = Limit { most: bytes.unwrap_or(STATE_MEMORY.most), ..STATE_MEMORY };
        let sums = match report {
            Report::Total => Vec::new(),
            Report::Content => (0..colours)
                .map(|colour| (0..colours).map(|own| (own == colour).into()).collect())
                .collect(),
            Report::Weight(weights) => vec![weights.to_vec()],
        };
        let parts = self.parts();
        type State = (Tally<BigInt>, FxHashMap<Vec<(u32, u32)>, Tally<BigUint>>);
        let (states, order) =
            self.each_term(|(total, known): &mut State, (weight, elements)| {
                let kind = parts.as_ref().map(|parts| {
                    let blocks = orbit_numbers(action.group().degree(), &elements);
                    let sizes = blocks.iter().zip(parts).counts().into_iter();
                    sizes
                        .map(|((_, &part), size)| (part, size as u32))
                        .sorted_unstable()
                        .collect_vec()
                });
                let own = match kind.as_ref().and_then(|kind| known.get(kind)) {
                    Some(own) => own.clone(),
                    None => fixed::count(action, &elements, &self.filter, &sums, memory)?,
                };
                own.iter().for_each(|(key, ways)| {
                    *total.entry(key.clone()).or_default() += &weight * BigInt::from(ways.clone())
                });
                known.extend(kind.map(|kind| (kind, own)));
                Ok(())
            })?;
        let mut total = Tally::<BigInt>::new();
        for (mut key, sum) in states.into_iter().flat_map(|(tally, _)| tally) {
            if let Report::Content = report {
                let content = key.iter().map(|&cells| cells as u64).collect_vec();
                key = self
                    .whole
                    .least_content(&content)?
                    .into_iter()
                    .map(|cells| cells as i64)
                    .collect();
            }
            *total.entry(key).or_default() += sum;
        }
        let divided = |(key, sum): (_, BigInt)| {
            Ok((key, exact_quotient(&sum.try_into().map_err(|_| Error::NotAGroup)?, &order)?))
        };
        total.into_iter().filter(|(_, sum)| !sum.is_zero()).map(divided).collect()
    }

    /// Each cell's orbit, if the rules treat the cells of an orbit alike. The sizes of the blocks
    /// in each orbit then decide what some symmetries fix.
    fn parts(&self) -> Option<Vec<u32>> {
        let (action, rules) = (&self.keeping, &self.filter.rules);
        let mut parts = orbit_numbers(action.group().degree(), action.group().generators());
        parts.truncate(action.degree());
        let sizes = parts.iter().counts();
        let is_whole = |cells: &Vec<u32>| {
            cells
                .iter()
                .map(|&cell| &parts[cell as usize])
                .unique()
                .map(|part| sizes[part])
                .sum::<usize>()
                == cells.len()
        };
        let alike = rules.patterns().iter().all(|pattern| pattern.len() < 2)
            && rules.bounds().iter().filter_map(|bound| bound.cells.as_ref()).all(is_whole);
        (alike && !action.moves_colours()).then(|| parts.clone())
    }

    /// The colourings of the content itself that some symmetries fix.
    pub(crate) fn fixed(&self, elements: &[Perm], selection: &Selection) -> Result<BigUint, Error> {
        if self.filter.rules.is_empty() && !self.whole.moves_colours() {
            let cells = [(self.block_type(elements)?, 1.into())];
            return self.counter_of(cells, 1u32.into())?.count(selection);
        }
        MARKS.check(self.whole.degree() as u128 * self.whole.colours() as u128)?;
        let filter = Filter { selection: selection.clone(), ..self.filter.clone() };
        Ok(fixed::count(&self.whole, elements, &filter, &[], STATE_MEMORY)?.into_values().sum())
    }

    /// For each class of a lattice, the orbits that meet the condition and have such a stabiliser.
    /// The lattice is of the whole symmetry, or else it is [`lattice`](Self::lattice).
    pub fn orbits_by_class(
        &self,
        lattice: &Lattice,
        of_whole: bool,
    ) -> Result<Vec<BigUint>, Error> {
        let selection = &self.filter.selection;
        let selections = match selection.content().filter(|_| of_whole) {
            Some(content) => self
                .whole
                .renamed_contents(content)?
                .into_iter()
                .map(|content| selection.clone().with_content(content))
                .collect(),
            None => vec![selection.clone()],
        };
        let wanted = lattice.meeting(&self.filter.condition, &self.whole.group().order()?)?;
        let needed =
            (0..wanted.iter().rposition(|&wanted| wanted).map_or(0, |last| last + 1)).collect_vec();
        let meter = work::Meter::start("summing over symmetries", Some(needed.len() as u64));
        let fixed = work::map(&needed, |&class| {
            let elements = lattice.spanning(class);
            meter.advance(1);
            selections.iter().map(|selection| self.fixed(&elements, selection)).sum()
        })?;
        Ok(lattice
            .orbits(fixed)?
            .into_iter()
            .zip(wanted)
            .map(|(orbits, wanted)| if wanted { orbits } else { BigUint::zero() })
            .collect())
    }
}
