import doctest
from pathlib import Path

import pytest

import polya._group
import polya.crystal._supercell

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/clusters.md"])
def test_pages(page):
    # A closing fence would count as part of the last example's output.
    text = (ROOT / page).read_text().replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


@pytest.mark.parametrize("module", [polya, polya._group, polya.crystal._supercell])
def test_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed
