//! An ordered stream of results that worker threads compute a bounded way ahead.

use std::panic::resume_unwind;
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::Duration;

use crate::{Interrupted, Job, checkpoint, threads};

/// Gathers small items into tasks of `size`, so that handing one to a thread is worth its cost.
pub fn batches<T>(mut items: impl Iterator<Item = T>, size: usize) -> impl Iterator<Item = Vec<T>> {
    std::iter::from_fn(move || {
        Some(Vec::from_iter(items.by_ref().take(size.max(1)))).filter(|batch| !batch.is_empty())
    })
}

/// The workers for a [`Stream`] that is worth threads: none if the job has only one.
pub fn workers() -> usize {
    if threads() > 1 { threads() } else { 0 }
}

/// The results of a function on a sequence of tasks, in the tasks' order.
///
/// An interruption loses nothing: the next call to `next` goes on with the same task.
pub struct Stream<T, E>(Mode<T, E>);

enum Mode<T, E> {
    Inline(Box<dyn FnMut() -> Option<Result<T, E>> + Send>),
    Ahead(Workers<Result<T, E>>),
}

struct Workers<R> {
    /// One receiver per task, queued in order before the task is computed.
    queue: Receiver<Receiver<R>>,
    awaited: Option<Receiver<R>>,
    handles: Vec<JoinHandle<()>>,
    job: Job,
}

impl<T: Send + 'static, E: From<Interrupted> + Send + 'static> Stream<T, E> {
    /// Starts `workers` threads, each with its own function from `start`. With no workers, each
    /// result is computed when it is asked for.
    pub fn new<I, F>(workers: usize, tasks: I, start: impl Fn() -> F) -> Self
    where
        I: Iterator<Item: Send> + Send + 'static,
        F: FnMut(&mut I::Item) -> Result<T, E> + Send + 'static,
    {
        let tasks = Arc::new(Mutex::new(tasks.fuse()));
        let (enqueue, queue) = sync_channel(2 * workers);
        let job = Job::new(std::num::NonZeroUsize::new(1));
        let spawn = |_| {
            let (tasks, enqueue, job) = (Arc::clone(&tasks), enqueue.clone(), job.clone());
            let mut apply = start();
            let mut serve = move || -> Option<()> {
                loop {
                    let (deliver, result) = sync_channel(1);
                    let mut tasks = tasks.lock().ok()?;
                    let mut task = tasks.next()?;
                    enqueue.send(result).ok()?;
                    drop(tasks);
                    deliver.send(apply(&mut task)).ok()?;
                }
            };
            std::thread::Builder::new().spawn(move || _ = job.run(&mut serve)).ok()
        };
        let handles: Vec<_> = (0..workers).filter_map(spawn).collect();
        if !handles.is_empty() {
            return Self(Mode::Ahead(Workers { queue, awaited: None, handles, job }));
        }
        let (mut apply, mut unfinished) = (start(), None);
        Self(Mode::Inline(Box::new(move || {
            if let Err(interrupted) = checkpoint() {
                return Some(Err(interrupted.into()));
            }
            let mut task = unfinished.take().or_else(|| tasks.lock().ok()?.next())?;
            let result = apply(&mut task);
            unfinished = (result.is_err() && checkpoint().is_err()).then_some(task);
            Some(result)
        })))
    }
}

impl<R> Workers<R> {
    fn next(&mut self) -> Result<Option<R>, Interrupted> {
        let awaited = match &self.awaited {
            Some(awaited) => Some(awaited),
            None => receive(&self.queue)?.map(|queued| &*self.awaited.insert(queued)),
        };
        if let Some(result) = awaited.map(receive).transpose()?.flatten() {
            self.awaited = None;
            return Ok(Some(result));
        }
        // A worker that panicked must not pass for the end of the stream.
        self.queue = sync_channel(0).1;
        for handle in self.handles.drain(..) {
            handle.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
        Ok(None)
    }
}

impl<R> Drop for Workers<R> {
    fn drop(&mut self) {
        self.job.cancel();
    }
}

pub(crate) fn receive<R>(from: &Receiver<R>) -> Result<Option<R>, Interrupted> {
    loop {
        checkpoint()?;
        match from.recv_timeout(Duration::from_millis(50)) {
            Err(RecvTimeoutError::Timeout) => {}
            received => return Ok(received.ok()),
        }
    }
}

impl<T, E: From<Interrupted>> Iterator for Stream<T, E> {
    type Item = Result<T, E>;

    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.0 {
            Mode::Inline(next) => next(),
            Mode::Ahead(workers) => workers.next().unwrap_or_else(|stop| Some(Err(stop.into()))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn doubles(workers: usize) -> Stream<u32, Interrupted> {
        Stream::new(workers, 0..100, || |n: &mut u32| checkpoint().map(|()| 2 * *n))
    }

    #[test]
    fn an_interruption_loses_no_result() {
        let cancelled = Job::default();
        cancelled.cancel();
        for workers in 0..4 {
            let mut stream = doubles(workers);
            for n in 0..100 {
                assert_eq!(cancelled.run(|| stream.next()), Some(Err(Interrupted)));
                assert_eq!(stream.next(), Some(Ok(2 * n)));
            }
            assert_eq!(stream.next(), None);
        }
    }

    #[test]
    #[should_panic(expected = "lost task")]
    fn a_panic_is_not_the_end_of_the_stream() {
        let tasks = (0..100).inspect(|&n| assert!(n < 50, "lost task"));
        Stream::<u32, Interrupted>::new(2, tasks, || |n: &mut u32| Ok(*n)).for_each(drop);
    }
}
