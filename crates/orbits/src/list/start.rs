//! Chooses the search for a listing, and sets the threads to work on it.

use std::sync::Arc;

use itertools::Itertools;
use work::Turn;

use super::{Batch, Layout, Listing, Sink, Tallied};
use crate::error::{COLUMNS, MARKS};
use crate::search::dense::Dense;
use crate::search::plan::{Planner, Task};
use crate::search::prefix::Prefix;
use crate::search::sparse::Sparse;
use crate::search::{Cursor, Quota, Tree};
use crate::table::Table;
use crate::{Colour, Error};

/// A task covers about as many arrays as would fill this many bytes.
const TASK_BYTES: usize = 1 << 20;
/// An array is dilute if at most one cell in this many is marked.
const DILUTE: u64 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    Dense,
    Prefix,
    Sparse,
}

impl Listing {
    /// Tests may force a `method`, which is then used wherever it is able.
    pub(super) fn start<T: Send + 'static>(
        &self,
        layout: Layout,
        finish: impl Fn(Batch) -> T + Clone + Send + 'static,
        method: Option<Method>,
    ) -> Result<Tallied<T>, Error> {
        let whole = &self.orbits.0;
        let (degree, order) = (whole.degree(), whole.order() as u64);
        if !self.selection.is_possible(degree as u64, whole.colours() as u64)?
            || self.max_size == Some(0)
        {
            return Ok(Box::new(std::iter::empty()));
        }
        let content = self.selection.content();
        let keeping = content
            .filter(|_| whole.moves_colours())
            .map(|content| whole.action.keeping(content))
            .transpose()?;
        let table = keeping.map_or_else(
            || Ok(Arc::clone(whole)),
            |action| Table::new(action, whole.level).map(Arc::new),
        )?;
        let least_stabiliser = self.max_size.map_or(1, |size| order.div_ceil(size)) as u32;
        let stabilisers = least_stabiliser..=if self.aperiodic { 1 } else { u32::MAX };
        let sink = Sink::new(
            Arc::clone(whole),
            layout.clone(),
            self.sizes,
            stabilisers,
            table.order() < whole.order(),
        );

        let ground = content.and_then(|content| content.iter().position_max()).unwrap_or(0);
        let marks = content
            .map(|content| degree as u64 - content.get(ground).unwrap_or(&0))
            .or((table.colours() == 1).then_some(0));
        let able = |method: &Method| match method {
            Method::Dense => Dense::fits(&table),
            Method::Prefix => degree > 0 && table.keeps_columns(),
            Method::Sparse => degree > 0 && table.fixes(ground as Colour),
        };
        let dilute =
            marks.is_some_and(|marks| DILUTE * marks <= degree as u64).then_some(Method::Sparse);
        let pruning = (least_stabiliser > 1).then_some(Method::Prefix);
        let preferred = [method, dilute, pruning].into_iter().flatten();
        let method = preferred.chain([Method::Dense, Method::Prefix, Method::Sparse]).find(able);

        let quota = Quota::new(&self.selection, table.colours());
        let run = Run {
            sink,
            order: table.order(),
            width: layout.width(),
            in_turn: self.in_turn,
            shard: (self.shard.0 - 1, self.shard.1),
        };
        Ok(match method {
            Some(Method::Dense) => run.search(Dense::new(&table, quota, &layout), finish),
            Some(Method::Sparse) => {
                MARKS.check(marks.unwrap_or(0) * table.order() as u64)?;
                run.search(Sparse::new(table, quota, ground as Colour), finish)
            }
            Some(Method::Prefix) | None => {
                COLUMNS.check(degree * table.order())?;
                run.search(Prefix::new(table, quota, least_stabiliser as usize), finish)
            }
        })
    }
}

struct Run {
    sink: Sink,
    order: usize,
    width: usize,
    in_turn: bool,
    shard: (u64, u64),
}

impl Run {
    fn search<T: Send + 'static>(
        self,
        tree: impl Tree,
        finish: impl Fn(Batch) -> T + Clone + Send + 'static,
    ) -> Tallied<T> {
        // A large group makes each array costly, so its tasks are smaller.
        let task_arrays = TASK_BYTES.div_ceil(self.width.max(32).max(self.order / 64)) as f64;
        let one_task = tree.arrays_below() <= task_arrays;
        let workers = if one_task { 0 } else { work::workers() };
        let tasks = Planner::new(tree.clone(), self.order, task_arrays, self.shard);
        Box::new(work::Stream::new(workers, tasks.zip(Turn::queue()), || {
            let (mut cursor, mut sink, finish) =
                (Cursor::new(tree.clone()), self.sink.clone(), finish.clone());
            let (mut usual_bytes, in_turn) = (0, self.in_turn);
            move |(task, turn): &mut (Task, Turn)| {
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
