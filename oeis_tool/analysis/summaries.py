"""What a fold over partitions or their kin needs to know of each: often a few totals, whatever the order."""

from collections.abc import Iterator
from typing import NamedTuple

from oeis_tool.tree.conditions import all_of, conjuncts
from oeis_tool.tree.make import call, compare
from oeis_tool.tree.nodes import ONE, Call, Coefficient, Fold, Least, Node, Var
from oeis_tool.tree.variables import free_variables, fresh
from oeis_tool.tree.walk import children

_IN_ANY_ORDER = ("Sum", "Product", "Max", "Min", "gcd", "lcm", "All", "Any")


class Summary(NamedTuple):
    """Objects that agree in these statistics, each a fold over the elements, give the same term."""

    statistics: list[Fold]
    are_distinct: bool  # only partitions into distinct parts count


def summary(fold: Fold) -> Summary | None:
    """Find the statistics through which alone a fold looks at its members."""
    member = Var(fold.variables[0])
    tests = conjuncts(fold.condition)
    are_distinct = fold.over.name == "partitions" and call("isdistinct", member) in tests[:1]
    parts = filter(None, (all_of(tests[are_distinct:]), fold.body))
    found = [statistic for part in parts for statistic in _statistics(part, member)]
    statistics = [*dict.fromkeys(filter(None, found))]
    return Summary(statistics, are_distinct) if all(found) else None


def _statistics(node: Node, member: Var) -> Iterator[Fold | None]:
    """Yield a statistic for each use of a list, or None for a use that needs more."""
    names = free_variables(node)
    if member.name not in names:
        return
    x, elements = Var(fresh("x", names)), call("members", member)
    match node:
        case Fold(op, _, over, condition, body) if over == elements and op in _IN_ANY_ORDER:
            yield None if member.name in free_variables(condition, body) else node
        case Call("length" | "mean" as name, (whole,)) if whole == member:
            yield Fold("Sum", (x.name,), elements, None, ONE)
            if name == "mean":
                yield Fold("Sum", (x.name,), elements, None, x)
        case Call("count" | "contains" as name, (whole, y)) if (
            whole == member and member.name not in free_variables(y)
        ):
            is_it = compare(x, "=", y)
            op, condition, body = ("Sum", is_it, ONE) if name == "count" else ("Any", None, is_it)
            yield Fold(op, (x.name,), elements, condition, body)
        case Var() | Fold() | Least() | Coefficient():
            yield None
        case _:
            for child in children(node):
                yield from _statistics(child, member)
