"""Counting the steps of an iteration, in constant memory, and telling when it does not end."""

from math import inf
from typing import Any

from oeis_tool.analysis.orbits import Steps
from oeis_tool.compute.exact.loops import Closure, Compiling, Frame, Slots
from oeis_tool.compute.real.arithmetic import show
from oeis_tool.compute.real.number import Number, Real
from oeis_tool.errors import TimeLimitError
from oeis_tool.library.arithmetic import height, simplest
from oeis_tool.tree.nodes import Expr, Ref, Var
from oeis_tool.tree.places import FormulaError, LimitError
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.variables import free_variables, substitute

# Unless a time limit says how long to try
MAX_STEPS = 2_000_000
MAX_GROWTH = 3_000  # digits, beyond those of the start

_MAX_REAL_STEPS = 64  # each is computed anew whenever the precision rises
_REMEMBERED = 1 << 21  # starts


class StepCount:
    """The closure of one number of steps. It ends early at a value that was an earlier start."""

    def __init__(self, compiler: Compiling, steps: Steps, slots: Slots) -> None:
        inner = compiler.bind(slots, [steps.var])
        self._slot, self._budget = inner[steps.var], compiler.environment.budget
        self._start, self._stop = compiler.closure(steps.start, slots), compiler.closure(steps.stop, inner)
        self._step = compiler.closure(_written_out(steps.step, compiler.environment.spec), inner)
        self._failing: Closure | None = compiler.closure(steps.failing, slots) if steps.failing else None
        self._is_one_map = free_variables(steps.step, steps.stop) <= {steps.var}
        self._known: dict[Number, float] = {}  # infinite for a start that leads into a cycle

    def __call__(self, frame: Frame) -> Any:
        start = simplest(self._start(frame))
        count = self._count(frame, start)
        if self._is_one_map and type(start) is int and len(self._known) < _REMEMBERED:
            self._known[start] = count
        return self._failing(frame) if self._failing and count == inf else count

    def _count(self, frame: Frame, start: Number) -> float:
        """Find a cycle as Brent does: by comparing with the value at the last power of 2."""
        slot, stop, step, known = self._slot, self._stop, self._step, self._known
        x, count = start, 0
        mark, marked_at = start, 0
        while True:
            if type(x) is int and x in known:
                return count + known[x]
            frame[slot] = x
            if stop(frame):
                return count
            x, count = step(frame), count + 1
            if type(x) is not int:
                x = simplest(x)
            if x == mark and type(x) is not Real:
                return self._in_a_cycle(start, x, count - marked_at)
            if count > 2 * marked_at:
                mark, marked_at = x, count
            if not count & 15:
                self._look_up(start, x, count)

    def _in_a_cycle(self, start: Number, x: Number, length: int) -> float:
        if self._failing:
            return inf
        cycle = (
            f"a cycle of length {length:,} through {show(x)}" if length > 1 else f"the fixed point {show(x)}"
        )
        advice = 'for a value then, add ", or -1 if that never happens"'
        raise FormulaError(f"from {show(start)} the iteration never ends, as it enters {cycle}; {advice}")

    def _look_up(self, start: Number, x: Number, count: int) -> None:
        try:
            self._budget.tick()
        except TimeLimitError as error:
            raise TimeLimitError(f"{error}; {_unfinished(start, count)}") from None
        if isinstance(x, Real) and count >= _MAX_REAL_STEPS:
            raise LimitError(f"{_unfinished(start, count)}, which is the limit among irrational numbers")
        if self._budget.deadline < inf:
            return
        growth = 0 if isinstance(x, Real) or isinstance(start, Real) else height(x) - height(start)
        is_large = 3 * growth > 10 * MAX_GROWTH
        if is_large or count >= MAX_STEPS:
            size = f", and has grown by over {MAX_GROWTH:,} digits" if is_large else ""
            raise LimitError(f"{_unfinished(start, count)}{size}; give a time limit to go on")


def _unfinished(start: Number, count: int) -> str:
    return f"from {show(start)} the iteration has not ended after {count:,} steps"


def _written_out(step: Expr, spec: Spec) -> Expr:
    """Put its formula for a map that is a helper, whose values would be remembered to no purpose."""
    if not (isinstance(step, Ref) and all(isinstance(arg, Var) for arg in step.args)):
        return step
    function = spec.functions.get(step.name)
    if not function or function is spec.main or step.name in spec.recursive:
        return step
    return substitute(function.body, dict(zip(function.params, step.args, strict=True)))
