//! The progress bar: on standard error, only on a terminal, and only after a second.

use std::io::IsTerminal;
use std::sync::mpsc::{Receiver, RecvTimeoutError::Timeout, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

const DELAY: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(100);

/// Shows a job's progress until it is dropped.
pub(crate) struct Progress(Option<(Sender<()>, JoinHandle<()>)>);

impl Progress {
    pub(crate) fn watch(job: &work::Job) -> Option<Self> {
        if !std::io::stderr().is_terminal() {
            return None;
        }
        let (job, (stop, stopped)) = (job.clone(), channel());
        let thread = std::thread::Builder::new().spawn(move || show(&job, &stopped)).ok()?;
        Some(Self(Some((stop, thread))))
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.0.take() {
            drop(stop);
            _ = thread.join();
        }
    }
}

fn show(job: &work::Job, stopped: &Receiver<()>) {
    if stopped.recv_timeout(DELAY) != Err(Timeout) {
        return;
    }
    let (bar, mut shown) = (ProgressBar::no_length(), None);
    while stopped.recv_timeout(REFRESH) == Err(Timeout) {
        let (label, done, total) = job
            .progress()
            .map_or(("working", 0, None), |stage| (stage.label, stage.done, stage.total));
        if shown.replace((label, total)) != Some((label, total)) {
            let template = match (label, total) {
                ("orbits" | "rows", Some(_)) => {
                    "{human_pos} of {human_len} {msg} {wide_bar} {eta} to go"
                }
                ("orbits" | "rows", None) => "{spinner} {human_pos} {msg}",
                (_, Some(_)) => "{msg} {wide_bar} {percent}%, {eta} to go",
                (_, None) => "{spinner} {msg}",
            };
            bar.set_style(
                ProgressStyle::with_template(template)
                    .unwrap_or_else(|_| ProgressStyle::default_bar()),
            );
            bar.set_message(label);
            bar.update(|state| {
                state.set_len(total.unwrap_or(u64::MAX));
                state.set_pos(done);
            });
            // The units done before the bar appeared would make the rate look too high.
            bar.reset_eta();
        }
        bar.set_position(done);
        bar.tick();
    }
    bar.finish_and_clear();
}
