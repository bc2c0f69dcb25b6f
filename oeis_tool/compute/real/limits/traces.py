"""A term as a function on balls, found by running the exact evaluator once on a blank."""

from collections.abc import Iterator

from oeis_tool.compute.real.balls import Operation
from oeis_tool.compute.real.doubts import NoMethodError
from oeis_tool.compute.real.limits.term import Term, tolerance
from oeis_tool.compute.real.number import Number, Real, ball_of
from oeis_tool.compute.real.special import Ball, is_analytic, on_balls
from oeis_tool.lazy import flint

_CHEAP = {"+", "*", "/", "^", "exp", "log", "abs", "sin", "cos", "sinh", "cosh", "tanh", "arctan"}
_HUGE = 2**20
_MOST_EXTRA = 16  # times the precision, to get past cancellation


class NotSmoothError(NoMethodError):
    """The value of a real variable was asked for, as a floor or a function of integers would."""


class Blank(Real):
    """Stands for every value of a variable."""

    __slots__ = ()

    def _enclosure(self, precision: int) -> Ball:
        raise NotSmoothError("this needs a smooth function, with no rounding, cases or function of integers")


def has_blank(x: object) -> bool:
    return isinstance(x, Real) and any(isinstance(part, Blank) for part in x.parts())


class Trace:
    """The operations that lead from the variable to the value."""

    def __init__(self, term: Term) -> None:
        self.tick, self.calls = term.tick, 0
        blank = Blank("blank")
        value = term.at(blank)
        self._constants: list[Number] = []
        self._steps: list[tuple[str, list[int]]] = []
        places = {id(blank): 0}  # of the values that vary; those of constants count from the end
        for part in value.parts() if isinstance(value, Real) else ():
            if any(id(x) in places for x in part.args):
                self._steps.append((part.op, [self._place(x, places) for x in part.args]))
                places[id(part)] = len(self._steps)
        self._result = self._place(value, places)
        self._balls: dict[int, list[Ball]] = {}  # of the constants, by precision

    def _place(self, x: Number | Operation, places: dict[int, int]) -> int:
        if id(x) in places:
            return places[id(x)]
        assert isinstance(x, Real) or not isinstance(x, Operation)
        self._constants.insert(0, x)
        return -len(self._constants)

    def __call__(self, x: Ball, must_be_analytic: bool = False) -> Ball:
        """Enclose the values on a ball. If asked, give no finite ball unless it is analytic there."""
        self.tick()
        self.calls += 1
        if (precision := flint.ctx.prec) not in self._balls:
            self._balls[precision] = [ball_of(c, precision) for c in self._constants]
        values = [flint.acb(x)] * (len(self._steps) + 1) + self._balls[precision]
        for i, (op, places) in enumerate(self._steps, 1):
            args = [values[place] for place in places]
            if op not in _CHEAP and abs(args[-1]) > _HUGE and args[-1].rad() > 1:
                return flint.acb(flint.arb.nan())  # Arb may take long, only to find no bound
            if op == "abs" and args[0].is_finite():
                values[i] = self._abs(args[0], must_be_analytic)
            elif must_be_analytic and not is_analytic(op, *args):
                return flint.acb(flint.arb.nan())
            else:
                values[i] = on_balls(op, *args)
            if not values[i].is_finite():
                return flint.acb(flint.arb.nan())
        return values[self._result]

    def _abs(self, z: Ball, must_be_analytic: bool) -> Ball:
        """Continue the absolute value of a real function analytically."""
        return z.real_abs(analytic=must_be_analytic)

    def closely(self, x: Ball, precision: int) -> Ball:
        """Enclose the value at an exact point, with an error of about 2^-precision if that can be had."""
        for bits in _rising(precision + 16):
            with flint.ctx.workprec(bits):
                value = self(x)
                if value.is_finite() and value.rad() < tolerance(precision) * abs(value).max(1):
                    break
        return value


def _rising(precision: int) -> Iterator[int]:
    bits = precision
    while bits <= _MOST_EXTRA * precision:
        yield bits
        bits *= 2
