"""Finding the dots in the lines of a definition, and what kind each is."""

import re
from collections.abc import Sequence

from oeis_tool.notation.text import Text
from oeis_tool.read.dots import finite, nested
from oeis_tool.read.dots.terms import Letters
from oeis_tool.tree.places import FormulaError

_BETWEEN_TERMS = r"(?:(?<=[-+*)!])|(?<=[-+*)] ))\.\.\.(?= ?[-+*(])"
_INNERMOST = r"(?:(?<=[-+/(])|(?<=[-+/(] ))\.\.\.(?= ?\) ?\)|\)\^)"
_IS_SERIES = r"(?i)g\.f|generating function|expansion of|\[[xzqt]\^"
_MAX_DOTS = 12  # in a line


def without_dots(lines: Sequence[Text]) -> list[Text]:
    """Write out the dots that have one meaning. Others stay, as they may be in a part that is not used."""
    is_series = any(re.search(_IS_SERIES, line.chars) for line in lines)
    result = nested.with_variables(lines) if is_series else [*lines]
    for i in range(len(lines)):
        places = re.finditer(f"(?P<finite>{_BETWEEN_TERMS})|{_INNERMOST}", result[i].chars)
        for count in range(min(len([*places]), _MAX_DOTS))[::-1]:
            line, letters = result[i], Letters.of(result)
            found = [*re.finditer(f"(?P<finite>{_BETWEEN_TERMS})|{_INNERMOST}", line.chars)]
            if count >= len(found):
                continue
            dots = found[count]
            try:
                if dots["finite"]:
                    result[i] = finite.written_out(line, dots.start(), letters)
                elif is_series:
                    result[i], rule = nested.unrolled(line, dots.start(), letters)
                    result.append(rule)
            except FormulaError:
                if _is_needed(line, dots.start()):
                    raise
    return result


def _is_needed(line: Text, dots: int) -> bool:
    """Tell whether some dots are in the only formula of a line."""
    before, after = line.chars[:dots], line.chars[dots:]
    return bool(re.fullmatch(r"(?:a\(\w\) ?=|[EO]?\.?[Gg]\.f\.:?)[^=:;]*", before)) and "=" not in after
