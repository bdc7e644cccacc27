"""A cell's sites, sorted into sublattices, and what may stand on each."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from polya.crystal._amounts import Amount, read_amount
from polya.crystal._positions import SAME_PLACE, Cell, clusters
from polya.crystal._species import EMPTY, Species, read_species
from polya.crystal._symmetry import Floats, dataset

_MOST_POSITIONS = 20_000

# Occupancies that add up to within this of 1 fill their site.
_SLACK = 0.005


@dataclass(frozen=True)
class Sublattice:
    labels: tuple[str, ...]
    positions: Floats
    occupants: dict[Species, Amount]
    is_stated: bool = False
    """Whether the amounts are the user's, and not the file's."""

    @property
    def name(self) -> str:
        return self.labels[0]


def sublattices(
    cell: Cell, merge: float | None, symprec: float, notes: list[str]
) -> list[Sublattice]:
    """Sites with equal occupants are one sublattice if a symmetry interchanges them."""
    entries = [entry for entry in cell.entries for _ in entry.positions]
    if not 0 < len(entries) <= _MOST_POSITIONS:
        raise ValueError(
            f"the cell has {len(entries)} positions; it needs from 1 to {_MOST_POSITIONS}"
        )
    given = np.concatenate([entry.positions for entry in cell.entries])
    places, positions = clusters(cell.lattice, given, SAME_PLACE)
    if merge is not None:
        merged, positions = clusters(cell.lattice, positions, merge)
        joined = np.bincount(merged)[merged[places]] > 1
        names = dict.fromkeys(
            e.label or e.species.element for e, own in zip(entries, joined, strict=True) if own
        )
        notes.append(
            f"merged {len(merged)} positions into {len(positions)} sites, at {', '.join(names)}"
            if names
            else f"no two positions are closer than {merge:g} Å, so none is merged"
        )
        places = merged[places]
    shares: list[dict[Species, float]] = [{} for _ in positions]
    labels: list[list[str]] = [[] for _ in positions]
    for entry, place in zip(entries, places, strict=True):
        if entry.occupancy < 0:
            raise ValueError(f"the occupancy of {entry.label or entry.species} is below 0")
        shares[place][entry.species] = shares[place].get(entry.species, 0) + entry.occupancy
        labels[place] += [entry.label] if entry.label else []
    for own, names_there in zip(shares, labels, strict=True):
        if (total := sum(own.values())) > 1 + _SLACK:
            where = " and ".join(dict.fromkeys(names_there or map(str, own)))
            raise ValueError(
                f"the occupancies on a site of {where} add up to {total:.4g}, which is above 1"
            )
    keys = [
        frozenset((species, round(share, 4)) for species, share in own.items()) for own in shares
    ]
    kinds = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    found = dataset(cell.lattice, positions, [kinds[key] for key in keys], symprec)
    # Many programs write any structure in P1.
    if cell.declared not in (1, found.number):
        notes.append(
            f"the structure declares space group {cell.declared}, but {found.number} was found "
            f"at {symprec:g} Å, and is used; another `symprec` may agree"
        )
    # The orbits of the whole crystal, which may be more symmetric than the file's cell.
    orbits, unnamed, result = found.crystallographic_orbits, Counter[str](), []
    for orbit in dict.fromkeys(orbits):
        members = np.flatnonzero(orbits == orbit)
        own, called = shares[members[0]], [label for member in members for label in labels[member]]
        if not called:
            elements = dict.fromkeys(species.element for species in own)
            unnamed.update([*elements])
            called = [f"{element}{unnamed[element]}" for element in elements]
        occupants: dict[Species, Amount] = {
            species: share for species, share in own.items() if share
        }
        if (rest := 1 - sum(own.values())) > _SLACK:
            occupants[EMPTY] = own.get(EMPTY, 0) + rest
        result.append(Sublattice(tuple(dict.fromkeys(called)), positions[members], occupants))
    return result


def _stated(site: Any) -> Iterable[tuple[str, list[tuple[str, Any]]]]:
    """The labels of each rule, and its species with their amounts."""
    rules = site.items() if isinstance(site, Mapping) else [site] if isinstance(site, str) else site
    for rule in rules:
        labels, given = rule.partition("=")[::2] if isinstance(rule, str) else rule
        if isinstance(given, str):
            given = [part for part in re.split("[,;]", given) if part.strip()]
        if not given:
            raise ValueError(
                f"`site` {labels}: expected a label and its occupants, as in Pb1=Pb:24,Sn:8"
            )
        pairs = (
            given.items()
            if isinstance(given, Mapping)
            else (part.partition(":")[::2] for part in given)
        )
        yield labels.strip(), [*pairs]


def _named(label: str, known: list[Sublattice], notes: list[str]) -> list[int]:
    """By a label, in its own case or any; or else by an element."""
    for names in (
        lambda own: own.labels,
        lambda own: [name.lower() for name in own.labels],
        lambda own: [species.element.lower() for species in own.occupants],
    ):
        numbers = [number for number, own in enumerate(known) if label in names(own)]
        if numbers := numbers or [n for n, own in enumerate(known) if label.lower() in names(own)]:
            if len(numbers) > 1:
                notes.append(
                    f"{label} stands on {len(numbers)} sublattices, which now share one content"
                )
            return numbers
    labels = dict.fromkeys(name for own in known for name in own.labels)
    raise ValueError(f"there is no label {label!r}; the structure has {', '.join([*labels][:60])}")


def restated(known: list[Sublattice], site: Any, notes: list[str]) -> list[Sublattice]:
    """The sublattices, with the user's occupants in place of the file's."""
    result, taken = dict(enumerate(known)), set[int]()
    for labels, pairs in _stated(site or ()):
        is_one = any(labels in own.labels for own in known)
        names = [labels] if is_one else [label.strip() for label in labels.split("+")]
        numbers = sorted({number for label in names for number in _named(label, known, notes)})
        if again := taken.intersection(numbers):
            alike = ", ".join(known[again.pop()].labels[:12])
            raise ValueError(f"`site` names one sublattice twice, whose labels are {alike}")
        taken.update(numbers)
        parts, occupants = [result.pop(number) for number in numbers], {}
        for name, amount in pairs:
            species = _with_known_charge(read_species(name), parts, known)
            if species in occupants:
                raise ValueError(f"`site` {labels} names {name} twice")
            occupants[species] = read_amount(amount, name)
        called = dict.fromkeys([labels, *(label for part in parts for label in part.labels)])
        positions = np.concatenate([part.positions for part in parts])
        result[numbers[0]] = Sublattice(tuple(called), positions, occupants, is_stated=True)
    return [result[number] for number in sorted(result)]


def _with_known_charge(species: Species, *places: list[Sublattice]) -> Species:
    """A bare element takes the file's charge for it, if there is only one."""
    for place in places if species.charge is None else ():
        alike = {own for part in place for own in part.occupants if own.element == species.element}
        if len(alike) == 1:
            return alike.pop()
    return species


def charged(known: list[Sublattice], charge: Any, notes: list[str]) -> list[Sublattice]:
    """The sublattices, with the user's charges for some elements."""
    given = (
        charge.items()
        if isinstance(charge, Mapping)
        else [part.partition("=")[::2] for part in re.split("[,; ]", charge or "") if part]
    )
    present, renamed = dict.fromkeys(species for own in known for species in own.occupants), {}
    for name, value in given:
        element = read_species(name).element
        try:
            number = Fraction(
                re.sub(r"^(.*?)([+-])$", lambda end: end[2] + (end[1] or "1"), str(value).strip())
            )
        except (ValueError, ArithmeticError):
            raise ValueError(f"`charge`: expected a number for {name}, as in Li=1,O=-2") from None
        alike = [species for species in present if species.element == element and species != EMPTY]
        bare = [species for species in alike if species.charge is None]
        if not alike:
            raise ValueError(f"`charge` names {name}, but the structure has none")
        if any(species in renamed for species in alike):
            raise ValueError(f"`charge` names {name} twice")
        if not bare and len(alike) > 1:
            raise ValueError(
                f"`charge` names {name}, which has the charges of {' and '.join(map(str, alike))}"
            )
        renamed[(bare or alike)[0]] = Species(element, number.limit_denominator(10**6))
        if not bare and alike[0].charge not in (0, number):
            notes.append(f"`charge` makes {alike[0]} into {renamed[alike[0]]}")
    result = [
        replace(own, occupants={renamed.get(s, s): n for s, n in own.occupants.items()})
        for own in known
    ]
    for before, after in zip(known, result, strict=True):
        if len(after.occupants) < len(before.occupants):
            raise ValueError(f"`charge` makes two species on {before.name} the same")
    return result
