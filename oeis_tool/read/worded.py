"""Sorting lines into the parts of a statement, by what the grammar of English makes of them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import islice, product

from oeis_tool.english.translate import is_worded, translations
from oeis_tool.english.translation import Mark, Translation
from oeis_tool.english.words import names_in
from oeis_tool.notation.text import START, Text
from oeis_tool.read.clauses import read_equations
from oeis_tool.read.statement import Opening, Statement
from oeis_tool.tree.places import AmbiguityError, FormulaError

_MAX_READINGS = 12


def worded_statements(lines: Sequence[Text], guessing: bool) -> list[Statement]:
    """Return a statement for each way to translate some lines, or raise the error of the first way."""
    names = names_in(lines)
    ways = product(*(translations(line, names, guessing=guessing) for line in lines))
    found: list[Statement] = []
    errors: list[FormulaError] = []
    for way in islice(ways, _MAX_READINGS):
        try:
            found.append(_statement(lines, way))
        except FormulaError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    for statement in found:
        statement.is_worded = any(is_worded(line, names) for line in lines)
    return found


def in_notation(value: Text, variables: Collection[str]) -> Text:
    """Translate a bare value. A search in it starts at 1."""
    translation, *others = translations(value, {*variables, *names_in([value])}, "value")
    if others:
        raise AmbiguityError("this can be read in more than one way; add brackets", value.at)
    notation = translation.text(value)
    return replace(notation, chars=notation.chars.replace(START, "1"))


def _opening(mark: Mark) -> Opening:
    nested = ([one for one in part.marks if one.kind != "note"] for part in mark.parts)
    inner = tuple(_opening(marks[0]) if marks else None for marks in nested)
    return Opening(mark.kind, tuple(part.text(mark.whole) for part in mark.parts), inner, mark.whole)


def _statement(lines: Sequence[Text], way: Sequence[Translation]) -> Statement:
    statement = Statement(is_guess=any(translation.guesses for translation in way))
    equations: list[Text] = []
    for line, translation in zip(lines, way, strict=True):
        text = translation.text(line)
        for mark in translation.marks:
            if mark.kind != "bare":
                _take(statement, _opening(mark))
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
        case "irregular":
            statement.irregular = said.whole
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
