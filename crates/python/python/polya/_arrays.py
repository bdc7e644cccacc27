"""Arrays on their way between NumPy and the native module.

NumPy is imported only when it is needed, so that the command and plain counts start quickly.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from polya import _native

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    Array: TypeAlias = NDArray[Any]


@dataclass(frozen=True)
class Space:
    """The arrays of one shape and one set of colours."""

    native: _native.Colourings
    shape: tuple[int, ...]

    def unpack(
        self, packed: tuple[bytearray, bytearray, list[tuple[int, int]]]
    ) -> tuple[Array, Array]:
        """A stack of arrays, and the sizes of their orbits: Python's integers if one is large."""
        import numpy as np

        sizes = np.frombuffer(packed[1], "<i8")
        if packed[2]:
            sizes = sizes.astype(object)
            for place, size in packed[2]:
                sizes[place] = size
        wide = len(packed[0]) > len(sizes) * math.prod(self.shape)
        arrays = np.frombuffer(packed[0], "<u2" if wide else "u1").reshape(len(sizes), *self.shape)
        return arrays.astype("u1" if self.native.colours() <= 256 else "u2", copy=False), sizes

    def stack(self, given: ArrayLike | str) -> tuple[Array, bool]:
        """One array or several as a stack of flat arrays, and whether it was one."""
        import numpy as np

        arrays = np.asarray(self.native.read(given) if isinstance(given, str) else given)
        cells = math.prod(self.shape)
        forms = (self.shape, (cells,))
        single = arrays.shape in forms
        if not single and arrays.shape[1:] not in forms:
            raise ValueError(f"expected an array of shape {self.shape}, found {arrays.shape}")
        if arrays.dtype.kind not in "biuf" or (arrays.dtype.kind == "f" and (arrays % 1).any()):
            raise ValueError("colours must be whole numbers")
        colours = self.native.colours()
        for colour in (arrays.min(), arrays.max()) if arrays.size else ():
            if not 0 <= int(colour) < colours:
                raise ValueError(
                    f"colour {colour} is past the {colours} colours, which count from 0"
                )
        return arrays.astype("<u2").reshape(1 if single else len(arrays), cells), single

    def single(self, given: ArrayLike | str) -> list[int]:
        """The cells of one array."""
        stack, single = self.stack(given)
        if not single:
            raise ValueError(f"expected one array of shape {self.shape}, found {len(stack)}")
        return [int(colour) for colour in stack[0]]

    def picture(self, arrays: ArrayLike, sizes: bool) -> str:
        """A contact sheet in SVG."""
        stack, _ = self.stack(arrays)
        return self.native.picture(stack.tobytes(), len(stack), sizes)
