"""The atoms of one cell as a file gives them, and which of them are close."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, field

import numpy as np

from polya.crystal._species import Species
from polya.crystal._symmetry import Floats, Integers

SAME_PLACE = 0.05
"""Positions within so many ångströms are one. It covers a third that is written as 0.333."""


@dataclass(frozen=True)
class Entry:
    """A species on all the positions of one label."""

    label: str | None
    species: Species
    occupancy: float
    positions: Floats
    """Fractions of the cell's vectors."""


@dataclass
class Cell:
    lattice: Floats
    entries: list[Entry]
    declared: int = 1
    """The number of the space group that the file states."""
    notes: list[str] = field(default_factory=list)


def images_within(lattice: Floats, reach: float) -> Integers:
    """The shifts that can bring two points of a cell within reach of each other."""
    extents = np.ceil(reach * np.linalg.norm(np.linalg.inv(lattice), axis=0)).astype(int)
    return np.array([*itertools.product(*(range(-n, n + 1) for n in extents))])


def close_pairs(
    lattice: Floats, positions: Floats, reach: float
) -> tuple[Integers, Integers, Integers, Floats]:
    """Each point, each other one that is closer than `reach`, the latter's shift, and how close."""
    whole = np.floor(positions).astype(np.int64)
    points, found = (positions - whole) @ lattice, []
    # Only a slab along the first axis can be near.
    order = points[:, 0].argsort()
    for shift in images_within(lattice, reach):
        moved = points[order] + shift @ lattice
        starts, ends = (moved[:, 0].searchsorted(points[:, 0] + end) for end in (-reach, reach))
        for block in np.array_split(np.arange(len(points)), (ends - starts).sum() // 10**6 + 1):
            lengths = (ends - starts)[block]
            own = block.repeat(lengths)
            places = np.arange(len(own)) + (ends[block] - lengths.cumsum()).repeat(lengths)
            distances = np.linalg.norm(moved[places] - points[own], axis=1)
            near = (distances < reach) & (shift.any() | (order[places] != own))
            own, other = own[near], order[places[near]]
            found.append((own, other, shift + whole[own] - whole[other], distances[near]))
    own, other, shifts, distances = map(np.concatenate, zip(*found, strict=True))
    return own, other, shifts, distances


def clusters(lattice: Floats, positions: Floats, reach: float) -> tuple[Integers, Floats]:
    """The cluster of each position, numbered as they first occur, and each cluster's centre."""
    near: list[list[tuple[int, Integers]]] = [[] for _ in positions]
    for own, other, shift, _ in zip(*close_pairs(lattice, positions, reach), strict=True):
        near[own].append((other, shift))
    numbers, centres = np.full(len(positions), -1), list[Floats]()
    for first in range(len(positions)):
        if numbers[first] >= 0:
            continue
        shifts, members = {first: np.zeros(3, np.int64)}, [first]
        # The list grows as it is read.
        for member in members:
            for other, shift in near[member]:
                if other not in shifts:
                    shifts[other] = shifts[member] + shift
                    members.append(other)
                elif (shifts[other] != shifts[member] + shift).any():
                    raise ValueError(
                        f"steps of under {reach:g} Å join positions across the whole cell"
                    )
        numbers[members] = len(centres)
        centres.append(np.mean([positions[member] + shifts[member] for member in members], axis=0))
    return numbers, np.array(centres) % 1
