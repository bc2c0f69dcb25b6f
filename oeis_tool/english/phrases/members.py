"""Phrases for the members of a set: "the n-th powerful number", "k is in A005117"."""

from oeis_tool.english.phrase import Phrase as P
from oeis_tool.english.phrase import Slots, Unclear
from oeis_tool.english.phrases.folds import head_of, is_finite, start_note
from oeis_tool.library.properties import SETS

_WITHOUT_ZERO = tuple(f"{entry.name}(" for entry in SETS.values() if entry.first == 1)


def _nth(slots: Slots) -> str | Unclear | None:
    found = None if is_finite(slots) else head_of(slots)
    if not found or isinstance(found, Unclear):
        return found
    variable, head = found
    return f"nth($ordinal, Min_{{{head}}} {variable})"


def _start_note(slots: Slots) -> str:
    tests = slots["things"][2:].split(" and ")
    return "" if any(test.strip().startswith(_WITHOUT_ZERO) for test in tests) else start_note(slots)


_TERMS = "term(s)|member(s)|element(s) of|in"

SORTS = {
    "number_phrase": (
        P("[the] $ordinal $things [$such_that]", _nth, "(the 3rd powerful number) = 8", cost=6, note=_start_note),
    ),
    "claim": (
        P("is|are [also] $in_sequence", "$in_sequence", "6 is in A005117"),
        P("is|are not $in_sequence", "not ($in_sequence)", "12 is not a term of A005117"),
    ),
    "restriction": (
        P("not in $entry", "not (@ in $entry)", "Odd numbers not in A005117 -> 9, 25, 27"),
    ),
    "in_sequence": (P("in $entry", "@ in $entry"), P(f"[a|an] {_TERMS} $entry", "@ in $entry")),
}  # fmt: skip
