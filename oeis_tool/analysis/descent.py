"""A function that gives a level of a continued fraction by the next: G(k,x) = 1 - x^(k+1)/G(k+1,x)."""

from dataclasses import dataclass

from oeis_tool.analysis.polynomials import linear
from oeis_tool.tree.nodes import Cases, Expr, Fold, Node, Ref, Unknown, Var
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.variables import free_variables, fresh, substitute
from oeis_tool.tree.walk import references, rewrite, walk

_NO_DESCENT = "a series cannot be given by a recursive function, unless it is a continued fraction"


@dataclass(frozen=True)
class Descent:
    """Level number `level`, from `first` on, is `step`, in which the next is the unknown series `name`."""

    name: str
    level: str
    first: Expr
    step: Expr


def descent(call: Ref, spec: Spec, variables: tuple[str, ...]) -> Descent:
    """Read a call of a recursive function within a series in some variables, or refuse it."""
    function = spec.functions[call.name]
    k, *others = function.params
    tail = Unknown(call.name, tuple(map(Var, variables)))

    def marked(node: Node) -> Expr | None:
        if not (isinstance(node, Ref) and node.name == call.name):
            return None
        is_next = linear(node.args[0], k) == (1, 1) and node.args[1:] == tuple(map(Var, others))
        return tail if is_next else None

    level = fresh(k, free_variables(call) | {*variables})
    values = {k: Var(level), **dict(zip(others, call.args[1:], strict=True))}
    blank = Unknown(call.name, ())  # which the arguments do not reach
    step = rewrite(function.body, lambda node: blank if marked(node) else None)
    step = rewrite(substitute(step, values), lambda node: tail if node == blank else None)
    is_plain = not any(isinstance(node, Fold) and node.is_infinite for node in walk(step))
    has_end = any(isinstance(node, Cases) and tail in walk(node) for node in walk(step))
    calls_itself = any(
        name in spec.recursive and _reaches(name, call.name, spec) for name in references(step)
    )
    if not is_plain or has_end or calls_itself or free_variables(call.args[0]) & {*variables}:
        raise FormulaError(_NO_DESCENT, call.at)
    return Descent(call.name, level, call.args[0], step)


def _reaches(start: str, goal: str, spec: Spec) -> bool:
    seen, pending = set(), [start]
    while pending:
        if (name := pending.pop()) not in seen and name in spec.functions:
            seen.add(name)
            pending += references(spec.functions[name])
    return goal in seen
