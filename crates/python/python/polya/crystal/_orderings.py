"""One supercell as a problem for the engine: sublattices are quotas, close pairs are forbidden
patterns, neutrality is a total weight, and a smaller period is a translation in the stabiliser.
"""

from __future__ import annotations

import itertools
import math
from collections import Counter
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np
from ase import Atoms
from numpy.typing import NDArray

from polya._group import Group
from polya.crystal._amounts import Content
from polya.crystal._ewald import Energy, potentials
from polya.crystal._parent import Parent
from polya.crystal._shapes import reduced, shifts_within
from polya.crystal._species import EMPTY
from polya.crystal._symmetry import Finder, Integers, Sites, determinant

_MOST_CHARGED_SITES = 8_000


@dataclass(frozen=True)
class Wishes:
    """What holds for every supercell."""

    min_distance: float | None
    neutral: bool
    options: dict[str, Any]
    """Keywords of `Group`."""


class Orderings:
    """The open sites come first, by sublattice, then by point, and then by shift."""

    def __init__(
        self,
        parent: Parent,
        matrix: Integers,
        contents: list[Content],
        wishes: Wishes,
        name: str | None,
    ) -> None:
        """With no name it is one of all shapes, and holds no structure of a smaller one."""
        self.parent, self._matrix, self._contents, self._wishes, self._name = (
            parent,
            matrix,
            contents,
            wishes,
            name,
        )
        shifts, points = shifts_within(matrix), parent.owners.argsort(kind="stable")
        self._sites = Sites(points.repeat(len(shifts)), np.tile(shifts, (len(points), 1)))
        self._owners = parent.owners[self._sites.points]
        self.degree = int((self._owners < len(parent.open)).sum())
        self._fixed = parent.fillers[self._owners[self.degree :]]

    @cached_property
    def _basis(self) -> Integers:
        return self._matrix if self._name else reduced(self._matrix, self.parent.symmetry.lattice)

    @cached_property
    def name(self) -> str:
        return self._name or ",".join(map(str, self._basis.ravel()))

    @cached_property
    def problem(self) -> tuple[Group, dict[str, Any]]:
        """The group on the open sites, and the keywords that go with it."""
        options = {**self._wishes.options, **self._rules(everywhere=False)}
        if not self.degree:
            is_repeat = not self._name and abs(determinant(self._matrix)) > 1
            return Group("E0"), {**options, **({"max_size": 0} if is_repeat else {})}
        shifts, turns = self.parent.symmetry.generators(self._matrix, self._sites[: self.degree])
        primitive = None if self._name else Group(shifts)
        return Group(np.concatenate([shifts, turns])), {**options, "primitive": primitive}

    def count(self) -> int:
        group, options = self.problem
        return int(group.count(**options))

    def total(self) -> int:
        """The orderings, whatever their symmetry."""
        exactly = self._wishes.options["exactly"]
        return int(Group(f"E{self.degree}").count(exactly=exactly, **self._rules(everywhere=True)))

    def _rules(self, everywhere: bool) -> dict[str, Any]:
        colours, rules = self.parent.colours, dict[str, Any](allow=[], quota=[])
        for number, content in enumerate(self._contents):
            first, last = np.searchsorted(self._owners, [number, number + 1])
            if len(self._contents) == 1 and all(least == most for least, most in content.values()):
                rules["content"] = [content[species][0] for species in colours]
                break
            if len(content) < len(colours):
                rules["allow"].append(
                    f"{first + 1}..{last}=" + ",".join(str(colours.index(own)) for own in content)
                )
            ranges = [content.get(species, (0, last - first)) for species in colours]
            entries = [
                "*" if most - least == last - first else f"{least}..{most}"
                for least, most in ranges
            ]
            if set(entries) != {"*"}:
                rules["quota"].append(f"{first + 1}..{last}=" + ",".join(entries))
        if self._wishes.min_distance:
            rules["forbid"] = self._close_pairs(self._wishes.min_distance, everywhere)
        if self._wishes.neutral and self.degree:
            charges = self.parent.charges()
            scale = math.lcm(*(charge.denominator for charge in charges))
            rules["weights"] = [int(charge * scale) for charge in charges[: len(colours)]]
            rules["total"] = int(-self._fixed_charge * scale)
        elif self._wishes.neutral and self._fixed_charge:
            rules["max_size"] = 0
        return {"colours": len(colours), **rules}

    def _close_pairs(self, reach: float, everywhere: bool) -> list[str]:
        """The patterns of two atoms on open sites, or of one that is too close to its repeat."""
        parent, find = self.parent, Finder(self._matrix, self._sites).find
        origins, patterns = shifts_within(self._matrix)[: None if everywhere else 1], set[str]()
        atoms = [
            [str(parent.colours.index(s)) for s in own.occupants if s != EMPTY]
            for own in parent.open
        ]
        for own, other, shift, _ in zip(*parent.pairs_within(reach), strict=True):
            if max(parent.owners[own], parent.owners[other]) >= len(parent.open):
                continue
            for ends in zip(find(own, origins), find(other, origins + shift), strict=True):
                cells = sorted(set(ends))
                where = ",".join(str(cell + 1) for cell in cells)
                choices = itertools.product(*(atoms[self._owners[cell]] for cell in cells))
                patterns.update(f"{where}={','.join(choice)}" for choice in choices)
        return sorted(patterns)

    @cached_property
    def _fixed_charge(self) -> Fraction:
        counts = np.bincount(self._fixed, minlength=len(self.parent.species)).tolist()
        return Fraction(
            sum(charge * count for charge, count in zip(self.parent.charges(), counts, strict=True))
        )

    def charge(self, content: list[int]) -> Fraction:
        """The net charge, given the atoms of each colour."""
        return self._fixed_charge + sum(
            a * b for a, b in zip(self.parent.charges(), content, strict=False)
        )

    def formula(self, content: list[int]) -> str:
        """In alphabetical order, given the atoms of each colour."""
        counts = np.bincount(self._fixed, minlength=len(self.parent.species))
        counts[: len(content)] += np.array(content, dtype=counts.dtype)
        elements = Counter[str]()
        for species, count in zip(self.parent.species, counts.tolist(), strict=True):
            elements[species.element] += count * (species != EMPTY)
        return "".join(
            f"{element}{count if count > 1 else ''}"
            for element, count in sorted(elements.items())
            if count
        )

    def atoms(self, array: NDArray[Any]) -> Atoms:
        """Grouped by element, in an order that is the same for every structure."""
        species, symmetry = self.parent.species, self.parent.symmetry
        occupants = np.concatenate([array.astype(np.int64), self._fixed])
        elements = [own.element for own in species]
        ranks = np.array([elements.index(element) for element in elements])
        order = np.lexsort((occupants, ranks[occupants]))
        order = order[np.array([own != EMPTY for own in species])[occupants[order]]]
        lattice = self._basis @ symmetry.lattice
        fractions = (symmetry.cartesian(self._sites[order]) @ np.linalg.inv(lattice)).round(12) % 1
        charges = (
            np.array(self.parent.charges(), float)[occupants[order]]
            if self.parent.has_charges
            else None
        )
        symbols = [elements[occupant] for occupant in occupants[order]]
        return Atoms(
            symbols,
            scaled_positions=fractions,
            cell=lattice.round(12) + 0.0,
            pbc=True,
            charges=charges,
        )

    @cached_property
    def energy(self) -> Energy:
        """The potential is found from each point of one primitive cell, and shifted to the rest."""
        if self.degree > _MOST_CHARGED_SITES:
            raise ValueError(
                f"open sites for an energy: {self.degree} is past the limit of "
                f"{_MOST_CHARGED_SITES}"
            )
        parent, symmetry, sites = self.parent, self.parent.symmetry, self._sites
        lattice = reduced(self._matrix, symmetry.lattice) @ symmetry.lattice
        table = potentials(
            lattice, symmetry.positions @ symmetry.lattice, symmetry.cartesian(sites)
        )
        charges, find, own = (
            np.array(parent.charges(), float),
            Finder(self._matrix, sites).find,
            sites[: self.degree],
        )
        field = (table[:, self.degree :] @ charges[self._fixed])[sites.points]
        pairs = [
            table[point, find(own.points, own.shifts - shift)]
            for point, shift in zip(own.points, own.shifts, strict=True)
        ]
        allowed = [
            [species in part.occupants for species in parent.species] for part in parent.open
        ]
        return Energy(
            field[self.degree :] @ charges[self._fixed] / 2,
            field[: self.degree],
            np.reshape(pairs, (self.degree, self.degree)),
            charges,
            np.reshape(allowed, (len(parent.open), len(charges))).astype(bool)[
                self._owners[: self.degree]
            ],
        )
