"""Groups, and the questions that are put to them."""

from __future__ import annotations

import os
import warnings
from typing import TYPE_CHECKING, Any, Literal, Unpack, overload

from polya import _native
from polya._arrays import Space
from polya._breakdown import Breakdown, SymmetryType
from polya._index import CycleIndex
from polya._lumping import Lumping
from polya._options import Options, checked, optional, whole
from polya._orbits import Orbits, Sheet
from polya._sources import as_notation

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

_COLOURS = ("colours", "colors", "k")

# A notebook draws a group of at most so many cells.
_SHOWN_CELLS = 400


class Group:
    """A permutation group on a stated number of points.

    `source` is the command's notation, the path of a file, a list or array with one row of
    images for each generator, a SymPy group, a networkx graph, or a `CycleIndex`. The keywords are
    the command's options. Every question takes the number of `colours` and those in `Options`.

    Wrong input raises `ValueError` with the command's message. Long calls release the GIL and
    stop on Ctrl-C.

    >>> Group("cube.faces").count(3)
    57
    >>> Group([[1, 2, 3, 0], [3, 2, 1, 0]]).order
    8
    """

    def __init__(
        self,
        source: Any,
        *,
        transpose: bool = False,
        degree: int | None = None,
        zero_based: bool = False,
    ) -> None:
        text, files = as_notation(source, degree)
        self.__setstate__(
            (text, bool(transpose), optional("degree", degree), bool(zero_based), files)
        )
        for note in self._native.notes():
            warnings.warn(note, stacklevel=2)

    def __getstate__(self) -> tuple[str, bool, int | None, bool, dict[str, str]]:
        # With the text of its files, a group opens on a machine that lacks them.
        return *self._notation, self._native.files()

    def __setstate__(self, state: tuple[str, bool, int | None, bool, dict[str, str]]) -> None:
        self._notation = state[:4]
        self._native = _native.Group(*state)
        self._last: tuple[dict[str, Any], Space] | None = None

    def __repr__(self) -> str:
        return f"<Group {self.name} on {self.degree} points>"

    @property
    def name(self) -> str:
        """The notation, tidied."""
        return self._native.name()

    @property
    def degree(self) -> int:
        """The number of points."""
        return self._native.degree()

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of an array."""
        return tuple(self._native.shape())

    @property
    def order(self) -> int:
        """The number of distinct permutations."""
        return self._native.order()

    @property
    def generators(self) -> list[list[int]]:
        """Each generator as a list of images, counting from 0."""
        return self._native.generators()

    @property
    def cell_names(self) -> list[str]:
        """What a graph's cells are called, in their order; empty for any other group."""
        return self._native.cell_names()

    def to_svg(self) -> str:
        """A picture of the cells with their numbers, which count from 1 as in rules."""
        return self._native.picture()

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if 0 < self.degree <= _SHOWN_CELLS else None

    def _space(self, colours: int | None, options: Options) -> Space:
        keywords, last, natives = checked(colours, options), self._last, {}
        for name in ("colour_group", "primitive"):
            if (given := keywords[name]) is not None:
                # Read afresh, because a list or a file may have changed since the last call.
                group = given if isinstance(given, Group) else Group(given)
                keywords[name], natives[name] = group.__getstate__(), group._native
        # The tables behind `canon` are worth keeping from one call to the next.
        if last is None or last[0] != keywords:
            native = _native.Colourings(self._native, {**keywords, **natives})
            for note in native.notes():
                warnings.warn(note, stacklevel=3)
            self._last = last = (keywords, Space(native, self.shape))
        return last[1]

    def cycle_index(self, *, threads: int | None = None) -> CycleIndex:
        """The cycle index."""
        return CycleIndex(self._native.cycle_index(optional("threads", threads, least=1)))

    @overload
    def count(self, colours: int | None = None, **options: Unpack[Options]) -> int: ...

    @overload
    def count(self, colours: Any, **options: Unpack[Options]) -> Any: ...

    def count(self, colours: Any = None, **options: Unpack[Options]) -> Any:
        """The number of orbits; for a SymPy symbol or its name as the colours, a polynomial.

        >>> Group("C3").count("k")
        k**3/3 + 2*k/3
        """
        given: Any = {**options, "colours": colours}
        name = next((name for name in given if name in _COLOURS and _is_symbol(given[name])), None)
        if name is None:
            return self._space(colours, options).native.count()
        import sympy

        symbol = given.pop(name)
        symbol = sympy.Symbol(symbol) if isinstance(symbol, str) else symbol
        terms, order = self._space(given.pop("colours", None), given).native.polynomial()
        return sympy.Add(*(sympy.Rational(share, order) * symbol**power for power, share in terms))

    @overload
    def breakdown(
        self,
        colours: int | None = None,
        *,
        by: Literal["size"] | None = None,
        **options: Unpack[Options],
    ) -> Breakdown: ...

    @overload
    def breakdown(
        self, colours: int | None = None, *, by: Literal["symmetry"], **options: Unpack[Options]
    ) -> list[SymmetryType]: ...

    def breakdown(
        self, colours: int | None = None, *, by: str | None = None, **options: Unpack[Options]
    ) -> Breakdown | list[SymmetryType]:
        """The number of orbits of each kind, in rising order.

        The keys are total weights if `weights` is given, numbers of ones if there are two
        colours, and otherwise contents: tuples of the cells of every colour. With `by="size"`
        they are the sizes of the orbits, and `by="symmetry"` lists the classes of stabilisers.

        >>> Group("C4").breakdown()
        {0: 1, 1: 1, 2: 2, 3: 1, 4: 1}
        >>> Group("C4").breakdown(by="size")
        {1: 2, 2: 1, 4: 3}
        """
        native, degree = self._space(colours, options).native, self.degree
        if by == "symmetry":
            return [SymmetryType(*row) for row in native.by_symmetry()]
        if by == "size":
            return Breakdown(native.by_size(), self.name, by)
        if by is not None:
            raise ValueError(f"by must be 'size' or 'symmetry', not {by!r}")
        rows, colours = native.breakdown(), native.colours()
        if (by_weight := options.get("weights") is not None) or colours == 2:
            heading = "weight" if by_weight else "ones"
            return Breakdown(((key, orbits) for (key,), orbits in rows), self.name, heading)
        contents = (((degree - sum(key), *key)[:colours], orbits) for key, orbits in rows)
        return Breakdown(contents, self.name, "content")

    def orbits(
        self,
        colours: int | None = None,
        *,
        sizes: bool = False,
        sorted: bool = False,
        shard: tuple[int, int] = (1, 1),
        **options: Unpack[Options],
    ) -> Orbits:
        """The least array of each orbit, lazily; with `sizes`, (array, size) pairs.

        `sorted` orders by content and then by value. `shard=(i, n)` keeps the i-th of n parts,
        counting from 1.

        >>> [array.tolist() for array in Group("C4").orbits(ones=2)]
        [[0, 0, 1, 1], [0, 1, 0, 1]]
        """
        part, parts = (whole("shard", number) for number in shard)
        narrowing = (bool(sorted), (part, parts))
        return Orbits(self._space(colours, options), sizes, narrowing)

    def canon(
        self,
        array: ArrayLike | str,
        colours: int | None = None,
        *,
        sizes: bool = False,
        **options: Unpack[Options],
    ) -> Any:
        """The least equivalent array; with `sizes`, that and the size of the orbit.

        Text gives text of the same form, such as letters or graph6. A stack gives a stack.

        >>> Group("D3xD3").canon("110/000/000", sizes=True)
        ('000/000/011', 9)
        """
        space = self._space(colours, options)
        if isinstance(array, str):
            least, size = space.native.canon_text(array)
            return (least, size) if sizes else least
        stack, single = space.stack(array)
        arrays, orbit_sizes = space.unpack(space.native.canon(stack.tobytes(), len(stack)))
        if not single:
            return (arrays, orbit_sizes) if sizes else arrays
        return (arrays[0], int(orbit_sizes[0])) if sizes else arrays[0]

    def stabiliser(
        self, array: ArrayLike | str, colours: int | None = None, **options: Unpack[Options]
    ) -> Group:
        """The symmetries that fix an array. Colours that move are points after the cells.

        >>> Group("D4").stabiliser("0101").order
        4
        """
        space = self._space(colours, options)
        degree, generators = space.native.stabiliser(space.single(array))
        return Group(generators, degree=degree)

    def symmetry_between(
        self,
        start: ArrayLike | str,
        end: ArrayLike | str,
        colours: int | None = None,
        **options: Unpack[Options],
    ) -> tuple[list[int], list[int]] | None:
        """Images (g, h) with `end.flat[g[p]] == h[start.flat[p]]`, or None if there are none."""
        space = self._space(colours, options)
        return space.native.symmetry_between(space.single(start), space.single(end))

    def sample(
        self,
        number: int = 1,
        colours: int | None = None,
        *,
        seed: int | None = None,
        sizes: bool = False,
        **options: Unpack[Options],
    ) -> Sheet:
        """The least arrays of independent, exactly uniform orbits; with `sizes`, pairs."""
        space = self._space(colours, options)
        seed = int.from_bytes(os.urandom(8)) if seed is None else whole("seed", seed)
        arrays, orbit_sizes = space.unpack(space.native.sample(whole("number", number), seed))
        return Sheet(
            zip(arrays, orbit_sizes.tolist(), strict=True) if sizes else arrays, space, sizes
        )

    def sheet(self, arrays: Any, colours: int | None = None, **options: Unpack[Options]) -> Sheet:
        """Any arrays, as a list that a notebook shows as a picture."""
        space = self._space(colours, options)
        return Sheet((space.stack(array)[0].reshape(self.shape) for array in arrays), space, False)

    def lumping(self, colours: int | None = None, **options: Unpack[Options]) -> Lumping:
        """The orbits, numbered so that a transition rule can be lumped to them."""
        return Lumping(self._space(colours, options))


def _is_symbol(value: Any) -> bool:
    return (
        value.isidentifier()
        if isinstance(value, str)
        else hasattr(value, "as_dummy") and value.is_Symbol
    )
