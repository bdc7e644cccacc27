"""A Heisenberg ring with as many spins up as down, one momentum sector at a time.

A sector's listing is its basis, and the sizes of the orbits are the squares of its norms.
"""

import itertools
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

import polya

State = tuple[int, ...]


def terms(state: State) -> Iterator[tuple[State, float]]:
    """What the sum of S_i . S_(i+1) makes of a state."""
    for site in range(len(state)):
        if state[site - 1] == state[site]:
            yield state, 0.25
        else:
            flipped = list(state)
            flipped[site - 1], flipped[site] = state[site], state[site - 1]
            yield from ((state, -0.25), (tuple(flipped), 0.5))


def block(sites: int, momentum: int) -> NDArray[np.complex128]:
    ring = polya.Group(f"C{sites}")
    orbits = ring.orbits(ones=sites // 2, sector=momentum, sizes=True)
    sizes = {tuple(array.tolist()): size for array, size in orbits}
    numbers = {state: number for number, state in enumerate(sizes)}
    matrix = np.zeros((len(sizes), len(sizes)), complex)
    for state, size in sizes.items():
        for after, weight in terms(state):
            least = tuple(ring.canon(after).tolist())
            if least in sizes and (symmetry := ring.symmetry_between(after, least)):
                phase = np.exp(2j * np.pi * momentum * symmetry[0][0] / sites)
                matrix[numbers[least], numbers[state]] += (
                    weight * phase * (size / sizes[least]) ** 0.5
                )
    return matrix


def full(sites: int) -> NDArray[np.float64]:
    states = [state for state in itertools.product((0, 1), repeat=sites) if 2 * sum(state) == sites]
    numbers = {state: number for number, state in enumerate(states)}
    matrix = np.zeros((len(states), len(states)))
    for state in states:
        for after, weight in terms(state):
            matrix[numbers[after], numbers[state]] += weight
    return matrix


if __name__ == "__main__":
    small, large = block(12, 0), full(12)
    ours, expected = np.linalg.eigvalsh(small)[0], np.linalg.eigvalsh(large)[0]
    print(f"{ours:.9f} from {len(small)} states, and {expected:.9f} from {len(large)}")
    assert np.isclose(ours, expected)
