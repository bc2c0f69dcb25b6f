"""The generating function of another entry, as a sum over its terms."""

from oeis_tool.tree.make import call, number, over, span, times
from oeis_tool.tree.nodes import INFINITY, Binary, Expr, Fold, Ref, Var
from oeis_tool.tree.places import Place
from oeis_tool.tree.variables import free_variables, fresh

SERIES_OF = ("ogf", "egf")  # as in ogf(A000081, x)


def series_of(kind: str, entry: str, offset: int, x: Expr, at: Place | None) -> Fold:
    """Write the series from the entry's offset on. It is still to be linked."""
    j = Var(fresh("j", free_variables(x)))
    term = times(Ref(entry, (j,), at=at), Binary("^", x, j))
    term = over(term, call("factorial", j)) if kind == "egf" else term
    return Fold("Sum", (j.name,), span(number(offset), INFINITY), None, term, at=at)
