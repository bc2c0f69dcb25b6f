"""The rule that tabl or tabf fits the lengths of the rows."""

import re
from collections.abc import Iterator, Sequence

from oeis_tool.authoring.style.finding import Finding
from oeis_tool.oeis.entry import Entry
from oeis_tool.text import MINUS_SIGNS, to_int

RULE = "keyword-rows"
_ROWS_SHOWN = 6
_FEWEST_ROWS = 3
_FEWEST_REGULAR_ROWS = 5  # many an irregular triangle starts with rows of 1, 2, 3 and 4 terms
_LINES_SEARCHED = 40
_ROW_LABELS = (r"^", r"^.*[:|]|^\s*\[\s*[0-9]+\]", r"^\s*[0-9]+")  # none; "n=3:" or "[3]"; a bare number


def table_keyword(entry: Entry) -> Iterator[Finding]:
    """Go by the rows under Example, or else by a name that says "irregular"."""
    findings = list(row_findings(entry, _example_rows(entry), "the Example"))
    if not findings and "tabl" in entry.keywords and _is_called_irregular(entry):
        findings = [_finding("tabl is given, but the name says that the rows are irregular", "tabf", "tabl")]
    yield from findings


def row_findings(entry: Entry, lengths: Sequence[int], source: str) -> Iterator[Finding]:
    """Compare the keyword with the lengths of the first whole rows, as `source` shows them."""
    if len(lengths) < _FEWEST_ROWS or entry.is_array:
        return
    misfits = [row for row, length in enumerate(lengths, 1) if length != row]
    rows = f"the rows in {source} have {', '.join(map(str, lengths[:_ROWS_SHOWN]))}, ... terms"
    if "tabl" in entry.keywords and misfits and misfits[0] <= _ROWS_SHOWN:  # a later row may be wrapped
        yield _finding(f"tabl means rows of 1, 2, 3, ... terms, but {rows}", "tabf", "tabl")
    is_surely_regular = not misfits and len(lengths) >= _FEWEST_REGULAR_ROWS
    if "tabf" in entry.keywords and is_surely_regular and not _is_called_irregular(entry):
        yield _finding(f"tabf means an irregular triangle, but {rows}", "tabl", "tabf")


def _finding(message: str, right: str, wrong: str) -> Finding:
    return Finding(RULE, "warning", "Keyword", message, f"write {right} in place of {wrong}")


def _is_called_irregular(entry: Entry) -> bool:
    return bool(re.match(r"(?i)(?:an? )?irregular (?:triang|table|array)", entry.name))


def _example_rows(entry: Entry) -> list[int]:
    """Measure the lines that lay out the Data from its start, wherever they begin."""
    if {"tabl", "tabf"}.isdisjoint(entry.keywords):
        return []
    layouts: list[list[int]] = []
    for label in _ROW_LABELS:
        rows = [_numbers(re.sub(label, "", line)) for line in entry.examples[:_LINES_SEARCHED]]
        layouts += [_lengths(rows[start:], entry.terms) for start in range(len(rows))]
    return max(layouts, key=sum, default=[])


def _numbers(line: str) -> tuple[int, ...]:
    """Read a line that is one whole row. A row cut short, or a line with words, gives nothing."""
    line = re.sub(f"[{MINUS_SIGNS}]", "-", line)
    if re.search(r"[^-0-9\s,;.()\[\]{}]|[0-9].*\.\.", line):
        return ()
    return tuple(map(to_int, re.findall(r"-?[0-9]+", line)))


def _lengths(rows: list[tuple[int, ...]], terms: tuple[int, ...]) -> list[int]:
    lengths: list[int] = []
    for row in rows:
        start = sum(lengths)
        if not row or terms[start : start + len(row)] != row:
            break
        lengths.append(len(row))
    # The last row may stop short, with the Data or at the margin.
    return lengths[:-1] if lengths and lengths[-1] < len(lengths) else lengths


RULES = (table_keyword,)
