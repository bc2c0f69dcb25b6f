"""Finding where an index starts, from the numbers that the conditions of its rules name."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from oeis_tool.read.rules import Branch
from oeis_tool.tree.conditions import atoms, bound_on, equated, links
from oeis_tool.tree.nodes import ZERO, Expr, Logic, Relation
from oeis_tool.tree.parts import literal


class Start(NamedTuple):
    """The first value of an index, and whether the definition leaves no doubt of it."""

    value: int
    is_sure: bool


def first_index(var: str, branches: Sequence[Branch], *, recurs: bool) -> Start | None:
    """Return where an index starts, if the rules give a hint."""
    least = least_value(var, (b.condition for b in branches))
    if least is None:
        return None
    if all(least_value(var, [*b.pattern, b.domain]) is not None for b in branches):
        return Start(least, is_sure=least >= 0 or not recurs)  # a(-1) may only be there to start a recurrence

    unbounded = [b for b in branches if least_value(var, [b.condition]) is None]
    lowest = [b for b in branches if least_value(var, [b.condition]) == least]
    is_named = any(literal(equated(var, test)) == least for b in lowest for test in atoms(b.condition))
    if is_named or any(is_bounded_above(var, b.condition) for b in lowest):
        reaches_lower = any(b.value != ZERO and is_bounded_above(var, b.condition) for b in unbounded)
        if recurs and not reaches_lower:  # a recurrence starts at its initial values
            return Start(least, is_sure=least >= 0)
    elif unbounded and least > 0:
        least -= 1  # in "... for n > 0, otherwise 1", the other rule is for n = 0
    return Start(min(least, 1), is_sure=False)


def least_value(var: str, conditions: Iterable[Expr | None]) -> int | None:
    """Return the least index that some conditions name as a value or a start.

    >>> from oeis_tool.tree.make import compare
    >>> from oeis_tool.tree.nodes import Num, Var
    >>> least_value("n", [compare(Var("n"), "=", Num(5)), compare(Var("n"), ">", Num(2))])
    3
    """
    lows = (_written_bound(var, ">=", test) for condition in conditions for test in atoms(condition))
    return min((low for low in lows if low is not None), default=None)


def is_bounded_above(var: str, condition: Expr | None) -> bool:
    """Tell whether a condition holds only up to some written number."""
    if isinstance(condition, Logic):
        bounded = (is_bounded_above(var, part) for part in condition.conditions)
        return all(bounded) if condition.op == "or" else any(bounded)
    return any(_written_bound(var, "<=", link) is not None for link in links(condition))


def _written_bound(var: str, relation: Relation, test: Expr) -> int | None:
    """Return the number in a test such as n >= 3. An equation is a bound on both sides."""
    bound = bound_on(var, test)
    if bound and bound[0] == relation:
        return literal(bound[1])
    return literal(equated(var, test))
