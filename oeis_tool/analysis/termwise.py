"""A prover for many variables, where eliminating all the parts of every condition would take too long."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property

from oeis_tool.analysis.inequalities import minimum
from oeis_tool.analysis.polynomials import Linear, combined, linear_form
from oeis_tool.analysis.prover import Prover
from oeis_tool.tree.make import compare, number, sum_of
from oeis_tool.tree.nodes import ONE, Binary, Call, Expr, Num, Var
from oeis_tool.tree.parts import is_polynomial
from oeis_tool.tree.types import Type
from oeis_tool.tree.variables import free_variables

_MAX_POWER = 1000


@dataclass(frozen=True)
class TermwiseProver(Prover):
    """Bounds a sum term by term, after taking off a multiple of at most one condition.

    >>> x, y = Var("x"), Var("y")
    >>> facts = TermwiseProver().having("x", "y").given(compare(x, ">", ONE), compare(y, ">", x))
    >>> facts.low(Binary("*", x, y))
    Fraction(6, 1)
    """

    _least: dict[tuple[Expr, int], Fraction | None] = field(default_factory=dict, init=False)

    def _low(self, expr: Expr) -> Fraction | None:
        form = linear_form(expr)
        low = _best(map(self._by_terms, [form, *self._less_a_condition(form)]))
        if low is None and _is_plain(form):
            low = minimum(form, self._plain_rows)
        if low is not None and low.denominator > 1 and self.is_integer(expr):
            return Fraction(math.ceil(low))
        return low

    @cached_property
    def _plain_rows(self) -> list[Linear]:
        return [row for row in self._known_rows if _is_plain(row)]

    @cached_property
    def _ends(self) -> dict[tuple[str, bool], Fraction]:
        """The least value of each variable (True) and of its negative (False), passed on from row to row."""
        ends: dict[tuple[str, bool], Fraction] = {}
        rows = [
            ({x.name: c for x, c in row.items() if isinstance(x, Var)}, row.get(ONE, 0))
            for row in self._plain_rows
        ]
        for _ in self.variables:
            before = {**ends}
            for terms, constant in rows:
                for name, c in terms.items():
                    others = [
                        (abs(d), ends.get((other, d < 0))) for other, d in terms.items() if other != name
                    ]
                    if all(end is not None for _, end in others):
                        least = (sum(d * (end or 0) for d, end in others) - constant) / abs(c)
                        ends[name, c > 0] = max(least, ends.get((name, c > 0), least))
            if ends == before:
                break
        return ends

    def _less_a_condition(self, form: Linear) -> Iterator[Linear]:
        own = (row for part in form if isinstance(part, Call) for row in self._bounds_on(part))
        for row in (*self._known_rows, *own):
            shares = {form[part] / c for part, c in row.items() if part != ONE and part in form}
            yield from (combined((1, form), (-share, row)) for share in shares if share > 0)

    def _by_terms(self, form: Linear) -> Fraction | None:
        """Add up bounds on the terms. Those in one and the same variable are bounded together."""
        total, groups = form.get(ONE, Fraction(0)), defaultdict[frozenset[str], Linear](dict)
        for part, coefficient in form.items():
            if part != ONE:
                groups[frozenset(free_variables(part))][part] = coefficient
        for names, group in groups.items():
            lows = [self._of_term(part, coefficient) for part, coefficient in group.items()]
            low = None if None in lows else sum(filter(None, lows), Fraction(0))
            if low is None and len(names) == 1:
                low = self._of_curve(group, Var(min(names)))
            if low is None:
                return None
            total += low
        return total

    def _of_term(self, part: Expr, coefficient: Fraction) -> Fraction | None:
        sign = 1 if coefficient > 0 else -1
        if (part, sign) not in self._least:
            self._least[part, sign] = None  # for as long as it is being found
            self._least[part, sign] = self._of_part({part: Fraction(sign)}, part)
        least = self._least[part, sign]
        return None if least is None else least * abs(coefficient)

    def _of_part(self, signed: Linear, part: Expr) -> Fraction | None:
        match part:
            case Var():
                return self._ends.get((part.name, signed[part] > 0))
            case Binary("*" | "^") if signed[part] < 0:
                return None
            case Binary("*", x, y):
                u, v = self.low(x), self.low(y)
                return u * v if u is not None and v is not None and min(u, v) >= 0 else None
            case Binary("^", base, Num(power)) if power <= _MAX_POWER:
                if (low := self.low(base)) is not None and low >= 0:
                    return low**power
                return Fraction(0) if power % 2 == 0 and self.type_of(base) < Type.REAL else None
        rows = [row for row in self._bounds_on(part) if row.get(part, 0) * signed[part] > 0]
        return _best(self._by_terms(combined((1, signed), (-signed[part] / row[part], row))) for row in rows)

    def _of_curve(self, group: Linear, var: Var) -> Fraction | None:
        if not self.is_integer(var) or [*group] == [var] or not all(map(is_polynomial, group)):
            return None
        curve = sum_of((1, Binary("*", number(coefficient), part)) for part, coefficient in group.items())
        return _low_of_curve(curve, var, self._of_term(var, Fraction(1)))


@cache
def _low_of_curve(curve: Expr, var: Var, start: Fraction | None) -> Fraction | None:
    facts = Prover().having(var.name)
    return (facts if start is None else facts.given(compare(var, ">=", number(start)))).low(curve)


def _is_plain(form: Linear) -> bool:
    return all(isinstance(part, Var) or part == ONE for part in form)


def _best(lows: Iterable[Fraction | None]) -> Fraction | None:
    return max((low for low in lows if low is not None), default=None)
