"""Whether an exponent in an infinite sum may still come back down, as k*(k-40)^2 does."""

from collections.abc import Iterator
from itertools import islice, pairwise

from oeis_tool.analysis.polynomials import degree
from oeis_tool.compute.environment import Environment, Scope
from oeis_tool.compute.real.arithmetic import as_rational
from oeis_tool.library.arithmetic import Rational, height
from oeis_tool.tree.nodes import Binary, Expr
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import walk

_AHEAD = 200  # values that are looked at
_FAR_BITS = 64  # no exponent this large is followed further


def may_turn(environment: Environment, exponent: Expr, scope: Scope, var: str, step: int) -> bool:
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
