"""Python's ways to give a group, turned into the notation."""

from __future__ import annotations

import numbers
import os
import warnings
from collections.abc import Iterable, Mapping, Set
from typing import Any

from polya._index import CycleIndex

_EXPECTED = "expected a list of generators, each a list of images"


def as_notation(source: Any, degree: int | None) -> tuple[str, dict[str, str]]:
    """The notation for a group, and the text of any file that it names."""
    if isinstance(source, str):
        return source, {}
    if isinstance(source, os.PathLike):
        return f"@{os.fsdecode(source)}", {}
    if isinstance(source, CycleIndex):
        return "@index", {"index": source.to_json()}
    if hasattr(source, "is_multigraph"):
        return "graph(@graph)", {"graph": _edge_list(source)}
    if isinstance(source, Mapping):
        raise ValueError(f"{_EXPECTED}; put a single mapping in a list")
    generators = list(getattr(source, "generators", source))
    if generators and all(hasattr(generator, "array_form") for generator in generators):
        size = max(generator.size for generator in generators)
        generators = [[*g.array_form, *range(g.size, size)] for g in generators]
    elif generators and all(isinstance(generator, Mapping) for generator in generators):
        generators = _rows_of_mappings(generators, degree)
    if any(_may_be_a_cycle(generator) for generator in generators):
        _warn("read each tuple as a row of images; for cycles, give text such as '(1,2,3,4)'")
    # One generator a line, so that an error's line is the generator's number.
    rows = "".join(f"{_line(generator)}\n" for generator in generators)
    return "@generators", {"generators": rows or ("" if degree is None else "()")}


def _edge_list(graph: Any) -> str:
    """A networkx graph, whose nodes keep their order."""
    if graph.is_directed() or graph.is_multigraph() or any(a == b for a, b in graph.edges):
        raise ValueError("expected a graph with no directions, loops or multiple edges")
    data = [*graph.nodes.values()], [*graph.edges.values()]
    if any(str(item) != str(items[0]) for items in data for item in items):
        _warn("the attributes of nodes and edges are ignored, though they may lower the symmetry")
    names = [" ".join(str(node).split()) for node in graph]
    names = names if len(set(names)) == len(names) else [str(place) for place in range(len(names))]
    quoted = {
        node: '"' + name.replace('"', '""') + '"' for node, name in zip(graph, names, strict=True)
    }
    edges = [f"{quoted[a]} {quoted[b]}" for a, b in graph.edges]
    # The empty graph is a question mark in graph6.
    return "\n".join([*quoted.values(), *edges]) or "?"


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=4)


def _may_be_a_cycle(generator: Any) -> bool:
    """Sage writes a cycle as a tuple of points that count from 1."""
    is_flat = isinstance(generator, tuple) and all(isinstance(p, numbers.Number) for p in generator)
    return is_flat and len(generator) > 1 and 0 not in generator


def _line(generator: Any) -> str:
    if isinstance(generator, str):
        return generator
    if isinstance(generator, Mapping | Set) or not isinstance(generator, Iterable):
        raise ValueError(_EXPECTED)
    items = list(generator)
    if items and all(isinstance(item, Iterable) and not isinstance(item, str) for item in items):
        return "".join(f"({','.join(map(str, cycle))})" for cycle in items)
    return f"[{','.join(map(str, items))}]"


def _rows_of_mappings(mappings: list[Mapping[Any, Any]], degree: int | None) -> list[list[int]]:
    """The points are the keys: in sorted order, or else as they first occur."""
    points = list(dict.fromkeys(point for mapping in mappings for point in mapping))
    try:
        points = sorted(points)
    except TypeError:
        _warn("the keys cannot be sorted, so the points are numbered as they first occur")
    if points and all(isinstance(point, numbers.Integral) for point in points):
        if degree is not None and points[0] >= 0 and points[-1] < degree:
            points = list(range(degree))
        elif points[0] not in (0, 1) or points[-1] - points[0] >= len(points):
            _warn(f"took the {len(points)} keys as all the points; degree states their number")
    place = {point: number for number, point in enumerate(points)}
    for number, mapping in enumerate(mappings, 1):
        if set(mapping.values()) != set(mapping):
            raise ValueError(f"generator {number} is no permutation of its keys")
    return [[place[mapping.get(point, point)] for point in points] for mapping in mappings]
