//! Standard output.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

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

    /// If so, all output must come through here, to clear the progress display first.
    pub(crate) fn is_terminal(&self) -> bool {
        self.is_terminal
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
