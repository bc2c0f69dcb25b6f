"""Sums of terms whose ratio is a rational function of the index."""

from collections.abc import Callable, Sequence
from functools import partial
from math import prod

from oeis_tool.compute.real.limits.shapes import Polynomial, Quotient, root_bound, shifted
from oeis_tool.compute.real.limits.term import GUARD_BITS, DivergenceError, error_of, tolerance
from oeis_tool.compute.real.number import Enclosed, Number, Real, ball_of
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import Rational, simplest
from oeis_tool.tree.places import FormulaError, LimitError

Tick = Callable[[], None]
_MAX_SHIFT = 300  # between two factors that may telescope
_MAX_TERMS = 10**7


def hypergeometric(uppers: Sequence[Number], lowers: Sequence[Number], z: Number, tick: Tick) -> Number:
    """Give the value of pFq, where no parameter is an integer <= 0. Beyond |z| = 1, Arb continues it."""
    if any(isinstance(x, int) and x <= 0 for x in map(simplest, (*uppers, *lowers))):
        raise FormulaError("a parameter of this hypergeometric function is an integer that is not positive")
    if z == 0:
        return 1
    is_balanced = len(uppers) == len(lowers) + 1
    if not any(isinstance(x, Real) for x in (*uppers, *lowers, z)) and not (is_balanced and z * z > 1):
        top, bottom = (prod(flint.fmpq_poly([x, 1]) for x in side) for side in (uppers, (*lowers, 1)))
        return sum_by_ratio(Quotient(top, bottom) * Quotient([z]), 0, tick)
    if len(uppers) > len(lowers) + 1:
        raise DivergenceError("this hypergeometric series diverges")

    def enclose(precision: int) -> Ball:
        top, bottom = ([ball_of(x, precision) for x in side] for side in (uppers, lowers))
        point: Ball = ball_of(z, precision)
        return point.hypgeom(top, bottom)

    return Enclosed(enclose)


def sum_by_ratio(ratio: Quotient, start: int, tick: Tick) -> Number:
    """Add the terms from `start` on, where the first is 1. The ratio has no zero or pole there."""
    check_convergence(ratio)
    if (exact := telescoped(ratio, start)) is not None:
        return exact
    is_slow = ratio.degree == 0 and abs(ratio.lead) == 1
    return Enclosed(partial(_with_asymptotic_tail if is_slow else _with_geometric_tail, ratio, start, tick))


def check_convergence(ratio: Quotient) -> None:
    """Apply the tests of d'Alembert and of Gauss."""
    if ratio.degree < 0 or (ratio.degree == 0 and abs(ratio.lead) < 1):
        return
    if ratio.degree > 0 or abs(ratio.lead) > 1 or _decay(ratio) <= 0:
        raise DivergenceError("this sum diverges: its terms do not tend to 0")
    if ratio.lead == 1 and _decay(ratio) <= 1:
        raise DivergenceError("this sum diverges: its terms fall no faster than those of the harmonic series")


def _decay(ratio: Quotient) -> Rational:
    """Give the s for which the terms are of the size of 1/k^s, where the ratio tends to 1 or -1."""
    decay: Rational = -ratio.at_infinity(2)[1] / ratio.lead
    return decay


def telescoped(ratio: Quotient, start: int) -> Rational | None:
    """Sum a convergent series exactly, if Gosper's algorithm makes it telescope."""
    a, b, c = _gosper_form(ratio)
    b = shifted(b, -1)
    # Solve b(k)*x(k) - a(k)*x(k+1) = c(k), from the highest power down.
    drop = max(a.degree(), b.degree()) - (ratio.degree == 0 and ratio.lead == 1)
    x, rest = flint.fmpq_poly(0), c
    for power in range(c.degree() - drop, -1, -1):
        monomial = flint.fmpq_poly(1).left_shift(power)
        image = b * monomial - a * shifted(monomial, 1)
        if image[power + drop] == 0:
            return None
        coefficient = rest[power + drop] / image[power + drop]
        x, rest = x + monomial * coefficient, rest - image * coefficient
    return simplest(b(start) * x(start) / c(start)) if rest.is_zero() and c(start) else None


def _gosper_form(ratio: Quotient) -> tuple[Polynomial, Polynomial, Polynomial]:
    """Write the ratio as a(k)/b(k) * c(k+1)/c(k), with as much as can be in c."""
    a, b, c = ratio.top, ratio.bottom, flint.fmpq_poly(1)
    centres = [[f[f.degree() - 1] / (f.degree() * f[f.degree()]) for f, _ in p.factor()[1]] for p in (a, b)]
    gaps = {int(x - y) for x in centres[0] for y in centres[1] if (x - y).q == 1 and 0 < x - y <= _MAX_SHIFT}
    for gap in sorted(gaps):
        common = a.gcd(shifted(b, gap))
        if c.degree() + gap * common.degree() <= 10 * _MAX_SHIFT:
            a, b = a // common, b // shifted(common, -gap)
            c *= prod(shifted(common, -i) for i in range(1, gap + 1))
    return a, b, c


def _stepped(ratio: Quotient, start: int, stop: int, term: Ball, tick: Tick) -> tuple[Ball, Ball]:
    """Give the sum of the terms before `stop`, and the one there."""
    if stop - start > _MAX_TERMS:
        raise LimitError(f"this sum would need more than {_MAX_TERMS:,} terms")
    top, bottom = ratio.top.numer() * ratio.bottom.denom(), ratio.bottom.numer() * ratio.top.denom()
    total = flint.arb(0)
    for k in range(start, stop):
        if k % 64 == 0:
            tick()
        total += term
        term = term * top(k) / bottom(k)
    return total, term


def _with_geometric_tail(ratio: Quotient, start: int, tick: Tick, precision: int) -> Ball:
    with flint.ctx.workprec(precision + GUARD_BITS):
        total, term, k = flint.arb(0), flint.arb(1), start
        while True:
            stop = max(k + 16 + (k - start) // 8, 1)
            if stop - start > _MAX_TERMS // 10 + 100 * precision:
                raise LimitError("the terms of this sum fall too slowly to be added one by one")
            part, term = _stepped(ratio, k, stop, term, tick)
            total, k = total + part, stop
            most = abs(ratio.beyond(k)).upper() * flint.arb(k) ** ratio.degree
            if most < 1 and (tail := abs(term) / (1 - most)) < tolerance(precision):
                return flint.acb(total + error_of(tail))


def _with_asymptotic_tail(ratio: Quotient, start: int, tick: Tick, precision: int) -> Ball:
    """Take for the tail from k on t(k)*R(k), where R(k) - ratio(k)*R(k+1) is very nearly 1."""
    order = precision // 8 + 8
    stop = max(start, 0) + order * 16 * (4 + max(root_bound(ratio.top), root_bound(ratio.bottom)))
    top = _tail_factor(ratio, order, tick)
    power = flint.fmpq_poly(1).left_shift(order)
    following = shifted(power, 1)
    # R = top/k^order misses by excess/(ratio.bottom * k^order * (k+1)^order).
    excess = ratio.bottom * (top - power) * following - ratio.top * shifted(top, 1) * power
    with flint.ctx.workprec(precision + GUARD_BITS):
        total, term = _stepped(ratio, start, stop, flint.arb(1), tick)
        k = flint.arb(stop)
        least_bottom = abs(Quotient(ratio.bottom).beyond(k)) * k ** (ratio.bottom.degree() + 2 * order)
        miss = flint.arb_poly([abs(c) for c in excess.coeffs()])(k) / least_bottom
        # The terms fall from here on, and the misses faster than 1/k^2.
        assert (ratio * ratio - Quotient(1)).beyond(k) < 0
        assert excess.degree() <= ratio.bottom.degree() + 2 * order - 2
        return flint.acb(total + term * (top(stop) / power(stop)) + error_of(term * miss * (k + 1)))


def _tail_factor(ratio: Quotient, order: int, tick: Tick) -> Polynomial:
    """Give k^order * R(k), solving for one power of 1/k after another."""
    lag, length = int(ratio.lead == 1), order + 3
    step_back = Quotient([0, 1], [1, 1]).at_infinity(length)  # k/(k+1)
    moved = ratio.at_infinity(length).mul_low(flint.fmpq_poly([1, lag]), length)
    rest, coefficients = flint.fmpq_poly(1), []
    for _ in range(-lag, order + 1):
        tick()
        image = (1 - moved).right_shift(lag)
        coefficients.append(rest[0] / image[0])
        rest = (rest - image * coefficients[-1]).right_shift(1)
        length -= 1
        moved = moved.mul_low(step_back, length + 1)
    return flint.fmpq_poly(coefficients[::-1])
