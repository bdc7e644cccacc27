//! Threads, progress, cancellation and limits for the `polya` crates.
//!
//! A long computation finds its [`Job`] on the current thread, so no mathematical function takes
//! a thread count or a callback. Outside [`Job::run`] it uses every core and cannot be cancelled.
//! Threads live only as long as their work, which keeps a host process safe to fork.
//!
//! ```
//! let job = work::Job::new(std::num::NonZeroUsize::new(2));
//! let square = |&n: &u32| work::checkpoint().map(|()| n * n);
//! assert_eq!(job.run(|| work::map(&[1, 2, 3], square)), Ok(vec![1, 4, 9]));
//! job.cancel();
//! assert_eq!(job.run(|| work::map(&[1, 2, 3], square)), Err(work::Interrupted));
//! ```

mod cached;
mod job;
mod limit;
mod parallel;
mod stream;
mod turn;

#[doc(hidden)]
pub use cached::cached;
pub use job::{Interrupted, Job, Meter, Progress, checkpoint, threads};
#[doc(hidden)]
pub use limit::{Exceeded, Limit};
pub use parallel::{fold, map};
pub use stream::{Stream, batches, workers};
pub use turn::Turn;
