"""One sublattice of an ordered structure, open to substitution."""

from __future__ import annotations

import numbers
import warnings
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from ase import Atoms
from ase.data import atomic_numbers
from numpy.typing import ArrayLike, NDArray

from polya._group import Group
from polya.crystal._sources import ignored
from polya.crystal._species import VACANCY
from polya.crystal._symmetry import SYMPREC, SpaceGroup, as_matrix, dataset, determinant

Composition: TypeAlias = Mapping[str, int | float | Fraction]
"""For each species an `int` number of sites, or a `Fraction` or `float` share of them."""


class Supercell:
    """A supercell, with the sites of some species open to substitution.

    `supercell` is three repeats or a 3 x 3 integer matrix. `species` is one chemical symbol or
    several, whose sites then count as alike. The other atoms stay, and cut the symmetry.
    `symprec` is spglib's tolerance in ångströms. The structure is taken as periodic, ordered and
    free of moments and constraints, with a warning if it is not.

    >>> from ase.build import bulk
    >>> salt = Supercell(bulk("NaCl", "rocksalt", a=5.64, cubic=True), (2, 2, 2), "Na")
    >>> salt.group.order, salt.count({"K": 4})
    (1536, 71)
    """

    atoms: Atoms
    """The supercell, before substitution."""
    sites: NDArray[np.intp]
    """The index in `atoms` of each point of `group`."""
    group: Group
    """The space group of the supercell, as permutations of the sites."""
    space_group: str
    """The symbol and number of the structure's space group."""

    def __init__(
        self,
        atoms: Atoms,
        supercell: ArrayLike,
        species: str | Iterable[str],
        *,
        symprec: float = SYMPREC,
    ) -> None:
        if atoms.cell.rank < 3:
            raise ValueError("the structure needs a cell with three lattice vectors")
        self._hosts = [species] if isinstance(species, str) else list(species)
        symbols = atoms.get_chemical_symbols()
        if not self._hosts or not set(self._hosts) <= set(symbols):
            present = ", ".join(dict.fromkeys(symbols))
            raise ValueError(f"cannot substitute {self._hosts}: the structure has {present}")
        for doubt in _doubts(atoms, symprec):
            warnings.warn(doubt, stacklevel=2)
        self.atoms = _repeated(atoms, as_matrix(supercell))
        self.sites = np.flatnonzero(np.isin(self.atoms.get_chemical_symbols(), self._hosts))

        kinds = np.where(np.isin(symbols, self._hosts), 0, atoms.numbers + 1)
        symmetry = SpaceGroup(atoms.cell[:], atoms.get_scaled_positions(), kinds, symprec)
        self.space_group = symmetry.name
        matrix = symmetry.in_primitive_cells(self.atoms.cell[:])
        sites = symmetry.locate(self.atoms.positions[self.sites])
        self.group = Group(np.concatenate(symmetry.generators(matrix, sites)))

    def content(self, composition: Composition) -> dict[str, int]:
        """The number of sites of each species, in the order of the group's colours.

        Sites that the composition leaves over keep the one host species, unless it is named.
        A composition that does not fit the cell is an error, and is never rounded.
        """
        total = len(self.sites)
        content = {name: _site_count(name, amount, total) for name, amount in composition.items()}
        spare = total - sum(content.values())
        if spare > 0 and len(self._hosts) == 1 and self._hosts[0] not in content:
            return {self._hosts[0]: spare, **content}
        if spare != 0:
            raise ValueError(f"the composition fills {total - spare} sites, but there are {total}")
        return content

    def count(self, composition: Composition) -> int:
        """The number of distinct structures."""
        return self.group.count(content=self.content(composition).values())

    def structures(self, composition: Composition, **options: Any) -> Iterator[tuple[Atoms, int]]:
        """Each distinct structure with its degeneracy, lazily.

        The keywords, such as `max_size` and `shard`, are those of `Group.orbits`.
        """
        content = self.content(composition)
        orbits = self.group.orbits(content=content.values(), sizes=True, **options)
        return ((self._structure(array, content), size) for array, size in orbits)

    def sample(
        self, composition: Composition, number: int = 1, *, seed: int | None = None
    ) -> list[tuple[Atoms, int]]:
        """Distinct structures drawn uniformly and independently, with their degeneracies."""
        content = self.content(composition)
        drawn = self.group.sample(number, content=content.values(), sizes=True, seed=seed)
        return [(self._structure(array, content), size) for array, size in drawn]

    def _structure(self, array: NDArray[Any], content: dict[str, int]) -> Atoms:
        elements = np.array([atomic_numbers.get(name, -1) for name in content])[array]
        structure = self.atoms.copy()
        structure.numbers[self.sites] = np.maximum(elements, 0)
        # These describe the host, and a writer would put them in place of the new species.
        structure.set_array("masses", None)
        structure.set_array("spacegroup_kinds", None)
        for stale in ("occupancy", "spacegroup"):
            structure.info.pop(stale, None)
        del structure[self.sites[elements < 0]]
        return structure


def _repeated(atoms: Atoms, matrix: NDArray[np.int64]) -> Atoms:
    # It takes half a second to import.
    from ase.build import make_supercell

    # ASE needs a positive determinant, and the opposite vectors span the same lattice.
    supercell = make_supercell(atoms, matrix * np.sign(determinant(matrix)))
    if determinant(matrix) < 0:
        supercell.set_cell(matrix @ atoms.cell[:])
        supercell.wrap()
    return supercell


def _doubts(atoms: Atoms, symprec: float) -> Iterator[str]:
    """What the structure says that the count takes no account of."""
    yield from ignored(atoms)
    sites = [*atoms.info.get("occupancy", {}).values()]
    shares = [share for site in sites for share in site.values()]
    if any(share != 1 for share in [*shares, *atoms.arrays.get("occupancy", ())]):
        yield "partial occupancies are ignored: each site is taken as full of one species"
    declared = getattr(atoms.info.get("spacegroup"), "no", 1)
    # Many programs write any structure in P1.
    if declared != 1:
        found = dataset(atoms.cell[:], atoms.get_scaled_positions(), atoms.numbers, symprec)
        if found.number != declared:
            yield (
                f"the structure declares space group {declared}, but {found.number} was found "
                f"at symprec={symprec}; another symprec may agree"
            )


def _site_count(name: str, amount: Any, total: int) -> int:
    if name != VACANCY and name not in atomic_numbers:
        raise ValueError(f"{name!r} is neither a chemical symbol nor {VACANCY!r}")
    if not 0 <= amount <= total:
        raise ValueError(f"{amount} of {name} does not fit {total} sites")
    if isinstance(amount, numbers.Integral):
        return int(amount)
    count = round(amount * total)
    # A float passes only if it is the nearest float to a share that fits.
    if amount != (Fraction(count, total) if isinstance(amount, Fraction) else count / total):
        raise ValueError(
            f"{amount} of {total} sites is {float(amount * total):.12g} atoms of {name}, "
            "which is not a whole number; choose another supercell"
        )
    return int(count)
