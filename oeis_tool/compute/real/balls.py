"""A number as the operations that made it, and the ball that encloses it at any precision."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Union

from oeis_tool.compute.real.special import on_balls
from oeis_tool.lazy import flint
from oeis_tool.library.arithmetic import Rational

if TYPE_CHECKING:
    from flint import acb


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
                part._ball, part.precision = part._enclosure(precision), precision
        return self._ball

    def _enclosure(self, precision: int) -> "acb":
        """Compute the ball from those of the arguments."""
        args = [x._ball if isinstance(x, Operation) else flint.acb(x) for x in self.args]
        ball: acb = on_balls(self.op, *args)
        return ball

    def parts(self) -> Iterator["Operation"]:
        """Yield this and all that it is made of, each once and after its own parts."""
        seen: set[int] = set()
        for part in self.from_the_leaves(lambda part: id(part) in seen):
            seen.add(id(part))
            yield part

    def __str__(self) -> str:
        ball = self.ball(max(self.precision, 128))
        return str((ball.real if ball.imag.contains(0) else ball).str(12, radius=False)) + "..."
