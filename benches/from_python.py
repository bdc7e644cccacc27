"""The jobs that are timed through the Python package, imports left out."""

import argparse
import sys
import time

import numpy as np

import polya

parser = argparse.ArgumentParser()
parser.add_argument("job", choices=["sizes", "batches", "lowest", "arrays"])
parser.add_argument("group")
parser.add_argument("--threads", type=int)
given = parser.parse_args()
# Importing NumPy leaves its BLAS threads spinning for a moment, which would take a core.
time.sleep(0.3)

if given.job == "sizes":
    images = np.loadtxt(given.group, dtype=int)
    start = time.perf_counter_ns()
    orbits = polya.Group(images).orbits(ones=6, sizes=True, threads=given.threads)
    print(sorted(size for _, size in orbits))
elif given.job != "batches":
    import scipy.special  # noqa: F401

    from polya.crystal import Crystal

    charges = {"Ca": 2, "Al": 3, "Si": 4, "O": -2}
    start = time.perf_counter_ns()
    crystal = Crystal(given.group, cell="2x2x2", charge=charges, threads=given.threads)
    if given.job == "lowest":
        print([structure.energy for structure in crystal.structures(lowest=10)])
    else:
        group, options = next(crystal._supercells()).problem
        print(sum(len(arrays) for arrays, _ in group.orbits(**options).batches()))
else:
    start = time.perf_counter_ns()
    orbits = polya.Group(given.group).orbits(threads=given.threads)
    print(sum(len(arrays) for arrays, _ in orbits.batches()))
print("nanoseconds", time.perf_counter_ns() - start, file=sys.stderr)
