"""The rows that a triangle's name gives it, which tabl or tabf must fit."""

from collections import Counter
from itertools import islice

from oeis_tool.authoring.style import Finding
from oeis_tool.authoring.style.rows import row_findings
from oeis_tool.catalog import Catalog
from oeis_tool.definition import Definition
from oeis_tool.errors import OeisToolError
from oeis_tool.oeis.entry import Entry
from oeis_tool.sequence import Sequence
from oeis_tool.tree.forms import Triangle


def named_row_findings(entry: Entry, catalog: Catalog, seconds: float) -> list[Finding]:
    """Take the name as a definition. Its rows count only if it gives all of the Data."""
    if {"tabl", "tabf"}.isdisjoint(entry.keywords) or not entry.terms:
        return []
    try:
        sequence = Sequence(Definition((entry.name,), entry.id, offset=entry.offset), catalog)
        if not sequence.table or not isinstance(sequence.table.form, Triangle):
            return []
        sequence.budget.allow(seconds)
        if sequence.terms(len(entry.terms)) != list(entry.terms):
            return []
        cells = islice(sequence.table.cells(), len(entry.terms) + 1)
        lengths = list(Counter(row for row, _ in cells).values())
    except OeisToolError:
        return []
    return list(row_findings(entry, lengths[:-1], "the name's formula"))
