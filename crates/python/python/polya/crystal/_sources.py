"""The ways to give a structure: a file, ASE's atoms, or pymatgen's structure."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

import numpy as np
from ase import Atoms

from polya.crystal._positions import Cell, Entry
from polya.crystal._species import Species, read_species

_FILE_BYTES = 64 << 20


def read_cell(source: Any, block: str | None) -> Cell:
    if isinstance(source, str | os.PathLike):
        try:
            return _from_file(Path(source), block)
        except ValueError as error:
            raise ValueError(f"{os.fspath(source)}: {error}") from None
    if block is not None:
        raise ValueError("`block` applies to a CIF")
    if isinstance(source, Atoms):
        return _from_atoms(source)
    if hasattr(source, "lattice") and hasattr(source, "sites"):
        return _from_pymatgen(source)
    raise TypeError("expected a path, ASE's Atoms or pymatgen's Structure")


def _from_file(path: Path, block: str | None) -> Cell:
    from polya.crystal._cif import decoded, read_cif

    try:
        with path.open("rb") as file:
            data = file.read(_FILE_BYTES + 1)
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError) as error:
        raise ValueError(f"cannot read it: {error.strerror}") from None
    if len(data) > _FILE_BYTES:
        raise ValueError(f"it is past the limit of {_FILE_BYTES} bytes")
    text = decoded(data)
    if path.suffix.lower() == ".cif" or re.search(r"(?m)^\s*_cell_length_a\b", text):
        return read_cif(text, block)
    if block is not None:
        raise ValueError("`block` applies to a CIF")
    import ase.io

    try:
        kind = ase.io.formats.filetype(str(path), read=True)
        is_text = kind in ("vasp", "extxyz") and path.suffix not in (".gz", ".bz2", ".xz")
        frames = ase.io.read(io.StringIO(text.rstrip() + "\n") if is_text else path, ":", kind)
        cell = frames[-1]
    # ASE's many readers raise errors of every kind.
    except Exception as error:
        raise ValueError(
            f"it is no CIF, and ASE cannot read it ({type(error).__name__}: {error})"
        ) from None
    read = _from_atoms(cell)
    read.notes.extend([f"took the last of the {len(frames)} structures"] * (len(frames) > 1))
    return read


def ignored(atoms: Atoms) -> Iterator[str]:
    """What ASE's atoms say that a count takes no account of."""
    if not atoms.pbc.all():
        yield "pbc is ignored: the count is for a crystal that repeats along all three vectors"
    if atoms.get_initial_magnetic_moments().any():
        yield "magnetic moments are ignored, though they may lower the symmetry"
    if atoms.constraints:
        yield "constraints are ignored: a fixed atom counts as alike to a free one"


def _charge(value: Any) -> Fraction | None:
    return None if value is None else Fraction(float(value)).limit_denominator(1000)


def _from_atoms(atoms: Atoms) -> Cell:
    if atoms.cell.rank < 3:
        raise ValueError("the structure needs a cell with three lattice vectors")
    charges, mixtures = atoms.get_initial_charges(), atoms.info.get("occupancy", {})
    kinds = atoms.arrays.get("spacegroup_kinds", atoms.get_tags())
    shares = atoms.arrays.get("occupancy", np.ones(len(atoms)))
    entries = []
    for number, (symbol, position) in enumerate(
        zip(atoms.symbols, atoms.get_scaled_positions(), strict=True)
    ):
        mixture = mixtures.get(str(kinds[number]), {})
        # The table is stale if the atom has been replaced since it was read.
        for name, share in (mixture if symbol in mixture else {symbol: shares[number]}).items():
            charge = _charge(charges[number]) if charges.any() and name == symbol else None
            entries.append(
                Entry(
                    None, Species(read_species(name).element, charge), float(share), position[None]
                )
            )
    return Cell(
        atoms.cell[:], entries, getattr(atoms.info.get("spacegroup"), "no", 1), [*ignored(atoms)]
    )


def _from_pymatgen(structure: Any) -> Cell:
    entries, notes = [], []
    for site in structure.sites:
        label = getattr(site, "label", None)
        # With no label of its own, a site is called after its species.
        label = None if label == site.species_string else label
        for species, share in site.species.items():
            own = Species(
                read_species(species.symbol).element, _charge(getattr(species, "oxi_state", None))
            )
            entries.append(Entry(label, own, float(share), np.array([site.frac_coords])))
    if "magmom" in structure.site_properties or any(
        getattr(own, "spin", None) for own in structure.composition
    ):
        notes.append("magnetic moments are ignored, though they may lower the symmetry")
    if not all(structure.lattice.pbc):
        notes.append(
            "pbc is ignored: the count is for a crystal that repeats along all three vectors"
        )
    return Cell(np.array(structure.lattice.matrix), entries, notes=notes)
