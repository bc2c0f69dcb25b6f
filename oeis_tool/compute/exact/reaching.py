"""Finding the first term of a sequence that reaches a number, without going through the terms each time."""

from bisect import bisect_left
from collections.abc import Callable

from oeis_tool.compute.real.number import Number
from oeis_tool.library.arithmetic import ceiling


def reaching(term: Callable[[int], int], first: int, tick: Callable[[], None]) -> Callable[[Number], int]:
    """Keep the greatest term up to each index. Those never fall, so they can be bisected."""
    greatest: list[int] = []

    def index_for(x: Number) -> int:
        wanted = ceiling(x)
        while not greatest or greatest[-1] < wanted:
            tick()
            greatest.append(max([term(first + len(greatest)), *greatest[-1:]]))
        index = first + bisect_left(greatest, wanted)
        term(index)  # whoever gives the terms may want to know what an answer rests on
        return index

    return index_for
