"""Phrases for the members of a set: "the n-th powerful number", "k is in A005117"."""

import re

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots, Unclear
from oeis_tool.english.phrases.folds import head_of, start_note
from oeis_tool.english.translation import APART
from oeis_tool.library.properties import SETS
from oeis_tool.notation.text import START, Text

_WITHOUT_ZERO = tuple(f"{entry.name}(" for entry in SETS.values() if entry.first == 1)


def _nth(slots: Slots) -> str | Unclear | None:
    found = head_of(slots)
    if not found or isinstance(found, Unclear):
        return found
    k, head = found
    if any(re.match(rf"{k} ?(?:<|=[^=]|divides |in [^A])|.*< ?=? ?{k} ?<", test) for test in _tests(slots)):
        return None  # of a finite list
    start = "" if head.startswith(f"{k} >") else f"{k} >= {START} and "
    return f"nth($tight, Min_{{{start}{head}}} {k})"


def _tests(slots: Slots) -> list[str]:
    return [test.chars for test in Text.of(slots["things"].partition(APART)[2]).split(" and ")]


def _start_note(slots: Slots) -> str:
    return "" if any(test.startswith(_WITHOUT_ZERO) for test in _tests(slots)) else start_note(slots)


_TERMS = "term(s)|member(s)|element(s) of|in"

SORTS = {
    "number_phrase": (
        # Not in words: "second pentagonal numbers" are another sequence.
        P("[the] $tight -th $things [$such_that]", _nth,
          "(the 3rd powerful number) = 8", cost=6, note=_start_note),
    ),
    "claim": (
        P("is|are [also] $in_sequence", "$in_sequence", "6 is in A005117"),
        P("is|are not $in_sequence", "not ($in_sequence)", "12 is not a term of A005117"),
    ),
    "restriction": (
        P("not in $entry", "not (@ in $entry)", "Odd numbers not in A005117 -> 9, 25, 27"),
    ),
    # Only in the plural, since "the n-th term of" an entry depends on its offset.
    "plain_kind": (
        P("terms|members of|in $entry", "@ in $entry",
          "Terms of A005117 that are not prime -> 1, 6, 10, 14", cost=3),
        P("numbers in $entry ?=that|which", "@ in $entry",
          "Numbers in A005117 which are even -> 2, 6, 10", cost=3),
    ),
    "things": (
        P("terms $variable of|in $entry $modifier*",
          f"$variable{APART}$variable in $entry and $modifier[$variable]",
          "Terms k of A005117 such that k + 1 is a square -> 3, 15, 35"),
    ),
    "in_sequence": (P("in $entry", "@ in $entry"), P(f"[a|an] {_TERMS} $entry", "@ in $entry")),
}  # fmt: skip
