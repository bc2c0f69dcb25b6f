"""Proving where an infinite sum or product of power series may be cut off."""

from collections.abc import Callable
from dataclasses import replace
from math import ceil
from typing import NamedTuple

from oeis_tool.analysis.bounds import least_of
from oeis_tool.analysis.leading import Leads, Unproved
from oeis_tool.analysis.polynomials import add, multiply
from oeis_tool.tree.make import call, compare, number, over, raised, span
from oeis_tool.tree.nodes import INFINITY, MINUS_INFINITY, ONE, Binary, Call, Expr, Fold, Neg, Num, Var
from oeis_tool.tree.parts import is_polynomial
from oeis_tool.tree.variables import substitute

_TAILS = (1, 2, 3, 10, 100)  # indices from which a bound on the terms is tried
_STRIDES = (1, 2, 3, 4, 6, 12)


class Cutoff(NamedTuple):
    """No term past the index `last` matters; nor does one before it whose `order` is above the degree."""

    last: Expr
    order: Callable[[], Expr]
    is_tame: bool  # the order is a polynomial, so the terms up to `last` hold no huge powers


def cutoff(fold: Fold, degree: Expr, leads: Leads) -> Cutoff:
    """Find where a fold that runs up to infinity stops changing the series up to x^degree."""
    k, inside = Var(fold.variables[0]), leads.inside(fold)
    change = fold.body if fold.op == "Sum" else Binary("-", fold.body, ONE)

    def order() -> Expr:
        return inside.of(change).order

    for tail in _TAILS:
        far = replace(inside, facts=inside.facts.given(compare(k, ">=", Num(tail))))
        try:
            orders = _alternatives(far.of(change).order)
        except Unproved:
            continue
        if tail == 1 and all(far.facts.proves(compare(each, ">=", raised(k, Num(2)))) for each in orders):
            return Cutoff(call("floor", call("sqrt", degree)), order, is_tame=True)
        for stride in _STRIDES:
            # From order >= k/stride + low, a term with k > stride*(degree - low) is negligible.
            low = least_of([far.facts.low(Binary("-", each, over(k, Num(stride)))) for each in orders])
            if low is not None:
                slack = max(ceil(-low * stride), tail - 1)
                last = add(multiply(Num(stride), degree), number(slack))
                return Cutoff(last, order, all(map(_is_tame, orders)))
    raise Unproved(f"cannot prove where this infinite {fold.op} may be cut off")


def mirrored(fold: Fold) -> Fold:
    """Put -k for k in a fold that runs down to minus infinity, and leave out its other end."""
    (k,) = fold.variables
    body = substitute(fold.body, {k: Neg(Var(k))})
    return Fold(fold.op, (k,), span(MINUS_INFINITY, INFINITY), None, body)


def _alternatives(order: Expr) -> list[Expr]:
    """List the orders that this is the least of."""
    match order:
        case Call("min", args):
            return [part for arg in args for part in _alternatives(arg)]
    return [order]


def _is_tame(order: Expr) -> bool:
    return is_polynomial(order.left if isinstance(order, Binary) and order.op == "/" else order)
