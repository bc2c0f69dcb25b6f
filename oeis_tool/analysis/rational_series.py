"""Reading a rational generating function as a linear recurrence with constant coefficients."""

from dataclasses import dataclass

from flint import fmpq, fmpq_poly

from oeis_tool.analysis.polynomials import constant
from oeis_tool.tree.make import number
from oeis_tool.tree.nodes import Binary, Call, Coefficient, Expr, Fold, Neg, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.variables import substitute

_MAX_DEGREE = 40  # beyond it, the generating function is the shorter program


@dataclass(frozen=True)
class LinearRecurrence:
    """The terms are `head`, then `initial`, and then each is kernel[0]*a(n-1) + kernel[1]*a(n-2) + ..."""

    kernel: tuple[int, ...]
    head: tuple[int, ...]
    initial: tuple[int, ...]


def linear_recurrence(node: Expr, index: str, offset: int) -> LinearRecurrence | None:
    """Recognise [x^index] P(x)/Q(x), for indices from `offset` on."""
    if not isinstance(node, Coefficient) or node.powers != (Var(index),) or not 0 <= offset <= _MAX_DEGREE:
        return None
    try:
        top, bottom = _fraction(node.body, node.variables[0])
        top, bottom = top / bottom[0], bottom / bottom[0]
    except (_NotRational, ZeroDivisionError):
        return None
    order = bottom.degree()
    if order < 1 or top.denom() != 1 or bottom.denom() != 1:
        return None
    kernel, terms = [-int(c) for c in bottom.coeffs()[1:]], [0] * order
    for n in range(max(top.degree() + 1, offset + order)):
        terms.append(int(top[n]) + sum(c * terms[-i] for i, c in enumerate(kernel, 1)))
    return LinearRecurrence(tuple(kernel), tuple(terms[order + offset : -order]), tuple(terms[-order:]))


class _NotRational(Exception):
    """The formula is no quotient of two small polynomials."""


def _fraction(expr: Expr, x: str) -> tuple[fmpq_poly, fmpq_poly]:
    top, bottom = _unreduced(expr, x)
    if not bottom or max(top.degree(), bottom.degree()) > _MAX_DEGREE:
        raise _NotRational
    common = top.gcd(bottom)
    return top // common, bottom // common


def _unreduced(expr: Expr, x: str) -> tuple[fmpq_poly, fmpq_poly]:
    one = fmpq_poly([1])
    match expr:
        case _ if (value := constant(expr)) is not None:
            return one * fmpq(value.numerator, value.denominator), one
        case Var(name) if name == x:
            return fmpq_poly([0, 1]), one
        case Neg(operand):
            return _unreduced(Binary("*", number(-1), operand), x)
        case Binary("^", base, exponent) if (power := constant(exponent)) in range(-_MAX_DEGREE, _MAX_DEGREE):
            assert power is not None
            p, q = _fraction(base, x)[:: 1 if power >= 0 else -1]
            return p ** abs(int(power)), q ** abs(int(power))
        case Binary("+" | "-" | "*" | "/" as op, left, right):
            (p, q), (r, s) = _fraction(left, x), _fraction(right, x)
            top = {"+": p * s + r * q, "-": p * s - r * q, "*": p * r, "/": p * s}[op]
            return top, q * (r if op == "/" else s)
        case Fold("Sum" | "Product" as fold, (var,), Call("range", (low, high)), None, body):
            first, last = literal(low), literal(high)
            if first is not None and last is not None and last - first < _MAX_DEGREE:
                total = number(int(fold == "Product"))
                for k in range(first, last + 1):
                    total = Binary("+" if fold == "Sum" else "*", total, substitute(body, {var: number(k)}))
                return _unreduced(total, x)
    raise _NotRational
