"""Numbers that may be irrational.

A question about one (its floor, its sign) is put to ball arithmetic at rising precision. Balls cannot
show that two numbers are equal, so a tie goes to `algebraic.py`; if that fails too, we say so.
"""

from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING, TypeAlias, TypeVar, Union

from oeis_tool.compute.faults import OutOfTermsError, UncertainError
from oeis_tool.compute.real.algebraic import Exact, exact_value
from oeis_tool.compute.real.balls import Operation
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import MAX_BITS, Rational, check_size, sign
from oeis_tool.tree.places import FormulaError

if TYPE_CHECKING:
    from flint import acb, arb

T = TypeVar("T")
Number: TypeAlias = Union[Rational, "Real"]

_TIE_BITS = 100  # a ball this tight that settles nothing probably holds an exact tie
GIVE_UP_BITS = 40_000
_COSTLY_TIE_BITS = 500  # the same, for a number with a sum or an integral in it
_LEAST_GAIN = 8  # bits, from a precision that is half as much again
_SLOW_START = 512  # bits, below which a method may not yet have got going


class OutOfDigitsError(OutOfTermsError, UncertainError):
    """A number is known to some digits only, and more are needed."""


class Real(Operation):
    """It may also be complex, as i^n is on the way to an integer. `==` compares only identity."""

    __slots__ = ()

    def __add__(self, other: Number) -> "Real":
        return self if other == 0 else Real("+", self, other)

    def __mul__(self, other: Number) -> "Real":
        return self if other == 1 else Real("*", self, other)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Real":
        return self * -1

    def __sub__(self, other: Number) -> "Real":
        return self + -other

    def __rsub__(self, other: Number) -> "Real":
        return -self + other

    def __abs__(self) -> "Real":
        return Real("abs", self)

    def __lt__(self, other: Number) -> bool:
        return (self - other).sign() < 0

    def __gt__(self, other: Number) -> bool:
        return (self - other).sign() > 0

    def __floor__(self) -> int:
        def by_ball(ball: "acb") -> int | None:
            unique = ball.real.floor().unique_fmpz() if self._is_real(ball) else None
            return None if unique is None else int(unique)

        return self._decide(by_ball, Exact.floor, "of the integer part")

    def sign(self) -> int:
        def by_ball(ball: "acb") -> int | None:
            if not self._is_real(ball):
                return None
            return 1 if ball.real > 0 else -1 if ball.real < 0 else None

        return self._decide(by_ball, Exact.sign, "whether this difference is 0")

    def is_integer(self) -> bool:
        return self._decide(
            lambda ball: None if ball.contains_integer() else False,
            Exact.is_integer,
            "that this is an integer",
        )

    def rational(self) -> Rational | None:
        """Return this number if it can be shown to be rational."""
        value = exact_value(self)
        return None if value is None else value.rational()

    def _decide(
        self, by_ball: Callable[["acb"], T | None], exactly: Callable[[Exact], T], question: str
    ) -> T:
        precision, tried_exactly, before = max(64, self.precision), False, -inf
        while True:
            ball = self.ball(precision)
            finite = ball.is_finite()
            if finite and not ball.contains(0):
                check_size(_log2(ball.abs_lower()))
            with flint.ctx.workprec(precision):
                if finite and (answer := by_ball(ball)) is not None:
                    return answer
            accuracy = -_log2(ball.rad()) if finite else precision // 4
            if accuracy > _TIE_BITS and not tried_exactly:
                tried_exactly = True
                if (value := exact_value(self)) is not None:
                    return exactly(value)
            if precision > 64:
                self._check_progress(accuracy if finite else 0, before, question)
            before = accuracy if finite else 0
            if accuracy > GIVE_UP_BITS or precision > 4 * MAX_BITS:
                if not finite:
                    raise UncertainError("this is infinite, undefined, or too large to compute")
                raise UncertainError(f"cannot be certain {question}: it is {self} to over 10,000 digits")
            precision = min(max(2 * precision, precision - accuracy + 64), 2 * precision + MAX_BITS)

    def _check_progress(self, accuracy: int, before: float, question: str) -> None:
        """Give up early where a part has no more digits, or where they cost too much to chase a tie."""
        enclosed = [part for part in self.parts() if isinstance(part, Enclosed)]
        for part in enclosed:
            if part.is_spent and accuracy <= before:
                raise OutOfDigitsError(part.limitation)
        if enclosed and accuracy > _COSTLY_TIE_BITS:
            raise UncertainError(f"cannot be certain {question}: it is {self} to over 150 digits")

    def _is_real(self, ball: "acb") -> bool:
        if not ball.imag.contains(0):
            raise FormulaError(f"{self} is not a real number")
        return bool(ball.imag.is_zero())


class Enclosed(Real):
    """A number that has its own method: `enclose` gives a ball for a precision in bits.

    Once more precision gives no better ball it is spent, and `limitation` says why.
    """

    __slots__ = ("enclose", "is_spent", "limitation")

    def __init__(
        self, enclose: Callable[[int], "acb"], limitation: str = "no method here gives more digits of this"
    ) -> None:
        super().__init__("enclosed")
        self.enclose, self.limitation, self.is_spent = enclose, limitation, False

    def _enclosure(self, precision: int) -> "acb":
        if self.is_spent:
            return self._ball
        ball = self.enclose(precision)
        if precision >= _SLOW_START and 0 < 3 * self.precision <= 2 * precision:
            self.is_spent = not ball.rad() * 2**_LEAST_GAIN < self._ball.rad()
        return ball


def ball_of(x: Number, precision: int) -> "acb":
    """Enclose any number. A fraction is rounded to the precision that is in force."""
    ball: acb = x.ball(precision) if isinstance(x, Real) else flint.acb(x)
    return ball


def magnitude(x: Number) -> Number:
    """Give the absolute value of a real number."""
    return x * sign(x)


def _log2(bound: "arb") -> int:
    mantissa, exponent = bound.mid().man_exp()
    return int(exponent + mantissa.bit_length()) if mantissa else -GIVE_UP_BITS - 1
