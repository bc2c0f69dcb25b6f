"""Planning a continued fraction as a loop from a deep level up."""

from dataclasses import replace
from fractions import Fraction

from oeis_tool.analysis.descent import Descent
from oeis_tool.analysis.iteration import Iteration, slope_of
from oeis_tool.analysis.leading import Lead, Leads, Unproved
from oeis_tool.export.refusal import CannotExport
from oeis_tool.tree.make import compare, number
from oeis_tool.tree.nodes import ONE, ZERO, Expr, Solution, Unknown, Var, node
from oeis_tool.tree.parts import literal
from oeis_tool.tree.variables import substitute
from oeis_tool.tree.walk import rewrite

_LEVEL = Unknown("level", ())  # no variable, so that none is free in the fraction


@node
class ContinuedFraction(Solution):
    """`right` gives each level by the next, which is the unknown. The top one has the number `first`."""

    level: str = "k"
    first: int = 0


def as_node(fraction: Descent, variables: tuple[str, ...]) -> ContinuedFraction:
    """Make one node of a continued fraction, so that it needs no function."""
    if (first := literal(fraction.first)) is None:
        raise CannotExport("a continued fraction that begins at a varying level has no program")
    whole = Unknown(fraction.name, tuple(map(Var, variables)))
    step = substitute(fraction.step, {fraction.level: _LEVEL})
    return ContinuedFraction(fraction.name, variables, whole, step, (), fraction.level, first)


def ascent(fraction: ContinuedFraction, leads: Leads) -> tuple[Iteration, Leads]:
    """Prove that each level gains a term. Give the loop, and what is known within it."""
    k = Var(fraction.level)
    if k.name in leads.facts.variables:
        raise CannotExport(f"the levels of this continued fraction need another letter than {k.name}")
    step: Expr = rewrite(fraction.right, lambda part: k if part == _LEVEL else None)
    facts = leads.facts.having(k.name).given(compare(k, ">=", number(fraction.first)))
    for start, lead in (
        (ONE, Lead(ZERO, Fraction(1), True)),
        (ONE, Lead(ZERO, None, True)),
        (ZERO, Lead(ONE)),
    ):
        inside = replace(leads, facts=facts, unknowns={**leads.unknowns, fraction.unknown: lead})
        try:
            gains = facts.at_least(inside.of(slope_of(step, fraction, inside)).order, 1)
            if gains and _is_such(inside.of(step), lead, inside):
                return Iteration(fraction.unknown, start, step, lead, 0, k.name, fraction.first), inside
        except Unproved:
            continue
    raise CannotExport("cannot show that each level of this continued fraction gains a term")


def _is_such(found: Lead, wanted: Lead, leads: Leads) -> bool:
    if not wanted.is_exact:
        return leads.facts.at_least(found.order, 1)
    return found.is_exact and found.order == ZERO and wanted.value in (None, found.value)
