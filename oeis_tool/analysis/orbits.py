"""The iteration of a map, as a tree: making it, and recognising it.

The k-th iterate of f is a function of its own: b(x,0) = x; b(x,k) = f(b(x,k-1)). The number of steps from
n to 1 is then the search Min_{k>=0, b(n,k) = 1} k.
"""

from collections.abc import Mapping
from typing import NamedTuple

from oeis_tool.tree.make import call, compare, plus
from oeis_tool.tree.nodes import ZERO, Binary, Case, Cases, Expr, Least, Logic, Node, Num, Ref, Var
from oeis_tool.tree.spec import Function
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import references, rewrite, walk


class Steps(NamedTuple):
    """The number of steps `var` -> `step` from `start` until `stop` holds; after a cycle, `failing`."""

    var: str
    start: Expr
    step: Expr
    stop: Expr
    failing: Expr | None = None


def iterates(name: str, params: tuple[str, ...], step: Expr) -> Function:
    """Make the function of the k-th iterate. Its first parameter is that of the map, and its second is k."""
    x, k, *others = map(Var, params)
    before = Ref(name, (x, plus(k, -1), *others))
    body = Cases((Case(compare(k, "=", ZERO), x),), substitute(step, {x.name: before}))
    return Function(name, params, body, at=step.at)


def counted(steps: Steps, iterate: Ref) -> Expr:
    """Write a number of steps. `iterate` is the k-th iterate of the start, with a variable for k."""
    start, k, *others = iterate.args
    assert isinstance(k, Var)
    has_arrived = substitute(steps.stop, {steps.var: iterate})
    if not steps.failing:
        return Least(k.name, ZERO, has_arrived, at=iterate.at)
    # Once any value has come again, none that follows is new. In a cycle, one like this does.
    halfway = Ref(iterate.name, (start, call("floor", Binary("/", k, Num(2))), *others))
    has_repeated = Logic("and", (compare(k, ">", ZERO), compare(iterate, "=", halfway)))
    end = Least(k.name, ZERO, Logic("or", (has_arrived, has_repeated)), at=iterate.at)
    return Cases((Case(substitute(has_arrived, {k.name: end}), end),), steps.failing, at=iterate.at)


def steps_of(node: Node, functions: Mapping[str, Function]) -> Steps | None:
    """Recognise what `counted` writes."""
    match node:
        case Least(k, Num(0), has_arrived):
            failing = None
        case Cases((Case(_, Least(k, Num(0), Logic("or", (has_arrived, _)))),), failing) if failing:
            pass
        case _:
            return None
    for iterate in walk(has_arrived):
        if isinstance(iterate, Ref) and iterate.name in functions and iterate.args[1:2] == (Var(k),):
            steps = _along(iterate, functions[iterate.name], has_arrived, failing)
            is_apart = steps and k not in free_variables(steps.start, steps.step, steps.stop) - {steps.var}
            return steps if steps and is_apart and counted(steps, iterate) == node else None
    return None


def _along(iterate: Ref, function: Function, has_arrived: Expr, failing: Expr | None) -> Steps | None:
    if not (isinstance(function.body, Cases) and function.body.otherwise):
        return None
    (x, k, *params), later = function.params, function.body.otherwise
    step = _with(Var(x), Ref(function.name, (Var(x), plus(Var(k), -1), *map(Var, params))), later)
    is_a_map = k not in free_variables(step) and function.name not in references(step)
    if not is_a_map or iterates(function.name, function.params, step) != function:
        return None
    var = fresh(x, {part.name for part in walk(has_arrived) if isinstance(part, Var)})
    step = substitute(step, {x: Var(var), **dict(zip(params, iterate.args[2:], strict=True))})
    return Steps(var, iterate.args[0], step, _with(Var(var), iterate, has_arrived), failing)


def _with(new: Expr, old: Expr, whole: Expr) -> Expr:
    return rewrite(whole, lambda node: new if node == old else None)
