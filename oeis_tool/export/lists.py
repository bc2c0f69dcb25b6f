"""What the printers need to know of folds over lists, and of folds whose members are lists."""

from collections.abc import Iterator
from dataclasses import replace

from oeis_tool.library import collection_of
from oeis_tool.tree.conditions import both
from oeis_tool.tree.nodes import ONE, Call, Fold, Logic, Node, Not, Var
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import children

QUANTIFIERS = ("All", "Any")
MATRICES = ("Det", "Permanent")
_IN_ANY_ORDER = {"length", "count", "contains", "isdistinct", "set", "sort", "multiplicities", "mean",
"median",
                 "Sum", "Product", "Max", "Min", "gcd", "lcm", *QUANTIFIERS}  # fmt: skip


def uses(fold: Fold) -> set[str]:
    """Name the functions and the reductions that are applied to the member of a fold."""
    parts = filter(None, (fold.condition, fold.body))
    return {name for part in parts for name in _uses(Var(fold.variables[0]), part)}


def _uses(member: Var, node: Node) -> Iterator[str]:
    parts: list[Node]
    match node:
        case Fold(op, _, Call("members", (whole,)), condition, body) if whole == member:
            yield op
            parts = [*filter(None, (condition, body))]
        case _:
            parts = [*children(node)]
            if member in parts:
                yield node.name if isinstance(node, Call) else ""
    for part in parts:
        yield from _uses(member, part)


def needs_reversal(fold: Fold) -> bool:
    """Tell whether it matters that gp and SymPy give each member backwards."""
    return collection_of(fold).comes_reversed and not uses(fold) <= _IN_ANY_ORDER


def unconditioned(quantifier: Fold) -> Fold:
    """Move the condition of an All or an Any into its term."""
    if not (condition := quantifier.condition):
        return quantifier
    if quantifier.op == "Any":
        return replace(quantifier, condition=None, body=both(condition, quantifier.body))
    return replace(quantifier, condition=None, body=Logic("or", (Not(condition), quantifier.body)))


def square_entries(matrix: Fold) -> Fold | None:
    """Give the fold along a row, if rows and columns both run over all of one range 1..n."""
    row = matrix.body
    if not (isinstance(row, Fold) and row.op == "List" and row.over == matrix.over):
        return None
    is_whole = not (matrix.condition or row.condition) and free_variables(row.over).isdisjoint(
        matrix.variables
    )
    return row if is_whole and matrix.ends and matrix.ends[0] == ONE else None


def nested(fold: Fold) -> Fold | None:
    """Give the term of a fold, if that is a fold whose loop can go on inside the same comprehension."""
    inner = fold.body
    alike = ("Join", "List") if fold.op == "Join" else (fold.op,) if fold.op in QUANTIFIERS else ()
    return inner if isinstance(inner, Fold) and inner.op in alike and not inner.is_infinite else None
