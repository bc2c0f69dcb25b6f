"""Values without a proof: those on which two different methods agree, each at two precisions."""

from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from math import log, pi

from oeis_tool.compute.real.doubts import NoMethodError
from oeis_tool.compute.real.limits.term import GUARD_BITS, tolerance
from oeis_tool.compute.real.number import Enclosed
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint

Method = Callable[[int], Ball]  # gives a real value for a precision
Function = Callable[[Ball, int], Ball]  # gives a real value at an exact point, for a precision

_MARGIN = 1000  # times the spread of the four values
_FIRST_BITS, _FIRST_AGREEMENT = 80, 24
_SLOWEST = 12  # an integrand must be negligible by so many times the precision


def agreed(methods: Sequence[Method], what: str) -> Enclosed:
    """Enclose what all the values share, with a margin; or refuse, if that is little from the start."""

    def enclose(precision: int) -> Ball:
        values = []
        for bits in (precision + 16, precision + precision // 16 + 32):
            with flint.ctx.workprec(bits + GUARD_BITS):
                values += [method(bits) for method in methods]
        hull = reduce(flint.arb.union, values)
        return flint.acb(flint.arb(hull.mid(), (hull.rad() * _MARGIN).max(tolerance(precision)).upper()))

    value = Enclosed(enclose, "the two methods agree no further")
    first = value.ball(_FIRST_BITS)
    if not first.rad() < tolerance(_FIRST_AGREEMENT) * abs(first.mid()).max(1):
        raise NoMethodError(f"no method here proves this {what}, and two without a proof do not agree on it")
    return value


def reach(f: Function, precision: int) -> int:
    """Find a t from which a function seems negligible."""
    t = 2
    while not all(abs(f(flint.arb(t * x), precision)) < tolerance(precision) for x in (1, 1.125, 1.375)):
        t += (t + 3) // 4
        if t > _SLOWEST * precision:
            raise NoMethodError("this seems to diverge, or converges too slowly for any method here")
    return t


def by_trapezoids(f: Function, precision: int) -> Ball:
    """Integrate from 0 to infinity by the double exponential rule, with t = exp(s - exp(-s))."""
    last = reach(f, precision)
    step = flint.arb(pi / (precision * log(2)) * min(1, 4 / log(last)) * (1 if last > 30 else 0.4))
    first, stop = -log(precision * log(2)), log(last) + 0.5
    total = flint.arb(0)
    for i in range(int(first / float(step)), int(stop / float(step)) + 1):
        inner = (-i * step).exp()
        t = (i * step - inner).exp()
        total += f(t.mid(), precision) * t * (1 + inner)
    return total * step


def by_gauss(f: Function, precision: int) -> Ball:
    """Integrate from 0 to infinity by Gauss-Legendre rules, on pieces that double in length."""
    last, low, total = reach(f, precision), 0, flint.arb(0)
    while low < last:
        high = min(max(2 * low, 1), last)
        middle, half = flint.arb(low + high) / 2, flint.arb(high - low) / 2
        for node, weight in _legendre(precision // 6 + 4, flint.ctx.prec):
            values = (f((middle + side * half * node).mid(), precision) for side in (1, -1))
            total += sum(values) * weight * half
        low = high
    return total


@lru_cache(maxsize=2)
def _legendre(pairs: int, precision: int) -> list[tuple[Ball, Ball]]:
    with flint.ctx.workprec(precision):
        return [flint.arb.legendre_p_root(2 * pairs, i, weight=True) for i in range(pairs)]
