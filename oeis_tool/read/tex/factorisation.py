r"""The clause "where n = p_1^{e_1} p_2^{e_2} \cdots", which gives \sum_i its meaning."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from oeis_tool.notation.text import Text

_FIRST = r"(?P<prime>[pq])_\{?1\}?\^\{(?P<exponent>[a-z]|\\alpha)_\{?1\}?\}"
_LATER = r"(?P=prime)_\{?(?P<INDEX>\w)\}?\^\{(?P=exponent)_\{?(?P=INDEX)\}?\}"
_TIMES = r"(?: |\\,|\\cdot\b)*"
_PRODUCT = (
    rf"{_FIRST}{_TIMES}(?:{_LATER.replace('INDEX', 'second')}{_TIMES})?(?:\\[cl]?dots|\.\.\.)"
    rf"(?:{_TIMES}{_LATER.replace('INDEX', 'count')})?"
)
_WORDS = r" is (?:the|its) (?:prime|canonical) factori[sz]ation(?: of \$?(?P=number)\$?)?"
_CLAUSE = (
    r"(?:\\q?quad ?)?(?:(?:where|with|if|for) |\\text\{ ?(?:where|with|if|for) ?\}(?:\\?[ ,;])*)?"
    rf"\$?(?P<number>\b[a-z]) ?= ?{_PRODUCT}\$?(?P<words>{_WORDS})?"
)


class Factorisation(NamedTuple):
    number: str
    prime: str
    exponent: str
    last: str  # the r of p_r, if the last prime is written


def without_factorisation(lines: Sequence[Text]) -> tuple[list[Text], Factorisation | None]:
    """Take the first such clause out of some lines."""
    for i, line in enumerate(lines):
        match = re.search(_CLAUSE, line.chars)
        if match and (match["words"] or match["prime"] == "p"):
            rest = line.sub(re.escape(match[0]), "").sub(r"^[ ,.]+", "")
            found = Factorisation(
                match["number"], match["prime"], match["exponent"].lstrip("\\"), match["count"] or ""
            )
            return [*lines[:i], rest, *lines[i + 1 :]], found
    return [*lines], None
