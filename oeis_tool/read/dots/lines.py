"""Finding the dots in the lines of a definition, and what kind each is."""

import re
from collections.abc import Sequence
from itertools import islice

from oeis_tool.notation.text import Text
from oeis_tool.read.dots import finite, nested
from oeis_tool.read.dots.terms import Letters
from oeis_tool.tree.places import FormulaError

_BETWEEN_TERMS = r"(?:(?<=[-+*)!])|(?<=[-+*)] ))\.\.\.(?= ?[-+*(])"
_INNERMOST = r"(?:(?<=[-+/(])|(?<=[-+/(] ))\.\.\.(?= ?\) ?\)|\)\^)"
_DOTS = f"(?P<finite>{_BETWEEN_TERMS})|{_INNERMOST}"
_REST_OF_A_TITLE = r"[^=]*: \w\(\w, ?\w\) ?="
_IS_SERIES = r"(?i)g\.f|generating function|expansion of|\[[xzqt]\^"
_MAX_DOTS = 12  # in a line


def without_dots(lines: Sequence[Text]) -> list[Text]:
    """Write out the dots that have one meaning. Others stay, as they may be in a part that is not used."""
    is_series = any(re.search(_IS_SERIES, line.chars) for line in lines)
    result = nested.with_variables(lines) if is_series else [*lines]
    for i, written in enumerate(lines):
        count = min(len(re.findall(_DOTS, written.chars)), _MAX_DOTS)
        for which in reversed(range(count)):  # so that those before it keep their numbers
            result[i], *helpers = _written_out(result[i], which, Letters.of(result), is_series)
            result += helpers
    return result


def _written_out(line: Text, which: int, letters: Letters, is_series: bool) -> list[Text]:
    """Give a line without one of its sets of dots, and any helper that this takes."""
    dots = next(islice(re.finditer(_DOTS, line.chars), which, None), None)
    if not dots or re.match(_REST_OF_A_TITLE, line.chars[dots.end() :]):
        return [line]
    try:
        if dots["finite"]:
            return [finite.written_out(line, dots.start(), letters)]
        return nested.unrolled(line, dots.start(), letters) if is_series else [line]
    except FormulaError:
        if _is_needed(line, dots.start()):
            raise
        return [line]


def _is_needed(line: Text, dots: int) -> bool:
    """Tell whether some dots are in the only formula of a line."""
    before, after = line.chars[:dots], line.chars[dots:]
    return bool(re.fullmatch(r"(?:a\(\w\) ?=|[EO]?\.?[Gg]\.f\.:?)[^=:;]*", before)) and "=" not in after
