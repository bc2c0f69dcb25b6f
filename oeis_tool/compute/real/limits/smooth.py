"""Slow sums of smooth terms, without a proof: Gregory's formula beside that of Abel and Plana."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from oeis_tool.compute.real.doubts import NOT_PROVED, NoMethodError
from oeis_tool.compute.real.limits.shapes import Shapes
from oeis_tool.compute.real.limits.term import Term, written
from oeis_tool.compute.real.limits.traces import Trace
from oeis_tool.compute.real.limits.unproved import Function, agreed, by_gauss, by_trapezoids
from oeis_tool.compute.real.number import Number
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.tree.make import call, plus, sum_of, times
from oeis_tool.tree.nodes import Cases, Expr, Node, Num, Var
from oeis_tool.tree.variables import substitute
from oeis_tool.tree.walk import map_children

_MAX_PERIOD = 24
_FARTHEST_TROUBLE = 5000
_FAR = 2**60


def smooth_tail(term: Term, period: int, start: int, is_product: bool) -> Number:
    """Give the sum from `start` on, or that of the logarithms. Each period is taken as one term."""
    if period > _MAX_PERIOD:
        raise NoMethodError("the period of these terms is too long")
    parts = [_in_class(term, first, period) for first in range(start, start + period)]
    parts = [call("log", part) for part in parts] if is_product else parts
    for part in parts:
        _check_decay(Trace(term.of(part)))
    group = Trace(replace(term, expr=sum_of((1, part) for part in parts)))
    calm = _calm_from(group)
    value = agreed([partial(_by_gregory, group, calm), partial(_by_abel_and_plana, group, calm)], "sum")
    term.admit(NOT_PROVED)
    return value


def _in_class(term: Term, first: int, period: int) -> Expr:
    """Write the term at first + period*k, with numbers for its periodic parts."""
    shapes = Shapes(term)

    def fixed(node: Node) -> Node:
        if isinstance(node, Cases) and all(shapes.period(case.condition) for case in node.cases):
            chosen = (case.value for case in node.cases if term.of(case.condition).at(first))
            return fixed(next(chosen, node.otherwise or node.cases[-1].value))
        if isinstance(node, Expr) and shapes.period(node):
            return substitute(node, {term.var: written(first)})
        return map_children(node, fixed)

    expr = fixed(term.expr)
    assert isinstance(expr, Expr)
    return substitute(expr, {term.var: plus(times(Num(period), Var(term.var)), first)})


def _check_decay(part: Trace) -> None:
    """Both formulas would give a value to 1 - 1 + 1 - ..., so the terms must be seen to tend to 0."""
    near, far = (abs(part.closely(flint.arb(2) ** bits, 256)) for bits in (64, 2048))
    if not (far < near / 8 or far < 2.0**-200):
        raise NoMethodError("this seems to diverge: the terms were not seen to die away")


def _calm_from(group: Trace) -> int:
    """Find a point past which no singularity lies near the real axis, as far as is looked."""
    calm, x = 0, 1
    with flint.ctx.workprec(256):
        while x < _FAR:
            width = x // 8 + 1
            if not group(flint.acb(flint.arb(x, width), flint.arb(0, width)), True).is_finite():
                calm = 2 * x
            if calm > _FARTHEST_TROUBLE:
                raise NoMethodError(
                    "the terms fall slowly, and are not regular enough to be summed otherwise"
                )
            x += width
    return calm


def _value(group: Trace, k: int, precision: int) -> Ball:
    value = group.closely(flint.arb(k), precision)
    if not (value.is_finite() and value.imag.is_zero()):
        raise NoMethodError("a term here is infinite, undefined or not real")
    return value.real


def _head_and_integral(
    group: Trace, stop: int, rule: Callable[[Function, int], Ball], precision: int
) -> Ball:
    def stretched(t: Ball, bits: int) -> Ball:
        x = (stop * t.exp()).mid()
        return group.closely(x, (bits + int(float(t) * 1.5)) // 256 * 256 + 288).real * x

    return sum(_value(group, k, precision + 16) for k in range(stop)) + rule(stretched, precision)


def _by_gregory(group: Trace, calm: int, precision: int) -> Ball:
    """Correct the integral by differences of the terms."""
    stop, order = calm + 2 * precision, precision // 4 + 4
    total = _head_and_integral(group, stop, by_gauss, precision)
    logarithm = [flint.fmpq((-1) ** i, i + 1) for i in range(order + 1)]  # log(1+x)/x
    with flint.ctx.workprec(precision + 2 * order + 32):
        inverse = flint.arb_poly([1]).left_shift(2 * order) // flint.arb_poly(logarithm[::-1])
        weights = flint.arb_poly(inverse.coeffs()[::-1][1:])(flint.arb_poly([-1, 1]))
        return total + sum(
            w * _value(group, stop + i, precision + order) for i, w in enumerate(weights.coeffs())
        )


def _by_abel_and_plana(group: Trace, calm: int, precision: int) -> Ball:
    """Correct the integral by another, across the real axis."""
    stop = calm + precision // 2

    def across(t: Ball, bits: int) -> Ball:
        value = group.closely(flint.acb(stop, t), bits if t > 2.0**-16 else 2 * bits + 32)
        return -2 * value.imag / (2 * flint.arb.pi() * t).expm1()

    total = _head_and_integral(group, stop, by_trapezoids, precision)
    return total + _value(group, stop, precision) / 2 + by_trapezoids(across, precision)
