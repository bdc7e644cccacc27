"""The keywords that stand for the command's options."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from typing import Any, TypedDict


class Options(TypedDict, total=False):
    """The keywords that every question to a `Group` takes, besides `colours`.

    Each is the command's option of that name. `k`, `colors` and `color_group` are aliases.
    """

    exactly: bool
    """Every colour is used."""
    ones: int | None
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


def checked(colours: int | None, options: Options) -> dict[str, Any]:
    """The keywords under the names and in the types that the native module takes."""
    for name in options.keys() - Options.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    given: dict[str, Any] = {**options, "colours": colours}
    tiles = given.get("tiles")
    tiles = tiles.split(",") if isinstance(tiles, str) else tiles
    if given.get("mod") == 0:
        raise ValueError("mod must be 1 or more, not 0, as for the command's --mod")
    return {
        "colours": optional("colours", _aliased(given, "colours", "colors", "k")),
        "exactly": bool(given.get("exactly")),
        "ones": optional("ones", given.get("ones")),
        "content": _list("content", given.get("content")),
        "modulus": optional("mod", given.get("mod"), bits=None),
        "weights": _list("weights", given.get("weights"), -(1 << 63), 63),
        "swap": bool(given.get("swap")),
        "colour_group": _aliased(given, "colour_group", "color_group"),
        "aperiodic": bool(given.get("aperiodic")),
        "tiles": None if tiles is None else [str(tile) for tile in tiles],
        "threads": optional("threads", given.get("threads"), least=1),
    }
