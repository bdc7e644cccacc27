"""Rules, stabilisers, large groups and shapes, as keywords."""

import math
import pickle
import runpy
from pathlib import Path

import networkx
import numpy as np
import pytest
import sympy

from polya import Group


def test_rules_are_keywords():
    assert Group("cube.faces").count(4, proper=True) == 10
    assert Group("torus(6,6,p4m)").count(apart=1) == 9702
    assert Group("grid(7,7,p4m)").count(forbid=["11", "1./.1"]) == 1597350
    assert Group("C8").count(weights=[-1, 0, 1], total=0) == 142
    for ones in (range(2, 6), (2, 5), "2..5"):
        assert Group("D4xD4").count(ones=ones) == 175
    with pytest.warns(UserWarning, match=r"^allow 1=0 also holds"):
        assert Group("D4").count(allow="1=0") == 1
    assert len(Group("C6").lumping(apart=[1])) == 5
    with pytest.raises(ValueError, match=r"^forbid: there is no colour 2"):
        Group("C4").count(forbid="2")
    for wrong in ({"forbid": 11}, {"apart": True}, {"ones": "2"}):
        with pytest.raises(TypeError):
            Group("C4").count(**wrong)


def test_stabilisers():
    ring = Group("D6")
    assert (ring.count(chiral=True), ring.count(achiral=True), ring.count(max_size=3)) == (1, 12, 5)
    assert ring.count(primitive="C6") == 8
    for row in ring.breakdown(by="symmetry"):
        assert Group(row.generators, degree=6).order == row.order
    assert ring.stabiliser([0, 1, 0, 1, 0, 1], swap=True).order == 12


def test_sizes_past_63_bits_are_exact():
    for n in (20, 21):
        group, content = Group(f"S{n}"), [1] * n
        assert group.canon(range(n), n, sizes=True)[1] == math.factorial(n)
        assert [size for _, size in group.orbits(content=content, sizes=True)] == [
            math.factorial(n)
        ]
        assert group.lumping(content=content).sizes.tolist() == [math.factorial(n)]
    half = Group("S67").orbits(ones=33, sizes=True)
    assert 1 << 63 < next(half)[1] == math.comb(67, 33) < 1 << 64


def test_a_polynomial_in_the_colours():
    q = sympy.Symbol("q")
    assert Group("cube.faces").count(q) == (q**6 + 3 * q**4 + 12 * q**3 + 8 * q**2) / 24
    assert Group("D6").count(k="k", chiral=True).subs("k", 2) == 1


def test_networkx_graphs():
    assert Group(networkx.petersen_graph()).count(3) == 792
    graph = networkx.Graph([(9, 'a "b", c'), (9, (0, 1)), (5, 9)])
    graph.add_node("source")
    group = pickle.loads(pickle.dumps(Group(graph)))
    assert (group.cell_names, group.order) == ([str(node) for node in graph], 6)
    assert Group(networkx.empty_graph([3, 1, 2])).cell_names == ["3", "1", "2"]
    with pytest.raises(ValueError, match="no directions"):
        Group(networkx.DiGraph([(0, 1)]))


def test_text_keeps_its_form():
    assert Group("C4").canon("RRGB") == "BRRG"
    assert Group("pairs(S4)").canon("C_", sizes=True) == ("C@", 6)


def test_notebooks_show_groups_and_breakdowns():
    assert Group("cube.faces")._repr_svg_().count("<text") == 6
    assert Group("C4").breakdown(3)._repr_svg_().count('class="bar"') == 15


def test_the_heisenberg_block_has_the_least_eigenvalue():
    example = runpy.run_path(str(Path(__file__).parents[3] / "examples/heisenberg.py"))
    spectra = [np.linalg.eigvalsh(example["block"](8, momentum)) for momentum in range(8)]
    assert np.allclose(np.sort(np.concatenate(spectra)), np.linalg.eigvalsh(example["full"](8)))
