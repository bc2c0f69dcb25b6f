"""The least number that is a value of a form, in so many ways. The integers between are not tried."""

from typing import Any

from oeis_tool.analysis.ranges import among_values
from oeis_tool.analysis.values import Values, other_tests
from oeis_tool.compute.environment import Environment
from oeis_tool.compute.exact.loops import Closure, Compiling, Frame, Slots
from oeis_tool.compute.exact.windows import Windows
from oeis_tool.tree.forms import Search
from oeis_tool.tree.make import number
from oeis_tool.tree.nodes import Fold, Least, Var
from oeis_tool.tree.variables import free_variables, substitute
from oeis_tool.tree.walk import walk

_MAX_START = 200  # a search that starts far out seldom goes far, and the loops would start from 0


def least_value(compiler: Compiling, least: Least, plainly: Closure, slots: Slots) -> Closure:
    """Compile a search that has its ranges as they were written. `plainly` tries every number."""
    environment, low = compiler.environment, compiler.closure(least.low, slots)
    outer = {name: slots[name] for name in free_variables(least.condition) - {least.var}}

    def run(frame: Frame) -> Any:
        start, given = low(frame), {name: frame[slot] for name, slot in outer.items()}
        if not all(type(value) is int for value in (start, *given.values())) or start > _MAX_START:
            return plainly(frame)
        condition = substitute(least.condition, {name: number(value) for name, value in given.items()})
        search = Search(least.var, start, condition, Var(least.var))
        values = among_values(search, environment.spec)
        found = _first(search, values, environment) if values else None
        return plainly(frame) if found is None else found

    return run


def _first(search: Search, values: Values, environment: Environment) -> int | None:
    """Go through the values in order; or give None, where each number must or had better be tested."""
    others, budget = other_tests(search, values), environment.budget
    if others and any(isinstance(part, Fold) and part.is_infinite for part in walk(others)):
        return None
    fits = environment.compile(others, (search.var,)) if others else lambda place: True
    windows, k, outer = Windows(values, search, environment), search.start, budget.searching
    while not (windows.is_crowded and values.ways == (">=", 1)):
        budget.searching = search.var, k
        budget.tick()
        k = windows.skip(k)
        if values.suffices(windows.ways(k)) and fits((k,)):
            budget.searching = outer
            return k
        k += 1
    return None
