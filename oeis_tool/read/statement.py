"""Sorting the lines of a definition into its parts, by their words alone."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, product

from oeis_tool.english.translate import is_worded, translations
from oeis_tool.english.translation import Mark, Translation
from oeis_tool.english.words import names_in
from oeis_tool.notation.text import Text
from oeis_tool.read.clauses import Equation, read_equations
from oeis_tool.read.prose import without_signature
from oeis_tool.read.spelling import to_ascii
from oeis_tool.tree.places import FormulaError, LimitError

MAX_LENGTH = 20_000  # characters in all the lines of one definition
_MAX_READINGS = 12


@dataclass(frozen=True)
class Opening:
    """A phrase that says what kind of sequence this is, such as "G.f.: 1/(1-x)", with its parts in notation.

    A part that is a sequence in words has its own opening in `inner`.
    """

    kind: str
    parts: tuple[Text, ...]
    inner: tuple["Opening | None", ...]
    whole: Text

    @classmethod
    def of(cls, mark: Mark) -> "Opening":
        nested = ([one for one in part.marks if one.kind != "note"] for part in mark.parts)
        inner = tuple(cls.of(marks[0]) if marks else None for marks in nested)
        return cls(mark.kind, tuple(part.text(mark.whole) for part in mark.parts), inner, mark.whole)

    @property
    def depth(self) -> int:
        return 1 + max((inner.depth for inner in self.inner if inner), default=0)

    def texts(self) -> Iterator[Text]:
        yield from self.parts
        for inner in filter(None, self.inner):
            yield from inner.texts()


@dataclass
class Statement:
    equations: list[Equation] = field(default_factory=list)
    opening: Opening | None = None
    layout: str = ""  # "rows", "descending", "ascending", or "antidiagonals" with no direction
    shape: list[Text] = field(default_factory=list)  # the conditions in "Triangle T(n,k), 0 <= k <= n, ..."
    manner: str = ""  # such as "completely additive"
    part: str = ""  # "numerator" or "denominator"
    notes: list[str] = field(default_factory=list)
    titles: list[tuple[Text, ...]] = field(default_factory=list)  # words, each with the A-number after them
    is_worded: bool = False  # English was turned into notation
    is_guess: bool = False


def statements(lines: Iterable[Text], guessing: bool = False) -> list[Statement]:
    """Return what some lines state, once for each way to read them. There is at least one."""
    plain = [text for text in map(_plain, _within_the_limit(lines)) if text]
    names = names_in(plain)
    ways = product(*(translations(line, names, guessing=guessing) for line in plain))
    found: list[Statement] = []
    errors: list[FormulaError] = []
    for way in islice(ways, _MAX_READINGS):
        try:
            found.append(_statement(plain, way))
        except FormulaError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    for statement in found:
        statement.is_worded = any(is_worded(line, names) for line in plain)
    return found


def _within_the_limit(lines: Iterable[Text]) -> Iterator[Text]:
    length = 0
    for line in lines:
        if (length := length + len(line.chars)) > MAX_LENGTH:
            raise LimitError(f"a definition may have {MAX_LENGTH:,} characters, no more", line.place(0, 1))
        yield line


def _plain(line: Text) -> Text:
    text = without_signature(to_ascii(line))
    return text.cut(0, -1) if text.chars.endswith(".") and not text.chars.endswith("..") else text


def _statement(lines: Sequence[Text], way: Sequence[Translation]) -> Statement:
    statement = Statement(is_guess=any(translation.guesses for translation in way))
    equations: list[Text] = []
    for line, translation in zip(lines, way, strict=True):
        text = translation.text(line)
        for mark in translation.marks:
            if mark.kind != "bare":
                _take(statement, Opening.of(mark))
            elif not (equations and _goes_on(equations[-1], text)):
                text = text.after("a(n) = ")
        equations += [text] if text else []
    statement.equations = read_equations(equations)
    return statement


def _goes_on(before: Text, value: Text) -> bool:
    """Tell whether a line that begins with a value is the next branch of the line before."""
    is_unfinished = " if " in before.chars and not re.search("otherwise|else", before.chars)
    return is_unfinished and bool(re.search(r" if |otherwise$", value.chars))


def _take(statement: Statement, said: Opening) -> None:
    words = " ".join(said.parts[0].chars.lower().split()) if said.parts else ""
    match said.kind:
        case "note":
            statement.notes.append(" ".join(said.parts[0].chars.split()))
        case "table":
            statement.layout = statement.layout or words
        case "layout":
            statement.layout = words
        case "shape":
            statement.shape += said.parts[0].split(",")
        case "title":
            statement.titles.append(said.parts)
        case "manner":
            statement.manner = words
        case "part" if not statement.part:
            statement.part = words
        case "other order":
            cause = "a table is read by rows or by antidiagonals; put this order into its formula"
            raise FormulaError(cause, said.whole.at)
        case _ if statement.opening or said.kind == "part":
            raise FormulaError("a definition can be of one kind only; this is a second", said.whole.at)
        case _:
            statement.opening = said
