"""From the rules of T(n,k) to a triangle, and to a function that leaves the shape to that triangle."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from oeis_tool.analysis.polynomials import linear
from oeis_tool.analysis.sampling import value_at
from oeis_tool.notation.printer import show
from oeis_tool.read.cases import function
from oeis_tool.read.columns import (
    LONG_ROW,
    RowEnd,
    column_bounds,
    first_column,
    general_rules,
    last_column,
    plain_links,
)
from oeis_tool.read.rules import Branch, TableRules
from oeis_tool.tree.conditions import all_of, both, bound_on, equated
from oeis_tool.tree.forms import Triangle
from oeis_tool.tree.make import compare, number
from oeis_tool.tree.nodes import ZERO, Case, Cases, Expr, Logic, Not, Var
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import references


class _Shape(NamedTuple):
    offset: int
    first: RowEnd
    last: RowEnd
    filters: list[Expr]  # what else a column must satisfy, such as gcd(n,k) = 1


def shaped(table: TableRules, offset: int, doubts: list[str]) -> tuple[Triangle, Function]:
    """Return the triangle that holds all the rules, and its function. A guess is noted in `doubts`."""
    table = _with_lone_if_as_for(table)
    first = first_column(table, offset)
    last = last_column(table, offset)
    if not last.is_sure and first.column == last.column:
        message = f"the rows have no end: {table.n} is the row and {table.k} the column"
        raise FormulaError(message, table.branches[-1].at)
    filters = _filters(table)
    triangle = Triangle(table.name, first.column, last.column, all_of(filters))
    if not (first.is_sure and last.is_sure):
        doubts.append(rows_taken(triangle, table.k))
    return triangle, _cell_function(table, _Shape(offset, first, last, filters))


def rows_taken(triangle: Triangle, k: str) -> str:
    """Word the note for a shape that had to be guessed."""
    return f"the rows are taken to run over {k} = {show(triangle.first)}..{show(triangle.last)}"


def first_row(triangle: Triangle, n: str, least: int) -> int:
    """Return the first row from `least` on, passing over empty ones at the top.

    >>> from oeis_tool.tree.make import plus
    >>> first_row(Triangle("T", number(1), plus(Var("n"), -1)), "n", 0)  # 1 <= k < n
    2
    """
    first, last = linear(triangle.first, n), linear(triangle.last, n)
    if not (first and last):
        return least
    (first_slope, first_shift), (last_slope, last_shift) = first, last
    growth = last_slope - first_slope
    if growth <= 0:
        return least
    return max(least, ceil(Fraction(first_shift - last_shift, growth)))


def _with_lone_if_as_for(table: TableRules) -> TableRules:
    """Read the "if" of the only general rule as "for", since it can mean nothing else."""
    general = general_rules(table)
    if len(general) != 1 or general[0].domain:
        return table
    lone = general[0]
    with_for = replace(lone, when=None, domain=lone.when)
    return replace(table, branches=[with_for if b is lone else b for b in table.branches])


def _filters(table: TableRules) -> list[Expr]:
    """List the tests on the column, other than its ends, in the heading or in every general rule."""
    tests = column_bounds(table.heading, table.k).others
    ranged = [b for b in general_rules(table) if b.domain or not b.when or b.value == ZERO]
    if ranged:
        first, *rest = (column_bounds(b.domain, table.k).others for b in ranged)
        tests += [test for test in first if all(test in other for other in rest)]
    return [test for test in dict.fromkeys(tests) if table.k in free_variables(test)]


def _cell_function(table: TableRules, shape: _Shape) -> Function:
    """Make the function, without the conditions that only repeat the shape where it can do without them."""
    name, params, branches = table.name, table.params, table.branches
    has_fallback = any(b.is_fallback and name not in references(b.value) for b in branches)
    if has_fallback and any(b.domain for b in branches):
        return function(name, params, branches)  # the "otherwise" gives the cells outside
    bare = [replace(b, domain=_without_shape(b.domain, table, shape)) for b in branches]
    if not table.recurs:
        return function(name, params, bare)

    # A recurrence finds 0 outside its triangle, unless a rule gives a value there.
    zero_where = _outside(table, shape)
    exceptions = [b.condition for b in branches if b.condition and _looks_outside(b, table, shape)]
    for exception in exceptions:
        zero_where = both(zero_where, Not(exception))
    cells = function(name, params, branches if exceptions else bare)
    return _after_initial_values(Case(zero_where, ZERO), cells, branches)


def _without_shape(domain: Expr | None, table: TableRules, shape: _Shape) -> Expr | None:
    """Drop from a condition what holds for every cell of the triangle."""
    ends = ((">=", shape.first.column), ("<=", shape.last.column))
    top = (">=", number(shape.offset))
    return all_of(
        link
        for link in plain_links(domain)
        if bound_on(table.k, link) not in ends
        and bound_on(table.n, link) != top
        and link not in shape.filters
    )


def _outside(table: TableRules, shape: _Shape) -> Expr:
    """Write the condition for a cell to be outside its row."""
    tests: list[Expr] = [compare(Var(table.k), "<", shape.first.column)]
    if shape.last.is_sure or not any(_fills_a_row(b, table) for b in table.branches):
        tests.append(compare(Var(table.k), ">", shape.last.column))
    tests += map(Not, shape.filters)
    return Logic("or", tuple(tests)) if len(tests) > 1 else tests[0]


def _fills_a_row(branch: Branch, table: TableRules) -> bool:
    """Tell a rule such as T(0,k) = 1, which goes on past k = n."""
    if len(branch.pattern) != 1 or not equated(table.n, branch.pattern[0]):
        return False
    return branch.value != ZERO and not column_bounds(branch.domain, table.k).last


def _looks_outside(branch: Branch, table: TableRules, shape: _Shape) -> bool:
    """Tell a rule that gives cells just outside the rows a value of their own, as "1 if k > n" does."""
    first = value_at(shape.first.column, {table.n: LONG_ROW})
    last = value_at(shape.last.column, {table.n: LONG_ROW})
    if branch.is_initial or branch.value == ZERO or first is None or last is None:
        return False

    def holds(column: Fraction) -> bool:
        return bool(value_at(branch.condition, {table.n: LONG_ROW, table.k: floor(column)}))

    third = (last - first) / 3
    holds_inside = holds(first + third) or holds(last - third)
    return not holds_inside and (holds(first - 1) or holds(last + 1))


def _after_initial_values(case: Case, cells: Function, branches: Sequence[Branch]) -> Function:
    """Add a case that only the initial values come before."""
    body = cells.body if isinstance(cells.body, Cases) else Cases((), cells.body)
    initial_count = len({b.condition for b in branches if b.is_initial})
    cases = (*body.cases[:initial_count], case, *body.cases[initial_count:])
    return replace(cells, body=Cases(cases, body.otherwise))
