"""Listings and samples."""

from __future__ import annotations

import itertools
import math
import os
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, Self

if TYPE_CHECKING:
    from polya._arrays import Array, Space

# A notebook shows at most this many arrays, and this many cells.
_SHOWN_ARRAYS = 200
_SHOWN_CELLS = 20_000

# Listings that a forked child must not drop, since that would wait for the parent's threads.
_INHERITED: list[object] = []


def _shown(space: Space) -> int:
    return min(_SHOWN_ARRAYS, _SHOWN_CELLS // max(1, math.prod(space.shape)))


class Sheet(list[Any]):
    """A list of arrays, or of (array, size) pairs, that a notebook shows as a picture."""

    def __init__(self, items: Iterable[Any], space: Space, sizes: bool) -> None:
        super().__init__(items)
        self._space = space
        self._sizes = sizes

    def __reduce__(self) -> tuple[Any, ...]:
        return list, (list(self),)

    def to_svg(self) -> str:
        """A contact sheet of the arrays, grouped by content."""
        import numpy as np

        arrays = [item[0] if self._sizes else item for item in self]
        return self._space.picture(np.reshape(arrays, (len(self), *self._space.shape)), self._sizes)

    def _repr_svg_(self) -> str | None:
        return _preview(self[: _shown(self._space) + 1], self._space, self._sizes)


def _preview(items: list[Any], space: Space, sizes: bool) -> str | None:
    """A picture of the first items, which says so if there are more."""
    shown = items[: _shown(space)]
    if not shown or space.native.colours() > 100:
        return None
    svg = Sheet(shown, space, sizes).to_svg()
    if len(items) == len(shown):
        return svg
    note = f'<text x="14" y="100%" dy="-2" fill="#666" font-size="10">first {len(shown)}</text>'
    return svg.replace("</svg>", f"{note}</svg>")


class Orbits(Iterator[Any]):
    """The least array of each orbit, found as it is asked for. `Group.orbits` makes one.

    After Ctrl-C it goes on where it stopped.
    """

    def __init__(self, space: Space, sizes: bool, narrowing: tuple[bool, tuple[int, int]]) -> None:
        self._space = space
        self._sizes = sizes
        self._narrowing = narrowing
        self._batches = space.native.batches(narrowing)
        self._batch = space.unpack((bytearray(), bytearray(), []))
        self._used = 0
        self._received = 0
        self._process = os.getpid()

    def __iter__(self) -> Self:
        return self

    def _refill(self) -> bool:
        if self._process != os.getpid():
            # The threads that find the orbits stayed behind in the parent.
            if self._received:
                raise RuntimeError("a forked process cannot go on with a listing; start a new one")
            _INHERITED.append(self._batches)
            self._batches, self._process = self._space.native.batches(self._narrowing), os.getpid()
        if self._used == len(self._batch[1]):
            packed = self._batches.after(self._received)
            if packed is None:
                return False
            self._batch, self._used = self._space.unpack(packed), 0
            self._received += 1
        return True

    def __next__(self) -> Any:
        if not self._refill():
            raise StopIteration
        arrays, sizes = self._batch
        # A copy, so that keeping one array does not keep its whole batch.
        array, size = arrays[self._used].copy(), int(sizes[self._used])
        self._used += 1
        return (array, size) if self._sizes else array

    def batches(self) -> Iterator[tuple[Array, Array]]:
        """The remaining orbits the fast way: stacks of arrays, each with the orbits' sizes."""
        return iter(self._next_batch, None)

    def _next_batch(self) -> tuple[Array, Array] | None:
        if not self._refill():
            return None
        (arrays, sizes), used = self._batch, self._used
        self._used = len(sizes)
        return arrays[used:], sizes[used:]

    def to_svg(self) -> str:
        """A contact sheet of the whole listing, grouped by content."""
        return self._space.native.listing_picture(self._narrowing, self._sizes)

    def _repr_svg_(self) -> str | None:
        afresh = Orbits(self._space, self._sizes, self._narrowing)
        first = list(itertools.islice(afresh, _shown(self._space) + 1))
        return _preview(first, self._space, self._sizes)
