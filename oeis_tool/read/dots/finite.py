"""Sums and products with dots, such as 1^3 + 2^3 + ... + n^3."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from oeis_tool.notation.printer import show
from oeis_tool.notation.text import CLOSERS, OPENERS, Text
from oeis_tool.read.dots.patterns import Pattern, patterns, shape
from oeis_tool.read.dots.terms import Letters, are_equal, replaced
from oeis_tool.tree.nodes import Expr, Neg
from oeis_tool.tree.places import AmbiguityError, FormulaError

_WORD = r"(?<![A-Za-z_])(?!mod\b)[A-Za-z]{3,}(?![\w(])|\b(?:if|of|is|or|in)\b"
_ENDS = rf"[=<>,;:|]|!=|(?<![.\d])\.(?= |$)|{_WORD}"
_SIGN = r"(?<![-+*/^])(?<![-+*/^] )[-+]"
_TIMES = r"\*|(?<=[)!])(?= ?\(|[a-z]\b)|(?<=\b[nkmx])(?=\()|(?<=[\w)!]) ?(?=\.\.\.)|(?<=\.\.\.) ?(?=[\w(])"
_LOOSER = r"(?i)\b(?:sum|prod|mod\b|integral|d/d)|_\{|\[[a-z]\^"  # what reaches over several terms
_MAX_TERMS = 40  # on each side


@dataclass(frozen=True)
class _Piece:
    sign: str  # or the * or / before a factor
    start: int
    end: int
    term: Expr | None


@dataclass(frozen=True)
class _Reading:
    op: str
    pattern: Pattern
    start: int
    end: int

    def __str__(self) -> str:
        pattern = self.pattern
        head = f"{pattern.index}={pattern.first}..{show(pattern.last).replace(' ', '')}"
        return f"{self.op}_{{{head}}} ({show(pattern.general)})"


def written_out(line: Text, dots: int, letters: Letters) -> Text:
    """Put a Sum or a Product for the dots at some place, and for the terms that belong to them.

    >>> line = Text.of("a(n) = 1 + 3 + ... + (2n-1)")
    >>> written_out(line, 15, Letters.of([line])).chars
    'a(n) = (Sum_{k=1..n} (2*k - 1))'
    """
    start, end = _extent(line, dots)
    readings = _best_first(line.chars[start:end], dots - start, letters)
    at = line.place(dots, dots + 3)
    if not readings:
        cause = "cannot tell how these dots go on; show more terms, or write Sum_{k=1..n} or Product_{k=1..n}"
        raise FormulaError(cause, at)
    best = readings[0]
    for rival in readings:
        is_within = best.start <= rival.start and rival.end <= best.end
        is_shorter = is_within and (rival.start, rival.end) != (best.start, best.end)
        if not (is_shorter or (is_within and best.pattern.is_like(rival.pattern))):
            raise AmbiguityError(
                f"two patterns fit these dots; write the one that is meant:\n  {best}\n  {rival}", at
            )
    start, end = start + best.start, start + best.end
    has_sign = line.chars[start] in "+-" and line.chars[:start].rstrip()[-1:] not in "=(,:"
    return replaced(line, start, end, f"{'+ ' * has_sign}({best})")


@lru_cache(maxsize=64)  # review reads many parts of one sentence
def _best_first(chars: str, dots: int, letters: Letters) -> list[_Reading]:
    readings = _readings(Text.of(chars), dots, letters)
    return sorted(readings, key=lambda one: (one.start - one.end, len(str(one))))


def _readings(line: Text, dots: int, letters: Letters) -> Iterator[_Reading]:
    if any(line.outside_brackets(_LOOSER)):
        return
    terms = _pieces(line, 0, len(line.chars), _SIGN, letters)
    own = next(piece for piece in terms if piece.start <= dots < piece.end)
    if line.chars[own.start : own.end].strip("+- ") == "...":
        yield from _fitted("Sum", terms, terms.index(own), letters)
        return
    start = own.start + len(own.sign)
    for separator in (_TIMES, f"{_TIMES}|/"):
        factors = _pieces(line, start, own.end, separator, letters)
        for i, factor in enumerate(factors):
            if factor.start == dots and factor.end == dots + 3 and factor.sign != "/":
                yield from _fitted("Product", factors, i, letters)


def _extent(line: Text, dots: int) -> tuple[int, int]:
    """Find the arithmetic that some dots are in, within their brackets."""
    edges = []
    for step, inwards, outwards in ((-1, CLOSERS, OPENERS), (1, OPENERS, CLOSERS)):
        place, depth = dots, 0
        while 0 <= place < len(line.chars) and depth >= 0:
            depth += (line.chars[place] in inwards) - (line.chars[place] in outwards)
            place += step if depth >= 0 else 0
        edges.append(place)
    start, end = edges[0] + 1, edges[1]
    stops = [
        (start + stop.start(), start + stop.end()) for stop in line.slice(start, end).outside_brackets(_ENDS)
    ]
    return (
        max([start, *(right for _, right in stops if right <= dots)]),
        min([end, *(left for left, _ in stops if left >= dots + 3)]),
    )


def _pieces(line: Text, start: int, end: int, separator: str, letters: Letters) -> list[_Piece]:
    """Cut into terms, each with its sign, or into factors."""
    cuts = [
        (start + cut.start(), cut[0].strip()) for cut in line.slice(start, end).outside_brackets(separator)
    ]
    pieces = []
    for (left, sign), (right, _) in pairwise([(start, ""), *cuts, (end, "")]):
        text = line.cut(left + len(sign), right)
        if not text:
            continue
        first = line.chars.index(text.chars, left + len(sign))
        term = letters.term(text) if sign != "/" and len(cuts) < 2 * _MAX_TERMS else None
        term = Neg(term) if term and sign == "-" else term
        pieces.append(_Piece(sign, left if sign in ("+", "-") else first, first + len(text.chars), term))
    return pieces


def _fitted(op: str, pieces: list[_Piece], dots: int, letters: Letters) -> Iterator[_Reading]:
    before, after = pieces[:dots][::-1], pieces[dots + 1 :]
    index = letters.unused("kjmr")
    for pattern in patterns([piece.term for piece in before], [piece.term for piece in after], index):
        if op == "Sum" and not _signs_go_on(before[: pattern.before], pieces[dots], after[0]):
            continue
        if _stands_apart(pattern, before, after):
            yield _Reading(op, pattern, before[pattern.before - 1].start, after[pattern.after - 1].end)


def _signs_go_on(before: list[_Piece], dots: _Piece, following: _Piece) -> bool:
    signs = {piece.sign == "-" for piece in before}
    return len(signs) == 2 or signs == {dots.sign == "-"} == {following.sign == "-"}


def _stands_apart(pattern: Pattern, before: list[_Piece], after: list[_Piece]) -> bool:
    """Tell whether the terms beside a pattern are plainly no part of it, unlike the 1 of ... + n + 1."""
    shapes = {
        shape(piece.term) for piece in (*before[: pattern.before], *after[: pattern.after]) if piece.term
    }
    following = after[pattern.after].term if after[pattern.after :] else None
    if following and shape(following) in shapes:
        return False
    if not before[pattern.before :] or pattern.before > 2:
        return True
    earlier = before[pattern.before].term
    if earlier is None:
        return before[pattern.before].sign == "/"
    is_skipped_to = any(are_equal(earlier, pattern.at(pattern.first - gap)) for gap in range(2, 8))
    is_number = re.fullmatch(r"-?\d+", show(earlier)) and pattern.before == 1
    return not (shape(earlier) in shapes or is_skipped_to or is_number)
