import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import polya._group
import polya.crystal._crystal
import polya.crystal._supercell
from polya.crystal._command import run

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/clusters.md", "docs/crystals.md"]
)
def test_pages(page, monkeypatch):
    monkeypatch.chdir(ROOT / "docs")
    # A closing fence would count as part of the last example's output.
    text = (ROOT / page).read_text().replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


@pytest.mark.parametrize(
    "module", [polya, polya._group, polya.crystal, polya.crystal._crystal, polya.crystal._supercell]
)
def test_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


def test_crystal_commands(tmp_path, monkeypatch, capsys):
    shutil.copy(ROOT / "docs/LiFeO2.cif", tmp_path)
    monkeypatch.chdir(tmp_path)
    examples = re.findall(
        r"\$ polya-crystal (.*)\n((?:[^$`].*\n)*)", (ROOT / "docs/crystals.md").read_text()
    )
    assert len(examples) > 4
    for words, shown in examples:
        assert run(shlex.split(words)) == 0
        printed = capsys.readouterr()
        assert printed.err + printed.out == shown
