"""Formulas that run over several lines."""

import re
from collections.abc import Iterable

_LONGEST = 20_000  # characters; no longer formula is read
_WORDS = "for|with|where|if|and|when|mod|otherwise|else|such|is"
_IS_CLOSED = re.compile(
    r"(?<!\.)(?<![Gg]\.[Ff])\.$|\((?i:start|end)\)\.?$|~~~~$|[A-Z][a-z]{2} \d\d? \d{4}\]?$"
)
_HANGS = re.compile(
    rf"(?:[-+*/^=<>−≤≥]|\b(?:{_WORDS}|that|of|the)|(?:Sum|Product)_\{{[^{{}}]*\}}|^(?:[EeOo]\.)?[Gg]\.f\.:)$"
)
_CARRIES_ON = re.compile(rf"[-+*/^=<>)\]}}−≤≥]|!=|(?:{_WORDS})\b")
_STATEMENT = re.compile(r"\b[aT]\([^()]*[a-z][^()]*\) ?=(?!=)|(?i:\bg\.f\.)")
_EQUATION = re.compile(rf"(?:(?!\b(?:{_WORDS})\b)[^={{])+(?<![<>!])=")
_DRAWING = re.compile(r"[-=_ .]{3,}")


def continues(line: str, following: str) -> bool:
    """Tell whether one formula runs from a line into the next.

    >>> continues("a(n) = a(n-1)", "  + n."), continues("a(n) = n^2", "-a(n) + a(n-1) + 2*n = 1")
    (True, False)
    """
    line, following = line.strip(), following.strip()
    if not line or not following or _IS_CLOSED.search(line):
        return False
    if _DRAWING.fullmatch(line) or _DRAWING.fullmatch(following):
        return False
    if _HANGS.search(line):
        return True
    if _STATEMENT.search(following):
        return False
    is_in_brackets = sum(map(line.count, "([{")) > sum(map(line.count, ")]}"))
    if is_in_brackets:
        return True
    is_own_equation = following[0] != "=" and _EQUATION.match(following) and _EQUATION.match(line)
    return bool(_CARRIES_ON.match(following)) and not is_own_equation


def unwrapped(lines: Iterable[str]) -> list[str]:
    """Put each formula on one line."""
    whole: list[str] = []
    for line in lines:
        if whole and len(whole[-1]) < _LONGEST and continues(whole[-1], line):
            whole[-1] = f"{whole[-1].rstrip()} {line.strip()}"
        else:
            whole.append(line)
    return whole


def is_open(line: str) -> bool:
    """Tell whether a line lacks the period or the signature that would end its formula."""
    return not _IS_CLOSED.search(line.strip())
