"""The `polya-crystal` command."""

from __future__ import annotations

import argparse
import os
import re
import signal
import sys
import time
import warnings
from typing import Any, NoReturn

from polya import __version__
from polya.crystal._crystal import Crystal
from polya.crystal._structures import Structures

_EXAMPLES = """examples:
  polya-crystal info PbSnTe.cif --cell 2x2x2
  polya-crystal count PbSnTe.cif --cell 2x2x2 --site Pb1=Pb:24,Sn:8
  polya-crystal list alloy.cif --index 1..8 --out alloys --format vasp
  polya-crystal list LiFeO2.cif --cell 2x2x1 --lowest 10 --out best
  polya-crystal sample LiFeO2.cif --cell 4x4x4 -n 100 --seed 1 --out some.extxyz"""

_COMMANDS = {
    "info": "show the symmetry, the sublattices and the counts",
    "count": "count the distinct structures",
    "list": "list them, or write them as files",
    "sample": "draw them uniformly at random",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ValueError(f"{message}; see {self.prog} --help")


def _shard(text: str) -> tuple[int, int]:
    if found := re.fullmatch(r"(\d+)/(\d+)", text):
        return int(found[1]), int(found[2])
    raise argparse.ArgumentTypeError("expected I/N, as in 1/64")


def _parser() -> argparse.ArgumentParser:
    style: dict[str, Any] = {
        "epilog": _EXAMPLES,
        "formatter_class": argparse.RawDescriptionHelpFormatter,
        "allow_abbrev": False,
    }
    parser = _Parser(
        prog="polya-crystal", description="The distinct orderings of a disordered crystal.", **style
    )
    parser.add_argument("--version", action="version", version=f"polya-crystal {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, summary in _COMMANDS.items():
        usage = f"polya-crystal {name} FILE [options]"
        add = commands.add_parser(
            name, help=summary, usage=usage, argument_default=argparse.SUPPRESS, **style
        ).add_argument
        add("source", metavar="FILE", help="a CIF, or anything else that ASE reads")
        add("--cell", help="repeats such as 2x2x2, or a matrix by rows [default: 1x1x1]")
        add("--index", metavar="N", help="every shape of so many primitive cells, as in 1..12")
        add("--site", action="append", help="what stands on a label, as in Pb1=Pb:24,Sn:8")
        add("--round", action="store_true", help="take the nearest whole atoms")
        add("--merge", type=float, metavar="D", help="positions closer than D Å are one site")
        add("--min-distance", type=float, metavar="D", help="no two disordered atoms are closer")
        add("--charge", action="append", help="charges, as in Li=1,Fe=3,O=-2")
        add("--neutral", action="store_true", help="only structures of no net charge")
        add("--swap", action="store_true", help="the species are interchangeable")
        add("--exactly", action="store_true", help="every species is used")
        add("--max-size", type=int, metavar="N", help="only degeneracies up to N")
        add("--symprec", type=float, metavar="D", help="the tolerance in Å [default: 0.01]")
        add("--block", metavar="NAME", help="one of a CIF's several structures")
        add("--threads", type=int, metavar="N", help="[default: all cores]")
        if name == "list":
            add("--shard", type=_shard, metavar="I/N", help="one of N disjoint parts")
        if name == "sample":
            add("-n", "--number", type=int, metavar="N", help="how many to draw [default: 1]")
            add("--seed", type=int, help="makes the draws repeatable")
        if name in ("list", "sample"):
            add("--lowest", type=int, metavar="N", help="those of least Coulomb energy")
            add("--out", metavar="PATH", help="a new folder, or a file that ends in .extxyz")
            add("--format", help="cif, vasp or extxyz [default: cif]")
            add("--yes", action="store_true", help="write even a million structures")
    return parser


def _spelled(message: object) -> str:
    """The library names a keyword in backticks."""
    return re.sub(r"`(\w+)`", lambda name: "--" + name[1].replace("_", "-"), str(message))


class _Meter:
    """On a terminal, and only after a second."""

    def __init__(self, is_wanted: bool) -> None:
        self._done, self._shown = 0, False
        self._next = time.monotonic() + 1 if is_wanted and sys.stderr.isatty() else float("inf")

    def __call__(self, structures: int) -> None:
        self._done += structures
        if time.monotonic() > self._next:
            print(f"\r{self._done:,} structures", end="", file=sys.stderr, flush=True)
            self._next, self._shown = time.monotonic() + 0.1, True

    def clear(self) -> None:
        print("\r\x1b[K" * self._shown, end="", file=sys.stderr, flush=True)


def _deliver(structures: Structures, output: dict[str, Any], is_ranked: bool) -> None:
    meter = _Meter("out" in output or is_ranked or not sys.stdout.isatty())
    try:
        if "out" in output:
            written = structures.write(**output, progress=meter)
            meter.clear()
            print(f"wrote {written} structures to {output['out']}", file=sys.stderr)
            return
        for text in structures.csv(meter):
            if sys.stdout.isatty():
                meter.clear()
            sys.stdout.write(text)
    finally:
        meter.clear()


def _run(words: list[str]) -> None:
    # A matrix may start with a minus sign, which argparse would take for an option.
    joined = re.sub("--cell\0(?=-\\d)", "--cell=", "\0".join(words)).split("\0") if words else []
    given = vars(_parser().parse_args(joined))
    command = given.pop("command")
    output: dict[str, Any] = {
        name: given.pop(name) for name in ("out", "format", "yes") if name in given
    }
    choice = {
        name: given.pop(name) for name in ("shard", "number", "seed", "lowest") if name in given
    }
    if output and "out" not in output:
        raise ValueError(f"`{next(iter(output))}` applies to files, so it needs `out`")
    given["charge"] = ",".join(given.get("charge", ()))
    crystal = Crystal(**given)
    if command in ("info", "count"):
        print(_spelled(crystal.info()) if command == "info" else crystal.count())
    else:
        structures = crystal.structures(**choice) if command == "list" else crystal.sample(**choice)
        _deliver(structures, output, "lowest" in choice)
    sys.stdout.flush()


def run(words: list[str]) -> int:
    """Returns the exit status: 0, or 2 for wrong input, or 1 for a failure of input or output."""
    sys.set_int_max_str_digits(0)
    # As with Ctrl-C, a file that is being written is then removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: print(
                f"warning: {_spelled(message)}", file=sys.stderr
            )
            _run(words)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    except (ValueError, OSError) as error:
        print(f"error: {_spelled(error)}", file=sys.stderr)
        return 2 if isinstance(error, ValueError) else 1
    return 0
