"""The degeneracies of the configurations with six ones, with bsym."""

import sys
import time

import numpy as np
from bsym import ConfigurationSpace, SymmetryGroup, SymmetryOperation

# bsym wants every element. Listing them is not timed.
generators = np.loadtxt(sys.argv[1], dtype=int)
generators -= generators.min()
sites = generators.shape[1]
elements = {tuple(range(sites))}
newest = set(elements)
while newest:
    newest = {tuple(g[list(element)]) for element in newest for g in generators} - elements
    elements |= newest
operations = [SymmetryOperation.from_vector(list(e), count_from_zero=True) for e in elements]
space = ConfigurationSpace(list(range(sites)), SymmetryGroup(operations))

start = time.perf_counter_ns()
print(sorted(found.count for found in space.unique_configurations({1: 6, 0: sites - 6})))
print("nanoseconds", time.perf_counter_ns() - start, file=sys.stderr)
