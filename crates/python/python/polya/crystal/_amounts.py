"""How much of each species a sublattice holds, and how many atoms that is in a supercell."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping
from fractions import Fraction
from typing import Any, TypeAlias

from polya.crystal._species import Species

Number: TypeAlias = int | float
"""An `int` is so many atoms, and a `float` a share of the sites."""

Amount: TypeAlias = Number | tuple[Number | None, Number | None]
"""A number, or a range whose ends may be open."""

Content: TypeAlias = dict[Species, tuple[int, int]]
"""The fewest and the most atoms of each species."""

ANY: Amount = (None, None)

# A share within so many atoms of a whole number is that number.
_NEAR = 0.05 + 1e-9
_MOST_REPEATS = 1000


class Misfit(ValueError):
    """A content does not fit the supercell."""


class NotWhole(Misfit):
    """Another supercell might fit."""


def _number(given: Any, name: str) -> Number | None:
    text = str(given).strip()
    if given is None or text in ("", "*"):
        return None
    try:
        if isinstance(given, numbers.Integral) or (isinstance(given, str) and text.isdecimal()):
            number: Number = int(text)
        else:
            number = float(Fraction(text[:-1]) / 100 if text.endswith("%") else Fraction(text))
    except (ValueError, ArithmeticError):
        number = -1
    if number < 0 or (isinstance(number, float) and number > 1):
        raise ValueError(
            f"the amount {text!r} of {name} is no number of atoms, such as 8; "
            "no share up to 1, such as 0.25 or 1/4; and no range, such as 2..5"
        )
    return number


def read_amount(given: Any, name: str) -> Amount:
    if isinstance(given, range) and given.step == 1:
        given = (given.start, given.stop - 1)
    ends = (
        given.split("..", 1)
        if isinstance(given, str)
        else given
        if isinstance(given, tuple)
        else [given]
    )
    first, *rest = (_number(end, name) for end in ends)
    if not rest:
        return ANY if first is None else first
    if len(rest) > 1 or (type(first) is type(rest[0]) and (first or 0) > (rest[0] or 0)):
        raise ValueError(f"the range {given} of {name} is empty or malformed")
    # In 0.5..1 the end is a share too.
    return first, 1.0 if isinstance(first, float) and rest[0] == 1 else rest[0]


def _atoms(number: Number, sites: int) -> float:
    return number if isinstance(number, int) else number * sites


def _is_whole(atoms: float) -> bool:
    return abs(atoms - round(atoms)) <= _NEAR


def described(content: Content) -> str:
    ranges = ((own, least, f"..{most}" * (most > least)) for own, (least, most) in content.items())
    return ",".join(f"{own}:{least}{more}" for own, least, more in ranges)


def content_on(
    sites: int, amounts: Mapping[Species, Amount], name: str, rounds: bool
) -> tuple[Content, str | None]:
    """The atoms on so many sites, and what was rounded."""
    exact = {own: _atoms(n, sites) for own, n in amounts.items() if not isinstance(n, tuple)}
    whole = {own: round(atoms) for own, atoms in exact.items()}
    is_off = not all(map(_is_whole, exact.values()))
    if (
        len(exact) == len(amounts)
        and abs(sum(exact.values()) - sites) <= 0.006 * sites
        and any(isinstance(n, float) for n in amounts.values())
    ):
        whole = _apportioned(exact, sites)
        is_off = any(abs(whole[own] - atoms) > _NEAR for own, atoms in exact.items())
    content: Content = {}
    for own, amount in amounts.items():
        if isinstance(amount, tuple):
            least, most = amount[0] or 0, sites if amount[1] is None else amount[1]
            content[own] = (
                math.ceil(_atoms(least, sites) - 1e-9),
                min(sites, math.floor(_atoms(most, sites) + 1e-9)),
            )
        else:
            content[own] = whole[own], whole[own]
    given = ", ".join(f"{atoms:.6g} {own}" for own, atoms in exact.items())
    if is_off and not rounds:
        raise NotWhole(
            f"the {sites} sites of {name} would hold {given}, which is not whole; "
            f"the nearest contents are {_nearest(exact, content)}; `round` takes the first"
        )
    least, most = map(sum, zip(*content.values(), strict=True))
    if not least <= sites <= most or any(low > high for low, high in content.values()):
        raise Misfit(
            f"the content {described(content)} does not fit the {sites} sites of {name}; "
            "it must fill them, and a species with no amount, or Vac, takes the rest"
        )
    is_rounded = any(abs(whole[own] - atoms) > 1e-6 for own, atoms in exact.items())
    return content, f"rounded {given} on {name} to {described(content)}" if is_rounded else None


def _apportioned(exact: dict[Species, float], sites: int) -> dict[Species, int]:
    """By largest remainders."""
    scaled = {own: atoms * sites / sum(exact.values()) for own, atoms in exact.items()}
    whole = {own: math.floor(atoms) for own, atoms in scaled.items()}
    for own in sorted(scaled, key=lambda own: whole[own] - scaled[own])[
        : sites - sum(whole.values())
    ]:
        whole[own] += 1
    return whole


def _nearest(exact: dict[Species, float], content: Content) -> str:
    """This content, and the one that moves an atom from the most favoured species to the least."""
    by_excess = sorted(exact, key=lambda own: content[own][0] - exact[own])
    other = dict(content)
    for own in (by_excess[0], by_excess[-1]):
        atoms = content[own][0] + (1 if content[own][0] < exact[own] else -1)
        other[own] = atoms, atoms
    return f"{described(content)} and {described(other)}"


def smallest_repeats(parts: list[tuple[int, Mapping[Species, Amount]]]) -> str | None:
    """The fewest repeats of a cell in which all shares are whole, as even as they can be."""
    atoms = [
        n * sites for sites, amounts in parts for n in amounts.values() if isinstance(n, float)
    ]
    times = next(
        (n for n in range(1, _MOST_REPEATS) if all(_is_whole(n * own) for own in atoms)), None
    )
    if times is None:
        return None
    divisors = [n for n in range(1, times + 1) if times % n == 0]
    shapes = ((a, b, times // (a * b)) for a in divisors for b in divisors if times % (a * b) == 0)
    return "x".join(map(str, min(shapes, key=sum)))
