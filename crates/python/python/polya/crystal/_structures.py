"""Ordered structures: one by one, as rows, ranked, and as files."""

from __future__ import annotations

import itertools
import math
import os
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np
from ase import Atoms
from numpy.typing import NDArray

from polya.crystal._orderings import Orderings

Batch: TypeAlias = tuple[Orderings, NDArray[Any], NDArray[Any]]
"""A supercell, arrays on its open sites, and their degeneracies."""

Progress: TypeAlias = Callable[[int], None]

_COLUMNS = "file,cell,sites,formula,degeneracy"
_CHARGED = "the cell is charged, so its energy includes a uniform background; see `neutral`"
_ROWS_AT_ONCE = 1 << 14


@dataclass(frozen=True)
class Structure:
    """One of the distinct orderings."""

    cell: str
    """The supercell as it was given; for an index, its matrix in primitive vectors."""
    sites: str
    """The occupant of each open site, as its place in `Crystal.species`."""
    formula: str
    """The atoms of the supercell."""
    degeneracy: int
    """How many orderings of this supercell are equivalent to it."""
    energy: float | None
    """The Coulomb energy of the supercell in eV, where charges are known."""
    _source: tuple[Orderings, NDArray[Any]] = field(repr=False, compare=False)

    @property
    def atoms(self) -> Atoms:
        """The structure, with its atoms grouped by element."""
        return self._source[0].atoms(self._source[1])


def _quoted(text: str) -> str:
    return f'"{text}"' if "," in text else text


def lowest_of(batches: Iterable[Batch], number: int) -> Iterator[Batch]:
    """The distinct structures of least energy, least first. It holds twice as many."""
    best: dict[tuple[str, bytes], tuple[float, Batch]] = {}
    limit = math.inf

    def ranked() -> list[tuple[tuple[str, bytes], tuple[float, Batch]]]:
        # Equal energies go by their arrays, and not by their rounding.
        return sorted(best.items(), key=lambda item: (round(item[1][0], 7), item[0]))[:number]

    for cell, arrays, sizes in batches:
        places = np.flatnonzero(cell.energy.may_be_below(arrays, limit))
        energies = cell.energy.of(arrays[places])
        for rank in energies.argsort():
            if energies[rank] > limit:
                break
            place = [places[rank]]
            best[cell.name, arrays[place].tobytes()] = (
                energies[rank],
                (cell, arrays[place], sizes[place]),
            )
            if len(best) >= number * (1 if limit == math.inf else 2):
                best = dict(ranked())
                limit = max(energy for energy, _ in best.values()) + 1e-6
    yield from (batch for _, (_, batch) in ranked())


class Structures(Iterable[Structure]):
    """Structures that are found as they are asked for. `Crystal` makes them."""

    def __init__(
        self,
        batches: Callable[[Progress], Iterable[Batch]],
        length: Callable[[], int],
        has_energies: bool,
        is_streamed: bool = True,
    ) -> None:
        self._is_streamed = is_streamed
        self._batches, self._length, self._has_energies = batches, length, has_energies

    def _columns(
        self, progress: Progress
    ) -> Iterator[tuple[Batch, list[str], list[str], list[float] | None]]:
        """Each batch with its sites, formulae and energies."""
        is_warned = False
        for cell, all_arrays, all_sizes in self._batches(progress):
            colours = len(cell.parent.colours)
            for first in range(0, len(all_arrays), _ROWS_AT_ONCE):
                arrays, sizes = (
                    own[first : first + _ROWS_AT_ONCE] for own in (all_arrays, all_sizes)
                )
                counts = np.zeros((len(arrays), colours + 1), np.int32)
                for colour in range(colours):
                    counts[:, colour] = np.count_nonzero(arrays == colour, axis=1)
                keys = counts.view(f"V{counts[0].nbytes}").ravel().tolist()
                contents = {key: np.frombuffer(key, np.int32)[:-1].tolist() for key in set(keys)}
                formulae = {key: cell.formula(content) for key, content in contents.items()}
                if (
                    self._has_energies
                    and not is_warned
                    and any(map(cell.charge, contents.values()))
                ):
                    is_warned = True
                    warnings.warn(_CHARGED, stacklevel=3)
                if 0 < colours <= 10:
                    sites = (
                        (arrays + ord("0"))
                        .astype(np.uint32)
                        .view(f"U{cell.degree}")
                        .ravel()
                        .tolist()
                    )
                else:
                    sites = [",".join(map(str, array)) for array in arrays.tolist()]
                energies = cell.energy.of(arrays).tolist() if self._has_energies else None
                yield (cell, arrays, sizes), sites, [formulae[key] for key in keys], energies

    def __iter__(self) -> Iterator[Structure]:
        return self._each(lambda _: None)

    def _each(self, progress: Progress) -> Iterator[Structure]:
        for (cell, arrays, sizes), sites, formulae, energies in self._columns(progress):
            rows = zip(
                sites,
                formulae,
                sizes.tolist(),
                energies or itertools.repeat(None),
                arrays,
                strict=False,
            )
            for own, formula, size, energy, array in rows:
                yield Structure(cell.name, own, formula, size, energy, (cell, array.copy()))

    def _header(self) -> str:
        return f"{_COLUMNS}{',energy' * self._has_energies}\n"

    def csv(self, progress: Progress = lambda _: None) -> Iterator[str]:
        """The text of `index.csv` with no file names, in pieces of many rows.

        `progress` is told of each so many structures that have been gone through.
        """
        header = self._header()
        for (cell, _, sizes), sites, formulae, energies in self._columns(progress):
            name, ends = _quoted(cell.name), [f",{energy:.6f}" for energy in energies or ()]
            sites = [*map(_quoted, sites)] if len(cell.parent.colours) > 10 else sites
            rows = zip(sites, formulae, sizes.tolist(), ends or itertools.repeat(""), strict=False)
            yield header + "".join(
                [f",{name},{own},{formula},{size}{end}\n" for own, formula, size, end in rows]
            )
            header = ""
        yield header

    def write(
        self,
        out: str | os.PathLike[str],
        format: str | None = None,
        *,
        yes: bool = False,
        progress: Progress = lambda _: None,
    ) -> int:
        """Writes a folder of `cif` or `vasp` files with an `index.csv`, or one `.extxyz` file.

        It never overwrites, and leaves no file half written. A million structures or more need
        `yes`. Returns the number written.
        """
        from polya.crystal._files import Destination

        destination = Destination(out, format)

        def row(structure: Structure) -> str:
            energy = "" if structure.energy is None else f",{structure.energy:.6f}"
            texts = ",".join(map(_quoted, (structure.cell, structure.sites, structure.formula)))
            return f",{texts},{structure.degeneracy}{energy}\n"

        def described(structure: Structure) -> Atoms:
            # Writing takes far longer than finding, so it is what progress follows.
            progress(self._is_streamed)
            atoms = structure.atoms
            atoms.info.update(degeneracy=structure.degeneracy)
            atoms.info.update(
                {} if structure.energy is None else {"coulomb_energy": structure.energy}
            )
            return atoms

        items = (
            (described(structure), row(structure))
            for structure in self._each((lambda _: None) if self._is_streamed else progress)
        )
        return destination.write(self._header(), items, self._length(), yes)
