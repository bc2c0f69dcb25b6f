"""The phrases of the grammar, by their sort. Adding a phrase is adding one entry, anywhere in its list."""

from oeis_tool.english.phrase import Phrase
from oeis_tool.english.phrases import (
    clauses,
    conditions,
    definitions,
    folds,
    numbers,
    properties,
    sequences,
    spellings,
)

GRAMMAR: dict[str, list[Phrase]] = {}
for _module in (numbers, folds, properties, conditions, spellings, clauses, definitions, sequences):
    for _sort, _phrases in _module.SORTS.items():
        GRAMMAR.setdefault(_sort, []).extend(_phrases)
