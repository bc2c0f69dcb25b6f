"""From the lines of a definition to what they state, by their words alone."""

import re
from collections.abc import Iterable, Iterator

from oeis_tool.notation.text import Text
from oeis_tool.read.clauses import read_equations
from oeis_tool.read.prose import without_signature
from oeis_tool.read.spelling import to_ascii
from oeis_tool.read.statement import MAX_LENGTH, Statement
from oeis_tool.tree.places import LimitError

_CALL = r"(?:[aT]|A\d{6}|gcd|binomial|floor|sigma|phi|mu|prime)\("
_FOLD = r"(?:Sum|Product)_\{(?:d\|n|p\|n|p\^e\|\|n|k=\d\.\.n)\} (?!\()"
_OPERAND = rf"(?:{_CALL}|{_FOLD}|\()*+(?:\d+|[dekmnp])[)!]*+"
_FORMULA = rf"{_OPERAND}(?:(?: [-+] |[-+*/^]|,(?=[^(),]*\))){_OPERAND})*+"
_BOUNDS = rf"{_FORMULA}(?: [<>]=? {_FORMULA})++"
_PLAIN = rf"(?:a\(n\)|T\(n,k\)) = {_FORMULA}(?: for {_BOUNDS}(?: and {_FORMULA} = \d+)?)?"
_NEXT_LEVEL = r"\b[B-Zb-z]\([a-z] ?\+ ?1[,)]"
_SUBSCRIPTED_RULE = (
    r"(?<![A-Za-z])[A-Za-z]_(?:(?P<k>[nk])|\{[^{}=]*(?P<j>[a-z])[^{}=]*\}) ?=.*(?:(?P=k)|(?P=j))"
)
_TEX = rf"\\(?:[A-Za-z]{{2}}|[A-Z]|[\[{{(,])|\$.*\$|^\$\$|{_SUBSCRIPTED_RULE}"


def statements(lines: Iterable[Text], guessing: bool = False) -> list[Statement]:
    """Return what some lines state, once for each way to read them. There is at least one."""
    bare, is_respelled = in_plain_spelling([*_within_the_limit(lines)])
    if not guessing and all(map(is_plain, bare)):
        found = [Statement(read_equations(bare))]
    else:
        from oeis_tool.read.worded import worded_statements  # loading the grammar is a tenth of a small job

        found = worded_statements(bare, guessing)
    for statement in found:
        statement.is_worded |= is_respelled
    return found


def in_plain_spelling(lines: list[Text]) -> tuple[list[Text], bool]:
    """Write out LaTeX, dots and continued fractions; and tell whether there was any."""
    has_tex = any(is_tex(line.chars) for line in lines)
    if has_tex:
        from oeis_tool.read.tex.lines import respelled, unwrapped

        lines = respelled([without_signature(to_ascii(line)) for line in unwrapped(lines)])
    bare = [text for text in map(_bare, lines) if text]
    if not any("..." in line.chars or re.search(_NEXT_LEVEL, line.chars) for line in bare):
        return bare, has_tex
    from oeis_tool.read.dots.lines import without_dots

    plain = without_dots(bare)
    has_dots = sum(line.chars.count("...") for line in bare) > sum(line.chars.count("...") for line in plain)
    return plain, has_tex or has_dots


def is_tex(line: str) -> bool:
    r"""Tell LaTeX by a command, by dollars, or by a left side with a subscript.

    >>> is_tex(r"a(n) = \binom{2n}{n}"), is_tex("b_{n+1} = 2 b_n"), is_tex("a(n) = sigma_2(n)")
    (True, True, False)
    """
    return ("_" in line or "\\" in line or "$" in line) and bool(re.search(_TEX, line))


def is_plain(line: Text) -> bool:
    """Tell a line so simple that the grammar of English would hand it back as it is.

    >>> is_plain(Text.of("a(n) = Sum_{d|n} d^2")), is_plain(Text.of("a(n) = the n-th prime"))
    (True, False)
    """
    return line.chars.count("(") == line.chars.count(")") < 20 and bool(re.fullmatch(_PLAIN, line.chars))


def _within_the_limit(lines: Iterable[Text]) -> Iterator[Text]:
    length = 0
    for line in lines:
        if (length := length + len(line.chars)) > MAX_LENGTH:
            raise LimitError(f"a definition may have {MAX_LENGTH:,} characters, no more", line.place(0, 1))
        yield line


def _bare(line: Text) -> Text:
    text = without_signature(to_ascii(line))
    return text.cut(0, -1) if text.chars.endswith(".") and not text.chars.endswith("..") else text
