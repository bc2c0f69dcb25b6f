"""The closures of folds and searches over earlier terms. Each goes through the past once, and keeps it."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import reduce
from math import inf
from typing import Any

from oeis_tool.analysis.history import INDEX, Comparison, Lookup, Past, chooses_greedily, lookup_of
from oeis_tool.compute.environment import Environment
from oeis_tool.compute.exact.loops import Closure, Compiling, Frame, Loop, Slots
from oeis_tool.compute.real.number import Number, Real
from oeis_tool.library import REDUCTIONS
from oeis_tool.tree.nodes import Fold
from oeis_tool.tree.places import FormulaError

STUCK = "stuck in a dead end: there is no next term, as"


class Inexact(Exception):
    """A value is a real number, which only a comparison can tell from another."""


class _Reader:
    """Takes in the values of a past in order."""

    def __init__(self, environment: Environment, past: Past) -> None:
        self.unread = past.first  # the next index
        self._key, self._tick = environment.compile(past.key, (INDEX,)), environment.budget.tick

    def read(self) -> None:
        """Take in one more value."""
        index = self.unread
        if not index & 15:
            self._tick()
        value = self._key((index,))
        if type(value) is Real:
            raise Inexact
        if index == self.unread:  # computing it may have read on
            self._note(index, value)
            self.unread += 1

    def _note(self, index: int, value: Number) -> None:
        raise NotImplementedError


class Occurrences(_Reader):
    """Where each value of a past has occurred."""

    def __init__(self, environment: Environment, past: Past) -> None:
        super().__init__(environment, past)
        self.first: dict[Number, int] = {}
        self._repeated: dict[Number, list[int]] = {}  # most values of a permutation or the like need no list

    def _note(self, index: int, value: Number) -> None:
        if (first := self.first.setdefault(value, index)) != index:
            self._repeated.setdefault(value, [first]).append(index)

    def read_to(self, last: int) -> None:
        """Take in the values up to an index."""
        while self.unread <= last:
            self.read()

    def has(self, value: Number, last: int) -> bool:
        """Tell whether a value occurs up to an index, reading no further than to where it does."""
        while value not in self.first and self.unread <= last:
            self.read()
        return self.first.get(value, inf) <= last

    def indices(self, value: Number, last: int) -> tuple[list[int], int]:
        """Return the indices of a value, and how many of them are at most `last`."""
        self.read_to(last)
        found = self._repeated.get(value) or ([self.first[value]] if value in self.first else [])
        return found, bisect_right(found, last)


class _Records(_Reader):
    """The values of a past that exceed all before them, and their indices."""

    def __init__(self, environment: Environment, past: Past) -> None:
        super().__init__(environment, past)
        self.values: list[Any] = []
        self.indices: list[int] = []

    def _note(self, index: int, value: Any) -> None:
        if not self.values or value > self.values[-1]:
            self.values.append(value)
            self.indices.append(index)


def occurrences(environment: Environment, past: Past) -> Occurrences:
    """Give the one record of a past that all the questions of a definition share."""
    kept: dict[Past, Occurrences] = environment.remembered(environment.spec.form, "occurrences", dict)
    if past not in kept:
        kept[past] = Occurrences(environment, past)
    return kept[past]


def with_memory(compiler: Compiling, fold: Fold, plainly: Closure, slots: Slots) -> Closure:
    """Compile a fold by what it can keep from one term to the next. `plainly` goes through every member."""
    if lookup := lookup_of(fold):
        return _looked_up(compiler, lookup, plainly, slots)
    return _among_finitely_many(plainly) if chooses_greedily(fold) else plainly


def _among_finitely_many(choice: Closure) -> Closure:
    """Let a greedy choice among some numbers say that it is stuck, when none is left."""

    def run(frame: Frame) -> Any:
        try:
            return choice(frame)
        except FormulaError as error:
            if error.at is None and error.cause.endswith("is over no values"):
                error.cause = f"{STUCK} each candidate is used or does not qualify"
            raise

    return run


def _looked_up(compiler: Compiling, lookup: Lookup, plainly: Closure, slots: Slots) -> Closure:
    """Compile a fold over the indices where the past has some value. `plainly` goes through all."""
    seen, first = occurrences(compiler.environment, lookup.past), lookup.past.first
    end, sought = compiler.closure(lookup.last, slots), compiler.closure(lookup.sought, slots)
    answer = _answer(compiler, lookup, seen, slots)

    def run(frame: Frame) -> Any:
        last = end(frame)
        if type(last) is not int or last < first or type(value := sought(frame)) is Real:
            return plainly(frame)
        try:
            found = answer(frame, value, last)
        except Inexact:
            return plainly(frame)
        if found is None:
            raise FormulaError(f"this {lookup.rest.op} is over no values")
        return found

    return run


def _answer(
    compiler: Compiling, lookup: Lookup, seen: Occurrences, slots: Slots
) -> Callable[[Frame, Number, int], Any]:
    def latest(frame: Frame, value: Number, last: int) -> int | None:
        indices, count = seen.indices(value, last)
        return indices[count - 1] if count else None

    match lookup.question:
        case "present":
            return lambda frame, value, last: seen.has(value, last)
        case "absent":
            return lambda frame, value, last: not seen.has(value, last)
        case "count":
            return lambda frame, value, last: seen.indices(value, last)[1]
        case "first":
            return lambda frame, value, last: seen.first[value] if seen.has(value, last) else None
        case "last":
            return latest
    return _combined(compiler, lookup, seen, slots)


def _combined(
    compiler: Compiling, lookup: Lookup, seen: Occurrences, slots: Slots
) -> Callable[[Frame, Number, int], Any]:
    """Compile any other fold, over just the indices that are found."""
    loop = Loop(compiler, lookup.rest, slots)
    found: list[int] = []
    loop.members = lambda frame: found[:]
    empty, combine = REDUCTIONS[lookup.rest.op].empty, REDUCTIONS[lookup.rest.op].combine
    assert combine

    def run(frame: Frame, value: Number, last: int) -> Any:
        indices, count = seen.indices(value, last)
        found[:] = indices[:count]
        return reduce(combine, loop.terms(frame), empty)

    return run


def first_passage(compiler: Compiling, test: Comparison, plainly: Closure, slots: Slots) -> Closure:
    """Compile the first index at which the past reaches a value, which is the index of a record."""
    records, goal = _Records(compiler.environment, test.past), compiler.closure(test.value, slots)
    place_of = bisect_left if test.relation == ">=" else bisect_right

    def run(frame: Frame) -> Any:
        if type(value := goal(frame)) is Real:
            return plainly(frame)
        try:
            while (place := place_of(records.values, value)) == len(records.values):
                records.read()
        except Inexact:
            return plainly(frame)
        return records.indices[place]

    return run
