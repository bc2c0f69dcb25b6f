"""The work that the terms of a sequence share."""

from collections.abc import Iterator

from oeis_tool.tree.nodes import Coefficient, Fold, Least, Node
from oeis_tool.tree.variables import free_variables
from oeis_tool.tree.walk import children


def is_closed(fold: Fold) -> bool:
    """Tell whether the terms of a fold depend on its own variables alone."""
    return free_variables(fold.condition, fold.body) <= {*fold.variables}


def is_running(fold: Fold) -> bool:
    """Tell a partial sum or the like, which can go on from where it last ended."""
    return fold.ends is not None and not free_variables(fold.ends[0]) and is_closed(fold)


def is_one_series(coefficient: Coefficient) -> bool:
    """Tell whether the series is the same, whichever coefficient is taken."""
    return free_variables(coefficient.body) <= {*coefficient.variables}


def once_a_term(node: Node) -> Iterator[Node]:
    """Yield the nodes that are computed once for each term: those outside all folds, searches and series."""
    yield node
    if not isinstance(node, Fold | Least | Coefficient):
        for child in children(node):
            yield from once_a_term(child)
