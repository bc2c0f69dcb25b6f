"""Definite integrals. Arb encloses the regular part; a singular or infinite end is moved to t = oo."""

from collections.abc import Iterator
from functools import partial
from heapq import heappop, heappush
from math import inf

from oeis_tool.compute.real.arithmetic import divide
from oeis_tool.compute.real.doubts import NOT_PROVED, NoMethodError
from oeis_tool.compute.real.limits.ends import End
from oeis_tool.compute.real.limits.growth import Tail
from oeis_tool.compute.real.limits.quadrature import integrate
from oeis_tool.compute.real.limits.shapes import Shapes
from oeis_tool.compute.real.limits.term import (
    GUARD_BITS,
    DivergenceError,
    Term,
    error_of,
    roughly,
    tolerance,
)
from oeis_tool.compute.real.limits.traces import Trace
from oeis_tool.compute.real.limits.unproved import agreed, by_gauss, by_trapezoids, reach
from oeis_tool.compute.real.number import Enclosed, Number, Real, ball_of, magnitude
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import ceiling, sign, simplest
from oeis_tool.tree.places import FormulaError

Limit = Number | float  # an end of an interval; a float is infinite

_TRIAL_BITS = 64
_TRIAL_CALLS = 30_000
_SCANNED = 40  # units of t that are searched for a pole
_SCAN_DEPTH = 44
_MISSED = "no method here proves this integral, and those without a proof miss a peak; split the range there"


def integral(term: Term, low: Limit, high: Limit) -> Number:
    """Integrate a real function."""
    term = term.written_out()
    direction = _direction(low, high)
    if direction <= 0:
        return -integral(term, high, low) if direction else 0
    polynomial = Shapes(term).polynomial(term.expr)
    if polynomial is not None and not isinstance(low, float | Real) and not isinstance(high, float | Real):
        return simplest(polynomial.integral()(high) - polynomial.integral()(low))
    trace = Trace(term)
    first, last = _inner_ends(trace, low, high)
    ends = [_end(outer, inner) for outer, inner in ((low, first), (high, last)) if outer is not inner]
    middle = _regular(trace, term.var, first, last)
    return sum((_to_an_end(term, end) for end in ends), middle)


def _direction(low: Limit, high: Limit) -> int:
    if isinstance(low, float) or isinstance(high, float):
        return 0 if low == high else 1 if low == -inf or high == inf else -1
    return sign(high - low)


def _inner_ends(trace: Trace, low: Limit, high: Limit) -> tuple[Number, Number]:
    """Step back from each end that is infinite or singular."""
    size = max(
        (ceiling(magnitude(x) + divide(1, 7)) for x in (low, high) if not isinstance(x, float)), default=1
    )
    first, last = -2 * size if isinstance(low, float) else low, 2 * size if isinstance(high, float) else high
    quarter = divide(last - first, 4)
    return (
        first if isinstance(low, float) or _is_regular(trace, first) else first + quarter,
        last if isinstance(high, float) or _is_regular(trace, last) else last - quarter,
    )


def _is_regular(trace: Trace, x: Number) -> bool:
    with flint.ctx.workprec(2 * _TRIAL_BITS):
        blur = error_of(tolerance(_TRIAL_BITS // 2))
        return bool(trace(ball_of(x, 2 * _TRIAL_BITS) + flint.acb(blur, blur), True).is_finite())


def _end(outer: Limit, inner: Number) -> End:
    return End(None, inner) if isinstance(outer, float) else End(outer, simplest(inner - outer))


def _regular(trace: Trace, var: str, low: Number, high: Number) -> Number:
    with flint.ctx.workprec(2 * _TRIAL_BITS):
        a, b = (ball_of(x, 2 * _TRIAL_BITS) for x in (low, high))
        if not (a.imag.is_zero() and b.imag.is_zero()):
            raise FormulaError("the ends of an integral must be real")
        for x, cause in _faults(trace, a.real, b.real, _TRIAL_CALLS // 4):
            raise FormulaError(cause.format(f"{var} = {roughly(x)}"))

    def enclose(precision: int) -> Ball:
        a, b = (ball_of(x, precision + GUARD_BITS) for x in (low, high))
        return _by_arb(trace, a, b, precision)

    value = Enclosed(enclose, "Arb's integration gives no more")
    if not value.ball(_TRIAL_BITS).is_finite():
        raise NoMethodError("the integrand could not be bounded in this range")
    return value


def _faults(trace: Trace, low: Ball, high: Ball, calls: int) -> Iterator[tuple[Ball, str]]:
    """Look for a point where a function is not finite or not real, by halving where it is largest."""
    pending, last_call = [(0.0, 0, low, high)], trace.calls + calls
    while pending and trace.calls < last_call:
        _, depth, a, b = heappop(pending)
        value, middle = trace(a.union(b)), ((a + b) / 2).mid()
        if value.is_finite() and value.imag.is_zero():
            continue
        if not (there := trace(middle)).imag.contains(0):
            yield middle, "the integrand is not real at {}"
        elif depth < _SCAN_DEPTH:
            urgency = -float(abs(there).log()) if there.is_finite() and not there.contains(0) else -inf
            heappush(pending, (urgency, depth + 1, a, middle))
            heappush(pending, (urgency, depth + 1, middle, b))
        elif not value.is_finite() and _is_spike(trace, middle, (b - a) * 2**20):
            yield (
                middle,
                "the integrand has a pole or is undefined at {}; split the range there if it converges",
            )


def _is_spike(trace: Trace, x: Ball, distance: Ball) -> bool:
    """Tell a pole from a place where wide balls only overflow."""
    return not any(abs(trace(x)) < 100 * abs(trace(x + side * distance)) for side in (1, -1))


def _by_arb(trace: Trace, low: Ball, high: Ball, precision: int, calls: int | None = None) -> Ball:
    with flint.ctx.workprec(precision + GUARD_BITS):
        error, calls = tolerance(precision), calls or _TRIAL_CALLS + precision * 500
        ball = integrate(trace, low, high, error, calls)
    if not ball.imag.contains(0):
        raise FormulaError("the integrand is not real in all of the range")
    return flint.acb(ball.real)


def _to_an_end(term: Term, end: End) -> Number:
    moved = end.approached(term, with_slope=True)
    trace, tail = Trace(moved), Tail(moved, is_whole=False)
    bounds = tail.bounds(1000)
    if bounds and bounds.sign and tail.diverges(1000):
        with flint.ctx.workprec(_TRIAL_BITS):
            where = "infinity" if end.point is None else roughly(ball_of(end.point, _TRIAL_BITS).real)
        raise DivergenceError(f"this integral diverges as {term.var} tends to {where}")

    def enclose(precision: int, calls: int | None = None) -> Ball:
        stop = tail.start_for(tolerance(precision), 3, 100 * precision)
        if stop is None:
            return flint.acb(flint.arb.nan())
        return _by_arb(trace, 0, stop, precision, calls) + error_of(tail.size(stop))

    if enclose(_TRIAL_BITS, _TRIAL_CALLS // 4).rad() < tolerance(_TRIAL_BITS // 2):
        return Enclosed(enclose, "Arb's integration gives no more")
    with flint.ctx.workprec(4 * _TRIAL_BITS):
        for t in range(_SCANNED):
            for at, cause in _faults(trace, flint.arb(t), flint.arb(t + 1), 1500 if t < 12 else 300):
                raise FormulaError(cause.format(f"{term.var} = {roughly(end.at(at))}"))
    value = _unproved(trace)
    term.admit(NOT_PROVED)
    return value


def _unproved(trace: Trace) -> Number:
    def f(t: Ball, precision: int) -> Ball:
        return trace.closely(t, precision).real

    def checked(precision: int) -> Ball:
        _check_rest(trace, reach(f, precision), precision)
        return by_gauss(f, precision)

    value = agreed([partial(by_trapezoids, f), checked], "integral")
    # Both rules might step over a narrow peak, which Arb cannot.
    rough = _by_arb(trace, 0, reach(f, _TRIAL_BITS), _TRIAL_BITS // 4, _TRIAL_CALLS // 4)
    if not (rough + error_of(tolerance(_TRIAL_BITS // 4))).overlaps(value.ball(_TRIAL_BITS)):
        raise NoMethodError(_MISSED)
    return value


def _check_rest(trace: Trace, start: int, precision: int) -> None:
    """Look for a peak beyond the point where the integrand seemed to have died away."""
    negligible = tolerance(precision - 8)
    with flint.ctx.workprec(4 * _TRIAL_BITS):
        for t in range(start, _SCANNED // 2):
            pending, last_call = [(flint.arb(t), flint.arb(t + 1))], trace.calls + 400
            while pending and trace.calls < last_call:
                a, b = pending.pop(0)
                if not abs(trace(a.union(b))) < negligible:
                    middle = (a + b) / 2
                    if abs(trace(middle)) > negligible:
                        raise NoMethodError(_MISSED)
                    pending += [(a, middle), (middle, b)]
            if pending:  # the balls are too wide, and further on they are wider
                return
