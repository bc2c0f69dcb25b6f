"""Exact values of reals, to settle the ties that balls cannot: Binet's formula, cos(Pi/3), log(8)/log(2).

A value is an algebraic number, perhaps times Pi or times the logarithm of a rational number.
"""

from dataclasses import dataclass
from functools import cache
from math import lcm, prod
from typing import Any, Literal

from oeis_tool.compute.real.balls import Operation
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import (
    MAX_BITS,
    Rational,
    check_size,
    exact_root,
    fraction,
    height,
    modulo,
    simplest,
)
from oeis_tool.tree.places import FormulaError

# FLINT cannot be interrupted, and its time grows steeply with the degree.
MAX_DEGREE = 256
MAX_TURN = 60  # the largest denominator of a multiple of Pi


class _OutOfReach(Exception):
    """The value is not of the kind that we can hold exactly."""


@cache
def _field() -> Any:
    from flint.types._gr import gr_complex_qqbar_ctx

    return gr_complex_qqbar_ctx.new()


def _lifted(x: Rational) -> Any:
    return _field()(fraction(x))


def _integer(z: Any, near: int = 0) -> int:
    """Turn an integer of the field into an int. FLINT tells only its bits, so a guess saves time."""
    rest, bits = z - _lifted(near), 1
    while not _field().floor(_field().abs(rest) / _lifted(1 << bits)).is_zero():
        bits *= 2
    return near + _from_halves(rest + _lifted(1 << bits), 2 * bits) - (1 << bits)


def _from_halves(z: Any, bits: int) -> int:
    if z.is_zero() or z.is_one():
        return int(z.is_one())
    half = bits // 2
    high = _field().floor(z / _lifted(1 << half))
    return _from_halves(high, half) << half | _from_halves(z - high * _lifted(1 << half), half)


@dataclass(frozen=True, eq=False)
class Exact:
    factor: Any
    unit: "Literal['Pi'] | Rational | None" = None  # a rational b > 1 that is not a power stands for log(b)
    source: "Operation | Rational | None" = None  # `factor` as it was given, if there is no unit

    def is_integer(self) -> bool:
        return bool(_field().floor(self.factor) == self.factor)

    def rational(self) -> Rational | None:
        """Return `factor`, if it is rational."""
        if not isinstance(self.source, Operation | None):
            return simplest(self.source)
        denominator = _field().denominator(self.factor)
        if not Exact(numerator := self.factor * denominator).is_integer():
            return None
        bottom = _integer(denominator)
        return simplest(fraction(_integer(numerator, self._near(bottom)), bottom))

    def floor(self) -> int:
        return _integer(_field().floor(self._real()), self._near(1))

    def sign(self) -> int:
        sign = _field().sgn(self._real())
        return 0 if sign.is_zero() else 1 if sign.is_one() else -1

    def _real(self) -> Any:
        if not _field().im(self.factor).is_zero():
            raise FormulaError("a real number is needed here, not a complex one")
        return self.factor

    def _near(self, scale: int) -> int:
        """Guess a multiple of the value from its ball."""
        precision = 64
        while isinstance(self.source, Operation) and precision < 4 * MAX_BITS:
            with flint.ctx.workprec(precision):
                ball = self.source.ball(precision).real * scale
                if ball.is_finite() and ball.rad() < 1:
                    return int(ball.mid().floor().unique_fmpz() or 0)
            precision *= 2
        return 0


def exact_value(number: Operation) -> Exact | None:
    """Return the number exactly, if it is algebraic and within reach."""
    cost = _Cost()
    try:
        for part in number.from_the_leaves(lambda part: part.exact is not None):
            args = [x.exact if isinstance(x, Operation) else Exact(_lifted(x), source=x) for x in part.args]
            value = _operate(part.op, args, cost)
            part.exact = Exact(value.factor) if value.factor.is_zero() else value
    except _OutOfReach:
        return None
    return Exact(number.exact.factor, source=number) if number.exact.unit is None else None


class _Cost:
    """Bounds the degree of the field that the roots taken so far generate."""

    def __init__(self) -> None:
        self.roots: list[tuple[Any, int]] = []  # each base, with the degree of its roots
        self.turn = 1

    def root(self, base: Any, degree: int) -> None:
        degree = lcm(degree, *(earlier for other, earlier in self.roots if other == base))
        self.roots = [(base, degree), *(root for root in self.roots if root[0] != base)]
        if prod(degree for _, degree in self.roots) > MAX_DEGREE:
            raise _OutOfReach

    def half_turns(self, count: Rational | None) -> Any:
        """Return exp(i*Pi*count)."""
        if count is None:
            raise _OutOfReach
        self.turn = lcm(self.turn, int(count.denominator))
        if self.turn > MAX_TURN:
            raise _OutOfReach
        return _field()(-1) ** _lifted(modulo(count, 2))


def _operate(op: str, args: list[Exact], cost: _Cost) -> Exact:
    field = _field()
    match op, args:
        case "Pi", []:
            return Exact(field(1), "Pi")
        case "+", [x, y] if x.unit == y.unit or x.factor.is_zero() or y.factor.is_zero():
            return Exact(x.factor + y.factor, x.unit or y.unit)
        case "*", [x, y] if x.unit is None or y.unit is None:
            return Exact(x.factor * y.factor, x.unit or y.unit)
        case "/", [x, y] if y.unit in (None, x.unit) or x.factor.is_zero():
            if y.factor.is_zero():
                raise FormulaError("division by zero")
            return Exact(x.factor / y.factor, None if y.unit else x.unit)
        case "^", [Exact(base, None), Exact(_, None) as y] if (exponent := y.rational()) is not None:
            return Exact(_power(base, exponent, cost))
        case "abs", [x]:
            return Exact(field.abs(x.factor), x.unit)
        case "log", [Exact(_, None) as x] if (value := x.rational()) is not None and value > 0:
            base, times = _as_power(fraction(value))
            return Exact(field(times), base)
        case "exp" | "cos" | "cosh", [x] if x.factor.is_zero():
            return Exact(field(1))
        case "sin" | "tan" | "sinh" | "tanh", [x] if x.factor.is_zero():
            return x
        case "exp", [Exact(factor, "Pi")]:
            return Exact(cost.half_turns(Exact(factor / field.i()).rational()))
        case "exp", [x] if x.unit is not None and x.unit != "Pi" and (exponent := x.rational()) is not None:
            return Exact(_power(_lifted(x.unit), exponent, cost))
        case "cos" | "sin" | "tan", [Exact(factor, "Pi")]:
            point = cost.half_turns(Exact(factor).rational())
            cosine, sine = field.re(point), field.im(point)
            if op == "tan" and cosine.is_zero():
                raise FormulaError("division by zero, in tan")
            return Exact(cosine if op == "cos" else sine if op == "sin" else sine / cosine)
    raise _OutOfReach


def _power(base: Any, exponent: Rational, cost: _Cost) -> Any:
    if base.is_zero():
        if exponent < 0:
            raise FormulaError("division by zero")
        return _field()(int(exponent == 0))
    if base.is_neg_one():
        return cost.half_turns(exponent)
    if not isinstance(exponent, int):
        cost.root(base, int(exponent.q))
    check_size(abs(int(exponent.numerator)))
    return base ** _lifted(exponent)


def _as_power(value: Any) -> tuple[Any, int]:
    """Write a positive rational as b^times, with b > 1 not a power."""
    base, times = (value, 1) if value >= 1 else (1 / value, -1)
    if base == 1:
        return base, 0
    degree = 2
    while degree <= height(base) and base.p.is_perfect_power():
        if (root := exact_root(base, degree)) is None:
            degree += 1
        else:
            base, times = fraction(root), times * degree
    return base, times
