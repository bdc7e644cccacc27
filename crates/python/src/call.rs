//! Calls into the engine, without the interpreter's lock and open to Ctrl-C.

use std::num::NonZeroUsize;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;
use symmetry::{Error, Spelling};

const SIGNAL_CHECK: Duration = Duration::from_millis(30);

pub(crate) type Threads = Option<NonZeroUsize>;

pub(crate) fn raised(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    if error.is_io_failure() {
        PyOSError::new_err(error.to_string())
    } else {
        PyValueError::new_err(Spelling::Python.of(error))
    }
}

/// Runs `work` on a thread of its own, because only this one can hear signals. After a signal the
/// job is cancelled and awaited, so nothing is left half done.
pub(crate) fn call<T: Send>(
    py: Python<'_>,
    threads: Threads,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    let job = work::Job::new(threads);
    py.detach(|| {
        std::thread::scope(|scope| {
            let ((running, ended), job) = (channel::<()>(), &job);
            let worker = std::thread::Builder::new().spawn_scoped(scope, move || {
                let _running = running;
                job.run(work)
            })?;
            while ended.recv_timeout(SIGNAL_CHECK) == Err(RecvTimeoutError::Timeout) {
                Python::attach(|py| py.check_signals()).inspect_err(|_| job.cancel())?;
            }
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).map_err(raised)
        })
    })
}
