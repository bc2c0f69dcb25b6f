"""Each entry of the library carries examples, which are its tests and its line in the manual."""

import os
from pathlib import Path

import pytest

import oeis_tool
from oeis_tool.library import manual

EXAMPLES = [example for items in manual.sections().values() for item in items for example in item.examples]


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_example_is_true(example):
    assert oeis_tool.load(f"a(n) = if({example}, 1, 0)", offset=1).terms(1) == [1]


def test_the_page_is_current():
    path = Path(__file__).parents[2] / "docs" / "library.md"
    if os.environ.get("REWRITE_DOCS"):
        path.write_text(manual.page(), encoding="utf-8")
    assert path.read_text(encoding="utf-8") == manual.page(), "run this test with REWRITE_DOCS=1"
