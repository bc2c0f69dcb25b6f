"""Reading and writing what stands under an Integral or a Root: a real variable, and its range."""

from collections.abc import Collection, Sequence

from oeis_tool.library import constant_spelled
from oeis_tool.notation.heads import ExactDivisor, Item, Level
from oeis_tool.tree.conditions import links
from oeis_tool.tree.make import call, compare
from oeis_tool.tree.nodes import INFINITY, MINUS_INFINITY, Compare, Expr, Var
from oeis_tool.tree.places import FormulaError, Place
from oeis_tool.tree.variables import free_variables


def interval_level(op: str, items: Sequence[Item], scope: Collection[str], at: Place | None) -> Level:
    """Read x=0..1, 0 < x < 1 or x > 0. The interval is closed, and a root's condition says the rest."""
    match items:
        case [Level((var,), over)]:
            tests: list[Expr] = [compare(over.args[0], "<=", Var(var)), compare(Var(var), "<=", over.args[1])]
        case _ if not any(isinstance(item, Level | ExactDivisor) for item in items):
            tests = [link for item in items if isinstance(item, Expr) for link in links(item)]
            var = _variable(tests, scope, at)
        case _:
            raise FormulaError(f"this {op} takes one variable, as in x=0..1", at)
    bounds = [_bound(var, test) for test in tests]
    if op == "Integral" and (None in bounds or len({bound[0] for bound in bounds if bound}) < len(bounds)):
        raise FormulaError(f"an integral takes a range and no condition, as in {var}=0..1", at)
    ends = dict(bound for bound in bounds if bound)
    interval = call("interval", ends.get("low", MINUS_INFINITY), ends.get("high", INFINITY))
    finite = [
        test for test, bound in zip(tests, bounds, strict=True) if not (bound and _is_infinite(bound[1]))
    ]
    return Level((var,), interval, [] if op == "Integral" else _chained(var, finite))


def _is_infinite(end: Expr) -> bool:
    return end in (INFINITY, MINUS_INFINITY)


def _variable(tests: list[Expr], scope: Collection[str], at: Place | None) -> str:
    sides = [side for test in tests if isinstance(test, Compare) for side in test.operands]
    names = {side.name for side in sides if isinstance(side, Var) and not constant_spelled(side.name)}
    found = names - {*scope} or names
    if len(found) != 1:
        raise FormulaError("cannot tell which is the variable here; write its range as in x=0..1", at)
    return found.pop()


def _bound(var: str, test: Expr) -> tuple[str, Expr] | None:
    if not isinstance(test, Compare) or test.relations[0] in ("=", "!="):
        return None
    lesser, greater = test.operands if "<" in test.relations[0] else test.operands[::-1]
    if greater == Var(var) and var not in free_variables(lesser):
        return "low", lesser
    return ("high", greater) if lesser == Var(var) and var not in free_variables(greater) else None


def _chained(var: str, tests: list[Expr]) -> list[Expr]:
    """Join 0 < x and x < 1 again."""
    match tests:
        case [Compare((low, Var(x)), (one,)), Compare((Var(y), high), (other,))] if x == y == var:
            return [Compare((low, Var(var), high), (one, other))]
    return tests
