"""Proving where an infinite sum or product of power series may be cut off."""

from collections.abc import Callable
from dataclasses import replace
from math import ceil
from typing import NamedTuple

from oeis_tool.analysis.bounds import least_of
from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.leading import Leads, Unproved
from oeis_tool.analysis.polynomials import add, multiply
from oeis_tool.analysis.rising import rises
from oeis_tool.tree.make import call, compare, number, over, raised, span
from oeis_tool.tree.nodes import INFINITY, MINUS_INFINITY, ONE, Binary, Call, Expr, Fold, Neg, Num, Var
from oeis_tool.tree.parts import is_polynomial
from oeis_tool.tree.variables import substitute
from oeis_tool.tree.walk import walk

_TAILS = (1, 2, 3, 10, 100)  # indices from which a bound on the terms is tried
_STRIDES = (1, 2, 3, 4, 6, 12)
_MAX_TAIL = 100_000


class Cutoff(NamedTuple):
    """No term past the index `last` matters; nor does one before it whose `order` is above the degree."""

    last: Expr
    order: Callable[[], Expr]
    is_tame: bool  # the order is a polynomial, so the terms up to `last` hold no huge powers


class Growth(NamedTuple):
    """From k = `tail` on, no term begins before the least of `orders`, nor before (k - slack)/stride."""

    tail: int
    orders: list[Expr]
    stride: int
    slack: int  # at least tail - 1

    def last(self, degree: int) -> int:
        """Give the index past which no term matters up to x^degree."""
        return self.stride * degree + self.slack


def growth(fold: Fold, leads: Leads) -> Growth:
    """Prove that the terms of a fold that runs up to infinity move to ever higher powers."""
    k, inside = Var(fold.variables[0]), leads.inside(fold)
    for tail in _tails(fold.body):
        far = replace(inside, facts=_from(tail, k, inside.facts))
        try:
            orders = _alternatives(far.of(_change(fold)).order)
        except Unproved:
            continue
        for stride in _STRIDES:
            # From order >= k/stride + low, a term with k > stride*(degree - low) is negligible.
            low = least_of([far.facts.low(Binary("-", each, over(k, Num(stride)))) for each in orders])
            if low is not None:
                return Growth(tail, orders, stride, max(ceil(-low * stride), tail - 1))
    raise Unproved(f"cannot prove where this infinite {fold.op} may be cut off")


def cutoff(fold: Fold, degree: Expr, leads: Leads) -> Cutoff:
    """Write where a fold that runs up to infinity stops changing the series up to x^degree."""
    k, inside = Var(fold.variables[0]), leads.inside(fold)
    tail, orders, stride, slack = growth(fold, leads)

    def order() -> Expr:
        return inside.of(_change(fold)).order

    far = _from(tail, k, inside.facts)
    if tail == 1 and all(far.proves(compare(each, ">=", raised(k, Num(2)))) for each in orders):
        return Cutoff(call("floor", call("sqrt", degree)), order, is_tame=True)
    last = add(multiply(Num(stride), degree), number(slack))
    return Cutoff(last, order, all(map(_is_tame, orders)))


def last_turn(expr: Expr, var: str, facts: Facts) -> int | None:
    """Find a value of `var` from which an expression never falls."""
    return next((tail for tail in _tails(expr) if rises(expr, var, _from(tail, Var(var), facts))), None)


def mirrored(fold: Fold) -> Fold:
    """Put -k for k in a fold that runs down to minus infinity, and leave out its other end."""
    (k,) = fold.variables
    body = substitute(fold.body, {k: Neg(Var(k))})
    return Fold(fold.op, (k,), span(MINUS_INFINITY, INFINITY), None, body)


def _change(fold: Fold) -> Expr:
    """Write what keeps a term from being neutral."""
    return fold.body if fold.op == "Sum" else Binary("-", fold.body, ONE)


def _tails(expr: Expr) -> list[int]:
    """List the indices to try. The last is past every written number, as abs(k - 500) turns at its own."""
    written = (node.value for node in walk(expr) if isinstance(node, Num) and node.value < _MAX_TAIL)
    past_all = max(written, default=0) + 1
    return [*_TAILS, past_all] if past_all > _TAILS[-1] else [*_TAILS]


def _from(tail: int, k: Var, facts: Facts) -> Facts:
    return facts.given(compare(k, ">=", Num(tail)))


def _alternatives(order: Expr) -> list[Expr]:
    """List the orders that this is the least of."""
    match order:
        case Call("min", args):
            return [part for arg in args for part in _alternatives(arg)]
    return [order]


def _is_tame(order: Expr) -> bool:
    return is_polynomial(order.left if isinstance(order, Binary) and order.op == "/" else order)
