"""Finding the first term of a sequence that reaches a number, without going through the terms each time."""

from bisect import bisect_left
from collections.abc import Callable

from oeis_tool.compute.real.number import Number
from oeis_tool.library.arithmetic import ceiling
from oeis_tool.tree.nodes import Compare, Expr, Least, Ref, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.variables import free_variables


def reached_by(least: Least) -> tuple[str, int, Expr] | None:
    """Give S, i and x, if this is the least j >= i with S(j) >= x."""
    match least.condition, literal(least.low):
        case Compare((Ref(name, (Var(j),)), x), (">=",)), int(first):
            return (name, first, x) if j == least.var and j not in free_variables(x) else None
    return None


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
