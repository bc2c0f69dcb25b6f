"""Turning an equation for a power series into an iteration that provably gains a term at each step."""

from dataclasses import dataclass, replace
from fractions import Fraction

from oeis_tool.analysis.leading import Lead, Leads, Unproved
from oeis_tool.analysis.polynomials import constant, tidy
from oeis_tool.analysis.sampling import value_at
from oeis_tool.notation.meanings import expand
from oeis_tool.tree.make import as_exponential, call, number, over, plus, raised, times
from oeis_tool.tree.nodes import (
    ONE,
    ZERO,
    Binary,
    Calculus,
    Call,
    Expr,
    Fold,
    Neg,
    Num,
    Solution,
    Unknown,
    Var,
)
from oeis_tool.tree.walk import mentions_unknown

_ANY = Var("?")  # a number of which nothing is known
_USUAL_STARTS: tuple[tuple[int, ...], ...] = ((), (0,), (1,), (0, 1))


@dataclass(frozen=True)
class Iteration:
    """The unknown begins as the polynomial `start`, and is replaced by `step` again and again."""

    unknown: str
    start: Expr
    step: Expr
    lead: Lead
    known: int  # how many terms of the solution `start` has
    level: str = ""  # in a continued fraction, a variable of `step` that counts down to `first`
    first: int = 0


def iteration(equation: Solution, leads: Leads) -> Iteration:
    """Find an iteration from the given first terms, or else from one of the usual starts."""
    given = _leading_constants(equation.start)
    starts = [given] if given else [[*map(Fraction, start)] for start in _USUAL_STARTS]
    for start in starts:
        try:
            if found := _Attempt(_integrated(equation, start), leads, start, bool(given)).iteration():
                return found
        except Unproved:
            continue
    raise Unproved("cannot show that iterating this equation gains a term at each step")


def slope_of(expr: Expr, equation: Solution, leads: Leads) -> Expr:
    """Write a series that begins as (the change in expr)/(the change in the unknown) does."""
    return _Attempt(equation, leads, [], False)._slope(expr, leads)


def _leading_constants(terms: tuple[Expr, ...]) -> list[Fraction]:
    """Read first coefficients such as 1/0!, 3/1!."""
    values = [value_at(term, {}) for term in terms]
    if None in values:
        raise Unproved("the first terms of this series are not plain numbers")
    return [value for value in values if value is not None]


def _integrated(equation: Solution, start: list[Fraction]) -> Solution:
    """Write A'' = F as A = A(0) + Integral (A'(0) + Integral F)."""
    left, right, depth = equation.left, equation.right, 0
    while isinstance(left, Calculus) and left.op == "derivative":
        left, depth = left.body, depth + 1
    if left != equation.wanted or not 0 < depth <= len(start):
        return equation
    x = equation.variables[0]
    for _ in range(depth):
        right = Calculus("integral", x, right)
    return replace(equation, left=left, right=_plus(_polynomial(start[:depth], Var(x)), right))


def _polynomial(coefficients: list[Fraction], x: Expr) -> Expr:
    total: Expr = ZERO
    for power, coefficient in enumerate(coefficients):
        if coefficient:
            total = _plus(total, times(number(coefficient), raised(x, Num(power))))
    return total


def _plus(left: Expr, right: Expr) -> Expr:
    return right if left == ZERO else left if right == ZERO else Binary("+", left, right)


def _times(left: Expr, right: Expr) -> Expr:
    return ZERO if ZERO in (left, right) else times(left, right)


class _Attempt:
    """Looks for the solution among the series that begin with `start`.

    If a change d in any of them changes left - right by c*x^m*d*(1 + O(x)), then they hold at most one
    solution, and A - (left - right)/(c*x^m) is one term nearer to it than A.
    """

    def __init__(self, equation: Solution, leads: Leads, start: list[Fraction], is_given: bool) -> None:
        self.equation, self.start, self.is_given = equation, start, is_given
        self.x, self.here = Var(equation.variables[0]), equation.wanted
        order = next((i for i, term in enumerate(start) if term), len(start))
        self.lead = Lead(Num(order), start[order], True) if order < len(start) else Lead(Num(order))
        self.leads = replace(leads, unknowns={**leads.unknowns, equation.unknown: self.lead})

    def iteration(self) -> Iteration | None:
        left, right = self.equation.left, self.equation.right
        residual = left if right == ZERO else Binary("-", left, right)
        slope = self.leads.of(self._slope(residual, self.leads))
        lag = constant(slope.order)
        if not slope.value or lag is None or lag < 0:
            return None
        is_plain = left == self.here and slope.is_monic(ZERO)
        if not self.is_given:
            # Where A = F(A) has several solutions, the one meant is the one that plain iteration reaches.
            has_solution = self.leads.facts.at_least(
                self.leads.of(residual).order, len(self.start) + int(lag)
            )
            if not has_solution or (self.start and left == self.here and not is_plain):
                return None
        correction = over(residual, times(number(abs(slope.value)), raised(self.x, slope.order)))
        step = right if is_plain else Binary("-" if slope.value > 0 else "+", self.here, correction)
        if not is_plain and correction == residual:
            step = tidy(step)
        return Iteration(
            self.equation.unknown, _polynomial(self.start, self.x), step, self.lead, len(self.start)
        )

    def _slope(self, expr: Expr, leads: Leads) -> Expr:
        """Write a series that begins as (the change in expr)/(the change in the unknown) does."""
        if not mentions_unknown(expr):
            return ZERO

        def slope(part: Expr) -> Expr:
            return self._slope(part, leads)

        match expr:
            case Unknown():
                return ONE if expr == self.here else self._slope_of_composition(expr.args[0], leads)
            case Neg(operand):
                return Neg(slope(operand))
            case Binary("+" | "-" as op, left, right):
                second = slope(right)
                return _plus(slope(left), second if op == "+" or second == ZERO else Neg(second))
            case Binary("*", left, right):
                return _plus(_times(slope(left), right), _times(left, slope(right)))
            case Binary("/", left, right):
                return over(_plus(slope(left), _times(Neg(expr), slope(right))), right)
            case Binary("^", base, exponent) if leads.is_series(exponent):
                return slope(as_exponential(base, exponent))
            case Binary("^", base, exponent):
                lowered = plus(exponent, -1)
                if leads.facts.at_least(exponent, 0) and not leads.facts.at_least(lowered, 0):
                    lowered = call("max", lowered, ZERO) if leads.facts.is_integer(exponent) else lowered
                return times(times(exponent, raised(base, lowered)), slope(base))
            case Call("sqrt", (x,)):
                return over(slope(x), times(Num(2), expr))
            case Call("log", (x,)):
                return over(slope(x), x)
            case Call() if formula := expand(expr):
                return slope(formula)
            case Call(name, (x,)):
                leads.of(expr)  # which refuses an argument that does not vanish at 0
                small = Binary("*", _ANY, self.x)
                return times(small if name in ("cos", "cosh") else Binary("+", ONE, small), slope(x))
            case Calculus(op, _, body):
                power = number({"integral": 1, "derivative": -1, "reversion": 0}[op])
                return times(Binary("*", _ANY, raised(self.x, power)), slope(body))
            case Fold("Sum", body=body):
                return replace(expr, body=self._slope(body, leads.inside(expr)))
            case Fold("Product", body=body):
                inside = leads.inside(expr)
                if inside.facts.at_least(inside.of(body).order, 0):
                    return Binary("*", _ANY, replace(expr, op="Sum", body=self._slope(body, inside)))
        raise Unproved("this equation has no iteration")

    def _slope_of_composition(self, inner: Expr, leads: Leads) -> Expr:
        lead, small = leads.of(inner), Binary("*", _ANY, self.x)
        direct: Expr = _ANY
        if lead.is_monic(ONE):
            direct = Binary("+", ONE, small)
        elif self.start and leads.facts.at_least(lead.order, 2):
            direct = small
        derivative = _plus(number(self.start[1]), small) if len(self.start) > 1 else _ANY
        return _plus(direct, _times(derivative, self._slope(inner, leads)))
