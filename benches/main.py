"""The benchmark. `benches/run` sets it up; an argument selects the rows whose names contain it."""

import functools
import statistics
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import answers
import rows
from measure import Job, Result, peak_megabytes, seconds_to_write, timed
from rows import Row

# Below this many bytes, writing the output is no part of the cost.
LARGE_OUTPUT = 10_000_000
SHARDS = 64


@functools.cache
def once(job: Job) -> Result:
    return timed(job, {})


def checked(row: Row, *options: str, simd: str = "widest") -> Result:
    result = timed(replace(row.ours, words=row.ours.words + options), {"POLYA_SIMD": simd})
    if result.answer != once(row.check or row.peer).answer:
        raise SystemExit(f"{row.name}: the answers differ")
    return result


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def times(ratio: float) -> str:
    return f"{ratio:.0f}x" if ratio >= 10 else f"{ratio:.1f}x"


def memory(job: Job) -> str:
    return f"{peak_megabytes(job):.0f} MB"


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def print_header(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|---" * len(cells) + "|")


def against_peers(chosen: list[Row]) -> None:
    print_header("Job", "Peer", "Its time", "Our time", "Faster", "One thread", "Our memory")
    in_mean = []
    for row in chosen:
        peer, ours, alone = once(row.peer), checked(row), checked(row, "--threads", "1")
        ratios = [peer.seconds / ours.seconds, peer.seconds / alone.seconds]
        in_mean += [ratios] * row.in_mean
        durations = duration(peer.seconds), duration(ours.seconds)
        print_row(row.name, row.peer_name, *durations, *map(times, ratios), memory(row.ours))
    if len(in_mean) == len(rows.GENERATOR_FILES):
        means = (times(statistics.geometric_mean(column)) for column in zip(*in_mean, strict=True))
        print_row(f"geometric mean of the {len(in_mean)} files", "GAP", "", "", *means, "")


def large_outputs(chosen: list[Row]) -> None:
    print_header("Job", "Output", "Only writing it", "Our time over that", "AVX2", "Baseline")
    for row in chosen:
        ours = checked(row)
        if ours.output_bytes >= LARGE_OUTPUT:
            floor = seconds_to_write(ours.output_bytes)
            narrower = (checked(row, simd=simd) for simd in ("avx2", "baseline"))
            print_row(
                row.name,
                f"{ours.output_bytes / 1e6:.0f} MB",
                duration(floor),
                times(ours.seconds / floor),
                *(times(once(row.peer).seconds / result.seconds) for result in narrower),
            )


def against_ourselves(chosen: list[Row]) -> None:
    print_header("Job", "Beside", "Its time", "The job's time", "Cost", "Memory")
    for row in chosen:
        yardstick, ours = once(row.peer).seconds, checked(row).seconds
        costs = duration(yardstick), duration(ours), times(ours / yardstick)
        print_row(row.name, row.peer_name, *costs, memory(row.ours))


def long_listing() -> None:
    """The whole run checks its own tally; the shards' lines must add up to it."""
    whole = replace(rows.polya("list D6xD6", answers.nothing), discard=True)
    parts = [
        timed(rows.polya(f"list D6xD6 --shard {shard}/{SHARDS}", answers.lines), {}, most_runs=3)
        for shard in range(1, SHARDS + 1)
    ]
    orbits = once(rows.polya("count D6xD6", answers.number)).answer
    if sum(part.answer for part in parts if isinstance(part.answer, int)) != orbits:
        raise SystemExit("the shards do not add up to the count")
    seconds = [part.seconds for part in parts]
    print_header("Job", "Time, output discarded", "Memory", f"Slowest of {SHARDS} shards over mean")
    unevenness = times(max(seconds) / statistics.mean(seconds))
    print_row("`list D6xD6`", duration(once(whole).seconds), memory(whole), unevenness)


def is_wanted(name: str) -> bool:
    return any(text in name for text in sys.argv[1:] or [""])


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for candidates, tables in [
            (rows.against_peers(Path(folder)), [against_peers, large_outputs]),
            (list(rows.against_ourselves(Path(folder))), [against_ourselves]),
        ]:
            if chosen := [row for row in candidates if is_wanted(row.name)]:
                for table in tables:
                    table(chosen)
    if is_wanted("list D6xD6"):
        long_listing()


if __name__ == "__main__":
    main()
