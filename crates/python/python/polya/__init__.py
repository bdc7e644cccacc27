"""Count, list and sample colourings up to symmetry, exactly.

>>> import polya
>>> polya.Group("D8xD8").count()
72057630729710704

Crystals are in `polya.crystal`, and Dask in `polya.cluster`.
"""

from polya._breakdown import Breakdown, SymmetryType
from polya._group import Group
from polya._index import CycleIndex
from polya._lumping import Lumping
from polya._native import VERSION as __version__
from polya._options import Options
from polya._orbits import Orbits, Sheet

__all__ = [
    "Breakdown",
    "CycleIndex",
    "Group",
    "Lumping",
    "Options",
    "Orbits",
    "Sheet",
    "SymmetryType",
    "__version__",
]
