"""The keywords that stand for the command's options."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterable, Mapping, Set
from typing import Any, TypeAlias, TypedDict

Span: TypeAlias = int | range | tuple[int | None, int | None] | str
"""A number; or a range, as `range(2, 6)`, `(2, 5)` or `"2..5"`, whose ends may be open."""


class Options(TypedDict, total=False):
    """The keywords that every question to a `Group` takes, besides `colours`.

    Each is the command's option of that name. `k`, `colors` and `color_group` are aliases.
    """

    exactly: bool
    """Every colour is used."""
    ones: Span | None
    """Two colours, with so many cells of colour 1."""
    content: Iterable[int] | None
    """So many cells of each colour."""
    mod: int | None
    """Counts are reduced modulo this."""
    weights: Iterable[int] | None
    """A weight for each colour; `breakdown` then goes by total weight."""
    swap: bool
    """Colours are interchangeable."""
    colour_group: Any
    """Colours are interchangeable as this group permutes them: a `Group`, or what makes one."""
    aperiodic: bool
    """Only colourings that no symmetry but the identity fixes."""
    tiles: str | Iterable[str] | None
    """Cells hold these tiles, which turn with the array."""
    proper: bool
    """Neighbours differ."""
    apart: int | Iterable[int] | None
    """No two neighbours share one of these colours."""
    forbid: str | Iterable[str] | None
    """Patterns that occur nowhere, such as "1./.1" or "1,2,7=111". Cells count from 1."""
    allow: str | Iterable[str] | None
    """The only colours that some cells take, as in "1..4=0,1"."""
    quota: str | Iterable[str] | None
    """So many cells of each colour among some cells, as in "rows=*,1"."""
    total: Span | None
    """What the `weights` of the cells add up to."""
    max_size: int | None
    """Only orbits of at most so many arrays."""
    chiral: bool
    """Only orbits that no mirror fixes, each being one mirror pair."""
    achiral: bool
    """Only orbits that some mirror fixes."""
    sector: int | Iterable[int] | None
    """Only orbits with a state in this sector: a number for each generator."""
    primitive: Any
    """Only colourings that no element of this subgroup but the identity fixes."""
    threads: int | None
    """How many threads to use; all cores by default."""
    k: int | None
    colors: int | None
    color_group: Any


def whole(name: str, value: Any, least: int = 0, bits: int | None = 64) -> int:
    """An integer in range. A float is refused, not rounded."""
    number = operator.index(value)
    if number < least or (bits is not None and number >= 1 << bits):
        below = "" if bits is None else f", below 2^{bits}"
        raise ValueError(f"{name} must be a whole number from {least}{below}")
    return number


def optional(name: str, value: Any, least: int = 0, bits: int | None = 64) -> int | None:
    """As `whole`, but None passes."""
    return None if value is None else whole(name, value, least, bits)


def _aliased(given: Mapping[str, Any], *names: str) -> Any:
    used = [name for name in names if given.get(name) is not None]
    if len(used) > 1:
        raise TypeError(f"{used[0]} and {used[1]} are the same option")
    return given[used[0]] if used else None


def _list(name: str, values: Any, least: int = 0, bits: int = 64) -> list[int] | None:
    if isinstance(values, Mapping | set | frozenset | str):
        raise TypeError(f"{name} must be a sequence, with one number for each colour")
    return None if values is None else [whole(name, value, least, bits) for value in values]


def _several(name: str, values: Any, least: int = 0, bits: int = 64) -> list[int] | None:
    """One number, or a sequence of them."""
    if values is not None and not isinstance(values, Iterable):
        values = [values]
    return _list(name, values, least, bits)


def _texts(name: str, values: Any) -> list[str]:
    texts = (
        list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    )
    if values is not None and not all(isinstance(text, str) for text in texts):
        raise TypeError(f"{name} must be text as the command takes it, or a list of such texts")
    return [] if values is None else texts


def _is_range(value: Any) -> bool:
    return isinstance(value, range | tuple | str)


def _ends(name: str, value: Any, least: int = 0, bits: int = 64) -> tuple[int | None, ...]:
    """The first and last number of a span."""
    ends = value if isinstance(value, tuple) else (value, value)
    if isinstance(value, range):
        ends = (value.start, value.stop - 1) if value.step == 1 else ()
    elif isinstance(value, str):
        found = re.fullmatch(r"(-?\d+)?\.\.(-?\d+)?", value.replace(" ", ""))
        if not found:
            raise TypeError(f"{name} must be a number or a range, such as '2..5', not {value!r}")
        ends = tuple(end and int(end) for end in found.groups())
    if len(ends) != 2:
        raise ValueError(f"{name} must be a number, or a range with two ends and no gaps")
    first, last = (optional(name, end, least, bits) for end in ends)
    if first is not None and last is not None and first > last:
        raise ValueError(f"the range of {name} is empty")
    return first, last


def checked(colours: int | None, options: Options) -> dict[str, Any]:
    """The keywords under the names and in the types that the native module takes."""
    for name in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    given: dict[str, Any] = {**options, "colours": colours}
    tiles = given.get("tiles")
    tiles = tiles.split(",") if isinstance(tiles, str) else tiles
    if given.get("mod") == 0:
        raise ValueError("mod must be 1 or more, not 0, as for the command's --mod")
    ones, total, apart = given.get("ones"), given.get("total"), given.get("apart")
    if isinstance(apart, bool):
        raise TypeError("apart names colours, as in apart=1")
    return {
        "colours": optional("colours", _aliased(given, "colours", "colors", "k")),
        "exactly": bool(given.get("exactly")),
        "ones": None if _is_range(ones) else optional("ones", ones),
        "ones_between": _ends("ones", ones) if _is_range(ones) else None,
        "total": None if total is None else _ends("total", total, -(1 << 63), 63),
        "apart": _several("apart", list(apart) if isinstance(apart, Set) else apart) or [],
        **{name: _texts(name, given.get(name)) for name in ("forbid", "allow", "quota")},
        **{name: bool(given.get(name)) for name in ("proper", "chiral", "achiral")},
        "max_size": optional("max_size", given.get("max_size")),
        "sector": _several("sector", given.get("sector"), -(1 << 63), 63),
        "primitive": given.get("primitive"),
        "content": _list("content", given.get("content")),
        "modulus": optional("mod", given.get("mod"), bits=None),
        "weights": _list("weights", given.get("weights"), -(1 << 63), 63),
        "swap": bool(given.get("swap")),
        "colour_group": _aliased(given, "colour_group", "color_group"),
        "aperiodic": bool(given.get("aperiodic")),
        "tiles": None if tiles is None else [str(tile) for tile in tiles],
        "threads": optional("threads", given.get("threads"), least=1),
    }
