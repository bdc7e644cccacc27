"""Elements with their charges."""

from __future__ import annotations

import re
from dataclasses import dataclass
from fractions import Fraction

from ase.data import chemical_symbols

VACANCY = "Vac"
"""The species that leaves a site empty."""

_ELEMENTS = {symbol.lower(): symbol for symbol in chemical_symbols[1:]} | {"d": "H"}
_NUMBER = r"(\d+\.?\d*)?"
_SPECIES = re.compile(rf"([A-Za-z]+)(?:{_NUMBER}([+-])|([+-]){_NUMBER}|(0))?")


@dataclass(frozen=True)
class Species:
    element: str
    charge: Fraction | None = None

    def __str__(self) -> str:
        if self.charge is None or self.element == VACANCY:
            return self.element
        return f"{self.element}{float(abs(self.charge)):g}{'-' if self.charge < 0 else '+'}"


EMPTY = Species(VACANCY, Fraction(0))


def read_species(text: str) -> Species:
    """From text such as `Fe`, `Fe3+`, `Fe+3`, `O-` or `Vac`."""
    found = _SPECIES.fullmatch(text.strip())
    if found and found[0].lower() == VACANCY.lower():
        return EMPTY
    if not found or found[1].lower() not in _ELEMENTS:
        raise ValueError(f"{text!r} is neither an element, as in Fe or Fe3+, nor {VACANCY}")
    element, before, last, first, after, zero = found.groups()
    charge = Fraction((last or first) + (before or after or "1")) if last or first else zero and 0
    return Species(_ELEMENTS[element.lower()], None if charge is None else Fraction(charge))


def species_of_label(label: str) -> tuple[Species, bool]:
    """The element that a label such as `AlT2` starts with, and whether that is a guess."""
    letters = re.split("[^A-Za-z]", label)[0]
    if letters.lower() == "wat":
        return Species("O"), True
    one, two = _ELEMENTS.get(letters[:1].lower()), _ELEMENTS.get(letters[:2].lower())
    element = two if two and (letters[1:2].islower() or len(letters) < 3 or not one) else one
    if element is None:
        raise ValueError(f"the label {label!r} starts with no element")
    if label[-1] in "+-" and (found := _SPECIES.fullmatch(label)) and found[1] == element:
        return read_species(label), False
    is_plain = letters.startswith(element) and not letters[len(element) :][:1].islower()
    return Species(element), bool(one and not is_plain)
