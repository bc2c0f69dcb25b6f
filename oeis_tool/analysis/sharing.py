"""The work that the terms of a sequence share."""

from collections.abc import Iterator
from dataclasses import replace

from oeis_tool.library import builtin, is_over_objects
from oeis_tool.tree.conditions import all_of, conjuncts
from oeis_tool.tree.nodes import (
    ONE,
    Binary,
    Call,
    Coefficient,
    Compare,
    Const,
    Fold,
    Least,
    Node,
    Num,
    Ref,
    Var,
)
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import children, walk


def is_closed(fold: Fold) -> bool:
    """Tell whether the terms of a fold depend on its own variables alone."""
    return free_variables(fold.condition, fold.body) <= {*fold.variables}


def is_running(fold: Fold) -> bool:
    """Tell a partial sum or the like, which can go on from where it last ended."""
    return fold.ends is not None and not free_variables(fold.ends[0]) and is_closed(fold)


def is_one_series(coefficient: Coefficient) -> bool:
    """Tell whether the series is the same, whichever coefficient is taken."""
    return free_variables(coefficient.body) <= {*coefficient.variables}


def once_a_term(node: Node) -> Iterator[Node]:
    """Yield the nodes that are computed once for each term: those outside all folds, searches and series."""
    yield node
    if not isinstance(node, Fold | Least | Coefficient):
        for child in children(node):
            yield from once_a_term(child)


def statistic_of(fold: Fold) -> tuple[Fold, Compare] | None:
    """Recognise a count of objects with f(p) = k, where nothing else depends on k.

    Return the fold of the values f(p), and the comparison.
    """
    if not (fold.op == "Sum" and fold.body == ONE and is_over_objects(fold)):
        return None
    match conjuncts(fold.condition):
        case [*others, Compare((statistic, Var(k)), (_,)) as test]:
            values = replace(fold, condition=all_of(others), body=statistic)
            is_rational = not any(isinstance(part, Const | Ref) or _is_real(part) for part in walk(statistic))
            if is_rational and k not in {*fold.variables, *free_variables(values)}:
                return values, test
    return None


def _is_real(node: Node) -> bool:
    is_root = isinstance(node, Binary) and node.op == "^" and not isinstance(node.right, Num)
    return is_root or (isinstance(node, Call) and builtin(node).gives is Type.REAL)
