"""Markov chains and operators, shrunk to the orbits."""

from __future__ import annotations

import numbers
import warnings
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from polya._arrays import Array, Space

_ROWS_PER_CALL = 1024


class Lumping:
    """The orbits, numbered from 0 in the order of their listing. `Group.lumping` makes one."""

    def __init__(self, space: Space) -> None:
        self._space = space
        self._native = space.native.lumping()
        self._arrays, self._sizes = space.unpack(self._native.orbits())
        self._arrays.flags.writeable = self._sizes.flags.writeable = False

    @property
    def arrays(self) -> Array:
        """The least array of each orbit."""
        return self._arrays

    @property
    def sizes(self) -> Array:
        """The size of each orbit."""
        return self._sizes

    def __len__(self) -> int:
        return len(self._sizes)

    def number(self, array: ArrayLike | str) -> Any:
        """The number of an array's orbit; for a stack of arrays, an array of numbers."""
        import numpy as np

        stack, single = self._space.stack(array)
        found = self._native.numbers(stack.tobytes(), len(stack))
        return found[0] if single else np.array(found, dtype=np.int64)

    def matrix(self, rule: Callable[[Array], Iterable[tuple[ArrayLike, complex]]]) -> Any:
        """A SciPy CSR array: entry (i, j) is the weight from one array of orbit i into orbit j.

        `rule(array)` yields each next array with its weight. It gets a copy in signed integers,
        which it may change. It must respect the symmetry, which is not checked.
        """
        import numpy as np
        from scipy.sparse import csr_array, vstack

        blocks = []
        for first in range(0, len(self), _ROWS_PER_CALL):
            arrays = self._arrays[first : first + _ROWS_PER_CALL].astype(np.int64)
            steps = [
                (row, np.array(after), weight)
                for row, array in enumerate(arrays)
                for after, weight in rule(array)
            ]
            rows, afters, weights = zip(*steps, strict=True) if steps else ((), (), ())
            columns = np.reshape(self.number(np.array(afters)), -1) if steps else ()
            values = _summable(weights)
            blocks.append(csr_array((values, (rows, columns)), shape=(len(arrays), len(self))))
        return csr_array(vstack(blocks) if blocks else (0, 0))


def _summable(weights: tuple[Any, ...]) -> Array:
    """The weights in a type that SciPy holds, and in which their sums do not wrap round."""
    import numpy as np

    if weights and all(isinstance(weight, numbers.Integral | np.bool_) for weight in weights):
        whole = [int(weight) for weight in weights]
        if sum(map(abs, whole)) < 1 << 63:
            return np.array(whole, dtype=np.int64)
        warnings.warn("the weights may add up past 64 bits, so they are floats", stacklevel=3)
    values = np.array(weights)
    if values.dtype == object:
        return values.astype(complex if any(map(np.iscomplexobj, weights)) else float)
    return values.astype(np.promote_types(values.dtype, np.float64))
