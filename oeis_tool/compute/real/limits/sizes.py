"""Arithmetic on bounds that hold for all real k from some start on."""

from dataclasses import dataclass
from typing import NamedTuple

from oeis_tool.compute.real.limits.term import error_of
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint


class Unbounded(Exception):
    """No bound was found; from a later start there may be one."""


class Size(NamedTuple):
    """The function exp(scale) * k^power * exp(rate*k) * k^(tower*k)."""

    scale: Ball = 0
    power: Ball = 0
    rate: Ball = 0
    tower: Ball = 0

    def times(self, other: "Size") -> "Size":
        return Size(*(x + y for x, y in zip(self, other, strict=True)))

    def raised(self, exponent: Ball) -> "Size":
        return Size(*(x * exponent for x in self))

    def over(self, other: "Size") -> "Size":
        return self.times(other.raised(-1))

    def scaled(self, factor: Ball) -> "Size":
        return self._replace(scale=self.scale + flint.arb(factor).log())

    def at(self, k: Ball) -> Ball:
        return (self.scale + self.rate * k + (self.power + self.tower * k) * k.log()).exp()

    def slope(self, start: Ball) -> Ball:
        """Bound the derivative of the logarithm from above."""
        if not self.tower <= 0:
            return flint.arb.pos_inf()
        return flint.arb(self.power).max(0) / start + self.rate + self.tower * (start.log() + 1)

    def never_rises(self, start: Ball) -> bool:
        return bool(self.slope(start) <= 0)

    def never_falls(self, start: Ball) -> bool:
        return self.raised(-1).never_rises(start)


ONE, K = Size(), Size(power=1)


@dataclass(frozen=True)
class Bounds:
    """low <= |f| <= high, for a real f. None is no bound, and the sign 0 is an unknown one."""

    sign: int
    low: Size | None
    high: Size | None
    is_zero: bool = False

    def __neg__(self) -> "Bounds":
        return Bounds(-self.sign, self.low, self.high, self.is_zero)

    def __abs__(self) -> "Bounds":
        return self if self.is_zero else Bounds(1 if self.low or self.sign else 0, self.low, self.high)

    def __mul__(self, other: "Bounds") -> "Bounds":
        if self.is_zero or other.is_zero:
            return ZERO
        low = self.low and other.low and self.low.times(other.low)
        return Bounds(self.sign * other.sign, low, self.high and other.high and self.high.times(other.high))

    def raised(self, exponent: Ball) -> "Bounds":
        """Bound |f|^exponent."""
        low, high = (size and size.raised(exponent) for size in (self.low, self.high))
        if exponent > 0:
            return self if self.is_zero else Bounds(abs(self).sign, low, high)
        if exponent < 0 and (self.low or self.sign):
            return Bounds(1, high, low)
        raise Unbounded

    def signed(self, sign: int) -> "Bounds":
        return Bounds(sign, self.low, self.high, self.is_zero)


ZERO = Bounds(0, None, ONE, is_zero=True)


def within(ball: Ball, size: Size = ONE) -> Bounds:
    """Bound a multiple of a size by some number of a real ball."""
    if not ball.is_finite():
        raise Unbounded
    if ball.is_zero():
        return ZERO
    sign = 1 if ball > 0 else -1 if ball < 0 else 0
    return Bounds(sign, size.scaled(ball.abs_lower()) if sign else None, size.scaled(ball.abs_upper()))


class Beyond:
    """The operations that depend on the start, which is at least 3."""

    def __init__(self, start: int) -> None:
        self.start = flint.arb(start)

    def most(self, x: Bounds) -> Ball:
        """Bound |f| from above by a number, which may be infinite."""
        if x.is_zero:
            return flint.arb(0)
        return x.high.at(self.start) if x.high and x.high.never_rises(self.start) else flint.arb.pos_inf()

    def least(self, x: Bounds) -> Ball:
        return x.low.at(self.start) if x.low and x.low.never_falls(self.start) else flint.arb(0)

    def ball(self, x: Bounds) -> Ball:
        return self.least(x).union(self.most(x)) * x.sign if x.sign else error_of(self.most(x))

    def add(self, x: Bounds, y: Bounds) -> Bounds:
        if x.is_zero or y.is_zero:
            return y if x.is_zero else x
        high = x.high and y.high and self._above_sum(x.high, y.high)
        if x.sign == y.sign != 0:
            is_y_larger = not x.low or (y.low and y.low.at(self.start) > x.low.at(self.start))
            return Bounds(x.sign, y.low if is_y_larger else x.low, high)
        for large, small in ((x, y), (y, x)):
            if large.low and small.high and (share := self._share(small.high, large.low)) < 1:
                return Bounds(large.sign, large.low.scaled(1 - share), high)
        return Bounds(0, None, high)

    def _share(self, small: Size, large: Size) -> Ball:
        return self.most(Bounds(1, None, small.over(large)))

    def _above_sum(self, x: Size, y: Size) -> Size:
        widest = Size(0, *(flint.arb(a).max(b).upper() for a, b in zip(x[1:], y[1:], strict=True)))
        shape = x if self._share(y, x).is_finite() else y if self._share(x, y).is_finite() else widest
        return shape.scaled(x.over(shape).at(self.start) + y.over(shape).at(self.start))

    def exp(self, x: Bounds) -> Bounds:
        inverse = self._above_exp(-x)
        return Bounds(1, inverse and inverse.raised(-1), self._above_exp(x))

    def _above_exp(self, x: Bounds) -> Size | None:
        per_step = x * Bounds(1, K.raised(-1), K.raised(-1))
        if x.sign < 0:
            rate = self.least(per_step)
            return Size(rate=-rate) if rate > 0 else Size(-self.least(x))
        if self.most(x).is_finite():
            return Size(self.most(x))
        return Size(rate=self.most(per_step)) if self.most(per_step).is_finite() else None

    def log(self, x: Bounds) -> Bounds:
        if x.sign <= 0:
            raise Unbounded
        anything = Bounds(0, None, None)
        below, above = (self._log_of(size) if size else anything for size in (x.low, x.high))
        if below.sign > 0:
            return Bounds(1, below.low, above.high)
        if above.sign < 0:
            return Bounds(-1, above.low, below.high)
        return Bounds(0, None, self.add(abs(below), abs(above)).high)

    def _log_of(self, size: Size) -> Bounds:
        first = self.start.log()
        log_k = Bounds(1, ONE.scaled(first), Size(-1, 1 / first).scaled(first))  # by its tangent in log k
        k = Bounds(1, K, K)
        total = ZERO
        for coefficient, part in zip(size, (Bounds(1, ONE, ONE), log_k, k, k * log_k), strict=True):
            total = self.add(total, within(flint.arb(coefficient)) * part)
        return total

    def total(self, x: Bounds) -> Ball:
        """Bound both the sum and the integral of |f| from the start on."""
        if x.is_zero:
            return flint.arb(0)
        if x.high and (slope := x.high.slope(self.start)) < 0:
            return x.high.at(self.start) * (1 - 1 / slope)
        if x.high and x.high.power < -1 and x.high._replace(power=0).never_rises(self.start):
            return x.high.at(self.start) * (1 - self.start / (x.high.power + 1))
        raise Unbounded

    def has_no_total(self, x: Bounds) -> bool:
        """Tell whether f keeps its sign and is at least a multiple of 1/k."""
        return bool(x.sign and x.low and x.low.times(K).never_falls(self.start))
