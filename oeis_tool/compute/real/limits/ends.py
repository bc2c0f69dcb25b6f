"""Moving an end of an interval to infinity: x = end + width*exp(-t), or x = width*exp(t).

A power of exp(-t) is taken out of each part, so that a root or a logarithm that is singular at the end
becomes an entire function of t.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

from oeis_tool.compute.real.limits.shapes import Polynomial, Shapes
from oeis_tool.compute.real.limits.term import Term, written
from oeis_tool.compute.real.number import Number, Real, ball_of
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import Rational, fraction
from oeis_tool.tree.make import call, over, raised, sum_of, times
from oeis_tool.tree.nodes import Binary, Call, Expr, Neg, Num, Var
from oeis_tool.tree.variables import substitute
from oeis_tool.tree.walk import map_children

_T, _U = Var("(t)"), Var("(u)")  # no name of the author's; u is exp(-t)


class _Scaled(NamedTuple):
    """u^order * rest."""

    order: Rational
    rest: Expr

    def joined(self, taken_out: Rational = 0) -> Expr:
        left = self.order - taken_out
        return times(call("exp", times(written(-left), _T)), self.rest) if left else self.rest


@dataclass(frozen=True)
class End:
    """The way from t = 0 to an end. That is infinite if it is None, with the sign of the width."""

    point: Number | None
    width: Number

    def at(self, t: Ball) -> Ball:
        """Enclose the x that belongs to a real t."""
        width = ball_of(self.width, flint.ctx.prec).real
        if self.point is None:
            return width * t.exp()
        return ball_of(self.point, flint.ctx.prec).real + width * (-t).exp()

    def approached(self, term: Term, with_slope: bool = False) -> Term:
        """Write a term that has been written out as a function of t; if asked, times |dx/dt|."""
        scope = {**term.scope, "(end)": self.point or 0, "(width)": self.width, "(length)": abs(self.width)}
        point, width = (Var(name) if isinstance(x, Real) else written(x)
                        for name, x in (("(end)", self.point or 0), ("(width)", self.width)))  # fmt: skip
        step = over(width, _U) if self.point is None else times(width, _U)
        x = Binary("+", point, step) if self.point else step
        in_u = replace(term, expr=substitute(term.expr, {term.var: x}), var=_U.name, scope=scope)
        found = _scaled(in_u, in_u.expr)
        if with_slope:
            found = _Scaled(
                found.order + (-1 if self.point is None else 1), times(Var("(length)"), found.rest)
            )
        return replace(in_u, expr=substitute(found.joined(), {_U.name: call("exp", Neg(_T))}), var=_T.name)


def _scaled(term: Term, expr: Expr) -> _Scaled:
    if not term.varies(expr):
        return _Scaled(0, expr)
    if f := Shapes(term).rational(expr):
        top, bottom = _without_power(f.top), _without_power(f.bottom)
        return _Scaled(top.order - bottom.order, over(top.rest, bottom.rest))
    match expr:
        case Neg(operand):
            x = _scaled(term, operand)
            return _Scaled(x.order, Neg(x.rest))
        case Binary("*" | "/" as op, left, right):
            x, y = _scaled(term, left), _scaled(term, right)
            return _Scaled(x.order + (y.order if op == "*" else -y.order), Binary(op, x.rest, y.rest))
        case Binary("-", Call("exp", (power,)), Num(1)) if (x := _scaled(term, power)).order > 0:
            return _Scaled(x.order, times(x.rest, call("exprel", x.joined())))
        case Binary("-", Num(1), Call("exp", (power,))) if (x := _scaled(term, power)).order > 0:
            return _Scaled(x.order, Neg(times(x.rest, call("exprel", x.joined()))))
        case Call("sinh", (operand,)) if (x := _scaled(term, operand)).order > 0:
            halves = Binary("+", call("exprel", x.joined()), call("exprel", Neg(x.joined())))
            return _Scaled(x.order, times(x.rest, over(halves, Num(2))))
        case Binary("+" | "-" as op, left, right):
            x, y = _scaled(term, left), _scaled(term, right)
            order = min(x.order, y.order)
            return _Scaled(order, Binary(op, x.joined(order), y.joined(order)))
        case Binary("^", base, exponent):
            x = _scaled(term, base)
            if (n := term.rational(exponent)) is not None:
                return _Scaled(fraction(n) * x.order, Binary("^", x.rest, exponent))
            return _Scaled(0, call("exp", times(_scaled(term, exponent).joined(), _logarithm(x))))
        case Call("log", (operand,)):
            return _Scaled(0, _logarithm(_scaled(term, operand)))
        case Call("sin" | "tan" as name, (operand,)) if (x := _scaled(term, operand)).order > 0:
            sine = times(x.rest, call("sinc", x.joined()))
            return _Scaled(x.order, sine if name == "sin" else over(sine, call("cos", x.joined())))
        case Call():
            return _Scaled(0, map_children(expr, lambda child: _scaled(term, child).joined()))
    return _Scaled(0, expr)


def _logarithm(x: _Scaled) -> Expr:
    return Binary("-", call("log", x.rest), times(written(x.order), _T)) if x.order else call("log", x.rest)


def _without_power(polynomial: Polynomial) -> _Scaled:
    """Write it in factors, on which balls stay much narrower."""
    content, factors = polynomial.factor()
    order, rest = 0, written(content)
    for factor, count in factors:
        if factor[0] == 0:
            order, rest = count, times(rest, written(factor[1] ** count))
        else:
            powers = (times(written(c), raised(_U, Num(i))) for i, c in enumerate(factor.coeffs()) if c)
            rest = times(rest, raised(sum_of((1, power) for power in powers), Num(count)))
    return _Scaled(order, rest)
