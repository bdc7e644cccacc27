"""`Crystal` and `polya-crystal`, on CIFs that are written here."""

import csv
import io
import math
import subprocess
import sys
import warnings
from pathlib import Path
from types import SimpleNamespace

import ase.io
import numpy as np
import pytest
from ase.build import bulk

from polya.crystal import Crystal
from polya.crystal._command import run

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

OXIDE = Path(__file__).parents[3] / "docs/LiFeO2.cif"
SALT = "Pb1 0 0 0 0.5", "Sn1 0 0 0 0.5", "Te1 0.5 0.5 0.5 1"
ICE = "O1 0.3333 0.6667 0.062 1", "H1 0.3333 0.6667 0.197 0.5", "H2 0.451 0.902 0.018 0.5"


def cif(group, sites, a=6.4, c=None, gamma=90):
    sizes = zip(
        ("length_a", "length_b", "length_c", "angle_gamma"), (a, a, c or a, gamma), strict=True
    )
    columns = [
        f"_atom_site_{tag}" for tag in ("label", "fract_x", "fract_y", "fract_z", "occupancy")
    ]
    head = ["data_test", f"_symmetry_space_group_name_H-M '{group}'"]
    head += ["_cell_angle_alpha 90", "_cell_angle_beta 90"]
    return "\n".join(
        [*head, *(f"_cell_{tag} {size}" for tag, size in sizes), "loop_", *columns, *sites, ""]
    )


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "test.cif").write_bytes(text.encode(encoding))
        return str(tmp_path / "test.cif")

    return save


# Okhotnikov et al. 2016, table 2.
def test_occupancies_and_sites(saved):
    path = saved(cif("F m -3 m", SALT))
    assert Crystal(path, cell="2x2x2").count() == 404582
    for site in (
        "Sn1=Pb:24,Sn:8",
        "pb1=Pb,Sn:25%",
        {"Pb1": {"Pb": 0.75, "Sn": None}},
        "Pb=Pb:3/4,Vac:8",
    ):
        assert Crystal(path, cell=(2, 2, 2), site=site).count() == 8043
    assert Crystal(path, cell="2x2x2", site="Pb1=Pb,Sn:0..2").count() == 1 + 1 + 5


# Hart and Forcade 2008 and 2009.
def test_derivative_structures(saved):
    path = saved(cif("F m -3 m", SALT[:2]))
    assert [Crystal(path, index=n).count() for n in (1, 2, 4, 6, 8)] == [2, 2, 19, 80, 390]
    assert Crystal(path, index=8, swap=True, exactly=True).count() == 229
    assert len({(row.cell, row.sites) for row in Crystal(path, index="1..8").structures()}) == 631
    path = saved(
        cif("P 63/m m c", ["Ti1 0.3333 0.6667 0.25 0.5", "Zr1 0.3333 0.6667 0.25 0.5"], 3, 4.9, 120)
    )
    assert [Crystal(path, index=n).count() for n in (1, 2, 4, 6)] == [3, 10, 270, 4793]


def test_files_as_people_save_them(saved):
    text = cif("F m -3 m", SALT)
    for changed, encoding in [
        (text.replace("\n", "\r\n"), "utf-8-sig"),
        (text, "utf-16"),
        (text.replace("6.4", "6.400(2)").replace("F m -3 m", "Fm-3m").upper(), "utf-8"),
        ("data_global\n_journal_year 2000\n# \u00c5\n" + text, "latin-1"),
    ]:
        changed = changed.replace("PB", "Pb").replace("SN", "Sn").replace("TE1", "Te1")
        assert Crystal(saved(changed, encoding), cell="1x2x2").count() == 153
    corners = ("0 0 0", "0 .5 .5", ".5 0 .5", ".5 .5 0")
    sites = [f"{name}{n} {at} 0.5" for n, at in enumerate(corners) for name in ("Pb", "Sn")]
    assert Crystal(saved(cif("P 1", sites)), cell="1x2x2").count() == 153
    with pytest.warns(UserWarning, match="first of the structures"):
        Crystal(saved(text + text.replace("data_test", "data_other")))


def test_either_origin(saved):
    for at in ("0 0 0", "0.125 0.125 0.125"):
        with pytest.warns(UserWarning, match="which origin"):
            assert (
                "total: 70\n"
                in Crystal(saved(cif("F d -3 m", [f"Si1 {at} 0.5", f"Ge1 {at} 0.5"]))).info()
            )


def test_other_sources(tmp_path, saved):
    salt = bulk("NaCl", "rocksalt", a=5.64, cubic=True)
    ase.io.write(tmp_path / "POSCAR", salt)
    for source in (salt, tmp_path / "POSCAR"):
        assert Crystal(source, cell="2x2x2", site="Na=Na:28,K:4").count() == 71
    assert Crystal(ase.io.read(saved(cif("F m -3 m", SALT))), cell="1x2x2").count() == 153

    class Element(SimpleNamespace):
        __hash__ = object.__hash__

    mixture = {Element(symbol="Cu"): 0.5, Element(symbol="Au"): 0.5}
    site = SimpleNamespace(species=mixture, species_string="Cu, Au", frac_coords=[0, 0, 0])
    lattice = SimpleNamespace(matrix=bulk("Cu").cell[:], pbc=[True] * 3)
    like_pymatgen = SimpleNamespace(
        sites=[site], lattice=lattice, site_properties={}, composition=mixture
    )
    assert Crystal(like_pymatgen, index=4).count() == 19


def test_close_positions(saved):
    path = saved(cif("P 63/m m c", ICE, 4.5, 7.32, 120))
    with pytest.warns(UserWarning, match="too close to be both filled"):
        rows = list(Crystal(path).structures())
    assert (len(rows), sum(row.degeneracy for row in rows)) == (
        288,
        math.comb(4, 2) * math.comb(12, 6),
    )
    apart = [
        row
        for row in rows
        if np.sort(row.atoms.get_all_distances(mic=True), axis=1)[:, 1].min() > 0.9
    ]
    assert Crystal(path, min_distance=0.9).count() == len(apart) == 23
    path = saved(
        cif("P 4 m m", ["Pb1 0.02 0.02 0 0.25", "Zr1 .5 .5 .56 .5", "Ti1 .5 .5 .56 .5"], 4, 4.1)
    )
    with pytest.warns(UserWarning, match="merged 5 positions into 2"):
        assert Crystal(path, cell="4x2x2", merge=0.4).count() == 490


def test_madelung_s_constant():
    with pytest.warns(UserWarning, match="nothing to order"):
        salt = Crystal(bulk("NaCl", "rocksalt", a=6), cell="1x2x3", charge="Na=1,Cl=-1")
    assert next(iter(salt.structures())).energy * 3 / 6 / 14.399645 == pytest.approx(
        -1.747565, abs=1e-6
    )


@pytest.mark.parametrize("options", [{"cell": "1x2x2"}, {"index": "1..6", "site": "Li1=Li,Fe,Vac"}])
def test_the_lowest_are_the_least_of_all(options):
    warnings.filterwarnings("ignore", "the cell is charged")
    crystal = Crystal(OXIDE, **options)
    energies = sorted(row.energy for row in crystal.structures())
    assert [row.energy for row in crystal.structures(lowest=7)] == pytest.approx(energies[:7])
    drawn = [row.energy for row in crystal.sample(300, seed=1)]
    assert next(iter(crystal.sample(300, seed=1, lowest=1))).energy == pytest.approx(min(drawn))


def test_neutrality():
    neutral = Crystal(OXIDE, cell="1x1x2", site="Li1=Li,Fe,Vac", neutral=True)
    assert {row.formula for row in neutral.structures()} == {"Fe4Li4O8", "Fe5LiO8"}
    with pytest.warns(UserWarning, match="charged"):
        list(Crystal(OXIDE, site="Li1=Li:3,Fe:1").structures())


@pytest.mark.parametrize("kind", ["cif", "vasp"])
def test_files_read_back(tmp_path, kind):
    structures, out = Crystal(OXIDE, index="2..4", neutral=True).structures(), tmp_path / "out"
    written = structures.write(out, kind)
    rows = list(csv.DictReader(io.StringIO((out / "index.csv").read_text())))
    assert len(rows) == written == len(list(out.iterdir())) - 1 > 3
    structures.write(tmp_path / "all.extxyz")
    for row, structure, frame in zip(
        rows, structures, ase.io.read(tmp_path / "all.extxyz", ":"), strict=True
    ):
        assert (row["cell"], row["sites"]) == (structure.cell, structure.sites)
        for atoms in (ase.io.read(out / row["file"]), frame):
            assert atoms.cell.handedness == 1 and len(atoms.symbols.species()) == 3
            assert str(atoms.symbols) == str(structure.atoms.symbols)
            assert np.allclose(
                atoms.get_all_distances(mic=True),
                structure.atoms.get_all_distances(mic=True),
                atol=1e-4,
            )
    with pytest.raises(ValueError, match="nothing is overwritten"):
        structures.write(out, kind)


@pytest.mark.parametrize(
    ("change", "words", "cause"),
    [
        (("loop_", "loop_ 'open"), "", "line 9"),
        (("_cell_length_a", "_cell_other"), "", "_cell_length_a is missing"),
        (("Sn1", "Qq1"), "", "'Qq1' starts with no element"),
        (("0 0 0 0.5", "0 0 0 0.7"), "", "add up to 1.4"),
        (("0 0 0 0.5", "0 0 0 0.4"), "", "smallest repeats that fit are --cell 1x1x5"),
        (("F m -3 m", "Q 9"), "", "space group 'Q 9' is unknown"),
        ((), "--site Xe1=Pb", "no label 'Xe1'"),
        ((), "--site Pb1=Pb:1,Xx:3", "'Xx' is neither"),
        ((), "--site Pb1=Pb:3,Sn:3", "does not fit the 4 sites"),
        ((), "--lowest 1 --charge Pb=2", "charge of Sn, Te"),
        ((), "--cell 2x2", "three positive"),
        ((), "--cell 2x2x2 --index 4", "cannot be combined"),
        ((), "--cell 3x3x3", "--lowest"),
    ],
)
def test_bad_input_writes_nothing(saved, tmp_path, capsys, change, words, cause):
    path = saved(cif("F m -3 m", SALT).replace(*change or ("", "")))
    assert run(["list", path, "--out", str(tmp_path / "out"), *words.split()]) == 2
    printed = capsys.readouterr()
    assert cause in printed.err and printed.err.count("\n") == 1
    assert not printed.out and not (tmp_path / "out").exists()


def test_without_the_extra_the_command_says_what_to_install():
    script = (
        "import sys; sys.modules['gemmi'] = None; from polya.__main__ import crystal; crystal()"
    )
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert ended.returncode == 2 and "polya-orbits[crystal]" in ended.stderr
