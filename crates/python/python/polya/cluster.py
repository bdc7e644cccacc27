"""A listing as a Dask bag, to map and reduce over orbits on a cluster.

It needs the extra `polya[cluster]`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import dask.bag

from polya._group import Group
from polya._options import whole

__all__ = ["bag"]


def _list_shards(
    numbers: Iterable[int], group: Group, shards: int, batches: bool, options: dict[str, Any]
) -> Iterator[Any]:
    for number in numbers:
        orbits = group.orbits(shard=(number, shards), **options)
        yield from orbits.batches() if batches else orbits


def bag(group: Group, shards: int = 64, *, batches: bool = False, **options: Any) -> Any:
    """The orbits of `group.orbits(**options)`, with one partition for each shard.

    With `batches`, the items are the (arrays, sizes) pairs of `Orbits.batches`, which is far
    faster. A shard depends only on its number, so Dask can run it again if a worker is lost.
    Each shard uses one thread unless `threads` says otherwise.
    """
    shards = whole("shards", shards, least=1)
    if "shard" in options:
        raise ValueError("shard cannot be combined with a bag, which holds every shard")
    # An iterator would be used up by the first shard.
    options = {name: list(v) if isinstance(v, Iterator) else v for name, v in options.items()}
    options.setdefault("threads", 1)
    # Wrong options should fail here, and not on a worker.
    group.orbits(shard=(1, shards), **{**options, "sorted": False})
    numbers = dask.bag.from_sequence(range(1, shards + 1), partition_size=1)
    return numbers.map_partitions(_list_shards, group, shards, batches, options)
