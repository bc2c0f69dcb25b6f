"""The phrases of the grammar, by their sort. Adding a phrase is adding one entry, anywhere in its list."""

from oeis_tool.english.phrase import Phrase
from oeis_tool.english.phrases import (
    analysis,
    clauses,
    conditions,
    definitions,
    digits,
    features,
    folds,
    forms,
    history,
    lists,
    members,
    numbers,
    objects,
    properties,
    quantifiers,
    sequences,
    series,
    spellings,
    sums,
)

GRAMMAR: dict[str, list[Phrase]] = {}
_MODULES = (numbers, folds, properties, conditions, spellings, clauses, definitions, sequences, forms, digits,
            quantifiers, lists, objects, features, history, analysis, members, sums, series)  # fmt: skip
for _module in _MODULES:
    for _sort, _phrases in _module.SORTS.items():
        GRAMMAR.setdefault(_sort, []).extend(_phrases)
