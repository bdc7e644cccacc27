"""The shapes of supercells, after Hart and Forcade, Phys. Rev. B 77, 224115 (2008)."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np

from polya.crystal._symmetry import Floats, Integers

_Form: TypeAlias = tuple[tuple[int, ...], ...]


def hermite_form(matrix: list[list[int]]) -> _Form:
    """The one lower triangular basis whose entries are less than the diagonal above them."""
    rows = [*matrix]
    for column in (2, 1, 0):
        for row in range(column):
            while rows[row][column]:
                times = rows[column][column] // rows[row][column]
                rest = [a - times * b for a, b in zip(rows[column], rows[row], strict=True)]
                rows[column], rows[row] = rows[row], rest
        if rows[column][column] < 0:
            rows[column] = [-a for a in rows[column]]
        for row in range(column + 1, 3):
            times = rows[row][column] // rows[column][column]
            rows[row] = [a - times * b for a, b in zip(rows[row], rows[column], strict=True)]
    return tuple(map(tuple, rows))


def shifts_within(matrix: Integers) -> Integers:
    """One shift for each primitive cell of a supercell, from 0."""
    sides = [row[axis] for axis, row in enumerate(hermite_form(matrix.tolist()))]
    return np.indices(sides, np.int64).reshape(3, -1).T


def shapes(index: int, rotations: Integers) -> Iterator[Integers]:
    """One supercell of so many cells from each class under the rotations."""
    seen: set[_Form] = set()
    divisors = [n for n in range(1, index + 1) if index % n == 0]
    for a, c in itertools.product(divisors, repeat=2):
        if index % (a * c):
            continue
        for b, d, e in itertools.product(range(a), range(a), range(c)):
            form = ((a, 0, 0), (b, c, 0), (d, e, index // (a * c)))
            if form not in seen:
                seen.update(map(hermite_form, (np.array(form) @ rotations).tolist()))
                yield np.array(form)


def right_handed(matrix: Integers, lattice: Floats) -> Integers:
    return matrix if np.linalg.det(matrix @ lattice) > 0 else -matrix


def reduced(matrix: Integers, lattice: Floats) -> Integers:
    """The same supercell on its shortest vectors."""
    from ase.geometry.minkowski_reduction import minkowski_reduce

    return right_handed(minkowski_reduce(matrix @ lattice)[1] @ matrix, lattice)
