"""Checking what only restates a definition, as the bracket does in "cos(Pi/5) (the sine of 54 degrees)"."""

from contextlib import suppress
from itertools import islice

from oeis_tool.compute.environment import Environment
from oeis_tool.compute.listing.base import TRIAL_SECONDS, Listing
from oeis_tool.compute.real.number import Real
from oeis_tool.errors import OeisToolError
from oeis_tool.tree.nodes import Cases, Expr
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import references

_POINTS = 12
_BITS = 512


def check_gloss(environment: Environment, value: Expr, gloss: Expr) -> None:
    """Refuse a gloss that differs from its formula, or cannot be compared. The terms never rest on it."""
    if value == gloss:
        return
    variables = sorted(free_variables(value, gloss))
    differences = []
    for point in range(1, _POINTS + 1 if variables else 2):
        scope = {name: point + i for i, name in enumerate(variables)}
        try:
            differences.append(environment.value(value, scope) - environment.value(gloss, scope))
        except OeisToolError:
            continue
    if not differences or not all(
        x.ball(_BITS).contains(0) if isinstance(x, Real) else x == 0 for x in differences
    ):
        raise FormulaError(
            "this does not equal the formula before it; if it is a factor, write a *", gloss.at
        )


def check_second_formula(listing: Listing) -> None:
    """Refuse an a(n) that stands beside a search or a constant, has no part in it, and gives other terms."""
    spec = listing.spec
    second = spec.functions.get("a")
    others = (part for part in (spec.form, *spec.functions.values()) if part is not second)
    if second is None or second is spec.main or any("a" in references(part) for part in others):
        return
    if not _gives_the_terms(second, listing):
        cause = "a definition can be of one kind only; this is a second, with other terms"
        raise FormulaError(cause, second.at)


def _gives_the_terms(function: Function, listing: Listing) -> bool:
    terms: list[int] = []
    values = {}
    listing.budget.allow(TRIAL_SECONDS)
    with suppress(OeisToolError):
        terms += islice(listing, _POINTS)
    for n in range(_POINTS + 1):
        with suppress(OeisToolError):
            values[n] = listing.evaluator.function(function.name)((n,) * len(function.params))
    is_everywhere = listing.spec.main and 0 in values and function.name not in listing.spec.recursive
    states_its_start = isinstance(function.body, Cases) and values and not is_everywhere
    for first in {min(values)} if states_its_start else {listing.spec.offset, 0, 1}:
        pairs = [(term, values[n]) for n, term in enumerate(terms, first) if n in values]
        if pairs and all(term == value for term, value in pairs):
            return True
    return False
