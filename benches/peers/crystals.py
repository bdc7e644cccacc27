"""The structures of a CIF: in one supercell with SHRY, or up to an index with dsenum."""

import contextlib
import sys
import time

from dsenum import StructureEnumerator
from pymatgen.core import Structure
from shry.core import Substitutor

peer, path, size = sys.argv[1], sys.argv[2], int(sys.argv[3])
structure = Structure.from_file(path, primitive=peer == "dsenum")
start = time.perf_counter_ns()
if peer == "shry":
    with contextlib.redirect_stdout(sys.stderr):
        count = sum(1 for _ in Substitutor(structure * size).weights())
    print(count)
else:
    options = {"color_exchange": False, "remove_incomplete": False, "verbose": False}
    indices = (StructureEnumerator(structure, n, 2, **options) for n in range(1, size + 1))
    print(sum(len(index.generate(output="poscar")) for index in indices))
print("nanoseconds", time.perf_counter_ns() - start, file=sys.stderr)
