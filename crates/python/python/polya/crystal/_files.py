"""Files that appear whole or not at all, and never in the place of another."""

from __future__ import annotations

import contextlib
import io
import itertools
import os
import warnings
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import BinaryIO

import ase.io
from ase import Atoms

_MANY = 1_000_000
_DISK_BLOCK = 4096


@contextlib.contextmanager
def _whole(path: Path) -> Iterator[BinaryIO]:
    """A file under a hidden name, which gets its own once it is complete."""
    part = path.with_name(f".{path.name}.{os.getpid()}.part")
    try:
        with part.open("wb") as file:
            yield file
        if os.path.lexists(path):
            raise FileExistsError(f"{path} has appeared, and is not overwritten")
        part.rename(path)
    finally:
        part.unlink(missing_ok=True)


class Destination:
    def __init__(self, out: str | os.PathLike[str], format: str | None) -> None:
        self._path, format = Path(out), format and format.lower().replace("poscar", "vasp")
        is_single = self._path.suffix.lower() in (".extxyz", ".xyz")
        self._format = format or ("extxyz" if is_single else "cif")
        if self._format not in ("cif", "vasp", "extxyz"):
            raise ValueError(f"`format` must be cif, vasp or extxyz, not {format!r}")
        if is_single != (self._format == "extxyz"):
            raise ValueError(
                "extxyz is one file whose name ends in .extxyz, and cif and vasp fill a folder"
            )
        is_empty_folder = not is_single and self._path.is_dir() and not any(self._path.iterdir())
        if os.path.lexists(self._path) and not is_empty_folder:
            raise ValueError(
                f"{self._path} exists, and nothing is overwritten; name a new one for `out`"
            )

    def _text(self, atoms: Atoms) -> bytes:
        buffer = io.BytesIO() if self._format == "cif" else io.StringIO()
        ase.io.write(
            buffer, atoms, self._format, **({"direct": True} if self._format == "vasp" else {})
        )
        text = buffer.getvalue()
        return text.encode() if isinstance(text, str) else text

    def write(
        self, header: str, items: Iterator[tuple[Atoms, str]], expected: int, yes: bool
    ) -> int:
        """Each item is a structure, and its row of the index without the file's name."""
        # Whatever is wrong with the job shows before anything is written.
        first = [*itertools.islice(items, 2)]
        if expected >= _MANY and first and not yes:
            size, unit = (
                max(len(self._text(atoms)) for atoms, _ in first if len(atoms)),
                "structures",
            )
            if self._format != "extxyz":
                size, unit = -(-size // _DISK_BLOCK) * _DISK_BLOCK, "files"
            raise ValueError(
                f"this would write {expected} {unit}, of about "
                f"{Decimal(expected * size) / 10**9:.3g} GB; "
                "take the `lowest` in energy, or a few with sample; or go on with `yes`"
            )
        items, written = itertools.chain(first, items), 0
        if self._format == "extxyz":
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with _whole(self._path) as file:
                return sum(file.write(self._text(atoms)) > 0 for atoms, _ in items)
        self._path.mkdir(parents=True, exist_ok=True)
        # With no buffer each row is one write, so a row is never cut short.
        with (self._path / "index.csv").open("xb", buffering=0) as index:
            index.write(header.encode())
            for written, (atoms, row) in enumerate(items, 1):
                name = f"{written:0{len(str(expected))}}.{self._format}" if len(atoms) else ""
                if name:
                    with _whole(self._path / name) as file:
                        file.write(self._text(atoms))
                else:
                    warnings.warn("a structure with no atoms has a row but no file", stacklevel=3)
                index.write((name + row).encode())
        return written
