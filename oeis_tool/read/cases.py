"""Putting the rules of a function in order, as the cases of one expression."""

from collections.abc import Iterator, Sequence
from enum import IntEnum, auto

from oeis_tool.analysis.sampling import value_at
from oeis_tool.notation.printer import show
from oeis_tool.read.rules import Branch
from oeis_tool.read.starts import is_bounded_above
from oeis_tool.tree.conditions import atoms, bound_on
from oeis_tool.tree.nodes import Case, Cases, Compare, Expr, Num, Var
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import walk

# Limits of the search for hidden cases
_MAX_CASES = 8
_RUN = 24  # indices that are tried from each number that the conditions name


class _Precedence(IntEnum):
    """The order in which rules are tried: a narrow one before a wide one."""

    INITIAL = auto()  # a(0) = 1
    BORDER = auto()  # T(n,0) = 1, or "for n < 4"
    CASE = auto()  # a(2n) = ..., or "if n is prime"
    RANGE = auto()  # "for n > 1"
    OTHERWISE_IF = auto()  # an "otherwise" with an "if" of its own
    OTHERWISE_FOR = auto()  # an "otherwise" under a "for"
    FALLBACK = auto()  # no condition


def function(name: str, params: tuple[str, ...], branches: Sequence[Branch]) -> Function:
    """Make one function of all its rules."""
    return Function(name, params, by_cases(branches, name), at=branches[-1].at)


def by_cases(branches: Sequence[Branch], name: str) -> Expr:
    """Join the rules of the function `name`. Those of equal precedence keep their written order."""
    values: dict[Expr | None, Expr] = {}
    for branch in sorted(branches, key=lambda branch: _precedence(branch, branches)):
        if values.setdefault(branch.condition, branch.value) != branch.value:
            raise FormulaError(
                f"{name} is given two values here; put further claims under `formulas`", branch.at
            )
    otherwise = values.pop(None, None)
    cases = tuple(Case(condition, value) for condition, value in values.items() if condition)
    if otherwise and not cases:
        return otherwise
    return Cases(cases, otherwise)


def _precedence(branch: Branch, branches: Sequence[Branch]) -> _Precedence:
    if branch.is_initial:
        return _Precedence.INITIAL
    if not branch.condition:
        return _Precedence.FALLBACK
    if branch.otherwise:
        return _Precedence.OTHERWISE_IF if branch.when else _Precedence.OTHERWISE_FOR
    if _is_border(branch, branches):
        return _Precedence.BORDER
    if _is_range(branch, branches):
        return _Precedence.RANGE
    return _Precedence.CASE


def _is_border(branch: Branch, branches: Sequence[Branch]) -> bool:
    """Tell a rule for a fixed row or column, or for the first few indices."""
    if branch.pattern:  # k = 0 fixes a column; k mod 2 = 0 does not
        return any(isinstance(test, Compare) and isinstance(test.operands[0], Var) for test in branch.pattern)
    if branch.when and branch is not next(b for b in branches if b.when):
        return False  # it must not overtake an earlier "if"
    variables = free_variables(branch.condition)
    return len(variables) == 1 and is_bounded_above(min(variables), branch.condition)


def _is_range(branch: Branch, branches: Sequence[Branch]) -> bool:
    """Tell a rule whose only condition is a "for" with bounds."""
    if branch.pattern or branch.when:
        return False
    variables = free_variables(branch.domain)
    if len(variables) == 1 and any(b.is_fallback for b in branches):
        return False  # beside an "otherwise", "for n > 1" is one case among others
    return all(any(bound_on(var, test) for var in variables) for test in atoms(branch.domain))


def hidden_cases(function: Function) -> Iterator[str]:
    """Name each case that is never reached, since the cases before it take all its indices."""
    n, *others = function.params
    body = function.body
    if others or not isinstance(body, Cases) or not 1 < len(body.cases) <= _MAX_CASES:
        return
    named = {node.value for case in body.cases for node in walk(case.condition) if isinstance(node, Num)}
    starts = {0, *sorted(named)[-_MAX_CASES:]}
    indices = {start + step for start in starts for step in range(-1, _RUN)}
    taken: set[int] = set()
    for case in body.cases:
        own = {index for index in indices if value_at(case.condition, {n: index})}
        if own and own <= taken:
            yield f"the case {show(case.condition)} of {function.name} is hidden by the cases before it"
        taken |= own
