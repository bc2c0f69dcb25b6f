"""Equations as written, such as a(2n+1) = a(n), and the same in the parameters of their function."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from oeis_tool.analysis.polynomials import linear
from oeis_tool.tree.conditions import MIRRORED, all_of, links
from oeis_tool.tree.make import compare, number, plus
from oeis_tool.tree.nodes import Binary, Compare, Expr, Node, Num, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.places import FormulaError, Place
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import rewrite


@dataclass(frozen=True)
class Rule:
    """name(args) = value, as written."""

    name: str
    args: tuple[Expr, ...]
    value: Expr
    when: Expr | None = None  # what follows "if"
    domain: Expr | None = None  # what follows "for"
    otherwise: bool = False
    at: Place | None = None


@dataclass(frozen=True)
class Branch:
    """A rule restated in its function's parameters."""

    pattern: tuple[Expr, ...]  # what the left side demands: n = 0, k = n, n mod 2 = 1
    when: Expr | None
    domain: Expr | None
    value: Expr
    is_initial: bool  # the left side has no variable
    otherwise: bool
    at: Place | None

    @property
    def condition(self) -> Expr | None:
        """All that must hold for the rule to apply."""
        return all_of([*self.pattern, self.domain, self.when])

    @property
    def is_fallback(self) -> bool:
        """Whether this is an "otherwise" with no condition of its own."""
        return self.otherwise and not self.condition


@dataclass(frozen=True)
class TableRules:
    """What a definition says of a function with a row `n` and a column `k`."""

    name: str
    n: str
    k: str
    branches: Sequence[Branch]
    heading: Expr | None  # the condition in "Triangle T(n,k), 0 <= k <= n"
    recurs: bool

    @property
    def params(self) -> tuple[str, str]:
        """The row's name and the column's."""
        return self.n, self.k


def parameters(rules: Sequence[Rule]) -> tuple[str, ...]:
    """Name the parameters as the last rule does that has a variable for each; failing that, n and k."""
    count = len(rules[0].args)
    for rule in rules:
        if len(rule.args) != count:
            raise FormulaError(f"{rule.name} has {count} argument(s) elsewhere", rule.at)
    for rule in reversed(rules):
        variables = [free_variables(arg) for arg in rule.args]
        names = tuple(min(found) for found in variables if len(found) == 1)
        if len(set(names)) == count:
            return names
    usual = ("n", "k", *(f"k{i}" for i in range(2, count)))
    return usual[:count]


def branch(rule: Rule, params: tuple[str, ...]) -> Branch:
    """Restate a rule so that its arguments are just the parameters.

    >>> from oeis_tool.notation.printer import show
    >>> odd = branch(Rule("a", (Binary("+", Binary("*", Num(2), Var("m")), Num(1)),), Var("m")), ("n",))
    >>> show(odd.value), show(odd.condition)
    ('(n-1)/2', 'n mod 2 = 1')
    """
    solved: dict[str, Expr] = {}  # each variable of the left side, in terms of its parameter
    pattern: list[Expr] = []
    fixed: list[tuple[str, Expr]] = []  # arguments with no new variable: the second of T(n,0) or T(n,n)
    for param, arg in zip(params, rule.args, strict=True):
        unknowns = free_variables(arg) - solved.keys()
        if not unknowns:
            fixed.append((param, arg))
            continue
        var, *others = unknowns
        slope, shift = linear(arg, var) or (0, 0)
        if others or slope <= 0:
            raise FormulaError("on the left, an argument must be like 3, n, n+1 or 2*n+1", arg.at or rule.at)
        solved[var] = plus(Var(param), -shift)
        if slope > 1:
            solved[var] = Binary("/", solved[var], Num(slope))
            pattern.append(compare(Binary("mod", Var(param), Num(slope)), "=", Num(shift % slope)))
    moved = {var: value for var, value in solved.items() if value != Var(var)}

    def restated(expr: Expr) -> Expr:
        return rewrite(substitute(expr, moved), _tidy) if moved else expr

    def restated_by_links(condition: Expr | None) -> Expr | None:
        return all_of(map(restated, links(condition))) if moved else condition

    pattern += [compare(Var(param), "=", restated(arg)) for param, arg in fixed]
    return Branch(
        pattern=tuple(pattern),
        when=restated_by_links(rule.when),
        domain=restated_by_links(rule.domain),
        value=restated(rule.value),
        is_initial=not solved,
        otherwise=rule.otherwise,
        at=rule.at,
    )


def _tidy(node: Node) -> Expr | None:
    """Simplify what a change of index leaves behind."""
    match node:
        # (n-1)-1 becomes n-2
        case Binary("+" | "-" as op, Binary("+" | "-", _, Num()) as left, Num(value)):
            return replace(plus(left, value if op == "+" else -value), at=node.at)
        # 1 <= n/2 is turned round, for the cases below
        case Compare((low, Binary("+" | "-" | "/") as index), ("<" | "<=" as sign,)) if (
            literal(low) is not None
        ):
            return _tidy(compare(index, MIRRORED[sign], low))
        # n/2 >= 1 becomes n >= 2
        case Compare((Binary("/", left, Num(slope)), right), (relation,)):
            if (end := literal(right)) is not None:
                scaled = compare(left, relation, number(end * slope))
                return _tidy(scaled) or scaled
        # n-1 >= k becomes n >= k+1
        case Compare((Binary("+" | "-" as op, Var() as var, Num(value)), right), (relation,)):
            return compare(var, relation, plus(right, -value if op == "+" else value))
    return None
