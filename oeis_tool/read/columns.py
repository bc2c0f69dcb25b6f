"""Finding the first and last column of a triangle in the conditions of its rules."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from oeis_tool.analysis.sampling import value_at
from oeis_tool.read.rules import Branch, TableRules
from oeis_tool.tree.conditions import atoms, bound_on, conjuncts, equated, links, without_abs
from oeis_tool.tree.make import compare, number
from oeis_tool.tree.nodes import ZERO, Expr, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import free_variables

LONG_ROW = 720_720  # where the ends of rows are compared


class ColumnBounds(NamedTuple):
    """A condition taken apart into the first column, the last, and all else."""

    first: Expr | None
    last: Expr | None
    others: list[Expr]


class RowEnd(NamedTuple):
    """The first or last column, and whether the definition leaves no doubt of it."""

    column: Expr
    is_sure: bool


def column_bounds(condition: Expr | None, k: str) -> ColumnBounds:
    """Find the bounds that a condition puts on the column `k`.

    >>> from oeis_tool.tree.nodes import Compare
    >>> column_bounds(Compare((ZERO, Var("k"), Var("n")), ("<", "<=")), "k")
    ColumnBounds(first=Num(1), last=Var('n'), others=[])
    """
    ends: dict[str, Expr] = {}
    others: list[Expr] = []
    for link in plain_links(condition):
        if bound := bound_on(k, link):
            relation, end = bound
            if relation not in ends and k not in free_variables(end):
                ends[relation] = end
                continue
        others.append(link)
    return ColumnBounds(ends.get(">="), ends.get("<="), others)


def plain_links(condition: Expr | None) -> list[Expr]:
    """List the links of a condition, with |k| <= n as two of them."""
    return [link for part in conjuncts(condition) for link in links(without_abs(part))]


def general_rules(table: TableRules) -> list[Branch]:
    """List the rules for the inside of the rows: not for single rows or columns, nor for zeros around."""
    return [b for b in table.branches if not (b.pattern or _columns(b, table.k) or _is_guard(b, table))]


def first_column(table: TableRules, offset: int) -> RowEnd:
    """Find where the rows begin. If nothing says, that is column 0, or 1 for an offset of 1 or more."""
    if stated := column_bounds(table.heading, table.k).first:
        return RowEnd(stated, is_sure=True)
    usual = number(1 if offset > 0 else 0)
    bounds = [span.first for span in _spans(table)]
    edges = [edge for edge in _edges(table, offset) if literal(edge) is not None]
    first = _outermost(min, _candidates(bounds, edges, usual), table)
    if first in bounds:
        may_be_wider = first != usual and _has_rule_for(usual, table)
        return RowEnd(first, is_sure=all(bounds) and not may_be_wider)
    # "T(n,0) = 1; ... for 1 <= k <= n" may mean column 0 as a border; with a last column too it does not.
    has_diagonal = any(Var(table.n) in _columns(b, table.k) for b in table.branches)
    return RowEnd(first, is_sure=first in edges and has_diagonal)


def last_column(table: TableRules, offset: int) -> RowEnd:
    """Find where the rows end. If nothing says, row n ends in column n."""
    if stated := column_bounds(table.heading, table.k).last:
        return RowEnd(stated, is_sure=True)
    usual = Var(table.n)
    bounds = [span.last for span in _spans(table)]
    edges = [edge for edge in _edges(table, offset) if literal(edge) is None]
    if not any(bounds):
        return RowEnd(usual, is_sure=usual in edges)
    last = _outermost(max, _candidates(bounds, edges, usual), table)
    if last in bounds:
        may_be_wider = last != usual and (_has_rule_for(usual, table) or _may_end_in_zeros(last, table))
        return RowEnd(last, is_sure=all(bounds) and not may_be_wider)
    return RowEnd(last, is_sure=last in edges)


def _spans(table: TableRules) -> list[ColumnBounds]:
    """List the columns that each general rule covers."""
    general = general_rules(table)
    unbounded = ColumnBounds(None, None, [])
    by_for = [b for b in general if b.domain or not (b.when or b.value == ZERO)]
    by_if = [column_bounds(b.when, table.k) for b in general if b.when and not b.domain]
    spans = [column_bounds(b.domain, table.k) for b in by_for]
    spans += [span for span in by_if if not span.others]
    if any(b.otherwise for b in table.branches) and not any(b.domain for b in general):
        spans.append(unbounded)  # beside an "otherwise", an "if" may widen the rows but does not narrow them
    return spans or [unbounded]


def _edges(table: TableRules, offset: int) -> list[Expr]:
    """List the columns with their own rules. One of zeros counts only if the first row has a term in it."""
    in_first_row = compare(Var(table.n), "=", number(offset))
    top = [b for b in table.branches if b.is_initial and in_first_row in b.pattern and b.value != ZERO]
    top_columns = {column for b in top for column in _columns(b, table.k)}
    return [
        column
        for b in table.branches
        if not b.is_initial
        for column in _columns(b, table.k)
        if b.value != ZERO or column in top_columns
    ]


def _candidates(bounds: Sequence[Expr | None], edges: Sequence[Expr], usual: Expr) -> list[Expr]:
    """List, once each, the columns where a row might end. A rule with no bound reaches the usual end."""
    columns = [*filter(None, bounds), *edges]
    if not all(bounds):
        columns.append(usual)
    return list(dict.fromkeys(columns))


def _outermost(extreme: Callable[..., Expr], columns: Sequence[Expr], table: TableRules) -> Expr:
    """Pick the `min` or `max` of some columns, as they lie in a long row."""
    if len(columns) == 1:
        return columns[0]
    positions = {column: value_at(column, {table.n: LONG_ROW}) for column in columns}
    if None in positions.values():
        example = "Triangle T(n,k), 0 <= k <= n, read by rows: ..."
        raise FormulaError(f"the rows' ends are unclear; begin with {example}", table.branches[-1].at)
    return extreme(columns, key=positions.get)


def _has_rule_for(column: Expr, table: TableRules) -> bool:
    """Tell whether a column has a rule. Even one of zeros may have been meant as part of the rows."""
    return any(column in _columns(b, table.k) for b in table.branches if not b.is_initial)


def _may_end_in_zeros(last: Expr, table: TableRules) -> bool:
    """Tell whether the rows stop short of column n, with a rule for zeros that may be meant to fill them."""
    is_short = (value_at(last, {table.n: LONG_ROW}) or LONG_ROW) < LONG_ROW
    return is_short and any(b.value == ZERO and not b.pattern for b in table.branches)


def _columns(branch: Branch, k: str) -> list[Expr]:
    """List the single columns that a rule is for: T(n,0), or "if k = 0 or k = n"."""
    for link in links(branch.condition):
        columns = [equated(k, test) for test in atoms(link)]
        if all(column and k not in free_variables(column) for column in columns):
            return [column for column in columns if column]
    return []


def _is_guard(branch: Branch, table: TableRules) -> bool:
    """Tell a rule such as "0 if k < 0 or k > n", which says nothing of the shape."""
    if branch.value != ZERO or not branch.condition:
        return False
    first, last, _ = column_bounds(branch.domain, table.k)
    if first and last:
        return False
    return all(any(bound_on(var, test) for var in table.params) for test in atoms(branch.condition))
