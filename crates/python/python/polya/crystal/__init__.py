"""The distinct ways to order a disordered crystal, or to substitute atoms in one.

It needs the extra `polya-orbits[crystal]`.
"""

from polya.crystal._crystal import Crystal
from polya.crystal._species import VACANCY
from polya.crystal._structures import Structure, Structures
from polya.crystal._supercell import Composition, Supercell

__all__ = ["VACANCY", "Composition", "Crystal", "Structure", "Structures", "Supercell"]
