"""Hard squares on the n x n torus under p4m, by Burnside's lemma with merged states."""

import itertools
import sys
import time
from collections import Counter

n = int(sys.argv[1])
start = time.perf_counter_ns()
cells = list(itertools.product(range(n), repeat=2))


def symmetry(flip: int, a: int, b: int, down: int, across: int) -> tuple[int, ...]:
    turned = ((c, r) if flip else (r, c) for r, c in cells)
    return tuple((a * r + down) % n * n + (b * c + across) % n for r, c in turned)


def fixed(g: tuple[int, ...]) -> int:
    cycle = [-1] * len(g)
    for first in range(len(g)):
        cell = first
        while cycle[cell] < 0:
            cycle[cell], cell = first, g[cell]
    # For each cycle, its later neighbours as bits. A state holds the cycles that must be empty.
    later = dict.fromkeys(cycle, 0)
    for r, c in cells:
        for other in ((r + 1) % n * n + c, r * n + (c + 1) % n):
            a, b = sorted((cycle[r * n + c], cycle[other]))
            later[a] |= 1 << b
    states = {0: 1}
    for own, blocked in later.items():
        bit, merged = 1 << own, Counter[int]()
        for state, ways in states.items():
            merged[state & ~bit] += ways
            if not (state | blocked) & bit:
                merged[state | blocked] += ways
        states = merged
    return sum(states.values())


signs = (1, -1)
unseen = set(itertools.starmap(symmetry, itertools.product((0, 1), signs, signs, *[range(n)] * 2)))
generators = [symmetry(0, 1, 1, 1, 0), symmetry(1, 1, 1, 0, 0), symmetry(0, -1, 1, 0, 0)]
inverses = [sorted(range(n * n), key=g.__getitem__) for g in generators]
order, total = len(unseen), 0
while unseen:
    conjugates = [unseen.pop()]
    for g in conjugates:
        for h, back in zip(generators, inverses, strict=True):
            if (conjugate := tuple(h[g[cell]] for cell in back)) in unseen:
                unseen.remove(conjugate)
                conjugates.append(conjugate)
    total += len(conjugates) * fixed(conjugates[0])
print(total // order)
print("nanoseconds", time.perf_counter_ns() - start, file=sys.stderr)
