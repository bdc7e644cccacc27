//! Standard output.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::Arc;

use crate::progress::Progress;

const BUFFER_BYTES: usize = 1 << 17;

/// Buffered standard output, with the progress display that shares its terminal.
pub(crate) struct Output {
    stdout: BufWriter<Stdout>,
    is_terminal: bool,
    progress: Option<Progress>,
}

impl Output {
    pub(crate) fn open(job: &work::Job) -> Self {
        let stdout = io::stdout();
        Self {
            is_terminal: stdout.is_terminal(),
            stdout: BufWriter::with_capacity(BUFFER_BYTES, stdout),
            progress: Progress::watch(job),
        }
    }

    /// Standard output for other threads, unless it shares a terminal with the progress display.
    pub(crate) fn for_workers(&self) -> Option<Arc<Stdout>> {
        (!self.is_terminal).then(|| Arc::new(io::stdout()))
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_terminal || bytes.is_empty() {
            return self.stdout.write(bytes);
        }
        // On a terminal the results are the progress, and a bar would garble them.
        self.progress = None;
        self.stdout.get_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush()
    }
}
