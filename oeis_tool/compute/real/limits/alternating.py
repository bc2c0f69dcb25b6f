"""Alternating sums of completely monotone terms, by the method of Cohen, Rodriguez Villegas and Zagier."""

from oeis_tool.compute.real.limits.shapes import Shapes
from oeis_tool.compute.real.limits.term import GUARD_BITS, Term, error_of
from oeis_tool.compute.real.number import ball_of
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.tree.nodes import Binary, Call, Expr, Neg
from oeis_tool.tree.parts import factors


def is_alternating(term: Term, start: int) -> bool:
    """Tell whether the terms from `start` on are c*(-1)^k times such a function, which tends to 0."""
    shapes, flips, falls = Shapes(term), 0, False
    pending = [*factors(term.expr)]
    while pending:
        power, part = pending.pop()
        match part:
            case _ if not term.varies(part):
                pass
            case Neg(operand):
                pending += factors(operand, power)
            case Binary("^", base, exponent) if term.rational(base) == -1:
                line = shapes.linear(exponent)
                if not line or line[0].q != 1 or line[1].q != 1:
                    return False
                flips += int(line[0])
            case Binary("^", base, exponent) if not term.varies(exponent):
                if not (term.constant(exponent) * power < 0 and _is_bernstein(term, base, start)):
                    return False
                falls = True
            case _ if power < 0 and _is_bernstein(term, part, start):
                falls = True
            case _:
                return False
    return falls and flips % 2 == 1


def _is_bernstein(term: Term, expr: Expr, start: int) -> bool:
    """Tell whether a function is positive and unbounded, with a completely monotone derivative.

    Its negative powers are then completely monotone, and so are their products.
    """
    if line := Shapes(term).linear(expr):
        return bool(line[0] > 0 and line[0] * start + line[1] > 0)
    match expr:
        case Call("log", (x,)):
            return _is_bernstein(term, x, start) and term.of(x).at(start) > 1
        case Binary("^", base, exponent) if (s := term.rational(exponent)) is not None:
            return bool(0 < s <= 1) and _is_bernstein(term, base, start)
        case Binary("+", left, right):
            return all(
                _is_bernstein(term, x, start) if term.varies(x) else term.constant(x) > 0
                for x in (left, right)
            )
    return False


def alternating_tail(term: Term, start: int, precision: int) -> Ball:
    """With n terms the error is at most the first over the Chebyshev value T_n(3)."""
    count, bits = precision * 2 // 5 + 4, precision + GUARD_BITS
    scale = flint.fmpz_poly.chebyshev_t(count)(3)
    step, weight = flint.fmpz(1), scale
    with flint.ctx.workprec(bits):
        total = flint.acb(0)
        for i in range(count):
            term.tick()
            weight -= step
            total += ball_of(term.at(start + i), bits) * weight
            step = step * 2 * (count + i) * (count - i) // ((2 * i + 1) * (i + 1))
        error = error_of(abs(ball_of(term.at(start), bits)))
        return (total + flint.acb(error, 0 if total.imag.is_zero() else error)) / scale
