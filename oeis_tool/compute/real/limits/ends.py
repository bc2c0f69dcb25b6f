"""Moving an end of an interval to infinity: x = end + width*exp(-t), or x = width*exp(t).

A power of exp(-t) is taken out of each part, so that a root or a logarithm that is singular at the end
becomes an entire function of t.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from oeis_tool.compute.real.limits.shapes import Polynomial, Shapes
from oeis_tool.compute.real.limits.term import Term, written
from oeis_tool.compute.real.number import Number, Real, ball_of, magnitude
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import Rational, fraction
from oeis_tool.tree.make import call, number, over, raised, sum_of, times
from oeis_tool.tree.nodes import ONE, Binary, Call, Expr, Neg, Node, Num, Var
from oeis_tool.tree.parts import summands
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import map_children, rewrite

_T, _U = Var("(t)"), Var("(u)")  # no name of the author's; u is exp(-t)


class _Scaled(NamedTuple):
    """u^order * rest."""

    order: Rational
    rest: Expr

    def joined(self, taken_out: Rational = 0) -> Expr:
        left = self.order - taken_out
        if fraction(left).q == 1 and left >= 0:
            return times(raised(_U, Num(int(left))), self.rest)
        return times(call("exp", times(written(-left), _T)), self.rest)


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
        scope = {
            **term.scope,
            "(end)": self.point or 0,
            "(width)": self.width,
            "(length)": magnitude(self.width),
        }
        point, width = (Var(name) if isinstance(x, Real) else written(x)
                        for name, x in (("(end)", self.point or 0), ("(width)", self.width)))  # fmt: skip
        step = over(width, _U) if self.point is None else times(width, _U)
        x = Binary("+", point, step) if self.point else step
        in_u = replace(term, expr=substitute(term.expr, {term.var: x}), var=_U.name, scope=scope)
        found = _scaled(in_u, rewrite(in_u.expr, partial(_not_by_large, in_u)))
        if with_slope:
            found = _Scaled(
                found.order + (-1 if self.point is None else 1), times(Var("(length)"), found.rest)
            )
        return replace(in_u, expr=substitute(found.joined(), {_U.name: call("exp", Neg(_T))}), var=_T.name)


def by_powers(term: Term) -> tuple[Rational, Term] | None:
    """Write a term as g(1/k)/k^s, and give s and g; unless it has logarithms or other powers of k in it."""
    in_u = replace(term, expr=substitute(term.expr, {term.var: over(ONE, _U)}), var=_U.name)
    order, rest = _scaled(in_u, in_u.expr)
    return None if _T.name in free_variables(rest) else (order, in_u.of(rest))


def _not_by_large(term: Term, node: Node) -> Expr | None:
    """Multiply by exp(-x) instead of dividing by exp(x), whose ball holds 0 unless that of x is narrow."""
    if isinstance(node, Binary) and node.op == "/" and (inverse := _inverse(term, node.right)):
        return times(node.left, inverse)
    return None


def _inverse(term: Term, expr: Expr) -> Expr | None:
    match expr:
        case Call("exp", (x,)) if _is_large(term, x):
            return call("exp", Neg(x))
        case Call("sinh" | "cosh" as name, (x,)) if _is_large(term, x) or _is_large(term, Neg(x)):
            twice = Binary("+" if name == "cosh" else "-", call("exp", x), call("exp", Neg(x)))
            return times(Num(2), _inverse(term, twice) or over(ONE, twice))
        case Binary("^", base, Num() as n) if inverse := _inverse(term, base):
            return Binary("^", inverse, n)
        case Binary("^", base, exponent) if _is_large(term, exponent):
            return Binary("^", base, Neg(exponent))
        case Binary("*", left, right):
            one, other = _inverse(term, left), _inverse(term, right)
            return times(one or over(ONE, left), other or over(ONE, right)) if one or other else None
        case Binary("+" | "-"):
            parts = [*summands(expr)]
            for i, (sign, part) in enumerate(parts):
                if inverse := _inverse(term, part):
                    others = times(sum_of(parts[:i] + parts[i + 1 :]), inverse)
                    return over(inverse, Binary("+", number(sign), others))
    return None


def _is_large(term: Term, expr: Expr) -> bool:
    """Guess whether an exponent tends to infinity. A wrong guess costs only time."""
    if not term.varies(expr) or not free_variables(expr) <= {term.var, *term.scope}:
        return False
    with suppress(FormulaError):
        return bool(ball_of(term.of(expr).at(fraction(1, 1 << 16)), 64).real > 100)
    return False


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
