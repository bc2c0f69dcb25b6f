"""In an infinite sum with no proved end, whether an exponent may still come back down."""

from collections.abc import Iterator
from itertools import islice, pairwise

from oeis_tool.analysis.cutoff import last_turn
from oeis_tool.analysis.growth import grows
from oeis_tool.analysis.polynomials import degree
from oeis_tool.analysis.prover import Prover
from oeis_tool.compute.environment import Environment, Scope
from oeis_tool.compute.real.arithmetic import as_rational
from oeis_tool.library.arithmetic import Rational, height
from oeis_tool.tree.make import compare
from oeis_tool.tree.nodes import ONE, Binary, Call, Expr, Neg, Var
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import walk

_AHEAD = 200  # values that are looked at
_FAR_BITS = 64  # no exponent this large is followed further


def may_turn(
    environment: Environment, exponent: Expr, scope: Scope, var: str, step: int, varying: frozenset[str]
) -> bool:
    """Judge an exponent as `var` goes on by `step`, or refuse it. `varying` adds inner folds' variables."""
    what = f"as {var} goes by {step} among {sorted(varying)}"
    if environment.remembered(exponent, f"smooth {what}", lambda: _is_smooth(exponent, varying)):
        return _seems_to_turn(environment, exponent, scope, var, step)
    turn = environment.remembered(exponent, f"turn {what}", lambda: _last_turn(exponent, var, step, varying))
    if turn is None:
        raise FormulaError("cannot tell that this exponent keeps growing, so the sum has no sure end")
    return bool(scope[var] * step < turn)


def _is_smooth(exponent: Expr, varying: frozenset[str]) -> bool:
    """A function of a difference, such as abs(k - 500) or floor((k - 500)^2/3), can turn beyond any look."""
    calls = (node for node in walk(exponent) if isinstance(node, Call) and free_variables(node) & varying)
    has_kink = any(call.name == "abs" or any(map(_is_minus, walk(call))) for call in calls)
    return grows(exponent, varying) and not has_kink


def _is_minus(node: object) -> bool:
    return isinstance(node, Neg) or (isinstance(node, Binary) and node.op == "-")


def _last_turn(exponent: Expr, var: str, step: int, varying: frozenset[str]) -> int | None:
    if not grows(exponent, varying):
        return None
    onward = exponent if step > 0 else substitute(exponent, {var: Neg(Var(var))})
    names = free_variables(exponent)
    positive = [compare(Var(name), ">=", ONE) for name in names]
    return last_turn(onward, var, Prover().having(var, *names).given(*positive))


def _seems_to_turn(environment: Environment, exponent: Expr, scope: Scope, var: str, step: int) -> bool:
    """Decide this for a polynomial; for another exponent that subtracts, look some way ahead."""

    def ahead() -> Iterator[Rational]:
        for i in range(_AHEAD):
            yield as_rational(environment.value(exponent, {**scope, var: scope[var] + i * step}))

    order = environment.remembered(exponent, f"degree in {var}", lambda: degree(exponent, var))
    if order is not None:
        return 2 < order < _AHEAD and _has_mixed_differences([*islice(ahead(), order + 1)])
    if not environment.remembered(exponent, f"subtracts {var}", lambda: _subtracts(exponent, var)):
        return False
    values = (x if x >= 0 else -x for x in ahead())
    now = next(values)
    for later in values if height(now) <= _FAR_BITS else ():
        if later < now or height(later) > _FAR_BITS:
            return bool(later < now)
    return False


def _has_mixed_differences(values: list[Rational]) -> bool:
    """A polynomial whose differences of all orders have one sign goes on in that direction."""
    differences = []
    while values := [y - x for x, y in pairwise(values)]:
        differences.append(values[0])
    return bool(min(differences) < 0 < max(differences))


def _subtracts(exponent: Expr, var: str) -> bool:
    differences = (node for node in walk(exponent) if isinstance(node, Binary) and node.op == "-")
    return any(var in free_variables(node.right) for node in differences)
