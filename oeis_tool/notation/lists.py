"""Telling lists from numbers, and the one tree for each way to write a list."""

from collections.abc import Mapping
from dataclasses import replace

from oeis_tool.library import COLLECTIONS, builtin
from oeis_tool.tree.make import call, fold_of
from oeis_tool.tree.nodes import ONE, Call, Expr, Fold, Var
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.types import Type

Depths = Mapping[str, int]  # of the variables that are lists

EXPECTED_A_LIST = "expected a list, such as digits(n) or {k^2 : k=1..n}"
_DEPTHS = {Type.LIST: 1, Type.LISTS: 2}
_OF_ANY_LIST = ("length", "element")  # the other functions take only lists of numbers


def depth_of(expr: Expr, depths: Depths) -> int:
    """Give 0 for a number, 1 for a list of numbers, 2 for a list of those, and so on."""
    match expr:
        case Var(name):
            return depths.get(name, 0)
        case Fold("List" | "Join"):
            return 1
        case Call(name) if name in COLLECTIONS:
            return member_depth(expr, depths) + 1
        case Call("element", (whole, _)):
            return depth_of(whole, depths) - 1
        case Call("listed"):
            return 1
        case Call():
            function = builtin(expr)
            return int(function.gives is Type.LIST or (function.gives is None and function.lists > 0))
    return 0


def member_depth(over: Call, depths: Depths) -> int:
    if member := COLLECTIONS[over.name].member_type:
        return _DEPTHS.get(member, 0)
    return depth_of(over.args[0], depths) - 1


def as_collection(whole: Expr) -> Call:
    """Give what a fold over a list runs over."""
    match whole:
        case Call(name) if name in COLLECTIONS:
            return whole
        case Fold("List", over=over) if whole.is_plain:
            return over
    return Call("members", (whole,), at=whole.at)


def as_list(whole: Expr, function: str, depths: Depths) -> Expr:
    """Make a list or a collection fit to be an argument."""
    depth = depth_of(whole, depths)
    is_collection = isinstance(whole, Call) and whole.name in COLLECTIONS
    if depth == 0:
        raise FormulaError(EXPECTED_A_LIST, whole.at)
    if depth > 1 and (is_collection or function not in _OF_ANY_LIST):
        cause = "these are lists themselves; go through them, as in Sum_{p in partitions(n)} length(p)"
        raise FormulaError(cause, whole.at)
    return replace(fold_of("List", as_collection(whole)), at=whole.at) if is_collection else whole


def as_count(whole: Expr) -> Expr | None:
    """Write the length of a list as a sum of ones, where that needs none of its elements.

    This takes a tree before it is linked, so it serves for sets of pairs and of partitions too.
    """
    match whole:
        case Call("set", (Fold("List" | "Join") as fold,)):
            levels = [fold]
            while levels[-1].op == "Join" and isinstance(inner := levels[-1].body, Fold):
                levels.append(inner)
            variables = {Var(name) for level in levels for name in level.variables}
            last = levels[-1].body
            parts = last.args if isinstance(last, Call) and last.name == "listed" else (last,)
            if levels[-1].op == "List" and {*parts} == variables:
                return _counted(levels)
    return None


def _counted(levels: list[Fold]) -> Expr:
    count: Expr = ONE
    for level in reversed(levels):
        over = level.over
        if over.name == "members":  # a list may repeat an element
            over = call("members", call("distinct", *over.args))
        count = replace(level, op="Sum", over=over, body=count)
    return count
