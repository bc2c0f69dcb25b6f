"""Sums whose terms are series in x^m, as in Lambert series, at 1/m of the cost for each."""

from collections.abc import Callable
from dataclasses import dataclass
from math import gcd
from typing import Any

from flint import fmpq_poly

from oeis_tool.compute.environment import Environment, Scope
from oeis_tool.compute.real.number import Real
from oeis_tool.compute.series.laurent import PrecisionLost, Series
from oeis_tool.library.arithmetic import Rational
from oeis_tool.tree.make import product_of
from oeis_tool.tree.nodes import Binary, Calculus, Coefficient, Expr, Fold, Least, Node, Solution, Var
from oeis_tool.tree.parts import factors
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import map_children, walk

Expand = Callable[[Expr, Scope, int], Any]  # to so many terms


@dataclass(frozen=True)
class Shape:
    """A term as `scale` times `series`, which has a variable of its own for each exponent of x."""

    scale: Expr
    series: Expr
    exponents: dict[str, Expr]
    others: tuple[str, ...]  # the remaining variables of `series`


def shape_of(term: Expr, x: str) -> Shape | None:
    """Take a term apart, if x occurs in it only with an exponent."""
    if any(isinstance(node, Calculus | Solution) or _binds_around(node, x) for node in walk(term)):
        return None
    names: dict[Expr, str] = {}

    def with_names(node: Node) -> Node:
        match node:
            case Binary("^", Var(name) as base, exponent) if name == x and x not in free_variables(exponent):
                return Binary("^", base, Var(names.setdefault(exponent, f"exponent {len(names)}")))
            case Var(name) if name == x:
                raise _NoShape
        return map_children(node, with_names) if x in free_variables(node) else node

    parts = [*factors(term)]
    try:
        series = with_names(product_of(part for part in parts if x in free_variables(part[1])))
    except _NoShape:
        return None
    assert isinstance(series, Expr)
    scale = product_of(part for part in parts if x not in free_variables(part[1]))
    others = tuple(free_variables(series) - {x, *names.values()})
    return Shape(scale, series, {name: exponent for exponent, name in names.items()}, others)


class _NoShape(Exception):
    """The variable stands bare."""


def _binds_around(node: Node, x: str) -> bool:
    return isinstance(node, Fold | Coefficient | Least) and x in free_variables(node)


class SparseSum:
    """Adds up the terms of one shape, coefficient by coefficient."""

    def __init__(self, shape: Shape, environment: Environment, expand: Expand, terms: int) -> None:
        self.shape, self.environment, self.expand, self.terms = shape, environment, expand, terms
        self.totals: dict[int, Rational] = {}
        self.order: int | None = None
        self.key: object = None  # what the latest short series depends on; a Lambert series has only one
        self.asked = 0  # the number of terms that it was expanded to
        self.short = Series.monomial(0, 0, 0)
        self.coefficients: list[Rational] = []

    def add(self, scope: Scope) -> int | None:
        """Add one term, and give the power at which it begins. None leaves it to the plain method."""
        try:
            return self._add(scope)
        except (FormulaError, PrecisionLost):  # if it is a real fault, that will find it and its place
            return None

    def _add(self, scope: Scope) -> int | None:
        values = [self.environment.value(exponent, scope) for exponent in self.shape.exponents.values()]
        exponents = [value for value in values if isinstance(value, int)]
        if len(exponents) < len(values) or (step := gcd(*exponents)) < 2:
            return None
        scale = self.environment.value(self.shape.scale, scope)
        count = -(-self.terms // step)
        if isinstance(scale, Real) or not self._prepare([e // step for e in exponents], scope, count):
            return None
        if scale == 0:
            return self.terms
        start = self.short.shift * step
        order = min(self.short.order * step, start + self.terms)
        self.order = order if self.order is None else min(self.order, order)
        totals = self.totals
        for power, coefficient in zip(range(start, self.order, step), self.coefficients, strict=False):
            totals[power] = totals.get(power, 0) + scale * coefficient
        return start

    def _prepare(self, exponents: list[int], scope: Scope, count: int) -> bool:
        """Expand the series in t = x^m, unless the last one serves."""
        key = exponents, [scope[name] for name in self.shape.others]
        if key != self.key or count > self.asked:
            reduced = dict(zip(self.shape.exponents, exponents, strict=True))
            short = self.expand(self.shape.series, {**scope, **reduced}, count)
            if not isinstance(short, Series):
                return False
            self.key, self.asked, self.short = key, count, short
            is_whole = short.poly.denom() == 1
            self.coefficients = [*map(int, short.poly.numer().coeffs())] if is_whole else short.poly.coeffs()
        return True

    def result(self) -> Series | int:
        if self.order is None:
            return 0
        powers = [power for power in self.totals if power < self.order]
        first, last = min(powers, default=0), max(powers, default=-1)
        coefficients = [self.totals.get(power, 0) for power in range(first, last + 1)]
        return Series.of(fmpq_poly(coefficients), first, self.order)
