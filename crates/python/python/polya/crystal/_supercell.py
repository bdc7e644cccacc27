"""The distinct ways to substitute atoms in a crystal.

It needs the extra `polya[crystal]`.
"""

from __future__ import annotations

import numbers
import warnings
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
import spglib
from ase import Atoms
from ase.build import make_supercell
from ase.data import atomic_numbers
from numpy.typing import ArrayLike, NDArray
from scipy.spatial import KDTree

from polya._group import Group

__all__ = ["VACANCY", "Composition", "Supercell"]

VACANCY = "Vac"
"""The species that leaves a site empty."""

Composition: TypeAlias = Mapping[str, int | float | Fraction]
"""For each species an `int` number of sites, or a `Fraction` or `float` share of them."""


class Supercell:
    """A supercell, with the sites of some species open to substitution.

    `supercell` is three repeats or a 3 x 3 integer matrix. `species` is one chemical symbol or
    several, whose sites then count as alike. The other atoms stay, and cut the symmetry.
    `symprec` is spglib's tolerance in ångströms.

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
        symprec: float = 1e-3,
    ) -> None:
        if atoms.cell.rank < 3:
            raise ValueError("the structure needs a cell with three lattice vectors")
        self._hosts = [species] if isinstance(species, str) else list(species)
        symbols = atoms.get_chemical_symbols()
        if not self._hosts or not set(self._hosts) <= set(symbols):
            present = ", ".join(dict.fromkeys(symbols))
            raise ValueError(f"cannot substitute {self._hosts}: the structure has {present}")
        self.atoms = make_supercell(atoms, _matrix(supercell))
        self.sites = np.flatnonzero(np.isin(self.atoms.get_chemical_symbols(), self._hosts))

        kinds = self.atoms.numbers + 1
        kinds[self.sites] = 0
        positions = self.atoms.get_scaled_positions()
        symmetry = _symmetry((self.atoms.cell[:], positions, kinds), symprec)
        self.space_group = f"{symmetry.international} ({symmetry.number})"
        self.group = Group(_permutations(symmetry, positions[self.sites]))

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


def _matrix(supercell: ArrayLike) -> NDArray[np.int64]:
    given = np.asarray(supercell)
    matrix = np.diag(given) if given.shape == (3,) else given
    if matrix.shape != (3, 3) or (matrix % 1).any() or round(np.linalg.det(matrix)) < 1:
        raise ValueError(
            "the supercell must be three positive whole numbers, "
            "or a 3 x 3 integer matrix with a positive determinant"
        )
    return matrix.astype(np.int64)


def _symmetry(cell: tuple[Any, Any, Any], symprec: float) -> Any:
    failure = ValueError("spglib found no symmetry; do two atoms lie within symprec of each other?")
    try:
        with warnings.catch_warnings():
            # spglib announces that it will raise where it now returns None. Both are handled.
            warnings.simplefilter("ignore", DeprecationWarning)
            symmetry = spglib.get_symmetry_dataset(cell, symprec=symprec)
    except Exception as error:
        raise failure from error
    if symmetry is None:
        raise failure
    return symmetry


def _permutations(symmetry: Any, positions: NDArray[np.float64]) -> list[list[int]]:
    """The pure translations and one operation for each rotation, which generate the rest."""
    rotations, translations = symmetry.rotations, symmetry.translations
    _, first_of_each = np.unique(rotations, axis=0, return_index=True)
    shifts = np.flatnonzero((rotations == np.eye(3)).all(axis=(1, 2)))
    # The first remainder can round up to 1.
    tree = KDTree(positions % 1 % 1, boxsize=1)
    moved = (positions @ rotations[i].T + translations[i] for i in {*first_of_each, *shifts})
    return sorted(tree.query(points % 1 % 1)[1].tolist() for points in moved)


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
