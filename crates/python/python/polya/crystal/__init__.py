"""The distinct ways to order a disordered crystal, or to substitute atoms in one.

It needs the extra `polya-orbits[crystal]`.

>>> from ase.build import bulk
>>> Crystal(bulk("Cu", cubic=True), cell="2x2x2", site="Cu=Cu:28,Au:4").count()
71
"""

from polya.crystal._crystal import Crystal
from polya.crystal._species import VACANCY
from polya.crystal._structures import Structure, Structures
from polya.crystal._supercell import Composition, Supercell

__all__ = ["VACANCY", "Composition", "Crystal", "Structure", "Structures", "Supercell"]
