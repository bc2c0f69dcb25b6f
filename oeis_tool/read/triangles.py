"""Finding the shape of a triangle in the conditions of its rules."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from math import floor

from oeis_tool.analysis.polynomials import linear
from oeis_tool.analysis.sampling import value_at
from oeis_tool.notation.printer import show
from oeis_tool.read.rules import Branch, function
from oeis_tool.tree.conditions import all_of, atoms, bound_on, conjuncts, equated, links, without_abs
from oeis_tool.tree.forms import Triangle
from oeis_tool.tree.make import compare, number
from oeis_tool.tree.nodes import ZERO, Case, Cases, Expr, Logic, Not, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import references

DESCENDING = "the antidiagonals are taken to descend: row 0 first, A(0,1) before A(1,0)"
_LONG_ROW = 720_720  # where the ends of rows are compared


def column_bounds(condition: Expr | None, k: str) -> tuple[Expr | None, Expr | None, list[Expr]]:
    """Take a condition apart into the first column, the last, and all else."""
    ends: dict[str, Expr] = {}
    others: list[Expr] = []
    for link in _links(condition):
        bound = bound_on(k, link)
        if bound and bound[0] not in ends and k not in free_variables(bound[1]):
            ends[bound[0]] = bound[1]
        else:
            others.append(link)
    return ends.get(">="), ends.get("<="), others


def _links(condition: Expr | None) -> list[Expr]:
    return [link for part in conjuncts(condition) for link in links(without_abs(part))]


def rows_taken(triangle: Triangle, k: str) -> str:
    return f"the rows are taken to run over {k} = {show(triangle.first)}..{show(triangle.last)}"


def first_row(triangle: Triangle, n: str, least: int) -> int:
    """Pass over the empty rows at the top, as in 1 <= k < n."""
    first, last = linear(triangle.first, n), linear(triangle.last, n)
    if not (first and last and last[0] > first[0]):
        return least
    return max(least, -((last[1] - first[1]) // (last[0] - first[0])))


def shaped(
    name: str,
    params: tuple[str, ...],
    branches: Sequence[Branch],
    stated: Expr | None,
    offset: int,
    recurs: bool,
    doubts: list[str],
) -> tuple[Triangle, Function]:
    """Return the triangle that holds all the rules, and its function without the conditions on shape."""
    n, k = params
    general = [b for b in branches if not (b.pattern or _columns(b, k) or _is_guard(b, params))]
    if len(general) == 1 and not general[0].domain:  # a lone "if" can only mean "for"
        lone, general = general[0], [replace(general[0], when=None, domain=general[0].when)]
        branches = [general[0] if b is lone else b for b in branches]
    first, last, conditions = column_bounds(stated, k)
    first, first_is_sure = (first, True) if first else _end(0, params, branches, general, offset)
    last, last_is_sure = (last, True) if last else _end(1, params, branches, general, offset)
    if not last_is_sure and first == last:
        raise FormulaError(f"the rows have no end: {n} is the row and {k} the column", branches[-1].at)
    shared = [column_bounds(b.domain, k)[2] for b in general if b.domain or not b.when or b.value == ZERO]
    conditions += [part for part in (shared[0] if shared else ()) if all(part in other for other in shared)]
    filters = [part for part in dict.fromkeys(conditions) if k in free_variables(part)]
    triangle = Triangle(name, first, last, all_of(filters))
    if not (first_is_sure and last_is_sure):
        doubts.append(rows_taken(triangle, k))

    def within(domain: Expr | None) -> Expr | None:
        return all_of(
            link
            for link in _links(domain)
            if bound_on(k, link) not in ((">=", first), ("<=", last))
            and bound_on(n, link) != (">=", number(offset))
            and link not in filters
        )

    bare = [replace(b, domain=within(b.domain)) for b in branches]
    has_fallback = any(b.otherwise and not b.condition and name not in references(b.value) for b in branches)
    if has_fallback and any(b.domain for b in branches):
        return triangle, function(name, params, branches)
    if not recurs:
        return triangle, function(name, params, bare)
    outside: list[Expr] = [compare(Var(k), "<", first), *map(Not, filters)]
    if last_is_sure or not any(_fills_a_row(b, params) for b in branches):
        outside.insert(1, compare(Var(k), ">", last))
    beyond = [b.condition for b in branches if b.condition and _looks_outside(b, triangle, params)]
    zero = all_of([Logic("or", tuple(outside)) if outside[1:] else outside[0], *map(Not, beyond)])
    assert zero
    return triangle, _with_zeros(function(name, params, branches if beyond else bare), zero, branches)


def _columns(branch: Branch, k: str) -> list[Expr]:
    """List the single columns that a rule is for: T(n,0), or "if k = 0 or k = n"."""
    for link in links(branch.condition):
        columns = [equated(k, test) for test in atoms(link)]
        if all(column and k not in free_variables(column) for column in columns):
            return [column for column in columns if column]
    return []


def _is_guard(branch: Branch, params: tuple[str, ...]) -> bool:
    """Tell a rule such as "0 if k < 0 or k > n", which says nothing of the shape."""
    tests = list(atoms(branch.condition))
    is_bounds = bool(tests) and all(any(bound_on(var, test) for var in params) for test in tests)
    return branch.value == ZERO and is_bounds and not all(column_bounds(branch.domain, params[1])[:2])


def _fills_a_row(branch: Branch, params: tuple[str, ...]) -> bool:
    """Tell a rule such as T(0,k) = 1, which goes on past k = n."""
    is_row = any(equated(params[0], test) for test in branch.pattern) and len(branch.pattern) == 1
    return is_row and branch.value != ZERO and not column_bounds(branch.domain, params[1])[1]


def _end(
    side: int, params: tuple[str, ...], branches: Sequence[Branch], general: list[Branch], offset: int
) -> tuple[Expr, bool]:
    """Find the first (side 0) or last (side 1) column, and tell whether the rules state it."""
    n, k = params
    usual: Expr = Var(n) if side else number(min(max(offset, 0), 1))
    ranges = [b.domain for b in general if b.domain or not (b.when or b.value == ZERO)]
    ranges += [b.when for b in general if not b.domain and b.when and not column_bounds(b.when, k)[2]]
    if any(b.otherwise for b in branches) and not any(b.domain for b in general):
        ranges.append(None)  # beside an "otherwise", an "if" may widen the rows but does not narrow them
    ends = [column_bounds(condition, k)[:2][side] for condition in ranges] or [None]
    # A column of zeros is only a border, unless the first row has a term in it.
    top = {c for b in branches if b.is_initial and compare(Var(n), "=", number(offset)) in b.pattern
           for c in _columns(b, k) if b.value != ZERO}  # fmt: skip
    edges = [c for b in branches if not b.is_initial for c in _columns(b, k) if b.value != ZERO or c in top]
    edges = [edge for edge in edges if (literal(edge) is None) == bool(side)]
    if side and not any(ends):
        return usual, usual in edges
    stated = [end for end in ends if end]
    candidates = list(dict.fromkeys([*stated, *edges, *([] if all(ends) else [usual])]))
    if len(candidates) > 1:
        sizes = {end: size for end in candidates if (size := value_at(end, {n: _LONG_ROW})) is not None}
        if len(sizes) < len(candidates):
            example = "Triangle T(n,k), 0 <= k <= n, read by rows: ..."
            raise FormulaError(f"the rows' ends are unclear; begin with {example}", branches[-1].at)
        candidates.sort(key=sizes.__getitem__, reverse=bool(side))
    end = candidates[0]
    if end in stated:  # but the zeros beside it may have been meant as part of the rows
        has_zero_rule = any(b.value == ZERO and not b.pattern for b in branches)
        is_zeros = any(usual in _columns(b, k) for b in branches if not b.is_initial)
        is_zeros |= bool(side) and (value_at(end, {n: _LONG_ROW}) or _LONG_ROW) < _LONG_ROW and has_zero_rule
        return end, all(ends) and (end == usual or not is_zeros)
    # "T(n,0) = 1; ... for 1 <= k <= n" may mean column 0 as a border; with a last column too it does not.
    return end, end in edges and (bool(side) or any(Var(n) in _columns(b, k) for b in branches))


def _looks_outside(branch: Branch, triangle: Triangle, params: tuple[str, ...]) -> bool:
    """Tell a rule that gives cells just outside the rows a value of their own, as "1 if k > n" does."""
    n, k = params
    first, last = (value_at(end, {n: _LONG_ROW}) for end in (triangle.first, triangle.last))
    if branch.is_initial or branch.value == ZERO or first is None or last is None:
        return False

    def holds(column: Fraction) -> bool:
        return bool(value_at(branch.condition, {n: _LONG_ROW, k: floor(column)}))

    is_inner = holds((2 * first + last) / 3) or holds((first + 2 * last) / 3)
    return not is_inner and (holds(first - 1) or holds(last + 1))


def _with_zeros(function: Function, outside: Expr, branches: Sequence[Branch]) -> Function:
    """Follow the convention that a recurrence finds 0 outside its triangle, but for initial values."""
    body, initial = function.body, len({b.condition for b in branches if b.is_initial})
    cases, otherwise = (body.cases, body.otherwise) if isinstance(body, Cases) else ((), body)
    return replace(function, body=Cases((*cases[:initial], Case(outside, ZERO), *cases[initial:]), otherwise))
