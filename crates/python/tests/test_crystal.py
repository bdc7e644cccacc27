import math
from fractions import Fraction

import ase.io
import pytest
from ase import Atoms
from ase.build import bulk, molecule
from ase.constraints import FixAtoms
from ase.spacegroup import Spacegroup

from polya.crystal import Supercell

SALT = bulk("NaCl", "rocksalt", a=5.64, cubic=True)


# Okhotnikov et al. 2016, table 2.
@pytest.mark.parametrize(
    ("supercell", "share", "count"),
    [
        ((1, 1, 2), "1/2", 8),
        ((1, 1, 3), "1/4", 9),
        ((1, 1, 3), "1/2", 34),
        ((1, 2, 2), "1/2", 153),
        ((2, 2, 2), "1/16", 5),
        ((2, 2, 2), "1/8", 71),
        ((2, 2, 2), "1/4", 8043),
        ((2, 2, 2), "1/2", 404582),
    ],
)
def test_published_counts(supercell, share, count):
    assert Supercell(SALT, supercell, "Na").count({"K": Fraction(share)}) == count


@pytest.mark.parametrize("name", ["salt.cif", "POSCAR"])
def test_structures_from_and_to_a_file(tmp_path, name):
    ase.io.write(tmp_path / name, SALT)
    cell = Supercell(ase.io.read(tmp_path / name), (1, 2, 2), "Na")
    structures = list(cell.structures({"K": 0.5}))
    assert (cell.space_group, len(structures)) == ("Fm-3m (225)", 153)
    assert sum(degeneracy for _, degeneracy in structures) == math.comb(16, 8)
    ase.io.write(tmp_path / name, structures[7][0])
    assert ase.io.read(tmp_path / name).get_chemical_formula() == "Cl16K8Na8"


def test_pairs_of_substitutes_lie_at_distinct_distances():
    def distance(atoms):
        return round(atoms.get_distance(*atoms.symbols.search("K"), mic=True) ** 2 / 2.82**2)

    structures = Supercell(SALT, (2, 2, 2), "Na").structures({"K": 2})
    assert {distance(atoms): n for atoms, n in structures} == {2: 192, 4: 48, 6: 192, 8: 48, 12: 16}


def test_other_atoms_cut_the_symmetry():
    blende = bulk("ZnS", "zincblende", a=5.4, cubic=True)
    assert Supercell(blende, (2, 2, 2), "Zn").group.order == 768
    assert Supercell(blende, (2, 2, 2), ["Zn", "S"]).space_group == "Fd-3m (227)"


def test_a_matrix_supercell_vacancies_and_samples():
    conventional = [[-2, 2, 2], [2, -2, 2], [2, 2, -2]]
    cell = Supercell(bulk("NaCl", "rocksalt", a=5.64), conventional, "Na")
    assert cell.count({"K": 8}) == 8043
    drawn = cell.sample({"K": 3, "Vac": 2}, 3, seed=1)
    assert [atoms.get_chemical_formula() for atoms, _ in drawn] == ["Cl32K3Na27"] * 3
    assert drawn == cell.sample({"K": 3, "Vac": 2}, 3, seed=1)


@pytest.mark.parametrize(
    ("composition", "message"),
    [
        ({"K": 0.33}, "3.96 atoms"),
        ({"K": Fraction(1, 5)}, "2.4 atoms"),
        ({"K": 13}, "does not fit"),
        ({"K": 4, "Na": 4}, "fills 8 sites, but there are 12"),
        ({"Kx": 1}, "chemical symbol"),
    ],
)
def test_a_composition_is_never_rounded(composition, message):
    cell = Supercell(SALT, (1, 1, 3), "Na")
    assert cell.content({"K": 1 / 3}) == {"Na": 8, "K": 4}
    with pytest.raises(ValueError, match=message):
        cell.count(composition)


def test_wrong_cells():
    with pytest.raises(ValueError, match="has Na, Cl"):
        Supercell(SALT, (1, 1, 1), "K")
    with pytest.raises(ValueError, match="whole numbers"):
        Supercell(SALT, (1, 1.5, 1), "Na")
    with pytest.raises(ValueError, match="lattice vectors"):
        Supercell(Atoms("H"), (1, 1, 1), "H")


def test_rounded_thirds_keep_their_symmetry():
    metal = bulk("Mg", a=14.0, c=22.0)
    metal.set_scaled_positions([[0.3333, 0.6667, 0.25], [0.6667, 0.3333, 0.75]])
    metal.info["spacegroup"] = Spacegroup(194)
    assert Supercell(metal, (2, 2, 1), "Mg").space_group == "P6_3/mmc (194)"
    with pytest.warns(UserWarning, match="declares space group 194"):
        Supercell(metal, (2, 2, 1), "Mg", symprec=1e-4)


def test_what_is_ignored_is_said():
    mixed, magnetic, held = SALT.copy(), SALT.copy(), SALT.copy()
    mixed.info["occupancy"] = {"0": {"Na": 0.5, "K": 0.5}}
    magnetic.set_initial_magnetic_moments([1, 0, -1, 0] * 2)
    held.set_constraint(FixAtoms([0]))
    for atoms, species, message in [
        (molecule("C6H6", vacuum=5), "H", "pbc"),
        (mixed, "Na", "occupancies"),
        (magnetic, "Na", "moments"),
        (held, "Na", "constraints"),
    ]:
        with pytest.warns(UserWarning, match=message):
            Supercell(atoms, (1, 1, 1), species)


def test_the_group_depends_only_on_the_supercell():
    large = Supercell(bulk("Cu"), (9, 9, 9), "Cu").group
    assert (large.order, len(large.generators) < 10) == (48 * 729, True)
    assert Supercell(SALT.repeat((1, 1, 2)), (2, 2, 1), "Na").group.order == 1536
    left_handed = Supercell(SALT, [[0, 2, 0], [2, 0, 0], [0, 0, 2]], "Na")
    assert left_handed.count({"K": 4}) == 71
