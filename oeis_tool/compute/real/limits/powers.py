"""Slow sums of terms that are power series in 1/k, by Hurwitz's zeta function."""

from functools import partial

from oeis_tool.compute.real.limits.ends import by_powers
from oeis_tool.compute.real.limits.growth import Tail
from oeis_tool.compute.real.limits.term import GUARD_BITS, Term, error_of
from oeis_tool.compute.real.limits.traces import NotSmoothError, Trace
from oeis_tool.compute.real.number import Enclosed
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import Rational, floor
from oeis_tool.tree.make import call

_BITS_A_TERM = 7  # the circle on which the series is sampled is 2^7 times as small as its disc
_DISCS = (2, 8, 32, 128)  # the inverses of the radii that are tried


def by_zeta(term: Term, start: int, is_product: bool) -> tuple[int, Enclosed] | None:
    """Give a later start, and the sum from there on of the terms or of their logarithms."""
    found = by_powers(term.of(call("log", term.expr)) if is_product else term)
    if not found or not Tail(term, True, is_product).size(start + 10**9).is_finite():
        return None
    order, series = found
    try:
        trace = Trace(series)
    except NotSmoothError:
        return None
    for size in _DISCS:
        radius = error_of(1 / flint.arb(size))
        if (disc := trace(flint.acb(radius, radius), True)).is_finite() and start <= size << _BITS_A_TERM:
            stop = size << _BITS_A_TERM
            return stop, Enclosed(partial(_from, stop, order, trace, abs(disc)))
    return None


def _from(start: int, order: Rational, series: Trace, most: Ball, precision: int) -> Ball:
    """The sum is known to converge, so the powers that would diverge have the coefficient 0."""
    first = max(0, floor(1 - order) + 1)
    count = first + (precision + GUARD_BITS) // _BITS_A_TERM + 4
    with flint.ctx.workprec(precision + 2 * GUARD_BITS + count * (start.bit_length() - _BITS_A_TERM)):
        points = (flint.acb(flint.fmpq(2 * i, count)).exp_pi_i() / start for i in range(count))
        scaled = flint.acb.dft([series(point, True) for point in points])  # count*c(j)/start^j, nearly
        sums = []
        for j in range(first, count):
            series.tick()
            sums.append(flint.arb(order + j).zeta(flint.arb(start)) * flint.arb(start) ** j)
        total = sum(c.real * x for c, x in zip(scaled[first:], sums, strict=True)) / count
        return flint.acb(total + error_of(8 * most * sums[0] / 2 ** (_BITS_A_TERM * count)))
