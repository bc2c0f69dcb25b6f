"""Real roots. Each is isolated with a proof, and so is the absence of others between them."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from oeis_tool.compute.faults import UncertainError
from oeis_tool.compute.real.doubts import NEAR_AN_END, NoMethodError
from oeis_tool.compute.real.limits.ends import End
from oeis_tool.compute.real.limits.growth import Tail
from oeis_tool.compute.real.limits.integrals import Limit
from oeis_tool.compute.real.limits.shapes import Polynomial, Shapes
from oeis_tool.compute.real.limits.term import GUARD_BITS, Term, error_of, roughly, tolerance
from oeis_tool.compute.real.limits.traces import Trace
from oeis_tool.compute.real.number import Enclosed, Number, Real, ball_of, magnitude
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import ceiling, fraction, simplest
from oeis_tool.tree.make import call, raised, times
from oeis_tool.tree.nodes import ONE, Binary, Call, Expr, Neg, Num, Var
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.walk import walk

BITS = 128
_MAX_CALLS, _MAX_DEPTH = 40_000, 70
_POINTS, _WIDER = 12, 8  # on a circle; and how many times as wide is the disc that bounds their error
_CUT = 0.4871  # off the middle, so that no cut falls on a simple number, which may be a root
_NEAREST = 3  # the t at which the way to an end begins
_SLIVER = 9  # the t from which an end is only sampled


class Root(NamedTuple):
    """A root, and exact ends of a range that holds no other; None, where the root is an end of the search."""

    value: Number
    bracket: tuple[Ball, Ball] | None


class _Shape(NamedTuple):
    avoids_zero: bool
    is_monotonic: bool


def real_roots(term: Term, low: Limit, high: Limit, downwards: bool) -> Iterator[Root]:
    """Yield the roots in a closed range in order, searching only as far as they are asked for."""
    term = term.written_out()
    f = Shapes(term).rational(term.expr)
    if f is not None and not f:
        raise FormulaError("every number is a root of this")
    if f is None:
        low = 0 if _needs_positive(term) and (isinstance(low, float) or low < 0) else low
        found = _Search(term, low, high).roots(downwards)
    else:
        ordered = _of_polynomial(f.top)[:: -1 if downwards else 1]
        found = (root for root in ordered if _is_between(root.value, low, high))
    return (root for root in found if _is_defined(term, root.value))


def _needs_positive(term: Term) -> bool:
    """Tell whether the variable stands under a logarithm or a root, where a real function ends at 0."""
    for node in walk(term.expr):
        match node:
            case Call("log", (Var(term.var),)):
                return True
            case Binary("^", Var(term.var), exponent) if not isinstance(term.rational(exponent), int):
                return True
    return False


def _is_between(x: Number, low: Limit, high: Limit) -> bool:
    return (isinstance(low, float) or not x < low) and (isinstance(high, float) or not x > high)


def _is_defined(term: Term, x: Number) -> bool:
    """Leave out what is a root only once the denominators are cleared."""
    try:
        value = term.at(x)
    except FormulaError:
        return False
    if isinstance(value, Real) and not value.ball(2 * BITS).is_finite():
        raise NoMethodError(
            f"cannot tell whether this is defined at {term.var} = {x}; give a range without it"
        )
    return True


def _of_polynomial(polynomial: Polynomial) -> list[Root]:
    values: list[Number] = []
    for factor, _ in polynomial.factor()[1]:
        if factor.degree() == 1:
            values.append(simplest(-factor[0] / factor[1]))
        else:
            values += (Enclosed(partial(_nth_root, factor, i)) for i in range(len(_real_roots(factor))))
    values.sort()
    with flint.ctx.workprec(BITS):
        balls = [ball_of(x, BITS).real for x in values]
        gaps = [min([abs(x - y).mid() / 2 for y in balls if y is not x], default=flint.arb(1)) for x in balls]
        return [
            Root(v, ((x - gap).mid(), (x + gap).mid())) for v, x, gap in zip(values, balls, gaps, strict=True)
        ]


def _real_roots(factor: Polynomial) -> list[Ball]:
    """FLINT gives the real roots first, in order, and exactly real."""
    return [root for root, _ in factor.numer().complex_roots() if root.imag.is_zero()]


def _nth_root(factor: Polynomial, index: int, precision: int) -> Ball:
    return _real_roots(factor)[index]


def _cleared(term: Term, expr: Expr) -> tuple[Expr, Expr]:
    """Write a function as a quotient of two that have fewer poles."""
    match expr:
        case _ if not term.varies(expr):
            pass
        case Neg(operand):
            top, bottom = _cleared(term, operand)
            return Neg(top), bottom
        case Binary("+" | "-" | "*" | "/" as op, left, right):
            (a, b), (c, d) = _cleared(term, left), _cleared(term, right)
            if op in "+-":
                return Binary(op, times(a, d), times(c, b)), times(b, d)
            return (times(a, c), times(b, d)) if op == "*" else (times(a, d), times(b, c))
        case Binary("^", base, exponent) if isinstance(n := term.rational(exponent), int):
            top, bottom = (x if x == ONE else raised(x, Num(abs(n))) for x in _cleared(term, base))
            return (top, bottom) if n >= 0 else (bottom, top)
        case Call("tan", (x,)):
            return call("sin", x), call("cos", x)
    return expr, ONE


class _Search:
    """Halves a range until the function is seen to avoid 0 on each piece, or to be monotonic on it."""

    def __init__(self, term: Term, low: Limit, high: Limit) -> None:
        self.term, self.low, self.high = term.of(_cleared(term, term.expr)[0]), low, high
        self.trace = Trace(self.term)
        finite = [x for x in (low, high) if not isinstance(x, float)]
        self.size = 2 * max((ceiling(magnitude(x) + fraction(1, 7)) for x in finite), default=1)

    def roots(self, downwards: bool) -> Iterator[Root]:
        """Go from one end to a point in between, and from there to the other."""
        if not isinstance(self.low, float) and not isinstance(self.high, float) and not self.low < self.high:
            return
        (first, last), step = (self.high, self.low) if downwards else (self.low, self.high), 1 - 2 * downwards
        start, stop = self._end(first, last, step), self._end(last, first, -step)
        depth = self._clear_from(start)
        if depth is None:
            raise self._too_wide()
        yield from self._at_the_end(start)
        yield from self._between(self._point(start, depth), self._point(stop, _NEAREST))
        # A least root may well be found before an end that cannot be cleared.
        proved = self._clear_from(stop, may_sample=False)
        yield from self._between(self._point(stop, _NEAREST), self._point(stop, proved or _SLIVER))
        if not (proved or self._clear_from(stop)):
            raise self._too_wide()
        yield from self._at_the_end(stop)

    def _too_wide(self) -> NoMethodError:
        var = self.term.var
        return NoMethodError(
            f"cannot tell how many roots there are; give a narrower range, as in 1 < {var} < 2"
        )

    def _end(self, end: Limit, other: Limit, inwards: int) -> End:
        if isinstance(end, float):
            return End(None, -inwards * self.size * fraction(1, 22))
        length = 1 if isinstance(other, float) else magnitude(other - end)
        return End(end, simplest(length * fraction(inwards * 5, 1)))

    def _point(self, end: End, t: int) -> Ball:
        with flint.ctx.workprec(BITS):
            return end.at(flint.arb(t + 0.125)).mid()  # a little past t, for the rounding

    def _is_zero_at(self, x: Number) -> bool:
        with suppress(FormulaError):
            value = self.term.at(x)
            return (value.rational() if isinstance(value, Real) else value) == 0
        return False

    def _at_the_end(self, end: End) -> Iterator[Root]:
        if end.point is not None and self._is_zero_at(end.point):
            yield Root(end.point, None)

    def _clear_from(self, end: End, may_sample: bool = True) -> int | None:
        """Find a t from which there is no root, short of the end itself."""
        moved = end.approached(self.term)
        tail = Tail(moved, is_whole=False)
        for t in (_NEAREST, 4, 5, 6, 8, 11, 16, 23, 32, 45):
            if end.point is not None and self._is_clear(end.point, self._point(end, t)):
                return t
            if (bounds := tail.bounds(t)) and bounds.sign:
                return t
        if end.point is None or not may_sample:
            return None
        trace = Trace(moved)
        values = [trace.closely(flint.arb(t) / 2, 8 * BITS).real for t in range(2 * _SLIVER, 100)]
        if not (all(x > 0 for x in values) or all(x < 0 for x in values)):
            return None
        self.term.admit(NEAR_AN_END)
        return _SLIVER

    def _is_clear(self, end: Number, inner: Ball) -> bool:
        with flint.ctx.workprec(BITS):
            whole = ball_of(end, BITS).real.union(inner)
            if self._avoids_zero(whole):
                return True
            return self._shape(whole).is_monotonic and self._is_zero_at(end)

    def _avoids_zero(self, x: Ball) -> bool:
        value = self.trace(x)
        return bool(value.is_finite() and not value.contains(0))

    def _shape(self, x: Ball) -> _Shape:
        """Judge a real ball by Taylor's series: its start from values on a circle, the rest by Cauchy."""
        middle, radius = x.mid(), x.rad()
        blur = error_of(radius * _WIDER)
        around = self.trace(flint.acb(middle + blur, blur), True)
        if not around.is_finite():
            return _Shape(False, False)
        turns = (flint.acb(flint.fmpq(2 * i, _POINTS)).exp_pi_i() for i in range(_POINTS))
        sizes = [
            abs(c) / _POINTS for c in flint.acb.dft([self.trace(middle + radius * z, True) for z in turns])
        ]
        error = 8 * _POINTS * 2 * around.rad() / _WIDER**_POINTS
        is_steep = sizes[1] > sum(k * size for k, size in enumerate(sizes) if k > 1) + error
        return _Shape(sizes[0] > sum(sizes[1:]) + error, is_steep and self.trace(x).imag.is_zero())

    def _between(self, start: Ball, stop: Ball) -> Iterator[Root]:
        pending = [(start, stop, 0)]
        while pending:
            a, b, depth = pending.pop()
            with flint.ctx.workprec(BITS):
                if self._avoids_zero(whole := a.union(b)):
                    continue
                if (shape := self._shape(whole)).avoids_zero:
                    continue
                change = (self.trace(a) * self.trace(b)).real
                is_settled = not change.contains(0) and shape.is_monotonic
                cut = (a + (b - a) * _CUT).mid()
            if is_settled and change < 0:
                yield self._root(min(a, b), max(a, b))
            elif not is_settled:
                if depth > _MAX_DEPTH or self.trace.calls > _MAX_CALLS:
                    where = f"{self.term.var} = {roughly(cut)}"
                    cause = (
                        f"cannot tell whether there is a root near {where}, where this is singular or flat"
                    )
                    raise NoMethodError(f"{cause}; give a range without that point")
                pending += [(cut, b, depth + 1), (a, cut, depth + 1)]

    def _root(self, low: Ball, high: Ball) -> Root:
        value = Enclosed(_Refinement(self.trace, low, high).ball)
        ball = value.ball(BITS).real
        simple = Fraction(float(ball.mid())).limit_denominator(1000)
        guess = simplest(fraction(simple.numerator, simple.denominator))
        with flint.ctx.workprec(2 * BITS):
            is_exact = ball.overlaps(flint.arb(guess)) and self._is_zero_at(guess)
        return Root(guess if is_exact else value, (low, high))


class _Refinement:
    """Narrows the range of a simple root by secants. Only a change of sign is trusted."""

    def __init__(self, trace: Trace, low: Ball, high: Ball) -> None:
        self.trace, self.low, self.high = trace, low, high
        self.gain = 2  # the bits that the next step tries for

    def ball(self, precision: int) -> Ball:
        bits = precision + 2 * GUARD_BITS
        while True:
            with flint.ctx.workprec(bits):
                goal = tolerance(precision) * abs(self.low).max(1)
                if self.high - self.low < goal:
                    return flint.acb(self.low.union(self.high))
                if not self._step(goal):
                    bits *= 2
            if bits > 64 * precision:
                raise UncertainError("the function cannot be computed closely enough near its root")

    def _step(self, goal: Ball) -> bool:
        """Try a point on either side of the secant's zero, and the middle; tell whether any had a sign."""
        at_low, at_high = self.trace(self.low).real, self.trace(self.high).real
        if at_low.contains(0) or at_high.contains(0):
            return False
        width = self.high - self.low
        guess = self.low + width * (at_low / (at_low - at_high)).mid()
        margin = (width * tolerance(self.gain)).max(goal / 4)
        has_moved = False
        for x in ((guess - margin).mid(), (guess + margin).mid(), (self.low + width * _CUT).mid()):
            side = self.trace(x).real * at_low if self.low < x < self.high else flint.arb(0)
            if not side.contains(0):
                self.low, self.high, has_moved = (x, self.high, True) if side > 0 else (self.low, x, True)
        is_hit = self.high - self.low < 3 * margin
        self.gain = min(2 * self.gain, flint.ctx.prec) if is_hit else max(self.gain // 2, 2)
        return has_moved
