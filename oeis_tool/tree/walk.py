"""Looking through trees, and making changed copies of them."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any, TypeVar, cast

from oeis_tool.tree.nodes import Node, Ref, Unknown

N = TypeVar("N", bound=Node)
Rule = Callable[[Node], Node | None]
_STACK = 12_000  # Python frames; enough to walk the deepest tree


def allow_deep_trees() -> None:
    """Raise Python's limit on recursion. Every process that reads or receives a tree must do so."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), _STACK))


def children(node: Node) -> Iterator[Node]:
    """Yield the nodes just below a node, in the order of its fields."""
    for value in node.parts().values():
        for part in value if isinstance(value, tuple) else (value,):
            if isinstance(part, Node):
                yield part


def walk(node: Node) -> Iterator[Node]:
    """Yield a node and all below it."""
    pending = [node]
    while pending:
        yield (node := pending.pop())
        pending += reversed([*children(node)])


def depth(node: Node) -> int:
    """Count the levels of a tree."""
    levels, level = 0, [node]
    while level:
        levels, level = levels + 1, [child for parent in level for child in children(parent)]
    return levels


def map_children(node: N, change: Callable[[Any], Node]) -> N:
    """Copy a node with `change` applied to each child."""

    def changed(value: object) -> object:
        if isinstance(value, tuple):
            return tuple(map(changed, value))
        return change(value) if isinstance(value, Node) else value

    fields: dict[str, Any] = {name: changed(value) for name, value in node.parts().items()}
    return replace(node, **fields)


def rewrite(node: N, rule: Rule) -> N:
    """Apply `rule` to every node from the leaves up; where it gives None, the node stays."""
    node = map_children(node, lambda child: rewrite(child, rule))
    return cast(N, rule(node) or node)


def references(node: Node) -> list[str]:
    """Name the functions, definitions and entries that are referred to, in order."""
    return list(dict.fromkeys(part.name for part in walk(node) if isinstance(part, Ref)))


def mentions_unknown(node: Node) -> bool:
    return any(isinstance(part, Unknown) for part in walk(node))
