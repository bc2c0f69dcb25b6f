"""A match between our terms and an entry's, and how much its agreeing terms tell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum

MIN_TERMS = 4  # as in a Data section
TELLING = 20  # the weight of terms that seldom agree by chance
CONVINCING = 40


class Kind(IntEnum):
    """Kinds of relation, the closest first."""

    SAME = 0
    SHIFTED = 1
    SIGNS = 2
    CONSTANT = 3
    TRANSFORM = 4
    SHORT = 5  # any of these, but the entry ends too soon to tell


@dataclass(frozen=True)
class Match:
    """An entry, and a relation that holds exactly until its terms or ours run out."""

    a_number: str
    kind: Kind
    relation: str
    agreeing: int  # the number of terms on which the relation was checked
    name: str = ""


def weights(terms: Sequence[int]) -> Iterator[float]:
    """Yield the weight of each prefix: about its length in a Data line, with repeats counting for little.

    >>> list(weights([1, 1, 120]))
    [2.0, 2.5, 6.5]
    """
    total = 0.0
    for position, term in enumerate(terms):
        is_repeat = position > 0 and term == terms[position - 1]
        total += 0.5 if is_repeat else len(str(min(abs(term), 10**9))) + 1
        yield total


def terms_to_reach(weight: int, terms: Sequence[int]) -> int:
    """Count the first terms that reach a weight; all of them, if they do not."""
    return next((count for count, total in enumerate(weights(terms), 1) if total >= weight), len(terms))
