//! Work on the items of a slice, shared out between threads.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::{Job, threads};

/// Folds the items into one state per thread. Which state gets which item is not fixed.
pub fn fold<T: Sync, S: Send, E: Send>(
    items: &[T],
    start: impl Fn() -> S + Sync,
    step: impl Fn(&mut S, &T) -> Result<(), E> + Sync,
) -> Result<Vec<S>, E> {
    let next = AtomicUsize::new(0);
    let drain = || {
        let mut state = start();
        while let Some(item) = items.get(next.fetch_add(1, Relaxed)) {
            step(&mut state, item).inspect_err(|_| next.store(items.len(), Relaxed))?;
        }
        Ok(state)
    };
    if items.len() <= 1 || threads() == 1 {
        return Ok(vec![drain()?]);
    }
    let job = Job::for_worker();
    std::thread::scope(|scope| {
        // If the system refuses a thread, the others take its share.
        let helpers: Vec<_> = (1..threads().min(items.len()))
            .filter_map(|_| std::thread::Builder::new().spawn_scoped(scope, || job.run(drain)).ok())
            .collect();
        let own = job.run(drain);
        let joined = helpers.into_iter().map(|h| h.join().unwrap_or_else(|p| resume_unwind(p)));
        joined.chain([own]).collect()
    })
}

/// Maps the items in parallel, keeping their order.
pub fn map<T: Sync, U: Send, E: Send>(
    items: &[T],
    apply: impl Fn(&T) -> Result<U, E> + Sync,
) -> Result<Vec<U>, E> {
    let places: Vec<usize> = (0..items.len()).collect();
    let parts = fold(&places, Vec::new, |part, &place| {
        part.push((place, apply(&items[place])?));
        Ok(())
    })?;
    let mut results: Vec<_> = parts.into_iter().flatten().collect();
    results.sort_unstable_by_key(|&(place, _)| place);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
