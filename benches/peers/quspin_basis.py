"""The states of 5 x 6 spins at half filling in one sector, with QuSpin."""

import sys
import time

import numpy as np
from quspin.basis import spin_basis_general

sites = np.arange(30).reshape(5, 6)
start = time.perf_counter_ns()
basis = spin_basis_general(
    30,
    Nup=15,
    down=(np.roll(sites, -1, 0).ravel(), 0),
    across=(np.roll(sites, -1, 1).ravel(), 3),
    flip=(-(sites.ravel() + 1), 1),
)
print(basis.Ns)
print("nanoseconds", time.perf_counter_ns() - start, file=sys.stderr)
