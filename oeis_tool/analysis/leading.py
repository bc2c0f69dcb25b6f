"""How a power series begins, found from its formula. In two variables, orders are total degrees."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import floor
from typing import Any, assert_never

from flint import fmpq, fmpq_series

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.hypergeometric import as_sum, last_term
from oeis_tool.analysis.polynomials import add, constant, linear, multiply, subtract
from oeis_tool.errors import OeisToolError
from oeis_tool.library import builtin
from oeis_tool.library.arithmetic import exact_root
from oeis_tool.notation.meanings import expand
from oeis_tool.notation.printer import show
from oeis_tool.tree.make import as_exponential, compare, number, over, plus, span
from oeis_tool.tree.nodes import (
    INFINITY,
    MINUS_INFINITY,
    ONE,
    ZERO,
    Binary,
    Calculus,
    Call,
    Cases,
    Coefficient,
    Compare,
    Const,
    Expr,
    Fold,
    Least,
    Logic,
    Neg,
    Not,
    Num,
    Ref,
    Solution,
    Unknown,
    Var,
)
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import walk

_FAR = 10**6  # stands for the order of 0
_MAX_COMPARED = 60  # nodes in an order that is set against others; the cost of that grows steeply


class Unproved(OeisToolError):
    """Something that a series needs could not be shown. The message says what."""


@dataclass(frozen=True)
class Lead:
    """The series is c*x^order + O(x^(order + gap))."""

    order: Expr
    value: Fraction | None = None  # c, if it is known
    is_exact: bool = False  # whether c is known not to be 0
    gap: Expr | None = ONE  # None where nothing follows

    def is_monic(self, order: Expr) -> bool:
        return self.order == order and self.value == 1


@dataclass(frozen=True)
class Leads:
    """Finds how the series in some variables begin, given how the unknown ones do."""

    variables: tuple[str, ...]
    facts: Facts
    unknowns: Mapping[str, Lead] = field(default_factory=dict)

    def is_series(self, expr: Expr) -> bool:
        return not free_variables(expr).isdisjoint(self.variables)

    def inside(self, fold: Fold) -> "Leads":
        return replace(self, facts=self.facts.at_term(fold))

    def exact(self, expr: Expr) -> Lead:
        """Insist on the very power with which a series begins."""
        if not (lead := self.of(expr)).is_exact and self.is_series(expr):
            raise Unproved(f"cannot tell with which power {show(expr)} begins")
        return lead

    def of(self, expr: Expr) -> Lead:
        """Find how a series begins, or a power that it does not begin before."""
        if not self.is_series(expr):
            value = _value_of(expr)
            if value == 0:
                return Lead(Num(_FAR), gap=None)
            return Lead(ZERO, value, bool(value) or self.facts.is_nonzero(expr), None)
        match expr:
            case Var():
                return Lead(ONE, Fraction(1) if len(self.variables) == 1 else None, True, None)
            case Neg(operand):
                return self.of(Binary("*", number(-1), operand))
            case Binary("+" | "-" as op, left, right):
                lead = self._sum(self.of(left), self.of(right if op == "+" else Neg(right)))
                return lead if lead.is_exact else self._by_trial(expr) or lead
            case Binary("*", left, right):
                return self._product(self.of(left), self.of(right))
            case Binary("/", left, right):
                top, bottom = self.of(left), replace(self.exact(right), is_exact=True)
                return self._product(top, self._power(bottom, number(-1)))
            case Binary("^", base, exponent) if self.is_series(exponent):
                return self.of(as_exponential(base, exponent))
            case Binary("^", base, exponent):
                lead = self.of(base) if self.facts.is_natural(exponent) else self.exact(base)
                return self._power(lead, exponent)
            case Call():
                return self._of_call(expr)
            case Unknown(name, args) if name in self.unknowns:
                return self._composed(self.unknowns[name], args)
            case Cases():
                return self._of_cases(expr)
            case Fold("Sum"):
                return self._of_sum(expr)
            case Fold("Product"):
                return self._of_product(expr)
            case Calculus(op, _, body):
                return self._of_calculus(op, self.of(body))
            case Binary() | Fold() | Ref() | Unknown() | Least() | Coefficient() | Solution():
                raise Unproved("this cannot be expanded as a power series")
            case Num() | Const() | Compare() | Logic() | Not():
                raise AssertionError(f"{expr} is not a series")
            case _:
                assert_never(expr)

    def _of_cases(self, cases: Cases) -> Lead:
        leads = [replace(self, facts=each.inside).of(each.value) for each in self.facts.branches(cases)]
        order = self._least(*(lead.order for lead in leads))
        if len({(lead.order, lead.value) for lead in leads}) > 1:
            return Lead(order)
        return Lead(order, leads[0].value, all(lead.is_exact for lead in leads), self._gap(*leads))

    def _least(self, *orders: Expr) -> Expr:
        for order in orders if _are_short(*orders) else ():
            if all(self.facts.proves(compare(order, "<=", other)) for other in orders):
                return order
        return Call("min", orders)

    def _gap(self, *leads: Lead) -> Expr | None:
        gaps = [lead.gap for lead in leads if lead.gap]
        return self._least(*gaps) if gaps else None

    def _sum(self, u: Lead, v: Lead) -> Lead:
        if u.order == v.order:
            gap = self._gap(u, v)
            if u.value is None or v.value is None:
                return Lead(u.order, gap=gap)
            if value := u.value + v.value:
                return Lead(u.order, value, True, gap)
            return Lead(add(u.order, gap or Num(_FAR)))
        for first, second in ((u, v), (v, u)) if _are_short(u.order, v.order) else ():
            if self.facts.at_least(distance := subtract(second.order, first.order), 1):
                return replace(first, gap=self._gap(first, Lead(ZERO, gap=distance)))
        return Lead(self._least(u.order, v.order))

    def _product(self, u: Lead, v: Lead) -> Lead:
        value = None if u.value is None or v.value is None else u.value * v.value
        return Lead(add(u.order, v.order), value, u.is_exact and v.is_exact, self._gap(u, v))

    def _power(self, base: Lead, exponent: Expr) -> Lead:
        value = base.value if base.value == 1 else power_of(base.value, constant(exponent))
        return Lead(multiply(base.order, exponent), value, base.is_exact, base.gap)

    def _small(self, expr: Expr, name: str) -> Lead:
        if not self.facts.at_least((lead := self.of(expr)).order, 1):
            raise Unproved(f"cannot tell that this {name} has rational coefficients")
        return lead

    def _of_call(self, expr: Call) -> Lead:
        name, x = expr.name, expr.args[-1]
        if name == "hypergeom":
            return self._of_hypergeometric(expr)
        if name == "Cyclotomic" and self.facts.at_least(order := self.of(x).order, 1):
            return Lead(ZERO, Fraction(1) if self.facts.at_least(expr.args[0], 2) else None, True, order)
        if name == "sqrt":
            return self._power(self.exact(x), number(Fraction(1, 2)))
        if builtin(expr).rational_at == (0, 1):
            return Lead(ZERO, Fraction(1), True, self._small(x, name).order)
        if builtin(expr).begins_with_x or name == "log":
            return replace(self._small(plus(x, -1) if name == "log" else x, name), gap=ONE)
        if formula := expand(expr):
            return self.of(formula)
        raise Unproved(f"{name} of a power series has no program")

    def _of_hypergeometric(self, function: Call) -> Lead:
        *parameters, z = function.args
        if not any(map(self.is_series, parameters)) and self.facts.at_least(order := self.of(z).order, 1):
            return Lead(ZERO, Fraction(1), True, order)
        if last := last_term(function, self.facts):
            return self.of(as_sum(function, last, self.variables))
        raise Unproved("cannot tell that this hypergeometric function is a power series")

    def _composed(self, unknown: Lead, args: tuple[Expr, ...]) -> Lead:
        if args == tuple(map(Var, self.variables)):
            return unknown
        inner = self._small(args[0], "composition")
        rest = Lead(ZERO, unknown.value, unknown.is_exact, unknown.gap and multiply(unknown.gap, inner.order))
        return rest if unknown.order == ZERO else self._product(rest, self._power(inner, unknown.order))

    def _of_calculus(self, op: str, body: Lead) -> Lead:
        order = constant(body.order)
        if op == "reversion":
            return Lead(ONE, body.value and 1 / body.value if order == 1 else None, True)
        if op == "integral":
            value = body.value / (order + 1) if body.value and order is not None and order >= 0 else None
            return Lead(add(body.order, ONE), value, body.is_exact)
        if order:
            return Lead(number(order - 1), body.value and body.value * order, body.is_exact)
        return Lead(ZERO if order == 0 else subtract(body.order, ONE))

    def uniform(self, order: Expr, fold: Fold) -> Expr:
        """Bound the order of a term from below, by something that is the same for all terms."""
        facts, bound = self.inside(fold).facts, {*fold.variables}
        if not free_variables(order) & bound:
            return order
        candidates: list[Expr] = [Var(name) for name in sorted(free_variables(order) - bound)]
        if fold.ends and fold.ends[0] != MINUS_INFINITY and candidates:
            candidates.insert(0, add(substitute(order, {fold.variables[0]: fold.ends[0]}), ZERO))
        low = facts.low(order)
        for candidate in candidates:
            is_better = low is None or self.facts.at_least(candidate, min(floor(low), 1))
            if is_better and facts.proves(compare(order, ">=", candidate)):
                return candidate
        if low is None:
            raise Unproved(f"cannot tell that the terms of this {fold.op} are power series")
        return number(floor(low))

    def _of_sum(self, fold: Fold) -> Lead:
        """Take an infinite sum apart at its first term, or at 0, where that may show how it begins."""
        k = fold.variables[0]
        match fold.ends if not fold.condition else None:
            case (low, Const("oo")) if constant(low) in (0, 1):
                rest = replace(fold, over=span(plus(low, 1), INFINITY))
                return self._sum(self.of(substitute(fold.body, {k: low})), self._of_any_term(rest))
            case (Neg(Const("oo")), Const("oo")):
                up = replace(fold, over=span(ZERO, INFINITY))
                down = replace(fold, over=span(ONE, INFINITY), body=substitute(fold.body, {k: Neg(Var(k))}))
                return self._sum(self.of(up), self.of(down))
        return self._of_any_term(fold)

    def _of_any_term(self, fold: Fold) -> Lead:
        return Lead(self.uniform(self.inside(fold).of(fold.body).order, fold))

    def _of_product(self, fold: Fold) -> Lead:
        factor = self.inside(fold).of(fold.body)
        if factor.order == ZERO:
            gap = factor.gap and self.uniform(factor.gap, fold)
            return Lead(ZERO, factor.value if factor.value == 1 else None, factor.is_exact, gap)
        each = self.uniform(factor.order, fold)
        if not self.facts.at_least(each, 0):
            raise Unproved("cannot tell that the factors of this Product are power series")
        if fold.ends and not fold.condition and self.facts.is_integer(*fold.ends):
            low, high = fold.ends
            count = plus(subtract(high, low), 1)
            mean = self._mean(factor.order, fold) if self.facts.at_least(count, 0) else None
            return Lead(multiply(mean or each, count))
        return Lead(ZERO)

    def _mean(self, order: Expr, fold: Fold) -> Expr | None:
        """Bound the mean of an order that rises along a range, by the mean of a line at or below it."""
        k = Var(fold.variables[0])
        if not ((line := linear(order, k.name)) and line[0] > 0):
            if not self.inside(fold).facts.proves(compare(order, ">=", k)):
                return None
            order = k
        first, last = (substitute(order, {k.name: end}) for end in fold.over.args)
        return over(add(first, last), Num(2))

    def _by_trial(self, expr: Expr) -> Lead | None:
        """Find what is left after terms cancel, by expanding a formula that has no other variable."""
        if len(self.variables) > 1 or free_variables(expr) != {*self.variables}:
            return None
        try:
            terms = self._trial(expr).coeffs()
        except (ArithmeticError, ValueError, AttributeError):
            return None
        order = next((i for i, term in enumerate(terms) if term != 0), None)
        return None if order is None else Lead(Num(order), Fraction(str(terms[order])), True)

    def _trial(self, expr: Expr) -> Any:
        match expr:
            case _ if (value := constant(expr)) is not None:
                return fmpq_series([fmpq(value.numerator, value.denominator)])
            case Var(name) if name in self.variables:
                return fmpq_series([0, 1])
            case Neg(operand):
                return -self._trial(operand)
            case Binary("^", base, Num(power)):
                return self._trial(base) ** power
            case Binary("^", base, exponent) if (fraction := constant(exponent)) is not None:
                return (self._trial(base).log() * fmpq(fraction.numerator, fraction.denominator)).exp()
            case Binary("+" | "-" | "*" | "/" as op, left, right):
                x, y = self._trial(left), self._trial(right)
                return x + y if op == "+" else x - y if op == "-" else x * y if op == "*" else x / y
            case Call(name, (x,)):
                return getattr(self._trial(x), name.replace("arc", "a"))()
        raise ValueError(expr)


def _value_of(expr: Expr) -> Fraction | None:
    """Evaluate a constant, which may be the first term of a built-in sequence, such as numbpart(0)."""
    match expr:
        case Call(_, (Num(0 | 1 as index),)) if (function := builtin(expr)).entries and function.value:
            is_defined = function.gives is Type.INTEGER and index >= (function.least[0] or 0)
            return Fraction(function.value(index)) if is_defined else None
        case Call("Catalan", (Num(0 | 1),)):
            return Fraction(1)
    return constant(expr)


def _are_short(*orders: Expr) -> bool:
    return all(len([*walk(order)]) <= _MAX_COMPARED for order in orders)


def power_of(base: Fraction | None, exponent: Fraction | None) -> Fraction | None:
    """Return a power if it is rational and small."""
    if not base or exponent is None or abs(exponent) > 100:
        return None
    if exponent.denominator > 1:
        root = exact_root(fmpq(base.numerator, base.denominator), exponent.denominator)
        return None if root is None else Fraction(str(root)) ** exponent.numerator
    return base**exponent.numerator
