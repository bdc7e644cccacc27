"""A listing as a Dask bag, to map and reduce over orbits on a cluster.

It needs the extra `polya-orbits[cluster]`.
"""

from __future__ import annotations

import copy
from collections.abc import Iterator, ValuesView
from dataclasses import dataclass
from typing import Any

import dask.bag

from polya._group import Group
from polya._options import whole

__all__ = ["bag"]


@dataclass(frozen=True)
class _Shard:
    """Unlike an iterator, it pickles and can be read any number of times."""

    group: Group
    part: tuple[int, int]
    batches: bool
    options: dict[str, Any]

    def __iter__(self) -> Iterator[Any]:
        orbits = self.group.orbits(shard=self.part, **self.options)
        return orbits.batches() if self.batches else orbits


def bag(group: Group, shards: int = 64, *, batches: bool = False, **options: Any) -> Any:
    """The orbits of `group.orbits(**options)`, with one partition for each shard.

    With `batches`, the items are the (arrays, sizes) pairs of `Orbits.batches`, which is far
    faster. A shard depends only on its number, so Dask can run it again if a worker is lost.
    Each shard uses one thread unless `threads` says otherwise.
    """
    shards = whole("shards", shards, least=1)
    if "shard" in options:
        raise ValueError("shard cannot be combined with a bag, which holds every shard")
    # The bag is read later, when an iterator would be used up and a list may have changed.
    options = {
        name: list(value) if isinstance(value, Iterator | ValuesView) else copy.deepcopy(value)
        for name, value in options.items()
    }
    for name in {"colour_group", "color_group"} & options.keys():
        if options[name] is not None and not isinstance(options[name], Group):
            options[name] = Group(options[name])
    options.setdefault("threads", 1)
    # Wrong options should fail here, and not on a worker.
    group.orbits(shard=(1, shards), **{**options, "sorted": False})
    parts = [_Shard(group, (number, shards), batches, options) for number in range(1, shards + 1)]
    return dask.bag.from_sequence(parts, partition_size=1).flatten()
