"""Drawing conclusions from facts. Types and bounds rest on each other: 2^k is an integer if k >= 0."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property

from oeis_tool.analysis.bounds import bounds_on, least_of
from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.inequalities import minimum
from oeis_tool.analysis.inference import inferred_type
from oeis_tool.analysis.polynomials import Linear, combined, constant, linear_form
from oeis_tool.tree.conditions import links
from oeis_tool.tree.make import compare
from oeis_tool.tree.nodes import ONE, ZERO, Binary, Compare, Expr, Neg, Var
from oeis_tool.tree.parts import is_polynomial
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables


@dataclass(frozen=True)
class Prover(Facts):
    """Every part that is not linear counts as a variable, with the linear bounds that `bounds.py` knows.

    >>> from oeis_tool.tree.nodes import Num
    >>> n = Var("n")
    >>> facts = Prover().having("n").given(compare(n, ">=", Num(3)))
    >>> facts.low(Binary("*", n, n)), facts.is_integer(Binary("/", n, Num(2)))
    (Fraction(9, 1), False)
    """

    _rows: dict[Expr, list[Linear]] = field(default_factory=dict)  # by condition; shared within a scope
    _types: dict[Expr, Type] = field(default_factory=dict, init=False)
    _lows: dict[Expr, Fraction | None] = field(default_factory=dict, init=False)
    _bounds: dict[Expr, list[Linear]] = field(default_factory=dict, init=False)

    def type_of(self, expr: Expr) -> Type:
        if expr not in self._types:
            self._types[expr] = inferred_type(expr, self)
        return self._types[expr]

    def low(self, expr: Expr) -> Fraction | None:
        if (value := constant(expr)) is not None:
            return value
        if expr not in self._lows:
            self._lows[expr] = self._low(expr)
        return self._lows[expr]

    def _low(self, expr: Expr) -> Fraction | None:
        form = linear_form(expr)
        low = minimum(form, self._rows_about(form))
        if low is None:
            low = self._low_by_sign(expr, form)
        if low is not None and low.denominator > 1 and self.is_integer(expr):
            return Fraction(math.ceil(low))
        return low

    def _rows_about(self, form: Linear) -> list[Linear]:
        """Gather the conditions, the bounds on their parts and on those of the form, and so on."""
        rows = [*self._known_rows]
        seen: set[Expr] = {ONE}
        pending = [part for row in (form, *rows) for part in row]
        while pending:
            if (part := pending.pop()) not in seen:
                seen.add(part)
                bounds = self._bounds_on(part)
                rows += bounds
                pending += (other for row in bounds for other in row)
        return rows

    def _low_by_sign(self, expr: Expr, form: Linear) -> Fraction | None:
        """Bound a curve such as k*(3*k-1), which runs over all integers, on each side of 0."""
        names = free_variables(expr)
        if len(names) != 1:
            return None
        k = Var(min(names))
        is_curve = form.keys() - {k, ONE} and all(map(is_polynomial, form))
        if not (is_curve and self.is_integer(k) and self.low(k) is None and self.low(Neg(k)) is None):
            return None
        sides = compare(k, "<", ZERO), compare(k, "=", ZERO), compare(k, ">", ZERO)
        return least_of([self.plain.given(side).low(expr) for side in sides])

    @cached_property
    def _known_rows(self) -> list[Linear]:
        """The conditions as forms that are >= 0; of those that differ by a constant, only the strongest."""
        strongest: dict[frozenset[tuple[Expr, Fraction]], Linear] = {}
        for known in self.conditions:
            if known not in self._rows:
                self._rows[known] = self._as_rows(known)
            for row in self._rows[known]:
                key = frozenset(item for item in row.items() if item[0] != ONE)
                strongest[key] = min(strongest.get(key, row), row, key=lambda form: form.get(ONE, 0))
        return [*strongest.values()]

    def _bounds_on(self, part: Expr) -> list[Linear]:
        if part not in self._bounds:
            self._bounds[part] = []  # for as long as they are being found
            found = [link for bound in bounds_on(part, self) for link in links(bound)]
            self._bounds[part] = [row for link in found for row in self._as_rows(link)]
        return self._bounds[part]

    def _as_rows(self, condition: Expr) -> list[Linear]:
        """Write a comparison as forms that are >= 0."""
        match condition:
            case Compare((x, y), ("=",)):
                form = linear_form(Binary("-", x, y))
                return [combined((-1, form)), form]
            case Compare((x, y), (">=",)) | Compare((y, x), ("<=",)):
                return [linear_form(Binary("-", x, y))]
            case Compare((x, y), (">",)) | Compare((y, x), ("<",)):
                return [self._less_a_step(linear_form(Binary("-", x, y)))]
        return []

    def _less_a_step(self, positive: Linear) -> Linear:
        """Take from a positive form the least positive value that it can have, if its parts are integers."""
        without_conditions = Prover(self.results, self.variables)  # which are what is being read
        if not without_conditions.is_integer(*positive):
            return positive
        step = Fraction(1, math.lcm(*(c.denominator for c in positive.values())))
        return combined((1, positive), (-step, {ONE: Fraction(1)}))
