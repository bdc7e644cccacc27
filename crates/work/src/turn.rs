//! Lets parallel tasks do one last step in their order.

use std::sync::mpsc::{Receiver, Sender, channel};

use crate::Interrupted;
use crate::stream::receive;

/// A task's place in a queue.
#[derive(Debug)]
pub struct Turn {
    previous: Option<Receiver<()>>,
    next: Sender<()>,
}

impl Turn {
    /// An endless queue.
    pub fn queue() -> impl Iterator<Item = Self> + Send {
        let mut last = None;
        std::iter::repeat_with(move || {
            let (next, done) = channel();
            Self { previous: last.replace(done), next }
        })
    }

    /// Runs `step` after those of all earlier turns. Fails if one of them was dropped unused.
    pub fn take<T>(&mut self, step: impl FnOnce() -> T) -> Result<T, Interrupted> {
        if let Some(previous) = &self.previous {
            receive(previous)?.ok_or(Interrupted)?;
        }
        self.previous = None;
        let result = step();
        // The last turn has nobody to tell.
        _ = self.next.send(());
        Ok(result)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::{Arc, Mutex};

    use super::*;
    use crate::Stream;

    #[test]
    fn steps_run_in_order() {
        let seen = Arc::new(Mutex::new(Vec::new()));
        let stream = Stream::new(4, (0..500).zip(Turn::queue()), || {
            let seen = Arc::clone(&seen);
            move |(n, turn): &mut (u32, Turn)| turn.take(|| seen.lock().unwrap().push(*n))
        });
        assert_eq!(stream.collect::<Result<(), Interrupted>>(), Ok(()));
        assert_eq!(*seen.lock().unwrap(), Vec::from_iter(0..500));
    }

    #[test]
    fn no_step_runs_after_a_gap() {
        assert_eq!(Turn::queue().nth(1).unwrap().take(|| ()), Err(Interrupted));
    }
}
