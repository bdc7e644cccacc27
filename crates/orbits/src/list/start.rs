//! Sets the threads to work on a listing.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use polya::statement::{Problem, Stock};
use work::Turn;

use super::plan::{self, Method};
use super::{Batch, Layout, Listing, Sink, Tallied};
use crate::search::dense::Dense;
use crate::search::ground::Ground;
use crate::search::orderly::Orderly;
use crate::search::prefix::Prefix;
use crate::search::rows::Rows;
use crate::search::sparse::Sparse;
use crate::search::symmetric::Symmetric;
use crate::search::tasks::{Task, Tasks};
use crate::search::{Cursor, Tree};
use crate::{Error, Orbits};

/// A task covers about as many arrays as would fill this many bytes.
const TASK_BYTES: usize = 1 << 20;

impl Listing {
    pub(crate) fn problem(&self) -> Result<Problem, Error> {
        Ok(match &self.problem {
            Some(problem) => problem.with_condition(self.filter.condition.clone()),
            None => Problem::new(self.orbits.action(), self.filter.clone())?,
        })
    }

    /// The batches, and how many orbits they should meet in all shards, if that is known.
    pub(super) fn start<T: Send + 'static>(
        &self,
        layout: Layout,
        finish: impl Fn(Batch) -> T + Clone + Send + 'static,
        forced: Option<Method>,
    ) -> Result<(Tallied<T>, Option<BigUint>), Error> {
        let (whole, problem, filter) = (&self.orbits, self.problem()?, &self.filter);
        let (action, condition) = (problem.keeping(), &filter.condition);
        let is_possible =
            filter.selection.is_possible(action.degree() as u64, action.colours() as u64)?;
        let is_contrary = condition.aperiodic
            && !condition.admits_the_trivial(action.group().degree(), whole.order())?;
        let tracker = problem.tracker();
        if !is_possible
            || is_contrary
            || condition.max_size == Some(0)
            || tracker.is_impossible()
            || self.count == Some(BigUint::ZERO)
        {
            return Ok((Box::new(std::iter::empty()), None));
        }
        let relabels = action.group().order()? < *whole.order();
        let orbits = if relabels {
            Orbits::with(action.clone(), whole.0.level, None)?
        } else {
            whole.clone()
        };
        let ground = Ground::new(action, filter);
        let method = plan::choose(&problem, &orbits, &ground, forced)?;

        let order = orbits.order().to_f64().unwrap_or(f64::MAX);
        // A large table makes each array costly, so its tasks are smaller.
        let cost =
            if matches!(method, Method::Rows | Method::Orderly) { 0 } else { order as usize / 64 };
        let task_arrays = TASK_BYTES.div_ceil(layout.width().max(32).max(cost)) as f64;
        let run = Run {
            listing: self,
            sink: Sink::new(whole, layout.clone(), self.sizes, condition, relabels)?,
            order,
            task_arrays,
        };
        let (table, mut count) = (|| orbits.table().map(Arc::clone), self.count.clone());
        let batches = match method {
            Method::Dense => run.search(
                Dense::new(&*table()?, Stock::new(&filter.selection, action.colours()), &layout),
                finish,
            ),
            Method::Sparse => run.search(Sparse::new(table()?, &problem, ground), finish),
            Method::Rows => run.search(Rows::new(&orbits, &problem, &layout)?, finish),
            Method::Orderly => run.search(Orderly::new(&orbits, &problem, &ground)?, finish),
            Method::Prefix => {
                let least_stabiliser = condition
                    .max_size
                    .map_or(1u32.into(), |size| (whole.order() + size - 1u32) / size);
                let least_stabiliser = least_stabiliser.to_usize().unwrap_or(usize::MAX);
                count = count.filter(|_| least_stabiliser == 1);
                run.search(Prefix::new(table()?, &problem, &layout, least_stabiliser)?, finish)
            }
            Method::Symmetric => {
                let tree = Symmetric::new(table()?, &problem)?;
                count = tree.orbits();
                Run { order: 1.0, ..run }.search(tree, finish)
            }
        };
        Ok((batches, count))
    }
}

struct Run<'a> {
    listing: &'a Listing,
    sink: Sink,
    order: f64,
    task_arrays: f64,
}

impl Run<'_> {
    fn search<T: Send + 'static>(
        self,
        tree: impl Tree,
        finish: impl Fn(Batch) -> T + Clone + Send + 'static,
    ) -> Tallied<T> {
        let workers = if tree.arrays_below() <= self.task_arrays { 0 } else { work::workers() };
        let (shard, shards) = self.listing.shard;
        let tasks = Tasks::new(tree.clone(), self.order, self.task_arrays, (shard - 1, shards));
        Box::new(work::Stream::new(workers, tasks.zip(Turn::queue()), || {
            let (mut cursor, mut sink, finish) =
                (Cursor::new(tree.clone()), self.sink.clone(), finish.clone());
            let (mut usual_bytes, in_turn) = (0, self.listing.in_turn);
            move |(task, turn): &mut (Result<Task, Error>, Turn)| {
                let task = task.as_ref().map_err(Error::clone)?;
                sink.reserve(usual_bytes);
                let outcome = task.iter().try_for_each(|path| cursor.emit_below(path, &mut sink));
                let (batch, met) = sink.take();
                usual_bytes = usual_bytes.max(batch.records.len());
                outcome?;
                Ok((if in_turn { turn.take(|| finish(batch))? } else { finish(batch) }, met))
            }
        }))
    }
}
