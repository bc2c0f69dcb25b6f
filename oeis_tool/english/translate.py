"""From a line to its translations, or to an error that shows where the grammar lost it."""

import re
from collections.abc import Collection
from difflib import get_close_matches
from functools import cache

from oeis_tool.english.chart import Grammar
from oeis_tool.english.formulas import FormulaChart
from oeis_tool.english.phrases import GRAMMAR
from oeis_tool.english.translation import HOLE, ITS, OBJECT, THEIR, WHOSE, Translation
from oeis_tool.english.words import Role, Words
from oeis_tool.library import CONSTANTS
from oeis_tool.notation.text import Text
from oeis_tool.tree.places import FormulaError, LimitError
from oeis_tool.tree.walk import allow_deep_trees


class NotUnderstood(FormulaError):
    """No phrase of the grammar gets past a word."""

    def __str__(self) -> str:
        from oeis_tool.english.manual import nearest_example  # which reads the whole grammar

        assert self.at
        known = [*sorted(vocabulary()), *CONSTANTS]
        near = (
            [] if self.at.quote.lower() in known else get_close_matches(self.at.quote, known, 1, cutoff=0.8)
        )
        example = nearest_example(self.at.line, self.at.quote)
        advice = f"\nThe nearest form that works: {example}" if example else ""
        return self.at.show(self.cause + "".join(f"; did you mean {word}?" for word in near)) + advice


@cache
def vocabulary() -> frozenset[str]:
    patterns = " ".join(phrase.pattern for phrases in GRAMMAR.values() for phrase in phrases)
    words = re.findall(r"(?<![$\w])([a-z]+)(\(s\))?", patterns)
    return frozenset(form for word, plural in words for form in (word, word + plural.strip("()")))


def translations(
    line: Text, names: Collection[str], sort: str = "line", guessing: bool = False, grammar: Grammar = GRAMMAR
) -> list[Translation]:
    """Return each way to read a whole line. `names` are the variables of the definition that it is in.

    >>> [one.chars for one in translations(Text.of("the sum of the digits of the n-th prime"), "n", "number")]
    [' digitsum(prime(n), 10)']
    """
    words = Words(line, vocabulary(), names)
    chart = FormulaChart(words, grammar, guessing)
    allow_deep_trees()
    try:
        found = chart.read(sort, 0).by_end.get(len(words), [])
    except RecursionError:
        raise LimitError("the phrases of this line are nested too deeply", line.at) from None
    if whole := [one for one in found if not _has_hole(one)]:
        return whole
    if any(OBJECT in one.chars for one in found):
        raise FormulaError("this speaks of parts or elements, but not of what; name the list", line.at)
    if found:
        raise FormulaError(WHOSE, line.at)
    if not (guessing or is_worded(line, names)):
        return [chart.written(0, len(words))]  # the parser of notation will say what is wrong with it
    raise _failure(chart)


def is_worded(line: Text, names: Collection[str]) -> bool:
    """Tell whether a line has more English than the words that join equations."""
    words = Words(line, vocabulary(), names)
    english = (key for key, role in zip(words.keys, words.roles, strict=True) if role is Role.ENGLISH)
    return not {"for", "if", "otherwise", "else", "and", "or", "not", "where", "with", "divides"}.issuperset(
        english
    )


def _has_hole(translation: Translation) -> bool:
    parts = (part for mark in translation.marks for part in mark.parts)
    return not {HOLE, ITS, THEIR, OBJECT}.isdisjoint(translation.chars) or any(map(_has_hole, parts))


def _failure(chart: FormulaChart) -> FormulaError:
    words, index = chart.words, chart.farthest
    if refusal := chart.refusals.get(index):
        return refusal
    if index >= len(words):
        end = len(words.text.chars)
        return NotUnderstood("the formula ends too early", words.text.place(end, end))
    word, at = words.words[index], words.span(index, index + 1).cut(0).at
    if words.roles[index] is Role.ENGLISH and word.key not in vocabulary():
        return NotUnderstood("unknown word", at)
    return NotUnderstood(f"unexpected {at.quote!r}", at)
