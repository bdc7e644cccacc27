"""A structure's space group, and the permutations that it makes of a supercell's sites.

spglib is asked only about the primitive cell. Each site is then a point of that cell with a whole
shift, so all that follows is exact.
"""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import spglib
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

SYMPREC = 0.01
"""The tolerance in ångströms. Files that write a third as 0.3333 need this much."""


def as_matrix(supercell: ArrayLike) -> Integers:
    """Three repeats or nine entries, as a matrix whose rows are the supercell's vectors."""
    given = np.asarray(supercell)
    is_repeats = given.shape == (3,) and (given > 0).all()
    matrix = np.diag(given) if is_repeats else given.reshape(3, 3) if given.size == 9 else given
    if matrix.shape != (3, 3) or (matrix % 1).any() or determinant(matrix) == 0:
        raise ValueError(
            "the supercell must be three positive whole numbers, "
            "or a 3 x 3 integer matrix whose determinant is not 0"
        )
    return matrix.astype(np.int64)


def adjugate(matrix: NDArray[Any]) -> Integers:
    """The inverse times the determinant, exactly; also for a stack of matrices."""
    rows = matrix.astype(np.int64)
    return np.cross(np.roll(rows, -1, axis=-2), np.roll(rows, -2, axis=-2)).swapaxes(-1, -2)


def determinant(matrix: NDArray[Any]) -> int:
    return int(matrix[0].astype(np.int64) @ adjugate(matrix)[:, 0])


def dataset(lattice: Floats, positions: Floats, kinds: ArrayLike, symprec: float) -> Any:
    """What spglib finds. Positions are fractions of the lattice's rows."""
    failure = ValueError("spglib found no symmetry; do two atoms lie within symprec of each other?")
    try:
        with warnings.catch_warnings():
            # spglib announces that it will raise where it now returns None. Both are handled.
            warnings.simplefilter("ignore", DeprecationWarning)
            cell: Any = (lattice, positions, kinds)
            found = spglib.get_symmetry_dataset(cell, symprec=symprec)
    except Exception as error:
        raise failure from error
    if found is None:
        raise failure
    return found


@dataclass(frozen=True)
class Sites:
    """Places in a crystal: each a point of the primitive cell, with a shift in whole cells."""

    points: Integers
    shifts: Integers

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, chosen: Any) -> Sites:
        return Sites(self.points[chosen], self.shifts[chosen])


class Finder:
    """Tells which of a supercell's sites a place is, or is a repeat of."""

    def __init__(self, matrix: Integers, sites: Sites) -> None:
        self._scaled_inverse, self._cells = adjugate(matrix), abs(determinant(matrix))
        keys = self._keys(sites.points, sites.shifts)
        self._order = keys.argsort()
        self._sorted = keys[self._order]

    def _keys(self, points: Integers, shifts: Integers) -> Integers:
        residues = shifts @ self._scaled_inverse % self._cells
        return np.asarray(
            points * self._cells**3 + residues @ self._cells ** np.arange(3), np.int64
        )

    def find(self, points: Integers, shifts: Integers) -> Integers:
        found: Integers = self._order[np.searchsorted(self._sorted, self._keys(points, shifts))]
        return found


class SpaceGroup:
    """The symmetries that keep each atom's kind."""

    def __init__(
        self, lattice: Floats, positions: Floats, kinds: ArrayLike, symprec: float
    ) -> None:
        found = dataset(lattice, positions, kinds, symprec)
        self.number = int(found.number)
        self.name = f"{found.international} ({found.number})"
        self.lattice: Floats = found.primitive_lattice
        self.atoms = np.unique(found.mapping_to_primitive, return_index=True)[1]
        """For each point of the primitive cell, an atom that stands there."""
        self.positions: Floats = positions[self.atoms] @ lattice @ np.linalg.inv(self.lattice) % 1
        primitive = dataset(self.lattice, self.positions, np.asarray(kinds)[self.atoms], symprec)
        # Fractional positions are rows, so the rotations act from the right.
        self.rotations: Integers = primitive.rotations.transpose(0, 2, 1).astype(np.int64)
        moved = self.positions @ self.rotations + primitive.translations[:, None]
        self._images = [self.locate(positions @ self.lattice) for positions in moved]
        if any(len(set(image.points)) < len(image) for image in self._images):
            raise ValueError("the symmetry found does not match the atoms; try a smaller symprec")

    def locate(self, cartesian: Floats) -> Sites:
        """The site that is nearest to each position."""
        points, shifts = [], []
        fractions = cartesian @ np.linalg.inv(self.lattice)
        for block in np.array_split(fractions, len(fractions) * len(self.atoms) // 10**6 + 1):
            offsets = block[:, None] - self.positions
            whole = offsets.round()
            nearest = (((offsets - whole) @ self.lattice) ** 2).sum(axis=2).argmin(axis=1)
            points.append(nearest)
            shifts.append(whole[np.arange(len(block)), nearest])
        return Sites(np.concatenate(points), np.concatenate(shifts).astype(np.int64))

    def cartesian(self, sites: Sites) -> Floats:
        return (self.positions[sites.points] + sites.shifts) @ self.lattice

    def in_primitive_cells(self, lattice: Floats) -> Integers:
        """A supercell's vectors as multiples of the primitive ones."""
        matrix: Integers = (lattice @ np.linalg.inv(self.lattice)).round().astype(np.int64)
        return matrix

    def generators(self, matrix: Integers, sites: Sites) -> tuple[Integers, Integers]:
        """Images of a supercell's sites: under three translations, and under enough rotations."""
        images = Finder(matrix, sites).find
        fitting = ~(matrix @ self.rotations @ adjugate(matrix) % determinant(matrix)).any(
            axis=(1, 2)
        )
        turned = []
        for number in _generating(self.rotations, np.flatnonzero(fitting)):
            image = self._images[number][sites.points]
            turned.append(
                images(image.points, image.shifts + sites.shifts @ self.rotations[number])
            )
        shifted = [images(sites.points, sites.shifts + step) for step in np.eye(3, dtype=np.int64)]
        return np.array(shifted), np.array(turned, dtype=np.int64).reshape(len(turned), len(sites))


def _generating(rotations: Integers, group: Integers) -> list[int]:
    """The numbers of a few of a group's rotations that generate it."""
    chosen: list[int] = []
    elements = [np.eye(3, dtype=np.int64)]
    seen = {elements[0].tobytes()}
    for number in group:
        if rotations[number].tobytes() not in seen:
            chosen.append(int(number))
            # The list grows as it is read.
            for element in elements:
                for product in element @ rotations[chosen]:
                    if product.tobytes() not in seen:
                        seen.add(product.tobytes())
                        elements.append(product)
    return chosen
