"""A disordered crystal, and the questions that are put to it."""

from __future__ import annotations

import bisect
import itertools
import random
import re
import warnings
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from polya._options import optional, whole
from polya.crystal._amounts import (
    ANY,
    Content,
    Misfit,
    NotWhole,
    content_on,
    described,
    smallest_repeats,
)
from polya.crystal._orderings import Orderings, Wishes
from polya.crystal._parent import Parent
from polya.crystal._shapes import right_handed, shapes
from polya.crystal._sources import read_cell
from polya.crystal._structures import Batch, Progress, Structures, lowest_of
from polya.crystal._sublattices import charged, restated, sublattices
from polya.crystal._symmetry import SYMPREC, Integers, as_matrix, determinant

_MOST_SITES = 100_000
_MOST_INDEX = 200
_MOST_SPECIES = 200
_MOST_DISTANCE = 20
_DRAWS_AT_ONCE = 20_000


class Crystal:
    """A structure with shared or partly filled sites, and the supercells to order it in.

    `source` is the path of a CIF or of another file that ASE reads, ASE's `Atoms`, or pymatgen's
    `Structure`. Each keyword is the option of `polya-crystal`, and takes its text. `cell` may also
    be three or nine numbers, `index` a number or a `range`, `charge` a mapping, and `site` a list
    of texts or a mapping such as `{"Pb1": {"Pb": 24, "Sn": 8}}`.

    Wrong input raises `ValueError`, and whatever is assumed gets a warning.

    >>> from ase.build import bulk
    >>> Crystal(bulk("Cu"), index=4, site="Cu=Cu,Au").count()
    19
    """

    def __init__(
        self,
        source: Any,
        *,
        cell: Any = None,
        index: int | str | Iterable[int] | None = None,
        site: str | Iterable[str] | Mapping[str, Any] | None = None,
        round: bool = False,
        merge: float | None = None,
        min_distance: float | None = None,
        charge: str | Mapping[str, Any] | None = None,
        neutral: bool = False,
        swap: bool = False,
        exactly: bool = False,
        max_size: int | None = None,
        symprec: float = SYMPREC,
        block: str | None = None,
        threads: int | None = None,
    ) -> None:
        for name, length in {
            "merge": merge,
            "min_distance": min_distance,
            "symprec": symprec,
        }.items():
            if length is not None and not 0 < length <= _MOST_DISTANCE:
                raise ValueError(f"`{name}` must be above 0 and at most {_MOST_DISTANCE} ångströms")
        if cell is not None and index is not None:
            raise ValueError("`cell` cannot be combined with `index`, which takes every shape")
        self._cell, self._indices = _matrix("1x1x1" if cell is None else cell), _indices(index)
        given = read_cell(source, block)
        self._notes, self._rounds = given.notes, round
        parts = restated(sublattices(given, merge, symprec, self._notes), site, self._notes)
        self._parent = parent = Parent(given.lattice, charged(parts, charge, self._notes), symprec)
        options = {
            "swap": swap,
            "exactly": exactly,
            "max_size": optional("`max_size`", max_size),
            "threads": optional("`threads`", threads, 1),
        }
        self._wishes = Wishes(min_distance, neutral, options)
        self._check()
        self._notes += parent.crowding(min_distance or 0)
        if not parent.open:
            self._notes.append(
                "every site has one occupant, so there is nothing to order; see `site`"
            )
        for note in dict.fromkeys(self._notes):
            warnings.warn(note, stacklevel=2)

    def _check(self) -> None:
        parent, wishes = self._parent, self._wishes
        if (sites := max(self._sizes) * len(parent.owners)) > _MOST_SITES:
            raise ValueError(f"sites in a supercell: {sites} is past the limit of {_MOST_SITES}")
        if len(parent.colours) > _MOST_SPECIES:
            raise ValueError(
                f"species on open sites: {len(parent.colours)} is past the limit of {_MOST_SPECIES}"
            )
        if wishes.neutral:
            parent.check_charges("`neutral`")
        if wishes.options["swap"] and (wishes.neutral or wishes.min_distance):
            raise ValueError(
                "`swap` takes the species as alike, but `neutral` and `min_distance` "
                "tell them apart"
            )

    @property
    def species(self) -> list[str]:
        """What the colours 0, 1 and so on in `Structure.sites` stand for."""
        return [self._parent.name_of(species) for species in self._parent.colours]

    @property
    def space_group(self) -> str:
        """The symbol and number of the disordered structure's space group."""
        return self._parent.symmetry.name

    @cached_property
    def _matrix(self) -> Integers:
        """The one supercell, in primitive vectors."""
        symmetry = self._parent.symmetry
        return right_handed(
            self._cell @ symmetry.in_primitive_cells(self._parent.lattice), symmetry.lattice
        )

    @property
    def _sizes(self) -> list[int]:
        return self._indices or [abs(determinant(self._matrix))]

    def _sites(self, number: int, size: int) -> int:
        """The sites of a sublattice in so many primitive cells."""
        return (
            len(self._parent.sublattices[number].positions)
            * size
            * len(self._parent.owners)
            // sum(len(own.positions) for own in self._parent.sublattices)
        )

    def _contents_of(self, size: int) -> list[Content]:
        contents = []
        for number, own in enumerate(self._parent.sublattices):
            is_free = not own.is_stated and (self._indices or len(own.occupants) == 1)
            amounts = dict.fromkeys(own.occupants, ANY) if is_free else own.occupants
            content, note = content_on(self._sites(number, size), amounts, own.name, self._rounds)
            if note and note not in self._notes:
                self._notes.append(note)
                warnings.warn(note, stacklevel=5)
            contents.append(content)
        contents = contents[: len(self._parent.open)]
        is_fixed = len(contents) == 1 and all(least == most for least, most in contents[0].values())
        is_even = all(
            len(own) == len(self.species) and len(set(own.values())) == 1 for own in contents
        )
        if self._wishes.options["swap"] and not is_fixed and not is_even:
            raise ValueError(
                "`swap` needs one sublattice of fixed content, or equal amounts of the same "
                "species on each"
            )
        return contents

    @cached_property
    def _contents(self) -> dict[int, list[Content]]:
        """By the primitive cells in a supercell. An index that the amounts do not fit has none."""
        contents, misfits = {}, {}
        for size in self._sizes:
            try:
                contents[size] = self._contents_of(size)
            except Misfit as misfit:
                misfits[size] = misfit
        if not contents:
            error = misfits[max(misfits)]
            repeats = smallest_repeats(
                [(len(own.positions), own.occupants) for own in self._parent.open]
            )
            if isinstance(error, NotWhole) and repeats and not self._indices:
                raise NotWhole(f"{error}; the smallest repeats that fit are `cell` {repeats}")
            raise error
        if misfits:
            warnings.warn(
                f"the amounts do not fit the indices {', '.join(map(str, misfits))}, which "
                "are left out",
                stacklevel=4,
            )
        return contents

    def _supercells(self, sizes: Iterable[int] | None = None) -> Iterator[Orderings]:
        for size in sizes or self._contents:
            matrices = (
                shapes(size, self._parent.symmetry.rotations) if self._indices else [self._matrix]
            )
            name = None if self._indices else _named(self._cell)
            for matrix in matrices:
                yield Orderings(self._parent, matrix, self._contents[size], self._wishes, name)

    def count(self) -> int:
        """The number of distinct structures. It lists none of them."""
        return sum(cell.count() for cell in self._supercells())

    def structures(
        self, *, lowest: int | None = None, shard: tuple[int, int] = (1, 1)
    ) -> Structures:
        """Each distinct structure; or the `lowest` in Coulomb energy, least first.

        `shard=(i, n)` keeps the i-th of n parts, counting from 1. The memory does not grow with
        the listing.
        """
        part, parts = (whole("`shard`", number, 1) for number in shard)
        if part > parts:
            raise ValueError(f"there is no shard {part} of {parts}")

        def batches() -> Iterator[Batch]:
            for cell in self._supercells():
                group, options = cell.problem
                for arrays, sizes in group.orbits(shard=(part, parts), **options).batches():
                    yield cell, arrays, sizes

        return self._ranked(batches, lambda: -(-self.count() // parts), lowest)

    def sample(
        self, number: int = 1, *, seed: int | None = None, lowest: int | None = None
    ) -> Structures:
        """Structures drawn uniformly and independently; or the `lowest` distinct ones of those."""
        number = whole("the number of draws", number)
        start = random.getrandbits(64) if seed is None else whole("`seed`", seed)
        cells = [*self._supercells()]
        ends = [*itertools.accumulate(cell.count() for cell in cells)]
        if not ends[-1]:
            raise ValueError("no structure meets these conditions")

        def batches() -> Iterator[Batch]:
            chance = random.Random(start)
            for first in range(0, number, _DRAWS_AT_ONCE):
                tickets = (
                    chance.randrange(ends[-1]) for _ in range(min(_DRAWS_AT_ONCE, number - first))
                )
                chosen = [bisect.bisect_right(ends, ticket) for ticket in tickets]
                drawn = {}
                for place, draws in Counter(chosen).items():
                    group, options = cells[place].problem
                    drawn[place] = iter(
                        group.sample(draws, seed=chance.getrandbits(64), sizes=True, **options)
                    )
                for place, run in itertools.groupby(chosen):
                    arrays, sizes = zip(*(next(drawn[place]) for _ in run), strict=True)
                    yield cells[place], np.array(arrays), np.array(sizes, dtype=object)

        return self._ranked(batches, lambda: number, lowest)

    def _ranked(
        self, batches: Callable[[], Iterator[Batch]], length: Callable[[], int], lowest: int | None
    ) -> Structures:
        is_swapped, kept = self._wishes.options["swap"], optional("`lowest`", lowest, 1)
        if kept and is_swapped:
            raise ValueError(
                "`lowest` cannot be combined with `swap`, since the species differ in energy"
            )
        if kept:
            self._parent.check_charges("`lowest`")
        _ = self._contents

        def told(progress: Progress) -> Iterator[Batch]:
            for batch in batches():
                yield batch
                progress(len(batch[2]))

        has_energies = self._parent.has_charges and not is_swapped
        if kept:
            return Structures(
                lambda progress: lowest_of(told(progress), kept),
                lambda: kept if kept < 10**6 else min(kept, length()),
                True,
                is_streamed=False,
            )
        return Structures(told, length, has_energies)

    def info(self) -> str:
        """The symmetry, the sublattices, what was assumed, the net charge and the counts."""
        parent = self._parent
        try:
            contents, misfit = self._contents, None
        except Misfit as error:
            if any(own.is_stated for own in parent.sublattices):
                raise
            contents, misfit = {}, error
        size, lines = max(contents or self._sizes), [f"space group: {self.space_group}"]
        if self._indices:
            vectors = (
                " ".join(f"{x + 0.0:g}" for x in row) for row in parent.symmetry.lattice.round(4)
            )
            lines += [f"primitive vectors: {', '.join(vectors)}", f"sublattices at index {size}:"]
        else:
            lines.append(f"sublattices in {_named(self._cell)}:")
        for number, own in enumerate(parent.sublattices):
            sites = self._sites(number, size)
            shares = ",".join(
                f"{s}:{n:.4g}" if isinstance(n, float) and len(own.occupants) > 1 else str(s)
                for s, n in own.occupants.items()
            )
            occupants = (
                described(contents[size][number])
                if contents and number < len(parent.open)
                else shares
            )
            lines.append(f"  {' '.join(own.labels)}: {sites} site{'s' * (sites != 1)}, {occupants}")
        if parent.open:
            lines.append(
                "colours: "
                + ", ".join(f"{colour} {name}" for colour, name in enumerate(self.species))
            )
        lines += [f"note: {note}" for note in dict.fromkeys(self._notes)]
        if misfit:
            return "\n".join([*lines, f"no count: {misfit}"])
        lines.append(f"net charge: {self._net_charge(size)}")
        total = distinct = 0
        for size in contents:
            counts = [(cell.total(), cell.count()) for cell in self._supercells([size])]
            own_total, own_distinct = map(sum, zip(*counts, strict=True))
            total, distinct = total + own_total, distinct + own_distinct
            lines += [f"index {size}: {len(counts)} shapes, {own_distinct} distinct"] * bool(
                self._indices
            )
        return "\n".join([*lines, f"total: {total}", f"distinct: {distinct}"])

    def _net_charge(self, size: int) -> str:
        parent, contents = self._parent, self._contents[size]
        if not parent.has_charges:
            return "unknown"
        if self._wishes.neutral:
            return "0"
        if any(least < most for content in contents for least, most in content.values()):
            return "depends on the content"
        atoms = [
            sum(content.get(species, (0, 0))[0] for content in contents)
            for species in parent.colours
        ]
        charge = next(self._supercells([size])).charge(atoms)
        if charge:
            warnings.warn("the cell is charged", stacklevel=3)
        return f"{float(charge):+g}" if charge else "0"


def _matrix(cell: Any) -> Integers:
    if isinstance(cell, str):
        entries = re.split(r"[x\u00d7*,;\s]+", cell.lower().strip(" []()"))
        if not all(re.fullmatch(r"-?\d{1,6}", entry) for entry in entries):
            raise ValueError(
                f"`cell` {cell}: expected repeats such as 2x2x2, or the nine entries of a matrix"
            )
        cell = [*map(int, entries)]
    if np.abs(cell).max(initial=0) > _MOST_SITES:
        raise ValueError(f"`cell` is past the limit of {_MOST_SITES} sites")
    return as_matrix(cell)


def _named(matrix: Integers) -> str:
    is_repeats = (matrix == np.diag(np.abs(matrix.diagonal()))).all()
    return (
        "x".join(map(str, matrix.diagonal())) if is_repeats else ",".join(map(str, matrix.ravel()))
    )


def _indices(index: int | str | Iterable[int] | None) -> list[int]:
    if index is None:
        return []
    given: Iterable[Any] = index if isinstance(index, Iterable) else [index]
    if isinstance(index, str):
        spans = [
            re.fullmatch(r"(\d{1,9})(?:\.\.(\d{1,9}))?", part.strip()) for part in index.split(",")
        ]
        given = (
            n for span in spans if span for n in range(int(span[1]), int(span[2] or span[1]) + 1)
        )
        given = given if all(spans) else ()
    indices = sorted({whole("`index`", n, 1) for n in itertools.islice(given, _MOST_INDEX + 1)})
    if not indices or indices[-1] > _MOST_INDEX:
        raise ValueError(
            f"`index` must be a number from 1 to {_MOST_INDEX}, or a range such as 1..12"
        )
    return indices
