"""Recognising rational functions, periodic factors and hypergeometric terms."""

from dataclasses import dataclass
from itertools import pairwise
from math import lcm
from typing import Any, TypeAlias

from oeis_tool.compute.real.limits.term import Term
from oeis_tool.compute.real.number import Real
from oeis_tool.compute.real.special import Ball
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import Rational, ceiling, fraction
from oeis_tool.notation.meanings import tree_of
from oeis_tool.tree.make import product_of
from oeis_tool.tree.nodes import Binary, Call, Case, Cases, Compare, Const, Expr, Logic, Neg, Node, Not, Var
from oeis_tool.tree.parts import factors
from oeis_tool.tree.variables import substitute
from oeis_tool.tree.walk import children

Polynomial: TypeAlias = Any  # an fmpq_poly
MAX_DEGREE = 1000
_MAX_PERIOD = 1000
_BY_GAMMA = {
    "factorial": "Gamma(x+1)",
    "binomial": "Gamma(x+1)/(Gamma(y+1)*Gamma(x-y+1))",
    "Pochhammer": "Gamma(x+y)/Gamma(x)",
    "Catalan": "Gamma(2*x+1)/(Gamma(x+1)*Gamma(x+2))",
    "doublefactorial": "2^(x/2)*Gamma(x/2+1)",  # but for a factor that depends on the parity
}


class Quotient:
    """A rational function in lowest terms, whose denominator is monic."""

    def __init__(self, top: Any, bottom: Any = 1) -> None:
        top, bottom = flint.fmpq_poly(top), flint.fmpq_poly(bottom)
        common = top.gcd(bottom) * bottom.leading_coefficient()
        self.top: Polynomial = top // common
        self.bottom: Polynomial = bottom // common

    def __add__(self, other: "Quotient") -> "Quotient":
        return Quotient(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __neg__(self) -> "Quotient":
        return Quotient(-self.top, self.bottom)

    def __sub__(self, other: "Quotient") -> "Quotient":
        return self + -other

    def __mul__(self, other: "Quotient") -> "Quotient":
        return Quotient(self.top * other.top, self.bottom * other.bottom)

    def __pow__(self, n: int) -> "Quotient":
        return Quotient(self.top**n, self.bottom**n) if n >= 0 else Quotient(self.bottom, self.top) ** -n

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def shifted(self) -> "Quotient":
        """Put k + 1 for k."""
        return Quotient(shifted(self.top, 1), shifted(self.bottom, 1))

    @property
    def degree(self) -> int:
        return int(self.top.degree() - self.bottom.degree())

    @property
    def lead(self) -> Any:
        return self.top.leading_coefficient()

    def at_infinity(self, count: int) -> Polynomial:
        """Expand one that stays bounded in powers of 1/k, to so many terms."""
        if not self:
            return self.top
        bottom, inverse, known = backwards(self.bottom), flint.fmpq_poly(1), 1
        while known < count:
            known *= 2
            inverse = inverse.mul_low(2 - bottom.mul_low(inverse, known), known)
        return backwards(self.top).left_shift(-self.degree).mul_low(inverse, count)

    def beyond(self, start: Ball) -> Ball:
        """Enclose f(k)/k^degree for all real k from a positive start on."""
        inverse = flint.arb(0).union(1 / flint.arb(start))
        top, bottom = (flint.arb_poly(backwards(part).coeffs()) for part in (self.top, self.bottom))
        return top(inverse) / bottom(inverse)


def shifted(polynomial: Polynomial, amount: Rational) -> Polynomial:
    return polynomial(flint.fmpq_poly([amount, 1]))


def backwards(polynomial: Polynomial) -> Polynomial:
    return flint.fmpq_poly(polynomial.coeffs()[::-1])


def root_bound(polynomial: Polynomial) -> int:
    """Give an integer that no complex root exceeds in size."""
    if polynomial.degree() < 1:
        return 1
    return int(flint.acb_poly(polynomial.coeffs()).root_bound().upper().ceil().unique_fmpz()) + 1


@dataclass
class Shapes:
    """Reads the parts of a term. What it finds holds at the integers from `start` on, which it may raise."""

    term: Term
    start: int = 1

    def rational(self, expr: Expr, like: int | None = None) -> Quotient | None:
        """Read a rational function with rational coefficients. Periodic parts get their values at `like`."""
        if not self.term.varies(expr) or (like is not None and self.period(expr)):
            value = self.term.of(expr).at(like or 0)
            exact = value.rational() if isinstance(value, Real) and self.term.varies(expr) else value
            return None if exact is None or isinstance(exact, Real) else Quotient([exact])
        match expr:
            case Var(self.term.var):
                return Quotient([0, 1])
            case Neg(operand) if (x := self.rational(operand, like)) is not None:
                return -x
            case Binary("^", base, exponent) if isinstance(n := self.term.rational(exponent), int):
                return self._power(self.rational(base, like), n)
            case Binary("+" | "-" | "*" | "/" as op, left, right):
                x = self.rational(left, like)
                y = None if x is None else self._power(self.rational(right, like), -1 if op == "/" else 1)
                if x is not None and y is not None:
                    return x + y if op == "+" else x - y if op == "-" else x * y
            case Cases(cases, otherwise) if like is not None and all(self.period(c.condition) for c in cases):
                chosen = next((c.value for c in cases if self.term.of(c.condition).at(like)), otherwise)
                return None if chosen is None else self.rational(chosen, like)
        return None

    def _power(self, base: Quotient | None, n: int) -> Quotient | None:
        if base is None or abs(n) * max(base.top.degree(), base.bottom.degree()) > MAX_DEGREE:
            return None
        if n < 0:
            if not base:
                return None
            self.pass_zeros(base)
        return base**n

    def pass_zeros(self, f: Quotient) -> None:
        """Start after the last integer at which a function is 0."""
        self.start = max([self.start, *(int(root) + 1 for root, _ in f.top.numer().roots())])

    def polynomial(self, expr: Expr) -> Polynomial | None:
        found = self.rational(expr)
        return found.top if found is not None and found.bottom.degree() == 0 else None

    def linear(self, expr: Expr) -> tuple[Any, Any] | None:
        """Give the slope and the value at 0."""
        found = self.polynomial(expr)
        return (found[1], found[0]) if found is not None and found.degree() <= 1 else None

    def period(self, node: Node) -> int | None:
        """Find a period of a number or a condition."""
        term = self.term
        match node:
            case _ if not term.varies(node):
                return 1
            case Binary("^", base, x) if term.rational(base) == -1:
                return self._modulo(x, 2)
            case Call("sin" | "cos", (x,)) if (1, Const("Pi")) in (parts := [*factors(x)]):
                parts.remove((1, Const("Pi")))
                return self._modulo(product_of(parts), 2)
            case Call("isodd" | "iseven", (x,)):
                return self._modulo(x, 2)
            case Binary("mod", x, m) | Call("divides", (m, x)) | Call("gcd", (x, m)) if not term.varies(m):
                return self._modulo(x, term.rational(m))
            case Call("Kronecker", (top, Var(term.var))) if isinstance(d := term.rational(top), int):
                return None if d % 4 == 3 else abs(d) * (4 if d % 4 == 2 else 1) or None
            case Call("Kronecker", (x, bottom)) if isinstance(n := term.rational(bottom), int) and n > 0:
                return self._modulo(x, n if n % 2 else 4 * n)
            case Compare(operands) if all(self._settles(x, y) for x, y in pairwise(operands)):
                return 1
            case Neg() | Binary() | Call() | Compare() | Logic() | Not() | Cases() | Case():
                periods = [self.period(child) or 0 for child in children(node)]
                return lcm(*periods) or None
        return None

    def _modulo(self, expr: Expr, modulus: Rational | None) -> int | None:
        found = self.polynomial(expr)
        return (
            abs(modulus) * int(found.denom()) or None
            if found is not None and isinstance(modulus, int)
            else None
        )

    def _settles(self, x: Expr, y: Expr) -> bool:
        """Tell whether one side stays above the other in the end, as in p > 7."""
        difference = self.polynomial(Binary("-", x, y))
        if difference is not None:
            self.start = max(self.start, root_bound(difference) + 1)
        return difference is not None

    def common_period(self, node: Node) -> int | None:
        """Find a period of all the periodic parts, if it is small."""
        period = self.period(node) or lcm(*(self.common_period(child) or 0 for child in children(node)))
        return period if 0 < period <= _MAX_PERIOD else None

    def ratio(self, expr: Expr) -> Quotient | None:
        """Give f(k+1)/f(k), if that is a rational function."""
        if not self.term.varies(expr):
            return Quotient(1)
        if f := self.rational(expr):
            self.pass_zeros(f)
            return f.shifted() * f**-1
        match expr:
            case Neg(operand):
                return self.ratio(operand)
            case Binary("*" | "/" as op, left, right) if (x := self.ratio(left)) and (y := self.ratio(right)):
                return x * y ** (1 if op == "*" else -1)
            case Binary("^", base, exponent) if isinstance(n := self.term.rational(exponent), int):
                return self._power(self.ratio(base), n)
            case Binary("^", base, exponent) if (c := self.term.rational(base)) and (
                line := self.linear(exponent)
            ):
                return (
                    Quotient([fraction(c) ** int(line[0])])
                    if line[0].q == 1 and abs(line[0]) < 10**4
                    else None
                )
            case Call("Gamma", (x,)) if line := self.linear(x):
                return self._ratio_of_gamma(*line)
            case Call(name, args) if name in _BY_GAMMA:
                return self.ratio(
                    substitute(tree_of(_BY_GAMMA[name], ("x", "y")), dict(zip("xy", args, strict=False)))
                )
        return None

    def _ratio_of_gamma(self, slope: Any, at_zero: Any) -> Quotient | None:
        """Step Gamma(slope*k + at_zero), unless it runs into its poles."""
        if slope.q != 1 or abs(slope) > 100 or (at_zero.q == 1 and (slope, at_zero) < (0, 1)):
            return None
        if slope > 0:
            self.start = max(self.start, ceiling((1 - at_zero) / slope))
        steps = Quotient(1)
        for i in range(min(int(slope), 0), max(int(slope), 0)):
            steps *= Quotient([at_zero + i, slope])
        return steps if slope >= 0 else steps**-1
