"""From equations to functions: a(0) = 1, a(2n) = a(n), a(2n+1) = ... become the cases of one a(n)."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from oeis_tool.analysis.polynomials import linear
from oeis_tool.analysis.sampling import value_at
from oeis_tool.notation.printer import show
from oeis_tool.tree.conditions import all_of, atoms, bound_on, equated, links
from oeis_tool.tree.make import compare, number, plus
from oeis_tool.tree.nodes import ZERO, Binary, Case, Cases, Compare, Expr, Logic, Node, Num, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError, Place
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import rewrite, walk


@dataclass(frozen=True)
class Rule:
    """name(args) = value, as written."""

    name: str
    args: tuple[Expr, ...]
    value: Expr
    when: Expr | None = None
    domain: Expr | None = None
    otherwise: bool = False
    at: Place | None = None


@dataclass(frozen=True)
class Branch:
    """A rule restated in its function's parameters."""

    pattern: tuple[Expr, ...]  # what the left side demands: n = 0, k = n, n mod 2 = 1
    when: Expr | None
    domain: Expr | None
    value: Expr
    is_initial: bool
    otherwise: bool
    at: Place | None

    @property
    def condition(self) -> Expr | None:
        return all_of([*self.pattern, self.domain, self.when])


def parameters(rules: Sequence[Rule]) -> tuple[str, ...]:
    """Name the parameters as the most general rule does."""
    count = len(rules[0].args)
    for rule in rules:
        if len(rule.args) != count:
            raise FormulaError(f"{rule.name} has {count} argument(s) elsewhere", rule.at)
    for rule in reversed(rules):
        names = [free_variables(arg) for arg in rule.args]
        if all(len(name) == 1 for name in names) and len(set().union(*names)) == count:
            return tuple(min(name) for name in names)
    return ("n", "k", *(f"k{i}" for i in range(2, count)))[:count]


def branch(rule: Rule, params: tuple[str, ...]) -> Branch:
    values: dict[str, Expr] = {}
    pattern: list[Expr] = []
    fixed: list[tuple[str, Expr]] = []
    for param, arg in zip(params, rule.args, strict=True):
        new = free_variables(arg) - values.keys()
        if not new:
            fixed.append((param, arg))
            continue
        var = min(new)
        slope, shift = (linear(arg, var) if len(new) == 1 else None) or (0, 0)
        if slope <= 0:
            raise FormulaError("on the left, an argument must be like 3, n, n+1 or 2*n+1", arg.at or rule.at)
        values[var] = plus(Var(param), -shift)
        if slope > 1:
            values[var] = Binary("/", values[var], Num(slope))
            pattern.append(compare(Binary("mod", Var(param), Num(slope)), "=", Num(shift % slope)))
    moved = {var: value for var, value in values.items() if value != Var(var)}

    def restated(expr: Expr) -> Expr:
        return rewrite(substitute(expr, moved), _tidy) if moved else expr

    pattern += [compare(Var(param), "=", restated(arg)) for param, arg in fixed]
    when, domain = (all_of(map(restated, links(c))) if moved else c for c in (rule.when, rule.domain))
    return Branch(tuple(pattern), when, domain, restated(rule.value), not values, rule.otherwise, rule.at)


def _tidy(node: Node) -> Expr | None:
    """Simplify what a change of index leaves behind: (n-1)-1, or n/2 >= 1."""
    match node:
        case Binary("+" | "-" as op, Binary("+" | "-", _, Num()) as left, Num(value)):
            return replace(plus(left, value if op == "+" else -value), at=node.at)
        case Compare((low, Binary("+" | "-" | "/") as index), ("<" | "<=" as sign,)) if (
            literal(low) is not None
        ):
            return _tidy(compare(index, ">" if sign == "<" else ">=", low))
        case Compare((Binary("/", left, Num(slope)), right), (relation,)) if (
            end := literal(right)
        ) is not None:
            return _tidy(scaled := compare(left, relation, number(end * slope))) or scaled
        case Compare((Binary("+" | "-" as op, Var() as var, Num(value)), right), (relation,)):
            return compare(var, relation, plus(right, -value if op == "+" else value))
    return None


def _rank(branch: Branch, branches: Sequence[Branch]) -> int:
    """Put a narrow rule before a wide one; rules of one rank keep their order."""
    if branch.is_initial:
        return 0
    if branch.otherwise:
        return 4 if branch.when else 5 if branch.condition else 6
    if branch.pattern:
        is_line = any(isinstance(p, Compare) and isinstance(p.operands[0], Var) for p in branch.pattern)
        return 1 if is_line else 2
    variables = free_variables(branch.condition)
    is_later_if = branch.when and branch is not next(b for b in branches if b.when)
    if len(variables) == 1 and _ends(min(variables), branch.condition) and not is_later_if:
        return 1  # for n < 4
    is_range = all(any(bound_on(var, test) for var in variables) for test in atoms(branch.domain))
    is_a_case = len(variables) == 1 and any(b.otherwise and not b.condition for b in branches)
    return 2 if branch.when or is_a_case or not is_range else 3 if branch.condition else 6


def _ends(var: str, condition: Expr | None) -> bool:
    """Tell whether a condition holds only up to some written number."""
    if isinstance(condition, Logic):
        return (all if condition.op == "or" else any)(_ends(var, part) for part in condition.conditions)
    return any(literal(_end(var, "<=", link)) is not None for link in links(condition))


def _end(var: str, side: str, test: Expr) -> Expr | None:
    bound = bound_on(var, test)
    return bound[1] if bound and bound[0] == side else equated(var, test)


def by_cases(branches: Sequence[Branch], name: str) -> Expr:
    cases: dict[Expr | None, Expr] = {}
    for branch in sorted(branches, key=lambda branch: _rank(branch, branches)):
        if cases.setdefault(branch.condition, branch.value) != branch.value:
            raise FormulaError(
                f"{name} is given two values here; put further claims under `formulas`", branch.at
            )
    otherwise = cases.pop(None, None)
    listed = tuple(Case(condition, value) for condition, value in cases.items() if condition)
    return otherwise if otherwise and not listed else Cases(listed, otherwise)


def function(name: str, params: tuple[str, ...], branches: Sequence[Branch]) -> Function:
    return Function(name, params, by_cases(branches, name), at=branches[-1].at)


def least_value(var: str, conditions: Iterable[Expr | None]) -> int | None:
    """Return the least index that some conditions name as a value or a start."""
    lows = (literal(_end(var, ">=", test)) for condition in conditions for test in atoms(condition))
    return min((low for low in lows if low is not None), default=None)


def first_index(var: str, branches: Sequence[Branch], recurs: bool) -> tuple[int | None, bool]:
    """Return where an index starts, if the rules give a hint, and whether they leave no doubt of it."""
    least = least_value(var, (b.condition for b in branches))
    if least is None:
        return None, False
    unbounded = [b for b in branches if least_value(var, [b.condition]) is None]
    if all(least_value(var, [*b.pattern, b.domain]) is not None for b in branches):
        return least, least >= 0 or not recurs  # a(-1) may be there only to start a recurrence
    lowest = [b for b in branches if least_value(var, [b.condition]) == least]
    is_named = any(literal(equated(var, test)) == least for b in lowest for test in atoms(b.condition))
    if not (is_named or any(_ends(var, b.condition) for b in lowest)):
        # In "... for n > 0, otherwise 1", the other rule is for n = 0.
        return min(least - 1, 1) if unbounded and least > 0 else min(least, 1), False
    reaches_lower = any(b.value != ZERO and _ends(var, b.condition) for b in unbounded)
    return (least, least >= 0) if recurs and not reaches_lower else (min(least, 1), False)


_RUN = 24  # indices that are tried from each number that the conditions name


_MAX_CASES = 8


def hidden_cases(function: Function) -> Iterator[str]:
    """Name each case that is never reached, since the cases before it take all its indices."""
    body, (n, *others) = function.body, function.params
    if others or not isinstance(body, Cases) or not 1 < len(body.cases) <= _MAX_CASES:
        return
    named = {node.value for case in body.cases for node in walk(case.condition) if isinstance(node, Num)}
    indices = {start + i for start in {0, *sorted(named)[-_MAX_CASES:]} for i in range(-1, _RUN)}
    taken: set[int] = set()
    for case in body.cases:
        own = {index for index in indices if value_at(case.condition, {n: index})}
        if own and own <= taken:
            yield f"the case {show(case.condition)} of {function.name} is hidden by the cases before it"
        taken |= own
