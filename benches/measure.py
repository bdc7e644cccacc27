"""Times a process that writes its output to a file."""

import os
import re
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

TIMEOUT_SECONDS = 900
# A job is repeated until it has taken this long in all, or has run this often.
ENOUGH_SECONDS = 2.0
MOST_RUNS = 41

Answer = Callable[[Path, str], object]
"""Reads a result from the output file and the text of standard error."""


@dataclass(frozen=True)
class Job:
    words: tuple[str, ...]
    answer: Answer
    # Where the output would not fit a disk.
    discard: bool = False


@dataclass(frozen=True)
class Result:
    seconds: float
    answer: object
    output_bytes: int


@contextmanager
def scratch_file() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder, "output")


def run(words: tuple[str, ...], output: Path, settings: Mapping[str, str]) -> tuple[float, str]:
    """The seconds taken, and standard error. A job that reports its own time is believed."""
    with output.open("wb") as stdout:
        start = time.perf_counter()
        process = subprocess.Popen(
            words,
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=subprocess.PIPE,
            text=True,
            env={**os.environ, **settings},
            start_new_session=True,
        )
        # Popen's own timeout polls, which would blur a job of a few milliseconds.
        limit = threading.Timer(TIMEOUT_SECONDS, os.killpg, (process.pid, signal.SIGKILL))
        limit.start()
        try:
            _, errors = process.communicate()
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            limit.cancel()
        seconds = time.perf_counter() - start
    if process.returncode != 0:
        raise SystemExit(f"{' '.join(words)} ended with status {process.returncode}\n{errors}")
    reported = re.search(r"^nanoseconds (\d+)$", errors, re.MULTILINE)
    return (int(reported[1]) / 1e9 if reported else seconds), errors


def repeats(most_runs: int = MOST_RUNS) -> Iterator[int]:
    start = time.perf_counter()
    for number in range(most_runs):
        yield number
        if time.perf_counter() - start > ENOUGH_SECONDS:
            return


def timed(job: Job, settings: Mapping[str, str], most_runs: int = MOST_RUNS) -> Result:
    """The median time, with the first run's answer."""
    times, answer, size = [], None, 0
    for number in repeats(most_runs):
        with scratch_file() as output:
            output = Path(os.devnull) if job.discard else output
            seconds, errors = run(job.words, output, settings)
            times.append(seconds)
            if number == 0:
                answer, size = job.answer(output, errors), output.stat().st_size
    return Result(statistics.median(times), answer, size)


def peak_megabytes(job: Job) -> float:
    # The kernel's figure for a direct child would include this interpreter's own memory.
    _, errors = run(("time", "--format", "%M", *job.words), Path(os.devnull), {})
    return int(errors.split()[-1]) * 1024 / 1e6


def seconds_to_write(size: int) -> float:
    """The median time to write so many ready bytes to a new file."""
    block, times = memoryview(b"0" * (1 << 17)), []
    for _ in repeats():
        with scratch_file() as output, output.open("wb", buffering=0) as file:
            start = time.perf_counter()
            for done in range(0, size, len(block)):
                file.write(block[: size - done])
            times.append(time.perf_counter() - start)
    return statistics.median(times)
