"""What TeX sets in rows: displays, cases, and the lines under a sum."""

from collections.abc import Iterator
from typing import NamedTuple

from oeis_tool.read.tex import signs
from oeis_tool.read.tex.tokens import Token, split, unspaced
from oeis_tool.tree.places import FormulaError

_BLANKS = {" ", "$", *signs.SPACES, *signs.WIDE_SPACES}
_CONTINUATIONS = {"=", "+", "-", r"\cdot", r"\times"}
_BEFORE_A_CONDITION = {"if", "for", "when", "whenever"}
_OTHERWISE = {"otherwise", "else", "elsewhere"}


class Case(NamedTuple):
    value: list[Token]
    condition: list[Token]  # none for "otherwise"


def display(environment: Token) -> Iterator[Token]:
    """Put the rows of a display in one line. A row is a statement, unless it begins with a sign."""
    for i, row in enumerate(_rows(environment)):
        if i and _trimmed(row, _BLANKS | {"{"})[0].text not in _CONTINUATIONS:
            yield Token("; ", row[0].at)
        yield from row


def cases(environment: Token) -> list[Case]:
    found = []
    for row in _rows(environment):
        value, *others = (_trimmed(_as_words(cell)) for cell in split(row, "&"))
        conditions = [cell for cell in others if cell]
        if not value or len(conditions) != 1:
            raise FormulaError("a case is a value, an &, and a condition", row[0].at.through(row[-1].at))
        condition = conditions[0]
        if condition[0].text.lower() in _BEFORE_A_CONDITION and condition[1:]:
            condition = _trimmed(condition[1:])
        is_otherwise = len(condition) == 1 and condition[0].text.lower() in _OTHERWISE
        found.append(Case(value, [] if is_otherwise else condition))
    if not found or not all(case.condition for case in found[:-1]) or not found[0].condition:
        raise FormulaError(
            "expected cases with conditions, and at most one 'otherwise' after them", environment.at
        )
    return found


def head_lines(subscript: list[Token]) -> list[list[Token]]:
    r"""Split what stands under a sum at its commas, and at the line ends of \substack and \atop."""
    match unspaced(subscript):
        case [Token(r"\substack"), Token("{", _, inside)] | [Token("{", _, inside)]:
            subscript = inside
        case [Token(r"\begin{subarray}", _, [_, *inside])]:
            subscript = inside
    lines = split(subscript, *signs.NEW_ROW, r"\atop", ",")
    return [trimmed for line in lines if (trimmed := _trimmed(line))]


def _rows(environment: Token) -> Iterator[list[Token]]:
    for row in split(environment.inside, *signs.NEW_ROW):
        if row and row[0].text == "[":  # \\[2pt]
            row = row[1:]
        if _trimmed(row, _BLANKS | {"{"}):
            yield row


def _as_words(cell: list[Token]) -> list[Token]:
    r"""Take the words out of each \text{...}, so that an "if" can be seen."""
    words: list[Token] = []
    for token in cell:
        if token.text == "{" and words and words[-1].text in signs.WORDS and not _is_name(token):
            words[-1:] = [Token("$", token.at), Token(" ", token.at), *token.inside, Token(" ", token.at)]
        else:
            words.append(token)
    return words


def _is_name(group: Token) -> bool:
    return len(group.inside) == 1 and group.inside[0].text.lower() not in _BEFORE_A_CONDITION | _OTHERWISE


def _trimmed(tokens: list[Token], blanks: set[str] = _BLANKS | {*",;."}) -> list[Token]:
    kept = [i for i, token in enumerate(tokens) if token.inside or token.text not in blanks]
    return tokens[kept[0] : kept[-1] + 1] if kept else []
