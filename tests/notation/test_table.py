"""Each built-in that stands for an entry, against the terms and the offset that the OEIS has."""

import gzip

import oeis_tool
from oeis_tool.library import FUNCTIONS
from oeis_tool.oeis.answers import Found
from oeis_tool.oeis.sources import Sources
from oeis_tool.text import parse_terms


def test_built_in_entries_give_the_published_terms(shared):
    offsets = {number: offset for function in FUNCTIONS for number, offset in function.entries.items()}
    mirror = shared / "oeis" / "mirror"
    with gzip.open(mirror / "stripped.gz", "rt") as dump:
        published = {line[:7]: parse_terms(line[7:]) for line in dump if line[:7] in offsets}
    assert len(published) > 0.9 * len(offsets)
    for number, terms in published.items():
        assert oeis_tool.load(f"a(n) = {number}(n)", offsets[number]).terms(len(terms)) == terms, number
        if isinstance(answer := Sources(mirror=mirror).entry(number), Found):
            assert answer.value.offset == offsets[number], number
