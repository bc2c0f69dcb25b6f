"""The Example field: a triangle or an array laid out, or a constant with its point."""

from itertools import count, islice, takewhile

from oeis_tool.authoring.verify import Reference
from oeis_tool.text import to_text
from oeis_tool.tree.forms import Array, Digits, Triangle

_WIDTH = 80
_MOST_ROWS, _FEWEST_ROWS = 10, 3
_ARRAY_SIDE = 7
_MOST_DIGITS = 50


def example_lines(reference: Reference) -> list[str]:
    """Lay out terms that have been computed already."""
    sequence, terms = reference.sequence, reference.sample
    match sequence.spec and sequence.spec.form:
        case Triangle():
            return _triangle(reference.cells(0, len(terms) + 1) or [], terms, reference.offset)
        case Array():
            return _array(reference.cells(0, len(terms)) or [], terms)
        case Digits(base=10):
            return _constant(terms[:_MOST_DIGITS], reference.offset)
        case _ if "tabl" in sequence.definition.keywords:
            cells = ((n, k) for n in count() for k in range(n + 1))
            return _triangle(list(islice(cells, len(terms) + 1)), terms, 0)
    return []


def _triangle(cells: list[tuple[int, int]], terms: list[int], first_row: int) -> list[str]:
    """`cells` has one more than `terms`, which shows whether the last row is whole."""
    first_row = max(first_row, cells[0][0] - _FEWEST_ROWS)
    rows: list[list[str]] = []
    for n in range(first_row, first_row + _MOST_ROWS):
        row = [to_text(term) for (m, _), term in zip(cells, terms, strict=False) if m == n]
        is_whole = n < cells[-1][0]
        if not is_whole or len(", ".join(row)) > _WIDTH:
            if sum(map(bool, rows)) >= _FEWEST_ROWS or not row:
                break
            shown = max(1, _WIDTH // (len(max(row, key=len)) + 2))
            row = row if is_whole and shown >= len(row) else [*row[:shown], "..."]
        rows.append(row)
    return ["Triangle begins:", *(f"  {line or '(empty)'};" for line in _aligned(rows)), "  ..."]


def _array(cells: list[tuple[int, int]], terms: list[int]) -> list[str]:
    values = dict(zip(cells, terms, strict=True))
    top, left = cells[0]
    for side in range(_ARRAY_SIDE, 0, -1):
        places = [[(top + n, left + k) for k in range(side)] for n in range(max(side, 2))]
        rows = [[to_text(values[cell]) for cell in takewhile(values.__contains__, row)] for row in places]
        lines = _aligned(rows)
        if len(rows[-1]) == side and max(map(len, lines)) <= _WIDTH:
            break
    return ["Array begins:", *(f"  {line}, ..." for line in lines if line), "  ..."]


def _aligned(rows: list[list[str]]) -> list[str]:
    columns = range(max(map(len, rows), default=0))
    widths = [max(len(row[k]) for row in rows if k < len(row)) for k in columns]
    return [", ".join(word.rjust(width) for word, width in zip(row, widths, strict=False)) for row in rows]


def _constant(digits: list[int], offset: int) -> list[str]:
    text = "".join(map(str, digits))
    if not -_MOST_DIGITS < offset < len(text):
        return []
    return [f"{text[:offset]}.{text[offset:]}..." if offset > 0 else f"0.{'0' * -offset}{text}..."]
