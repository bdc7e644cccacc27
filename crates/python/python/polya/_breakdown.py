"""Breakdowns, which a notebook shows as bar charts."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from polya import _native

_SHOWN_BARS = 200


class SymmetryType(NamedTuple):
    """The orbits whose stabilisers are conjugate to one subgroup."""

    order: int
    """The order of the subgroup."""
    orbits: int
    """The number of orbits."""
    generators: list[list[int]]
    """Rows of images, from 0. If colours move, they are further points after the cells."""


class Breakdown(dict[Any, int]):
    """The number of orbits for each key."""

    def __init__(self, rows: Iterable[Any] = (), title: str = "", heading: str = "") -> None:
        super().__init__(rows)
        self._labels = (title, heading)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)

    def to_svg(self) -> str:
        """A bar chart."""
        bars = [(str(key).strip("(,)").replace(" ", ""), orbits) for key, orbits in self.items()]
        return _native.chart(*self._labels, bars)

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if len(self) <= _SHOWN_BARS else None
