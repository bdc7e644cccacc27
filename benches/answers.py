"""Reads each program's output into a form that can be compared."""

import hashlib
import json
import re
from fractions import Fraction
from pathlib import Path


def nothing(output: Path, errors: str) -> None:
    return None


def digest(output: Path, errors: str) -> str:
    with output.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def number(output: Path, errors: str) -> int:
    return int(output.read_text())


def lines(output: Path, errors: str) -> int:
    with output.open("rb") as file:
        return sum(block.count(b"\n") for block in iter(lambda: file.read(1 << 20), b""))


def vcolg_count(output: Path, errors: str) -> int:
    return int(re.findall(r"(\d+) coloured graphs generated", errors)[0])


def index_text(output: Path, errors: str) -> dict[tuple[int, ...], Fraction]:
    """The coefficient of each monomial, written as length, count, length, count and so on."""
    numerator, _, order = output.read_text().partition("/")
    terms = {}
    for term in re.sub(r"[()\n]", "", numerator).split(" + "):
        elements = re.match(r"\d+", term)
        powers = re.findall(r"x(\d+)(?:\^(\d+))?", term)
        monomial = tuple(int(part or 1) for power in powers for part in power)
        terms[monomial] = Fraction(int(elements[0]) if elements else 1, int(order or 1))
    return terms


def gap_index(output: Path, errors: str) -> dict[tuple[int, ...], Fraction]:
    """As `index_text`."""
    terms = json.loads(output.read_text())
    return {tuple(monomial): Fraction(top, bottom) for monomial, top, bottom in terms}


def rows(output: Path, errors: str) -> int:
    """The lines under a header."""
    return lines(output, errors) - 1


def nauty_count(output: Path, errors: str) -> int:
    return int(re.findall(r"(\d+) graphs generated", errors)[0])
