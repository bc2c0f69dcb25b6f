"""Reading "k is in A005117": the test for a number to be a term of an increasing sequence."""

from oeis_tool.tree.conditions import both
from oeis_tool.tree.forms import Search
from oeis_tool.tree.make import call, compare, number
from oeis_tool.tree.nodes import ZERO, Compare, Expr, Least, Logic, Ref, Var
from oeis_tool.tree.parts import literal
from oeis_tool.tree.spec import Spec
from oeis_tool.tree.variables import free_variables, fresh, substitute

NOT_INCREASING = "{} is not known to increase, so a number may yet occur in it"


def by_its_condition(x: Expr, used: Spec) -> Expr | None:
    """Put a number to the test of a search, if that needs nothing but the library and entries."""
    search = used.form
    if not (isinstance(search, Search) and search.lists_candidates) or used.functions or used.uses:
        return None
    is_candidate = both(call("isinteger", x), compare(x, ">=", number(search.start)))
    return both(is_candidate, substitute(search.condition, {search.var: x}))


def by_its_terms(x: Expr, name: str, offset: int) -> Expr:
    """Compare a number with the first term that is no less. Past the known terms, that is an error."""
    j = Var(fresh("j", free_variables(x)))
    reached = Least(j.name, number(offset), compare(Ref(name, (j,)), ">=", x))
    return compare(Ref(name, (reached,)), "=", x)


def by_its_function(x: Expr, name: str, offset: int) -> Expr:
    """The same for a function of the library that never falls from 1 on."""
    later = by_its_terms(x, name, max(offset, 1))
    return later if offset > 0 else Logic("or", (compare(Ref(name, (ZERO,)), "=", x), later))


def reached_by(least: Least) -> tuple[str, int, Expr] | None:
    """Give S, i and x, if this is the least j >= i with S(j) >= x."""
    match least.condition, literal(least.low):
        case Compare((Ref(name, (Var(j),)), x), (">=",)), int(first):
            return (name, first, x) if j == least.var and j not in free_variables(x) else None
    return None
