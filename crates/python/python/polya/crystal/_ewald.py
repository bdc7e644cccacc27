"""Coulomb energies by Ewald's sum, as a quadratic form in the charges."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from polya.crystal._positions import images_within
from polya.crystal._symmetry import Floats

# e^2 / (4 pi epsilon_0) in eV Å, from CODATA 2018.
_COULOMB = 14.399645478425668

# Both sums are cut where their terms have fallen to exp(-this squared), about 1e-11.
_REACH = 5.0

# So many numbers stay in a core's cache.
_BLOCK = 1 << 16


def potentials(lattice: Floats, sources: Floats, targets: Floats) -> Floats:
    """The energy in eV of a unit charge at each target with one at each source and all its repeats.

    A charge does not feel itself, and a uniform background makes each neutral.
    """
    from scipy.special import erfc

    volume, inverse = abs(np.linalg.det(lattice)), np.linalg.inv(lattice)
    width = 1.5 * math.sqrt(math.pi) / volume ** (1 / 3)
    waves = images_within(2 * math.pi * inverse.T, 2 * width * _REACH) @ (2 * math.pi * inverse.T)
    squares = (waves**2).sum(axis=1)
    kept = (squares > 0) & (squares < (2 * width * _REACH) ** 2)
    waves, squares = waves[kept], squares[kept]
    weighted = np.exp(1j * sources @ waves.T) * np.exp(-squares / (2 * width) ** 2) / squares
    shifts = images_within(lattice, _REACH / width) @ lattice
    result = np.empty((len(sources), len(targets)))
    for block in np.array_split(np.arange(len(targets)), len(targets) // 1000 + 1):
        result[:, block] = (
            4 * math.pi / volume * (weighted @ np.exp(-1j * waves @ targets[block].T)).real
        )
        for row, source in enumerate(sources):
            offsets = (targets[block] - source) @ inverse
            offsets = (offsets - offsets.round()) @ lattice
            distances = np.linalg.norm(offsets[:, None] + shifts, axis=2)
            terms = np.where(distances < 1e-6, -2 * width / math.sqrt(math.pi), 0)
            near = (distances >= 1e-6) & (distances < _REACH / width)
            terms[near] = erfc(width * distances[near]) / distances[near]
            result[row, block] += terms.sum(axis=1)
    scaled: Floats = _COULOMB * (result - math.pi / (width**2 * volume))
    return scaled


class Energy:
    """constant + field . q + q . pairs . q / 2, where q holds the charges on the open sites."""

    def __init__(
        self,
        constant: float,
        field: Floats,
        pairs: Floats,
        charges: Floats,
        allowed: NDArray[np.bool_],
    ) -> None:
        """`charges` has one for each colour, and `allowed` tells the colours of each site."""
        self._constant, self._field, self._half, self._charges = constant, field, pairs / 2, charges
        # On a site of two colours the charge is linear in the colour, which spares a look-up.
        self._is_linear = bool((allowed.sum(axis=1) <= 2).all())
        first, last = allowed.argmax(axis=1), len(charges) - 1 - allowed[:, ::-1].argmax(axis=1)
        slope = (charges[last] - charges[first]) / np.maximum(last - first, 1)
        slope, base = (
            (slope, charges[first] - slope * first)
            if self._is_linear
            else (np.ones(len(field)), 0 * field)
        )
        self._rough_constant = constant + field @ base + base @ self._half @ base
        self._rough_field = ((field + pairs @ base) * slope).astype(np.float32)
        self._rough_half = (self._half * np.outer(slope, slope)).astype(np.float32)
        largest = len(charges) if self._is_linear else np.abs(charges).max()
        size = (
            np.abs(self._rough_field).sum() * largest + np.abs(self._rough_half).sum() * largest**2
        )
        # A bound on the rounding of two nested sums in single precision.
        self._slack = float(size) * (2 * len(field) + 4) * 2.0**-24

    def of(self, arrays: NDArray[np.uint8]) -> Floats:
        """The energy of each array."""
        charges = self._charges[arrays]
        energies: Floats = self._constant + ((charges @ self._half + self._field) * charges).sum(
            axis=1
        )
        return energies

    def may_be_below(self, arrays: NDArray[np.uint8], limit: float) -> NDArray[np.bool_]:
        """A quick test in single precision, which passes every array whose energy is below."""
        rough, step = np.empty(len(arrays), np.float32), _BLOCK // max(1, arrays.shape[1]) + 1
        for first in range(0, len(arrays), step):
            block = arrays[first : first + step]
            values = (
                block.astype(np.float32)
                if self._is_linear
                else self._charges.astype(np.float32)[block]
            )
            pull = values @ self._rough_half
            rough[first : first + step] = (
                np.einsum("ij,ij->i", pull, values) + values @ self._rough_field
            )
        return rough < np.float64(limit - self._rough_constant + self._slack)
