"""A sieve for the sums of one value from each of some lists, with a bit for each integer."""

from typing import cast

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.solutions import plan
from oeis_tool.analysis.summands import Summand
from oeis_tool.compute.environment import Environment
from oeis_tool.compute.real.arithmetic import integer
from oeis_tool.tree.conditions import all_of
from oeis_tool.tree.make import compare
from oeis_tool.tree.nodes import Var


class Sumset:
    """Its work grows with the number of summands, where that of nested loops grows exponentially."""

    def __init__(self, summands: list[Summand], limit: Var, facts: Facts, environment: Environment) -> None:
        self._environment, self._limit = environment, limit.name
        self._runs: list[list[Summand]] = []  # of summands whose variables are in order
        self._loops = {}
        for summand in summands:
            stated = [*summand.conditions, compare(summand.term, "<=", limit)]
            found = plan([summand.var], stated, facts, may_solve=False)
            self._loops[summand.var] = found.loops[0].over, all_of(stated)
            self._runs += [] if summand.relation else [[]]
            self._runs[-1].append(summand)

    def between(self, start: int, stop: int) -> list[int]:
        """List the sums from `start` to before `stop`, which are positive."""
        sums = 1
        for run in self._runs:
            sums = self._adding(run, sums, stop - 1)
        digits = f"{sums >> start:b}"[::-1]
        return [k for k, digit in enumerate(digits, start) if digit == "1"]

    def _adding(self, run: list[Summand], sums: int, limit: int) -> int:
        """Go through x upwards. Layer j has the sums with the first j summands of the run, all up to x."""
        terms = [self._terms(summand, limit) for summand in run]
        layers, mask = [sums, *[0] * len(run)], (2 << limit) - 1
        for x in sorted(set().union(*terms)):
            self._environment.budget.tick()
            below = [*layers]
            for j, summand in enumerate(run):
                if x in terms[j]:
                    before = below[j] if summand.relation == ">" else layers[j]
                    layers[j + 1] |= (before << terms[j][x]) & mask
        return layers[-1]

    def _terms(self, summand: Summand, limit: int) -> dict[int, int]:
        (over, condition), value, terms = self._loops[summand.var], self._environment.value, {}
        assert condition
        for x in cast(range, value(over, {self._limit: limit})):
            self._environment.budget.tick()
            scope = {self._limit: limit, summand.var: x}
            if value(condition, scope):
                terms[x] = integer(value(summand.term, scope), "a summand")
        return terms
