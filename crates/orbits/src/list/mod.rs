//! The least array of each orbit, streamed.

mod layout;
mod plan;
mod sink;
mod sorted;
mod start;
#[cfg(test)]
mod tests;

use itertools::Itertools;
use num_bigint::BigUint;
use num_traits::ToPrimitive;
use polya::Selection;
use polya::statement::{Filter, Problem};

pub use layout::Layout;
pub use sink::Batch;
pub(crate) use sink::Sink;

use crate::error::SORTED_BYTES;
use crate::{Error, Orbit, Orbits};
use sorted::Sorter;

/// A listing, ready to be narrowed and run.
///
/// It has one order, whatever the threads or the processor, and unless it is sorted its memory
/// does not grow with its length.
#[derive(Clone, Debug)]
pub struct Listing {
    orbits: Orbits,
    filter: Filter,
    /// The problem that it came from, which may know the lattice of stabilisers.
    problem: Option<Problem>,
    sizes: bool,
    sorted: bool,
    in_turn: bool,
    shard: (u64, u64),
    count: Option<BigUint>,
}

impl Orbits {
    /// The orbits that `selection` leaves.
    pub fn list(&self, selection: Selection) -> Listing {
        let (orbits, filter) = (self.clone(), selection.into());
        Listing {
            orbits,
            filter,
            problem: None,
            sizes: false,
            sorted: false,
            in_turn: false,
            shard: (1, 1),
            count: None,
        }
    }

    /// The orbits of a problem with this action.
    #[doc(hidden)]
    pub fn list_of(&self, problem: &Problem) -> Listing {
        Listing {
            filter: problem.filter().clone(),
            problem: Some(problem.clone()),
            ..self.list(Selection::all())
        }
    }
}

impl Listing {
    /// Whether batches carry the orbits' sizes.
    pub fn sizes(self, sizes: bool) -> Self {
        Self { sizes, ..self }
    }

    /// Whether to order by content, as a breakdown does, and then by value. That holds the whole
    /// listing in memory.
    pub fn sorted(self, sorted: bool) -> Self {
        Self { sorted, ..self }
    }

    /// Whether to keep only the arrays that no symmetry but the identity fixes.
    pub fn aperiodic(mut self, aperiodic: bool) -> Self {
        self.filter.condition.aperiodic = aperiodic;
        self
    }

    /// Whether the worker threads finish their [`batches`](Self::batches) one at a time and in
    /// order. Each can then write its own, while that is still in its core's cache.
    pub fn in_turn(self, in_turn: bool) -> Self {
        Self { in_turn, ..self }
    }

    /// Keeps only the orbits of at most so many arrays.
    pub fn max_size(mut self, max_size: impl Into<Option<u64>>) -> Self {
        self.filter.condition.max_size = max_size.into();
        self
    }

    /// Keeps one of `shards` disjoint parts of about equal work. They count from 1.
    pub fn shard(self, shard: u64, shards: u64) -> Self {
        Self { shard: (shard, shards), ..self }
    }

    /// States how many orbits the selection has, whatever their stabilisers. Progress is then told
    /// against that number, and a complete run that finds another ends with an error.
    pub fn expecting(self, count: BigUint) -> Self {
        Self { count: Some(count), ..self }
    }

    /// Roughly the most orbits that will be listed, if that can be told from the count expected.
    pub fn expected_len(&self) -> Option<BigUint> {
        let condition = &self.filter.condition;
        let keeps_most = condition.max_size.is_none() && condition.not_within.is_none();
        Some(self.count.as_ref().filter(|_| keeps_most)? / self.shard.1.max(1))
    }

    pub(crate) fn orbits(&self) -> &Orbits {
        &self.orbits
    }

    /// The orbits one by one.
    pub fn iter(&self) -> Result<impl Iterator<Item = Result<Orbit, Error>> + Send + use<>, Error> {
        let layout = self.raw_layout();
        let batches = self.clone().sizes(true).batches(layout.clone(), move |batch| {
            let orbit = |(place, (record, _))| {
                Orbit::at(layout.read(record).collect(), &batch.sizes, &batch.large, place)
            };
            batch.iter().enumerate().map(orbit).collect_vec()
        });
        Ok(batches?.flatten_ok())
    }

    /// The layout of [`Layout::raw`] for these arrays.
    pub fn raw_layout(&self) -> Layout {
        Layout::raw(self.orbits.action().degree(), self.orbits.action().colours())
    }

    /// The orbits in batches of records, which is the fast way. `finish` runs on the worker
    /// threads.
    ///
    /// The time follows the orbits, and the memory is that of a few batches and the group.
    ///
    /// Fails at once on a bad selection, shard or layout, or past a limit.
    pub fn batches<T: Send + 'static>(
        &self,
        layout: Layout,
        finish: impl Fn(Batch) -> T + Clone + Send + 'static,
    ) -> Result<Batches<T>, Error> {
        let (shard, shards) = self.shard;
        if !(1..=shards).contains(&shard) {
            return Err(Error::NoSuchShard(shard, shards));
        }
        if !layout.suits(self.orbits.action().degree(), self.orbits.action().colours()) {
            return Err(Error::InvalidLayout);
        }
        if self.sorted {
            let mut sorter = Sorter::new(self.orbits.action().clone());
            SORTED_BYTES.check(self.expected_len().unwrap_or_default() * sorter.entry_bytes())?;
            let mut unsorted = self
                .clone()
                .sorted(false)
                .batches(self.raw_layout(), std::convert::identity as fn(_) -> _)?;
            unsorted.try_for_each(|batch| sorter.hold(&batch?))?;
            let batches =
                sorter.into_batches(layout, self.sizes).map(move |batch| Ok((finish(batch), 0)));
            return Ok(Batches { batches: Box::new(batches), met: 0, count: None, meter: None });
        }
        let (batches, count) = self.start(layout, finish, None)?;
        let meter = work::Meter::start(
            "orbits",
            count.as_ref().and_then(|count| (count / shards).to_u64()),
        );
        Ok(Batches { batches, met: 0, count: count.filter(|_| shards == 1), meter: Some(meter) })
    }
}

/// Each finished batch, with the orbits met for it.
type Tallied<T> = Box<dyn Iterator<Item = Result<(T, u64), Error>> + Send>;

/// The batches of a listing, in order. Some may be empty. After an interruption it can go on.
pub struct Batches<T> {
    batches: Tallied<T>,
    met: u64,
    count: Option<BigUint>,
    meter: Option<work::Meter>,
}

impl<T> Iterator for Batches<T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let Some(result) = self.batches.next() else {
            self.meter = None;
            let counted = self.count.take().filter(|count| *count != self.met.into())?;
            return Some(Err(Error::Tally { listed: self.met, counted }));
        };
        Some(result.map(|(batch, met)| {
            self.met += met;
            self.meter.iter().for_each(|meter| meter.advance(met));
            batch
        }))
    }
}
