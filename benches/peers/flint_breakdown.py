"""Puts 1 + t^l for each xl of a stored cycle index, with FLINT."""

import json
import sys
import time
from pathlib import Path

from flint import fmpz_poly

index = json.loads(Path(sys.argv[1]).read_text())
start = time.perf_counter_ns()
total = fmpz_poly()
for term in reversed(index["terms"]):
    product = fmpz_poly([int(term["elements"])])
    for length, count in term["cycles"]:
        # FLINT raises a binomial far faster before it is spread out.
        product *= (fmpz_poly([1, 1]) ** count).inflate(length)
    total += product
for ones, orbits in enumerate((total // int(index["order"])).coeffs()):
    print(ones, orbits)
sys.stdout.flush()
print("nanoseconds", time.perf_counter_ns() - start, file=sys.stderr)
