"""Recognising a recurrence that can be run upwards, to any depth, from a list of its first values."""

from dataclasses import dataclass

from oeis_tool.analysis.facts import Facts, calls
from oeis_tool.analysis.polynomials import constant, tidy
from oeis_tool.analysis.prover import Prover
from oeis_tool.analysis.recurrences import lag
from oeis_tool.tree.conditions import bound_on, links
from oeis_tool.tree.make import compare, number
from oeis_tool.tree.nodes import Case, Cases, Coefficient, Compare, Expr, Least, Var
from oeis_tool.tree.parts import is_polynomial, literal
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import references, walk

_MOST_POINTS = 6


@dataclass(frozen=True)
class Recurrence:
    first: int  # the index of the first value
    values: tuple[Expr, ...]
    step: Expr  # every later value
    facts: Facts  # at the step


def initial_values(function: Function, facts: Facts) -> tuple[dict[tuple[int, ...], Expr], Expr, Facts]:
    """Split a function into the constants that it starts with, by their arguments, and the rest."""
    body = function.body
    values: dict[tuple[int, ...], Expr] = {}
    if not isinstance(body, Cases):
        return values, body, facts
    if len(function.params) == 1 and function.name in references(body):
        body = _point_by_point(body, Var(function.params[0]), facts)
    for i, (before, condition, inside, value) in enumerate(facts.branches(body)):
        if condition is None:
            return values, value, inside
        point = _point(condition, function.params)
        if point is None or free_variables(value) or references(value) or has_loop(value):
            return values, Cases(body.cases[i:], body.otherwise), before
        values.setdefault(point, value)
    raise AssertionError


def _point_by_point(body: Cases, n: Var, facts: Facts) -> Cases:
    """Write a first case such as "n if n < 2" as one initial value for each index that can meet it."""
    first, *others = body.cases
    bound, low = bound_on(n.name, first.condition), facts.low(n)
    if not (bound and bound[0] == "<=" and facts.is_integer(n) and is_polynomial(first.value)):
        return body
    if low is None or (high := constant(bound[1])) is None or not 0 <= high - low < _MOST_POINTS:
        return body
    points = (
        Case(compare(n, "=", index), tidy(substitute(first.value, {n.name: index})))
        for index in map(number, range(int(low), int(high) + 1))
    )
    return Cases((*points, *others), body.otherwise) if others or body.otherwise else body


def has_loop(expr: Expr) -> bool:
    return any(isinstance(node, Least | Coefficient) for node in walk(expr))


def _point(condition: Expr, params: tuple[str, ...]) -> tuple[int, ...] | None:
    point = {}
    for link in links(condition):
        match link:
            case Compare((Var(name), x), ("=",)) if (value := literal(x)) is not None and name not in point:
                point[name] = value
            case _:
                return None
    return tuple(point[param] for param in params) if point.keys() == {*params} else None


def recurrence(function: Function, facts: Facts) -> Recurrence | None:
    """Recognise a function that calls itself only below its argument, and in small steps."""
    values, step, at_step = initial_values(function, facts)
    if len(function.params) != 1 or not values or not facts.is_integer(n := Var(function.params[0])):
        return None
    indices = range(min(values)[0], min(values)[0] + len(values))
    if {(index,) for index in indices} != values.keys():
        return None
    # The list is filled at every index, whichever of them the caller asks for.
    everywhere = Prover(facts.results).having(n.name).given(compare(n, ">=", number(indices.stop)))
    own = [(ref, here) for ref, here in calls(step, everywhere) if ref.name == function.name]
    if (
        at_step.proves(compare(n, ">=", number(indices.stop)))
        and all(here.proves(compare(ref.args[0], "<", n)) for ref, here in own)
        and all(here.at_least(ref.args[0], indices.start) for ref, here in own)
        and any(lag(ref, n.name) for ref, _ in own)
    ):
        return Recurrence(indices.start, tuple(values[i,] for i in indices), step, everywhere)
    return None
