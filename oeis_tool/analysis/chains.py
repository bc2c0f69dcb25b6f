"""Nested folds over ranges, taken as one fold over the solutions of some conditions."""

from dataclasses import dataclass

from oeis_tool.tree.conditions import conjuncts, links
from oeis_tool.tree.make import compare
from oeis_tool.tree.nodes import INFINITY, MINUS_INFINITY, ONE, ZERO, Case, Cases, Expr, Fold, Var
from oeis_tool.tree.variables import avoiding, free_variables


@dataclass(frozen=True)
class Chain:
    """`body` is combined over the integers that meet the conditions, among which are the ranges."""

    op: str
    variables: tuple[str, ...]
    conditions: tuple[Expr, ...]
    body: Expr
    is_infinite: bool


def chain_of(fold: Fold, most: int | None = None) -> Chain:
    """Take apart a fold over a range with those directly inside it, or the first `most` of them.

    What an Any asks for is one of the conditions, and so is the condition of a sum of 1 or 0.
    """
    variables: list[str] = []
    conditions: list[Expr] = []
    is_infinite, inner = False, fold
    while True:
        inner = avoiding(inner, {*variables} | free_variables(inner.over, *conditions))
        (low, high), var = inner.over.args, Var(inner.variables[0])
        variables.append(var.name)
        conditions += [] if low == MINUS_INFINITY else [compare(var, ">=", low)]
        conditions += [] if high == INFINITY else [compare(var, "<=", high)]
        conditions += links(inner.condition)
        is_infinite = is_infinite or inner.is_infinite
        if len(variables) == most or not (following := _continued(inner)):
            break
        inner = following
    match inner.op, inner.body:
        case "Any", asked:
            return Chain("Any", tuple(variables), (*conditions, *links(asked)), ONE, is_infinite)
        case "Sum", Cases((Case(asked, value),), otherwise) if otherwise == ZERO:
            return Chain("Sum", tuple(variables), (*conditions, *conjuncts(asked)), value, is_infinite)
    return Chain(inner.op, tuple(variables), tuple(conditions), inner.body, is_infinite)


def _continued(fold: Fold) -> Fold | None:
    """Give the term of a fold, if that is one more level of the same."""
    alike = {"Join": ("Join", "List"), "List": (), "Det": (), "Permanent": ()}.get(fold.op, (fold.op,))
    inner = fold.body
    return inner if isinstance(inner, Fold) and inner.op in alike and inner.ends else None
