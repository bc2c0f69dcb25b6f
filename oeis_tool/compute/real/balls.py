"""A number as the operations that made it, and the ball that encloses it at any precision."""

import operator
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, Union

from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import Rational

if TYPE_CHECKING:
    from flint import acb

_ON_BALLS: dict[str, Callable[..., "acb"]] = {
    "+": operator.add,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "abs": lambda z: flint.acb(abs(z)),
    "Pi": lambda: flint.acb.pi(),
    "gamma": lambda: flint.acb(flint.arb.const_euler()),
    "Catalan": lambda: flint.acb(flint.arb.const_catalan()),
}


class Operation:
    """`op` is an operator, or a constant or an analytic function of the library."""

    __slots__ = ("_ball", "args", "exact", "op", "precision")

    def __init__(self, op: str, *args: Union[Rational, "Operation"]) -> None:
        self.op, self.args = op, args
        self._ball: acb
        self.precision = 0  # of the ball, in bits
        self.exact: Any = None  # kept here by `algebraic.py`

    def from_the_leaves(self, is_done: Callable[["Operation"], bool]) -> Iterator["Operation"]:
        """Yield the parts still to be done, each after its own parts; a long sum is too deep to recurse."""
        pending = [self]
        while pending:
            if waiting := [x for x in pending[-1].args if isinstance(x, Operation) and not is_done(x)]:
                pending += waiting
            elif not is_done(part := pending.pop()):
                yield part

    def ball(self, precision: int) -> "acb":
        with flint.ctx.workprec(precision):
            for part in self.from_the_leaves(lambda part: part.precision >= precision):
                args = [x._ball if isinstance(x, Operation) else flint.acb(x) for x in part.args]
                method = _ON_BALLS.get(part.op) or partial(_function_of_ball, part.op)
                part._ball, part.precision = method(*args), precision
        return self._ball

    def __str__(self) -> str:
        ball = self.ball(max(self.precision, 128))
        return str((ball.real if ball.imag.contains(0) else ball).str(12, radius=False)) + "..."


def _function_of_ball(name: str, z: Any) -> Any:
    """Stay in the reals where the function does: a complex ball cannot show that its value is real."""
    method = name.lower().replace("arc", "a")
    if z.imag.is_zero() and (value := getattr(z.real, method)()).is_finite():
        return flint.acb(value)
    return getattr(z, method)()
