"""The crystals of the benchmark, written as CIFs. Their coordinates are rounded."""

from pathlib import Path

# The space group, the lengths a and c, and each site's label, position and occupancy.
STRUCTURES = {
    "fcc": ("F m -3 m", 4, 4, ["Cu1 0 0 0 0.5", "Au1 0 0 0 0.5"]),
    "PbSnTe": ("F m -3 m", 6.4, 6.4, ["Pb1 0 0 0 0.75", "Sn1 0 0 0 0.25", "Te1 0.5 0.5 0.5 1"]),
    "gehlenite": (
        "P -4 21 m",
        7.7,
        5.1,
        [
            "Ca1 0.34 0.16 0.51 1",
            "Al1 0 0 0 1",
            "Al2 0.14 0.36 0.95 0.5",
            "Si2 0.14 0.36 0.95 0.5",
            "O1 0.5 0 0.19 1",
            "O2 0.14 0.36 0.28 1",
            "O3 0.09 0.17 0.8 1",
        ],
    ),
}


def cif(name: str, folder: Path) -> str:
    group, a, c, sites = STRUCTURES[name]
    lengths = [
        f"_cell_length_{axis} {length}" for axis, length in zip("abc", (a, a, c), strict=True)
    ]
    angles = [f"_cell_angle_{angle} 90" for angle in ("alpha", "beta", "gamma")]
    columns = [
        f"_atom_site_{tag}" for tag in ("label", "fract_x", "fract_y", "fract_z", "occupancy")
    ]
    lines = [f"data_{name}", f"_symmetry_space_group_name_H-M '{group}'", *lengths, *angles]
    path = folder / f"{name}.cif"
    path.write_text("\n".join([*lines, "loop_", *columns, *sites, ""]))
    return str(path)
