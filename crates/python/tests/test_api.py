import itertools
import json
import pickle
import subprocess
import sys
import sysconfig
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import sympy
from sympy.combinatorics import DihedralGroup, Permutation

import polya
from polya import CycleIndex, Group

DATA = Path(__file__).parents[3] / "tests" / "data"
COMMAND = Path(sysconfig.get_path("scripts")) / "polya"


def command(*words):
    return subprocess.run([COMMAND, *words], capture_output=True, text=True)


def as_text(array):
    return "/".join("".join(map(str, row)) for row in array)


def test_groups_come_in_every_form():
    images = [[1, 2, 3, 4, 0], [4, 3, 2, 1, 0]]
    expected = Group("D5").cycle_index()
    sources = [images, np.array(images), np.array(images) + 1.0, DihedralGroup(5), expected]
    for source in [*sources, list(DihedralGroup(5).generators), "(1,2,3,4,5),(2,5)(3,4)"]:
        assert Group(source).cycle_index() == expected
    assert Group([Permutation(0, 1), Permutation(4)(2, 3)]).degree == 5
    assert Group([], degree=3).count() == 8
    assert Group(DATA / "groups" / "forms" / "gap.txt").count() == 158
    assert Group(images).generators == images
    with pytest.warns(UserWarning, match="assuming 4 points"):
        Group("(2,4)")


@pytest.mark.parametrize(
    ("group", "keywords", "options"),
    [
        ("D8xD8", {"colours": 3, "exactly": True, "mod": 10**30}, f"-k 3 --exactly --mod {10**30}"),
        ("D8xD8", {"content": np.array([32, 32]), "threads": 1}, "--ones 32"),
        ("C9", {"k": 3, "swap": True}, "-k 3 --swap"),
        ("C9", {"color_group": "C3"}, "--colour-group C3"),
        ("C4xC6", {"aperiodic": True, "colors": 4}, "--aperiodic -k 4"),
        ("torus(3,3,p4m)", {"tiles": ["truchet", "plain"]}, "--tiles truchet,plain"),
    ],
)
def test_keywords_are_the_commands_options(group, keywords, options):
    assert Group(group).count(**keywords) == int(command("count", group, *options.split()).stdout)


def test_counts_are_ints_past_the_limit_on_decimal_text():
    assert Group("C100003").count(3) == (3**100003 + 100002 * 3) // 100003


def test_breakdowns():
    assert list(Group("D3xD3").breakdown().values()) == [1, 1, 3, 6, 7, 7, 6, 3, 1, 1]
    assert Group("C3").breakdown(3, exactly=True) == {(1, 1, 1): 2}
    assert Group("C3").breakdown(weights=range(6))[10] == 7


def test_cycle_indices():
    index = Group("D3xD3").cycle_index()
    assert index.terms[((3, 1), (6, 1))] == Fraction(1, 3)
    assert sympy.expand(index.to_sympy() - sympy.sympify(str(index))) == 0
    assert json.loads(index.to_json()) == json.loads((DATA / "index-v1.json").read_text())
    assert CycleIndex.from_json(index.to_json()) == index
    assert index._repr_latex_().startswith(r"$\displaystyle \frac{1}{36}")


def test_orbits_are_lazy_and_equal_the_papers():
    listed = [as_text(array) for array in Group("D3xD3").orbits(sorted=True)]
    assert listed == (DATA / "expected" / "orbits-D3xD3.txt").read_text().split()
    assert next(Group("D20xD20").orbits()).shape == (20, 20)
    assert len(list(Group("E0").orbits())) == 1
    assert max(array.max() for array in Group("C2").orbits(300)) == 299


def test_batches_go_on_from_single_orbits():
    orbits = Group("D5xD5").orbits(sizes=True)
    first = list(itertools.islice(orbits, 3))
    arrays, sizes = map(np.concatenate, zip(*orbits.batches(), strict=True))
    assert (arrays.shape, arrays.dtype) == ((340880 - 3, 5, 5), np.uint8)
    assert sizes.sum() + sum(size for _, size in first) == 2**25
    least, own_sizes = Group("D5xD5").canon(np.roll(arrays[::97], 2, axis=1), sizes=True)
    assert (least == arrays[::97]).all()
    assert (own_sizes == sizes[::97]).all()


def test_canon_and_symmetry_between():
    group = Group("D3xD3")
    start = np.array([[1, 1, 0], [0, 0, 0], [0, 0, 0]])
    assert as_text(group.canon(start)) == as_text(group.canon(start.ravel() > 0)) == "000/000/011"
    cells, _ = group.symmetry_between(start, "000/000/011")
    assert (group.canon(start).ravel()[cells] == start.ravel()).all()
    assert group.symmetry_between(start, start.T) is None


def test_samples_repeat_and_equal_the_commands():
    sample = [as_text(array) for array in Group("D9xD9").sample(5, seed=1)]
    assert sample == command("sample", "D9xD9", "-n", "5", "--seed", "1").stdout.split()


def test_pictures():
    def arrays_in(svg):
        return len(ElementTree.fromstring(svg).findall(".//*[@class='array']"))

    group = Group("D3xD3")
    assert arrays_in(group.orbits()._repr_svg_()) == arrays_in(group.orbits().to_svg()) == 36
    assert arrays_in(group.sample(4, sizes=True)._repr_svg_()) == 4
    assert arrays_in(group.sheet([np.eye(3), "110/000/000"]).to_svg()) == 2
    assert "first 200" in Group("D8xD8").orbits()._repr_svg_()


def test_the_lumped_chain_agrees_with_the_full_one():
    win = np.array([1 / 20, 3 / 20, 8 / 13, 3 / 4, 9 / 10])

    def chances(array):
        return win[sum(np.roll(array, step, axis) for step in (1, -1) for axis in (0, 1))]

    def rule(array):
        for cell, chance in np.ndenumerate(chances(array)):
            before = array[cell]
            for array[cell], weight in ((1, chance), (0, 1 - chance)):
                yield array, weight / array.size
            array[cell] = before

    lumping = Group("D3xD4").lumping()
    law = np.linalg.matrix_power(lumping.matrix(rule).toarray(), 4096)[0]
    profit = law @ [2 * chances(array).mean() - 1 for array in lumping.arrays]
    assert profit == pytest.approx(-0.218064834, abs=1e-9)
    assert lumping.sizes[lumping.number("1000/0000/0000")] == 12


def test_errors_are_the_commands():
    for words, call in [
        (["count", "D8x"], lambda: Group("D8x")),
        (["count", "C4", "--content", "1,2"], lambda: Group("C4").count(content=[1, 2])),
        (["count", "S20000"], lambda: Group("S20000").count()),
        (["count", "@missing"], lambda: Group("@missing")),
    ]:
        with pytest.raises(ValueError) as raised:
            call()
        refusal = command(*words)
        assert (refusal.returncode, refusal.stderr) == (2, f"error: {raised.value}\n")


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (ValueError, "from 0", lambda: Group("C4").count(-1)),
        (ValueError, "--mod", lambda: Group("C4").count(mod=0)),
        (ValueError, "line 2", lambda: Group([[0, 1], [1, 1]])),
        (ValueError, "list of generators", lambda: Group([1, 0])),
        (ValueError, "shape", lambda: Group("C2xC3").canon(np.zeros((3, 2)))),
        (ValueError, "whole", lambda: Group("C2").canon([0.5, 1])),
        (ValueError, "colour 65536", lambda: Group("C2").canon([65536, 1])),
        (ValueError, "no shard", lambda: Group("C2").orbits(shard=(0, 2))),
        (TypeError, "integer", lambda: Group("C4").count(2.5)),
        (TypeError, "'exact'", lambda: Group("C4").count(exact=True)),
    ],
)
def test_wrong_arguments(error, message, call):
    with pytest.raises(error, match=message):
        call()


def test_pickles_need_no_file(tmp_path):
    file = tmp_path / "square.txt"
    file.write_text("(1,2,3,4)")
    group = Group(f"pairs(@{file}) x C2")
    stored = pickle.dumps((group, group.cycle_index(), Group("D3xD3", transpose=True)))
    file.unlink()
    copy, index, square = pickle.loads(stored)
    assert (copy.cycle_index(), copy.shape, square.order) == (index, (6, 2), 72)


def test_the_command_starts_without_numpy():
    check = "import sys, polya.__main__; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check]).returncode == 0
    assert command("--version").stdout == f"polya {polya.__version__}\n"
