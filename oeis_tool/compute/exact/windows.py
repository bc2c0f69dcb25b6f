"""The values of a form in increasing order, gathered for one stretch of the integers after another."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from math import inf, isqrt
from typing import Any

from oeis_tool.analysis.facts import Facts
from oeis_tool.analysis.ranges import limit_for, up_to
from oeis_tool.analysis.rising import rises
from oeis_tool.analysis.solutions import Loop, Unbounded
from oeis_tool.analysis.summands import summands_of
from oeis_tool.analysis.values import Values
from oeis_tool.compute.environment import Environment
from oeis_tool.compute.exact.sumsets import Sumset
from oeis_tool.compute.real.arithmetic import as_integer
from oeis_tool.library.arithmetic import floor
from oeis_tool.tree.conditions import all_of
from oeis_tool.tree.forms import Search
from oeis_tool.tree.make import span
from oeis_tool.tree.nodes import INFINITY, Var
from oeis_tool.tree.places import LimitError
from oeis_tool.tree.variables import free_variables

MAX_DIGITS = 4000  # of a value; a checkpoint could not hold a much longer position
_FIRST_WIDTH = 16
_LITTLE_WORK = 500  # steps of the loops
_MANY_VALUES = 200_000  # in one window
_MAX_GROWTH = 1 << 64
_DENSE = 2  # steps for each integer so far, from which a sieve is quicker
_CROWDED = 1000  # steps for each integer, from which it is quicker to test them, and stop at one solution


class _TooWide(Exception):
    """A window has taken far more work than the one before it."""


class _Level:
    """One of the nested loops."""

    def __init__(self, loop: Loop, outer: tuple[str, ...], environment: Environment) -> None:
        own = all_of(one for one in loop.conditions if free_variables(one) == {loop.var})
        joint = all_of(one for one in loop.conditions if free_variables(one) != {loop.var})
        self.range: Callable[[Any], Any] = environment.compile(loop.over, outer)
        self.fits = environment.compile(joint, (*outer, loop.var)) if joint else None
        self.allows: Callable[[int], Any] | None = None
        if own:
            holds = environment.compile(own, (loop.var,))
            self.allows = lru_cache(_MANY_VALUES)(lambda x: holds((x,)))


def _sieve_for(values: Values, limit: Var, facts: Facts, environment: Environment) -> Sumset | None:
    """A sieve tells only whether there is a way, and only for a sum of separate terms."""
    summands = summands_of(values, facts) if values.ways == (">=", 1) else None
    try:
        return Sumset(summands, limit, facts, environment) if summands else None
    except Unbounded:
        return None


class Windows:
    """Counts the ways in which each integer of a window is a value. The window follows the search."""

    def __init__(self, values: Values, search: Search, environment: Environment) -> None:
        limit = limit_for(search)
        found, value, facts = up_to(values, limit, search.start, environment.spec)
        names = (limit.name, *values.variables)
        found.loops[0].conditions[:0] = found.before
        self._levels = [_Level(loop, names[:i], environment) for i, loop in enumerate(found.loops, 1)]
        self._value, self._tick = environment.compile(value, names), environment.budget.tick
        self._make_sieve: Callable[[], Sumset | None]
        self._make_sieve = partial(_sieve_for, replace(values, value=value), limit, facts, environment)
        self._sieve: Sumset | None = None
        *outer, last = found.loops
        for loop in outer:
            facts = facts.over((loop.var,), loop.over)
        self._rises = rises(value, last.var, facts.over((last.var,), span(last.over.args[0], INFINITY)))
        self._start = self._stop = search.start
        self._ways: Counter[int] = Counter()
        self._sorted: list[int] = []
        self._width, self._growth, self._work, self._steps = _FIRST_WIDTH // 2, 2, 0, 0
        self._allowance = inf

    @property
    def is_crowded(self) -> bool:
        """Whether each integer is a value in so many ways that it is better tested."""
        return not self._sieve and self._work > _CROWDED * max(self._width, _LITTLE_WORK // 5)

    def ways(self, k: int) -> int:
        self._cover(k)
        return self._ways[k]

    def skip(self, k: int) -> int:
        """Pass over integers from k on that are no values, to the next value or to the end of the window."""
        self._cover(k)
        i = bisect_left(self._sorted, k)
        return self._sorted[i] if i < len(self._sorted) else self._stop - 1

    def _cover(self, k: int) -> None:
        if self._start <= k < self._stop:
            return
        if k.bit_length() * 3 > MAX_DIGITS * 10:
            raise LimitError(f"the values of a form are listed up to {MAX_DIGITS:,} digits, no further")
        if not self._sieve and self._work > _DENSE * max(k, _LITTLE_WORK):
            self._sieve, self._make_sieve = self._make_sieve(), lambda: None
        if self._sieve and k > 0:
            stop = k + min(k, _MANY_VALUES)
            self._sorted = self._sieve.between(k, stop)
            self._start, self._stop, self._ways = k, stop, Counter(self._sorted)
            return
        while (ways := self._tried(k, self._width * self._growth)) is None:
            if self._growth > 2:
                self._growth = isqrt(self._growth)
            else:  # the values have suddenly become dense
                self._width //= 4
        width = self._width * self._growth
        self._start, self._stop, self._ways, self._sorted = k, k + width, ways, sorted(ways)
        self._adapt(width)

    def _tried(self, start: int, width: int) -> Counter[int] | None:
        """Gather a window, unless it takes far more work than the last one."""
        most = 8 * max(self._work, _LITTLE_WORK)
        self._steps, self._allowance = 0, most if self._growth > 2 else inf
        ways, stop = Counter[int](), start + width
        try:
            for value in self._met((max(stop - 1, 1),), start):
                k = value if type(value) is int else as_integer(value)
                if k is not None and start <= k < stop:
                    ways[k] += 1
                    if len(ways) > most:
                        return None
        except (_TooWide, LimitError):
            if self._growth == 2:
                raise
            return None
        return ways

    def _adapt(self, width: int) -> None:
        """Aim at twice the work for the next window, as far as memory allows."""
        if self._steps < max(1.5 * self._work, _LITTLE_WORK):
            self._growth = min(self._growth**2, _MAX_GROWTH)
        elif self._steps > 3 * self._work:
            self._growth = max(2, isqrt(self._growth))
        self._width, self._work = width, self._steps
        if len(self._ways) > _MANY_VALUES:
            self._width, self._growth = width // 2, 2

    def _met(self, outer: tuple[int, ...], start: int) -> Iterator[Any]:
        """Go through the loops that are left, given the limit and the variables of those outside."""
        level, is_last = self._levels[len(outer) - 1], len(outer) == len(self._levels)
        members, value = level.range(outer), self._value
        if is_last and self._rises:
            members = members[bisect_left(members, True, key=lambda x: floor(value((*outer, x))) >= start) :]
        for x in self._allowed(members, level):
            point = (*outer, x)
            self._step()
            if level.fits is None or level.fits(point):
                yield from [value(point)] if is_last else self._met(point, start)

    def _allowed(self, members: range, level: _Level) -> Iterable[int]:
        for i in range(0, len(members), _LITTLE_WORK):
            self._step()
            part = members[i : i + _LITTLE_WORK]
            yield from filter(level.allows, part) if level.allows else part

    def _step(self) -> None:
        self._steps += 1
        if self._steps & 15 == 0:
            self._tick()
            if self._steps > self._allowance:
                raise _TooWide
