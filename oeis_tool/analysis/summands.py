"""Taking a form apart into summands of one variable each, such as x^2 + y^2 + 2*z^4 with x <= y."""

from dataclasses import dataclass, field
from itertools import pairwise

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.polynomials import add, linear_form, multiply
from oeis_tool.analysis.values import Values
from oeis_tool.tree.conditions import MIRRORED
from oeis_tool.tree.make import compare, number
from oeis_tool.tree.nodes import ZERO, Compare, Expr, Var
from oeis_tool.tree.variables import free_variables


@dataclass
class Summand:
    """An integer that is not negative. Its variable may have to be above that of the summand before it."""

    var: str
    term: Expr = ZERO
    conditions: list[Expr] = field(default_factory=list)
    relation: str = ""  # ">", ">=", or none


def summands_of(values: Values, outside: Facts) -> list[Summand] | None:
    """Give the summands, if nothing but the order of neighbours ties their variables together."""
    facts = outside.having(*values.variables).given(*values.conditions)
    found = {var: Summand(var) for var in values.variables}
    for part, coefficient in linear_form(values.value).items():
        var, *others = free_variables(part) or values.variables[:1]
        if others:
            return None
        found[var].term = add(found[var].term, multiply(number(coefficient), part))
    for condition in values.conditions:
        var, *others = free_variables(condition) or values.variables[:1]
        if not others:
            found[var].conditions.append(condition)
        elif not _take_order(condition, [*found.values()]):
            return None
    for summand in found.values():
        if not facts.is_natural(summand.term):
            return None
        if (low := facts.low(Var(summand.var))) is not None:
            summand.conditions.insert(0, compare(Var(summand.var), ">=", number(low)))
    return [*found.values()]


def _take_order(condition: Expr, summands: list[Summand]) -> bool:
    """Note a condition such as x <= y, if that is of a summand and the next."""
    if not isinstance(condition, Compare) or condition.relations[0] not in MIRRORED:
        return False
    (left, right), (relation,) = condition.operands, condition.relations
    if relation in ("<", "<="):
        left, right, relation = right, left, MIRRORED[relation]
    for before, summand in pairwise(summands):
        if (left, right) == (Var(summand.var), Var(before.var)) and not summand.relation:
            summand.relation = relation
            return True
    return False
