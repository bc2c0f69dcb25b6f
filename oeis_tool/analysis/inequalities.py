"""Bounds from linear inequalities."""

from collections.abc import Iterable
from fractions import Fraction

from oeis_tool.analysis.polynomials import Linear, combined
from oeis_tool.tree.nodes import ONE, ZERO, Expr

_MAX_INEQUALITIES = 200  # dropping some only weakens a bound


def minimum(form: Linear, not_negative: Iterable[Linear]) -> Fraction | None:
    """Bound a form from below, given others that are >= 0, by Fourier-Motzkin elimination."""
    goal = ZERO  # is never a part of a form
    rows = [*not_negative, combined((1, {goal: Fraction(1)}), (-1, form))]
    while parts := dict.fromkeys(part for row in rows for part in row if part not in (goal, ONE)):
        rarest = min(parts, key=lambda part: sum(part in row for row in rows))
        rows = _without(rarest, rows)
    return max((-row.get(ONE, 0) / row[goal] for row in rows if row.get(goal, 0) > 0), default=None)


def _without(part: Expr, rows: list[Linear]) -> list[Linear]:
    """Eliminate a part, by setting each of its lower bounds against each of its upper bounds."""
    lower = [row for row in rows if row.get(part, 0) > 0]
    upper = [row for row in rows if row.get(part, 0) < 0]
    kept = [row for row in rows if part not in row]
    kept += (combined((-v[part], u), (u[part], v)) for u in lower for v in upper)
    return sorted((row for row in kept if row.keys() - {ONE}), key=len)[:_MAX_INEQUALITIES]
