"""The faster ways to fold over partitions and their kin, where the shape of a fold allows one."""

import operator
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

from oeis_tool.analysis.restrictions import restrictions
from oeis_tool.analysis.sharing import statistic_of
from oeis_tool.analysis.summaries import Summary, summary
from oeis_tool.compute.exact.classes import MAX_CLASSES, Classes, Classifier, Key, TooManyClasses
from oeis_tool.compute.exact.loops import Closure, Compiling, Frame, Loop, Slots, kept
from oeis_tool.compute.exact.parts import PartCounts
from oeis_tool.compute.real.arithmetic import integer
from oeis_tool.compute.real.number import Real
from oeis_tool.library import REDUCTIONS
from oeis_tool.tree.conditions import RELATES
from oeis_tool.tree.nodes import ONE, Compare, Fold
from oeis_tool.tree.places import FormulaError
from oeis_tool.tree.variables import free_variables

_OF_TRUTHS = {"All": (operator.and_, True), "Any": (operator.or_, False)}


def over_objects(compiler: Compiling, fold: Fold, slots: Slots) -> Closure | None:
    """Compile a fold that need not look at each object for each term."""
    if fold.over.name == "partitionsinto" and (counted := _by_parts(compiler, fold, slots)):
        return counted
    if found := statistic_of(fold):
        return _tallied(compiler, *found, slots)
    if fold.op in ("Sum", "Max", "Min") and summary(fold):
        return partial(_total, fold.op, _Terms(compiler, fold, slots).counted)
    return None


class _Terms(Loop):
    """The terms of a fold, each with the number of objects that give it."""

    def __init__(self, compiler: Compiling, fold: Fold, slots: Slots) -> None:
        super().__init__(compiler, fold, slots)
        self.summary: Summary | None = summary(fold)
        self.args = [compiler.closure(arg, slots) for arg in fold.over.args]
        inner = compiler.bind(slots, fold.variables)
        self.statistics = (
            [Loop(compiler, one, inner) for one in self.summary.statistics] if self.summary else []
        )

    def counted(self, frame: Frame) -> Iterator[tuple[Any, int]]:
        members = self.members(frame)  # which checks the arguments
        classes = self._classes(frame)
        examples = ((member, 1) for member in members) if classes is None else classes.values()
        for i, (frame[self.where], count) in enumerate(examples):
            if i & 15 == 4:
                self.tick()
            if self.applies is None or self.applies(frame):
                yield self.body(frame), count

    def _classes(self, frame: Frame) -> Classes | None:
        """Sort the objects by their statistics. Once that does not serve, give None from then on."""
        if not self.summary:
            return None
        args = [arg(frame) for arg in self.args]
        empty = tuple(_rule(one.fold.op)[1] for one in self.statistics)
        classifier = Classifier(empty, cache(partial(self._step, frame)), self.tick)
        try:
            if self.fold.over.name == "subsetsof":
                return classifier.subsets(sorted({*args[0]}))
            if all(type(arg) is int and 0 <= arg < MAX_CLASSES for arg in args):
                return classifier.classes(self.fold.over.name, args, self.summary.are_distinct)
        except (TooManyClasses, FormulaError):  # an error may be at an element that no object brings up
            self.summary = None
        return None

    def _step(self, frame: Frame, x: int) -> Callable[[Key], Key]:
        changes = []
        for i, one in enumerate(self.statistics):
            frame[one.where] = x
            if one.applies is None or one.applies(frame):
                changes.append((i, _rule(one.fold.op)[0], one.body(frame)))
        if any(isinstance(value, Real) for *_, value in changes):
            raise TooManyClasses

        def step(key: Key) -> Key:
            values = [*key]
            for i, combine, value in changes:
                values[i] = combine(values[i], value)
            return tuple(values)

        return step


def _rule(op: str) -> tuple[Any, Any]:
    """Give the function that takes in one more term, and the value that it starts from."""
    return _OF_TRUTHS.get(op) or (REDUCTIONS[op].combine, REDUCTIONS[op].empty)


def _total(op: str, terms: Callable[[Frame], Iterator[tuple[Any, int]]], frame: Frame) -> Any:
    combine, total = _rule(op)
    for term, count in terms(frame):
        total = combine(total, term * count if op == "Sum" else term)
    if total is None:
        raise FormulaError(f"this {op} is over no values")
    return total


def _tallied(compiler: Compiling, values: Fold, test: Compare, slots: Slots) -> Closure:
    """Count objects by a statistic, going through them once for a whole row of a triangle."""
    terms = _Terms(compiler, replace(values, op="List"), slots)

    def count_each(frame: Frame) -> Counter[Any]:
        counts: Counter[Any] = Counter()
        for value, count in terms.counted(frame):
            counts[value] += count
        return counts

    tally = kept(count_each, free_variables(values), slots)
    relates, bound = RELATES[test.relations[0]], compiler.closure(test.operands[1], slots)

    def run(frame: Frame) -> int:
        wanted = bound(frame)
        return sum(count for value, count in tally(frame).items() if relates(value, wanted))

    return run


def _by_parts(compiler: Compiling, fold: Fold, slots: Slots) -> Closure | None:
    """Count the partitions into k parts by their generating function, if each part is judged alone."""
    found = restrictions(fold)
    if fold.op != "Sum" or fold.body != ONE or found.others or found.number or found.each_multiplicity:
        return None
    inner = compiler.bind(slots, [found.part.name])
    holds = compiler.closure(found.allowed, inner) if found.allowed else lambda frame: True
    sizes = [compiler.closure(arg, slots) for arg in fold.over.args]

    def counts_for(frame: Frame) -> PartCounts:
        own = [*frame]

        def is_allowed(k: int) -> bool:
            own[inner[found.part.name]] = k
            return bool(holds(own))

        return PartCounts(is_allowed, found.are_distinct, compiler.environment.budget.tick)

    counts = kept(counts_for, free_variables(found.allowed) - {found.part.name}, slots)
    return lambda frame: counts(frame).count(*(integer(size(frame), "this size") for size in sizes))
