"""The parent structure: its symmetry, and what may stand on each point of its primitive cell."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
from ase.data import atomic_numbers, covalent_radii

from polya.crystal._positions import close_pairs
from polya.crystal._species import EMPTY, Species
from polya.crystal._sublattices import Sublattice
from polya.crystal._symmetry import Floats, Integers, SpaceGroup

# No two atoms are closer than this, in ångströms, nor than half of their covalent radii together.
_CLOSEST = 0.9


class Parent:
    """Sublattices of several species are open, and come first. The others only cut the symmetry."""

    def __init__(self, lattice: Floats, sublattices: list[Sublattice], symprec: float) -> None:
        self.lattice = lattice
        self.sublattices = sorted(sublattices, key=lambda own: len(own.occupants) == 1)
        self.open = [own for own in self.sublattices if len(own.occupants) > 1]
        self.colours = [*dict.fromkeys(species for own in self.open for species in own.occupants)]
        """The species that the digits of an array stand for."""
        self.species = [
            *dict.fromkeys(species for own in self.sublattices for species in own.occupants)
        ]
        """The colours, and then the others."""
        owners = np.repeat(
            np.arange(len(sublattices)), [len(own.positions) for own in self.sublattices]
        )
        self.fillers = np.array(
            [self.species.index(next(iter(own.occupants))) for own in self.sublattices]
        )
        """Each sublattice's first species."""
        kinds = np.where(owners < len(self.open), owners, len(self.open) + self.fillers[owners])
        positions = np.concatenate([own.positions for own in self.sublattices])
        self.symmetry = SpaceGroup(lattice, positions, kinds, symprec)
        self.owners: Integers = owners[self.symmetry.atoms]
        """The sublattice of each point."""

    def without_charge(self) -> list[Species]:
        return [species for species in self.species if species.charge is None]

    @property
    def has_charges(self) -> bool:
        """Files that know no charges often write 0 for all."""
        return not self.without_charge() and any(species.charge for species in self.species)

    def charges(self) -> list[Fraction]:
        return [species.charge or Fraction(0) for species in self.species]

    def check_charges(self, option: str) -> None:
        if missing := self.without_charge():
            names = ", ".join(map(str, missing))
            raise ValueError(
                f"{option} needs the charge of {names}; give it with `charge`, as in {missing[0]}=2"
            )
        if not self.has_charges:
            raise ValueError(
                f"{option} needs charges, and all are 0; give them with `charge`, as in O=-2"
            )

    def name_of(self, species: Species) -> str:
        """With its charge only if the element has several."""
        is_alone = sum(other.element == species.element for other in self.species) == 1
        return species.element if is_alone else str(species)

    def pairs_within(self, reach: float) -> tuple[Integers, Integers, Integers, Floats]:
        """As `close_pairs`, for the points that can hold an atom."""
        is_filled = np.array([[*own.occupants] != [EMPTY] for own in self.sublattices])[self.owners]
        own, other, shifts, distances = close_pairs(
            self.symmetry.lattice, self.symmetry.positions, reach
        )
        kept = is_filled[own] & is_filled[other]
        return own[kept], other[kept], shifts[kept], distances[kept]

    def crowding(self, min_distance: float) -> list[str]:
        """The positions that are too close to be both filled, and that nothing keeps apart."""
        radii = [
            min(
                (covalent_radii[atomic_numbers[s.element]] for s in own.occupants if s != EMPTY),
                default=0,
            )
            for own in self.sublattices
        ]
        own, other, _, distances = self.pairs_within(max(_CLOSEST, min_distance, *radii))
        notes: dict[tuple[int, int], str] = {}
        for distance, a, b in sorted(
            zip(distances, self.owners[own], self.owners[other], strict=True)
        ):
            if distance < min_distance:
                is_said, advice = (
                    b >= len(self.open),
                    "but `min_distance` applies only between sites of several occupants",
                )
            else:
                is_said = distance < max(_CLOSEST, (radii[a] + radii[b]) / 2)
                advice = "too close to be both filled; see `merge` and `min_distance`"
            names = " and ".join(dict.fromkeys(self.sublattices[n].name for n in (a, b)))
            if a <= b and is_said:
                notes.setdefault(
                    (a, b), f"positions of {names} are {distance:.2f} Å apart, {advice}"
                )
        return [*notes.values()]
