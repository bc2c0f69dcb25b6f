"""Solving an equation such as A(x) = 1 + x*A(x)^3 for its power series.

Each coefficient is fixed by the first term of the equation that it changes, where it must enter
linearly; so the solution is the only one that starts as it does. Where that does not settle the start,
A(x) = F(A(x)) means the solution that iteration reaches, and otherwise the first terms must be given.
"""

from collections.abc import Callable
from typing import Any

from flint import fmpq_poly

from oeis_tool.compute.budget import Budget
from oeis_tool.compute.environment import Environment, Scope
from oeis_tool.compute.real.arithmetic import as_rational
from oeis_tool.compute.series.laurent import PrecisionLost, Series
from oeis_tool.library.arithmetic import Rational
from oeis_tool.tree.nodes import Binary, Calculus, Expr, Solution, Unknown
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.walk import mentions_unknown, walk

_SETTLED = 6  # coefficients after which the equation's behaviour is steady


class BranchError(FormulaError):
    """The equation alone does not single out one series."""


# Expands an expression to so many terms, with a guess in place of the unknown.
Trial = Callable[[Series, Expr, int], Series]


def solve(equation: Solution, trial: Trial, environment: Environment, scope: Scope, terms: int) -> Series:
    solver = _Solver(equation, trial, environment.budget, terms)
    if len(equation.variables) > 1:
        return solver.by_iteration()
    return solver.by_coefficients([as_rational(environment.value(c, scope)) for c in equation.start])


class _Solver:
    def __init__(self, equation: Solution, trial: Trial, budget: Budget, terms: int) -> None:
        self.equation, self.trial, self.budget, self.terms = equation, trial, budget, terms
        self.here = equation.wanted

    def residual(self, guess: Any, order: int) -> Series:
        """Return left - right up to x^order, for a polynomial in place of the unknown."""
        self.budget.tick()
        terms = order
        while terms < 4 * order + 50:
            series = Series.of(fmpq_poly(guess), 0, terms)
            try:
                found = self.trial(series, Binary("-", self.equation.left, self.equation.right), terms)
            except PrecisionLost:
                terms = 2 * terms + 10
                continue
            if found.order >= order:
                return found.cut(order)
            terms += order - found.order
        raise FormulaError("division by zero, in this equation")

    def by_coefficients(self, known: list[Rational]) -> Series:
        wanted = self.terms
        known = self._extended(known, len(known) + _SETTLED) if known else self._start()
        lags: list[int] = []
        while len(known) < wanted:
            coefficient, order = self._next(known, max(lags[-2:], default=0), check=len(lags) < _SETTLED)
            lags.append(order - len(known))
            known.append(coefficient)
            if len(lags) >= _SETTLED and len({*lags[-4:]}) == 1 and self._is_pointwise(lags[-1], len(known)):
                return self._by_newton(fmpq_poly(known), len(known), lags[-1], wanted)
        return Series.of(fmpq_poly(known), 0, wanted)

    def _extended(self, known: list[Rational], count: int) -> list[Rational]:
        while len(known) < count:
            known = [*known, self._next(known, 0, check=True)[0]]
        return known

    def _next(self, known: list[Rational], lag: int, check: bool) -> tuple[Rational, int]:
        """Find the next coefficient, and the power of x at which the equation fixes it."""
        index = len(known)
        for order in (max(index + lag, 0) + 2, 2 * index + 10, 8 * index + 50):
            base = self.residual([*known, 0], order)
            step = self.residual([*known, 1], order) - base
            if step.terms:
                break
        else:
            raise BranchError(f"the equation does not fix the coefficient of x^{index}; give the first terms")
        if base.shift < step.shift:
            raise FormulaError("no power series that starts like this satisfies the equation")
        if check:
            double, later = (
                self.residual([*known, 2], order),
                self.residual([*known, 1, 1], order) - base - step,
            )
            if (double - base - step.scaled(2)).shift <= step.shift or later.shift <= step.shift:
                raise BranchError(f"the equation leaves a choice for the coefficient of x^{index}; give it")
        return -base[step.shift] / step.poly[0], step.shift

    def _start(self) -> list[Rational]:
        try:
            return self._extended([], _SETTLED)
        except FormulaError as error:
            failure = error
        solutions: list[list[Rational]] = []
        for start in ([0], [0, 1], [1], [1, 1]):
            if not any(solution[: len(start) - 1] == start[:-1] and start[1:] for solution in solutions):
                try:
                    solutions.append(self._extended([*start], _SETTLED))
                except FormulaError:
                    continue
        attracting = [solution for solution in solutions if self._attracts(solution)]
        if len(attracting) == 1 or len(solutions) == 1:
            return (attracting or solutions)[0]
        if solutions or isinstance(failure, BranchError):
            raise BranchError("the equation leaves a choice of series; give the first terms, as in a(0) = 1")
        raise failure

    def _attracts(self, solution: list[Rational]) -> bool:
        """Tell whether A -> F(A) gains a term near this solution."""
        if self.equation.left != self.here:
            return False
        order = len(solution) + 1
        change = self.residual([*solution, 1], order) - self.residual(solution, order)
        return bool(change[order - 1] == 1)

    def _is_pointwise(self, lag: int, count: int) -> bool:
        """Tell whether a change at x^count acts, up to x^(2*count), as a multiplication."""
        x = self.here.args[0]
        for node in walk(self.equation):
            match node:
                case Calculus() if mentions_unknown(node):
                    return False
                case Unknown(_, (Binary("^", base, power),)) if base == x and x not in walk(power):
                    continue
                case Unknown() if node != self.here:
                    return False
        return count > 4 * abs(lag) + 4

    def _by_newton(self, poly: Any, count: int, lag: int, wanted: int) -> Series:
        while count < wanted:
            order = min(2 * count - 2 * abs(lag), wanted) + lag
            base = self.residual(poly, order)
            slope = (self.residual(poly + fmpq_poly([1]).left_shift(count), order) - base).moved(-count)
            change = base * slope.inverse()
            poly -= change.poly.left_shift(change.shift)
            # What counts is how far the equation is now met, not what the step should have gained.
            reached = self.residual(poly, order).shift - lag
            if reached <= count:
                raise FormulaError("cannot solve this equation term by term")
            count, poly = reached, poly.truncate(reached)
        return Series.of(poly, 0, wanted)

    def by_iteration(self) -> Series:
        if self.equation.left != self.here:
            raise FormulaError(
                "in two variables, the equation must have the unknown series alone on the left"
            )
        found = Series(fmpq_poly(), 0, 0)
        while found.order < self.terms:
            self.budget.tick()
            better = self.trial(found, self.equation.right, self.terms)
            if better.order <= found.order:
                raise FormulaError("putting this series into its equation does not give more of its terms")
            found = better
        return found
