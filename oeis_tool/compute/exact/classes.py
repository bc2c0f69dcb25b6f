"""Building partitions and their kin one element at a time, with those that look alike taken together.

The subsets of 1..40 are too many to go through, but they have only 821 sums.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from oeis_tool.library.lists import List

Key = tuple[Any, ...]  # the value of each statistic
Classes = dict[Key, tuple[List, int]]  # one object with those values, and the number of them

MAX_CLASSES = 200_000


class TooManyClasses(Exception):
    """The objects differ too much; going through them takes less memory."""


class Classifier:
    """Sorts objects by some statistics. `step` gives the change that one more element makes to a key.

    >>> by_sum = Classifier((0,), lambda x: lambda key: (key[0] + x,), lambda: None)
    >>> by_sum.classes("subsets", [4])[5,]
    ((2, 3), 2)
    """

    def __init__(
        self, empty: Key, step: Callable[[int], Callable[[Key], Key]], tick: Callable[[], None]
    ) -> None:
        self.empty, self.step, self.tick = empty, step, tick
        self.held = 0

    def classes(self, collection: str, args: Sequence[int], are_distinct: bool = False) -> Classes:
        match collection, args:
            case "partitions", [n]:
                return self._in_any_order([(k, k) for k in range(1, n + 1)], n, repeats=not are_distinct)
            case "compositions", [n]:
                return self._in_order([(k, k) for k in range(1, n + 1)], n)
            case "combinations", [n, size]:
                return self._in_any_order([(k, 1) for k in range(1, n + 1)], size, repeats=False)
            case "words", [n, low, high]:
                return self._in_order([(k, 1) for k in range(low, high + 1)], n)
            case "subsets", [n]:
                return self.subsets(range(1, n + 1))
        raise TooManyClasses

    def subsets(self, elements: Iterable[int]) -> Classes:
        return self._in_any_order([(x, 0) for x in elements], 0, repeats=False)

    def _in_any_order(self, weighted: list[tuple[int, int]], total: int, repeats: bool) -> Classes:
        levels = self._levels(total)
        for x, weight in weighted:
            weights = range(weight, total + 1)
            for level in weights if repeats else reversed(weights):
                self._extend(levels[level - weight], x, levels[level])
        return levels[total]

    def _in_order(self, weighted: list[tuple[int, int]], total: int) -> Classes:
        levels = self._levels(total)
        for level in range(total + 1):
            for x, weight in weighted:
                if weight <= level:
                    self._extend(levels[level - weight], x, levels[level])
        return levels[total]

    def _levels(self, total: int) -> list[Classes]:
        """Make room for the objects of each weight. Only the empty one is there at first."""
        return [{self.empty: ((), 1)}, *({} for _ in range(total))]

    def _extend(self, smaller: Classes, x: int, larger: Classes) -> None:
        self.tick()
        step, before = self.step(x), len(larger)
        for key, (example, count) in [*smaller.items()]:
            known = larger.get(new := step(key))
            larger[new] = (known[0], known[1] + count) if known else ((*example, x), count)
        self.held += len(larger) - before
        if self.held > MAX_CLASSES:
            raise TooManyClasses
