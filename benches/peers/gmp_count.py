"""Puts a number of colours into a stored cycle index, with GMP."""

import json
import sys
import time
from collections import Counter
from pathlib import Path

from gmpy2 import divexact, mpz

index, colours = json.loads(Path(sys.argv[1]).read_text()), mpz(sys.argv[2])
start = time.perf_counter_ns()
elements = Counter[int]()
for term in index["terms"]:
    elements[sum(count for _, count in term["cycles"])] += int(term["elements"])
total = sum(elements[cycles] * colours**cycles for cycles in sorted(elements))
print(divexact(total, mpz(index["order"])).digits(), flush=True)
print("nanoseconds", time.perf_counter_ns() - start, file=sys.stderr)
