"""The distinct ways to substitute atoms in a crystal.

It needs the extra `polya-orbits[crystal]`.
"""

from polya.crystal._supercell import VACANCY, Composition, Supercell

__all__ = ["VACANCY", "Composition", "Supercell"]
