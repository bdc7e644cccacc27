"""Cycle indices."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from polya import _native

# A notebook would stall on the LaTeX of a longer index.
_SHOWN_CHARACTERS = 20_000


class CycleIndex:
    """The mean over a group of x1^c1 x2^c2 ..., where cl counts an element's cycles of length l.

    `Group.cycle_index` and `CycleIndex.from_json` make one; `Group(index)` counts with it.
    """

    def __init__(self, native: _native.CycleIndex) -> None:
        self._native = native

    @classmethod
    def from_json(cls, text: str) -> CycleIndex:
        """Read and validate what `to_json` or `polya index --format json` wrote."""
        return cls(_native.CycleIndex(text))

    @property
    def degree(self) -> int:
        """The number of points."""
        return self._native.degree()

    @property
    def order(self) -> int:
        """The number of distinct permutations."""
        return self._native.order()

    @property
    def terms(self) -> dict[tuple[tuple[int, int], ...], Fraction]:
        """The coefficient of each cycle type, which is a tuple of (length, how many) pairs."""
        order = self.order
        return {tuple(cycles): Fraction(n, order) for cycles, n in self._native.terms()}

    def to_json(self) -> str:
        """The index in the stored format."""
        return self._native.to_json()

    def to_latex(self) -> str:
        """The index in LaTeX, for math mode."""
        return self._native.to_latex()

    def to_sympy(self) -> Any:
        """The index as a SymPy expression in the symbols x1, x2 and so on."""
        from sympy import Add, Mul, Rational, Symbol

        terms = (
            Mul(Rational(share), *(Symbol(f"x{length}") ** count for length, count in cycles))
            for cycles, share in self.terms.items()
        )
        return Add(*terms)

    def __str__(self) -> str:
        return self._native.to_text()

    def __repr__(self) -> str:
        return f"<CycleIndex {self}>"

    def _repr_latex_(self) -> str | None:
        latex = self.to_latex()
        return f"$\\displaystyle {latex}$" if len(latex) <= _SHOWN_CHARACTERS else None

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, CycleIndex) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.degree, self.order))

    def __reduce__(self) -> tuple[Any, ...]:
        return CycleIndex.from_json, (self.to_json(),)
