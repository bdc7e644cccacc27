"""CIFs, with their labels, occupancies and charges."""

from __future__ import annotations

import codecs
import math
import re
from collections import Counter
from fractions import Fraction
from typing import Any

import gemmi
import numpy as np

from polya.crystal._positions import SAME_PLACE, Cell, Entry, close_pairs, clusters
from polya.crystal._species import Species, read_species, species_of_label
from polya.crystal._symmetry import Floats

_NAMES = ("_space_group_name_H-M_alt", "_symmetry_space_group_name_H-M")
_HALL = ("_space_group_name_Hall", "_symmetry_space_group_name_Hall")
_NUMBERS = ("_space_group_IT_number", "_symmetry_Int_Tables_number")
_OPERATIONS = (
    "_space_group_symop_operation_xyz",
    "_space_group_symop.operation_xyz",
    "_symmetry_equiv_pos_as_xyz",
)


def decoded(data: bytes) -> str:
    """The text of a file in UTF-8 or UTF-16, with plain line ends. Other bytes are replaced."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = data.decode("utf-16", "replace")
    elif 0 in data[:2]:
        text = data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    else:
        text = data.decode("utf-8-sig", "replace")
    return re.sub("\r\n?", "\n", text).replace("\xa0", " ").rstrip("\x1a") + "\n"


def read_cif(text: str, block_name: str | None) -> Cell:
    notes: list[str] = []
    block = _block(text, block_name, notes)
    sizes = [
        _number(_value(block, f"_cell_length_{axis}"), f"_cell_length_{axis}") for axis in "abc"
    ]
    for tag in ("_cell_angle_alpha", "_cell_angle_beta", "_cell_angle_gamma"):
        # The dictionary's default.
        sizes.append(_number(_value(block, tag) or "90", tag))
    if min(sizes) <= 0 or max(sizes[3:]) >= 180 or not gemmi.UnitCell(*sizes).volume > 1e-3:
        raise ValueError("the cell's lengths and angles enclose no volume")
    lattice = np.array(gemmi.UnitCell(*sizes).orth.mat.tolist()).T
    sites = _sites(block, notes)
    settings, declared = _settings(block, sizes, notes)
    cells = {
        name: Cell(lattice, [_spread(site, operations, lattice) for site in sites], declared, notes)
        for name, operations in settings.items()
    }
    if len(cells) == 1:
        return cells.popitem()[1]
    best = min(cells, key=lambda name: _implausibility(cells[name], block))
    other = next(name for name in cells if name != best)
    notes.append(
        f"the file does not say which origin it uses; took '{best}', which fits its atoms best; "
        f"for the other, name the space group '{other}'"
    )
    return cells[best]


def _block(text: str, name: str | None, notes: list[str]) -> Any:
    start = re.search(r"(?im)^\s*data_", text)
    if not start:
        raise ValueError("found no line that starts with data_")
    title = text[: start.start()]
    if re.search(r"(?m)^\s*[^#\s]", title):
        notes.append("the text before the first data_ line is skipped")
    try:
        # The title's lines stay, so that an error has the right line number.
        document = gemmi.cif.read_string("\n" * title.count("\n") + text[start.start() :])
    except (RuntimeError, ValueError) as error:
        raise ValueError(re.sub(r"^\w+:(\d+)\S*", r"line \1:", str(error))) from None
    blocks = {block.name: block for block in document if block.find_values("_atom_site_fract_x")}
    if not blocks:
        raise ValueError("found no atoms: no data block has _atom_site_fract_x")
    if name is not None and name not in blocks:
        raise ValueError(f"there is no block {name!r} with atoms, only {', '.join(blocks)}")
    if name is None and len(blocks) > 1:
        notes.append(f"took the first of the structures {', '.join(blocks)}; `block` names another")
    return blocks[next(iter(blocks)) if name is None else name]


def _text(value: str) -> str:
    return str(gemmi.cif.as_string(value)).strip()


def _value(block: Any, *tags: str) -> str:
    """The first of these that is given, or an empty text."""
    return next(
        (text for tag in tags for value in block.find_values(tag) if (text := _text(value))), ""
    )


def _number(text: str, what: str) -> float:
    """An uncertainty, as in 0.3375(2), is dropped."""
    try:
        return float(Fraction(re.sub(r"\(\d*\)$", "", text)))
    except (ValueError, ArithmeticError):
        raise ValueError(
            f"{what} must be a number, not {text!r}" if text else f"{what} is missing"
        ) from None


def _sites(block: Any, notes: list[str]) -> list[Entry]:
    def column(tag: str) -> list[str]:
        return [_text(value) for value in block.find_values(tag)]

    tags = ("label", "type_symbol", "occupancy", "fract_x", "fract_y", "fract_z")
    columns = [
        column(f"_atom_site_{tag}") or [""] * len(column("_atom_site_fract_x")) for tag in tags
    ]
    if len(set(map(len, columns))) > 1:
        raise ValueError("the _atom_site_ columns differ in length")
    states = dict(
        zip(column("_atom_type_symbol"), column("_atom_type_oxidation_number"), strict=False)
    )
    sites = []
    for label, symbol, occupancy, *position in zip(*columns, strict=True):
        label = label or symbol
        try:
            species = read_species(symbol)
        except ValueError as error:
            if symbol and not re.fullmatch(r"[A-Z][a-z]?[\dA-Z_].*|Wat|O[hw]", symbol):
                raise ValueError(f"{label}: {error}") from None
            species, is_guess = species_of_label(symbol or label)
            notes.extend([f"took {label} for {species}"] if is_guess or symbol else [])
        state = next(filter(None, map(states.get, (symbol, label, species.element))), None)
        if species.charge is None and state:
            charge = _number(state, f"the oxidation number of {label}")
            species = Species(species.element, Fraction(str(charge)))
        place = np.array([[_number(x, f"a coordinate of {label}") for x in position]])
        sites.append(
            Entry(label, species, _number(occupancy or "1", f"the occupancy of {label}"), place)
        )
    return sites


def _settings(block: Any, sizes: list[float], notes: list[str]) -> tuple[dict[str, Any], int]:
    """The operations of each setting that the file may mean, and the number of its group."""
    name, number = _value(block, *_NAMES), _value(block, *_NUMBERS)
    # The ICSD ends a name with S for the first origin, and with Z for the second.
    name = re.sub(r"\s+([SZ])$", lambda found: ":1" if found[1] == "S" else ":2", name)
    named = (
        gemmi.find_spacegroup_by_name(name or number, sizes[3], sizes[5])
        if name or number
        else None
    )
    declared = named.number if named else int(number) if number.isdecimal() else 1
    triplets = next(filter(None, ([*block.find_values(tag)] for tag in _OPERATIONS)), [])
    try:
        if listed := [gemmi.Op(_text(triplet)) for triplet in triplets if _text(triplet)]:
            return {"": listed}, declared
        if hall := _value(block, *_HALL):
            return {"": [*gemmi.symops_from_hall(hall)]}, declared
    except (RuntimeError, ValueError) as error:
        raise ValueError(f"a symmetry operation cannot be read: {error}") from None
    if named is None and (name or number):
        raise ValueError(
            f"the space group {name or number!r} is unknown, and no operations are listed"
        )
    if named is None:
        notes.append("the file names no symmetry, so its atoms are taken as the whole cell")
        return {"": [gemmi.Op()]}, 1
    if (
        not name
        and len({group.hm for group in gemmi.spacegroup_table_itb() if group.number == declared})
        > 1
    ):
        notes.append(f"took space group {declared} in the setting '{named.hm}'")
    code = _value(block, "_space_group_IT_coordinate_system_code")[:1]
    origins = (
        "" if ":" in name or named.ext not in ("1", "2") else code if code in ("1", "2") else "12"
    )
    groups = [gemmi.SpaceGroup(f"{named.hm}:{origin}") for origin in origins] or [named]
    return {group.xhm(): [*group.operations()] for group in groups}, declared


def _spread(site: Entry, operations: list[Any], lattice: Floats) -> Entry:
    images = (
        np.array([operation.apply_to_xyz(site.positions[0].tolist()) for operation in operations])
        % 1
    )
    # Most images of a special position coincide.
    firsts = np.unique((images * 1e6).round() % 1e6, axis=0, return_index=True)[1]
    positions = images[np.sort(firsts)]
    if len(positions) > 1:
        positions = clusters(lattice, positions, SAME_PLACE)[1]
    return Entry(site.label, site.species, site.occupancy, positions)


def _implausibility(cell: Cell, block: Any) -> tuple[bool, bool, bool, int, float]:
    """Whether the multiplicities or the formula disagree, or atoms overlap; then how crowded."""
    stated = [_text(value) for value in block.find_values("_atom_site_symmetry_multiplicity")]
    counts = [len(entry.positions) for entry in cell.entries]
    atoms: Counter[str] = Counter()
    for entry in cell.entries:
        atoms.update({entry.species.element: entry.occupancy * len(entry.positions)})
    formula = re.findall(r"([A-Z][a-z]?)(\d*\.?\d+)?", _value(block, "_chemical_formula_sum"))
    ratios = [
        atoms[element] / float(amount or 1) for element, amount in formula if float(amount or 1)
    ]
    positions = clusters(
        cell.lattice, np.concatenate([e.positions for e in cell.entries]), SAME_PLACE
    )[1]
    closest = close_pairs(cell.lattice, positions, 3.0)[3].min(initial=math.inf)
    disagrees = bool(ratios) and max(ratios) > 1.05 * min(ratios)
    return (
        bool(stated) and stated != [*map(str, counts)],
        disagrees,
        closest < 0.8,
        sum(counts),
        -closest,
    )
