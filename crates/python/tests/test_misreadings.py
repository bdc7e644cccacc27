"""Input that could be taken for another question."""

import os
import subprocess
import sys

import numpy as np
import pytest
import sympy

from polya import Group


def test_mappings_are_permutations_of_their_keys():
    assert Group([{0: 0, 1: 1, 2: 2}, {0: 1, 1: 2, 2: 0}]).order == 3
    assert Group([{2: 0, 0: 1, 1: 2}]).generators == [[1, 2, 0]]
    assert Group([{"b": "a", "a": "b", "c": "c"}]).generators == [[1, 0, 2]]
    assert Group([{0: 3, 3: 0}], degree=5).generators == [[3, 1, 2, 0, 4]]
    with pytest.warns(UserWarning, match="2 keys"):
        Group([{0: 3, 3: 0}])
    for wrong in ([{0: 1, 1: 1}], [{0, 1, 2}], {0: 1, 1: 0}):
        with pytest.raises(ValueError):
            Group(wrong)


def test_cycles_as_sage_spells_them():
    with pytest.warns(UserWarning, match="row of images"):
        assert Group([(1, 2, 3, 4)]).order == 1
    assert Group([[(1, 2), (3, 4)]]).order == 2
    assert Group(["(1,2,3)", "(1,2)"]).order == 6


def test_a_changed_colour_group_is_read_again(tmp_path):
    ring, rows, file = Group("C4"), [[1, 0, 2]], tmp_path / "colours.txt"
    assert ring.count(colour_group=rows) == 14
    rows[0] = [1, 2, 0]
    assert ring.count(colour_group=rows) == 8
    for row, count in [([1, 0, 2], 14), ([1, 2, 0], 8)]:
        file.write_text(str(row))
        assert ring.count(colour_group=f"@{file}") == count
        assert ring.count(colour_group=np.array([row])) == count


@pytest.mark.parametrize(
    ("weight", "total"),
    [(np.uint8(200), 800), (True, 4), (np.True_, 4), (np.float16(60000), 240000)],
)
def test_weights_do_not_wrap_round(weight, total):
    matrix = Group("C2").lumping().matrix(lambda array: [(array, weight)] * 4)
    assert matrix.diagonal().tolist() == [total] * 3


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_child_cannot_go_on_with_a_listing():
    script = """
import os, polya
started, fresh = polya.Group("D5xD6").orbits(), polya.Group("D5xD5").orbits()
next(started)
if os.fork() == 0:
    try:
        next(started)
    except RuntimeError:
        print(sum(len(sizes) for _, sizes in fresh.batches()), flush=True)
    os._exit(0)
os.wait()
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60)
    assert run.stdout == b"340880\n"


def test_sympy_reads_a_long_index():
    index = Group("S28").cycle_index()
    assert len(index.terms) > 3500
    values = {f"x{length}": 2 for length in range(1, 29)}
    assert sympy.sympify(str(index), values) == 29


def test_messages_name_keywords():
    with pytest.raises(ValueError, match=r"^swap cannot be combined with colour_group$"):
        Group("C4").count(swap=True, colour_group="C2")
