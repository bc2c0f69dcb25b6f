"""Joining conditions, and taking them apart."""

import operator
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from oeis_tool.tree.make import call, compare, plus
from oeis_tool.tree.nodes import Call, Compare, Expr, Logic, Neg, Ref, Relation, Var
from oeis_tool.tree.parts import is_polynomial

OPPOSITE: dict[Relation, Relation] = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
MIRRORED: dict[Relation, Relation] = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
RELATES: dict[Relation, Callable[[Any, Any], Any]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def all_of(conditions: Iterable[Expr | None]) -> Expr | None:
    """Join conditions by "and". None stands for no condition."""
    parts = tuple(part for condition in conditions for part in conjuncts(condition))
    return Logic("and", parts) if len(parts) > 1 else next(iter(parts), None)


def both(first: Expr, second: Expr | None) -> Expr:
    return all_of([first, second]) or first


def conjuncts(condition: Expr | None) -> list[Expr]:
    """List what is joined by "and"."""
    match condition:
        case None:
            return []
        case Logic("and", parts):
            return [inner for part in parts for inner in conjuncts(part)]
    return [condition]


def links(condition: Expr | None) -> Iterator[Expr]:
    """Yield the conjuncts, with each chain of comparisons taken apart."""
    for part in conjuncts(condition):
        if isinstance(part, Compare):
            yield from map(compare, part.operands, part.relations, part.operands[1:])
        else:
            yield part


def atoms(condition: Expr | None) -> Iterator[Expr]:
    """Yield the single tests that are joined by "and" and "or"."""
    for link in links(condition):
        if isinstance(link, Logic):
            yield from (atom for part in link.conditions for atom in atoms(part))
        else:
            yield link


def equated(var: str, condition: Expr) -> Expr | None:
    """Read one comparison as `var = value`."""
    match condition:
        case Compare((Var(name), value) | (value, Var(name)), ("=",)) if name == var:
            return value
    return None


def bound_on(var: str, condition: Expr) -> tuple[Relation, Expr] | None:
    """Read one comparison as `var >= low` or `var <= high`, for an integer `var`.

    >>> from oeis_tool.tree.nodes import ZERO
    >>> bound_on("k", compare(ZERO, "<", Var("k")))
    ('>=', Num(1))
    """
    match condition:
        case Compare((Var(name), end), (relation,)) if name == var and relation in MIRRORED:
            pass
        case Compare((end, Var(name)), (relation,)) if name == var and relation in MIRRORED:
            relation = MIRRORED[relation]
        case _:
            return None
    if relation == ">":
        return ">=", plus(end if is_polynomial(end) else call("floor", end), 1)
    if relation == "<":
        return "<=", plus(end if is_polynomial(end) else call("ceiling", end), -1)
    return relation, end


def without_abs(condition: Expr) -> Expr:
    """Write |k| <= n as -n <= k <= n."""
    match condition:
        case Compare((Call("abs", (Var() as k,)) | Ref("abs", (Var() as k,)), end), ("<" | "<=" as sign,)):
            return Compare((Neg(end), k, end), (sign, sign), at=condition.at)
    return condition
