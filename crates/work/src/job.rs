//! The job that the current thread works for.

use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, PoisonError, Weak};

/// The job was cancelled before it finished.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("interrupted")]
pub struct Interrupted;

/// A handle through which another thread can watch or cancel a computation.
#[derive(Clone, Debug, Default)]
pub struct Job {
    threads: Option<NonZeroUsize>,
    cancelled: Arc<AtomicBool>,
    stage: Arc<Mutex<Weak<Stage>>>,
}

#[derive(Debug)]
struct Stage {
    label: &'static str,
    total: Option<u64>,
    done: AtomicU64,
}

/// How far the current stage of a job has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done.
    pub label: &'static str,
    /// Units done so far.
    pub done: u64,
    /// Units in all, where that is known.
    pub total: Option<u64>,
}

thread_local! {
    static CURRENT: RefCell<Option<Job>> = const { RefCell::new(None) };
}

impl Job {
    /// A job on that many threads, or on all cores.
    pub fn new(threads: Option<NonZeroUsize>) -> Self {
        Self { threads, ..Self::default() }
    }

    /// Runs `work` on this thread as part of the job.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<Job>);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0.take());
            }
        }
        let _restore = Restore(CURRENT.replace(Some(self.clone())));
        work()
    }

    /// Makes every later [`checkpoint`] of the job fail.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// The stage that is running, if it has a [`Meter`].
    pub fn progress(&self) -> Option<Progress> {
        let stage = self.stage.lock().unwrap_or_else(PoisonError::into_inner).upgrade()?;
        Some(Progress { label: stage.label, done: stage.done.load(Relaxed), total: stage.total })
    }

    /// The current job as a worker sees it: one thread, so that parallel work does not nest.
    pub(crate) fn for_worker() -> Self {
        let current = CURRENT.with_borrow(Clone::clone).unwrap_or_default();
        Self { threads: Some(NonZeroUsize::MIN), ..current }
    }
}

/// Fails once the current job has been cancelled.
pub fn checkpoint() -> Result<(), Interrupted> {
    CURRENT.with_borrow(|job| match job {
        Some(job) if job.cancelled.load(Relaxed) => Err(Interrupted),
        _ => Ok(()),
    })
}

/// The number of threads that the current job may use.
pub fn threads() -> usize {
    static CORES: LazyLock<usize> =
        LazyLock::new(|| std::thread::available_parallelism().map_or(1, NonZeroUsize::get));
    let chosen = CURRENT.with_borrow(|job| job.as_ref().and_then(|job| job.threads));
    // Each thread holds buffers, and far more threads than cores gain nothing.
    chosen.map_or_else(|| *CORES, |n| if n.get() <= 8 { n.get() } else { n.get().min(*CORES + 8) })
}

/// Reports one stage's progress to the current job, until it is dropped.
#[derive(Clone, Debug)]
pub struct Meter(Arc<Stage>);

impl Meter {
    /// Starts a stage. A stage within another one is not shown.
    pub fn start(label: &'static str, total: Option<u64>) -> Self {
        let stage = Arc::new(Stage { label, total, done: AtomicU64::new(0) });
        CURRENT.with_borrow(|job| {
            if let Some(job) = job {
                let mut shown = job.stage.lock().unwrap_or_else(PoisonError::into_inner);
                if shown.strong_count() == 0 {
                    *shown = Arc::downgrade(&stage);
                }
            }
        });
        Self(stage)
    }

    /// Records `units` more as done.
    pub fn advance(&self, units: u64) {
        self.0.done.fetch_add(units, Relaxed);
    }
}
